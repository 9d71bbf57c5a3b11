//! Between our spans and values and the protocol's.

use std::collections::HashMap;
use std::sync::Arc;

use tower_lsp::lsp_types::*;

use super::state::View;
use crate::diagnostic::{self, Code, Severity};
use crate::ide::{FileEdits, Markup, Place};
use crate::signature::Source;
use crate::text::{self, Span};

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

impl View {
    pub fn offset(&self, source: &Source, position: Position) -> u32 {
        source.lines().offset(&source.text, text_position(position), self.abilities.columns)
    }

    pub fn span(&self, source: &Source, range: Range) -> Span {
        let (start, end) = (self.offset(source, range.start), self.offset(source, range.end));
        Span { start: start.min(end), end: start.max(end) }
    }

    pub fn position(&self, source: &Source, offset: u32) -> Position {
        let position = source.position(offset, self.abilities.columns);
        Position::new(position.line, position.column)
    }

    pub fn range(&self, source: &Source, span: Span) -> Range {
        Range::new(self.position(source, span.start), self.position(source, span.end))
    }

    pub fn location(&self, place: &Place) -> Option<Location> {
        Some(Location::new(self.url_of(&place.source.path)?, self.range(&place.source, place.span)))
    }

    pub fn workspace_edit(&self, files: &[FileEdits]) -> WorkspaceEdit {
        let converted = files.iter().filter_map(|FileEdits { source, edits }| {
            let edits: Vec<TextEdit> = edits
                .iter()
                .map(|edit| TextEdit::new(self.range(source, edit.span), edit.text.clone()))
                .collect();
            Some((
                self.url_of(&source.path)?,
                self.snapshot.workspace.document(&source.path).map(|document| document.version),
                edits,
            ))
        });
        if !self.abilities.versioned_edits {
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

    pub fn diagnostics(
        &self,
        source: &Arc<Source>,
        diagnostics: &[diagnostic::Diagnostic],
    ) -> Vec<Diagnostic> {
        let mut kept: Vec<_> = diagnostics.iter().collect();
        if kept.len() > MOST_DIAGNOSTICS {
            kept.sort_by_key(|diagnostic| diagnostic.severity);
        }
        kept.into_iter()
            .take(MOST_DIAGNOSTICS)
            .map(|diagnostic| self.diagnostic(source, diagnostic))
            .collect()
    }

    pub fn diagnostic(
        &self,
        source: &Arc<Source>,
        diagnostic: &diagnostic::Diagnostic,
    ) -> Diagnostic {
        let related = diagnostic.related.iter().filter_map(|related| {
            let other = related.file.as_ref().filter(|file| **file != source.path);
            let source = other
                .map_or(Some(source.clone()), |file| self.snapshot.workspace.source(file).ok())?;
            Some(DiagnosticRelatedInformation {
                location: self.location(&Place { source, span: related.span })?,
                message: related.message.clone(),
            })
        });
        let (mut related, mut message): (Vec<_>, _) =
            (related.collect(), diagnostic.full_message());
        if !self.abilities.related_information {
            message.extend(related.drain(..).map(|related| {
                format!("\nline {}: {}", related.location.range.start.line + 1, related.message)
            }));
        }
        let is_faded = self.abilities.faded_diagnostics
            && matches!(diagnostic.code, Code::UnusedVariable | Code::UnreachableRule);
        Diagnostic {
            range: self.range(source, diagnostic.span),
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
