//! Patterns that contradict their subject, by the superposition test of the rewriting calculus.

use super::Context;
use super::distinct::{are_distinct, may_be_rewritten};
use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use semantics::signature::Operator;
use semantics::typing::VariableId;
use syntax::{Application, Condition, Island, Match, Rule, TermId, TermKind, is_plain_literal};

/// What a rule, or one around it, requires of a variable.
struct Requirement {
    variable: VariableId,
    /// `<<` for a pattern, or the sign of a comparison.
    sign: &'static str,
    term: TermId,
}

struct Search<'a> {
    context: &'a Context<'a>,
    required: Vec<Requirement>,
    found: &'a mut Vec<Diagnostic>,
}

/// Each requirement is compared with this many earlier ones at most.
const BUDGET: usize = 200;

pub fn check(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let mut search = Search { context, required: vec![], found };
    search.islands(&context.file.islands);
    for term in &context.file.terms {
        if let TermKind::Java { islands, .. } = &term.kind {
            search.islands(islands);
        }
    }
}

impl Search<'_> {
    fn islands(&mut self, islands: &[Island]) {
        for island in islands {
            match island {
                Island::Match(block) => block.rules.iter().for_each(|rule| self.rule(block, rule)),
                Island::Scope(scope) => self.islands(&scope.islands),
                Island::Term(_) => {}
            }
        }
    }

    fn rule(&mut self, block: &Match, rule: &Rule) {
        let outer = self.required.len();
        let clash =
            self.context.is_sound(rule.header).then(|| self.condition(block, rule).err()).flatten();
        match clash {
            Some(warning) => self.found.push(*warning),
            None => self.islands(rule.action.islands()),
        }
        self.required.truncate(outer);
    }

    fn condition(&mut self, block: &Match, rule: &Rule) -> Result<(), Box<Diagnostic>> {
        let (file, bindings) = (self.context.file, &self.context.typing.bindings);
        for (pattern, subject) in rule.matchings(block) {
            self.negated_variable(pattern)?;
            self.aliases(pattern)?;
            let Some(subject) = subject.map(|subject| subject.term) else { continue };
            if let Some(variable) = bindings.of(subject) {
                self.require(variable, "<<", pattern)?;
            } else if let Some([matched, other]) =
                self.clash(pattern, subject).filter(|_| self.context.is_sound(file[subject].span))
            {
                let warning = Diagnostic::new(
                    Code::NeverMatches,
                    matched,
                    "this pattern never matches its subject",
                );
                return Err(Box::new(
                    warning.related(other, format!("the subject has {} here", self.head(other))),
                ));
            }
        }
        for part in rule.condition.conjuncts() {
            let &Condition::Comparison { left, operator, right } = part else { continue };
            let mirrored = [("<", ">"), (">", "<"), ("<=", ">="), (">=", "<=")]
                .into_iter()
                .find(|(sign, _)| *sign == operator);
            match (bindings.of(left), bindings.of(right)) {
                (Some(variable), None) => self.require(variable, operator, right)?,
                (None, Some(variable)) => {
                    self.require(variable, mirrored.map_or(operator, |(_, sign)| sign), left)?
                }
                (Some(one), Some(other)) if one == other => {
                    self.compared_with_itself(one, operator, [left, right])?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn compared_with_itself(
        &self,
        variable: VariableId,
        sign: &str,
        sides: [TermId; 2],
    ) -> Result<(), Box<Diagnostic>> {
        let Context { file, signature, typing, .. } = *self.context;
        // Not a number differs from itself, and a hand-written `equals` may say anything.
        let is_reflexive = typing.of_variable(variable).is_some_and(|found| {
            signature[found.sort].is_gom
                || matches!(
                    &*signature[found.sort].name,
                    "int" | "long" | "char" | "boolean" | "String"
                )
        });
        if matches!(sign, "<" | ">") || (sign == "!=" && is_reflexive) {
            let message = format!(
                "this rule never fires: `{}` is compared with itself",
                typing.bindings[variable].name.text
            );
            let span = file[sides[0]].span.to(file[sides[1]].span);
            return Err(Box::new(Diagnostic::new(Code::NeverMatches, span, message)));
        }
        Ok(())
    }

    /// Finds a `!x` that the pattern requires. A variable that occurs nowhere else matches any term,
    /// so its negation matches none.
    fn negated_variable(&self, term: TermId) -> Result<(), Box<Diagnostic>> {
        let Context { file, typing, .. } = *self.context;
        let matches_anything = |term: TermId| match file[term].kind {
            TermKind::Wildcard { .. } => true,
            TermKind::Variable { .. } => {
                typing.bindings.of(term).is_some_and(|id| typing.bindings[id].occurrences == 1)
            }
            _ => false,
        };
        match &file[term].kind {
            TermKind::Anti(negated) if matches_anything(*negated) => {
                let written = &self.context.text[file[*negated].span];
                let message = format!(
                    "this pattern never matches: `{written}` matches any term, so `!{written}` matches none"
                );
                Err(Box::new(Diagnostic::new(Code::NeverMatches, file[term].span, message)))
            }
            TermKind::Alias { pattern, .. } => self.negated_variable(*pattern),
            TermKind::Application(application) => application
                .arguments
                .iter()
                .try_for_each(|argument| self.negated_variable(argument.term)),
            _ => Ok(()),
        }
    }

    fn aliases(&mut self, term: TermId) -> Result<(), Box<Diagnostic>> {
        match &self.context.file[term].kind {
            TermKind::Alias { pattern, .. } => {
                self.context
                    .typing
                    .bindings
                    .of(term)
                    .map_or(Ok(()), |variable| self.require(variable, "<<", *pattern))?;
                self.aliases(*pattern)
            }
            TermKind::Application(application) => {
                application.arguments.iter().try_for_each(|argument| self.aliases(argument.term))
            }
            _ => Ok(()),
        }
    }

    fn require(
        &mut self,
        variable: VariableId,
        sign: &'static str,
        term: TermId,
    ) -> Result<(), Box<Diagnostic>> {
        let new = Requirement { variable, sign, term };
        let mut earlier =
            self.required.iter().rev().take(BUDGET).filter(|earlier| earlier.variable == variable);
        if let Some([latest, other]) = earlier.find_map(|earlier| self.contradiction(&new, earlier))
        {
            let name = &self.context.typing.bindings[variable].name.text;
            let message =
                format!("this rule never fires: two conditions on `{name}` contradict each other");
            return Err(Box::new(
                Diagnostic::new(Code::NeverMatches, latest, message)
                    .related(other, "the other condition"),
            ));
        }
        self.required.push(new);
        Ok(())
    }

    fn contradiction(&self, new: &Requirement, old: &Requirement) -> Option<[Span; 2]> {
        let (file, text) = (self.context.file, self.context.text);
        let spans = [new, old].map(|requirement| file[file.unaliased(requirement.term)].span);
        let is_shape = |requirement: &Requirement| matches!(requirement.sign, "<<" | "==");
        if is_shape(new) && is_shape(old) {
            return self.clash(new.term, old.term);
        }
        let is_integer = self.context.typing.of_variable(new.variable).is_some_and(|found| {
            matches!(&*self.context.signature[found.sort].name, "int" | "long")
        });
        let range = |requirement: &Requirement, span: Span| {
            let number = text[span]
                .parse::<i64>()
                .ok()
                .filter(|_| is_integer && is_plain_literal(&text[span]))
                .map(i128::from)?;
            match requirement.sign {
                "<<" | "==" => Some((number, number)),
                "<" | "<=" => Some((i128::MIN, number - i128::from(requirement.sign == "<"))),
                ">" | ">=" => Some((number + i128::from(requirement.sign == ">"), i128::MAX)),
                _ => None,
            }
        };
        let is_excluded = (new.sign == "!=" && is_shape(old) || old.sign == "!=" && is_shape(new))
            && text[spans[0]] == text[spans[1]]
            && is_plain_literal(&text[spans[0]]);
        let ranges = range(new, spans[0]).zip(range(old, spans[1]));
        (is_excluded || ranges.is_some_and(|(one, other)| one.1 < other.0 || other.1 < one.0))
            .then_some(spans)
    }

    fn head(&self, span: Span) -> String {
        let text = &self.context.text[span];
        format!(
            "`{}`",
            if text.starts_with(['"', '\'']) {
                text
            } else {
                text.split(['(', '[']).next().unwrap_or(text)
            }
        )
    }

    /// The first position at which the two have different heads. Variables and Java calls match
    /// anything.
    fn clash(&self, one: TermId, other: TermId) -> Option<[Span; 2]> {
        let (file, text) = (self.context.file, self.context.text);
        let (one, other) = (file.unaliased(one), file.unaliased(other));
        let here = [file[one].span, file[other].span];
        let clashes = match (&file[one].kind, &file[other].kind) {
            (TermKind::Literal(a), TermKind::Literal(b)) => {
                a == b
                    && text[here[0]] != text[here[1]]
                    && here.iter().all(|&span| is_plain_literal(&text[span]))
            }
            (TermKind::Alternatives(literals), _) => {
                literals.iter().all(|&literal| self.clash(literal, other).is_some())
            }
            (_, TermKind::Alternatives(literals)) => {
                literals.iter().all(|&literal| self.clash(one, literal).is_some())
            }
            (TermKind::Anti(excluded), _) => self.is_instance(other, *excluded),
            (_, TermKind::Anti(excluded)) => self.is_instance(one, *excluded),
            (TermKind::Application(left), TermKind::Application(right)) => {
                let (ones, others) = (self.heads(one)?, self.heads(other)?);
                match (&ones[..], &others[..]) {
                    ([a], [b]) if a.name == b.name && a.is_list() => {
                        return self.clash_in_lists(a, left, right, here);
                    }
                    ([a], [b]) if a.name == b.name => {
                        return (0..a.slots.len()).find_map(|slot| {
                            self.clash(
                                left.argument(slot, &a.slots[slot].name)?,
                                right.argument(slot, &a.slots[slot].name)?,
                            )
                        });
                    }
                    _ => {
                        ones.iter().all(|a| others.iter().all(|b| are_distinct(self.context, a, b)))
                    }
                }
            }
            _ => false,
        };
        clashes.then_some(here)
    }

    /// Returns the operators that a term may have at its root, or `None` if it may have any.
    fn heads(&self, term: TermId) -> Option<Vec<&Operator>> {
        let (term, signature) = (&self.context.file[term], self.context.signature);
        let application =
            term.kind.application().filter(|application| application.theory.is_none())?;
        let is_sure = |operator: &&Operator| {
            !operator.has_theory
                && (term.is_pattern
                    || !(may_be_rewritten(self.context, operator) || operator.is_nesting_list()))
        };
        application
            .heads()
            .map(|name| signature.operator(&name.text).map(|id| &signature[id]).filter(is_sure))
            .collect()
    }

    /// Whether whatever `term` stands for matches `general`, which must test nothing but a head.
    fn is_instance(&self, term: TermId, general: TermId) -> bool {
        let (file, text) = (self.context.file, self.context.text);
        let TermKind::Application(application) = &file[general].kind else {
            return matches!(file[general].kind, TermKind::Literal(_))
                && text[file[general].span] == text[file[term].span];
        };
        let is_open = application
            .arguments
            .iter()
            .all(|argument| matches!(file[argument.term].kind, TermKind::Wildcard { .. }));
        let is_listed = |head: &&Operator| {
            !head.is_list() && application.heads().any(|name| name.text == head.name)
        };
        is_open && self.heads(term).is_some_and(|heads| heads.iter().all(is_listed))
    }

    /// Compares lengths, then the elements before the first sublist.
    fn clash_in_lists(
        &self,
        list: &Operator,
        left: &Application,
        right: &Application,
        here: [Span; 2],
    ) -> Option<[Span; 2]> {
        let (file, signature) = (self.context.file, self.context.signature);
        let is_element = |term: TermId| match &file[file.head_of(term)].kind {
            TermKind::Application(inner) if inner.operator.text == list.name => false,
            TermKind::Literal(sort) => *sort != list.sort,
            kind if file[term].is_pattern => !kind.is_star(),
            // What Java gives may be a whole sublist.
            TermKind::Application(_) if self.context.operator(term).is_none() => false,
            TermKind::Java { .. } | TermKind::Variable { .. }
                if self.context.typing.bindings.of(term).is_none() =>
            {
                false
            }
            kind => {
                !kind.is_star()
                    && self
                        .context
                        .typing
                        .of_term(term)
                        .is_some_and(|found| signature[found.sort].name != list.sort)
            }
        };
        // A hand-written list may be a set, or keep its own order.
        let keeps_elements = |side: &Application| {
            list.is_gom() || side.arguments.iter().all(|argument| file[argument.term].is_pattern)
        };
        if left.by_slot || right.by_slot || !keeps_elements(left) || !keeps_elements(right) {
            return None;
        }
        let [ones, others] = [left, right]
            .map(|side| side.arguments.iter().map(|argument| argument.term).collect::<Vec<_>>());
        let least = |items: &[TermId]| items.iter().filter(|&&item| is_element(item)).count();
        let is_shorter = |short: &[TermId], long: &[TermId]| {
            least(short) == short.len() && short.len() < least(long)
        };
        if is_shorter(&ones, &others) || is_shorter(&others, &ones) {
            return Some(here);
        }
        ones.iter()
            .zip(&others)
            .take_while(|&(&a, &b)| is_element(a) && is_element(b))
            .find_map(|(&a, &b)| self.clash(a, b))
    }
}
