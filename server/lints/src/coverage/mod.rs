//! Which terms the rules of a match cover.

mod approximate;
mod copies;
mod shapes;
#[cfg(test)]
mod tests;
mod usefulness;

use approximate::Approximation;
pub(super) use approximate::Side;
pub(super) use copies::is_copy;
pub(super) use shapes::Shapes;
use shapes::{ANY, Head, NONE, Shape};
use usefulness::Witness;
pub(super) use usefulness::{OutOfBudget, Row, Search};

use super::Context;
use semantics::signature::{Signature, SortId};
use semantics::typing::VariableKind;
use syntax::{Condition, Match, MatchKind, Rule, Subject};

/// The work allowed for one match: enough for real ones, and linear in the size of generated ones.
pub(super) fn budget(block: &Match) -> usize {
    100_000 + 20 * block.rules.iter().map(|rule| rule.header.len() as usize).sum::<usize>()
}

/// The subjects of a match: those of its header, or else the variables that its rules match with
/// `<<`.
pub(super) struct Columns<'t> {
    block: &'t Match,
    /// The names of the subjects, as written. They are empty for the subjects in the match's
    /// header.
    names: Vec<&'t str>,
}

const MOST_COLUMNS: usize = 16;

impl<'t> Columns<'t> {
    pub fn of(context: &Context<'t>, block: &'t Match) -> Option<Self> {
        let mut names = match &block.kind {
            MatchKind::Subjects(subjects) => vec![""; subjects.len()],
            MatchKind::Visit(_) | MatchKind::Rewrite => vec![""],
            _ => return None,
        };
        if names.is_empty() {
            for subject in block
                .rules
                .iter()
                .flat_map(|rule| rule.matchings(block))
                .filter_map(|(_, subject)| subject)
            {
                let is_outer = context.typing.bindings.of(subject.term).is_some_and(|id| {
                    let variable = &context.typing.bindings[id];
                    variable.kind != VariableKind::Pattern || !block.span.contains(variable.scope)
                });
                if is_outer
                    && names.len() < MOST_COLUMNS
                    && !names.contains(&&context.text[subject.span])
                {
                    names.push(&context.text[subject.span]);
                }
            }
        }
        Some(Self { block, names }).filter(|columns| !columns.names.is_empty())
    }

    fn sort(&self, context: &Context, subject: Option<&Subject>) -> Option<SortId> {
        match (&self.block.kind, subject) {
            (MatchKind::Visit(sort), None) => context.signature.sort(&sort.text),
            (_, subject) => {
                // With no rule yet, only Java's type tells the sort.
                let declared = || {
                    let span = context.file[subject?.term].span;
                    let name = context
                        .java
                        .root()
                        .name_at(span.start)
                        .filter(|name| name.span() == span)?;
                    context
                        .java
                        .types()
                        .sorts_of(&context.java.expressions().type_of(name))
                        .first()
                        .copied()
                };
                let inferred = context.typing.of_subject(subject?, context.signature);
                inferred.or_else(|| self.block.rules.is_empty().then(declared)?)
            }
        }
    }

