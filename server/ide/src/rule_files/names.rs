//! Definition, references and rename in a rule file. A name from a Gom module is left to that
//! module.

use base::files::Files;
use base::text::{Edit, Location, Span};
use rules::program::{ItemKind, Meaning};
use rules::syntax::{ITEM_KEYWORDS, TERM_KEYWORDS, is_word_byte, tokens};
use rustc_hash::FxHashMap;

use super::RuleFile;
use crate::edits::{applied, check_safe};
use crate::rename::Renamed;
use crate::{Analysis, FileEdits, Place, Project, Use};

impl RuleFile {
    fn origin(&self, meaning: Meaning) -> Option<&Location> {
        if let Meaning::Symbol(id) = meaning { self.program[id].origin.as_ref() } else { None }
    }

    /// Lists the uses of a name. The words of broken items that may be uses are included, as
    /// uncertain.
    fn uses(&self, is_wanted: impl Fn(Meaning) -> bool, may_be: impl Fn(Span) -> bool) -> Vec<Use> {
        let known =
            self.program.occurrences.iter().filter(|occurrence| is_wanted(occurrence.meaning));
        let known = known.map(|occurrence| Use {
            span: occurrence.span,
            is_declaration: occurrence.is_declaration,
            is_certain: true,
            is_package: false,
        });
        let words = self
            .program
            .items
            .iter()
            .filter(|item| item.is_broken)
            .flat_map(|item| tokens(&self.text, item.span));
        let unread = words.filter(|&word| {
            may_be(word)
                && self.occurrence_at(word.start).is_none_or(|occurrence| occurrence.span != word)
        });
        let mut all: Vec<Use> = known
            .chain(unread.map(|span| Use {
                span,
                is_declaration: false,
                is_certain: false,
                is_package: false,
            }))
            .collect();
        all.sort_by_key(|found| found.span);
        all
    }

    /// Lists the uses of a sort or an operator that a Gom module declares at `definition`.
    pub(crate) fn uses_of_import(&self, definition: &Location, name: &str) -> Vec<Use> {
        let is_imported =
            self.program.symbols.iter().any(|symbol| symbol.origin.as_ref() == Some(definition));
        let may_be = |word: Span| {
            is_imported && matches!(self.text[word].strip_suffix(name), Some("" | "Cons" | "Empty"))
        };
        self.uses(|meaning| self.origin(meaning) == Some(definition), may_be)
    }

    fn uses_at(&self, offset: u32) -> Option<Vec<Use>> {
        let at = self.occurrence_at(offset)?;
        let item = self.program.item_at(offset);
        let is_seen = |word: Span| {
            matches!(at.meaning, Meaning::Symbol(_)) || self.program.item_at(word.start) == item
        };
        Some(self.uses(
            |meaning| meaning == at.meaning,
            |word| self.text[word] == self.text[at.span] && is_seen(word),
        ))
    }

    /// The Gom source of the name at an offset.
    fn in_gom(&self, files: &Files, offset: u32) -> Option<(Analysis, u32)> {
        let origin = self.origin(self.occurrence_at(offset)?.meaning)?;
        Some((Analysis::of(files, &origin.file).ok()?, origin.span.start))
    }

    /// Returns, for each name, the first one that means the same, and the errors. A rename must
    /// keep both.
    fn structure(&self) -> impl PartialEq + use<> {
        let mut first = FxHashMap::default();
        let names = self
            .program
            .occurrences
            .iter()
            .enumerate()
            .map(|(at, occurrence)| *first.entry(occurrence.meaning).or_insert(at));
        (
            names.collect::<Vec<_>>(),
            self.program.diagnostics.iter().map(|found| found.code).collect::<Vec<_>>(),
        )
    }
}

pub fn definition(files: &Files, file: &RuleFile, offset: u32) -> Option<Place> {
    let program = &file.program;
    let there = |location: &Location| {
        Some(Place { text: files.text(&location.file).ok()?, span: location.span })
    };
    if let ItemKind::Import(name, module) = &program[program.item_at(offset)?].kind {
        return there(module.as_ref().filter(|_| name.touches(offset))?);
    }
    let span = match file.occurrence_at(offset)?.meaning {
        meaning if let Some(origin) = file.origin(meaning) => return there(origin),
        Meaning::Symbol(id) => program[id].declared?.1,
        Meaning::Variable(id) => program[id].span,
    };
    Some(Place { text: file.text.clone(), span })
}

