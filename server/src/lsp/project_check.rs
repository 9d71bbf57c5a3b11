//! Finds the errors of every file of the workspace, as it is saved.
//!
//! It runs at the start and after each change on the disk. Only the reports that a change outdated
//! are computed again, so saving a signature costs the files that include it. It keeps results of
//! its own, on a thread of low priority, so an open file never waits for it.
//!
//! After a save, javac also checks the closed files that name the saved one.
//!
//! An open file shows the errors of its buffer, so its saved text is left until it is closed.

use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use base::diagnostic::{Diagnostic, Severity, counted};
use base::files::{Batches, FileId, Files};
use base::paths::{distance, folder_of, stem};
use ide::analysis::{Findings, report};
use ide::java_compiler::JavaCompiler;
use rustc_hash::FxHashSet;

use super::background::{Progress, in_background};
use super::indexing::index;
use super::state::Shared;
use super::view::ProjectErrors;
use crate::java::Javac;

/// A save is told by the client and by the watcher, a checkout changes many files, and an editor
/// that starts opens several.
const SETTLING: Duration = Duration::from_millis(100);

/// javac checks at most this many closed files after a save, the nearest first.
const MOST_DEPENDENTS: usize = 200;

/// After this many files, what was found is shown, and the trees of those before are freed.
const BATCH: usize = 32;

pub async fn run(shared: Arc<Shared>) {
    let mut indexed = Arc::default();
    let mut checked = None;
    let mut left_open: Vec<FileId> = vec![];
    let mut of_javac = Arc::<ProjectErrors>::default();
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
                left_open = check(&shared, saved, of_javac.clone()).await;
            } else {
                shared.update(|state| state.view.project_errors = Arc::default());
            }
        } else if !shared.saved.lock().is_empty() {
            let changed = std::mem::take(&mut *shared.saved.lock());
            let (files, known) = (view.files.clone(), of_javac.clone());
            let is_wanted = view.checks_project && view.java.refusal().is_none();
            drop(view);
            let found = in_background(move || {
                is_wanted.then(|| check_dependents(&files, &changed, &known))?
            })
            .await;
            if let Some(found) =
                found.flatten().filter(|found| !(found.is_empty() && of_javac.is_empty()))
            {
                (of_javac, checked) = (Arc::new(found), None);
            }
        } else {
            drop(view);
            shared.layout_changed.notified().await;
            tokio::time::sleep(SETTLING).await;
        }
    }
}

/// Returns the files that it left because they were open.
async fn check(shared: &Arc<Shared>, saved: Files, of_javac: Arc<ProjectErrors>) -> Vec<FileId> {
    let progress = Progress::begin(shared, "check", "Checking Tom files").await;
    let (worker, reporter) = (shared.clone(), progress.clone());
    let left_open = in_background(move || check_files(&worker, &saved, &of_javac, &reporter)).await;
    // When the progress ends, the editor has all that was found.
    let found = shared.view().project_errors;
    _ = shared.pushed.subscribe().wait_for(|pushed| Arc::ptr_eq(pushed, &found)).await;
    progress.end(format!("{} with errors", counted(found.len(), "file")));
    left_open.unwrap_or_default()
}

/// Stops early if the disk changes, since another run follows.
fn check_files(
    shared: &Shared,
    saved: &Files,
    of_javac: &ProjectErrors,
    progress: &Progress,
) -> Vec<FileId> {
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
                let is_current = |findings: &&Arc<Findings>| {
                    saved.text(&listed.file).is_ok_and(|text| **text == **findings.text)
                };
                let of_java = || of_javac.get(&listed.file).filter(is_current).cloned();
                found.push((
                    &listed.file,
                    errors_of(&batches.next_view(), &listed.file).or_else(of_java),
                ));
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

/// Returns javac's errors in the closed Tom files that name a changed file, and in those that had some before.
fn check_dependents(
    editor: &Files,
    changed: &[PathBuf],
    known: &ProjectErrors,
) -> Option<ProjectErrors> {
    let files = editor.as_saved().holding_nothing();
    let depends = |file: &FileId| {
        let names_changed = |text: &str| changed.iter().any(|path| text.contains(stem(path)));
        let is_affected = files.text(file).is_ok_and(|text| {
            (known.contains_key(file) || names_changed(&text)) && syntax::is_tom(&text)
        });
        is_affected
            && editor.buffers().of(file).is_none()
            && semantics::resolve::output(&files, file).is_none()
    };
    let mut targets: Vec<FileId> = files
        .projects()
        .project_files(None)
        .into_iter()
        .map(|listed| listed.file)
        .filter(depends)
        .collect();
    let near = folder_of(changed.last()?);
    targets.sort_by_cached_key(|file| (!known.contains_key(file), distance(near, file)));
    targets.truncate(MOST_DEPENDENTS);
    let mut errors = ProjectErrors::default();
    for mut findings in Javac.compile(&files, &targets, &[])?.findings {
        findings.diagnostics.retain(Diagnostic::is_error);
        errors.extend(
            (!findings.diagnostics.is_empty())
                .then(|| (findings.text.file.clone(), Arc::new(findings))),
        );
    }
    Some(errors)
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
