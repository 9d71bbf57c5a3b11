//! The command line.

mod check;
mod explain;
mod formats;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::analysis::Snapshot;
use crate::workspace::paths::{guess_root, normalize};
use crate::workspace::{Settings, Workspace, standard};

/// The language server for Tom. With no command, it serves an editor on standard input and output.
#[derive(Parser)]
#[command(name = "tom-lsp", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Serve on standard input and output, which is the default
    #[arg(long)]
    stdio: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Check files and folders. Exits with 0 if there is no error, 1 if there are errors, 2 if it
    /// could not check
    Check(check::Options),
    /// Print how the sorts of a rule are inferred, or what a diagnostic code means
    Explain(explain::Options),
}

#[derive(Args)]
struct Includes {
    /// Look for includes in this folder first (may be repeated)
    #[arg(short = 'I', long = "include-path", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
}

const COULD_NOT_CHECK: u8 = 2;

pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        None => return crate::lsp::serve(),
        Some(Command::Check(options)) => check::run(&options),
        Some(Command::Explain(options)) => explain::run(&options),
    };
    outcome.unwrap_or_else(|cause| {
        complain(&cause);
        COULD_NOT_CHECK.into()
    })
}

fn complain(cause: &str) {
    anstream::eprintln!("error: {cause}");
}

/// A reader that stops early, such as `head`, is no failure.
fn print(text: &str) -> Result<(), String> {
    use std::io::Write;
    match anstream::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

fn absolute(path: &Path) -> Result<PathBuf, String> {
    let found = path.metadata().and_then(|_| std::path::absolute(path));
    found
        .map(|found| normalize(&found))
        .map_err(|error| format!("cannot read `{}`: {error}", path.display()))
}

/// The workspace around the paths that the user named.
fn snapshot(paths: &[PathBuf], includes: &Includes) -> Result<Snapshot, String> {
    standard::problem().map_or(Ok(()), Err)?;
    let include_folder = |folder: &PathBuf| {
        absolute(folder)
            .ok()
            .filter(|found| found.is_dir())
            .ok_or(format!("`-I {}` names no folder", folder.display()))
    };
    let settings = Settings::with_include_paths(
        includes.folders.iter().map(include_folder).collect::<Result<_, _>>()?,
    );
    let current = std::env::current_dir().unwrap_or_default();
    let mut roots: Vec<PathBuf> = paths
        .iter()
        .map(|path| if path.is_dir() { path } else { path.parent().unwrap_or(path) }.to_owned())
        .collect();
    roots.sort();
    roots.dedup();
    roots = roots.iter().map(|folder| guess_root(folder, Some(&current))).collect();
    roots.sort();
    roots.dedup_by(|inner, outer| inner.starts_with(outer));
    let mut workspace = Workspace::default();
    workspace.configure(roots, settings);
    Ok(Snapshot::new(workspace, false))
}
