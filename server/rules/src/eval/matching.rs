//! Matching a term as it stands, and superposition.

use super::graph::{Fork, Form, Graph, Id, Leaf};
use crate::program::System;

pub enum Outcome {
    /// The pattern matches. The values of its variables are listed by de Bruijn index.
    Matches(Vec<Option<Id>>),
    /// The pattern cannot superpose with it.
    Never,
    Undecided,
}

/// `pattern` is under `count` binders of its own.
pub fn matching(
    graph: &mut Graph,
    system: System,
    pattern: Id,
    count: u32,
    subject: Id,
) -> Outcome {
    let (mut values, mut is_undecided) = (vec![None; count as usize], false);
    let mut pending = vec![(pattern, subject)];
    while let Some((pattern, subject)) = pending.pop() {
        graph.work += 1;
        match (graph[pattern].form, graph[subject].form) {
            (Form::Leaf(Leaf::Wildcard), _) => {}
            (Form::Leaf(Leaf::Variable(index)), _) => match values[index as usize] {
                Some(first) => is_undecided |= !graph.are_equal(first, subject),
                None => values[index as usize] = Some(subject),
            },
            (Form::Fork(Fork::Type, [_, pattern]), Form::Fork(Fork::Type, [_, subject])) => {
                if !matches_type(graph, pattern, subject, &mut values) {
                    let are_values_closed =
                        values.iter().flatten().all(|&value| graph[value].reach == 0);
                    let is_closed = graph[pattern].reach == 0
                        || (graph[pattern].reach <= count && are_values_closed);
                    if is_closed && graph[subject].reach == 0 {
                        return Outcome::Never;
                    }
                    is_undecided = true;
                }
            }
            _ => match (graph.head(pattern), graph.head(subject)) {
                ((Form::Leaf(one), these), (Form::Leaf(other), those))
                    if one == other && these == those =>
                {
                    let (mut pattern, mut subject) = (pattern, subject);
                    while let (Form::Fork(_, left), Form::Fork(_, right)) =
                        (graph[pattern].form, graph[subject].form)
                    {
                        pending.push((left[1], right[1]));
                        (pattern, subject) = (left[0], right[0]);
                    }
                }
                (
                    _,
                    (Form::Leaf(Leaf::Symbol(_) | Leaf::Literal(_)), _)
                    | (Form::Leaf(Leaf::Stk) | Form::Fork(Fork::Abstraction(_) | Fork::Type, _), 0),
                ) => return Outcome::Never,
                // By Definition 2.4 of Liquori and Wack, a pattern superposes with a `let` only if it does with its body.
                (
                    (Form::Leaf(Leaf::Symbol(_) | Leaf::Literal(_)), _),
                    (Form::Fork(Fork::Let, [_, abstraction]), 0),
                ) if system.is_second_order()
                    && let Form::Fork(_, [_, body]) = graph[abstraction].form =>
                {
                    is_undecided = true;
                    pending.push((pattern, body));
                }
                _ => is_undecided = true,
            },
        }
    }
    if is_undecided { Outcome::Undecided } else { Outcome::Matches(values) }
}

/// A variable of the pattern is bound where it first stands, and compared after that.
fn matches_type(graph: &mut Graph, pattern: Id, subject: Id, values: &mut [Option<Id>]) -> bool {
    let count = values.len() as u32;
    let mut pending = vec![(pattern, subject, 0)];
    while let Some((pattern, subject, depth)) = pending.pop() {
        graph.work += 1;
        let agrees = match (graph[pattern].form, graph[subject].form) {
            (Form::Leaf(Leaf::Variable(index)), other) if index >= depth + count => {
                matches!(other, Form::Leaf(Leaf::Variable(outer)) if outer == index - count)
            }
            (Form::Leaf(Leaf::Variable(index)), _) if index >= depth => {
                graph.unshift(subject, depth).is_some_and(|value| {
                    let first = *values[(index - depth) as usize].get_or_insert(value);
                    graph.are_equal(first, value)
                })
            }
            (Form::Leaf(one), Form::Leaf(other)) => one == other,
            (Form::Fork(one, these), Form::Fork(other, those)) if one == other => {
                pending.extend(
                    these
                        .into_iter()
                        .zip(those)
                        .rev()
                        .map(|(left, right)| (left, right, depth + one.binds())),
                );
                true
            }
            _ => false,
        };
        if !agrees {
            return false;
        }
    }
    true
}

/// How far below a term a match against this pattern looks.
pub fn depth_of(graph: &Graph, pattern: Id) -> usize {
    let (mut deepest, mut pending) = (0, vec![(pattern, 0)]);
    while let Some((next, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        if let Form::Fork(Fork::Application, parts) = graph[next].form {
            pending.extend(parts.map(|part| (part, depth + 1)));
        }
    }
    deepest
}
