//! Tries a rename on a fork of the files, as a last guard for whatever the checks do not foresee.

use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, Files};
use base::text::Span;

use super::{Renaming, cite, has_java};
use crate::FileEdits;
use crate::analysis::Analysis;
use crate::edits::applied;
use crate::uses::{Role, Sought};

pub(super) struct Trial<'a> {
    before: &'a Files,
    pub after: Files,
    edited: &'a [FileEdits],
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
fn build_breakers(file: &Analysis) -> Vec<Diagnostic> {
    let breaks_build = |code| matches!(code, Code::CompilerRejects | Code::RestrictedName);
    let warnings = file.with_lints(|context| lints::run(context, breaks_build));
    [file.errors(), &warnings].concat()
}

impl<'a> Trial<'a> {
    pub fn new(renaming: &'a Renaming, before: &'a Files, edited: &'a [FileEdits]) -> Self {
        let (old, new) = (&renaming.sought, renaming.new);
        let start = moved(edited, &old.definition.file, old.definition.span.start);
        let renamed = old.renamed(new, Span { start, end: start + new.len() as u32 });
        Self { before, after: applied(before, edited), edited, old, renamed }
    }

    /// Whether the word that ends at an offset of a file, after the edits, is one that was edited.
    pub fn was_edited(&self, file: &FileId, end: u32) -> bool {
        let edits =
            self.edited.iter().filter(|one| one.text.file == *file).flat_map(|one| &one.edits);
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
        for FileEdits { text, .. } in self.edited.iter().filter(|file| has_java(&file.text)) {
            let analysis =
                |files| Analysis::of(files, &text.file).map_err(|reason| reason.to_string());
            let (old, new) = (analysis(self.before)?, analysis(&self.after)?);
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
