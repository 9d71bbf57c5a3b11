//! The output formats of `check`, all fed by the same diagnostics.

mod human;
mod json;
mod lines;
mod sarif;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use base::diagnostic::{Diagnostic, Related, Severity};
use base::files::{FileId, Text};
use base::text::{Columns, Position, Span};
use ide::analysis::Findings;

use crate::library_copies;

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
        let each = |render: fn(&Entry) -> String| {
            report.entries().map(|entry| render(&entry) + "\n").collect()
        };
        match self {
            Self::Human => each(human::render),
            Self::Concise => each(lines::concise),
            Self::Github => each(lines::github),
            Self::Json => format!("{:#}\n", json::plain(report)),
            Self::Sarif => format!("{:#}\n", sarif::log(report)),
        }
    }
}

pub struct Report<'a> {
    /// The findings of each file, sorted by address.
    files: Vec<Findings>,
    address: &'a dyn Fn(&FileId) -> Arc<Path>,
    checked: usize,
    /// Why some of the work could not be done.
    failures: &'a [String],
}

/// One diagnostic, with all that printing it takes.
struct Entry<'a> {
    source: Source<'a>,
    diagnostic: &'a Diagnostic,
    related: Vec<(Source<'a>, &'a Related)>,
}

struct Source<'a> {
    /// The file's path, as it is shown.
    path: String,
    address: Arc<Path>,
    text: &'a Text,
}

impl<'a> Report<'a> {
    pub fn new(
        mut files: Vec<Findings>,
        address: &'a dyn Fn(&FileId) -> Arc<Path>,
        checked: usize,
        failures: &'a [String],
    ) -> Self {
        files.sort_by_cached_key(|findings| address(&findings.text.file));
        Self { files, address, checked, failures }
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let source = move |text| self.source(text);
        self.files.iter().flat_map(move |findings| {
            findings.diagnostics.iter().map(move |diagnostic| Entry {
                source: source(&findings.text),
                diagnostic,
                related: findings
                    .related(diagnostic)
                    .map(|(text, related)| (source(text), related))
                    .collect(),
            })
        })
    }

    fn source<'t>(&self, text: &'t Text) -> Source<'t> {
        let copy = library_copies::written_out(&text.file);
        let address = copy.map_or_else(|| (self.address)(&text.file), Arc::from);
        Source { path: shown_path(&address), address, text }
    }

    pub fn count(&self, severity: Severity) -> usize {
        let all = self.files.iter().flat_map(|findings| &findings.diagnostics);
        all.filter(|diagnostic| diagnostic.severity == severity).count()
    }
}

impl Source<'_> {
    /// The path from the root of its git repository, which is how a code host names a file.
    fn path_in_repository(&self) -> String {
        let current = std::env::current_dir().unwrap_or_default();
        let roots =
            || self.address.ancestors().skip(1).filter(|folder| folder.join(".git").exists());
        // The repository of the current folder comes first, so that a submodule's paths start at the top.
        let root = roots().find(|root| current.starts_with(root)).or_else(|| roots().next());
        match root.and_then(|root| self.address.strip_prefix(root).ok()) {
            Some(path) => path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            None => self.path.clone(),
        }
    }
}

/// Shows a path with `/` between folders, and from the current folder if it is below that.
pub fn shown_path(path: &Path) -> String {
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
        .map(|offset| source.text.position(offset, Columns::Characters))
        .map(|at| Position { line: at.line + 1, column: at.column + 1 })
}

/// Keeps source text from steering a terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}
