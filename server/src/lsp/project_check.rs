//! Finds the errors of every file of the workspace, as it is saved.
//!
//! It runs at the start and after each change on the disk. Only the reports that a change outdated
//! are computed again, so saving a signature costs the files that include it. It keeps results of
//! its own, on a thread of low priority, so an open file never waits for it.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use base::diagnostic::{Severity, counted};
use base::files::{Batches, FileId, Files};
use ide::analysis::{Findings, report};
use rustc_hash::{FxHashMap, FxHashSet};

use super::background::{Progress, in_background};
use super::indexing::index;
use super::state::Shared;

pub type ProjectErrors = FxHashMap<FileId, Arc<Findings>>;

/// A save is told by the client and by the watcher, and a checkout changes many files.
const SETTLING: Duration = Duration::from_millis(100);

/// After this many files, what was found is shown, and the trees of those before are freed.
const BATCH: usize = 32;

pub async fn run(shared: Arc<Shared>) {
    let mut indexed = Arc::default();
    let mut checked = None;
    loop {
        let view = shared.view();
        if view.folders != indexed {
            indexed = view.folders.clone();
            index(&shared).await;
        } else if checked != Some(view.files.saved_revision()) {
            checked = Some(view.files.saved_revision());
            if view.checks_project && !view.folders.is_empty() {
                check(&shared, view.files.as_saved()).await;
            } else {
                shared.update(|state| state.view.project_errors = Arc::default());
            }
        } else {
            drop(view);
            shared.saved.notified().await;
            tokio::time::sleep(SETTLING).await;
        }
    }
}

async fn check(shared: &Arc<Shared>, saved: Files) {
    let progress = Progress::begin(shared, "check", "Checking Tom files").await;
    let (worker, reporter) = (shared.clone(), progress.clone());
    in_background(move || check_files(&worker, &saved, &reporter)).await;
    // When the progress ends, the editor has all that was found.
    let found = shared.view().project_errors;
    _ = shared.pushed.subscribe().wait_for(|pushed| Arc::ptr_eq(pushed, &found)).await;
    progress.end(format!("{} with errors", counted(found.len(), "file")));
}

/// Stops early if the disk changes, since another run follows.
fn check_files(shared: &Shared, saved: &Files, progress: &Progress) {
    let all = saved.project_files(None);
    let batches = Batches::new(saved, BATCH);
    for (number, batch) in all.chunks(BATCH).enumerate() {
        let mut found = Vec::new();
        for (at, listed) in batch.iter().enumerate() {
            let files = batches.next_view();
            // A panic is logged by its hook, and costs this file its errors.
            let errors =
                AssertUnwindSafe(|| report(&files, &listed.file, Severity::Error).own.clone());
            found.push((&listed.file, std::panic::catch_unwind(errors).ok().flatten()));
            progress.report(number * BATCH + at + 1, all.len());
        }
        let view = shared.view();
        if view.files.saved_revision() != saved.saved_revision() {
            return;
        }
        found.retain(|(file, errors)| {
            view.project_errors.get(file).map(Arc::as_ptr) != errors.as_ref().map(Arc::as_ptr)
        });
        if !found.is_empty() {
            change_errors(shared, |known| {
                for (file, errors) in found {
                    known.remove(file);
                    known.extend(errors.map(|errors| (file.clone(), errors)));
                }
            });
        }
    }
    drop(batches);
    super::allocator::return_freed_memory();
    let listed: FxHashSet<&FileId> = all.iter().map(|listed| &listed.file).collect();
    change_errors(shared, |known| known.retain(|file, _| listed.contains(file)));
}

fn change_errors(shared: &Shared, change: impl FnOnce(&mut ProjectErrors)) {
    let mut errors = ProjectErrors::clone(&shared.view().project_errors);
    change(&mut errors);
    shared.update(|state| state.view.project_errors = Arc::new(errors));
}
