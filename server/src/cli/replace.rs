//! Gives a file new contents, and keeps its owner, its mode and its access lists.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::Path;

use base::paths::{folder_of, name_of};

/// The new contents go to a draft beside the file first, so that a full disk leaves the file whole.
/// The draft then takes the file's place at once, if it can be made to have the same permissions.
/// Otherwise the file itself is overwritten, and the draft is kept until that has worked.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = OpenOptions::new().write(true).open(path)?;
    let mut draft =
        tempfile::NamedTempFile::with_prefix_in(format!("{}.", name_of(path)), folder_of(path))?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    if give_same_permissions(draft.as_file(), &file).unwrap_or(false) {
        return draft.persist(path).map(drop).map_err(|failure| failure.error);
    }
    overwrite(&mut file, bytes).map_err(|error| match draft.keep() {
        Ok((_, kept)) => {
            io::Error::other(format!("{error}; its new text is in `{}`", kept.display()))
        }
        Err(_) => error,
    })
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Returns whether the draft now grants just what the file does. Only root may give a file away, and
/// an access list is an extended attribute, which the draft may also have got from its folder.
#[cfg(target_os = "linux")]
fn give_same_permissions(draft: &File, file: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_attributes = |file| rustix::fs::flistxattr_query(file).is_ok_and(|size| size > 0);
    let old = file.metadata()?;
    if has_attributes(file) || has_attributes(draft) {
        return Ok(false);
    }
    fchown(draft, Some(old.uid()), Some(old.gid()))?;
    draft.set_permissions(old.permissions())?;
    Ok(true)
}

/// Other systems keep access lists where we do not read them.
#[cfg(not(target_os = "linux"))]
fn give_same_permissions(_: &File, _: &File) -> io::Result<bool> {
    Ok(false)
}
