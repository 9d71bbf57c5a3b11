//! The classes of the runtime, of the JDK and of jars, as Java files in the cache folder. The model
//! reads them there as it reads any source, and an editor can open them.

use std::hash::BuildHasher;
use std::path::PathBuf;

use base::files::{FileId, Files, Query};
use base::paths::folder_of;
use jvm::ClassPath;
use rustc_hash::FxBuildHasher;

/// The file of a class, by the folder of the sources that use it and its qualified name.
static WRITTEN: Query<(PathBuf, String), Option<PathBuf>> =
    Query::compared(|files, (folder, class)| {
        let text = codegen::runtime_source(class)
            .map(String::from)
            .or_else(|| jvm::platform::source_of(class))
            .or_else(|| ClassPath::of(files, folder).ok()?.outline_of(class))?;
        written_out(class.rsplit('.').next()?, &text)
    });

/// Finds the file that declares a top-level class, as `user` sees it.
pub fn source_of(files: &Files, user: &FileId, class: &str) -> Option<FileId> {
    let key = (folder_of(&files.projects().address(user)).into(), class.into());
    WRITTEN.get(files, &key).as_deref().map(|path| files.identify(path))
}

/// Writes the text of a class to a folder of its own, and returns the file.
pub fn written_out(name: &str, text: &str) -> Option<PathBuf> {
    let folder =
        base::cache::folder("classes").ok()?.join(format!("{:016x}", FxBuildHasher.hash_one(text)));
    let path = folder.join(format!("{name}.java"));
    crate::library_copies::write(&path, text).ok().map(|()| path)
}
