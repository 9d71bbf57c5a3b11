//! `tom-lsp expand`

use std::path::PathBuf;
use std::process::ExitCode;

use base::files::FileKind;
use tom::projection::{gom_classes, units_of};

use super::{Includes, absolute, print, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// A program, a fragment that some program includes, or a Gom module
    file: PathBuf,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let (path, shown) = (absolute(&options.file)?, options.file.display());
    let files = workspace(std::slice::from_ref(&path), &options.includes)?;
    let file = files.identify(&path);
    files.text(&file).map_err(|reason| format!("cannot read `{shown}`: {reason}"))?;
    let units = match file.kind() {
        FileKind::Gom => gom_classes(&files, &file),
        FileKind::Rules | FileKind::Grammar => vec![],
        _ => units_of(&files, &file),
    };
    let text = match &units[..] {
        [] => return Err(format!("`{shown}` has no Java class and no Gom module, and no program includes it")),
        [only] => only.text.clone(),
        _ => units.iter().map(|unit| format!("// {}\n{}\n", unit.path(), unit.text)).collect(),
    };
    print(&text).map(|()| ExitCode::SUCCESS)
}