pub fn highlights(file: &RuleFile, offset: u32) -> Vec<Use> {
    file.uses_at(offset).into_iter().flatten().filter(|found| found.is_certain).collect()
}

pub fn references(
    project: Project,
    file: &RuleFile,
    offset: u32,
    with_declarations: bool,
) -> Option<Vec<Place>> {
    if let Some((module, offset)) = file.in_gom(project.files, offset) {
        return crate::references::references(project, &module, offset, with_declarations);
    }
    let uses = file
        .uses_at(offset)?
        .into_iter()
        .filter(|found| with_declarations || !found.is_declaration);
    Some(uses.map(|found| Place { text: file.text.clone(), span: found.span }).collect())
}

/// The part of the name that would change. `None` where there is no name.
pub fn prepare(file: &RuleFile, offset: u32) -> Option<Result<Span, String>> {
    let at = file.occurrence_at(offset)?;
    Some(match at.meaning {
        meaning if let Some(origin) = file.origin(meaning) => {
            Ok(Span { start: at.span.end - origin.span.len().min(at.span.len()), ..at.span })
        }
        Meaning::Symbol(id)
            if file.program[id].declared.is_none_or(|(item, _)| {
                matches!(file.program[item].kind, ItemKind::Import(..))
            }) =>
        {
            Err(format!("`{}` is built in", file.program[id].name))
        }
        _ => Ok(at.span),
    })
}

pub fn rename(
    project: Project,
    file: &RuleFile,
    offset: u32,
    new: &str,
) -> Result<Renamed, String> {
    let old = &file.text[prepare(file, offset).ok_or("there is no name here")??];
    if let Some((module, offset)) = file.in_gom(project.files, offset) {
        return crate::rename::rename(project, &module, offset, new);
    }
    let word = if old.starts_with('\'') { new.strip_prefix('\'').unwrap_or(new) } else { new };
    let is_word = word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.bytes().all(is_word_byte);
    if !is_word || ITEM_KEYWORDS.contains(&word) || TERM_KEYWORDS.contains(&word) {
        return Err(format!(
            "`{new}` is not a valid name: it must be a letter, then letters, digits or `_`, and no keyword"
        ));
    }
    let new = if old.starts_with('\'') { format!("'{word}") } else { word.to_owned() };
    let uses = file.uses_at(offset).unwrap_or_default();
    let edits = |is_certain| {
        let edits: Vec<Edit> = uses
            .iter()
            .filter(|found| found.is_certain == is_certain)
            .map(|found| Edit::replace(found.span, &*new))
            .collect();
        Vec::from_iter((!edits.is_empty()).then(|| FileEdits { text: file.text.clone(), edits }))
    };
    let renamed = Renamed { files: edits(true), doubtful: edits(false), risk: None, moved: None };
    check_safe(project.files, &[&file.text])?;
    verify(project.files, &applied(project.files, &renamed.files), &file.text.file, &new)
        .map(|()| renamed)
}

pub(crate) fn verify(
    before: &Files,
    after: &Files,
    file: &base::files::FileId,
    new: &str,
) -> Result<(), String> {
    let [old, renamed] = [before, after].map(|files| RuleFile::of(files, file));
    match old.zip(renamed) {
        Some((old, renamed)) if old.structure() == renamed.structure() => Ok(()),
        _ => Err(format!(
            "in {}, `{new}` would be mixed up with another name, or be read as another kind of name",
            file.name()
        )),
    }
}

/// The nearest name, for each typo in a range.
pub fn fixes(files: &Files, file: &RuleFile, within: Span) -> Vec<crate::actions::Action> {
    let is_safe = check_safe(files, &[&file.text]).is_ok();
    let here = file.program.diagnostics.iter().filter(|found| is_safe && found.span.meets(within));
    let action = |found: &base::diagnostic::Diagnostic, fix: &base::diagnostic::Fix| {
        crate::actions::Action {
            title: fix.title.clone(),
            file: FileEdits { text: file.text.clone(), edits: fix.edits.clone() },
            fixes: Some(found.clone()),
        }
    };
    here.flat_map(|found| found.fixes.iter().map(|fix| action(found, fix))).collect()
}
