//! Tries a rename on a fork of the files, as a last guard for whatever the checks do not foresee.

use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, Files, Text};
use base::text::{Location, Span};

use super::{Renaming, cite, has_java};
use crate::FileEdits;
use crate::analysis::Analysis;
use crate::edits::applied;
use crate::uses::{Role, Sought};

pub(super) struct Trial<'a> {
    before: &'a Files,
    pub after: Files,
    edited: &'a [FileEdits],
    /// The files that have the new name already, which the renamed declaration might capture.
    bystanders: Vec<Arc<Text>>,
    /// The file that gets another name, as it is before and after.
    moving: Option<[FileId; 2]>,
    old: &'a Sought,
    /// The declaration as it is after the edits.
    pub renamed: Sought,
}

/// Returns where an offset of a file is after the edits.
fn moved(edited: &[FileEdits], file: &FileId, offset: u32) -> u32 {
    let edits = edited.iter().filter(|one| one.text.file == *file).flat_map(|one| &one.edits);
    let earlier = edits.filter(|edit| edit.span.start < offset);
    earlier.fold(offset, |offset, edit| offset + edit.text.len() as u32 - edit.span.len())
}

/// The first diagnostic of `new` whose code is more frequent than in `old`.
pub(super) fn first_added<'d>(old: &[Diagnostic], new: &'d [Diagnostic]) -> Option<&'d Diagnostic> {
    let count = |all: &[Diagnostic], code| all.iter().filter(|found| found.code == code).count();
    let mut added = new.iter().filter(|found| count(new, found.code) > count(old, found.code));
    let is_fresh = |found: &&Diagnostic| old.iter().all(|known| known.message != found.message);
    added.clone().find(is_fresh).or_else(|| added.next())
}

/// What would stop a build of the file, whatever the settings silence.
pub(super) fn build_breakers(file: &Analysis) -> Vec<Diagnostic> {
    let breaks_build = |code| matches!(code, Code::CompilerRejects | Code::RestrictedName);
    let warnings = file.with_lints(|context| lints::run(context, breaks_build));
    [file.errors(), &warnings].concat()
}

/// Returns a view in which some edits are made and a file has its new name, with that file before and after.
pub(super) fn view_after(
    before: &Files,
    edited: &[FileEdits],
    moved: Option<&(FileId, String)>,
) -> (Files, Option<[FileId; 2]>) {
    let mut after = applied(before, edited);
    let Some((text, name)) = moved.and_then(|(file, name)| Some((after.text(file).ok()?, name)))
    else {
        return (after, None);
    };
    let old = before.buffers().of(&text.file).map_or_else(
        || before.projects().address(&text.file).to_path_buf(),
        |open| open.path.to_path_buf(),
    );
    let new = old.with_file_name(name);
    // A view cannot delete a file, but an empty one declares nothing.
    after.open(&old, 0, "");
    after.open(&new, 0, &text);
    let files = [text.file.clone(), after.identify(&new)];
    (after, Some(files))
}

pub(super) fn file_after<'f>(moving: &'f Option<[FileId; 2]>, file: &'f FileId) -> &'f FileId {
    moving.as_ref().filter(|[old, _]| old == file).map_or(file, |[_, new]| new)
}

impl<'a> Trial<'a> {
    pub fn new(
        renaming: &'a Renaming,
        before: &'a Files,
        edited: &'a [FileEdits],
        moved_file: Option<&(FileId, String)>,
        bystanders: Vec<Arc<Text>>,
    ) -> Self {
        let (old, new) = (&renaming.sought, renaming.new);
        let (after, moving) = view_after(before, edited, moved_file);
        let renamed = old.renamed(new, |Location { file, span }| {
            let start = moved(edited, file, span.start);
            Location::new(file_after(&moving, file), Span { start, end: start + new.len() as u32 })
        });
        Self { before, after, edited, bystanders, moving, old, renamed }
    }

    pub fn file_after<'f>(&'f self, file: &'f FileId) -> &'f FileId {
        file_after(&self.moving, file)
    }

    /// Whether the word that ends at an offset of a file, after the edits, is one that was edited.
    pub fn was_edited(&self, file: &FileId, end: u32) -> bool {
        let edits = self
            .edited
            .iter()
            .filter(|one| self.file_after(&one.text.file) == self.file_after(file))
            .flat_map(|one| &one.edits);
        let mut growth = 0i64;
        edits.into_iter().any(|edit| {
            growth += edit.text.len() as i64 - i64::from(edit.span.len());
            i64::from(edit.span.end) + growth == i64::from(end)
        })
    }

    /// Fails if an edited file gets a new error, or if the uses of the new name are not those of the
    /// old. Returns a place where an inherited member that we do not see could capture the name.
    pub fn verify(&self) -> Result<Option<String>, String> {
        let mut unsure_at = None;
        let texts = self.edited.iter().map(|file| &file.text).chain(&self.bystanders);
        for text in texts.filter(|text| has_java(text)) {
            let analysis =
                |files, file| Analysis::of(files, file).map_err(|reason| reason.to_string());
            let (old, new) = (
                analysis(self.before, &text.file)?,
                analysis(&self.after, self.file_after(&text.file))?,
            );
            if let Some(error) = first_added(&build_breakers(&old), &build_breakers(&new)) {
                return Err(format!(
                    "it would cause an error at {}: {}",
                    cite(&new, error.span),
                    error.message
                ));
            }
            let uses = self.renamed.uses_in(&new);
            let mut gained = uses
                .iter()
                .filter(|used| used.is_certain && !self.was_edited(&text.file, used.span.end));
            let old_uses = self.old.uses_in(&old).into_iter().filter(|used| used.is_certain);
            let ends = old_uses.map(|used| moved(self.edited, &text.file, used.span.end));
            let mut lost = ends.filter(|&end| {
                self.was_edited(&text.file, end)
                    && uses.binary_search_by_key(&end, |used| used.span.end).is_err()
            });
            if let Some(end) = gained.next().map(|used| used.span.end).or_else(|| lost.next()) {
                let place = cite(&new, Span::empty(end));
                return Err(format!(
                    "at {place}, `{}` would be mixed up with another name",
                    self.renamed.name
                ));
            }
            if self.old.role == Role::Declared
                || (self.old.role == Role::Slot && self.old.module.is_none())
            {
                let java = new.java();
                let mut names = uses
                    .iter()
                    .filter(|used| used.is_certain)
                    .filter_map(|used| java.root().name_at(used.span.start));
                let unsure = names.find(|&name| java.meanings().may_be_inherited(name));
                unsure_at = unsure_at.or(unsure.map(|name| cite(&new, name.span())));
            }
        }
        Ok(unsure_at)
    }
}
