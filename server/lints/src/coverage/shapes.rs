//! Patterns as sets of terms.
//!
//! A list is its operator over a chain of cells. A star is a cycle: no more cells, or one cell and
//! the star again.

use super::super::Context;
use semantics::signature::{Operator, OperatorId, OperatorKind, Signature};
use syntax::Match;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ShapeId(u32);

pub const ANY: ShapeId = ShapeId(0);
pub const NONE: ShapeId = ShapeId(1);

#[derive(Clone, Debug)]
pub enum Shape<'t> {
    Any,
    Or(Vec<ShapeId>),
    Node(Head<'t>, Vec<ShapeId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head<'t> {
    Operator(OperatorId),
    Literal(&'t str),
    Nil,
    Cons,
}

pub struct Shapes<'t> {
    pub signature: &'t Signature,
    /// The file shows that Gom's sorts have term-graph operators too.
    has_term_graphs: bool,
    /// The match at hand reads slots that may be null.
    may_meet_null: bool,
    capacity: usize,
    shapes: Vec<Shape<'t>>,
}

impl<'t> Shapes<'t> {
    pub fn new(context: &Context<'t>) -> Self {
        let has_term_graphs = context
            .file
            .term_ids()
            .filter_map(|term| context.operator(term))
            .any(|used| used.kind == OperatorKind::TermGraph);
        Self {
            signature: context.signature,
            has_term_graphs,
            may_meet_null: false,
            capacity: 50_000 + 10 * context.file.terms.len(),
            shapes: vec![Shape::Any, Shape::Or(vec![])],
        }
    }

    /// Forgets the shapes of the last match.
    pub fn start(&mut self, context: &Context, block: &Match) {
        self.shapes.truncate(2);
        // What a hand-written mapping reads from a slot is not tested for its sort.
        let is_hand_written =
            |operator: &Operator| operator.kind == OperatorKind::Mapping && !operator.is_constant();
        self.may_meet_null = false;
        for leaf in block.rules.iter().flat_map(|rule| rule.condition.leaves()) {
            for &pattern in leaf.patterns() {
                context.file.walk_term(pattern, &mut |_, kind| {
                    let heads = kind.application().into_iter().flat_map(|call| call.heads());
                    let mut operators =
                        heads.filter_map(|head| self.signature.operator(&head.text));
                    self.may_meet_null |= operators.any(|id| is_hand_written(&self.signature[id]));
                });
            }
        }
    }

    /// Nested disjunctions multiply their arguments, so the number of shapes has a budget too.
    pub fn is_full(&self) -> bool {
        self.shapes.len() > self.capacity
    }

    pub fn add(&mut self, shape: Shape<'t>) -> ShapeId {
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    pub fn node(&mut self, head: Head<'t>, arguments: Vec<ShapeId>) -> ShapeId {
        if arguments.contains(&NONE) { NONE } else { self.add(Shape::Node(head, arguments)) }
    }

    pub fn open_node(&mut self, head: Head<'t>) -> ShapeId {
        self.node(head, vec![ANY; self.arity(head)])
    }

    /// Returns the shape of a list that has any number of cells and then goes on as `rest`.
    pub fn star(&mut self, rest: ShapeId) -> ShapeId {
        let star = self.add(Shape::Any);
        let more = self.node(Head::Cons, vec![ANY, star]);
        self.shapes[star.0 as usize] = Shape::Or(vec![rest, more]);
        star
    }

    pub fn arity(&self, head: Head) -> usize {
        match head {
            Head::Operator(id) if self.signature[id].is_list() => 1,
            Head::Operator(id) => self.signature[id].slots.len(),
            Head::Cons => 2,
            Head::Literal(_) | Head::Nil => 0,
        }
    }

    /// If `head` is one of a fixed set that every term of its sort has exactly one of.
    pub fn has_siblings(&self, head: Head) -> bool {
        let signature = self.signature;
        match head {
            Head::Nil | Head::Cons => true,
            Head::Literal(_) => false,
            Head::Operator(id) if signature[id].sort == "boolean" => {
                matches!(&*signature[id].name, "true" | "false")
                    && ["true", "false"].iter().all(|name| signature.operator(name).is_some())
            }
            Head::Operator(id) => {
                let is_closed = signature
                    .sort(&signature[id].sort)
                    .is_some_and(|sort| signature[sort].is_closed);
                signature[id].kind == OperatorKind::Constructor
                    && is_closed
                    && signature.is_complete
                    && !self.has_term_graphs
                    && !self.may_meet_null
            }
        }
    }

    /// Lists all the heads that a term can have in a place where this head can occur.
    pub fn siblings(&self, head: Head) -> Vec<Head<'t>> {
        let Head::Operator(id) = head else { return vec![Head::Nil, Head::Cons] };
        let operators = self
            .signature
            .sort(&self.signature[id].sort)
            .map_or(&[][..], |sort| self.signature.operators_of(sort));
        operators
            .iter()
            .map(|&id| Head::Operator(id))
            .filter(|&head| self.has_siblings(head))
            .collect()
    }

    /// The terms outside `shape`, with `unsure` for each part that cannot be written.
    pub fn complement(&mut self, shape: ShapeId, unsure: ShapeId) -> ShapeId {
        let alternatives = match &self[shape] {
            Shape::Any => return NONE,
            Shape::Or(alternatives) if alternatives.is_empty() => return ANY,
            Shape::Or(alternatives) => alternatives.clone(),
            Shape::Node(..) => vec![shape],
        };
        let mut nodes: Vec<(Head, Vec<ShapeId>)> = Vec::new();
        for alternative in alternatives {
            match &self[alternative] {
                Shape::Node(head, arguments)
                    if self.has_siblings(*head) && nodes.iter().all(|(seen, _)| seen != head) =>
                {
                    nodes.push((*head, arguments.clone()))
                }
                _ => return unsure,
            }
        }
        let others = self
            .siblings(nodes[0].0)
            .into_iter()
            .filter(|other| nodes.iter().all(|(head, _)| head != other));
        let mut outside: Vec<ShapeId> = others.map(|other| self.open_node(other)).collect();
        for (head, arguments) in nodes {
            for (position, &argument) in arguments.iter().enumerate() {
                let mut differing = vec![ANY; arguments.len()];
                differing[position] = self.complement(argument, unsure);
                outside.push(self.node(head, differing));
            }
        }
        self.add(Shape::Or(outside))
    }
}

impl<'t> std::ops::Index<ShapeId> for Shapes<'t> {
    type Output = Shape<'t>;

    fn index(&self, id: ShapeId) -> &Shape<'t> {
        &self.shapes[id.0 as usize]
    }
}
