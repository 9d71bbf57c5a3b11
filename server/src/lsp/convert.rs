//! Between our spans and values and the protocol's.

use std::collections::{BTreeMap, HashMap};

use tower_lsp::lsp_types::*;

use super::view::View;
use base::diagnostic::{self, Code, Severity};
use base::files::{FileId, Files, Text};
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

/// What the user is asked before some edits are made.
pub struct Question {
    id: String,
    annotation: ChangeAnnotation,
}

impl Question {
    pub fn new(id: &str, label: &str, reason: &str) -> Self {
        let (label, description) = (label.into(), Some(reason.into()));
        Self {
            id: id.into(),
            annotation: ChangeAnnotation { label, needs_confirmation: Some(true), description },
        }
    }
}

/// Converts places and edits to the protocol's form, for one answer.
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

    /// Each group of edits may come with a question for the user, if the client `confirms_edits`.
    pub fn workspace_edit(&self, groups: &[(&[FileEdits], Option<Question>)]) -> WorkspaceEdit {
        let mut by_file: BTreeMap<&FileId, Vec<OneOf<TextEdit, AnnotatedTextEdit>>> =
            BTreeMap::new();
        for (files, question) in groups {
            for FileEdits { text, edits } in *files {
                let converted = edits.iter().map(|edit| {
                    let text_edit =
                        TextEdit::new(self.view.range(text, edit.span), edit.text.clone());
                    match question {
                        Some(Question { id, .. }) => {
                            OneOf::Right(AnnotatedTextEdit { text_edit, annotation_id: id.clone() })
                        }
                        None => OneOf::Left(text_edit),
                    }
                });
                by_file.entry(&text.file).or_default().extend(converted);
            }
        }
        let documents = by_file.into_iter().filter_map(|(file, edits)| {
            let version = self.files.buffers().of(file).map(|buffer| buffer.version);
            let text_document = OptionalVersionedTextDocumentIdentifier {
                uri: self.view.url_of(self.files, file)?,
                version,
            };
            Some(TextDocumentEdit { text_document, edits })
        });
        if !self.view.abilities.versioned_edits {
            let plain = |edit| if let OneOf::Left(plain) = edit { Some(plain) } else { None };
            let changes = documents.map(|document| {
                (document.text_document.uri, document.edits.into_iter().filter_map(plain).collect())
            });
            return WorkspaceEdit::new(changes.collect());
        }
        let asked =
            groups.iter().filter(|(files, _)| !files.is_empty()).flat_map(|(_, question)| question);
        let annotations: HashMap<_, _> =
            asked.map(|question| (question.id.clone(), question.annotation.clone())).collect();
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(documents.collect())),
            change_annotations: Some(annotations).filter(|annotations| !annotations.is_empty()),
            changes: None,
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

/// Whether the client asks for actions of a kind. `refactor` takes in `refactor.rewrite`.
pub fn is_wanted(context: &CodeActionContext, kind: &CodeActionKind) -> bool {
    let covers = |wanted: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(wanted.as_str());
        wanted.as_str().is_empty()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    context.only.as_ref().is_none_or(|only| only.iter().any(covers))
}
