//! The command line.

mod build;
mod check;
pub mod expand;
mod explain;
mod fmt;
mod formats;
mod new;
mod output_folder;
mod replace;
mod rule_files;
pub mod run;
mod selection;
mod stand_ins;
pub mod test;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::build::Failure;
use base::diagnostic::{Code, Severity, counted};
use base::files::{Disk, Files};
use base::paths::{folder_of, normalize};
use base::project::{Configuration, Settings};
use formats::{Format, Report};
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
    /// Build what a file needs, and run its `main`. Exits as the program does, or with 1 if it has errors
    Run(run::Options),
    /// Build and run JUnit tests. Exits with 1 if one fails, or if there are errors
    Test(test::Options),
    /// Compile files and folders. Exits with 1 if there are errors
    Build(build::Options),
    /// Speak the Debug Adapter Protocol on standard input and output, for an editor
    Debug,
    /// Make a small project in a new or empty folder
    New(new::Options),
    /// Print how the sorts of a rule are inferred, or what a diagnostic code means
    Explain(explain::Options),
    /// Print the Java that a file compiles to, or write out all the sources that it needs
    Expand(expand::Options),
    /// Format files in place. Exits with 1 if one has a syntax error
    Fmt(fmt::Options),
    /// Run each `eval` of a rule file. Exits with 1 if the file has errors
    Eval(rule_files::Evaluation),
    /// Print each `def` of a `rhof` rule file without its types
    Erase(rule_files::Target),
    /// Print what each type system says of a rule file
    Compare(rule_files::Target),
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Stand in for Tom's command `tom`, with its flags
    Tom(stand_ins::Words),
    /// Stand in for Tom's command `gom`, with its flags
    Gom(stand_ins::Words),
    /// Stand in for Tom's command `gomantlradaptor`, with its flags
    Gomantlradaptor(stand_ins::Words),
}

#[derive(Args, Default)]
struct Includes {
    /// Look for includes in this folder first (may be repeated)
    #[arg(short = 'I', long = "include-path", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
}

#[derive(Args, Default)]
pub struct Libraries {
    /// Add jars, folders of jars or of classes, or `folder/*`, before those of `tom.toml` (may be repeated)
    #[arg(long, visible_alias = "classpath", value_name = "PATH")]
    pub class_path: Vec<OsString>,
    #[command(flatten)]
    includes: Includes,
}

const COULD_NOT_CHECK: u8 = 2;

/// A run reads each file once, unless they are more than this.
const MOST_BYTES_KEPT: usize = 256 << 20;

impl Arguments {
    pub fn is_server(&self) -> bool {
        self.command.is_none()
    }
}

/// Returns the words of the command line. Through a link named `tom`, `gom` or `gomantlradaptor`, the
/// program acts as that command.
pub fn words() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let called = words
        .first()
        .and_then(|program| Some(Path::new(program).file_stem()?.to_str()?.to_owned()));
    if let Some(command) = called.filter(|name| stand_ins::COMMANDS.contains(&name.as_str())) {
        words.splice(..1, ["tom-lsp".into(), command.into()]);
    }
    words
}

