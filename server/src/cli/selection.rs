//! The files that the paths of a command line stand for.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::diagnostic::{counted, quoted};
use base::files::{FileId, FileKind, Files, Text, Unreadable};
use base::paths::folder_of;
use base::project::Reach;

use super::formats::shown_path;

pub struct Target {
    /// The file's path as the user named it, or as the walk came to it.
    pub address: Arc<Path>,
    pub is_named: bool,
}

#[derive(Default)]
pub struct Selection {
    pub targets: BTreeMap<FileId, Target>,
    /// Why each folder could not be read.
    pub failures: Vec<String>,
    ignored_by: BTreeSet<PathBuf>,
    excluded: usize,
}

/// Fails with what is wrong in the settings of any of the files.
pub fn select(files: &Files, paths: &[PathBuf]) -> Result<Selection, String> {
    let mut selection = Selection::default();
    let (folders, named): (Vec<_>, Vec<_>) = paths.iter().partition(|path| files.is_folder(path));
    for path in named {
        let target = Target { address: path.as_path().into(), is_named: true };
        selection.targets.entry(files.identify(path)).or_insert(target);
    }
    for listing in
        folders.into_iter().map(|folder| files.projects().listing(folder, Reach::Sources))
    {
        for listed in listing.files.iter().filter(|listed| listed.file.kind() != FileKind::Grammar)
        {
            let target = Target { address: listed.address.clone(), is_named: false };
            selection.targets.entry(listed.file.clone()).or_insert(target);
        }
        selection
            .failures
            .extend(listing.unreadable.iter().map(|(folder, reason)| cannot_read(folder, reason)));
        selection.ignored_by.extend(listing.ignored_by.iter().cloned());
    }
    let mut problems = BTreeSet::new();
    selection.targets.retain(|file, _| {
        let address = files.projects().address(file);
        problems.extend(files.projects().settings_in(folder_of(&address)).problems.iter().cloned());
        let is_excluded = files.projects().is_excluded(&address);
        selection.excluded += usize::from(is_excluded);
        !is_excluded
    });
    if problems.is_empty() {
        Ok(selection)
    } else {
        Err(Vec::from_iter(problems).join("\nerror: "))
    }
}

impl Selection {
    pub fn why_empty(&self) -> String {
        let mut reasons = Vec::new();
        if !self.targets.is_empty() {
            let count = counted(self.targets.len(), "file");
            reasons.push(format!(
                "{count} turned out to be plain Java, Perl, generated or Tom's own library"
            ));
        }
        if self.excluded > 0 {
            reasons.push(format!(
                "the setting `exclude` leaves out {}",
                counted(self.excluded, "file")
            ));
        }
        if !self.ignored_by.is_empty() {
            let shown: Vec<String> = self.ignored_by.iter().map(|file| shown_path(file)).collect();
            reasons.push(format!(
                "files or folders are ignored by {}",
                quoted(shown.iter().map(String::as_str))
            ));
        }
        if reasons.is_empty() {
            return "there is no `.t`, `.tom`, `.gom`, `.rew` or `.java` file outside hidden folders"
                .into();
        }
        reasons.join("; ")
    }
}

pub fn cannot_read(path: &Path, reason: &Unreadable) -> String {
    format!("cannot read `{}`: {reason}", path.display())
}

/// Lists the files to build for some paths: those that are named, and in a folder all Tom programs, Gom
/// modules and plain Java that no tool wrote.
pub fn buildable(files: &Files, paths: &[PathBuf]) -> Result<Vec<FileId>, String> {
    let selection = select(files, paths)?;
    selection.failures.into_iter().next().map_or(Ok(()), Err)?;
    let mut targets = Vec::new();
    for (file, target) in selection.targets {
        let is_source = |text: Arc<Text>| match file.kind() {
            FileKind::Java => semantics::resolve::output(files, &file).is_none(),
            kind => matches!(kind, FileKind::Tom | FileKind::Gom) && syntax::is_tom(&text),
        };
        match files.text(&file) {
            Err(reason) if target.is_named => return Err(cannot_read(&target.address, &reason)),
            text if target.is_named || text.clone().is_ok_and(is_source) => {
                targets.push(semantics::resolve::original(files, file))
            }
            _ => {}
        }
    }
    Ok(targets)
}
