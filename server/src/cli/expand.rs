//! `tom-lsp expand`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use base::files::Files;
use codegen::{Closure, Surroundings};
use semantics::resolve::HEADER;

use super::selection::{buildable, cannot_read};
use super::{Includes, absolute, output_folder, print, workspace};
use crate::build::{groups, roots_of};

#[derive(clap::Args)]
pub struct Options {
    /// A program, a fragment that some program includes, or a Gom module
    file: PathBuf,
    /// Write it into this folder instead, with every class that it needs and the runtime. FILE may then be a
    /// folder
    #[arg(long, value_name = "FOLDER")]
    into: Option<PathBuf>,
    /// Leave out the project's plain Java, for a build that compiles it anyway
    #[arg(long, requires = "into")]
    only_generated: bool,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let (path, shown) = (absolute(&options.file)?, options.file.display());
    let files = workspace(std::slice::from_ref(&path), &options.includes)?;
    if let Some(into) = &options.into {
        return write_out(&files, &path, into, options.only_generated).map(|()| ExitCode::SUCCESS);
    }
    let file = files.identify(&path);
    files.text(&file).map_err(|reason| cannot_read(&options.file, &reason))?;
    let units = roots_of(&files, &file);
    let text = match &units[..] {
        [] => {
            return Err(format!(
                "`{shown}` has no Java class and no Gom module, and no program includes it"
            ));
        }
        [only] => only.text.clone(),
        _ => units.iter().map(|unit| format!("// {}\n{}\n", unit.path(), unit.text)).collect(),
    };
    print(&text).map(|()| ExitCode::SUCCESS)
}

/// Fills a folder with the Java of a file or of a folder.
pub fn write_out(
    files: &Files,
    path: &Path,
    into: &Path,
    only_generated: bool,
) -> Result<(), String> {
    let mut targets = buildable(files, &[path.into()])?;
    // A folder's plain Java is taken only as far as its Tom needs it.
    targets.retain(|file| {
        !files.is_folder(path) || files.text(file).is_ok_and(|text| syntax::is_tom(&text))
    });
    let are_apart = groups(files, &targets).len() > 1;
    let roots: Vec<_> = targets.iter().flat_map(|file| roots_of(files, file)).collect();
    if roots.is_empty() {
        return Err(format!("`{}` has no Java", path.display()));
    } else if are_apart {
        return Err(format!(
            "`{}` has classes of one name, which cannot share a folder",
            path.display()
        ));
    }
    let closure = Closure::of(files, roots, Surroundings::NONE);
    let mut units = closure.units();
    units.retain(|unit| !only_generated || unit.text.starts_with(HEADER));
    output_folder::fill(
        into,
        &units.iter().map(|unit| (unit.path(), unit.text.clone().into_bytes())).collect(),
    )?;
    if let Some((text, hole)) = units.iter().flat_map(|unit| &unit.holes).next() {
        let line = text.lines().line_of(hole.span.start) + 1;
        anstream::eprintln!(
            "warning: the Java will not compile: {}:{line}: {}",
            text.file.name(),
            hole.message
        );
    }
    Ok(())
}
