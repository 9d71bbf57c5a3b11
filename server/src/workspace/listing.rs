//! The files under one root.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ignore::WalkBuilder;
use rustc_hash::FxHashMap;

use super::paths::{extension, name_of};
use crate::syntax::{has_class, has_island, is_perl};
use crate::text::FilePath;

/// Ends the walk of a root that is no project, such as a whole disk.
const MOST_ENTRIES: usize = 500_000;

/// Each part is made when it is first needed, so a file whose includes are beside it waits for
/// none.
pub struct Listing {
    pub root: PathBuf,
    /// Ignored files too, since a generated mapping can be included.
    by_name: OnceLock<FxHashMap<Box<str>, Vec<FilePath>>>,
    sources: OnceLock<Vec<FilePath>>,
}

impl Listing {
    pub fn new(root: PathBuf) -> Self {
        Self { root, by_name: OnceLock::new(), sources: OnceLock::new() }
    }

    fn files(&self, obeys_ignores: bool) -> impl Iterator<Item = FilePath> {
        walk(&self.root, obeys_ignores)
            .take(MOST_ENTRIES)
            .flatten()
            .filter(|path| is_candidate(path))
            .map(FilePath::from)
    }

    fn by_name(&self) -> &FxHashMap<Box<str>, Vec<FilePath>> {
        self.by_name.get_or_init(|| {
            let mut by_name: FxHashMap<Box<str>, Vec<FilePath>> = FxHashMap::default();
            for path in self.files(false) {
                by_name.entry(name_of(&path).into()).or_default().push(path);
            }
            by_name
        })
    }

    pub fn named(&self, name: &str) -> &[FilePath] {
        self.by_name().get(name).map_or(&[], Vec::as_slice)
    }

    pub fn sources(&self) -> &[FilePath] {
        self.sources.get_or_init(|| self.files(true).collect())
    }

    /// Whether a change at `path` leaves the list of files as it is.
    pub fn survives(&self, path: &Path) -> bool {
        if !path.starts_with(&self.root) {
            return !self.root.starts_with(path);
        }
        let is_listed = match (self.by_name.get(), self.sources.get()) {
            (Some(_), _) => self.named(name_of(path)).iter().any(|listed| **listed == *path),
            (None, Some(sources)) => sources.iter().any(|listed| **listed == *path),
            (None, None) => return false,
        };
        is_candidate(path) && is_listed == path.exists()
    }
}

/// Everything below `root` but folders and hidden files.
pub fn walk(
    root: &Path,
    obeys_ignores: bool,
) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    let mut builder = WalkBuilder::new(root);
    builder.standard_filters(obeys_ignores).hidden(true).require_git(false).git_global(false);
    let entries = builder.filter_entry(|entry| entry.file_name() != "node_modules").build();
    let is_folder = |entry: &ignore::DirEntry| entry.file_type().is_some_and(|kind| kind.is_dir());
    entries
        .filter(move |entry| !entry.as_ref().is_ok_and(is_folder))
        .map(|entry| entry.map(ignore::DirEntry::into_path))
}

pub fn is_candidate(path: &Path) -> bool {
    matches!(extension(path), "t" | "tom" | "gom" | "java")
}

/// Tells Tom from what shares its extensions: plain Java, and the `.t` of Perl and of other tools.
pub fn is_tom(path: &Path, text: &str) -> bool {
    match extension(path) {
        "java" => has_island(text),
        "t" => !is_perl(text) && (has_class(text) || has_island(text)),
        _ => true,
    }
}
