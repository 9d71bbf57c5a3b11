//! Figures 6 and 7 of the paper, over any forest and one constraint at a time.
//!
//! The paper rewrites the whole set. Keeping each variable's bounds instead reaches the same solved
//! form, and lets a failing constraint be taken back, so that one mistake leaves the other sorts
//! standing.
//!
//! For example, with `Pos` below `Z`, the constraints `α <: Z` and `α <: Pos` leave `α` the upper
//! bound `Pos`. A later `α <: Bool` fails, since `Pos` and `Bool` are not comparable. It is taken
//! back, and `α` is still a `Pos`.

use crate::typing::{Operand, TypeVariable};

/// An order in which each value has at most one parent.
pub trait Forest {
    type Value: Copy + PartialEq;

    fn is_below(&self, value: Self::Value, of: Self::Value) -> bool;
    fn join(&self, one: Self::Value, other: Self::Value) -> Option<Self::Value>;
    fn root(&self, value: Self::Value) -> Self::Value;
}

/// A bound, and the number of the ground constraint that it started from.
#[derive(Clone, Copy, Debug)]
pub struct Fact<V> {
    pub value: V,
    pub cause: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Upper,
    Lower,
    /// Some value in the variable's tree. The printed rules lack it, and accept `A <: β`, `α <: β`,
    /// `α <: B`.
    Kin,
}

/// The ways to fail of Figure 6. Its failures (4) and (5) are the same ones, on bounds that come
/// from equalities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    LowerNotBelowUpper,
    NoCommonSupersort,
    IncomparableUppers,
    DifferentTrees,
}

#[derive(Clone, Copy, Debug)]
pub struct Conflict<V> {
    pub failure: Failure,
    pub at: TypeVariable,
    pub old: Fact<V>,
    pub new: Fact<V>,
}

/// One change of a bound, kept so that it can be undone.
#[derive(Clone, Copy, Debug)]
pub struct Step<V> {
    pub variable: TypeVariable,
    pub bound: Bound,
    pub fact: Fact<V>,
    pub old: Option<V>,
}

const NO_EDGE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct State<V> {
    /// The variable's bounds, indexed by `Bound`.
    bounds: [Option<Fact<V>>; 3],
    /// The latest edges to variables below and above.
    edges: [u32; 2],
}

const BELOW: usize = 0;
const ABOVE: usize = 1;

pub struct Solver<F: Forest> {
    forest: F,
    states: Vec<State<F::Value>>,
    /// Linked lists: a neighbour, and the edge before.
    edges: Vec<(TypeVariable, u32)>,
    trail: Vec<(TypeVariable, State<F::Value>)>,
    pending: Vec<(TypeVariable, Bound, Fact<F::Value>)>,
    /// Waits for `pending`, so that the paper's own failures are found first.
    pending_kin: Vec<(TypeVariable, Bound, Fact<F::Value>)>,
    pub steps: Option<Vec<Step<F::Value>>>,
}

impl<F: Forest> Solver<F> {
    pub fn new(forest: F, variables: usize) -> Self {
        let states = vec![State { bounds: [None; 3], edges: [NO_EDGE; 2] }; variables];
        Self {
            forest,
            states,
            edges: Vec::with_capacity(variables),
            trail: vec![],
            pending: vec![],
            pending_kin: vec![],
            steps: None,
        }
    }

    pub fn bound(&self, variable: TypeVariable, bound: Bound) -> Option<Fact<F::Value>> {
        self.states[variable.index()].bounds[bound as usize]
    }

    /// Adds `left <: right`, and for an equality the converse too, which is rules (4) and (5). A
    /// failure changes nothing.
    pub fn add(
        &mut self,
        left: TypeVariable,
        right: Operand<F::Value>,
        is_equality: bool,
        cause: u32,
    ) -> Result<(), Conflict<F::Value>> {
        self.trail.clear();
        let (edges, steps) = (self.edges.len(), self.steps.as_ref().map_or(0, Vec::len));
        match right {
            Operand::Ground(value) => {
                self.pending.extend(is_equality.then_some((
                    left,
                    Bound::Lower,
                    Fact { value, cause },
                )));
                self.pending.push((left, Bound::Upper, Fact { value, cause }));
            }
            // Rules (1) and (2).
            Operand::Variable(right) if right == left => {}
            Operand::Variable(right) => {
                self.link(left, right);
                if is_equality {
                    self.link(right, left);
                }
            }
        }
        self.propagate().inspect_err(|_| {
            self.trail
                .drain(..)
                .rev()
                .for_each(|(variable, state)| self.states[variable.index()] = state);
            self.edges.truncate(edges);
            self.steps.iter_mut().for_each(|taken| taken.truncate(steps));
            self.pending.clear();
            self.pending_kin.clear();
        })
    }

    /// Rules (8) to (12): bounds pass along `below <: above`, and around a cycle they meet.
    fn link(&mut self, below: TypeVariable, above: TypeVariable) {
        for (from, to, side, passed) in
            [(below, above, ABOVE, Bound::Lower), (above, below, BELOW, Bound::Upper)]
        {
            let state = self.states[from.index()];
            self.trail.push((from, state));
            self.states[from.index()].edges[side] = self.edges.len() as u32;
            self.edges.push((to, state.edges[side]));
            self.pending.extend(state.bounds[passed as usize].map(|fact| (to, passed, fact)));
            self.pending_kin
                .extend(state.bounds[Bound::Kin as usize].map(|fact| (to, Bound::Kin, fact)));
        }
    }

