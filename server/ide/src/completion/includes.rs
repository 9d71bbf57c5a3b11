//! Include paths and Gom imports.

use base::files::{FileId, FileKind};
use base::paths::{distance, folder_of};
use semantics::resolve::include_path;
use semantics::signature::library;

use super::{Item, Kind, declarations};
use crate::Analysis;

/// Lists the project's fragments and modules, the nearest to this file first.
fn nearest_first(analysis: &Analysis) -> impl Iterator<Item = FileId> {
    let address = analysis.files().projects().address(analysis.id());
    let mut all = analysis.files().projects().project_files(Some(folder_of(&address)));
    all.retain(|listed| {
        listed.file != *analysis.id()
            && listed.file.is_absolute()
            && matches!(listed.file.kind(), FileKind::Fragment | FileKind::Gom)
    });
    all.sort_by_cached_key(|listed| distance(&address, &listed.address));
    all.into_iter().map(|listed| listed.file)
}

pub fn paths(analysis: &Analysis) -> Vec<Item> {
    let in_project = nearest_first(analysis).map(|file| {
        let detail = match file.kind() {
            FileKind::Gom => format!("generated from {}", file.name()),
            _ => String::new(),
        };
        Item::new(include_path(analysis.files(), analysis.id(), &file), Kind::File, detail)
    });
    let mut standard: Vec<String> =
        library::files().map(|(path, _)| path.replace(".gom", ".tom")).collect();
    standard.sort_by_key(|path| (path.matches('/').count(), path.clone()));
    in_project
        .chain(standard.into_iter().map(|path| Item::new(path, Kind::File, "standard library")))
        .collect()
}

pub fn modules(analysis: &Analysis) -> Vec<Item> {
    let mut seen = rustc_hash::FxHashSet::default();
    let names = nearest_first(analysis)
        .filter(|file| file.kind() == FileKind::Gom)
        .filter_map(|file| Some(file.file_stem()?.to_str()?.to_owned()));
    declarations::builtins()
        .chain(
            names
                .filter(|name| seen.insert(name.clone()))
                .map(|name| Item::new(name, Kind::Module, "")),
        )
        .collect()
}
