//! What the engine's task shares with the requests: the running jdtls, and the status for the editor.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use base::files::{FileId, FileKind, Files};
use ide::analysis::Findings;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;

use super::super::state::Shared;
use super::super::view::JavaFindings;
use super::connection::Connection;
use super::shadow::Shadow;

pub struct Bridge {
    pub(super) shared: Arc<Shared>,
    pub(super) was_saved: AtomicBool,
    /// jdtls, once it is ready for requests.
    pub(super) jdtls: Mutex<Option<Arc<Jdtls>>>,
    status: Mutex<Status>,
}

pub(super) struct Jdtls {
    pub connection: Connection,
    pub shadow: Mutex<Shadow>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
pub struct Status {
    engine: Engine,
    /// What it gives, or what would add more.
    message: String,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Engine {
    #[default]
    None,
    Javac,
    Starting,
    Jdtls,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "tom/javaStatus";
}

impl Bridge {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            was_saved: AtomicBool::new(false),
            jdtls: Mutex::default(),
            status: Mutex::default(),
        }
    }

    pub fn saved(&self) {
        self.was_saved.store(true, Ordering::Relaxed);
        self.shared.files_changed.notify_one();
    }

    pub fn has_jdtls(&self) -> bool {
        self.jdtls.lock().is_some()
    }

    pub fn status(&self) -> Status {
        self.status.lock().clone()
    }
}

pub(super) async fn set_status(bridge: &Bridge, engine: Engine, message: impl Into<String>) {
    let status = Status { engine, message: message.into() };
    let old = std::mem::replace(&mut *bridge.status.lock(), status.clone());
    if old != status && bridge.shared.view().abilities.java_status {
        bridge.shared.client.send_notification::<Status>(status).await;
    }
}

/// Lists the open files, the last edited first.
pub(super) fn open_files(files: &Files) -> Vec<FileId> {
    let mut open: Vec<FileId> =
        files.projects().open_files().iter().map(|open| open.file.clone()).collect();
    open.retain(|file| {
        file.kind() != FileKind::Rules && files.text(file).is_ok_and(|text| syntax::is_tom(&text))
    });
    open.retain(|file| {
        !semantics::signature::standard::contains(file)
            && !files.projects().is_excluded(&files.projects().address(file))
    });
    open.sort_by_key(|file| std::cmp::Reverse(files.buffers().of(file).map(|buffer| buffer.stamp)));
    open
}

/// `found` replaces all that was known of the `judged` files.
pub(super) fn publish(bridge: &Bridge, judged: &[FileId], found: Vec<Findings>) {
    let mut all = JavaFindings::clone(&bridge.shared.view().java_findings);
    all.retain(|file, _| !judged.contains(file));
    for findings in found.into_iter().filter(|findings| judged.contains(&findings.text.file)) {
        let known = all.entry(findings.text.file.clone());
        known
            .and_modify(|known| Arc::make_mut(known).merge(&findings))
            .or_insert(Arc::new(findings));
    }
    bridge.shared.update(|state| state.view.java_findings = Arc::new(all));
}
