//! A Java engine behind the server: jdtls if it is there, or else javac on each save.
//!
//! One task owns the engine and feeds it the open files, the last edited first. What the engine
//! finds goes into the view, from where it is published with our own diagnostics. Nothing of ours
//! ever waits for it.

mod answers;
mod connection;
mod forward;
mod launch;
mod problems;
mod shadow;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use base::files::{FileId, FileKind, Files};
use connection::Connection;
pub use forward::{actions, completion, hover, locations, signature_help};
use ide::analysis::Findings;
use jvm::Jdk;
use launch::Installation;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use shadow::Shadow;
use tokio::sync::Notify;
use tokio::time::{Instant, sleep};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::lsp_types::notification::Notification;

use super::background::in_background;
use super::state::{Shared, View};
use crate::java::Plan;

/// By open file. Each counts in the text that was judged, which may be older than the buffer.
pub type JavaFindings = FxHashMap<FileId, Arc<Findings>>;

/// The editor's `tom.java`. No file of a project can set these.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    enable: bool,
    /// jdtls: its folder, or the program that starts it.
    server: PathBuf,
    /// The seconds after which a jdtls that does not answer counts as hung.
    timeout: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { enable: true, server: PathBuf::new(), timeout: 120 }
    }
}

impl Options {
    /// Why no Java tool may run, if none may.
    pub fn refusal(&self) -> Option<&'static str> {
        if std::env::var_os("TOM_LSP_UNTRUSTED").is_some() {
            return Some("No Java tool runs in a workspace that is not trusted.");
        }
        (!self.enable).then_some("Java checking is turned off by `tom.java.enable`.")
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
pub struct Status {
    engine: Engine,
    /// What it gives, or what would add more.
    message: String,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
enum Engine {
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

#[derive(Default)]
pub struct Java {
    pub changed: Notify,
    was_saved: AtomicBool,
    /// Once it is ready.
    jdtls: Mutex<Option<Arc<Jdtls>>>,
    status: Mutex<Status>,
}

struct Jdtls {
    connection: Connection,
    shadow: Mutex<Shadow>,
}

const MOST_STARTS: usize = 3;

/// Typing is not interrupted by work that the next key would outdate.
const PAUSE: Duration = Duration::from_millis(200);

impl Java {
    pub fn saved(&self) {
        self.was_saved.store(true, Ordering::Relaxed);
        self.changed.notify_one();
    }

