//! The command line.

mod check;
mod expand;
mod explain;
mod fmt;
mod formats;
mod replace;
mod rule_files;
mod selection;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use base::diagnostic::Code;
use base::files::{Disk, Files};
use base::paths::{folder_of, normalize};
use base::project::{Configuration, Settings};
use semantics::signature::standard;

/// The language server for Tom. With no command, it serves an editor on standard input and output.
#[derive(Parser)]
#[command(name = "tom-lsp", version, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// Serve on standard input and output, which is the default
    #[arg(long)]
    stdio: bool,
    /// Stop serving when this process ends
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process: Option<i64>,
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
    /// Print the plain Java that stands for a file when javac or jdtls checks it
    Expand(expand::Options),
    /// Format Gom modules and rule files in place. Exits with 1 if one has a syntax error
    Fmt(fmt::Options),
    /// Run each `eval` of a rule file. Exits with 1 if the file has errors
    Eval(rule_files::Evaluation),
    /// Print each `def` of a `rhof` rule file without its types
    Erase(rule_files::Target),
    /// Print what each type system says of a rule file
    Compare(rule_files::Target),
}

#[derive(Args)]
struct Includes {
    /// Look for includes in this folder first (may be repeated)
    #[arg(short = 'I', long = "include-path", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
}

const COULD_NOT_CHECK: u8 = 2;

/// A run reads each file once, unless they are more than this.
const MOST_BYTES_KEPT: usize = 256 << 20;

impl Arguments {
    pub fn is_server(&self) -> bool {
        self.command.is_none()
    }
}

pub fn run(arguments: Arguments) -> ExitCode {
    let outcome = match arguments.command {
        None => return crate::lsp::serve(arguments.client_process),
        Some(Command::Check(options)) => check::run(&options),
        Some(Command::Explain(options)) => explain::run(&options),
        Some(Command::Expand(options)) => expand::run(&options),
        Some(Command::Fmt(options)) => fmt::run(&options),
        Some(Command::Eval(options)) => rule_files::evaluate(&options),
        Some(Command::Erase(target)) => rule_files::erase(&target),
        Some(Command::Compare(target)) => rule_files::compare(&target),
    };
    outcome.unwrap_or_else(|cause| {
        complain(&cause);
        COULD_NOT_CHECK.into()
    })
}

/// The code's section of the manual.
fn documentation(code: Code) -> &'static str {
    code.section_of(include_str!("../../../docs/diagnostics.md"))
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
fn workspace(paths: &[PathBuf], includes: &Includes) -> Result<Files, String> {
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
    let mut files =
        Files::new(Disk::with_builtin(standard::builtin()).keeping_texts(MOST_BYTES_KEPT));
    let mut folders: Vec<&Path> = paths
        .iter()
        .map(|path| if files.is_folder(path) { path } else { folder_of(path) })
        .collect();
    folders.sort();
    folders.dedup();
    let mut roots: Vec<PathBuf> =
        folders.iter().map(|folder| files.projects().guess_root(folder, Some(&current))).collect();
    roots.sort();
    roots.dedup_by(|inner, outer| inner.starts_with(outer));
    // Whoever names a folder wants all of it.
    files.configure(Configuration::new(roots, settings).listing_at_most(usize::MAX));
    Ok(files)
}
