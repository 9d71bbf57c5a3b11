//! What the handlers and the background tasks share.

use std::path::PathBuf;
use std::sync::Arc;

use base::files::{Disk, FileId, Files};
use ide::analysis::{Findings, Report};
use ide::inlay_hints::Switches;
use ide::java_problems;
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tom::signature::standard;
use tower_lsp::Client;
use tower_lsp::lsp_types::{MessageType, TextDocumentIdentifier, Url};

use super::capabilities::Abilities;
use super::java::{self, Java, JavaFindings};
use super::project_check::ProjectErrors;

/// Everything that one answer is computed from. A clone is cheap.
#[derive(Clone)]
pub struct View {
    pub files: Files,
    pub abilities: Arc<Abilities>,
    /// The client's spelling of each buffer.
    pub open: Arc<FxHashMap<PathBuf, Url>>,
    /// And of each workspace folder.
    pub folders: Arc<Vec<(PathBuf, Url)>>,
    pub switches: Switches,
    pub checks_project: bool,
    pub project_errors: Arc<ProjectErrors>,
    pub java: java::Options,
    pub java_findings: Arc<JavaFindings>,
}

pub struct State {
    pub view: View,
    /// The editor's `tom` section.
    pub settings: Value,
    /// Problems that the user has been told of.
    told: FxHashSet<String>,
}

pub struct Shared {
    pub client: Client,
    /// Never held over an await.
    state: Mutex<State>,
    /// Wakes the task that publishes diagnostics.
    pub changed: Notify,
    /// Wakes the task that checks the project.
    pub layout_changed: Notify,
    /// The project's errors, as far as they have been pushed.
    pub pushed: watch::Sender<Arc<ProjectErrors>>,
    pub java: Java,
    /// Where completion was last asked for. Saying so in each item would double the list.
    pub completed: Mutex<Option<TextDocumentIdentifier>>,
    /// For the threads that are not the runtime's.
    runtime: tokio::runtime::Handle,
}

impl View {
    /// With those of the Java engine. `files` is this view's, or one that is seen from some buffer.
    pub fn findings(&self, files: &Files, file: &FileId, report: &Report) -> Option<Arc<Findings>> {
        let theirs = self.java_findings.get(file).filter(|_| report.is_checked);
        let Some((theirs, text)) = theirs.zip(files.text(file).ok()) else {
            return report.own.clone();
        };
        let mut all =
            report.own.as_deref().cloned().unwrap_or_else(|| Findings::new(files, &text, vec![]));
        java_problems::merge(&mut all, &java_problems::moved(theirs, files, &text));
        Some(Arc::new(all))
    }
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
            project_errors: Arc::default(),
            java: java::Options::default(),
            java_findings: Arc::default(),
        };
        let state = Mutex::new(State { view, settings: Value::Null, told: FxHashSet::default() });
        Self {
            client,
            state,
            changed: Notify::new(),
            layout_changed: Notify::new(),
            pushed: Default::default(),
            java: Java::default(),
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
        let layout = state.view.files.layout_revision();
        let revision = state.view.files.revision();
        let result = change(&mut state);
        if state.view.files.revision() != revision {
            self.java.changed.notify_one();
        }
        if state.view.files.layout_revision() != layout {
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
