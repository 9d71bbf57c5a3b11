//! Finds the file that declares a top-level class.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query};
use base::paths::{distance, stem};
use base::project::{Listed, Reach};
use smol_str::SmolStr;

use syntax::java::{TopLevel, top_level};

/// By the root of a project and a name: the `.t` and `.java` files that are called so.
static NAMED: Query<(Arc<Path>, SmolStr), Vec<Listed>> = Query::compared(|files, (root, name)| {
    let listings = files.projects().listings(Some(root), Reach::Sources);
    let mut named = Vec::new();
    for file in ["t", "java"].map(|extension| format!("{name}.{extension}")) {
        named.extend(listings.iter().flat_map(|listing| listing.named(&file)));
        named.extend(
            files.projects().open_files().iter().filter(|open| open.file.name() == file).cloned(),
        );
    }
    named
});

/// By a folder: its `.t` and `.java` files, ignored ones too, in order of their stems.
static BESIDE: Query<PathBuf, Vec<FileId>> = Query::compared(|files, folder| {
    let mut beside = files.projects().files_in(folder);
    beside.retain(|file| matches!(file.kind(), FileKind::Tom | FileKind::Java));
    // Tom writes `A.java` from `A.t`.
    beside.sort_by(|one, other| {
        let [one, other] = [one, other].map(|file| (stem(file), file.kind() != FileKind::Tom));
        one.cmp(&other)
    });
    beside
});

fn declares(files: &Files, file: &FileId, package: &str, name: &str) -> bool {
    let TopLevel { package: declared, classes } = &*top_level(files, file);
    declared == package && classes.iter().any(|class| class == name)
}

pub(super) fn in_folder(files: &Files, folder: &Path, package: &str, name: &str) -> Option<FileId> {
    let beside = BESIDE.get(files, folder);
    let from = &beside[beside.partition_point(|file| stem(file) < name)..];
    let mut named = from.iter().take_while(|file| stem(file) == name);
    named.find(|file| declares(files, file, package, name)).cloned()
}

/// The nearest to `folder`, in the project of `root`.
pub(super) fn in_project(
    files: &Files,
    root: &Arc<Path>,
    folder: &Path,
    package: &str,
    name: &str,
) -> Option<FileId> {
    // The default package of one folder is seldom that of another.
    if package.is_empty() {
        return None;
    }
    let named = NAMED.get(files, &(root.clone(), name.into()));
    let rank = |listed: &&Listed| {
        let (up, down) = distance(folder, &listed.address);
        (up, listed.file.kind() != FileKind::Tom, down, listed.address.clone())
    };
    let mut named: Vec<&Listed> = named.iter().collect();
    named.sort_by_cached_key(rank);
    named
        .into_iter()
        .map(|listed| &listed.file)
        .find(|file| declares(files, file, package, name))
        .cloned()
}

/// By a folder and a name: the files beside it that declare such a class besides their own.
pub(super) static SECONDARY: Query<(PathBuf, SmolStr), Vec<FileId>> =
    Query::compared(|files, (folder, name)| {
        let declares = |file: &&FileId| {
            files.text(file).is_ok_and(|text| text.contains(name.as_str()))
                && top_level(files, file).classes.contains(name)
        };
        BESIDE.get(files, folder).iter().filter(declares).cloned().collect()
    });
