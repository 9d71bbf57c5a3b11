//! Paths, by the letter.

use std::path::{Component, Path, PathBuf};

/// Resolves `.` and `..` by the letter, since the folders of an unbuilt project may not exist.
pub fn normalize(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            Component::ParentDir if result.has_root() => {}
            other => result.push(other),
        }
    }
    result
}

/// How far `file` is from `folder`: the steps up, then the steps down.
pub fn distance(folder: &Path, file: &Path) -> (usize, usize) {
    let shared =
        folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    (folder.components().count() - shared, file.components().count() - shared)
}

/// The way from `folder` to `file`.
pub fn relative(folder: &Path, file: &Path) -> String {
    let (up, down) = distance(folder, file);
    let below = file.iter().skip(file.iter().count() - down).map(|part| part.to_string_lossy());
    std::iter::repeat_n("..".into(), up).chain(below).collect::<Vec<_>>().join("/")
}

/// By bytes, since these two are asked of every file of a project again and again.
pub fn name_of(path: &Path) -> &str {
    let bytes = path.as_os_str().as_encoded_bytes();
    let name =
        bytes.rsplit(|&byte| std::path::is_separator(char::from(byte))).next().unwrap_or_default();
    str::from_utf8(name).ok().filter(|name| *name != "..").unwrap_or_default()
}

pub fn extension(path: &Path) -> &str {
    let bytes = path.as_os_str().as_encoded_bytes();
    let start = bytes
        .iter()
        .rposition(|byte| !byte.is_ascii_alphanumeric())
        .filter(|&at| bytes[at] == b'.');
    start.and_then(|dot| str::from_utf8(&bytes[dot + 1..]).ok()).unwrap_or_default()
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The rest of `path` after `folder`. Both are normalised, so most answers take only their bytes.
pub fn below<'p>(folder: &Path, path: &'p Path) -> Option<&'p Path> {
    let [start, whole] = [folder, path].map(|path| path.as_os_str().as_encoded_bytes());
    whole.starts_with(start).then(|| path.strip_prefix(folder).ok())?
}

/// Resolves the links in as much of a path as exists now. Nothing records what it saw.
pub fn resolve_links(path: &Path) -> PathBuf {
    // Windows would give a spelling that nothing else uses.
    let mut existing = path.ancestors().filter(|_| cfg!(unix));
    let resolved = existing.find_map(|above| {
        let rest = path.strip_prefix(above).ok()?;
        Some(normalize(&above.canonicalize().ok()?.join(rest)))
    });
    resolved.unwrap_or_else(|| path.to_owned())
}
