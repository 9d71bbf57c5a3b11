//! Renames a declaration everywhere, or says why not.
//!
//! A use that may or may not be ours is set apart, for the user to decide. Before anything is
//! offered, the edits are tried on a fork of the files, where each use must still be one.

mod clashes;

use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic};
use base::files::{FileKind, Files, Text};
use base::paths::folder_of;
use base::text::{Columns, Edit, Span};
use tom::syntax::tokens::{is_identifier, is_keyword};

use crate::analysis::{Analysis, Symbol};
use crate::edits::{applied, check_safe};
use crate::uses::{FileUses, Reach, Role, Sought, Use};
use crate::{FileEdits, Project};

#[derive(Default)]
pub struct Renamed {
    pub files: Vec<FileEdits>,
    /// For what may just as well be something else.
    pub doubtful: Vec<FileEdits>,
}

struct Renaming<'a> {
    sought: Sought,
    new: &'a str,
}

/// The part of the name under the cursor that would change: the `L` of `ConsL`.
/// `None` where there is no name.
pub fn prepare(analysis: &Analysis, offset: u32) -> Option<Result<Span, String>> {
    let (word, _) = crate::navigation::origins(analysis, offset)?;
    Some(target(analysis, offset).map(|sought| suffix(word, &sought.name)))
}

fn target(analysis: &Analysis, offset: u32) -> Result<Sought, String> {
    let (word, origins) =
        crate::navigation::origins(analysis, offset).ok_or("there is no name here")?;
    let name = &analysis.text()[word];
    let Some((sought, in_tom)) = Sought::at(analysis, offset) else {
        return Err(match origins.is_empty() {
            true => format!("`{name}` is a Java name whose declaration is out of sight"),
            false => "rename the file and its module instead".into(),
        });
    };
    match in_tom {
        Some((_, Symbol::Link(_))) => Err("rename the file and its module instead".into()),
        _ if tom::signature::standard::contains(&sought.definition.file) => {
            Err(format!("`{name}` belongs to Tom's standard library"))
        }
        _ if sought.definition.span.is_empty() => {
            Err(format!("`{name}` is a name that Tom generates"))
        }
        None if origins.len() > 1 => {
            Err(format!("this call may mean any of several methods `{name}`"))
        }
        None if sought.reach == Reach::Project => Err(format!(
            "`{name}` is a Java name that is not private, so code out of sight may use or override it"
        )),
        _ => Ok(sought),
    }
}

fn suffix(word: Span, name: &str) -> Span {
    Span { start: word.end - (name.len() as u32).min(word.len()), end: word.end }
}

pub fn rename(
    project: Project,
    analysis: &Analysis,
    offset: u32,
    new: &str,
) -> Result<Renamed, String> {
    let sought = target(analysis, offset)?;
    if !is_identifier(new) || is_keyword(new) {
        return Err(format!(
            "`{new}` is not a valid name: it must be a letter, then letters, digits or `_`, and no Java keyword"
        ));
    }
    if sought.role == Role::Sort && is_keyword(&new.to_lowercase()) {
        return Err(format!(
            "Gom would name a package `{}`, which is a Java keyword",
            new.to_lowercase()
        ));
    }
    if sought.name == new {
        return Ok(Renamed::default());
    }
    let renaming = Renaming { sought, new };
    let all = renaming.find_uses(project, analysis)?;
    let edits = |is_certain| {
        let of_file = |FileUses { text, uses }: &FileUses| {
            let edits = uses
                .iter()
                .filter(|own| own.is_certain == is_certain)
                .map(|own| renaming.edit(own));
            FileEdits { text: text.clone(), edits: edits.collect() }
        };
        all.iter().map(of_file).filter(|file| !file.edits.is_empty()).collect::<Vec<_>>()
    };
    let renamed = Renamed { files: edits(true), doubtful: edits(false) };
    let touched: Vec<&Arc<Text>> =
        all.iter().filter(|file| !file.uses.is_empty()).map(|file| &file.text).collect();
    check_safe(project.files, &touched)?;
    let after = applied(project.files, &renamed.files);
    for FileUses { text, .. } in all.iter().filter(|file| file.text.file.kind() == FileKind::Rules)
    {
        crate::rule_files::names::verify(project.files, &after, &text.file, new)?;
    }
    renaming.verify(project.files, &after, &renamed.files)?;
    Ok(renamed)
}

