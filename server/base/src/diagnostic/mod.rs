//! The one value that every layer reports with, and every output format reads.

mod code;
mod wording;

pub use code::{Code, Severity};
pub use wording::{a, counted, nearest, quoted};

use crate::files::FileId;
use crate::text::{Edit, Location, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// The label is printed beside the mark at `span`.
    pub label: Option<String>,
    pub related: Vec<Related>,
    pub help: Option<String>,
    /// The fixes that are plain where the fault is found. The `ide` layer adds those that take a
    /// search.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// The file that the span is in, or `None` if that is the diagnostic's own file.
    pub file: Option<FileId>,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let severity = code.default_severity();
        Self {
            code,
            severity,
            span,
            message: message.into(),
            label: None,
            related: vec![],
            help: None,
            fixes: vec![],
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message, the label and the help, one to a line.
    pub fn full_message(&self) -> String {
        let help = self.help.iter().map(|help| format!("help: {help}"));
        [&self.message]
            .into_iter()
            .chain(&self.label)
            .cloned()
            .chain(help)
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { file: None, span, message: message.into() });
        self
    }

    pub fn related_in(mut self, location: Location, message: impl Into<String>) -> Self {
        self.related.push(Related {
            file: Some(location.file),
            span: location.span,
            message: message.into(),
        });
        self
    }

    pub fn fix(mut self, title: impl Into<String>, edit: Edit) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: vec![edit] });
        self
    }

    /// Offers the candidate nearest to the misspelt name at `span`.
    pub fn suggest<'a>(self, typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let span = self.span;
        match nearest(typed, candidates) {
            Some(near) => self
                .help(format!("did you mean `{near}`?"))
                .fix(format!("Change to `{near}`"), Edit::replace(span, near)),
            None => self,
        }
    }
}
