//! Looks through every file of a project, open or not.

use std::sync::atomic::{AtomicBool, Ordering};

use base::files::{FileId, Files, Text};
use base::paths::folder_of;
use rayon::prelude::*;
use semantics::resolve;

use crate::java_compiler::JavaCompiler;

#[derive(Clone, Copy)]
pub struct Project<'a> {
    pub files: &'a Files,
    /// Set when nobody waits for the answer any more.
    pub is_cancelled: &'a AtomicBool,
    /// The Java compiler to ask, or `None` where no Java tool may run.
    pub compiler: Option<&'a dyn JavaCompiler>,
}

impl Project<'_> {
    /// Visits, in order of path, the files around `near` and those in `also` whose text
    /// `is_wanted`. What a build has generated is passed over.
    pub(super) fn scan<T: Send>(
        &self,
        near: &FileId,
        also: &[FileId],
        is_wanted: impl Fn(&Text) -> bool + Sync,
        visit: impl Fn(&FileId) -> Option<T> + Sync,
    ) -> Vec<T> {
        let listed = self
            .files
            .projects()
            .project_files(Some(folder_of(&self.files.projects().address(near))));
        let mut all: Vec<FileId> = listed.into_iter().map(|listed| listed.file).collect();
        all.extend_from_slice(also);
        all.sort();
        all.dedup();
        let visit_wanted = |file: &FileId| {
            let _text = self.files.text(file).ok().filter(|text| is_wanted(text))?;
            if resolve::output(self.files, file).is_some() { None } else { visit(file) }
        };
        all.par_iter()
            .filter(|_| !self.is_cancelled.load(Ordering::Relaxed))
            .filter_map(visit_wanted)
            .collect()
    }
}
