//! Folding and selection ranges.

use crate::analysis::Analysis;
use base::files::Text;
use base::text::Span;
use syntax::NodeKind;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Foldable {
    pub span: Span,
    pub is_comment: bool,
}

pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    by_lines(analysis.version(), &foldables(analysis))
}

pub(crate) fn foldables(analysis: &Analysis) -> Vec<Foldable> {
    let comments = analysis.file().stand_in.block_comments();
    let regions =
        analysis.file().regions.iter().filter(|region| region.kind != NodeKind::GomModule);
    let regions = regions.map(|region| Foldable { span: region.span, is_comment: false });
    regions.chain(comments.map(|span| Foldable { span, is_comment: true })).collect()
}

pub(crate) fn by_lines(text: &Text, all: &[Foldable]) -> Vec<Fold> {
    let lines = text.lines();
    let fold = |&Foldable { span, is_comment }| {
        // The closing brace stays in view.
        let last_line =
            lines.line_of(span.end).saturating_sub(u32::from(text[span.range()].ends_with('}')));
        Fold { first_line: lines.line_of(span.start), last_line, is_comment }
    };
    let mut folds: Vec<Fold> =
        all.iter().map(fold).filter(|fold| fold.first_line < fold.last_line).collect();
    folds.sort_by_key(|fold| (fold.first_line, std::cmp::Reverse(fold.last_line), fold.is_comment));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

const MOST_SELECTIONS: usize = 100;

/// Each holds the one before it.
pub fn selections(analysis: &Analysis, offset: u32) -> Vec<Span> {
    let file = analysis.file();
    let word =
        Some(syntax::cursor::word_at(analysis.text(), offset)).filter(|word| !word.is_empty());
    let headers = super::match_at(analysis, offset)
        .into_iter()
        .flat_map(|block| &block.rules)
        .map(|rule| rule.header);
    let constructs = file
        .terms
        .iter()
        .map(|term| term.span)
        .chain(file.expressions.iter().copied())
        .chain(file.regions.iter().map(|region| region.span));
    let mut spans: Vec<Span> =
        constructs.chain(headers).chain(word).filter(|span| span.touches(offset)).collect();
    spans.sort_by_key(|span| span.len());
    spans.truncate(MOST_SELECTIONS);
    spans.push(Span::new(0, analysis.text().len()));
    spans.dedup_by(|outer, inner| outer == inner || !outer.contains(*inner));
    spans
}
