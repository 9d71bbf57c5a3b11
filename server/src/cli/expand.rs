//! `tom-lsp expand`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use base::files::{FileKind, Files};
use base::paths::folder_of;
use codegen::{Closure, batches, gom_classes, units_of};
use syntax::is_tom;

use super::selection::{cannot_read, select};
use super::{Includes, absolute, print, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// A program, a fragment that some program includes, or a Gom module
    file: PathBuf,
    /// Write it into this empty folder instead, with every class that it needs. FILE may then be a
    /// folder
    #[arg(long, value_name = "FOLDER")]
    into: Option<PathBuf>,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let (path, shown) = (absolute(&options.file)?, options.file.display());
    let files = workspace(std::slice::from_ref(&path), &options.includes)?;
    if let Some(into) = &options.into {
        return write_out(&files, &path, into).map(|()| ExitCode::SUCCESS);
    }
    let file = files.identify(&path);
    files.text(&file).map_err(|reason| cannot_read(&options.file, &reason))?;
    let units = match file.kind() {
        FileKind::Gom => gom_classes(&files, &file),
        FileKind::Rules | FileKind::Grammar => vec![],
        _ => units_of(&files, &file),
    };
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

/// Only into an empty folder, since a source there could be overwritten.
fn write_out(files: &Files, path: &Path, into: &Path) -> Result<(), String> {
    let cannot = |error: std::io::Error| format!("cannot write into `{}`: {error}", into.display());
    if into.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("`{}` is not empty", into.display()));
    }
    let mut targets = vec![files.identify(path)];
    if files.is_folder(path) {
        let selection = select(files, &[path.into()])?;
        selection.failures.into_iter().next().map_or(Ok(()), Err)?;
        targets = selection.targets.into_keys().collect();
        targets.retain(|file| {
            file.kind() != FileKind::Rules && files.text(file).is_ok_and(|text| is_tom(&text))
        });
    }
    let closures = targets.iter().map(|file| Closure::of(files, units_of(files, file), &|_| false));
    let all = batches(closures, usize::MAX);
    let [batch] = &all[..] else {
        let problem = if all.is_empty() {
            "has no Java"
        } else {
            "has classes of one name, which cannot share a folder"
        };
        return Err(format!("`{}` {problem}", path.display()));
    };
    batch.units().into_iter().try_for_each(|unit| {
        let file = into.join(unit.path());
        std::fs::create_dir_all(folder_of(&file))
            .and_then(|()| std::fs::write(file, &unit.text))
            .map_err(cannot)
    })
}
