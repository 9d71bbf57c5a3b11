//! Work that nothing waits for: its thread, and its progress in the editor.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use syntax::STACK_SIZE;
use tokio::sync::{mpsc, oneshot};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::state::Shared;

/// How long work waits for the client to grant its progress.
const PATIENCE: Duration = Duration::from_secs(1);

/// Runs some work on a thread of low priority. Returns `None` if the work panics.
pub async fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let (sender, result) = oneshot::channel();
    let yielding = move || {
        // Only on Linux does a priority belong to one thread.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
        sender.send(work()).is_ok()
    };
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(yielding).ok()?;
    result.await.ok()
}

/// Even a nice thread runs out its turn while a request waits. Yielding more often than this would
/// starve it on a busy machine.
fn give_way() {
    thread_local!(static LAST: Cell<Instant> = Cell::new(Instant::now()));
    if LAST.get().elapsed() > Duration::from_micros(500) {
        std::thread::yield_now();
        LAST.set(Instant::now());
    }
}

/// A progress bar in the editor, which any thread can report to.
#[derive(Clone)]
pub struct Progress(mpsc::UnboundedSender<WorkDoneProgress>);

impl Progress {
    pub async fn begin(shared: &Arc<Shared>, topic: &str, title: &str) -> Self {
        static RUNS: AtomicU32 = AtomicU32::new(0);
        let (sender, reports) = mpsc::unbounded_channel();
        let begin = WorkDoneProgressBegin {
            title: title.into(),
            percentage: Some(0),
            ..Default::default()
        };
        _ = sender.send(WorkDoneProgress::Begin(begin));
        if shared.view().abilities.progress {
            let token = format!("tom-lsp/{topic}/{}", RUNS.fetch_add(1, Ordering::Relaxed));
            let (grant, is_granted) = oneshot::channel();
            // A task of its own, because tower-lsp panics if one that awaits the client is dropped.
            tokio::spawn(forward(shared.clone(), ProgressToken::String(token), grant, reports));
            _ = tokio::time::timeout(PATIENCE, is_granted).await;
        }
        Self(sender)
    }

    /// Reports progress. Only each twentieth of the way is shown.
    pub fn report(&self, done: usize, total: usize) {
        give_way();
        if done.is_multiple_of(total.div_ceil(20).max(1)) {
            let message = Some(format!("{done}/{total}"));
            let percentage = Some((100 * done / total.max(1)) as u32);
            _ = self.0.send(WorkDoneProgress::Report(WorkDoneProgressReport {
                message,
                percentage,
                cancellable: None,
            }));
        }
    }

    pub fn end(self, message: String) {
        _ = self.0.send(WorkDoneProgress::End(WorkDoneProgressEnd { message: Some(message) }));
    }
}

async fn forward(
    shared: Arc<Shared>,
    token: ProgressToken,
    grant: oneshot::Sender<()>,
    mut reports: mpsc::UnboundedReceiver<WorkDoneProgress>,
) {
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if shared.client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    _ = grant.send(());
    while let Some(report) = reports.recv().await {
        let params =
            ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(report) };
        shared.client.send_notification::<notification::Progress>(params).await;
    }
}
