//! The `pilat-c` command.

fn main() -> std::process::ExitCode {
    pilat_c::run_command_line()
}