    pub fn status(&self) -> Status {
        self.status.lock().clone()
    }
}

async fn set_status(shared: &Shared, engine: Engine, message: impl Into<String>) {
    let status = Status { engine, message: message.into() };
    let old = std::mem::replace(&mut *shared.java.status.lock(), status.clone());
    if old != status && shared.view().abilities.java_status {
        shared.client.send_notification::<Status>(status).await;
    }
}

/// The last edited first.
fn open_files(files: &Files) -> Vec<FileId> {
    let mut open: Vec<FileId> = files.open_files().iter().map(|open| open.file.clone()).collect();
    open.retain(|file| {
        file.kind() != FileKind::Rules
            && files.text(file).is_ok_and(|text| tom::resolve::is_tom(&text))
    });
    open.retain(|file| {
        !tom::signature::standard::contains(file) && !files.is_excluded(&files.address(file))
    });
    open.sort_by_key(|file| std::cmp::Reverse(files.buffer_of(file).map(|buffer| buffer.stamp)));
    open
}

/// `found` replaces all that was known of the `judged` files.
fn publish(shared: &Shared, judged: &[FileId], found: Vec<Findings>) {
    let mut all = JavaFindings::clone(&shared.view().java_findings);
    all.retain(|file, _| !judged.contains(file));
    for findings in found.into_iter().filter(|own| judged.contains(&own.text.file)) {
        let known = all.entry(findings.text.file.clone());
        known
            .and_modify(|known| Arc::make_mut(known).merge(&findings))
            .or_insert(Arc::new(findings));
    }
    shared.update(|state| state.view.java_findings = Arc::new(all));
}

/// Waits until the files have changed and then rested. Returns `None` if the options changed.
async fn next_view(shared: &Shared, options: &Options) -> Option<View> {
    shared.java.changed.notified().await;
    loop {
        let revision = shared.view().files.revision();
        sleep(PAUSE).await;
        let view = shared.view();
        if view.java != *options || view.files.revision() == revision {
            return (view.java == *options).then_some(view);
        }
    }
}

pub async fn run(shared: Arc<Shared>) {
    loop {
        let options = shared.view().java;
        serve(&shared, &options).await;
        shared.update(|state| state.view.java_findings = Arc::default());
    }
}

/// Until the options change.
async fn serve(shared: &Arc<Shared>, options: &Options) -> Option<()> {
    if let Some(refusal) = options.refusal() {
        set_status(shared, Engine::None, refusal).await;
        return idle(shared, options).await;
    }
    let jdk = Jdk::find();
    let mut more =
        "Install jdtls, or set `tom.java.server`, for Java completion and errors as you type."
            .to_owned();
    match Installation::find(&options.server) {
        Ok(Some(installation)) => {
            let cause = serve_jdtls(shared, options, &installation, jdk.as_ref().ok()).await?;
            more = format!("jdtls was given up: {cause}.");
        }
        Ok(None) => {}
        Err(problem) => shared.tell_once([problem]),
    }
    if let Err(problem) = jdk {
        let message = format!("Java is checked only where it meets Tom, since {problem}.");
        set_status(shared, Engine::None, message).await;
        return idle(shared, options).await;
    }
    set_status(shared, Engine::Javac, format!("javac checks the open files on each save. {more}"))
        .await;
    // The state of the disk at the last check, and what javac was given then.
    let mut last: Option<(u64, u64)> = None;
    loop {
        let files = next_view(shared, options).await?.files;
        let (was_saved, revision) =
            (shared.java.was_saved.swap(false, Ordering::Relaxed), files.saved_revision());
        // Another editor or tool may have changed what the open files depend on.
        if was_saved || last.is_some_and(|(checked, _)| checked != revision) {
            let (worker, known) =
                (shared.clone(), last.filter(|_| !was_saved).map(|(_, given)| given));
            let given = in_background(move || {
                check_with_javac(&worker, &files, known)
                    .map_err(|problem| worker.tell_once([problem]))
            });
            last = Some((revision, given.await.and_then(Result::ok).unwrap_or_default()));
        }
    }
}

async fn idle(shared: &Shared, options: &Options) -> Option<()> {
    loop {
        shared.java.changed.notified().await;
        (shared.view().java == *options).then_some(())?;
    }
}

/// Returns the fingerprint of what javac is given. It is not run again on the `known` one.
fn check_with_javac(shared: &Shared, files: &Files, known: Option<u64>) -> Result<u64, String> {
    // The user's version manager may have switched since the last check.
    let (jdk, open, files) = (Jdk::find()?, open_files(files), files.holding_nothing());
    let plan = Plan::new(&jdk, &files, &open)?;
    let fingerprint = plan.fingerprint();
    if known != Some(fingerprint) {
        publish(shared, &open, plan.run(&[])?.findings);
    }
    Ok(fingerprint)
}

/// Returns why it was given up, or `None` if the options changed.
async fn serve_jdtls(
    shared: &Arc<Shared>,
    options: &Options,
    installation: &Installation,
    jdk: Option<&Jdk>,
) -> Option<String> {
    // A project of plain Java never starts it.
    while tokio::task::spawn_blocking({
        let files = shared.view().files;
        move || open_files(&files).is_empty()
    })
    .await
    .unwrap_or(true)
    {
        next_view(shared, options).await?;
    }
    let mut cause = String::new();
    for start in 0..MOST_STARTS {
        set_status(shared, Engine::Starting, "jdtls is starting.").await;
        let patience = Duration::from_secs(options.timeout.max(1).into());
        let ended = match launch::start(installation, jdk, &shared.view().abilities) {
            Ok((jdtls, initialize)) => {
                tokio::select! {
                    cause = jdtls.connection.failure(patience) => Some(cause),
                    () = feed(shared, options, &jdtls, initialize) => None,
                }
            }
            Err(cause) => Some(cause),
        };
        shared.java.jdtls.lock().take().iter().for_each(|jdtls| _ = jdtls.connection.end());
        cause = ended?;
        tracing::warn!("jdtls: {cause}");
        if start == 0 {
            let notice = format!(
                "jdtls stopped: {cause}. It is started at most {MOST_STARTS} times, and then javac takes over."
            );
            shared.tell(MessageType::WARNING, notice);
        }
    }
    Some(cause)
}

/// Gives each open file whose Java has changed its turn, until the options change.
async fn feed(
    shared: &Arc<Shared>,
    options: &Options,
    jdtls: &Arc<Jdtls>,
    initialize: serde_json::Value,
) {
    /// A file that gets no diagnostics in this time does not hold up the others any longer.
    const LONGEST_TURN: Duration = Duration::from_secs(30);
    jdtls.connection.initialize(initialize).await;
    *shared.java.jdtls.lock() = Some(jdtls.clone());
    set_status(shared, Engine::Jdtls, "jdtls checks and completes the Java.").await;
    let (mut view, mut turn_ends) = (shared.view(), Instant::now() + LONGEST_TURN);
    loop {
        let (worker, own, files) = (shared.clone(), jdtls.clone(), view.files.clone());
        let is_overdue = Instant::now() > turn_ends;
        let has_moved =
            in_background(move || problems::step(&worker, &own, &files, is_overdue)).await;
        if has_moved == Some(true) {
            turn_ends = Instant::now() + LONGEST_TURN;
        }
        tokio::select! {
            next = next_view(shared, options) => view = if let Some(next) = next { next } else { return },
            () = jdtls.connection.has_diagnostics.notified() => {}
            () = sleep(LONGEST_TURN), if jdtls.shadow.try_lock().is_none_or(|shadow| shadow.is_waiting()) => {}
        }
        // The wait for an edit may have been cut short.
        if shared.view().files.revision() != view.files.revision() || shared.view().java != *options
        {
            shared.java.changed.notify_one();
        }
    }
}
