//! Notices changes on the disk.
//!
//! The server follows the folders that it has looked in: by the system's reports, and by polling
//! where there are none. What the client reports comes on top, since a client's watcher neither
//! follows links nor looks outside the workspace.

mod native;

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use base::files::Disk;
pub use native::Native;
use tower_lsp::lsp_types::{
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, GlobPattern, Registration,
    WatchKind,
};

use super::state::Shared;

const SHORTEST_REST: Duration = Duration::from_secs(1);
const LONGEST_REST: Duration = Duration::from_secs(5);

/// Within those bounds, a poll rests this many times as long as it worked.
const REST: u32 = 100;

/// Starts watching. It must be called before anything is read.
pub fn start(shared: &Arc<Shared>) {
    shared.watcher.start(Arc::downgrade(shared));
    shared.view().files.disk().watch_with(Box::new(shared.watcher.clone()));
    let shared = Arc::downgrade(shared);
    std::thread::spawn(move || poll(&shared));
}

fn poll(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        let start = Instant::now();
        shared.disk_changed(Disk::poll);
        drop(shared);
        std::thread::sleep((start.elapsed() * REST).clamp(SHORTEST_REST, LONGEST_REST));
    }
}

/// Asks the client to report changes too. It may see what we cannot, such as a network disk.
pub async fn register(shared: Arc<Shared>) {
    let watcher = |pattern: &str, kind| FileSystemWatcher {
        glob_pattern: GlobPattern::String(pattern.into()),
        kind,
    };
    let watchers = vec![
        watcher("**/*.{t,tom,gom,java,g,rew,T,TOM,GOM,REW}", None),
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
