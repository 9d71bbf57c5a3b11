//! Requests for something to show.

use tower_lsp::lsp_types::*;

use super::super::convert::{Converter, markup};
use super::super::spelling::path_of;
use super::{Document, Request};
use base::text::{Span, line_around};
use ide::analysis::live;
use ide::ranges;
use ide::rule_files;
use ide::semantic_tokens::Kind;

pub fn hover(request: &Request, params: HoverParams) -> Option<Hover> {
    let (view, (document, offset)) =
        (request.view, request.near_cursor(&params.text_document_position_params)?);
    let (span, text) = match &document {
        Document::Tom(analysis) => {
            ide::hover::hover(&request.with_libraries_unless_jdtls(analysis), offset)?
        }
        Document::Rules(files, rules) => rule_files::display::hover(files, rules, offset)?,
    };
    Some(Hover {
        contents: HoverContents::Markup(markup(&text, view.abilities.hover_markdown)),
        range: Some(view.range(document.text(), span)),
    })
}

/// `tom/explain`: the derivation of the rule at the cursor, or else on its line.
pub fn explain(request: &Request, params: TextDocumentPositionParams) -> Option<String> {
    let (document, offset) = request.place(&params)?;
    let explain = |span| match &document {
        Document::Tom(analysis) => ide::explain::explain(analysis, span),
        Document::Rules(files, rules) => {
            rule_files::display::explain(files, rules, span, rules::explain::Style::Text)
        }
    };
    let line = line_around(document.text(), offset);
    let is_in_margin = document.text()[Span { start: line.start, end: offset }].trim().is_empty();
    (!is_in_margin).then(|| explain(Span::empty(offset))).flatten().or_else(|| explain(line))
}

pub fn diagnostics(
    request: &Request,
    params: DocumentDiagnosticParams,
) -> DocumentDiagnosticReportResult {
    let (files, file) = request.view.files.seen_from(&path_of(&params.text_document.uri));
    let (report, _) = live::report(&files, &file);
    let findings = request.view.findings(&files, &file, &report);
    let items = Converter { view: request.view, files: &files }.diagnostics(findings.as_deref());
    let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
    DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report,
    })
    .into()
}

pub fn inlay_hints(request: &Request, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let (view, (document, within)) =
        (request.view, request.near(&params.text_document, params.range)?);
    let hints = match &document {
        Document::Tom(analysis) => ide::inlay_hints::inlay_hints(analysis, within, view.switches),
        Document::Rules(_, rules) if view.switches.sorts => {
            rule_files::display::inlay_hints(rules, within)
        }
        Document::Rules(..) => vec![],
    };
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: view.position(document.text(), hint.offset),
        label: hint.label.into(),
        kind: Some(if hint.is_sort { InlayHintKind::TYPE } else { InlayHintKind::PARAMETER }),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    });
    Some(hints.collect())
}

fn tokens(
    request: &Request,
    document: &TextDocumentIdentifier,
    range: Option<Range>,
) -> Option<SemanticTokens> {
    let (text, all) = match request.rule_file(document) {
        Some((_, rules)) => {
            (rules.text.clone(), rule_files::display::semantic_tokens(&rules).collect())
        }
        None => {
            let (files, text) = request.text_if(document, syntax::is_tom)?;
            live::tokens(&files, &text.file).map(|all| (text, all))?
        }
    };
    let (view, within) = (request.view, range.map(|range| request.view.span(&text, range)));
    let mut previous = Position::default();
    let encoded = all
        .iter()
        .filter(|token| within.is_none_or(|within| within.meets(token.span)))
        .map(|token| {
            let Range { start, end } = view.range(&text, token.span);
            let before = std::mem::replace(&mut previous, start);
            SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line { before.character } else { 0 },
                length: end.character.saturating_sub(start.character),
                token_type: match token.kind {
                    Kind::PatternVariable | Kind::JavaVariable => 0,
                    Kind::Parameter => 1,
                    Kind::Operator => 2,
                    Kind::Strategy => 3,
                    Kind::JavaCall => 4,
                    Kind::Sort => 5,
                    Kind::Slot => 6,
                },
                token_modifiers_bitset: u32::from(token.is_declaration)
                    | u32::from(token.kind == Kind::PatternVariable) << 1,
            }
        });
    Some(SemanticTokens { result_id: None, data: encoded.collect() })
}

pub fn all_tokens(request: &Request, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
    tokens(request, &params.text_document, None).map(Into::into)
}

pub fn tokens_in_range(
    request: &Request,
    params: SemanticTokensRangeParams,
) -> Option<SemanticTokensRangeResult> {
    tokens(request, &params.text_document, Some(params.range)).map(Into::into)
}

pub fn folds(request: &Request, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let folds = match request.rule_file(&params.text_document) {
        Some((_, rules)) => rule_files::display::folds(&rules),
        None => {
            let (files, text) = request.text_if(&params.text_document, syntax::is_tom)?;
            live::folds(&files, &text.file)?
        }
    };
    let folds = folds.into_iter().map(|fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    Some(folds.take(request.view.abilities.most_folds.unwrap_or(usize::MAX)).collect())
}

pub fn selections(request: &Request, params: SelectionRangeParams) -> Option<Vec<SelectionRange>> {
    let (view, analysis) = (request.view, request.analysis(&params.text_document)?);
    let chain = |position| {
        let spans = ranges::selections(&analysis, view.offset(analysis.version(), position))
            .into_iter()
            .rev();
        spans.fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange {
                range: view.range(analysis.version(), span),
                parent: parent.map(Box::new),
            })
        })
    };
    params.positions.into_iter().map(chain).collect()
}
