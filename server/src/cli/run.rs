//! `tom-lsp run`

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use base::files::{FileId, Files};
use base::paths::name_of;
use jvm::Jdk;

use super::selection::buildable;
use super::{Libraries, absolute};
use crate::build::{Builder, Failure};

#[derive(clap::Args)]
pub struct Options {
    /// The file whose class has the `main`
    file: PathBuf,
    #[command(flatten)]
    libraries: Libraries,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<OsString>,
}

/// Returns the program at a path.
pub fn program_at(files: &Files, path: &Path) -> Result<FileId, String> {
    let targets = if files.is_folder(path) { vec![] } else { buildable(files, &[path.into()])? };
    let file = targets.into_iter().find(|file| file.kind().is_program());
    file.ok_or(format!(
        "`{}` cannot be run: name a `.t` or `.java` file that has a `main`",
        name_of(path)
    ))
}

pub fn run(options: &Options) -> Result<ExitCode, Failure> {
    let path = [absolute(&options.file)?];
    let files = options.libraries.workspace(&path)?;
    let (file, jdk) = (program_at(&files, &path[0])?, Jdk::find()?);
    let (_, arguments) = Builder::new(&files, &jdk, &file)?.build_main(&file)?;
    let mut java = Command::new(jdk.program("java"));
    java.args(arguments).args(&options.arguments);
    Ok(base::system::hand_over(java)
        .map_err(|error| format!("cannot run `{}`: {error}", jdk.program("java").display()))?)
}
