//! `tom-lsp run`

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use base::paths::stem;
use jvm::Jdk;

use super::selection::buildable;
use super::{Libraries, absolute};
use crate::build::{Builder, Failure, LAUNCHER};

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

pub fn run(options: &Options) -> Result<ExitCode, Failure> {
    let (path, shown) = ([absolute(&options.file)?], options.file.display());
    let files = options.libraries.workspace(&path)?;
    let targets = if files.is_folder(&path[0]) { vec![] } else { buildable(&files, &path)? };
    let file = targets.first().filter(|file| file.kind().is_program());
    let file = file
        .ok_or(format!("`{shown}` cannot be run: name a `.t` or `.java` file that has a `main`"))?;
    let jdk = Jdk::find()?;
    let builder = Builder::new(&files, &jdk, file)?;
    let built = builder.build(&targets, &[])?;
    // A class may inherit its `main`, which `java` then finds or misses.
    let inheriting = || {
        let unit = built.closure.roots.first().filter(|unit| unit.classes.contains(&unit.name))?;
        unit.text
            .contains(&format!("class {} extends", stem(file)))
            .then(|| unit.qualified(&unit.name).to_string())
    };
    let main = built.main_classes(file).into_iter().next().or_else(inheriting);
    let main = main.ok_or_else(|| {
        Failure::Refused(format!(
            "`{shown}` has no method `public static void main(String[] args)`"
        ))
    })?;
    let mut java = Command::new(jdk.program("java"));
    java.arg("-cp").arg(builder.run_path(&built)?);
    java.args(built.closure.classes.contains_key(LAUNCHER).then_some(LAUNCHER))
        .arg(main)
        .args(&options.arguments);
    Ok(hand_over(java)
        .map_err(|error| format!("cannot run `{}`: {error}", jdk.program("java").display()))?)
}

/// The program takes this process's place, so signals and the exit code are its own.
#[cfg(unix)]
fn hand_over(mut java: Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(&mut java))
}

/// The program shares the console, so Ctrl-C reaches it too.
#[cfg(not(unix))]
fn hand_over(mut java: Command) -> std::io::Result<ExitCode> {
    std::process::exit(java.status()?.code().unwrap_or(1))
}
