//! The cells of a lazy evaluation, which can be taken back to an earlier state.

use rustc_hash::FxHashMap;

use super::super::build::Builder;
use super::super::graph::{Fork, Graph, Id};
use super::super::{Stop, print};
use crate::program::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place(u32);

/// The innermost of a chain of scopes.
pub type Environment = Option<u32>;

#[derive(Clone, Copy)]
pub enum Cell {
    Suspended(TermId, Environment),
    /// A variable of this `let`, whose pattern is not matched yet, with the subject.
    Projection(TermId, VariableId, Place, Environment),
    Alias(Place),
    /// A symbol, a literal or an abstraction.
    Head(TermId, Environment),
    /// A value and one more argument.
    Applied {
        head: TermId,
        count: u32,
        function: Place,
        argument: Place,
    },
}

struct Scope {
    variables: std::ops::Range<u32>,
    /// The cell of the first argument. The other arguments follow it.
    first: u32,
    outer: Environment,
}

#[derive(Default)]
pub struct Heap {
    cells: Vec<Cell>,
    scopes: Vec<Scope>,
    trail: Vec<(Place, Cell)>,
}

#[derive(Clone, Copy)]
pub struct Mark([usize; 3]);

impl Heap {
    pub fn add(&mut self, cell: Cell) -> Place {
        self.cells.push(cell);
        Place(self.cells.len() as u32 - 1)
    }

    /// Returns the cell at a place, after following any aliases, and the place where that cell is.
    pub fn get(&self, mut place: Place) -> (Place, Cell) {
        while let Cell::Alias(next) = self.cells[place.0 as usize] {
            place = next;
        }
        (place, self.cells[place.0 as usize])
    }

    /// A cell that is newer than the last mark goes with it, and so needs no note.
    pub fn set(&mut self, place: Place, cell: Cell, last: Option<Mark>) {
        let old = std::mem::replace(&mut self.cells[place.0 as usize], cell);
        self.trail.extend(
            last.is_some_and(|Mark([cells, ..])| (place.0 as usize) < cells)
                .then_some((place, old)),
        );
    }

    pub fn size(&self) -> usize {
        self.cells.len() + self.trail.len()
    }

    pub fn mark(&self) -> Mark {
        Mark([self.cells.len(), self.scopes.len(), self.trail.len()])
    }

    pub fn restore(&mut self, Mark([cells, scopes, trail]): Mark) {
        self.trail.drain(trail..).rev().for_each(|(place, old)| self.cells[place.0 as usize] = old);
        self.cells.truncate(cells);
        self.scopes.truncate(scopes);
    }

    /// A scope for the variables of a pattern. `cell` is given each, and the new environment.
    pub fn extend(
        &mut self,
        outer: Environment,
        pattern: &Pattern,
        cell: impl Fn(VariableId, Environment) -> Cell,
    ) -> Environment {
        if pattern.variables.is_empty() {
            return outer;
        }
        let inner = Some(self.scopes.len() as u32);
        self.scopes.push(Scope {
            variables: pattern.variables.clone(),
            first: self.cells.len() as u32,
            outer,
        });
        self.cells.extend(pattern.variables().map(|variable| cell(variable, inner)));
        inner
    }

    pub fn look_up(&self, environment: Environment, variable: VariableId) -> Option<Place> {
        let scope_at = |at: Environment| Some(&self.scopes[at? as usize]);
        let scope = std::iter::successors(scope_at(environment), |scope| scope_at(scope.outer))
            .find(|scope| scope.variables.contains(&variable.0))?;
        Some(Place(scope.first + variable.0 - scope.variables.start))
    }

    /// Lists the arguments of a value, the last one first.
    pub fn arguments(&self, value: Place) -> impl Iterator<Item = Place> {
        let step = |place: Place| {
            if let Cell::Applied { function, argument, .. } = self.get(place).1 {
                Some((function, argument))
            } else {
                None
            }
        };
        std::iter::successors(step(value), move |(function, _)| step(*function))
            .map(|(_, argument)| argument)
    }

    /// What is not evaluated is shown as its source, with its variables filled in.
    pub fn show(&self, program: &Program, root: Place) -> Result<String, Stop> {
        let mut graph = Graph::default();
        let mut builder = Builder::new(program, &mut graph);
        let (mut built, mut pending) = (FxHashMap::<Place, Id>::default(), vec![self.get(root).0]);
        while let Some(&place) = pending.last() {
            let cell = self.get(place).1;
            let (free, parts) = match cell {
                Cell::Suspended(term, environment) | Cell::Head(term, environment) => {
                    (self.free_variables(program, term, environment), vec![])
                }
                Cell::Projection(_, _, subject, _) => (vec![], vec![subject]),
                Cell::Applied { function, argument, .. } => (vec![], vec![function, argument]),
                Cell::Alias(_) => unreachable!("aliases were followed"),
            };
            let needed =
                free.iter().map(|(_, place)| place).chain(&parts).map(|&part| self.get(part).0);
            let before = pending.len();
            pending.extend(needed.filter(|part| !built.contains_key(part)));
            if pending.len() > before {
                continue;
            }
            let node_of = |part: Place| built[&self.get(part).0];
            builder.values =
                free.into_iter().map(|(variable, place)| (variable, node_of(place))).collect();
            let node = match cell {
                Cell::Projection(term, variable, subject, _)
                    if let TermKind::Let { pattern, .. } = &program[term].kind =>
                {
                    let abstraction =
                        builder.abstraction(pattern, |builder| builder.bound(variable));
                    builder.graph.fork(Fork::Let, [node_of(subject), abstraction])
                }
                Cell::Applied { function, argument, .. } => {
                    builder.graph.fork(Fork::Application, [node_of(function), node_of(argument)])
                }
                Cell::Suspended(term, _) | Cell::Head(term, _) => builder.term(term),
                _ => unreachable!("only a let has projections"),
            };
            built.insert(place, node);
            pending.pop();
            if builder.graph.size() > super::super::MOST_NODES {
                return Err(Stop::Memory);
            }
        }
        print::print(program, &graph, built[&self.get(root).0])
    }

    fn free_variables(
        &self,
        program: &Program,
        term: TermId,
        environment: Environment,
    ) -> Vec<(VariableId, Place)> {
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        while let Some(next) = pending.pop() {
            match &program[next].kind {
                TermKind::Variable(variable) => found
                    .extend(self.look_up(environment, *variable).map(|place| (*variable, place))),
                TermKind::Application(one, other)
                | TermKind::Let { subject: one, body: other, .. } => pending.extend([one, other]),
                TermKind::Abstraction(_, body) => pending.push(*body),
                _ => {}
            }
        }
        found
    }
}
