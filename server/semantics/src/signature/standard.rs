//! Where the standard library lives: under `TOM_HOME`, or else in the server.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use base::files::Builtin;
use base::paths::{is_within, resolve_links};

use super::library;

/// The built-in files have paths in the user's cache folder, where they are written out for an
/// editor to open. Each version has its own folder.
static BUILTIN_ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let version =
        library::files().fold(0, |hash, file| hash ^ rustc_hash::FxBuildHasher.hash_one(file));
    base::cache::root().join(format!("library-{version:016x}"))
});

static INSTALLED_ROOTS: LazyLock<Result<Vec<PathBuf>, String>> = LazyLock::new(|| {
    let Some(home) = std::env::var_os("TOM_HOME").filter(|home| !home.is_empty()) else {
        return Ok(vec![]);
    };
    let shared =
        resolve_links(&std::path::absolute(&home).unwrap_or_default().join("share").join("tom"));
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
    roots().iter().any(|root| is_within(root, path))
}

pub fn builtin() -> Builtin {
    Builtin { root: &BUILTIN_ROOT, text: library::text }
}