impl Renaming<'_> {
    fn find_uses(&self, project: Project, analysis: &Analysis) -> Result<Vec<FileUses>, String> {
        if self.sought.reach == Reach::Project {
            check_listed(analysis)?;
        }
        let of_file = |file: &Analysis| {
            let uses = self.sought.uses_in(file);
            self.check(file, &uses).map(|()| FileUses { text: file.version().clone(), uses })
        };
        let visited = self.sought.in_each_file(project, analysis, Some(self.new), of_file);
        let mut all: Vec<FileUses> = visited.into_iter().collect::<Result<_, _>>()?;
        let grammars = self.sought.uses_in_grammars(project, analysis);
        for FileUses { text, .. } in
            grammars.iter().filter(|file| file.uses.iter().any(|own| own.is_certain))
        {
            let grammar = text.file.name();
            if !self.new.starts_with(char::is_uppercase) {
                return Err(format!(
                    "`{grammar}` uses it as a token, which must start with a capital"
                ));
            }
            if tom::syntax::tokens::tokens(text, Span::new(0, text.len()))
                .any(|token| &text[token.span] == self.new)
            {
                return Err(format!("`{grammar}` already has a `{}`", self.new));
            }
        }
        all.extend(grammars);
        all.extend(self.sought.uses_in_rule_files(project, analysis));
        Ok(all)
    }

    fn edit(&self, own: &Use) -> Edit {
        let text = if own.is_package { self.new.to_lowercase() } else { self.new.to_owned() };
        Edit::replace(suffix(own.span, &self.sought.name), text)
    }

    /// A last guard, for whatever the checks do not foresee: the edited files must get no new
    /// error, and the new name must have the uses that the old one had.
    fn verify(&self, before: &Files, after: &Files, edited: &[FileEdits]) -> Result<(), String> {
        let definition = &self.sought.definition;
        let home = edited
            .iter()
            .filter(|file| file.text.file == definition.file)
            .flat_map(|file| &file.edits);
        let earlier = home.filter(|edit| edit.span.start < definition.span.start);
        let start = earlier.fold(definition.span.start, |start, edit| {
            start + edit.text.len() as u32 - edit.span.len()
        });
        let renamed =
            self.sought.renamed(self.new, Span { start, end: start + self.new.len() as u32 });
        let count = |errors: &[Diagnostic], code: Code| {
            errors.iter().filter(|error| error.code == code).count()
        };
        for FileEdits { text, edits } in edited
            .iter()
            .filter(|file| !matches!(file.text.file.kind(), FileKind::Grammar | FileKind::Rules))
        {
            let analysis =
                |files| Analysis::of(files, &text.file).map_err(|reason| reason.to_string());
            let (old, new) = (analysis(before)?, analysis(after)?);
            if let Some(error) = new
                .errors()
                .iter()
                .find(|error| count(new.errors(), error.code) > count(old.errors(), error.code))
            {
                return Err(format!(
                    "it would cause an error at {}: {}",
                    cite(&new, error.span),
                    error.message
                ));
            }
            if renamed.uses_in(&new).iter().filter(|own| own.is_certain).count() != edits.len() {
                return Err(format!(
                    "in {}, `{}` would be mixed up with another name",
                    text.file.name(),
                    self.new
                ));
            }
        }
        Ok(())
    }
}

/// A rename that missed some files would break them.
fn check_listed(analysis: &Analysis) -> Result<(), String> {
    let address = analysis.files().address(analysis.id());
    let listings =
        analysis.files().listings(Some(folder_of(&address)), base::project::Reach::Sources);
    match listings.iter().find(|listing| listing.is_cut) {
        Some(cut) => Err(format!("`{}` has too many files to search them all", cut.root.display())),
        None => Ok(()),
    }
}

fn cite(file: &Analysis, span: Span) -> String {
    format!(
        "{}:{}",
        file.id().name(),
        file.source().position(span.start, Columns::Characters).line + 1
    )
}
