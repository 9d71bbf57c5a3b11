//! The task that chooses the engine, and runs it for as long as the editor's options stay the same.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use base::files::Files;
use jvm::Jdk;
use tokio::time::{Instant, sleep};
use tower_lsp::lsp_types::MessageType;

use super::super::background::in_background;
use super::super::view::{JavaOptions, View};
use super::bridge::{Bridge, Engine, Jdtls, open_files, publish, set_status};
use super::launch::{self, Installation};
use super::problems;
use crate::java::Plan;

const MOST_STARTS: usize = 3;

/// Typing is not interrupted by work that the next key would outdate.
const PAUSE: Duration = Duration::from_millis(200);

/// Waits until the files have changed and then rested. Returns `None` if the options changed.
async fn next_view(bridge: &Bridge, options: &JavaOptions) -> Option<View> {
    bridge.shared.files_changed.notified().await;
    loop {
        let revision = bridge.shared.view().files.revisions().latest;
        sleep(PAUSE).await;
        let view = bridge.shared.view();
        if view.java != *options || view.files.revisions().latest == revision {
            return (view.java == *options).then_some(view);
        }
    }
}

pub async fn run(bridge: Arc<Bridge>) {
    loop {
        let options = bridge.shared.view().java;
        serve(&bridge, &options).await;
        bridge.shared.update(|state| state.view.java_findings = Arc::default());
    }
}

/// Keeps the open files' Java diagnostics current, until the options change.
async fn serve(bridge: &Arc<Bridge>, options: &JavaOptions) -> Option<()> {
    if let Some(refusal) = options.refusal() {
        set_status(bridge, Engine::None, refusal).await;
        return idle(bridge, options).await;
    }
    let jdk = Jdk::find();
    let mut more =
        "Install jdtls, or set `tom.java.server`, for Java completion and errors as you type."
            .to_owned();
    match Installation::find(&options.server) {
        Ok(Some(installation)) => {
            let cause = serve_jdtls(bridge, options, &installation, jdk.as_ref().ok()).await?;
            more = format!("jdtls was given up: {cause}.");
        }
        Ok(None) => {}
        Err(problem) => bridge.shared.tell_once([problem]),
    }
    if let Err(problem) = jdk {
        let message = format!("Java is checked only where it meets Tom, since {problem}.");
        set_status(bridge, Engine::None, message).await;
        return idle(bridge, options).await;
    }
    set_status(bridge, Engine::Javac, format!("javac checks the open files on each save. {more}"))
        .await;
    // The state of the disk at the last check, and what javac was given then.
    let mut last: Option<(u64, u64)> = None;
    loop {
        let files = next_view(bridge, options).await?.files;
        let (was_saved, revision) =
            (bridge.was_saved.swap(false, Ordering::Relaxed), files.revisions().saved);
        // Another editor or tool may have changed what the open files depend on.
        if was_saved || last.is_some_and(|(checked, _)| checked != revision) {
            let (worker, known) =
                (bridge.clone(), last.filter(|_| !was_saved).map(|(_, given)| given));
            let given = in_background(move || {
                check_with_javac(&worker, &files, known)
                    .map_err(|problem| worker.shared.tell_once([problem]))
            });
            last = Some((revision, given.await.and_then(Result::ok).unwrap_or_default()));
        }
    }
}

async fn idle(bridge: &Bridge, options: &JavaOptions) -> Option<()> {
    loop {
        bridge.shared.files_changed.notified().await;
        if bridge.shared.view().java != *options {
            return None;
        }
    }
}

/// Returns the fingerprint of what javac is given. It is not run again on the `known` one.
fn check_with_javac(bridge: &Bridge, files: &Files, known: Option<u64>) -> Result<u64, String> {
    // The user's version manager may have switched since the last check.
    let (jdk, open, files) = (Jdk::find()?, open_files(files), files.holding_nothing());
    let plan = Plan::new(&jdk, &files, &open)?;
    let fingerprint = plan.fingerprint();
    if known != Some(fingerprint) {
        publish(bridge, &open, plan.run(&[])?.findings);
    }
    Ok(fingerprint)
}

/// Returns why it was given up, or `None` if the options changed.
async fn serve_jdtls(
    bridge: &Arc<Bridge>,
    options: &JavaOptions,
    installation: &Installation,
    jdk: Option<&Jdk>,
) -> Option<String> {
    // A project of plain Java never starts it.
    while tokio::task::spawn_blocking({
        let files = bridge.shared.view().files;
        move || open_files(&files).is_empty()
    })
    .await
    .unwrap_or(true)
    {
        next_view(bridge, options).await?;
    }
    let mut cause = String::new();
    for start in 0..MOST_STARTS {
        set_status(bridge, Engine::Starting, "jdtls is starting.").await;
        let patience = Duration::from_secs(options.timeout.max(1).into());
        let ended = match launch::start(installation, jdk, &bridge.shared.view().abilities) {
            Ok((jdtls, initialize)) => {
                tokio::select! {
                    cause = jdtls.connection.failure(patience) => Some(cause),
                    () = feed(bridge, options, &jdtls, initialize) => None,
                }
            }
            Err(cause) => Some(cause),
        };
        bridge.jdtls.lock().take().iter().for_each(|jdtls| _ = jdtls.connection.end());
        cause = ended?;
        tracing::warn!("jdtls: {cause}");
        if start == 0 {
            let notice = format!(
                "jdtls stopped: {cause}. It is started at most {MOST_STARTS} times, and then javac takes over."
            );
            bridge.shared.tell(MessageType::WARNING, notice);
        }
    }
    Some(cause)
}

/// Gives each open file whose Java has changed its turn, until the options change.
async fn feed(
    bridge: &Arc<Bridge>,
    options: &JavaOptions,
    jdtls: &Arc<Jdtls>,
    initialize: serde_json::Value,
) {
    /// A file that gets no diagnostics in this time does not hold up the others any longer.
    const LONGEST_TURN: Duration = Duration::from_secs(30);
    jdtls.connection.initialize(initialize).await;
    *bridge.jdtls.lock() = Some(jdtls.clone());
    set_status(bridge, Engine::Jdtls, "jdtls checks and completes the Java.").await;
    let (mut view, mut turn_ends) = (bridge.shared.view(), Instant::now() + LONGEST_TURN);
    loop {
        let (worker, connection, files) = (bridge.clone(), jdtls.clone(), view.files.clone());
        let is_overdue = Instant::now() > turn_ends;
        let has_moved =
            in_background(move || problems::step(&worker, &connection, &files, is_overdue)).await;
        if has_moved == Some(true) {
            turn_ends = Instant::now() + LONGEST_TURN;
        }
        tokio::select! {
            next = next_view(bridge, options) => view = if let Some(next) = next { next } else { return },
            () = jdtls.connection.has_diagnostics.notified() => {}
            () = sleep(LONGEST_TURN), if jdtls.shadow.try_lock().is_none_or(|shadow| shadow.is_waiting()) => {}
        }
        // The wait for an edit may have been cut short.
        if bridge.shared.view().files.revisions().latest != view.files.revisions().latest
            || bridge.shared.view().java != *options
        {
            bridge.shared.files_changed.notify_one();
        }
    }
}
