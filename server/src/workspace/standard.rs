//! Where the standard library lives: under `TOM_HOME`, or else in the server.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

use super::paths::normalize;
use crate::signature::library;

/// The built-in files have real paths, so that any editor can open one. Each version has its own
/// folder.
static BUILTIN_ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let version =
        library::files().fold(0, |hash, file| hash ^ rustc_hash::FxBuildHasher.hash_one(file));
    dirs::cache_dir()
        .unwrap_or_else(std::env::temp_dir)
        .join("tom-lsp")
        .join(format!("library-{version:016x}"))
});

static INSTALLED_ROOTS: LazyLock<Result<Vec<PathBuf>, String>> = LazyLock::new(|| {
    let Some(home) = std::env::var_os("TOM_HOME").filter(|home| !home.is_empty()) else {
        return Ok(vec![]);
    };
    let shared =
        normalize(&std::path::absolute(&home).unwrap_or_default()).join("share").join("tom");
    if !shared.is_dir() {
        return Err(format!("TOM_HOME is `{}`, which has no folder `share/tom`", home.display()));
    }
    Ok(vec![shared.join("java"), shared])
});

/// Why `TOM_HOME` is of no use. The built-in library then stands in.
pub fn problem() -> Option<&'static str> {
    INSTALLED_ROOTS.as_ref().err().map(String::as_str)
}

pub fn roots() -> &'static [PathBuf] {
    match INSTALLED_ROOTS.as_deref() {
        Ok(installed @ [_, ..]) => installed,
        _ => std::slice::from_ref(&BUILTIN_ROOT),
    }
}

pub fn contains(path: &Path) -> bool {
    roots().iter().any(|root| below(root, path).is_some())
}

/// Compares bytes, since nearly every path is asked about.
fn below<'p>(root: &Path, path: &'p Path) -> Option<&'p [u8]> {
    let rest =
        path.as_os_str().as_encoded_bytes().strip_prefix(root.as_os_str().as_encoded_bytes())?;
    rest.strip_prefix(std::path::MAIN_SEPARATOR_STR.as_bytes())
}

pub fn builtin_text(path: &Path) -> Option<&'static str> {
    library::text(&str::from_utf8(below(&BUILTIN_ROOT, path)?).ok()?.replace('\\', "/"))
}

/// Writes a built-in file out, for an editor to open. Does nothing for any other path.
pub fn materialize(path: &Path) -> io::Result<()> {
    let Some(text) = builtin_text(path) else { return Ok(()) };
    if fs::read(path).is_ok_and(|written| written == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, text)
}
