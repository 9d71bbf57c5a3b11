//! The built-in library as real files, which is all that an editor can open.
//!
//! A file is written when it is first pointed at: into the user's cache folder or, if that cannot
//! be written, into a temporary folder of the user's own.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

use base::cache;
use base::files::FileId;
use base::paths::below;
use semantics::signature::standard;

static FALLBACK_ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    cache::fallback_root().join(standard::builtin().root.file_name().unwrap_or_default())
});

/// Returns the path at which an editor can open a built-in file, or `None` for any other file.
pub fn written_out(file: &FileId) -> Option<PathBuf> {
    let builtin = standard::builtin();
    let relative = below(builtin.root, file)?;
    let text = (builtin.text)(&relative.to_string_lossy().replace('\\', "/"))?;
    let fallback = FALLBACK_ROOT.join(relative);
    let written = write(file, text).map(|()| file.to_path_buf()).or_else(|_| {
        cache::prepare_fallback()?;
        write(&fallback, text).map(|()| fallback)
    });
    let complain = |error: &io::Error| tracing::warn!("cannot write {}: {error}", file.display());
    written.inspect_err(complain).ok()
}

/// The built-in file that a path is a copy of, or else the path itself.
pub fn original(path: PathBuf) -> PathBuf {
    below(&FALLBACK_ROOT, &path)
        .map(|relative| standard::builtin().root.join(relative))
        .unwrap_or(path)
}

/// Writes a file, unless it has that text already.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|written| written == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(base::paths::folder_of(path))?;
    fs::write(path, text)
}
