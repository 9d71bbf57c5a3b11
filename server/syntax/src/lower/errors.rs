//! Syntax errors: at most one for each half-typed construct.

use super::{Lowering, Node, NodeKind};
use crate::keywords::{self, Role};
use base::diagnostic::{Code, Diagnostic};
use base::text::{Span, line_around};

impl Lowering<'_> {
    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.file.errors.push(Diagnostic::new(Code::Syntax, self.first_line(span), message));
    }

    fn first_line(&self, span: Span) -> Span {
        let line = self.text[span].split(['\n', '\r']).next().unwrap_or_default().trim_end();
        Span { start: span.start, end: span.start + line.len() as u32 }
    }

    /// Returns whether the bracket that `opener` starts in `node` has its partner.
    pub(super) fn check_closed(&mut self, node: Node, opener: &str) -> bool {
        let is_closed = node.children().last().is_none_or(|last| last.kind() != NodeKind::Unclosed);
        if !is_closed {
            let start =
                node.span().start as usize + self.text[node.span()].find(opener).unwrap_or(0);
            let end = (start + opener.len()).min(node.span().end as usize);
            self.error(
                Span::new(start, self.text.floor_char_boundary(end)),
                format!("this `{opener}` is never closed"),
            );
        }
        is_closed
    }

    /// An error whose cause is known, so that `recovery` has nothing to add.
    pub(super) fn explained(&mut self, span: Span, message: &str, help: &str) -> &mut Diagnostic {
        let error = Diagnostic::new(Code::Syntax, self.first_line(span), message).help(help);
        self.file.errors.push_mut(error)
    }

    pub(super) fn has_error(&self, node: Node) -> bool {
        self.recovered.iter().any(|(span, _)| node.span().contains(*span))
    }

    pub(super) fn check_keywords(&mut self, java: Node) {
        if self.file.errors.len() < MOST_ERRORS
            && let Some((error, island)) = crate::recovery::misspelt_keyword(self.text, java.span())
        {
            self.file.errors.push(error);
            self.file.broken.push(island);
            self.file.may_hide_declaration(island);
        }
    }

    pub(super) fn unfinished_island(&mut self, node: Node) {
        let keyword = &self.text[self.keyword(node)];
        let role = keywords::named(keyword.trim_start_matches('%')).map(|found| found.role);
        self.file.may_hide_declarations |= !matches!(role, Some(Role::Statement | Role::Link));
        self.region(node);
        self.error(node.span(), format!("this `{keyword}` is unfinished"));
    }

    pub(super) fn unfinished_rule(&mut self, node: Node) {
        self.error(node.span(), "expected a rule: `pattern -> { action }`");
    }

    pub(super) fn removed(&mut self, node: Node) {
        let span = self.keyword(node);
        let keyword = &self.text[span];
        let replacement = keywords::named(&keyword[1..]).map_or("", |removed| removed.form);
        self.file.may_hide_declarations |= keyword != "%rule";
        self.report_removed(span, &format!("`{keyword}`"), replacement);
    }

    pub(super) fn report_removed(&mut self, span: Span, what: &str, replacement: &str) {
        let message = format!("{what} was removed from Tom: {replacement}");
        self.file.errors.push(Diagnostic::new(Code::RemovedConstruct, span, message));
    }

    /// Adds what the parser itself recovered from, then keeps the first error of each construct.
    pub(super) fn finish_errors(&mut self) {
        let recovered = self.recovered;
        for (span, missing) in recovered {
            match missing.as_deref() {
                Some("identifier") => self.error(*span, "expected a name"),
                Some(token)
                    if token.starts_with(|c: char| c.is_ascii_punctuation() && c != '_') =>
                {
                    self.error(*span, format!("expected `{token}`"))
                }
                Some(_) => self.error(*span, "something is missing here"),
                None => {
                    let excerpt: String =
                        self.text[self.first_line(*span)].chars().take(24).collect();
                    self.error(*span, format!("expected Tom or Java here, found `{excerpt}`"));
                }
            }
        }
        let mut errors = std::mem::take(&mut self.file.errors);
        errors.sort_by_key(|error| error.span.start);
        let mut reported = rustc_hash::FxHashSet::default();
        for error in errors.into_iter().take(MOST_ERRORS) {
            if error.code != Code::Syntax || reported.insert(self.mark_broken(error.span)) {
                self.file.errors.push(error);
            }
        }
    }

    /// Returns the construct that the error spoils.
    fn mark_broken(&mut self, error: Span) -> Span {
        let skipped = self
            .recovered
            .iter()
            .find(|(span, _)| span.start == error.start)
            .map(|(span, _)| *span);
        let around = self
            .file
            .regions
            .iter()
            .filter(|region| region.span.contains(skipped.unwrap_or(error)));
        let innermost = around
            .filter(|region| !matches!(region.kind, NodeKind::Block | NodeKind::Rules))
            .min_by_key(|r| r.span.len());
        let is_in_terms = |kind| {
            matches!(
                kind,
                NodeKind::Rule
                    | NodeKind::RewriteRule
                    | NodeKind::GraphRule
                    | NodeKind::Match
                    | NodeKind::Visit
                    | NodeKind::Definition
                    | NodeKind::Hook
            )
        };
        let (kind, construct) = innermost
            .map_or((NodeKind::SourceFile, line_around(self.text, error.start)), |region| {
                (region.kind, region.span)
            });
        if skipped.is_some() && !is_in_terms(kind) {
            self.file.may_hide_declaration(error);
        }
        let spoils_whole = matches!(
            kind,
            NodeKind::Rule
                | NodeKind::RewriteRule
                | NodeKind::GraphRule
                | NodeKind::Typeterm
                | NodeKind::Operator
                | NodeKind::ListOperator
        );
        self.file.broken.push(if spoils_whole { construct } else { skipped.unwrap_or(error) });
        construct
    }
}

/// A file with more is not Tom, and each error costs a search.
const MOST_ERRORS: usize = 200;
