//! Quick fixes and rewrites. Each file opens with a before and after.

mod add_import;
mod add_include;
mod declare_operator;
mod fill_arguments;
mod insert_missing_cases;
mod remove_unused;
mod silence;
mod state_sort;
mod switch_notation;

use super::{FileEdits, Project};
use crate::analysis::{Analysis, report};
use crate::edits::check_safe;
use base::diagnostic::{Code, Diagnostic, Severity};
use base::text::{Edit, Span, line_around};
use syntax::{Application, TermId};

#[derive(Debug)]
pub struct Action {
    pub title: String,
    pub file: FileEdits,
    /// The diagnostic that the action fixes, or `None` for a refactoring.
    pub fixes: Option<Diagnostic>,
}

struct Offers<'a> {
    project: Project<'a>,
    analysis: &'a Analysis,
    /// The diagnostic that an action is being sought for.
    diagnostic: Option<&'a Diagnostic>,
    actions: Vec<Action>,
}

const MOST_DIAGNOSTICS: usize = 50;

pub fn actions(project: Project, analysis: &Analysis, selection: Span) -> Vec<Action> {
    let report = report(project.files, analysis.id(), Severity::Hint);
    let diagnostics = report.own.as_ref().map_or(&[][..], |findings| &findings.diagnostics);
    for_diagnostics(project, analysis, diagnostics, selection)
}

/// `diagnostics` are all those of the file, which may include a Java compiler's.
pub fn for_diagnostics(
    project: Project,
    analysis: &Analysis,
    diagnostics: &[Diagnostic],
    selection: Span,
) -> Vec<Action> {
    let mut offers = Offers { project, analysis, diagnostic: None, actions: vec![] };
    for diagnostic in diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.span.meets(selection))
        .take(MOST_DIAGNOSTICS)
    {
        offers.diagnostic = Some(diagnostic);
        add_import::offer(&mut offers, diagnostic);
        diagnostic.fixes.iter().for_each(|fix| offers.add(&fix.title, fix.edits.clone()));
        add_include::offer(&mut offers, diagnostic);
        declare_operator::offer(&mut offers, diagnostic);
        fill_arguments::offer(&mut offers, diagnostic);
        state_sort::offer(&mut offers, diagnostic);
        remove_unused::offer(&mut offers, diagnostic, diagnostics);
        if diagnostic.code == Code::MissingCases {
            insert_missing_cases::offer(&mut offers, diagnostic.span.start);
        }
        silence::offer(&mut offers, diagnostic);
    }
    offers.diagnostic = None;
    insert_missing_cases::offer(&mut offers, selection.start);
    state_sort::offer_inferred(&mut offers, selection.start);
    switch_notation::offer(&mut offers, selection.start);
    offers.actions
}

/// Returns the action that sorts a file's imports and drops the unused ones, unless it would change nothing.
pub fn organize_imports(project: Project, analysis: &Analysis) -> Option<Action> {
    let java = analysis.java_at(0);
    let edit = crate::imports::Imports::of(analysis, java.root())?.organized(analysis)?;
    let mut offers = Offers { project, analysis, diagnostic: None, actions: vec![] };
    offers.add("Organize imports", vec![edit]);
    offers.actions.pop()
}

impl<'a> Offers<'a> {
    fn add(&mut self, title: &str, edits: Vec<Edit>) {
        self.add_in(title, FileEdits { text: self.analysis.version().clone(), edits });
    }

    fn add_in(&mut self, title: &str, mut file: FileEdits) {
        let is_elsewhere = file.text.file != *self.analysis.id();
        let is_closed = file.text.encoding.is_some();
        if (is_elsewhere || is_closed) && check_safe(self.project.files, &[&file.text]).is_err() {
            return;
        }
        let line_end = ["\r\n", "\r"].into_iter().find(|end| file.text.contains(end));
        line_end.iter().for_each(|end| {
            file.edits
                .iter_mut()
                .for_each(|edit| edit.text = edit.text.replace("\r\n", "\n").replace('\n', end))
        });
        if !self
            .actions
            .iter()
            .any(|action| action.title == title && action.file.edits == file.edits)
        {
            self.actions.push(Action {
                title: title.into(),
                file,
                fixes: self.diagnostic.cloned(),
            });
        }
    }

    /// The application whose operator is named at `name`.
    fn application(&self, name: Span) -> Option<(TermId, &'a Application)> {
        let file = self.analysis.file();
        file.term_ids().find_map(|term| {
            Some((
                term,
                file[term]
                    .kind
                    .application()
                    .filter(|application| application.operator.span == name)?,
            ))
        })
    }
}

/// `stem`, or else the first of `stem2`, `stem3` and so on that is free.
fn free_name(stem: &str, is_free: impl Fn(&String) -> bool) -> Option<String> {
    std::iter::once(stem.to_owned())
        .chain((2..).map(|number| format!("{stem}{number}")))
        .find(is_free)
}

fn indentation(text: &str, offset: u32) -> &str {
    let line = &text[line_around(text, offset)];
    &line[..line.len() - line.trim_start().len()]
}

/// Returns the indentation for what is inside a block that opens on the line of `offset`.
fn deeper_indentation(text: &str, offset: u32) -> String {
    [indentation(text, offset), crate::format::step_of(text)].concat()
}

/// A new line below the one that holds `offset`, if that line ends there, or else a space.
fn separator_after(text: &str, offset: u32, indent: &str) -> (u32, String) {
    let line = line_around(text, offset);
    let rest = text[offset as usize..line.end as usize].trim_start();
    if rest.is_empty() || rest.starts_with("//") {
        (line.end, format!("\n{indent}"))
    } else {
        (offset, " ".into())
    }
}
