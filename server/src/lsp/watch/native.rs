//! The system's own reports of changes, through the `notify` crate.
//!
//! Linux watches one folder at a time. Windows and macOS get one watch for each whole workspace folder: there a watch
//! on an inner folder would keep the user from renaming those above it, or would restart all other watches.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Weak};
use std::time::Duration;

use base::files::Watcher;
use base::paths::{is_within, resolve_links};
use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::super::state::Shared;

/// A save is several events, and the file is half-written between them.
const SETTLING: Duration = Duration::from_millis(20);

/// Keeps a steady stream of events from delaying all of them.
const MOST_EVENTS_AT_ONCE: usize = 100_000;

const WATCHES_TREES: bool = !cfg!(target_os = "linux");

struct Watches {
    watcher: RecommendedWatcher,
    trees: Vec<PathBuf>,
}

/// Until it is started, or if it cannot be, it takes no folder.
#[derive(Clone, Default)]
pub struct Native(Arc<Mutex<Option<Watches>>>);

impl Native {
    pub fn start(&self, shared: Weak<Shared>) {
        let (sender, events) = channel();
        match RecommendedWatcher::new(
            sender,
            Config::default().with_event_kinds(EventKindMask::CORE),
        ) {
            Ok(watcher) => *self.0.lock() = Some(Watches { watcher, trees: vec![] }),
            Err(error) => tracing::warn!("files are polled: {error}"),
        }
        std::thread::spawn(move || listen(&events, &shared));
    }

    /// Watches new workspace folders, where whole trees are watched. A tree stays watched, since it may still be read.
    pub fn add_trees(&self, folders: &[PathBuf]) {
        let mut watches = self.0.lock();
        let Some(Watches { watcher, trees }) = watches.as_mut().filter(|_| WATCHES_TREES) else {
            return;
        };
        for root in folders.iter().map(|folder| resolve_links(folder)) {
            if !trees.contains(&root) && watcher.watch(&root, RecursiveMode::Recursive).is_ok() {
                trees.push(root);
            }
        }
    }
}

fn listen(events: &Receiver<notify::Result<Event>>, shared: &Weak<Shared>) -> Option<()> {
    loop {
        let first = events.recv().ok()?;
        std::thread::sleep(SETTLING);
        let (mut paths, mut are_some_lost) = (FxHashSet::default(), false);
        for event in [first].into_iter().chain(events.try_iter().take(MOST_EVENTS_AT_ONCE)) {
            are_some_lost |= event.as_ref().map_or(true, Event::need_rescan);
            paths.extend(event.into_iter().flat_map(|event| event.paths));
        }
        shared.upgrade()?.disk_changed(|disk| {
            if are_some_lost {
                disk.touch_all();
                return true;
            }
            paths.iter().filter(|path| disk.touch(path)).count() > 0
        });
    }
}

impl Watcher for Native {
    fn watch(&self, folder: &Path) -> bool {
        let mut watches = self.0.lock();
        let Some(Watches { watcher, trees }) = watches.as_mut() else { return false };
        if WATCHES_TREES {
            return trees.iter().any(|root| is_within(root, folder));
        }
        // Watches are few, and git's index is the only thing in there that is read.
        let is_of_git = folder.iter().any(|part| part == ".git");
        let tell =
            |error: &notify::Error| tracing::info!("{} is polled: {error}", folder.display());
        !is_of_git && watcher.watch(folder, RecursiveMode::NonRecursive).inspect_err(tell).is_ok()
    }

    fn unwatch(&self, folder: &Path) {
        if let Some(watches) = self.0.lock().as_mut().filter(|_| !WATCHES_TREES) {
            // The watch of a folder that is gone has gone with it.
            _ = watches.watcher.unwatch(folder);
        }
    }
}
