//! Looks through every file of a project, open or not.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::analysis::Snapshot;
use crate::signature::Source;
use crate::text::FilePath;
use crate::workspace::is_tom;

#[derive(Clone, Copy)]
pub struct Project<'a> {
    pub snapshot: &'a Snapshot,
    /// Set when nobody waits for the answer any more.
    pub is_cancelled: &'a AtomicBool,
}

impl Project<'_> {
    /// Visits, in order of path, the files around `near` and those in `also` whose text
    /// `is_wanted`. No other is parsed.
    pub(super) fn scan<T: Send>(
        &self,
        near: Option<&Path>,
        also: &[FilePath],
        is_wanted: impl Fn(&str) -> bool + Sync,
        visit: impl Fn(Arc<Source>) -> Option<T> + Sync,
    ) -> Vec<T> {
        let workspace = &self.snapshot.workspace;
        let mut files = workspace.project_files(near);
        files.extend_from_slice(also);
        files.sort();
        files.dedup();
        let pending = files.par_iter().filter(|_| !self.is_cancelled.load(Ordering::Relaxed));
        pending
            .filter_map(|path| {
                visit(
                    workspace
                        .source_in_passing(path, |text| is_wanted(text) && is_tom(path, text))?,
                )
            })
            .collect()
    }
}
