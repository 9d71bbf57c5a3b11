//! What has been seen of the disk, until somebody says that it changed.
//!
//! Each path that was ever asked about has a [`Place`], in a tree like the disk's own. A folder is
//! handed to the [`Watcher`] before anything in it is looked at. So the watched folders are exactly
//! those that some result depends on, and no change can fall between a read and its watch.

use std::ffi::{OsStr, OsString};
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use dashmap::DashMap;
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::reader::{Text, Unreadable, read_bytes};
use super::record::fingerprint;
use super::{FileId, FileKind};
use crate::paths::{below, is_within, resolve_links};
use crate::system::{IGNORES_CASE, differ_in_case_only, true_name};

/// Reports changes in folders, by calling [`Disk::touch`].
pub trait Watcher: Send + Sync {
    /// The folder itself, not those below it. Returns `false` if it is to be polled instead.
    fn watch(&self, folder: &Path) -> bool;
    fn unwatch(&self, folder: &Path);
}

/// Files that the program carries, which seem to be in a folder.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub root: &'static Path,
    /// Looks up a built-in file by its path below `root`, with `/` between folders.
    pub text: fn(&str) -> Option<&'static str>,
}

#[derive(Default)]
pub struct Disk {
    /// The identity of each path met so far. Keys are bytes, which hash much faster than paths do.
    places: DashMap<OsString, FileId, FxBuildHasher>,
    builtin: Option<Builtin>,
    watcher: OnceLock<Box<dyn Watcher>>,
    polled: Mutex<FxHashSet<FileId>>,
    /// How many more bytes of text to keep after their readers are done with them.
    room_for_texts: AtomicUsize,
}

pub(super) struct Place {
    pub path: Arc<Path>,
    pub kind: FileKind,
    pub hash: u64,
    pub builtin: Option<&'static str>,
    is_on_disk: bool,
    parent: Option<FileId>,
    children: Mutex<Vec<Weak<Place>>>,
    watch: Mutex<Watch>,
    /// Locked while the disk is read, so that a read which a change overtakes is forgotten too.
    seen: Mutex<Seen>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Watch {
    #[default]
    NotYet,
    NoFolder,
    Watched,
    Polled,
}

#[derive(Default)]
struct Seen {
    /// What is at the path, with a stamp of its metadata that was taken before anything else was
    /// read.
    entry: Option<(Entry, u64)>,
    folder: Option<Arc<Folder>>,
    content: Option<Content>,
}

struct Content {
    stamp: u64,
    text: Result<Weak<Text>, Unreadable>,
    _kept: Option<Arc<Text>>,
}

/// The kind of thing that is at a path. A link is not followed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Entry {
    Missing,
    File,
    Folder,
    Link(PathBuf),
    Special,
}

#[derive(Debug)]
pub(crate) struct Folder {
    /// The entries of the folder, sorted by name. A link's target is left empty.
    pub entries: Result<Vec<(OsString, Entry)>, Unreadable>,
    pub(super) stamp: u64,
}

impl Folder {
    pub fn has(&self, name: &str) -> bool {
        self.entry(name.as_ref()).is_some()
    }

    fn entry(&self, name: &OsStr) -> Option<&Entry> {
        let entries = self.entries.as_deref().ok()?;
        let at =
            entries.binary_search_by(|(entry_name, _)| entry_name.as_os_str().cmp(name)).ok()?;
        Some(&entries[at].1)
    }
}

impl Disk {
    pub fn with_builtin(builtin: Builtin) -> Self {
        Self { builtin: Some(builtin), ..Self::default() }
    }

    /// For a run that comes back to each file soon, and should read it once.
    pub fn keeping_texts(self, bytes: usize) -> Self {
        Self { room_for_texts: bytes.into(), ..self }
    }

    /// Has a watcher told of each place that is read from now on. A second watcher is ignored.
    pub fn watch_with(&self, watcher: Box<dyn Watcher>) {
        _ = self.watcher.set(watcher);
    }

