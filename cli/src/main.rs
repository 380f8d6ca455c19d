//! The `shapewright` command: arguments, progress and printing.

mod arguments;
mod commands;
mod console;
mod examples;
mod failure;
mod logging;
mod place;
mod text;
mod wildcards;

use failure::Failure;
use std::process::ExitCode;

/// Windows gives the main thread only 1 MiB, so commands run on a thread that has the same stack everywhere.
const STACK_BYTES: usize = 32 << 20;

/// It takes memory in huge pages and keeps it, which spares large meshes most of their page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = || {
        let arguments = arguments::Arguments::read();
        logging::start(arguments.is_service());
        if let Err(error) = shapewright_analysis::Budget::from_environment() {
            return Failure::Usage(error.to_string()).report();
        }
        arguments.run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
    };
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(command) {
        Ok(thread) => thread.join().unwrap_or_else(|_| Failure::Bug.report()),
        Err(error) => Failure::Other(format!("cannot start a thread: {error}")).report(),
    }
}
