//! Results for a whole open file, updated after an edit and not computed again.
//!
//! If only bodies have changed, those are analysed in a focused view, with the skeleton around
//! them. The results of the others are moved to their new places.

mod change;
mod marks;

use std::any::Any;
use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic, Severity};
use base::files::{FileId, Files, Query};
use base::text::Span;
use change::{Change, Version};
pub use marks::{folds, outline, tokens};
use parking_lot::Mutex;

use super::report::{Draft, is_checked, own_diagnostics};
use super::{Analysis, Report};

static DRAFT: Query<FileId, Draft> = Query::new(|files, file| {
    Analysis::of(files, file)
        .map(|analysis| Draft::of(&analysis, Severity::Hint))
        .unwrap_or_default()
});

/// What a buffer carries of one kind of result. It is locked while the next is computed.
struct Carried<T>(Mutex<Option<Last<T>>>);

struct Last<T> {
    version: Version,
    result: T,
    /// Each body was parsed by itself, so that its results do not depend on the others.
    is_updatable: bool,
    /// The files that it read stay parsed for the next edit.
    _held: [Arc<dyn Any + Send + Sync>; 2],
}

impl<T> Default for Carried<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

/// Returns a result for an open file, updated from the last one where that is possible. Returns
/// `None` for a file that is not open.
fn current<T: Clone + Send + Sync + 'static>(
    files: &Files,
    file: &FileId,
    update: impl FnOnce(&T, Change, &mut dyn FnMut(&[Span]) -> Option<Analysis>) -> Option<T>,
    compute: impl FnOnce(&Analysis) -> T,
) -> Option<T> {
    let (version, carried) =
        (Version::of(files, file)?, files.buffers().of(file)?.carried::<Carried<T>>());
    let mut last = carried.0.lock();
    if let Some(last) = last.as_ref().filter(|last| last.version.is(&version)) {
        return Some(last.result.clone());
    }
    // The grammar may not agree that they are bodies.
    let agrees = |analysis: &Analysis| *analysis.file().bodies == *version.bodies;
    let mut used = None;
    let mut focus = |bodies: &[Span]| {
        used = Analysis::of(&files.focused(file, bodies), file).ok();
        used.clone().filter(agrees)
    };
    let updated = last.as_ref().filter(|last| last.is_updatable).and_then(|last| {
        update(&last.result, Change::between(&last.version, &version)?, &mut focus)
    });
    let (result, analysis) = match updated.zip(used) {
        Some(updated) => updated,
        None => Analysis::of(files, file).ok().map(|whole| (compute(&whole), whole))?,
    };
    let _held = [analysis.checked.clone() as _, analysis.files.holdings()];
    let is_updatable = agrees(&analysis);
    let outdated = last.replace(Last { version, result: result.clone(), is_updatable, _held });
    drop(last);
    drop(outdated);
    Some(result)
}

/// Two are equal if nothing that a file's analysis read has changed between them.
#[derive(Clone)]
pub struct Basis(Arc<Draft>);

impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Returns the [`report`](super::report) with all severities. For an open Tom file it also returns
/// what the report is based on.
pub fn report(files: &Files, file: &FileId) -> (Arc<Report>, Option<Basis>) {
    let update = |old: &Basis,
                  mut change: Change,
                  focus: &mut dyn FnMut(&[Span]) -> Option<Analysis>| {
        let Draft { own, pointers, included } = &*old.0;
        if is_capped(own) || included.iter().any(|findings| findings.cites(file)) {
            return None;
        }
        let mut found = own_diagnostics(&focus(&change.follow_strategies())?, Severity::Hint);
        if is_capped(&found) {
            return None;
        }
        found.retain(|new| change.takes(new.span));
        let kept = own.iter().filter(|old| change.keeps(old.span));
        found.extend(kept.map(|old| change.moved_diagnostic(old)).collect::<Option<Vec<_>>>()?);
        let pointers =
            pointers.iter().map(|old| change.moved_diagnostic(old)).collect::<Option<_>>()?;
        (!is_capped(&found))
            .then(|| Basis(Arc::new(Draft { own: found, pointers, included: included.clone() })))
    };
    let text = files.text(file).ok().filter(|text| is_checked(files, text));
    let basis =
        text.as_ref().and_then(|_| current(files, file, update, |_| Basis(DRAFT.get(files, file))));
    match text.zip(basis) {
        Some((text, basis)) => {
            (Arc::new(Draft::clone(&basis.0).settle(files, &text, Severity::Hint)), Some(basis))
        }
        None => (super::report(files, file, Severity::Hint), None),
    }
}

/// Some checks stop after so many findings in a file, so that each body depends on those before it.
fn is_capped(all: &[Diagnostic]) -> bool {
    use Code::*;
    let counts = |found: &&Diagnostic| {
        matches!(
            found.code,
            Syntax | UnknownName | UnknownOperator | UnboundVariable | ConstantAsVariable
        )
    };
    all.iter().filter(counts).count() >= lints::boundary::MOST_REPORTED
}