    /// Whether a path can be on the disk. An unnamed buffer's cannot, nor one in the built-in
    /// folder.
    pub(super) fn may_hold(&self, path: &Path) -> bool {
        can_exist(path) && self.builtin.is_none_or(|builtin| !is_within(builtin.root, path))
    }

    fn known(&self, path: &Path) -> Option<FileId> {
        self.places.get(path.as_os_str()).map(|place| place.clone())
    }

    /// `path` must have no link in it, but for its last part.
    pub(crate) fn place(&self, path: &Path) -> FileId {
        if let Some(known) = self.known(path) {
            return known;
        }
        let parent = path.parent().filter(|_| can_exist(path)).map(|parent| self.place(parent));
        let builtin = self.builtin.and_then(|builtin| {
            (builtin.text)(&below(builtin.root, path)?.to_string_lossy().replace('\\', "/"))
        });
        let make = || {
            let place = Arc::new(Place {
                path: path.into(),
                kind: FileKind::of(path),
                hash: fingerprint(&path.as_os_str()),
                builtin,
                is_on_disk: self.may_hold(path),
                parent,
                children: Mutex::default(),
                watch: Mutex::default(),
                seen: Mutex::default(),
            });
            if let Some(parent) = &place.parent {
                parent.0.children.lock().push(Arc::downgrade(&place));
            }
            FileId(place)
        };
        self.places.entry(path.into()).or_insert_with(make).clone()
    }

    /// Watches `folder` and those above it, since moving any of them moves it too.
    fn watch(&self, folder: &FileId) -> Watch {
        let Some(watcher) = self.watcher.get() else { return Watch::Watched };
        let mut watch = folder.0.watch.lock();
        if *watch == Watch::NotYet {
            let above = folder.0.parent.as_ref().map(|parent| self.watch(parent));
            let is_folder = || folder.symlink_metadata().is_ok_and(|found| found.is_dir());
            *watch = if above == Some(Watch::NoFolder) || !is_folder() {
                Watch::NoFolder
            } else if watcher.watch(folder) {
                Watch::Watched
            } else {
                self.polled.lock().insert(folder.clone());
                Watch::Polled
            };
        }
        *watch
    }