    fn propagate(&mut self) -> Result<(), Conflict<F::Value>> {
        while let Some((variable, bound, new)) =
            self.pending.pop().or_else(|| self.pending_kin.pop())
        {
            let Some(value) = self.tighten(variable, bound, new)? else { continue };
            let (state, fact) = (self.states[variable.index()], Fact { value, cause: new.cause });
            self.trail.push((variable, state));
            self.states[variable.index()].bounds[bound as usize] = Some(fact);
            if let Some(steps) = self.steps.as_mut().filter(|_| bound != Bound::Kin) {
                steps.push(Step {
                    variable,
                    bound,
                    fact,
                    old: state.bounds[bound as usize].map(|old| old.value),
                });
            }
            let (sides, queue) = match bound {
                Bound::Upper => (&[BELOW][..], &mut self.pending),
                Bound::Lower => (&[ABOVE][..], &mut self.pending),
                Bound::Kin => (&[BELOW, ABOVE][..], &mut self.pending_kin),
            };
            for &side in sides {
                queue.extend(
                    neighbours(&self.edges, state.edges[side]).map(|next| (next, bound, fact)),
                );
            }
            if bound != Bound::Kin {
                self.pending_kin.push((variable, Bound::Kin, fact));
            }
        }
        Ok(())
    }

    /// The new bound, or `None` if the old one says as much, which is rule (3).
    fn tighten(
        &self,
        at: TypeVariable,
        bound: Bound,
        new: Fact<F::Value>,
    ) -> Result<Option<F::Value>, Conflict<F::Value>> {
        let forest = &self.forest;
        let fail = |failure, old| Err(Conflict { failure, at, old, new });
        let value = match (bound, self.bound(at, bound)) {
            (_, None) => new.value,
            // Rule (7).
            (Bound::Upper, Some(old)) if forest.is_below(old.value, new.value) => return Ok(None),
            (Bound::Upper, Some(old)) if forest.is_below(new.value, old.value) => new.value,
            (Bound::Upper, Some(old)) => return fail(Failure::IncomparableUppers, old),
            // Rule (6).
            (Bound::Lower, Some(old)) => match forest.join(new.value, old.value) {
                Some(joined) if joined == old.value => return Ok(None),
                Some(joined) => joined,
                None => return fail(Failure::NoCommonSupersort, old),
            },
            (Bound::Kin, Some(old)) if forest.root(old.value) == forest.root(new.value) => {
                return Ok(None);
            }
            (Bound::Kin, Some(old)) => return fail(Failure::DifferentTrees, old),
        };
        let opposite = match bound {
            Bound::Upper => {
                self.bound(at, Bound::Lower).filter(|lower| !forest.is_below(lower.value, value))
            }
            Bound::Lower => {
                self.bound(at, Bound::Upper).filter(|upper| !forest.is_below(value, upper.value))
            }
            Bound::Kin => None,
        };
        opposite.map_or(Ok(Some(value)), |old| fail(Failure::LowerNotBelowUpper, old))
    }

    /// Rules (13) and (14): a variable takes its upper bound, or else its lower bound.
    /// One that has neither takes the join of the variables above it, a case that the printed rules
    /// leave open.
    pub fn finish(mut self) -> Vec<Option<Fact<F::Value>>> {
        self.steps = None;
        let variables = || (0..self.states.len() as u32).map(TypeVariable);
        let chosen: Vec<_> = variables()
            .filter_map(|variable| {
                Some((variable, Bound::Lower, self.bound(variable, Bound::Upper)?))
            })
            .collect();
        let mut frontier: Vec<TypeVariable> =
            variables().filter(|&variable| self.bound(variable, Bound::Upper).is_none()).collect();
        self.pending = chosen;
        loop {
            self.trail.clear();
            let outcome = self.propagate();
            debug_assert!(outcome.is_ok(), "a set in solved form has a solution");
            frontier.extend(self.trail.iter().map(|(variable, _)| *variable));
            for above in frontier.drain(..) {
                let Some(fact) = self.bound(above, Bound::Lower) else { continue };
                let below = neighbours(&self.edges, self.states[above.index()].edges[BELOW]);
                let unbounded = below.filter(|below| {
                    self.states[below.index()].bounds[Bound::Lower as usize].is_none()
                });
                self.pending.extend(unbounded.map(|below| (below, Bound::Lower, fact)));
            }
            if self.pending.is_empty() || outcome.is_err() {
                return self
                    .states
                    .iter()
                    .map(|state| {
                        state.bounds[Bound::Upper as usize].or(state.bounds[Bound::Lower as usize])
                    })
                    .collect();
            }
        }
    }
}

fn neighbours(edges: &[(TypeVariable, u32)], latest: u32) -> impl Iterator<Item = TypeVariable> {
    std::iter::successors(edges.get(latest as usize), |(_, before)| edges.get(*before as usize))
        .map(|(next, _)| *next)
}
