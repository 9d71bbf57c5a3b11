//! What the handlers and the background tasks share.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::lsp_types::{MessageType, Url};

use super::capabilities::Abilities;
use super::watch::Watcher;
use crate::analysis::Snapshot;
use crate::ide::inlay_hints::Switches;
use crate::text::FilePath;
use crate::workspace::Workspace;
use crate::workspace::paths::normalize;

/// Everything that one answer is computed from. A clone is cheap.
#[derive(Clone)]
pub struct View {
    pub snapshot: Arc<Snapshot>,
    pub abilities: Arc<Abilities>,
    pub open: Arc<FxHashMap<FilePath, Open>>,
    pub switches: Switches,
}

#[derive(Clone)]
pub struct Open {
    /// In the client's spelling.
    pub url: Url,
    /// Grows with each opening and each edit of any document.
    pub revision: u64,
}

pub struct State {
    pub view: View,
    /// The editor's `tom` section.
    pub settings: Value,
    pub revision: u64,
    /// Problems that the user has been told of.
    pub told: FxHashSet<String>,
}

pub struct Shared {
    pub client: Client,
    /// Never held over an await.
    state: Mutex<State>,
    /// Wakes the task that publishes diagnostics.
    pub changed: Notify,
    pub watcher: Watcher,
}

/// One file can arrive as two unequal URLs. A buffer that is no file gets a relative path.
pub fn path_of(url: &Url) -> FilePath {
    let path = (url.scheme() == "file").then(|| url.to_file_path().ok()).flatten();
    path.map_or_else(|| PathBuf::from(url.as_str()), |path| normalize(&path)).into()
}

impl View {
    pub fn url_of(&self, path: &Path) -> Option<Url> {
        if let Err(error) = crate::workspace::standard::materialize(path) {
            tracing::warn!("cannot write {}: {error}", path.display());
        }
        self.open.get(path).map(|open| open.url.clone()).or_else(|| Url::from_file_path(path).ok())
    }
}

impl State {
    pub fn touch(&mut self, path: FilePath, url: Url) {
        self.revision += 1;
        Arc::make_mut(&mut self.view.open).insert(path, Open { url, revision: self.revision });
    }

    pub fn change_workspace(&mut self, change: impl FnOnce(&mut Workspace)) {
        self.view.snapshot = Arc::new(self.view.snapshot.changed(change));
    }
}

impl Shared {
    pub fn new(client: Client) -> Self {
        let snapshot = Arc::new(Snapshot::new(Workspace::default(), true));
        let view = View {
            snapshot,
            abilities: Arc::default(),
            open: Arc::default(),
            switches: Switches::default(),
        };
        let state = State { view, settings: Value::Null, revision: 0, told: FxHashSet::default() };
        Self {
            client,
            state: Mutex::new(state),
            changed: Notify::new(),
            watcher: Watcher::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn view(&self) -> View {
        self.state().view.clone()
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.state());
        self.changed.notify_one();
        result
    }

    pub fn files_changed(&self, paths: &[PathBuf]) {
        self.update(|state| state.change_workspace(|workspace| workspace.files_changed(paths)));
    }

    /// Shows each problem once. It does not wait, so a handler can call it.
    pub fn tell_once(&self, problems: impl IntoIterator<Item = String>) {
        for problem in
            problems.into_iter().filter(|problem| self.state().told.insert(problem.clone()))
        {
            self.tell(MessageType::WARNING, problem);
        }
    }

    pub fn tell(&self, level: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(level, message).await });
    }
}