    /// What is known of a file, with at least its entry.
    fn look<'f>(&self, file: &'f FileId) -> MutexGuard<'f, Seen> {
        let mut seen = file.0.seen.lock();
        if seen.entry.is_none() {
            seen.entry = Some(if file.0.is_on_disk {
                file.0.parent.iter().for_each(|parent| _ = self.watch(parent));
                look_at(file)
            } else {
                (if file.is_builtin() { Entry::File } else { Entry::Missing }, 0)
            });
        }
        seen
    }

    pub(super) fn entry(&self, file: &FileId) -> Entry {
        self.look(file).entry.as_ref().map_or(Entry::Missing, |(entry, _)| entry.clone())
    }

    pub(super) fn metadata_stamp(&self, file: &FileId) -> u64 {
        self.look(file).entry.as_ref().map_or(0, |&(_, stamp)| stamp)
    }

    pub(super) fn folder(&self, folder: &FileId) -> Arc<Folder> {
        let list = || {
            self.watch(folder);
            let entries = if folder.0.is_on_disk { list(folder) } else { Ok(vec![]) };
            Arc::new(Folder { stamp: fingerprint(&entries), entries })
        };
        self.look(folder).folder.get_or_insert_with(list).clone()
    }

    /// Returns a number that changes with the file's content. The file is read only if it is not
    /// cached.
    pub(super) fn content_stamp(&self, file: &FileId) -> u64 {
        let known = self.look(file).content.as_ref().map(|content| content.stamp);
        known.unwrap_or_else(|| self.text(file).1)
    }

    /// Returns a file's text, with a stamp that changes whenever the text does.
    pub(super) fn text(&self, file: &FileId) -> (Result<Arc<Text>, Unreadable>, u64) {
        let mut seen = self.look(file);
        match &seen.content {
            Some(Content { stamp, text: Err(reason), .. }) => return (Err(reason.clone()), *stamp),
            Some(Content { stamp, text: Ok(text), .. }) if let Some(text) = text.upgrade() => {
                return (Ok(text), *stamp);
            }
            _ => {}
        }
        let (text, stamp) = self.read(file);
        let has_room = |text: &Arc<Text>| {
            let take = |room: usize| room.checked_sub(text.len());
            self.room_for_texts.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).is_ok()
        };
        seen.content = Some(Content {
            stamp,
            text: text.as_ref().map(Arc::downgrade).map_err(Clone::clone),
            _kept: text.clone().ok().filter(has_room),
        });
        (text, stamp)
    }

    /// Goes to the disk, whatever is known.
    pub(super) fn read(&self, file: &FileId) -> (Result<Arc<Text>, Unreadable>, u64) {
        let bytes = match file.0.builtin {
            Some(text) => Ok(text.into()),
            None if file.0.is_on_disk => read_bytes(file),
            None => Err(Unreadable::Missing),
        };
        let stamp =
            bytes.as_ref().map_or_else(fingerprint, |bytes| xxhash_rust::xxh3::xxh3_64(bytes));
        (bytes.and_then(|bytes| Text::decode(file, bytes)).map(Arc::new), stamp)
    }

    /// Forgets what is at and below a path with no link in it. Returns whether any of it was known.
    pub fn touch(&self, path: &Path) -> bool {
        let spellings = if IGNORES_CASE { self.spellings(path) } else { vec![path.into()] };
        spellings.iter().filter(|spelling| self.touch_exactly(spelling)).count() > 0
    }

    /// Lists a path, and those that were asked about and differ from it only in case.
    fn spellings(&self, path: &Path) -> Vec<PathBuf> {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return vec![path.into()];
        };
        let mut all = Vec::new();
        for folder in self.spellings(folder) {
            let inside = self.known(&folder).map_or(vec![], |known| children(&known));
            let is_namesake =
                |child: &&FileId| differ_in_case_only(child.name(), &name.to_string_lossy());
            all.extend(inside.iter().filter(is_namesake).map(|child| child.to_path_buf()));
            all.push(folder.join(name));
        }
        all
    }

    fn touch_exactly(&self, path: &Path) -> bool {
        let place = self.known(path);
        place.iter().for_each(|place| self.forget(place));
        let Some(parent) = path.parent().and_then(|parent| self.known(parent)) else {
            return place.is_some();
        };
        let name = path.file_name().unwrap_or_default();
        let mut above = parent.0.seen.lock();
        let changes_list = above.folder.as_ref().is_some_and(|folder| {
            let found = path.symlink_metadata().ok().map(|found| entry_of(found.file_type()));
            folder.entry(name) != found.as_ref().filter(|entry| is_listed(name, entry))
        });
        if changes_list {
            above.folder = None;
        }
        changes_list || place.is_some()
    }

    /// Does what `touch` does, for a path as an editor spells it.
    pub fn touch_spelled(&self, path: &Path) -> bool {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return self.touch(path);
        };
        // The link itself may have changed, or what it leads to.
        self.touch(&resolve_links(folder).join(name)) | self.touch(&resolve_links(path))
    }

    /// Forgets everything that was read. The watcher calls this when it has lost some changes.
    pub fn touch_all(&self) {
        let is_root = |place: &FileId| place.0.parent.is_none();
        let roots: Vec<FileId> =
            self.places.iter().map(|place| place.clone()).filter(is_root).collect();
        roots.iter().for_each(|root| self.forget(root));
    }

    /// Forgets a folder and all below it. It goes from the top down, so that whoever reads a child
    /// afterwards finds its folder unwatched.
    fn forget(&self, top: &FileId) {
        let mut pending = vec![top.clone()];
        while let Some(place) = pending.pop() {
            let mut watch = place.0.watch.lock();
            match (std::mem::take(&mut *watch), self.watcher.get()) {
                (Watch::Watched, Some(watcher)) => watcher.unwatch(&place),
                (Watch::Polled, _) => _ = self.polled.lock().remove(&place),
                _ => {}
            }
            drop(watch);
            *place.0.seen.lock() = Seen::default();
            pending.extend(children(&place));
        }
    }

    /// Looks for changes in the folders that the watcher did not take. Returns whether it saw any.
    pub fn poll(&self) -> bool {
        let folders: Vec<FileId> = self.polled.lock().iter().cloned().collect();
        let mut has_changed = false;
        for folder in &folders {
            let listed = folder.0.seen.lock().folder.as_ref().map(|listed| listed.stamp);
            if listed.is_some_and(|stamp| stamp != fingerprint(&list(folder))) {
                folder.0.seen.lock().folder = None;
                has_changed = true;
            }
            for child in children(folder).iter().filter(|child| differs(child)) {
                has_changed |= self.touch(child);
            }
        }
        has_changed
    }
}

