//! One inotify watch for each folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use base::files::Watcher;
use inotify::{EventMask, Events, Inotify, WatchDescriptor, WatchMask, Watches};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::state::Shared;

/// A save is several events, and the file is half-written between them.
const SETTLING: Duration = Duration::from_millis(20);

struct Table {
    watches: Watches,
    by_path: FxHashMap<PathBuf, WatchDescriptor>,
    /// A folder that was moved has two paths, until we hear of the move.
    by_id: FxHashMap<i32, Vec<PathBuf>>,
}

struct Folders(Arc<Mutex<Table>>);

#[derive(Default)]
struct Changes {
    paths: FxHashSet<PathBuf>,
    /// Whether the kernel's queue overflowed, so that some changes are unknown.
    are_some_lost: bool,
}

pub fn start(shared: Weak<Shared>) -> Option<Box<dyn Watcher>> {
    let inotify =
        Inotify::init().inspect_err(|error| tracing::warn!("files are polled: {error}")).ok()?;
    let table = Table {
        watches: inotify.watches(),
        by_path: FxHashMap::default(),
        by_id: FxHashMap::default(),
    };
    let table = Arc::new(Mutex::new(table));
    let folders = Folders(table.clone());
    std::thread::spawn(move || listen(inotify, &table, &shared));
    Some(Box::new(folders))
}

fn listen(mut inotify: Inotify, table: &Mutex<Table>, shared: &Weak<Shared>) -> Option<()> {
    /// Keeps a steady stream of events from delaying all of them.
    const MOST_READS: usize = 64;
    let mut buffer = vec![0; 1 << 16];
    loop {
        let mut changes = Changes::default();
        match inotify.read_events_blocking(&mut buffer) {
            Ok(events) => changes.add(events, &table.lock()),
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
            Err(error) => {
                tracing::error!("changes on the disk are no longer seen: {error}");
                return None;
            }
        }
        std::thread::sleep(SETTLING);
        for _ in 0..MOST_READS {
            let Ok(events) = inotify.read_events(&mut buffer) else { break };
            changes.add(events, &table.lock());
        }
        shared.upgrade()?.disk_changed(|disk| {
            if changes.are_some_lost {
                disk.touch_all();
                return true;
            }
            changes.paths.iter().filter(|path| disk.touch(path)).count() > 0
        });
    }
}

impl Changes {
    fn add(&mut self, events: Events, table: &Table) {
        for event in events {
            self.are_some_lost |= event.mask.contains(EventMask::Q_OVERFLOW);
            let folders =
                table.by_id.get(&event.wd.get_watch_descriptor_id()).into_iter().flatten();
            self.paths.extend(
                folders.map(|folder| event.name.map_or(folder.clone(), |name| folder.join(name))),
            );
        }
    }
}

impl Watcher for Folders {
    fn watch(&self, folder: &Path) -> bool {
        // Watches are few, and git's index is the only thing in there that is read.
        if folder.iter().any(|part| part == ".git") {
            return false;
        }
        let mask = WatchMask::CREATE
            | WatchMask::DELETE
            | WatchMask::MOVE
            | WatchMask::MODIFY
            | WatchMask::CLOSE_WRITE
            | WatchMask::ATTRIB
            | WatchMask::ONLYDIR
            | WatchMask::DONT_FOLLOW;
        let mut table = self.0.lock();
        let added = table.watches.add(folder, mask);
        let Ok(descriptor) =
            added.inspect_err(|error| tracing::info!("{} is polled: {error}", folder.display()))
        else {
            return false;
        };
        table
            .by_id
            .entry(descriptor.get_watch_descriptor_id())
            .or_default()
            .push(folder.to_owned());
        table.by_path.insert(folder.to_owned(), descriptor);
        true
    }

    fn unwatch(&self, folder: &Path) {
        let mut table = self.0.lock();
        let Some(descriptor) = table.by_path.remove(folder) else { return };
        let id = descriptor.get_watch_descriptor_id();
        let paths = table.by_id.entry(id).or_default();
        paths.retain(|path| path != folder);
        if paths.is_empty() {
            table.by_id.remove(&id);
            // The kernel has removed the watch of a folder that is gone.
            _ = table.watches.remove(descriptor);
        }
    }
}
