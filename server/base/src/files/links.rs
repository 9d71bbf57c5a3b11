//! From any spelling of a path to the file that it leads to. Each link on the way is recorded.

use std::path::{Component, Path, PathBuf};

use super::record::Input;
use super::{Entry, FileId, Files, Query};
use crate::paths::normalize;

/// How many links a path may lead through. Linux has the same limit.
const MOST_LINKS: usize = 40;

static REAL_FOLDER: Query<PathBuf, FileId> = Query::compared(|files, path| files.follow(path));

impl Files {
    /// The file at a path, which need not exist. A link that loops stands for itself.
    pub fn identify(&self, path: &Path) -> FileId {
        self.follow(&normalize(path))
    }

    /// The file at a path, if it is on the disk or open.
    /// A broken link is there too, so that it is reported rather than passed over.
    pub fn find(&self, path: &Path) -> Option<FileId> {
        let path = normalize(path);
        let last_part = self.last_part(&path);
        let is_present = self.entry(&last_part) != Entry::Missing || self.is_open(&last_part);
        is_present.then(|| self.through_links(last_part))
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.entry(&self.identify(path)) == Entry::Folder
    }

    pub(crate) fn is_file(&self, file: &FileId) -> bool {
        self.entry(file) == Entry::File
    }

    pub fn is_open(&self, file: &FileId) -> bool {
        let is_open = self.buffers().of(file).is_some();
        self.record(Input::IsOpen(file.clone()), is_open.into());
        is_open
    }

    fn follow(&self, path: &Path) -> FileId {
        self.through_links(self.last_part(path))
    }

    /// The path with the links of its folder resolved.
    fn last_part(&self, path: &Path) -> FileId {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if self.disk.may_hold(path) => {
                self.disk.place(&REAL_FOLDER.get(self, folder).join(name))
            }
            _ => self.disk.place(path),
        }
    }

    /// A loop of its own rather than more queries, since a link may lead back to itself.
    fn through_links(&self, start: FileId) -> FileId {
        let mut reached = start.clone();
        // The parts still to follow, the next one last.
        let mut ahead: Vec<PathBuf> = Vec::new();
        let mut links = 0;
        loop {
            let step = if let Entry::Link(target) = self.entry(&reached) {
                links += 1;
                if links > MOST_LINKS {
                    return start;
                }
                ahead.extend(target.components().rev().map(|part| part.as_os_str().into()));
                Component::ParentDir.as_os_str().into()
            } else if let Some(part) = ahead.pop() {
                part
            } else {
                return reached;
            };
            reached = self.disk.place(&normalize(&reached.join(step)));
        }
    }
}