    /// Returns a rule's row of the matrix, or `None` for a rule that surely covers nothing, such as
    /// a guarded one.
    pub fn row(
        &self,
        context: &Context<'t>,
        shapes: &mut Shapes<'t>,
        rule: &Rule,
        side: Side,
    ) -> Option<Row> {
        let mut row: Vec<Option<_>> = vec![None; self.names.len()];
        let mut approximation = Approximation::new(context, shapes, rule);
        let mut is_guarded = rule.condition.conjuncts().is_empty();
        for part in rule.condition.conjuncts() {
            let first = match part {
                Condition::Patterns(patterns)
                    if patterns.len() == row.len() && self.names[0].is_empty() =>
                {
                    Some(0)
                }
                Condition::Match { subject, .. }
                    if !context
                        .typing
                        .bindings
                        .of(subject.term)
                        .is_some_and(|id| context.typing.bindings[id].is_own_to(rule.span)) =>
                {
                    self.names.iter().position(|&name| name == &context.text[subject.span])
                }
                _ => None,
            };
            let Some(first) = first.filter(|&first| row[first].is_none()) else {
                is_guarded = true;
                continue;
            };
            for (cell, (pattern, subject)) in
                row[first..].iter_mut().zip(part.matchings(self.block))
            {
                *cell = Some(approximation.shape(pattern, self.sort(context, subject), side));
            }
        }
        let row: Row = row.into_iter().rev().map(|cell| cell.unwrap_or(ANY)).collect();
        (side != Side::Surely || !(is_guarded || row.contains(&NONE))).then_some(row)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Exhaustiveness {
    Exhaustive,
    /// Patterns, as source, none of whose instances any rule matches.
    Missing {
        patterns: Vec<String>,
        has_more: bool,
    },
    /// The answer depends on guards, on repeated variables or on hand-written operators.
    Undecided,
}

const MOST_MISSING: usize = 200;

/// Finds whether a match covers its subjects. Returns `None` if it has no subject, has an error, or
/// takes too long to decide.
pub fn exhaustiveness<'t>(context: &Context<'t>, block: &'t Match) -> Option<Exhaustiveness> {
    let columns = Columns::of(context, block).filter(|columns| columns.names[0].is_empty())?;
    let is_sound = block
        .rules
        .iter()
        .map(|rule| rule.header)
        .chain(block.subjects().iter().map(|subject| subject.span))
        .all(|span| context.is_sound(span));
    let sorts: Option<Vec<SortId>> = (0..columns.names.len())
        .map(|at| columns.sort(context, block.subjects().get(at)))
        .collect();
    let sorts = sorts.filter(|_| is_sound && !context.file.is_broken(block.span))?;
    let (mut shapes, mut budget) = (Shapes::new(context), budget(block));
    let [surely, possibly] = [Side::Surely, Side::PossiblyApart].map(|side| {
        block
            .rules
            .iter()
            .filter_map(|rule| columns.row(context, &mut shapes, rule, side))
            .collect::<Vec<Row>>()
    });
    let mut query = vec![ANY; sorts.len()];
    if Search::new(&shapes, &mut budget).covers(surely.iter(), &query).ok()? {
        return Some(Exhaustiveness::Exhaustive);
    }
    if !sorts.iter().any(|&sort| context.signature[sort].is_gom) {
        return None;
    }
    // An empty match misses each constructor, which is of more use than `_`.
    let first = context.signature.operators_of(sorts[0]).first().map(|&id| Head::Operator(id));
    if let Some(head) = first.filter(|&head| possibly.is_empty() && shapes.has_siblings(head)) {
        let constructors =
            shapes.siblings(head).into_iter().map(|head| shapes.open_node(head)).collect();
        query[sorts.len() - 1] = shapes.add(Shape::Or(constructors));
    }
    let missing =
        Search::new(&shapes, &mut budget).uncovered(possibly, query, MOST_MISSING + 1).ok()?;
    let show_row = |row: &Vec<Witness>| {
        Some(
            row.iter()
                .rev()
                .map(|witness| show(witness, context.signature))
                .collect::<Option<Vec<_>>>()?
                .join(", "),
        )
    };
    let patterns: Vec<String> = missing.iter().take(MOST_MISSING).filter_map(show_row).collect();
    Some(match patterns.is_empty() {
        true => Exhaustiveness::Undecided,
        false => Exhaustiveness::Missing { patterns, has_more: missing.len() > MOST_MISSING },
    })
}

/// Prints a missing case as a pattern. Returns `None` for "another operator" of an open sort, which
/// no pattern expresses.
fn show(witness: &Witness, signature: &Signature) -> Option<String> {
    Some(match witness {
        Witness::Any => "_".into(),
        Witness::Other(literals) => match literals[..] {
            [] => return None,
            [only] => format!("!{only}"),
            _ => format!("!({})", literals.join("|")),
        },
        Witness::Node(Head::Operator(id), arguments) => {
            let operator = &signature[*id];
            let mut shown = Vec::new();
            let mut rest = &arguments[..];
            while let (true, [Witness::Node(Head::Cons, cell)]) = (operator.is_list(), rest) {
                shown.push(show(&cell[0], signature)?);
                rest = &cell[1..];
            }
            match rest {
                [Witness::Node(Head::Nil, _)] => {}
                _ if operator.is_list() => shown.push("_*".into()),
                _ => {
                    shown = rest
                        .iter()
                        .map(|argument| show(argument, signature))
                        .collect::<Option<_>>()?
                }
            }
            format!("{}({})", operator.name, shown.join(","))
        }
        Witness::Node(Head::Literal(text), _) => (*text).into(),
        Witness::Node(Head::Nil | Head::Cons, _) => return None,
    })
}
