//! Our own small Java programs, which are compiled once for each JDK.

use std::ffi::OsString;
use std::hash::BuildHasher;
use std::io;
use std::path::PathBuf;
use std::process::{Command, Output};

use crate::jdk::{Jdk, complaint, tuning_options};

/// The name and the text of each source file.
type Sources = [(&'static str, &'static str)];

/// Returns the command that starts a program's main class.
pub fn command(jdk: &Jdk, main: &str, sources: &Sources) -> Result<Command, String> {
    let mut command = jdk.command("java", &compiled(jdk, sources)?);
    command.args(tuning_options()).arg("-cp").arg(class_path(jdk)?).arg(main);
    Ok(command)
}

fn class_path(jdk: &Jdk) -> Result<OsString, String> {
    std::env::join_paths([PathBuf::from(".")].into_iter().chain(jdk.tools_jar()))
        .map_err(|error| error.to_string())
}

/// Returns the folder of a program's classes.
fn compiled(jdk: &Jdk, sources: &Sources) -> Result<PathBuf, String> {
    let cache = base::cache::folder("judge")?;
    let folder = cache.join(format!("{:016x}", rustc_hash::FxBuildHasher.hash_one((sources, jdk))));
    if folder.is_dir() {
        return Ok(folder);
    }
    let (javac, class_path) = (jdk.program("javac"), class_path(jdk)?);
    let compile = || -> io::Result<Output> {
        // Another run may be compiling it too, so it appears whole or not at all.
        let draft = tempfile::tempdir_in(&cache)?;
        sources
            .iter()
            .try_for_each(|(name, text)| std::fs::write(draft.path().join(name), text))?;
        let mut command = jdk.command("javac", draft.path());
        command.args(["-proc:none", "-encoding", "UTF-8", "-cp"]).arg(&class_path);
        let output = command.args(sources.iter().map(|(name, _)| name)).output()?;
        if output.status.success() {
            _ = std::fs::rename(draft.path(), &folder);
        }
        Ok(output)
    };
    let output = compile().map_err(|error| format!("cannot run `{}`: {error}", javac.display()))?;
    match folder.is_dir() {
        true => Ok(folder),
        false => Err(format!("`{}` does not work: {}", javac.display(), complaint(&output))),
    }
}
