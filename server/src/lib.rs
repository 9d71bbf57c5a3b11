//! The language server and checker for Tom. The binary is the product; this crate only starts it.
//!
//! The work is done by the internal crates, which `docs/architecture.md` describes. Here are the two ways
//! in, `lsp` and `cli`, and what joins `codegen` to `jvm`: `java` checks, and `build` builds.

mod allocator;
mod build;
mod cli;
mod dap;
mod java;
mod library_classes;
mod library_copies;
mod lsp;

use std::process::ExitCode;

use clap::Parser;
use syntax::STACK_SIZE;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let arguments = cli::Arguments::parse_from(cli::words());
    base::system::end_children_with_us();
    // Before there are threads, since each sets up its heap as it starts.
    if arguments.is_server() {
        allocator::favour_memory()
    } else {
        allocator::favour_speed()
    }
    // If no thread can be made, rayon works on the current one.
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
    let main = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| cli::run(arguments));
    match main.map(std::thread::JoinHandle::join) {
        Ok(outcome) => outcome.unwrap_or(ExitCode::from(2)),
        Err(error) => {
            eprintln!("error: cannot start a thread: {error}");
            ExitCode::from(2)
        }
    }
}
