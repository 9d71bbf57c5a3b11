//! Include paths and Gom imports.

use std::path::Path;

use super::{Item, Kind, declarations};
use crate::signature::{Source, library};
use crate::text::FilePath;
use crate::workspace::Workspace;
use crate::workspace::paths::{distance, extension, include_path, is_program};

fn nearest_first(workspace: &Workspace, source: &Source) -> impl Iterator<Item = FilePath> {
    let mut files = workspace.project_files(Some(&source.path));
    files.retain(|path| *path != source.path && path.is_absolute() && !is_program(path));
    files.sort_by_cached_key(|path| distance(&source.path, path));
    files.into_iter()
}

pub fn paths(workspace: &Workspace, source: &Source) -> Vec<Item> {
    let describe = |path: &Path| {
        if extension(path) == "gom" {
            format!("generated from {}", path.file_name().unwrap_or_default().display())
        } else {
            String::new()
        }
    };
    let own = nearest_first(workspace, source)
        .map(|path| Item::new(include_path(&source.path, &path), Kind::File, describe(&path)));
    let mut standard: Vec<String> =
        library::files().map(|(path, _)| path.replace(".gom", ".tom")).collect();
    standard.sort_by_key(|path| (path.matches('/').count(), path.clone()));
    own.chain(standard.into_iter().map(|path| Item::new(path, Kind::File, "standard library")))
        .collect()
}

pub fn modules(workspace: &Workspace, source: &Source) -> Vec<Item> {
    let mut seen = rustc_hash::FxHashSet::default();
    let names = nearest_first(workspace, source)
        .filter(|path| extension(path) == "gom")
        .filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned()));
    declarations::builtins()
        .chain(
            names
                .filter(|name| seen.insert(name.clone()))
                .map(|name| Item::new(name, Kind::Module, "")),
        )
        .collect()
}
