//! The output formats of `check`, all fed by the same diagnostics.

mod human;
mod json;
mod lines;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use crate::diagnostic::{Diagnostic, Related, Severity};
use crate::signature::Source;
use crate::text::{Columns, Position, Span};
use crate::workspace::{Workspace, standard};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Annotated source excerpts
    #[default]
    Human,
    /// One line for each diagnostic
    Concise,
    /// One JSON document
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// GitHub Actions annotations
    Github,
}

impl Format {
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Human | Self::Concise | Self::Github)
    }

    pub fn render(self, report: &Report) -> String {
        let each = |render: &dyn Fn(&Arc<Source>, &Diagnostic) -> String| {
            report
                .diagnostics()
                .map(|(source, diagnostic)| render(source, diagnostic) + "\n")
                .collect()
        };
        match self {
            Self::Human => each(&|source, diagnostic| human::render(report, source, diagnostic)),
            Self::Concise => each(&|source, diagnostic| lines::concise(source, diagnostic)),
            Self::Github => each(&|source, diagnostic| lines::github(source, diagnostic)),
            Self::Json => format!("{:#}\n", json::plain(report)),
            Self::Sarif => format!("{:#}\n", json::sarif(report)),
        }
    }
}

pub struct FileReport {
    pub source: Arc<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

pub struct Report<'a> {
    /// In order of path.
    pub files: Vec<FileReport>,
    pub workspace: &'a Workspace,
    pub checked: usize,
}

impl Report<'_> {
    fn diagnostics(&self) -> impl Iterator<Item = (&Arc<Source>, &Diagnostic)> {
        self.files.iter().flat_map(|file| {
            file.diagnostics.iter().map(move |diagnostic| (&file.source, diagnostic))
        })
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics().filter(|(_, diagnostic)| diagnostic.severity == severity).count()
    }

    /// Each related place, with its file.
    fn related<'d>(
        &self,
        own: &Arc<Source>,
        diagnostic: &'d Diagnostic,
    ) -> Vec<(Arc<Source>, &'d Related)> {
        let source = |related: &Related| match &related.file {
            Some(file) if *file != own.path => {
                _ = standard::materialize(file);
                self.workspace.source(file).ok()
            }
            _ => Some(own.clone()),
        };
        diagnostic.related.iter().filter_map(|related| Some((source(related)?, related))).collect()
    }
}

/// From the current folder if it is below that, and with `/` between folders.
fn shown_path(path: &Path) -> String {
    static CURRENT: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    path.strip_prefix(&*CURRENT)
        .unwrap_or(path)
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// The start and the end, counted from 1 and in characters.
fn ends(source: &Source, span: Span) -> [Position; 2] {
    [span.start, span.end]
        .map(|offset| source.position(offset, Columns::Characters))
        .map(|at| Position { line: at.line + 1, column: at.column + 1 })
}

/// Keeps source text from steering a terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}
