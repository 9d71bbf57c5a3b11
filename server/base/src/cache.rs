//! The folder where the program keeps what it can make again, outside any project.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

use crate::paths::resolve_links;

/// Our part of the user's cache folder. It may not exist, and may not be writable.
pub fn root() -> &'static Path {
    static ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
        let chosen =
            std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
        resolve_links(&chosen.or_else(dirs::cache_dir).unwrap_or_else(std::env::temp_dir))
            .join("tom-lsp")
    });
    &ROOT
}

/// The temporary folder that stands in for [`root`] when that cannot be written.
pub fn fallback_root() -> &'static Path {
    static ROOT: LazyLock<PathBuf> =
        LazyLock::new(|| resolve_links(&std::env::temp_dir()).join(format!("tom-lsp-{}", user())));
    &ROOT
}

/// Makes a folder of the cache that can be written, and returns its path.
pub fn folder(name: &str) -> Result<PathBuf, String> {
    let below = |root: &Path| {
        let folder = root.join(name);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(".writable"), "").map(|()| folder)
    };
    below(root())
        .or_else(|_| prepare_fallback().and_then(|()| below(fallback_root())))
        .map_err(|error| format!("cannot write to the cache folder: {error}"))
}

/// Makes [`fallback_root`], and fails unless it is the user's alone. Anyone can write to the
/// temporary folder, and could leave a link there for us to write through.
#[cfg(unix)]
pub fn prepare_fallback() -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    _ = fs::DirBuilder::new().mode(0o700).create(fallback_root());
    let found = fallback_root().symlink_metadata()?;
    let is_private = found.is_dir() && found.uid() == user() && found.mode() & 0o077 == 0;
    if is_private { Ok(()) } else { Err(io::ErrorKind::PermissionDenied.into()) }
}

#[cfg(unix)]
fn user() -> u32 {
    rustix::process::geteuid().as_raw()
}

/// Other systems give each user a temporary folder, so there is nothing to guard against.
#[cfg(not(unix))]
pub fn prepare_fallback() -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
fn user() -> u32 {
    0
}
