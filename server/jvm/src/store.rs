//! What builds have made, kept in the cache folder under the hash of all that went into it.
//!
//! An item never changes, and appears whole or not at all. So two builds at once need no lock, and one
//! that is killed leaves only a draft, which nothing reads.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// An item that no build has used for this long is removed.
const MOST_IDLE: Duration = Duration::from_secs(7 * DAY.as_secs());

pub struct Store {
    folder: PathBuf,
}

fn idle_time(path: &Path) -> Duration {
    path.metadata()
        .and_then(|found| found.modified())
        .ok()
        .and_then(|time| time.elapsed().ok())
        .unwrap_or_default()
}

impl Store {
    pub fn open() -> Result<Self, String> {
        base::cache::folder("build").map(|folder| Self { folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn path(&self, key: u128) -> PathBuf {
        self.folder.join(format!("{key:032x}.jar"))
    }

    /// Returns the jar of a key, if there is one, and notes that it is still in use.
    pub fn find(&self, key: u128) -> Option<PathBuf> {
        let path = Some(self.path(key)).filter(|path| path.is_file())?;
        if idle_time(&path) > DAY {
            _ = File::options()
                .write(true)
                .open(&path)
                .and_then(|file| file.set_modified(SystemTime::now()));
        }
        Some(path)
    }

    pub fn put(&self, key: u128, entries: &crate::archive::Entries) -> Result<PathBuf, String> {
        let path = self.path(key);
        let write = || -> io::Result<()> {
            let mut draft = tempfile::NamedTempFile::new_in(&self.folder)?;
            draft.write_all(&crate::archive::to_bytes(entries, false)?)?;
            // If another build was first, its item is the same, and a JVM may have it open.
            draft
                .persist_noclobber(&path)
                .map(drop)
                .or_else(|failure| if path.is_file() { Ok(()) } else { Err(failure.error) })
        };
        write().map_err(|error| format!("cannot write to `{}`: {error}", self.folder.display()))?;
        Ok(path)
    }

    /// Reads an item. One that is damaged, as after a power cut, is removed.
    pub fn read(&self, key: u128) -> Option<crate::archive::Entries> {
        let path = self.find(key)?;
        crate::archive::read(&path, |_| true).inspect_err(|_| _ = fs::remove_file(&path)).ok()
    }

    /// Removes idle items, and the drafts of builds that were killed.
    pub fn tidy(&self) {
        for path in self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
        {
            if idle_time(&path) > MOST_IDLE {
                _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
            }
        }
    }
}
