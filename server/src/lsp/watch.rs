//! Notices changes on disk: through the client where it can, and by itself where not.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::{
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, GlobPattern, Registration,
    WatchKind,
};

use super::state::Shared;
use crate::workspace::{SETTINGS_FILE, is_candidate};

#[derive(Default)]
pub struct Watcher(Mutex<Watches>);

#[derive(Default)]
struct Watches {
    watcher: Option<RecommendedWatcher>,
    /// Each folder, with whether those below it are watched too.
    watched: FxHashSet<(PathBuf, bool)>,
}

pub fn is_relevant(path: &Path) -> bool {
    // What has no extension may be a folder, or may have been one.
    let may_be_folder = || path.is_dir() || (path.extension().is_none() && !path.exists());
    let is_internal = path.iter().any(|part| part == ".git" || part == "node_modules");
    !is_internal
        && (is_candidate(path)
            || path.ends_with(SETTINGS_FILE)
            || path.ends_with(".gitignore")
            || may_be_folder())
}

/// Returns whether the client agreed to report changes.
pub async fn register(shared: &Shared) -> bool {
    let watcher = |pattern: &str, kind| FileSystemWatcher {
        glob_pattern: GlobPattern::String(pattern.into()),
        kind,
    };
    let watchers = vec![
        watcher("**/*.{t,tom,gom,java}", None),
        watcher("**/{tom.toml,.gitignore}", None),
        // A folder that is moved or deleted is reported without its files.
        watcher("**/*", Some(WatchKind::Create | WatchKind::Delete)),
    ];
    let register_options =
        serde_json::to_value(DidChangeWatchedFilesRegistrationOptions { watchers }).ok();
    let registration = Registration {
        id: "files".into(),
        method: "workspace/didChangeWatchedFiles".into(),
        register_options,
    };
    shared.client.register_capability(vec![registration]).await.is_ok()
}

/// Blocks while it walks the folder.
pub fn watch(shared: &Arc<Shared>, folder: &Path, is_recursive: bool) {
    let Watches { watcher, watched } =
        &mut *shared.watcher.0.lock().unwrap_or_else(PoisonError::into_inner);
    if !watched.insert((folder.to_owned(), is_recursive)) {
        return;
    }
    if watcher.is_none() {
        let shared = Arc::downgrade(shared);
        let on_event = move |event: notify::Result<Event>| {
            let paths = event
                .into_iter()
                .filter(|event| !matches!(event.kind, EventKind::Access(_)))
                .flat_map(|event| event.paths);
            let paths: Vec<PathBuf> = paths.filter(|path| is_relevant(path)).collect();
            shared
                .upgrade()
                .filter(|_| !paths.is_empty())
                .inspect(|shared| shared.files_changed(&paths));
        };
        let settings = notify::Config::default().with_follow_symlinks(false);
        *watcher = RecommendedWatcher::new(on_event, settings)
            .inspect_err(|error| tracing::warn!("cannot watch files: {error}"))
            .ok();
    }
    let mode = if is_recursive { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
    match watcher.as_mut().map(|watcher| watcher.watch(folder, mode)) {
        // Something may have changed before the watch began.
        Some(Ok(())) => shared.files_changed(&[folder.to_owned()]),
        Some(Err(error)) => tracing::info!("cannot watch {}: {error}", folder.display()),
        None => {}
    }
}