/// Whether what is at a place is no longer what was seen there.
fn differs(place: &FileId) -> bool {
    let seen = place.0.seen.lock().entry.clone();
    let watch = *place.0.watch.lock();
    if !place.0.is_on_disk || (seen.is_none() && watch == Watch::NotYet) {
        return false;
    }
    let now = look_at(place);
    seen.map_or((now.0 == Entry::Folder) == (watch == Watch::NoFolder), |seen| seen != now)
}

fn children(place: &FileId) -> Vec<FileId> {
    place.0.children.lock().iter().filter_map(Weak::upgrade).map(FileId).collect()
}

/// A longer path than any system takes would only fill the tree.
fn can_exist(path: &Path) -> bool {
    path.is_absolute() && path.as_os_str().len() <= 4096
}

fn entry_of(kind: fs::FileType) -> Entry {
    match kind {
        _ if kind.is_file() => Entry::File,
        _ if kind.is_dir() => Entry::Folder,
        _ if kind.is_symlink() => Entry::Link(PathBuf::new()),
        _ => Entry::Special,
    }
}

fn look_at(path: &Path) -> (Entry, u64) {
    let Ok(metadata) = path.symlink_metadata() else { return (Entry::Missing, 0) };
    let entry = match entry_of(metadata.file_type()) {
        Entry::Link(_) => path.read_link().map_or(Entry::Missing, Entry::Link),
        // Where names ignore case, another spelling acts as a link to the disk's own.
        entry => true_name(path).map_or(entry, Entry::Link),
    };
    (entry, metadata_stamp(&metadata))
}

/// A folder's times are left out: they change with its entries, which are compared by themselves.
fn metadata_stamp(metadata: &Metadata) -> u64 {
    #[cfg(unix)]
    let (identity, changed) = {
        use std::os::unix::fs::MetadataExt;
        ((metadata.ino(), metadata.mode()), (metadata.ctime(), metadata.ctime_nsec()))
    };
    #[cfg(not(unix))]
    let (identity, changed) = (metadata.permissions().readonly(), ());
    let content = (!metadata.is_dir()).then(|| (metadata.modified().ok(), metadata.len(), changed));
    // Wine moves a folder's time of creation when its entries change.
    let created = metadata.created().ok().filter(|_| cfg!(unix));
    fingerprint(&(identity, created, content))
}

fn is_listed(name: &OsStr, entry: &Entry) -> bool {
    match name.as_encoded_bytes() {
        b".git" | b".gitignore" | b".ignore" | b"CACHEDIR.TAG" => true,
        b"node_modules" => false,
        _ => match entry {
            Entry::Folder | Entry::Link(_) => true,
            Entry::File => FileKind::of(Path::new(name)) != FileKind::Other,
            Entry::Missing | Entry::Special => false,
        },
    }
}

fn list(folder: &Path) -> Result<Vec<(OsString, Entry)>, Unreadable> {
    let mut entries = Vec::new();
    for found in folder.read_dir()? {
        let found = found?;
        let entry = found.file_type().map_or(Entry::Missing, entry_of);
        let name = found.file_name();
        if is_listed(&name, &entry) {
            entries.push((name, entry));
        }
    }
    entries.sort_unstable();
    Ok(entries)
}
