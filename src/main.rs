//! The `dlpcf` command.

fn main() -> std::process::ExitCode {
    dlpcf::main()
}
