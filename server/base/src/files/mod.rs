//! One view of files.
//!
//! A [`Files`] is the editor's buffers and the disk at one moment. Nothing else reads a file: each
//! read goes through here, takes the open buffer if there is one, and is recorded for the
//! [`Query`] that is running. A change makes a new `Files`, and a kept result is used again for as
//! long as all that it read is the same.

mod batches;
mod buffers;
mod disk;
mod identity;
mod links;
mod query;
mod reader;
mod record;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use batches::Batches;
use buffers::Buffers;
pub use buffers::{OpenBuffer, TextChange};
pub use disk::{Builtin, Disk, Watcher};
pub(crate) use disk::{Entry, Folder};
pub use identity::{FileId, FileKind};
use parking_lot::Mutex;
pub use query::Query;
use query::{Results, SetAside};
pub use reader::{MOST_BYTES, Text, Unreadable};
use record::Input;
use rustc_hash::FxHashMap;

use crate::project::Configuration;

/// A view of every file at one moment. A clone is cheap, and does not see later edits.
#[derive(Clone)]
pub struct Files {
    disk: Arc<Disk>,
    buffers: Arc<Buffers>,
    configuration: Arc<Configuration>,
    moment: Revisions,
    results: Arc<Results>,
    /// The results of queries on the view that [`Files::as_saved`] returns.
    saved_results: Arc<Results>,
    /// The moment at which a fork left its original. A fork imagines buffers that the editor does
    /// not have, so it shares only the results that read no buffer.
    origin: Option<Revisions>,
    /// The focused views of this one.
    focuses: Arc<Mutex<Vec<Files>>>,
    set_aside: Arc<SetAside>,
    /// The values that this view keeps alive, keyed by address so that each is held once.
    held: Arc<Mutex<FxHashMap<usize, Arc<dyn Any + Send + Sync>>>>,
}

/// The moment at which each kind of change last happened. Each number only grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revisions {
    pub latest: u64,
    /// This counts any change but an edit to a buffer.
    pub layout: u64,
    /// This counts changes to the disk or to the configuration.
    pub saved: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Edit,
    OpenFiles,
    Saved,
}

/// No two calls give the same number, and a later one gives a larger.
fn tick() -> u64 {
    static CLOCK: AtomicU64 = AtomicU64::new(1);
    CLOCK.fetch_add(1, Ordering::Relaxed)
}

impl Files {
    pub fn new(disk: Disk) -> Self {
        Self {
            disk: Arc::new(disk),
            buffers: Arc::default(),
            configuration: Arc::default(),
            moment: Revisions::default(),
            results: Arc::default(),
            saved_results: Arc::default(),
            origin: None,
            focuses: Arc::default(),
            set_aside: Arc::default(),
            held: Arc::default(),
        }
    }

    pub fn disk(&self) -> &Arc<Disk> {
        &self.disk
    }

    pub fn revisions(&self) -> Revisions {
        self.moment
    }

    fn advance(&mut self, change: Change) {
        let now = tick();
        self.moment.latest = now;
        if change >= Change::OpenFiles {
            self.moment.layout = now;
            self.buffers = Arc::new(self.buffers.to_be_identified());
        }
        if change == Change::Saved {
            self.moment.saved = now;
        }
        self.set_aside = Arc::default();
        self.held = Arc::default();
        self.focuses = Arc::default();
        if self.origin.is_none() {
            self.results.move_on_to(now);
        }
    }

    pub fn configure(&mut self, configuration: Configuration) {
        self.configuration = Arc::new(configuration);
        self.advance(Change::Saved);
    }

    pub fn configuration(&self) -> &Configuration {
        self.record(Input::Configuration, self.configuration.stamp());
        &self.configuration
    }

    /// Moves the view on to a changed disk. The [`Disk`] must have been told first what changed.
    pub fn disk_changed(&mut self) {
        self.advance(Change::Saved);
    }

    /// The same moment with no buffers: what a build would read.
    pub fn as_saved(&self) -> Self {
        let saved = self.moment.saved;
        self.saved_results.move_on_to(saved);
        Self {
            buffers: Arc::default(),
            moment: Revisions { latest: saved, layout: saved, saved },
            results: self.saved_results.clone(),
            focuses: Arc::default(),
            set_aside: Arc::default(),
            ..self.holding_nothing()
        }
    }

    /// A view to try changes on. It reuses this one's results, and disturbs none of them.
    pub fn fork(&self) -> Self {
        Self { origin: self.origin.or(Some(self.moment)), ..self.clone() }
    }

    /// Keeps a large result alive for as long as this view and its clones live.
    pub fn hold<T: Any + Send + Sync>(&self, value: &Arc<T>) {
        self.held.lock().entry(Arc::as_ptr(value).addr()).or_insert_with(|| value.clone());
    }

    /// Returns a handle that keeps alive all that the view holds, now and later, but not the view
    /// itself.
    pub fn holdings(&self) -> Arc<dyn Any + Send + Sync> {
        self.held.clone()
    }

    /// The same view, for a job that should free what it held when it ends.
    pub fn holding_nothing(&self) -> Self {
        Self { held: Arc::default(), ..self.clone() }
    }

    /// The entries of a folder that may matter: folders, links and files of a known kind.
    pub(crate) fn folder(&self, folder: &FileId) -> Arc<Folder> {
        let listed = self.disk.folder(folder);
        self.record(Input::Folder(folder.clone()), listed.stamp);
        listed
    }

    fn entry(&self, file: &FileId) -> Entry {
        let entry = self.disk.entry(file);
        self.record(Input::Entry(file.clone()), record::fingerprint(&entry));
        entry
    }

    /// Records the use of a file that a library will open by itself, and returns its real path.
    /// Returns `None` unless it is a regular file.
    pub fn binary_file(&self, path: &Path) -> Option<PathBuf> {
        let file = self.identify(path);
        self.record(Input::Metadata(file.clone()), self.disk.metadata_stamp(&file));
        (self.entry(&file) == Entry::File).then(|| file.to_path_buf())
    }
}
