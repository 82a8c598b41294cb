//! The `pilat-c` command.

/// The analysis makes millions of small allocations, which this serves faster than glibc does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    pilat_c::run_command_line()
}
