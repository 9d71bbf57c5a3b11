//! Notices changes on the disk.
//!
//! The server watches exactly the folders that it has looked in: with inotify on Linux, and by
//! polling where that is absent or refuses. What the client reports comes on top, since a client's
//! watcher neither follows links nor looks outside the workspace.

#[cfg(target_os = "linux")]
mod linux;

use std::path::Path;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use base::files::{Disk, Watcher};
use tower_lsp::lsp_types::{
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, GlobPattern, Registration,
    WatchKind,
};

use super::state::Shared;

const SHORTEST_POLL: Duration = Duration::from_secs(1);

/// A poll waits this many times as long as it worked.
const REST: u32 = 100;

struct PollEverything;

impl Watcher for PollEverything {
    fn watch(&self, _: &Path) -> bool {
        false
    }

    fn unwatch(&self, _: &Path) {}
}

/// Starts watching. It must be called before anything is read.
pub fn start(shared: &Arc<Shared>) {
    #[cfg(target_os = "linux")]
    let native = linux::start(Arc::downgrade(shared));
    #[cfg(not(target_os = "linux"))]
    let native = None;
    shared.view().files.disk().watch_with(native.unwrap_or_else(|| Box::new(PollEverything)));
    let shared = Arc::downgrade(shared);
    std::thread::spawn(move || poll(&shared));
}

fn poll(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        let start = Instant::now();
        shared.disk_changed(Disk::poll);
        drop(shared);
        std::thread::sleep(SHORTEST_POLL.max(start.elapsed() * REST));
    }
}

/// Asks the client to report changes too. It may see what we cannot, such as a network disk.
pub async fn register(shared: Arc<Shared>) {
    let watcher = |pattern: &str, kind| FileSystemWatcher {
        glob_pattern: GlobPattern::String(pattern.into()),
        kind,
    };
    let watchers = vec![
        watcher("**/*.{t,tom,gom,java,g,rew}", None),
        watcher("**/{tom.toml,.gitignore}", None),
        // A folder that is moved or deleted is reported without its files.
        watcher("**/*", Some(WatchKind::Create | WatchKind::Delete)),
    ];
    let register_options =
        serde_json::to_value(DidChangeWatchedFilesRegistrationOptions { watchers }).ok();
    let method = "workspace/didChangeWatchedFiles".into();
    _ = shared
        .client
        .register_capability(vec![Registration { id: "files".into(), method, register_options }])
        .await;
}
