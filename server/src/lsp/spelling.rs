//! Between URLs and paths. One file can arrive as many URLs, and is answered in the client's own.

use std::path::{Path, PathBuf};

use base::files::{FileId, Files};
use base::paths::{below, normalize};
use tower_lsp::lsp_types::Url;

use super::view::View;
use crate::library_copies;

/// Decoded and normalised, with its links as they are. A buffer that is no file gets a relative
/// path.
pub fn path_of(url: &Url) -> PathBuf {
    let path =
        (url.scheme() == "file").then(|| with_capital_drive(url).to_file_path().ok()).flatten();
    path.map_or_else(|| url.as_str().into(), |path| library_copies::original(normalize(&path)))
}

/// Editors write a Windows drive as `c:`, `C:` or `c%3A`.
fn with_capital_drive(url: &Url) -> Url {
    let path = url.path().strip_prefix('/').unwrap_or_default();
    let (first, rest) = path.split_once('/').unwrap_or((path, ""));
    let mut respelt = url.clone();
    if let [letter, b':'] | [letter, b'%', b'3', b'A' | b'a'] = first.as_bytes()
        && letter.is_ascii_alphabetic()
    {
        respelt.set_path(&format!("/{}:/{rest}", char::from(letter.to_ascii_uppercase())));
    }
    respelt
}

impl View {
    /// `files` is this view's, or one that is seen from some buffer.
    pub fn url_of(&self, files: &Files, file: &FileId) -> Option<Url> {
        if let Some(buffer) = files.buffers().of(file) {
            return self.open.get(&*buffer.path).cloned();
        }
        if file.is_builtin() {
            return Url::from_file_path(library_copies::written_out(file)?).ok();
        }
        let address = files.projects().address(file);
        let in_workspace =
            self.folders.iter().find_map(|(root, url)| joined(url, below(root, &address)?));
        in_workspace.or_else(|| Url::from_file_path(&address).ok())
    }
}

fn joined(folder: &Url, rest: &Path) -> Option<Url> {
    let parts: Vec<&str> = rest.iter().map(|part| part.to_str()).collect::<Option<_>>()?;
    let mut url = folder.clone();
    url.path_segments_mut().ok()?.pop_if_empty().extend(parts);
    Some(url)
}
