//! The built-in library as real files, which is all that an editor can open.
//!
//! A file is written when it is first pointed at: into the user's cache folder or, if that cannot
//! be written, into a temporary folder of the user's own.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

use base::files::FileId;
use base::paths::{below, resolve_links};
use tom::signature::standard;

static FALLBACK_ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let version = standard::builtin().root.file_name().unwrap_or_default();
    resolve_links(&std::env::temp_dir()).join(format!("tom-lsp-{}", user())).join(version)
});

/// Where a built-in file can be opened. `None` for any other file.
pub fn written_out(file: &FileId) -> Option<PathBuf> {
    let builtin = standard::builtin();
    let relative = below(builtin.root, file)?;
    let text = (builtin.text)(&relative.to_string_lossy().replace('\\', "/"))?;
    let fallback = FALLBACK_ROOT.join(relative);
    let written = write(file, text).map(|()| file.to_path_buf()).or_else(|_| {
        make_private(base::paths::folder_of(&FALLBACK_ROOT))?;
        write(&fallback, text).map(|()| fallback)
    });
    let complain = |error: &io::Error| tracing::warn!("cannot write {}: {error}", file.display());
    written.inspect_err(complain).ok()
}

/// A folder that can be written, beside the library's.
pub fn own_folder(name: &str) -> io::Result<PathBuf> {
    let beside = |root: &Path| {
        let folder = root.with_file_name(name);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(".writable"), "").map(|()| folder)
    };
    beside(standard::builtin().root).or_else(|_| {
        make_private(base::paths::folder_of(&FALLBACK_ROOT))?;
        beside(&FALLBACK_ROOT)
    })
}

/// The built-in file that a path is a copy of, or else the path itself.
pub fn original(path: PathBuf) -> PathBuf {
    below(&FALLBACK_ROOT, &path)
        .map(|relative| standard::builtin().root.join(relative))
        .unwrap_or(path)
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|written| written == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(base::paths::folder_of(path))?;
    fs::write(path, text)
}

#[cfg(unix)]
fn user() -> u32 {
    rustix::process::geteuid().as_raw()
}

/// Anyone can write to the temporary folder, and could leave a link there for us to write through.
#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    _ = fs::DirBuilder::new().mode(0o700).create(folder);
    let found = folder.symlink_metadata()?;
    let is_private = found.is_dir() && found.uid() == user() && found.mode() & 0o077 == 0;
    if is_private { Ok(()) } else { Err(io::ErrorKind::PermissionDenied.into()) }
}

/// Elsewhere, each user has a temporary folder of their own.
#[cfg(not(unix))]
fn user() -> u32 {
    0
}

#[cfg(not(unix))]
fn make_private(_: &Path) -> io::Result<()> {
    Ok(())
}
