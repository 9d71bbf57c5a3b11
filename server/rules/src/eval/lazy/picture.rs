//! Reads cells back as terms. What is not evaluated is its source, with its variables filled in.

use rustc_hash::FxHashMap;

use super::Frame;
use super::heap::{Cell, Environment, Heap, Place};
use crate::eval::build::Builder;
use crate::eval::graph::{Fork, Graph, Id};
use crate::eval::print::{print, print_step};
use crate::eval::{MOST_NODES, Stop};
use crate::program::*;

struct Picture<'a> {
    program: &'a Program,
    heap: &'a Heap,
    builder: Builder<'a>,
    built: FxHashMap<Place, Id>,
}

pub fn show(program: &Program, heap: &Heap, root: Place) -> Result<String, Stop> {
    let mut graph = Graph::default();
    let root = Picture::new(program, heap, &mut graph).node(root)?;
    print(program, &graph, root)
}

/// Compares two evaluated cells as terms, and adds what that costs to `work`.
pub fn are_equal(
    program: &Program,
    heap: &Heap,
    sides: [Place; 2],
    work: &mut u64,
) -> Result<bool, Stop> {
    let mut graph = Graph::default();
    let mut picture = Picture::new(program, heap, &mut graph);
    let (left, right) = (picture.node(sides[0])?, picture.node(sides[1])?);
    let is_equal = graph.are_equal(left, right);
    *work += graph.work;
    Ok(is_equal)
}

/// Shows the whole term, or the condition that is being evaluated. A cell that is under evaluation still holds its
/// first term, so its present one is put together from the frames, the innermost first.
pub fn show_step<'f>(
    program: &Program,
    heap: &Heap,
    redex: &Frame,
    frames: impl Iterator<Item = &'f Frame>,
    root: Place,
) -> Result<String, Stop> {
    let mut graph = Graph::default();
    let mut picture = Picture::new(program, heap, &mut graph);
    let redex = picture.waiting_term(redex)?.expect("a redex is a call, an application or a match");
    let mut present = redex;
    for frame in frames {
        match *frame {
            Frame::Update(place) => _ = picture.built.insert(place, present),
            Frame::Apply(argument) => present = picture.applied(present, argument)?,
            Frame::Compare([left, right], wants_equal) => {
                let [left, right] = [picture.node(left)?, picture.node(right)?]
                    .map(|side| print_step(program, &graph, side, redex));
                return Ok(format!(
                    "<== {} {} {}",
                    left?,
                    if wants_equal { "==" } else { "!=" },
                    right?
                ));
            }
            _ => present = picture.waiting_term(frame)?.unwrap_or(present),
        }
    }
    let root = picture.node(root)?;
    print_step(program, &graph, root, redex)
}

impl<'a> Picture<'a> {
    fn new(program: &'a Program, heap: &'a Heap, graph: &'a mut Graph) -> Self {
        Self { program, heap, builder: Builder::new(program, graph), built: FxHashMap::default() }
    }

    fn waiting_term(&mut self, frame: &Frame) -> Result<Option<Id>, Stop> {
        Ok(Some(match *frame {
            Frame::Call(place, _) | Frame::Resume(place) => self.node(place)?,
            Frame::Beta(abstraction, environment, argument) => {
                self.free_variables(abstraction, environment)
                    .into_iter()
                    .try_for_each(|(_, it)| self.node(it).map(drop))?;
                let function = self.source(abstraction, environment);
                self.applied(function, argument)?
            }
            _ => return Ok(None),
        }))
    }

    fn applied(&mut self, function: Id, argument: Place) -> Result<Id, Stop> {
        let argument = self.node(argument)?;
        Ok(self.builder.graph.fork(Fork::Application, [function, argument]))
    }

    fn known(&self, place: Place) -> Option<Id> {
        self.built.get(&self.heap.get(place).0).copied()
    }

    fn node(&mut self, root: Place) -> Result<Id, Stop> {
        let mut pending = vec![root];
        while let Some((place, cell)) = pending.last().map(|&place| self.heap.get(place)) {
            let parts = match cell {
                Cell::Suspended(term, environment) | Cell::Head(term, environment) => self
                    .free_variables(term, environment)
                    .into_iter()
                    .map(|(_, place)| place)
                    .collect(),
                Cell::Projection(_, _, subject, _) => vec![subject],
                Cell::Applied { function, argument, .. } => vec![function, argument],
                Cell::Alias(_) => unreachable!("aliases were followed"),
            };
            if self.built.contains_key(&place) {
                pending.pop();
            } else if let Some(nodes) =
                parts.iter().map(|&part| self.known(part)).collect::<Option<Vec<Id>>>()
            {
                let node = self.assemble(cell, &nodes);
                self.built.insert(place, node);
            } else {
                pending.extend(parts);
            }
            if self.builder.graph.size() > MOST_NODES {
                return Err(Stop::Memory);
            }
        }
        Ok(self.built[&self.heap.get(root).0])
    }

    fn assemble(&mut self, cell: Cell, parts: &[Id]) -> Id {
        match cell {
            Cell::Projection(term, variable, ..)
                if let TermKind::Let { pattern, .. } = &self.program[term].kind =>
            {
                let abstraction =
                    self.builder.abstraction(pattern, |builder| builder.bound(variable));
                self.builder.graph.fork(Fork::Let, [parts[0], abstraction])
            }
            Cell::Suspended(term, environment) | Cell::Head(term, environment) => {
                self.source(term, environment)
            }
            _ => self.builder.graph.fork(Fork::Application, [parts[0], parts[1]]),
        }
    }

    /// Builds a term of the source, once the values of its variables are built.
    fn source(&mut self, term: TermId, environment: Environment) -> Id {
        let free = self.free_variables(term, environment).into_iter();
        self.builder.values =
            free.filter_map(|(variable, place)| Some((variable, self.known(place)?))).collect();
        let node = self.builder.term(term);
        if matches!(self.program[term].kind, TermKind::Abstraction(..))
            && let Some(item) = self.program.item_at(self.program[term].span.start)
            && let ItemKind::Definition { symbol, body } = self.program[item].kind
            && body == term
        {
            self.builder.graph[node].definition = Some(symbol);
        }
        node
    }

    fn free_variables(&self, term: TermId, environment: Environment) -> Vec<(VariableId, Place)> {
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        while let Some(next) = pending.pop() {
            match &self.program[next].kind {
                TermKind::Variable(variable) => found.extend(
                    self.heap.look_up(environment, *variable).map(|place| (*variable, place)),
                ),
                TermKind::Application(one, other)
                | TermKind::Let { subject: one, body: other, .. } => pending.extend([one, other]),
                TermKind::Abstraction(_, body) => pending.push(*body),
                _ => {}
            }
        }
        found
    }
}
