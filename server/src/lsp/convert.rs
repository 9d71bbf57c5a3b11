//! Between our spans and values and the protocol's.

use std::collections::HashMap;

use tower_lsp::lsp_types::*;

use super::state::View;
use base::diagnostic::{self, Code, Severity};
use base::files::{Files, Text};
use base::text::{self, Span};
use ide::analysis::Findings;
use ide::{FileEdits, Markup, Place};

/// More would only slow the editor down. Errors are kept first.
const MOST_DIAGNOSTICS: usize = 2_000;

pub fn text_position(position: Position) -> text::Position {
    text::Position { line: position.line, column: position.character }
}

pub fn markup(markup: &Markup, as_markdown: bool) -> MarkupContent {
    MarkupContent {
        kind: if as_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
        value: markup.render(as_markdown),
    }
}

pub fn documentation(text: &Markup, as_markdown: bool) -> Option<Documentation> {
    (!text.is_empty()).then(|| {
        if as_markdown {
            Documentation::MarkupContent(markup(text, true))
        } else {
            Documentation::String(text.render(false))
        }
    })
}

/// Converts for one answer.
#[derive(Clone, Copy)]
pub struct Converter<'a> {
    pub view: &'a View,
    /// The view's own, or as they are seen from one buffer.
    pub files: &'a Files,
}

impl View {
    pub fn offset(&self, text: &Text, position: Position) -> u32 {
        text.lines().offset(text, text_position(position), self.abilities.columns)
    }

    pub fn span(&self, text: &Text, range: Range) -> Span {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        Span { start: start.min(end), end: start.max(end) }
    }

    pub fn position(&self, text: &Text, offset: u32) -> Position {
        let position = text.position(offset, self.abilities.columns);
        Position::new(position.line, position.column)
    }

    pub fn range(&self, text: &Text, span: Span) -> Range {
        Range::new(self.position(text, span.start), self.position(text, span.end))
    }
}

impl Converter<'_> {
    pub fn location(&self, place: &Place) -> Option<Location> {
        self.location_in(&place.text, place.span)
    }

    fn location_in(&self, text: &Text, span: Span) -> Option<Location> {
        Some(Location::new(self.view.url_of(self.files, &text.file)?, self.view.range(text, span)))
    }

    pub fn workspace_edit(&self, files: &[FileEdits]) -> WorkspaceEdit {
        let converted = files.iter().filter_map(|FileEdits { text, edits }| {
            let edits: Vec<TextEdit> = edits
                .iter()
                .map(|edit| TextEdit::new(self.view.range(text, edit.span), edit.text.clone()))
                .collect();
            let version = self.files.buffer_of(&text.file).map(|buffer| buffer.version);
            Some((self.view.url_of(self.files, &text.file)?, version, edits))
        });
        if !self.view.abilities.versioned_edits {
            return WorkspaceEdit::new(
                converted.map(|(url, _, edits)| (url, edits)).collect::<HashMap<_, _>>(),
            );
        }
        let versioned = converted.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..Default::default()
        }
    }

    pub fn diagnostics(&self, findings: Option<&Findings>) -> Vec<Diagnostic> {
        let Some(findings) = findings else { return vec![] };
        let mut kept: Vec<_> = findings.diagnostics.iter().collect();
        if kept.len() > MOST_DIAGNOSTICS {
            kept.sort_by_key(|diagnostic| diagnostic.severity);
        }
        kept.into_iter()
            .take(MOST_DIAGNOSTICS)
            .map(|diagnostic| self.diagnostic(findings, diagnostic))
            .collect()
    }

    pub fn diagnostic(
        &self,
        findings: &Findings,
        diagnostic: &diagnostic::Diagnostic,
    ) -> Diagnostic {
        let related = findings.related(diagnostic).filter_map(|(text, related)| {
            let location = self.location_in(text, related.span)?;
            Some(DiagnosticRelatedInformation { location, message: related.message.clone() })
        });
        let mut related: Vec<_> = related.collect();
        let mut message = diagnostic.full_message();
        if !self.view.abilities.related_information {
            message.extend(related.drain(..).map(|related| {
                format!("\nline {}: {}", related.location.range.start.line + 1, related.message)
            }));
        }
        let is_faded = self.view.abilities.faded_diagnostics
            && matches!(diagnostic.code, Code::UnusedVariable | Code::UnreachableRule);
        Diagnostic {
            range: self.view.range(&findings.text, diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Info => DiagnosticSeverity::INFORMATION,
                Severity::Hint | Severity::Off => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().into())),
            source: Some("tom".into()),
            message,
            related_information: Some(related).filter(|related| !related.is_empty()),
            tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }
}
