//! Tom's standard library, as declarations built into the server.

use std::sync::LazyLock;

use include_dir::{Dir, DirEntry, include_dir};
use rustc_hash::{FxHashMap, FxHashSet};

static FILES: LazyLock<FxHashMap<String, &'static str>> = LazyLock::new(|| {
    static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");
    let mut files = FxHashMap::default();
    let mut pending: Vec<&DirEntry> = LIBRARY.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        pending.extend(entry.children());
        let text = entry.as_file().and_then(|file| file.contents_utf8());
        files.extend(text.map(|text| (entry.path().to_string_lossy().replace('\\', "/"), text)));
    }
    files
});

/// Each file's path below the library's root, and its text.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().map(|(path, text)| (path.as_str(), *text))
}

pub fn text(path: &str) -> Option<&'static str> {
    FILES.get(path).copied()
}

/// A project's file with such a name is taken for a copy.
pub fn has_file_named(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| files().filter_map(|(path, _)| path.rsplit('/').next()).collect());
    NAMES.contains(name)
}

/// The file to include for a sort: the plainest of those that map it.
pub fn file_of_sort(sort: &str) -> Option<&'static str> {
    let declaration = format!("%typeterm {sort} ");
    let mapping = files().filter(|(_, text)| text.contains(&declaration)).map(|(path, _)| path);
    let path = mapping.min_by_key(|path| (!path.starts_with("util/types/"), path.len(), *path))?;
    Some(if path == "Strategy.tom" { "sl.tom" } else { path })
}
