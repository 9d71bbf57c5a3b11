//! The language server and checker for Tom. The binary is the product; this crate only starts it.
//!
//! Each layer uses only those before it:
//! `text`, `diagnostic`, `syntax`, `signature`, `workspace`, `typing`, `lints`, `analysis`, `ide`,
//! `lsp`, `cli`.

mod analysis;
mod cli;
mod diagnostic;
#[cfg(any(test, fuzzing))]
pub mod exercise;
#[cfg(test)]
mod fixture;
mod ide;
mod lints;
mod lsp;
mod signature;
mod syntax;
mod text;
mod typing;
mod workspace;

use std::process::ExitCode;

use syntax::STACK_SIZE;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    // If no thread can be made, rayon works on the current one.
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
    let main = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(cli::run);
    match main.map(std::thread::JoinHandle::join) {
        Ok(outcome) => outcome.unwrap_or(ExitCode::from(2)),
        Err(error) => {
            eprintln!("error: cannot start a thread: {error}");
            ExitCode::from(2)
        }
    }
}
