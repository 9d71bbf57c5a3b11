//! Finds the errors of every file of the workspace, as it is saved.
//!
//! It runs at the start and after each change on the disk. Only the reports that a change outdated
//! are computed again, so saving a signature costs the files that include it. It keeps results of
//! its own, on a thread of low priority, so an open file never waits for it.
//!
//! An open file shows the errors of its buffer, so its saved text is left until it is closed.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use base::diagnostic::{Severity, counted};
use base::files::{Batches, FileId, Files};
use ide::analysis::{Findings, report};
use rustc_hash::FxHashSet;

use super::background::{Progress, in_background};
use super::indexing::index;
use super::state::Shared;
use super::view::ProjectErrors;

/// A save is told by the client and by the watcher, a checkout changes many files, and an editor
/// that starts opens several.
const SETTLING: Duration = Duration::from_millis(100);

/// After this many files, what was found is shown, and the trees of those before are freed.
const BATCH: usize = 32;

pub async fn run(shared: Arc<Shared>) {
    let mut indexed = Arc::default();
    let mut checked = None;
    let mut left_open: Vec<FileId> = vec![];
    loop {
        let view = shared.view();
        let is_closed = |file| view.files.buffers().of(file).is_none();
        if view.folders != indexed {
            indexed = view.folders.clone();
            drop(view);
            index(&shared).await;
            tokio::time::sleep(SETTLING).await;
        } else if checked != Some(view.files.revisions().saved) || left_open.iter().any(is_closed) {
            checked = Some(view.files.revisions().saved);
            let is_wanted = view.checks_project && !view.folders.is_empty();
            let saved = view.files.as_saved();
            drop(view);
            left_open.clear();
            if is_wanted {
                left_open = check(&shared, saved).await;
            } else {
                shared.update(|state| state.view.project_errors = Arc::default());
            }
        } else {
            drop(view);
            shared.layout_changed.notified().await;
            tokio::time::sleep(SETTLING).await;
        }
    }
}

/// Returns the files that it left because they were open.
async fn check(shared: &Arc<Shared>, saved: Files) -> Vec<FileId> {
    let progress = Progress::begin(shared, "check", "Checking Tom files").await;
    let (worker, reporter) = (shared.clone(), progress.clone());
    let left_open = in_background(move || check_files(&worker, &saved, &reporter)).await;
    // When the progress ends, the editor has all that was found.
    let found = shared.view().project_errors;
    _ = shared.pushed.subscribe().wait_for(|pushed| Arc::ptr_eq(pushed, &found)).await;
    progress.end(format!("{} with errors", counted(found.len(), "file")));
    left_open.unwrap_or_default()
}

/// Stops early if the disk changes, since another run follows.
fn check_files(shared: &Shared, saved: &Files, progress: &Progress) -> Vec<FileId> {
    let all = saved.projects().project_files(None);
    let batches = Batches::new(saved, BATCH);
    let mut left_open = Vec::new();
    for (number, batch) in all.chunks(BATCH).enumerate() {
        let (mut found, editor) = (Vec::new(), shared.view().files);
        for (at, listed) in batch.iter().enumerate() {
            if editor.buffers().of(&listed.file).is_some() {
                left_open.push(listed.file.clone());
                found.push((&listed.file, None));
            } else {
                found.push((&listed.file, errors_of(&batches.next_view(), &listed.file)));
            }
            progress.report(number * BATCH + at + 1, all.len());
        }
        let view = shared.view();
        if view.files.revisions().saved != saved.revisions().saved {
            return left_open;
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
    crate::allocator::return_freed_memory();
    let listed: FxHashSet<&FileId> = all.iter().map(|listed| &listed.file).collect();
    change_errors(shared, |known| known.retain(|file, _| listed.contains(file)));
    left_open
}

/// A panic is logged by its hook, and costs this file its errors.
fn errors_of(files: &Files, file: &FileId) -> Option<Arc<Findings>> {
    let errors = AssertUnwindSafe(|| report(files, file, Severity::Error).own.clone());
    std::panic::catch_unwind(errors).ok().flatten()
}

fn change_errors(shared: &Shared, change: impl FnOnce(&mut ProjectErrors)) {
    let mut errors = ProjectErrors::clone(&shared.view().project_errors);
    change(&mut errors);
    shared.update(|state| state.view.project_errors = Arc::new(errors));
}
