//! What the handlers and the background tasks share.

use std::path::PathBuf;
use std::sync::Arc;

use base::files::{Disk, Files};
use ide::inlay_hints::Switches;
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::FxHashSet;
use semantics::signature::standard;
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::{MessageType, TextDocumentIdentifier};

use super::view::{JavaOptions, ProjectErrors, View};

pub struct State {
    pub view: View,
    /// The `tom` section of the editor's settings.
    pub settings: Value,
    /// Problems that the user has been told of.
    told: FxHashSet<String>,
}

pub struct Shared {
    /// The files that were saved since the project's Java was last checked.
    pub saved: Mutex<Vec<PathBuf>>,
    pub client: Client,
    pub watcher: super::watch::Native,
    /// The lock on the state must never be held over an await.
    state: Mutex<State>,
    /// Wakes the task that publishes diagnostics.
    pub changed: Notify,
    /// Wakes the task that checks the project.
    pub layout_changed: Notify,
    /// The project's errors, as far as they have been pushed.
    pub pushed: watch::Sender<Arc<ProjectErrors>>,
    /// Wakes the task that feeds the Java engine.
    pub files_changed: Notify,
    /// The document in which completion was last asked for. Saying so in each item would double the
    /// list.
    pub completed: Mutex<Option<TextDocumentIdentifier>>,
    /// A handle on the runtime, for the threads that are not its own.
    runtime: tokio::runtime::Handle,
}

impl Shared {
    pub fn new(client: Client) -> Self {
        let view = View {
            files: Files::new(Disk::with_builtin(standard::builtin())),
            abilities: Arc::default(),
            open: Arc::default(),
            folders: Arc::default(),
            switches: Switches::default(),
            checks_project: true,
            generated_sources: String::new(),
            project_errors: Arc::default(),
            java: JavaOptions::default(),
            java_findings: Arc::default(),
        };
        let state = Mutex::new(State { view, settings: Value::Null, told: FxHashSet::default() });
        Self {
            client,
            watcher: Default::default(),
            state,
            changed: Notify::new(),
            layout_changed: Notify::new(),
            pushed: Default::default(),
            files_changed: Notify::new(),
            saved: Mutex::default(),
            completed: Mutex::default(),
            runtime: tokio::runtime::Handle::current(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }

    pub fn view(&self) -> View {
        self.state().view.clone()
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state();
        let layout = state.view.files.revisions().layout;
        let revision = state.view.files.revisions().latest;
        let result = change(&mut state);
        if state.view.files.revisions().latest != revision {
            self.files_changed.notify_one();
        }
        if state.view.files.revisions().layout != layout {
            self.layout_changed.notify_one();
        }
        self.changed.notify_one();
        result
    }

    /// `forget` tells the disk what changed, and returns whether any of it had been read.
    pub fn disk_changed(&self, forget: impl FnOnce(&Disk) -> bool) {
        let disk = self.state().view.files.disk().clone();
        if forget(&disk) {
            self.update(|state| state.view.files.disk_changed());
        }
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
        self.runtime.spawn(async move { client.show_message(level, message).await });
    }
}
