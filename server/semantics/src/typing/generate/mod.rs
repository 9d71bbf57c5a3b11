//! Constraint generation: Figure 4 of the paper. This file has CT-MATCH, CT-CONJ and CT-RULE.

mod applications;
mod lists;
mod terms;

use std::ops::Range;

use super::{
    Bindings, Constraint, Force, Operand, Origin, Reason, Relation, Type, TypeVariable, VariableId,
    VariableKind,
};
use crate::signature::{STRATEGY, Signature, SortId};
use base::diagnostic::{Code, Diagnostic, counted};
use base::text::Span;
use syntax::{Action, Condition, File, Island, Match, MatchKind, Name, Rule, Subject, TermId};

/// The constraints of some outermost islands. Islands share no type variable, so each is solved as
/// if alone.
#[derive(Default)]
pub struct Generated {
    pub constraints: Vec<Constraint>,
    pub type_variables: usize,
    /// Places of which too little is known to say that a sort cannot be inferred.
    pub unknown: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

struct Generator<'a> {
    file: &'a File,
    signature: &'a Signature,
    bindings: &'a Bindings,
    generated: Generated,
    is_in_disjunction: bool,
}

/// The τ of `p <<[τ] e`.
#[derive(Clone, Copy)]
struct Matched {
    variable: TypeVariable,
    declared: Option<SortId>,
    span: Span,
}

pub fn generate(
    file: &File,
    signature: &Signature,
    bindings: &Bindings,
    islands: Range<usize>,
) -> Generated {
    let type_variables = file.terms.len() + bindings.variables.len();
    let generated = Generated { type_variables, ..Generated::default() };
    let mut generator =
        Generator { file, signature, bindings, generated, is_in_disjunction: false };
    generator.context(islands.clone());
    generator.islands(&file.islands[islands]);
    generator.generated
}

/// The variable's type in the context Γ.
pub fn type_variable(file: &File, variable: VariableId) -> TypeVariable {
    TypeVariable((file.terms.len() + variable.index()) as u32)
}

