//! `tom-lsp fmt`

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use base::diagnostic::counted;
use base::files::{FileId, FileKind, Files};
use base::text::{apply_edits, encode_like};
use ide::format::{Refusal, format, is_formatted_kind};

use super::formats::shown_path;
use super::replace::replace;
use super::selection::{cannot_read, select};
use super::{COULD_NOT_CHECK, Includes, absolute_all, complain, print, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders. In a folder, what git ignores and `tom.toml` excludes is skipped
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing, list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// In a folder, format the `.t` and `.tom` files too
    #[arg(long)]
    programs: bool,
}

enum Outcome {
    Same,
    Changed,
    /// The file has a syntax error on this line.
    Broken(u32),
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let paths = absolute_all(&options.paths)?;
    let files = workspace(&paths, &Includes { folders: vec![] })?;
    let mut selection = select(&files, &paths)?;
    let is_program = |file: &FileId| {
        let is_java =
            || syntax::java::java_file(&files, file, syntax::java::Bodies::None).is_java();
        matches!(file.kind(), FileKind::Tom | FileKind::Fragment)
            && files.text(file).is_ok_and(|text| syntax::is_tom(&text))
            && semantics::resolve::output(&files, file).is_none()
            && is_java()
    };
    selection.targets.retain(|file, target| {
        target.is_named || is_formatted_kind(file.kind()) || (options.programs && is_program(file))
    });
    let (mut changed, mut is_rejected) = (0, false);
    for (file, target) in &selection.targets {
        let shown = shown_path(&target.address);
        match format_file(&files, file, Path::new(&shown), options.check) {
            Ok(Outcome::Same) => {}
            Ok(Outcome::Changed) => {
                (changed, is_rejected) = (changed + 1, is_rejected || options.check);
                print(&format!("{shown}\n"))?;
            }
            Ok(Outcome::Broken(line)) => {
                is_rejected = true;
                complain(&format!("`{shown}` is left alone: it has a syntax error on line {line}"));
            }
            Err(cause) => selection.failures.push(cause),
        }
    }
    selection.failures.iter().for_each(|cause| complain(cause));
    let verb = if options.check { "Would change" } else { "Changed" };
    anstream::eprintln!("{verb} {changed} of {}", counted(selection.targets.len(), "file"));
    Ok(if selection.failures.is_empty() { u8::from(is_rejected) } else { COULD_NOT_CHECK }.into())
}

fn format_file(
    files: &Files,
    file: &FileId,
    shown: &Path,
    is_trial: bool,
) -> Result<Outcome, String> {
    let refused = |reason: &str| format!("`{}` is left alone: {reason}", shown.display());
    let text = files.text(file).map_err(|reason| cannot_read(shown, &reason))?;
    let edits = match format(files, &text) {
        Ok(edits) if edits.is_empty() => return Ok(Outcome::Same),
        Ok(edits) => edits,
        Err(Refusal::SyntaxError(place)) => {
            return Ok(Outcome::Broken(text.lines().line_of(place.start) + 1));
        }
        Err(Refusal::OtherLanguage) => {
            return Err(refused(
                "only `.gom` and `.rew` files, and `.t` and `.tom` files in Java, are formatted",
            ));
        }
        Err(Refusal::Unsafe) => {
            return Err(refused("formatting would change more than its white space"));
        }
    };
    if !is_trial {
        let stored = fs::read(&**file).map_err(|error| refused(&error.to_string()))?;
        let bytes = encode_like(&stored, &text, &apply_edits(&text, &edits));
        let bytes = bytes.ok_or_else(|| refused("it has just changed, or mixes two encodings"))?;
        replace(file, &bytes).map_err(|error| refused(&error.to_string()))?;
    }
    Ok(Outcome::Changed)
}
