//! Lets rules share their tests.
//!
//! Neighbours that start with the same step do it once. Neighbours that ask one Gom term for different
//! operators exclude each other, so they may change places, and many of them become a switch:
//!
//! ```text
//! s is an f → A      s is an f → A, C
//! s is a g  → B      s is a g  → B
//! s is an f → C
//! ```
//!
//! Only what no action can change is shared. A mapped Java object may change between two rules.

use rustc_hash::FxHashMap;
use semantics::signature::{OperatorId, Signature};

use super::{Node, Step, Test, ValueId, Values};

/// Fewer tests than this are as fast as a switch.
const LEAST_CASES: usize = 4;

/// `may_switch` is false where an action has a `break`, which a switch would catch.
pub(crate) fn share(
    nodes: Vec<Node>,
    values: &Values,
    signature: &Signature,
    may_switch: bool,
) -> Vec<Node> {
    Sharer { values, signature, may_switch }.share(nodes)
}

struct Sharer<'a> {
    values: &'a Values,
    signature: &'a Signature,
    may_switch: bool,
}

impl Sharer<'_> {
    fn share(&self, nodes: Vec<Node>) -> Vec<Node> {
        let mut shared = Vec::new();
        let mut nodes = nodes.into_iter().peekable();
        while let Some(first) = nodes.next() {
            let mut run = Run::default();
            let asked = self.asked_operators(&first).map(|(value, _)| value);
            run.add(first, self);
            while let Some(next) = nodes.next_if(|next| run.takes(next, asked, self)) {
                run.add(next, self);
            }
            for node in &mut run.nodes {
                if let Node::Step { next, .. } = node {
                    *next = self.share(std::mem::take(next));
                }
            }
            match asked.filter(|_| self.may_switch && run.nodes.len() >= LEAST_CASES) {
                Some(value) => shared.push(self.switch(value, run.nodes)),
                None => shared.extend(run.nodes),
            }
        }
        shared
    }

    fn switch(&self, value: ValueId, nodes: Vec<Node>) -> Node {
        let (mut cases, mut first_span) = (Vec::new(), None);
        for node in nodes {
            let operators =
                self.asked_operators(&node).map(|(_, operators)| operators).unwrap_or_default();
            if let Node::Step { span, next, .. } = node {
                first_span.get_or_insert(span);
                cases.push((operators, next));
            }
        }
        Node::Switch { value, span: first_span.unwrap_or_default(), cases }
    }

    fn is_shareable(&self, step: &Step) -> bool {
        match step {
            Step::Keep(value) => self.values.is_stable(*value),
            Step::Test(test) => test.is_stable(self.values, self.signature),
            _ => false,
        }
    }

    /// If a node tests the operator of a Gom term, returns the term and the operators that pass. A list
    /// counts as its two cells.
    fn asked_operators(&self, node: &Node) -> Option<(ValueId, Vec<OperatorId>)> {
        let Node::Step { step: step @ Step::Test(Test::HasOperator(value, operators)), .. } = node
        else {
            return None;
        };
        let signature = self.signature;
        let cells = |&id: &OperatorId| match signature[id].is_list() {
            true => ["Empty", "Cons"]
                .map(|cell| signature.operator(&format!("{cell}{}", signature[id].name))),
            false => [Some(id), None],
        };
        let mut all: Vec<_> = operators.iter().flat_map(cells).flatten().collect();
        all.sort();
        all.dedup();
        self.is_shareable(step).then_some((*value, all))
    }
}

impl Test {
    /// Whether the test gives the same answer whenever it runs, and runs none of the user's code.
    pub fn is_stable(&self, values: &Values, signature: &Signature) -> bool {
        let is_gom = |value: ValueId| values.sort(value).is_some_and(|sort| signature[sort].is_gom);
        match *self {
            Self::HasSort { value, sort, .. } => {
                values.is_stable(value)
                    && (signature[sort].is_gom || signature[sort].name == "String")
            }
            Self::HasOperator(value, ref operators) => {
                values.is_stable(value) && operators.iter().all(|&id| signature[id].is_generated())
            }
            Self::IsLiteral(value, _) | Self::AtEnd(value) | Self::HasElement(value) => {
                values.is_stable(value)
            }
            Self::Equal(one, other) => {
                [one, other].iter().all(|&value| values.is_stable(value) && is_gom(value))
            }
            Self::IsExhausted(_) | Self::Comparison(..) => false,
        }
    }
}

/// Neighbouring nodes that start with one step, or else ask one term for its operator.
#[derive(Default)]
struct Run {
    nodes: Vec<Node>,
    /// The node that asks for each operator.
    askers: FxHashMap<OperatorId, usize>,
}

impl Run {
    /// Finds the node whose first step a new node can share.
    fn twin(&self, new: &Node, sharer: &Sharer) -> Option<usize> {
        let asker =
            |(_, operators): (_, Vec<OperatorId>)| self.askers.get(operators.first()?).copied();
        let at = sharer.asked_operators(new).map_or(self.nodes.len().checked_sub(1), asker)?;
        let is_twin = matches!(
            (&self.nodes[at], new),
            (Node::Step { step: old, .. }, Node::Step { step, .. }) if old == step && sharer.is_shareable(step)
        );
        is_twin.then_some(at)
    }

    fn takes(&self, new: &Node, asked: Option<ValueId>, sharer: &Sharer) -> bool {
        let is_new_case = |(value, operators): (ValueId, Vec<OperatorId>)| {
            Some(value) == asked
                && operators.iter().all(|operator| !self.askers.contains_key(operator))
        };
        self.twin(new, sharer).is_some() || sharer.asked_operators(new).is_some_and(is_new_case)
    }

    fn add(&mut self, new: Node, sharer: &Sharer) {
        match (self.twin(&new, sharer).map(|at| &mut self.nodes[at]), new) {
            (Some(Node::Step { next, .. }), Node::Step { next: more, .. }) => next.extend(more),
            (_, new) => {
                let operators =
                    sharer.asked_operators(&new).into_iter().flat_map(|(_, operators)| operators);
                self.askers.extend(operators.map(|operator| (operator, self.nodes.len())));
                self.nodes.push(new);
            }
        }
    }
}
