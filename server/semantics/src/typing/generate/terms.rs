//! CT-VAR and CT-SVAR, and the terms beyond the paper: literals, aliases, anti-patterns and XML.

use super::{Generator, type_variable};
use crate::signature::SortId;
use crate::typing::{Force, Operand, Reason, Relation, Type, TypeVariable, VariableKind};
use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};
use syntax::{TermId, TermKind};

impl Generator<'_> {
    /// The constraints of a term itself. `hint` is its position's sort, which only a bare list
    /// needs.
    pub(super) fn term(&mut self, id: TermId, hint: Option<SortId>) {
        let (file, span) = (self.file, self.file[id].span);
        let same_as = |other| Operand::Variable(TypeVariable::of(other));
        match &file[id].kind {
            TermKind::Variable { is_star, .. } => {
                self.variable(id, if *is_star { Reason::StarVariable } else { Reason::Variable })
            }
            TermKind::Wildcard { .. } => {}
            TermKind::Literal(sort) => self.has_sort(id, sort, Reason::Literal),
            TermKind::Application(application) => self.application(id, application),
            TermKind::Alias { pattern, .. } => {
                self.term(*pattern, hint);
                if !matches!(file[*pattern].kind, TermKind::Anti(_)) {
                    // Another side of `||` may give the variable another operator.
                    self.constrain(id, Relation::Equal, same_as(*pattern), Reason::Alias, span)
                        .is_on_sorts = self.is_in_disjunction;
                }
                self.variable(id, Reason::Alias);
            }
            TermKind::Anti(pattern) => {
                self.term(*pattern, hint);
                self.constrain(id, Relation::Equal, same_as(*pattern), Reason::Anti, span)
                    .is_on_sorts = true;
            }
            TermKind::Alternatives(literals) => {
                for &literal in literals {
                    self.term(literal, hint);
                    self.constrain(
                        literal,
                        Relation::Equal,
                        same_as(id),
                        Reason::Alternative,
                        span,
                    );
                }
            }
            TermKind::BareList(items) => self.bare_list(id, items, hint),
            TermKind::Xml(xml) => self.xml(id, xml.strings(), &xml.nodes()),
            TermKind::Java { terms, islands } => {
                terms.iter().for_each(|&term| self.term(term, None));
                self.islands(islands);
            }
            TermKind::Reference(_) | TermKind::Missing => self.generated.unknown.push(span),
        }
    }

    fn variable(&mut self, id: TermId, reason: Reason) {
        if let Some(variable) = self.bindings.of(id) {
            self.constrain(
                id,
                Relation::Equal,
                Operand::Variable(type_variable(self.file, variable)),
                reason,
                self.file[id].span,
            );
        }
    }

    pub(super) fn has_sort(&mut self, id: TermId, sort: &str, reason: Reason) {
        match self.signature.sort(sort) {
            Some(sort) => {
                _ = self.constrain(
                    id,
                    Relation::Equal,
                    Operand::Ground(Type::plain(sort)),
                    reason,
                    self.file[id].span,
                )
            }
            None => self.generated.unknown.push(self.file[id].span),
        }
    }

    /// What a position asks of the term in it. In `w@!p` it asks the same of `w` and of `p`.
    pub(super) fn place(
        &mut self,
        id: TermId,
        relation: Relation,
        right: Operand,
        reason: Reason,
        because: Span,
        force: Option<Force>,
    ) {
        let inner = self.file.unaliased(id);
        let negated =
            (inner != id && matches!(self.file[inner].kind, TermKind::Anti(_))).then_some(inner);
        for term in std::iter::once(id).chain(negated) {
            let constraint = self.constrain(term, relation, right, reason, because);
            constraint.force = force.unwrap_or(constraint.force);
        }
    }

    /// α <: `sort^?`
    pub(super) fn expect(
        &mut self,
        id: TermId,
        sort: Option<SortId>,
        reason: Reason,
        because: Span,
        force: Option<Force>,
    ) {
        let force = force.or_else(|| self.leniency(id));
        match sort {
            Some(sort) => self.place(
                id,
                Relation::Subtype,
                Operand::Ground(Type::plain(sort)),
                reason,
                because,
                force,
            ),
            None => self.generated.unknown.push(self.file[id].span),
        }
    }

    /// Tom leaves literals, parameters and terms in brackets in a backquote to javac.
    fn leniency(&self, id: TermId) -> Option<Force> {
        let term = &self.file[id];
        let is_parameter = || {
            self.bindings
                .of(id)
                .is_some_and(|id| matches!(self.bindings[id].kind, VariableKind::Parameter { .. }))
        };
        (!term.is_pattern
            && (matches!(term.kind, TermKind::Literal(_)) || term.is_bracketed || is_parameter()))
        .then_some(Force::Java)
    }

    /// Returns whether the pattern is a star, which only a list may hold.
    pub(super) fn reject_star(&mut self, id: TermId) -> bool {
        let term = &self.file[self.file.head_of(id)];
        let is_star = term.is_pattern && term.kind.is_star();
        if is_star {
            let error = Diagnostic::new(
                Code::MisplacedStar,
                term.span,
                "a star stands for a sublist, but this is not in a list",
            );
            self.error(error.fix(
                "Remove the star",
                Edit::replace(Span { start: term.span.end - 1, end: term.span.end }, ""),
            ));
        }
        is_star
    }

    /// In a term, `_` stands for a slot's default, so it means nothing in any other place.
    pub(super) fn reject_wildcard(&mut self, id: TermId) {
        let term = &self.file[id];
        if !term.is_pattern && matches!(term.kind, TermKind::Wildcard { .. }) {
            let error = Diagnostic::new(
                Code::UnboundVariable,
                term.span,
                "`_` has no value: it only matches",
            );
            self.error(error.help("name that part of the pattern, and use the name here"));
        }
    }

    fn xml(&mut self, id: TermId, strings: &[TermId], nodes: &[TermId]) {
        let span = self.file[id].span;
        let list = self.signature.operator("concTNode");
        if list.is_none() && self.signature.is_complete {
            let error = Diagnostic::new(
                Code::UnknownSort,
                Span { start: span.start, end: span.start + 1 },
                "XML needs the sort `TNode`",
            );
            if !self.generated.errors.iter().any(|earlier| earlier.message == error.message) {
                self.error(
                    error.help("add `%include { dom.tom }` or `%include { adt/tnode/TNode.tom }`"),
                );
            }
        }
        self.has_sort(id, "TNode", Reason::Xml);
        let string = self.signature.sort("String");
        for &value in strings {
            self.term(value, string);
            if self.reject_star(value) {
                continue;
            }
            self.expect(
                value,
                string,
                Reason::InXml,
                span,
                (!self.file[value].is_pattern).then_some(Force::Java),
            );
        }
        match list {
            Some(list) => self.list_arguments(list, nodes.iter().copied(), span),
            None => nodes.iter().for_each(|&node| self.term(node, None)),
        }
    }
}