pub fn run(arguments: Arguments) -> ExitCode {
    let outcome = match arguments.command {
        None => return crate::lsp::serve(arguments.client_process),
        Some(Command::Check(options)) => check::run(&options),
        Some(Command::Run(options)) => reported(run::run(&options)),
        Some(Command::Test(options)) => reported(test::run(&options)),
        Some(Command::Build(options)) => reported(build::run(&options)),
        Some(Command::Debug) => return crate::dap::serve(),
        Some(Command::New(options)) => new::run(&options),
        Some(Command::Tom(words)) => reported(stand_ins::tom(&words)),
        Some(Command::Gom(words)) => reported(stand_ins::gom(&words)),
        Some(Command::Gomantlradaptor(words)) => reported(stand_ins::adaptor(&words)),
        Some(Command::Explain(options)) => explain::run(&options),
        Some(Command::Expand(options)) => expand::run(&options),
        Some(Command::Completions { shell }) => completions(shell),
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

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, String> {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut <Arguments as clap::CommandFactory>::command(),
        "tom-lsp",
        &mut script,
    );
    // For bash, clap_complete spells the hyphen of our name in two ways, and then no flag completes.
    let script = String::from_utf8_lossy(&script).replace("tom__subcmd__lsp", "tom__lsp");
    print(&script).map(|()| ExitCode::SUCCESS)
}

/// Prints why a build failed. Standard output is left to the program.
fn reported(outcome: Result<ExitCode, Failure>) -> Result<ExitCode, String> {
    match outcome {
        Err(Failure::Trouble(cause)) => Err(cause),
        _ => Ok(outcome.unwrap_or_else(|failure| {
            anstream::eprint!("{}", explained(failure));
            ExitCode::FAILURE
        })),
    }
}

/// Returns the lines that tell why a build failed.
pub fn explained(failure: Failure) -> String {
    match failure {
        Failure::Trouble(words) | Failure::Refused(words) => format!("error: {words}\n"),
        Failure::Errors(findings) => {
            let report = Report::new(findings, &|file| file.real_path().clone(), 0, &[]);
            let errors = counted(report.count(Severity::Error), "error");
            format!(
                "{}error: nothing was built, because of {errors}\n",
                Format::Human.render(&report)
            )
        }
    }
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

/// Makes paths absolute, and expands the wildcards that a shell has left, as those of Windows do.
pub fn absolute_all(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let expanded = |path: &PathBuf| {
        let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
        // Only `*` and `?` are wildcards, so a folder may have a bracket in its name.
        let pattern =
            pattern.map(|text| glob::Pattern::escape(text).replace("[*]", "*").replace("[?]", "?"));
        let options = glob::MatchOptions {
            case_sensitive: !base::system::IGNORES_CASE,
            ..Default::default()
        };
        let found = pattern.and_then(|pattern| glob::glob_with(&pattern, options).ok());
        match found.map(|found| found.flatten().collect::<Vec<_>>()) {
            Some(found) if found.is_empty() => Err(format!("no file matches `{}`", path.display())),
            found => Ok(found.unwrap_or_else(|| vec![path.clone()])),
        }
    };
    paths
        .iter()
        .map(expanded)
        .collect::<Result<Vec<_>, _>>()?
        .concat()
        .iter()
        .map(|path| absolute(path))
        .collect()
}

pub fn absolute(path: &Path) -> Result<PathBuf, String> {
    let found = path.metadata().and_then(|_| std::path::absolute(path));
    found
        .map(|found| normalize(&found))
        .map_err(|error| format!("cannot read `{}`: {error}", path.display()))
}

impl Libraries {
    /// Returns the workspace around some paths, with these libraries. The jars of `CLASSPATH` count
    /// where no flag is given.
    pub fn workspace(&self, paths: &[PathBuf]) -> Result<Files, String> {
        let entries = |list: &OsString| -> Vec<PathBuf> {
            std::env::split_paths(list)
                .filter_map(|entry| Some(normalize(&std::path::absolute(entry).ok()?)))
                .collect()
        };
        let mut class_path: Vec<PathBuf> = self.class_path.iter().flat_map(entries).collect();
        if class_path.is_empty() {
            class_path.extend(std::env::var_os("CLASSPATH").iter().flat_map(entries));
            class_path.retain(|entry| {
                entry.is_file() || (entry.ends_with("*") && folder_of(entry).is_dir())
            });
        }
        workspace_with(paths, &self.includes, class_path)
    }
}

/// The workspace around the paths that the user named.
fn workspace(paths: &[PathBuf], includes: &Includes) -> Result<Files, String> {
    workspace_with(paths, includes, vec![])
}

fn workspace_with(
    paths: &[PathBuf],
    includes: &Includes,
    class_path: Vec<PathBuf>,
) -> Result<Files, String> {
    standard::problem().map_or(Ok(()), Err)?;
    let include_folder = |folder: &PathBuf| {
        absolute(folder)
            .ok()
            .filter(|found| found.is_dir())
            .ok_or(format!("`-I {}` names no folder", folder.display()))
    };
    let current = std::env::current_dir().unwrap_or_default();
    // An editor passes its own settings on to the commands that it starts.
    let of_editor = std::env::var("TOM_LSP_SETTINGS")
        .map_or(Ok(Default::default()), |text| serde_json::from_str(&text));
    let of_editor = of_editor.map_err(|error| format!("TOM_LSP_SETTINGS is no JSON: {error}"))?;
    let mut settings = Settings::from_editor(&of_editor, std::slice::from_ref(&current));
    let folders: Vec<PathBuf> =
        includes.folders.iter().map(include_folder).collect::<Result<_, _>>()?;
    settings.include_paths.splice(..0, folders);
    settings.class_path.splice(..0, class_path);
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
