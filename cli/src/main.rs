//! The `shapewright` command: arguments, progress and printing.

mod arguments;
mod commands;
mod console;
mod examples;
mod failure;
mod place;
mod text;

use std::process::ExitCode;

/// It takes memory in huge pages and keeps it, which spares large meshes most of their page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = arguments::Arguments::read();
    // A panic is caught where it can be tied to a file, and else below. Either way it is told once, as an error.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let outcome = std::panic::catch_unwind(|| arguments.run());
    outcome.unwrap_or(Err(failure::Failure::Bug)).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
