//! Lists and reads the workspace ahead of need. Nothing waits for it: a file that needs the index
//! sooner makes its own part.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::state::Shared;
use super::watch::watch;
use crate::diagnostic::counted;

const REPORTS: usize = 20;

pub async fn index(shared: Arc<Shared>) {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let view = shared.view();
    if view.snapshot.workspace.folders().is_empty() {
        return;
    }
    if !view.abilities.watches_files {
        watch_folders(&shared).await;
    }
    let token =
        ProgressToken::String(format!("tom-lsp/index/{}", RUNS.fetch_add(1, Ordering::Relaxed)));
    let create = || {
        shared.client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
            token: token.clone(),
        })
    };
    let is_shown = view.abilities.progress && create().await.is_ok();
    let report = async |progress| {
        if is_shown {
            shared
                .client
                .send_notification::<Progress>(ProgressParams {
                    token: token.clone(),
                    value: ProgressParamsValue::WorkDone(progress),
                })
                .await;
        }
    };
    report(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: "Indexing Tom files".into(),
        percentage: Some(0),
        ..Default::default()
    }))
    .await;
    let workspace = shared.view().snapshot.workspace.clone();
    let listing = workspace.clone();
    let files = in_background(move || listing.list()).await.unwrap_or_default();
    let mut done = 0;
    for part in files.chunks(files.len().div_ceil(REPORTS).max(1)).map(<[_]>::to_vec) {
        done += part.len();
        let workspace = workspace.clone();
        in_background(move || part.iter().for_each(|path| workspace.index(path))).await;
        let (message, percentage) =
            (Some(format!("{done}/{}", files.len())), Some((100 * done / files.len()) as u32));
        report(WorkDoneProgress::Report(WorkDoneProgressReport {
            message,
            percentage,
            cancellable: None,
        }))
        .await;
    }
    report(WorkDoneProgress::End(WorkDoneProgressEnd {
        message: Some(counted(files.len(), "file")),
    }))
    .await;
}

/// On a thread that gives way to every other.
async fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let (sender, result) = tokio::sync::oneshot::channel();
    let yielding = move || {
        // Only on Linux does a priority belong to one thread.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
        sender.send(work()).is_ok()
    };
    std::thread::Builder::new().spawn(yielding).ok()?;
    result.await.ok()
}

pub async fn watch_folders(shared: &Arc<Shared>) {
    let shared = shared.clone();
    _ = spawn_blocking(move || {
        shared
            .view()
            .snapshot
            .workspace
            .folders()
            .iter()
            .for_each(|folder| watch(&shared, folder, true))
    })
    .await;
}