impl Generator<'_> {
    /// Returns the constraint, for the caller to weaken.
    fn push(
        &mut self,
        left: TypeVariable,
        relation: Relation,
        right: Operand,
        origin: Origin,
    ) -> &mut Constraint {
        let is_early = origin.term.is_none_or(|term| self.file[term].is_pattern)
            || origin.reason.is_intrinsic();
        let is_early = is_early
            || matches!(origin.reason, Reason::Variable | Reason::StarVariable | Reason::Subject);
        let force = if is_early { Force::Pattern } else { Force::Action };
        self.generated.constraints.push_mut(Constraint {
            left,
            relation,
            right,
            force,
            is_on_sorts: false,
            origin,
        })
    }

    fn constrain(
        &mut self,
        term: TermId,
        relation: Relation,
        right: Operand,
        reason: Reason,
        because: Span,
    ) -> &mut Constraint {
        let origin = Origin { reason, span: self.file[term].span, term: Some(term), because };
        self.push(TypeVariable::of(term), relation, right, origin)
    }

    fn declare(
        &mut self,
        left: TypeVariable,
        right: Operand,
        reason: Reason,
        span: Span,
    ) -> &mut Constraint {
        self.push(left, Relation::Equal, right, Origin { reason, span, term: None, because: span })
    }

    fn error(&mut self, error: Diagnostic) {
        self.generated.unknown.push(error.span);
        self.generated.errors.push(error);
    }

    fn context(&mut self, islands: Range<usize>) {
        for (id, variable) in self.bindings.of_islands(islands) {
            let (unknown, span) = (type_variable(self.file, id), variable.name.span);
            match variable.kind {
                VariableKind::Parameter { sort: Some(sort) } => {
                    _ = self.declare(
                        unknown,
                        Operand::Ground(Type::plain(sort)),
                        Reason::Parameter,
                        span,
                    )
                }
                VariableKind::Parameter { sort: None } => self.generated.unknown.push(span),
                VariableKind::JavaSubject { like: Some(like) } => {
                    self.declare(
                        unknown,
                        Operand::Variable(type_variable(self.file, like)),
                        Reason::Subject,
                        span,
                    )
                    .force = Force::Fallback;
                }
                _ => {}
            }
        }
    }

    fn islands(&mut self, islands: &[Island]) {
        for island in islands {
            match island {
                Island::Term(term) => {
                    self.reject_wildcard(*term);
                    self.term(*term, None);
                }
                Island::Match(block) => self.block(block),
                Island::Scope(scope) => {
                    if let Some(default) = scope.default {
                        self.term(default, None);
                        self.strategy_default(default);
                    }
                    self.islands(&scope.islands);
                }
            }
        }
    }

    fn strategy_default(&mut self, default: TermId) {
        let (strategy, span) = (self.signature.sort(STRATEGY), self.file[default].span);
        if strategy.is_some() {
            self.expect(default, strategy, Reason::Default, span, Some(Force::Java));
        }
    }

    fn block(&mut self, block: &Match) {
        let mut subjects: Vec<Matched> = match &block.kind {
            MatchKind::Visit(sort) => vec![self.matched(Some(sort), sort.span)],
            _ => block.subjects().iter().map(|subject| self.subject(subject)).collect(),
        };
        for rule in &block.rules {
            if !matches!(block.kind, MatchKind::Subjects(_) | MatchKind::Visit(_)) {
                subjects = vec![self.matched(None, rule.header)];
                self.generated.unknown.push(rule.header);
            }
            self.rule(rule, &block.kind, &subjects);
        }
    }

    fn matched(&mut self, sort: Option<&Name>, span: Span) -> Matched {
        let variable = TypeVariable(self.generated.type_variables as u32);
        self.generated.type_variables += 1;
        let declared = sort.and_then(|sort| self.signature.sort(&sort.text));
        match (sort, declared) {
            (Some(name), Some(sort)) => {
                _ = self.declare(
                    variable,
                    Operand::Ground(Type::plain(sort)),
                    Reason::DeclaredSubject,
                    name.span,
                )
            }
            (Some(name), None) => {
                self.signature.check_sort(name).into_iter().for_each(|error| self.error(error))
            }
            (None, _) => {}
        }
        Matched { variable, declared, span }
    }

    /// CT-MATCH, for the subject: αe = τ.
    fn subject(&mut self, subject: &Subject) -> Matched {
        let matched = self.matched(subject.sort.as_ref(), subject.span);
        self.reject_wildcard(subject.term);
        self.term(subject.term, matched.declared);
        let kind = self.bindings.of(subject.term).map(|id| self.bindings[id].kind);
        // A hand-written class may have subclasses that the signature does not show.
        let is_loose = matches!(
            kind,
            Some(VariableKind::Parameter { sort: Some(sort) }) if !self.signature[sort].is_gom
        );
        let tau = Operand::Variable(matched.variable);
        let equality =
            self.constrain(subject.term, Relation::Equal, tau, Reason::Subject, subject.span);
        if is_loose || subject.sort.is_some() {
            equality.force = Force::Fallback;
        }
        let is_java = is_loose || matches!(kind, Some(VariableKind::JavaSubject { .. }));
        if let (Some(name), Some(sort), false) = (&subject.sort, matched.declared, is_java) {
            self.constrain(
                subject.term,
                Relation::Comparable,
                Operand::Ground(Type::plain(sort)),
                Reason::Downcast,
                name.span,
            );
        }
        matched
    }

    /// CT-MATCH, for the pattern: αp <: τ.
    fn pattern(&mut self, pattern: TermId, subject: Matched) {
        self.reject_star(pattern);
        self.term(pattern, subject.declared);
        self.place(
            pattern,
            Relation::Subtype,
            Operand::Variable(subject.variable),
            Reason::Pattern,
            subject.span,
            None,
        );
    }

    /// Generates a rule's constraints, by CT-RULE.
    fn rule(&mut self, rule: &Rule, kind: &MatchKind, subjects: &[Matched]) {
        self.condition(&rule.condition, rule, subjects);
        let result = match &rule.action {
            Action::Java { islands, .. } => return self.islands(islands),
            Action::Term(result) => *result,
        };
        self.reject_wildcard(result);
        self.term(result, None);
        let left = rule.condition.conjuncts().first().and_then(|first| first.patterns().first());
        let left = left.and_then(|&left| self.file[self.file.unaliased(left)].kind.application());
        let (sort, because) = match kind {
            MatchKind::Visit(name) => (subjects[0].declared, name.span),
            MatchKind::Rewrite | MatchKind::GraphRewrite => {
                let operator = left.and_then(|left| self.signature.operator(&left.operator.text));
                (
                    operator
                        .and_then(|operator| self.signature.sort(&self.signature[operator].sort)),
                    rule.header,
                )
            }
            _ => return,
        };
        // Tom writes it after a `return`, and leaves the rest to javac.
        self.expect(result, sort, Reason::Result, because, Some(Force::Java));
    }

    /// Generates a condition's constraints, by CT-CONJ. The sides of `||` share their variables
    /// too.
    fn condition(&mut self, condition: &Condition, rule: &Rule, subjects: &[Matched]) {
        match condition {
            Condition::All(parts) => {
                parts.iter().for_each(|part| self.condition(part, rule, subjects))
            }
            Condition::Any(parts) => {
                let outer = std::mem::replace(&mut self.is_in_disjunction, true);
                parts.iter().for_each(|part| self.condition(part, rule, subjects));
                self.is_in_disjunction = outer;
            }
            Condition::Patterns(patterns) if patterns.len() == subjects.len() => patterns
                .iter()
                .zip(subjects)
                .for_each(|(&pattern, &subject)| self.pattern(pattern, subject)),
            Condition::Patterns(patterns) => {
                let (found, needed) =
                    (counted(patterns.len(), "pattern"), counted(subjects.len(), "subject"));
                let error = Diagnostic::new(
                    Code::Arity,
                    rule.header,
                    format!("this rule has {found} for {needed}"),
                );
                self.error(match (subjects.first(), subjects.last()) {
                    (Some(first), Some(last)) => error.related(first.span.to(last.span), needed),
                    _ => error.help("name a subject in `%match(…)`, or write `pattern << subject`"),
                });
                patterns.iter().for_each(|&pattern| self.term(pattern, None));
            }
            Condition::Match { pattern, subject } => {
                let subject = self.subject(subject);
                self.pattern(*pattern, subject);
            }
            &Condition::Comparison { left, right, .. } => {
                [left, right].into_iter().for_each(|side| self.term(side, None));
                let (other, because) =
                    (Operand::Variable(TypeVariable::of(left)), self.file[left].span);
                self.constrain(right, Relation::Comparable, other, Reason::Comparison, because);
                self.constrain(right, Relation::Equal, other, Reason::Comparison, because).force =
                    Force::Fallback;
            }
        }
    }
}
