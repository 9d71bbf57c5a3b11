//! Terms under evaluation: a graph, with de Bruijn indices. The types of `rhof` are terms too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::MOST_NODES;
use crate::program::{SymbolId, TermId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    Variable(u32),
    /// A free variable of an open term.
    Free(VariableId),
    Wildcard,
    Symbol(SymbolId),
    /// The first term of the program with its spelling.
    Literal(TermId),
    Stk,
    Arrow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fork {
    Application,
    Structure,
    /// A pattern and a body, both under this many new variables.
    Abstraction(u32),
    /// A `let` has two parts: a subject and an abstraction.
    Let,
    /// A quantified type has its variable and its body, both under that variable.
    Forall,
    /// A type as a term uses only the second part, which is the type.
    Type,
}

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Leaf(Leaf),
    Fork(Fork, [Id; 2]),
}

#[derive(Clone, Copy)]
pub struct Node {
    pub form: Form,
    /// No free variable has this index or a higher one.
    pub reach: u32,
    /// The source variable that an abstraction's first variable is named after.
    pub names: u32,
    pub is_normal: bool,
    /// The `def` that it is the body of, until a step changes it.
    pub definition: Option<SymbolId>,
}

pub struct Graph {
    nodes: Vec<Node>,
    /// The node that each node has become, or else the node itself. Indexing the graph follows
    /// these.
    successors: Vec<Id>,
    free: Vec<Id>,
    /// Counts the moves of every walk.
    pub work: u64,
    pub most_nodes: usize,
}

impl Default for Graph {
    fn default() -> Self {
        Self { nodes: vec![], successors: vec![], free: vec![], work: 0, most_nodes: MOST_NODES }
    }
}

impl Fork {
    pub fn binds(self) -> u32 {
        match self {
            Self::Abstraction(count) => count,
            Self::Forall => 1,
            _ => 0,
        }
    }
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[self.find(id).0 as usize]
    }
}

impl std::ops::IndexMut<Id> for Graph {
    fn index_mut(&mut self, id: Id) -> &mut Node {
        let found = self.find(id);
        &mut self.nodes[found.0 as usize]
    }
}

impl Graph {
    pub fn add(&mut self, node: Node) -> Id {
        self.work += 1;
        let id = self.free.pop().unwrap_or(Id(self.nodes.len() as u32));
        if id.0 as usize == self.nodes.len() {
            self.nodes.push(node);
            self.successors.push(id);
        }
        (self.nodes[id.0 as usize], self.successors[id.0 as usize]) = (node, id);
        id
    }

    pub fn find(&self, mut id: Id) -> Id {
        while self.successors[id.0 as usize] != id {
            id = self.successors[id.0 as usize];
        }
        id
    }

    /// Makes the two one node, so that a later step in either is a step in both.
    pub fn merge(&mut self, old: Id, new: Id) {
        let (found, new) = (self.find(old), self.find(new));
        [found, old].into_iter().for_each(|node| self.successors[node.0 as usize] = new);
    }

    pub fn leaf(&mut self, leaf: Leaf) -> Id {
        let reach = if let Leaf::Variable(index) = leaf { index + 1 } else { 0 };
        self.add(Node {
            form: Form::Leaf(leaf),
            reach,
            names: 0,
            is_normal: false,
            definition: None,
        })
    }

    pub fn fork(&mut self, fork: Fork, parts: [Id; 2]) -> Id {
        let reach = self[parts[0]].reach.max(self[parts[1]].reach).saturating_sub(fork.binds());
        self.add(Node {
            form: Form::Fork(fork, parts),
            reach,
            names: 0,
            is_normal: fork == Fork::Type,
            definition: None,
        })
    }

    pub fn size(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// Frees what the roots do not lead to.
    pub fn collect(&mut self, mut pending: Vec<Id>) {
        let mut is_alive = vec![false; self.nodes.len()];
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_alive[next.0 as usize], true)
                && let Form::Fork(_, parts) = self[next].form
            {
                pending.extend(parts);
            }
            let found = self.find(next);
            self.successors[next.0 as usize] = found;
            pending.extend((!is_alive[found.0 as usize]).then_some(found));
        }
        self.free = (0..self.nodes.len() as u32)
            .rev()
            .filter(|&id| !is_alive[id as usize])
            .map(Id)
            .collect();
    }

    /// The head of an application, and the number of its arguments.
    pub fn head(&self, mut of: Id) -> (Form, usize) {
        let mut count = 0;
        while let Form::Fork(Fork::Application, [function, _]) = self[of].form {
            (of, count) = (function, count + 1);
        }
        (self[of].form, count)
    }

    /// Puts `replace(index, depth)` for each free variable. Closed parts are shared, unless
    /// `is_template`.
    fn map(
        &mut self,
        root: Id,
        is_template: bool,
        replace: &mut dyn FnMut(&mut Self, u32, u32) -> Id,
    ) -> Id {
        let (mut pending, mut done) = (vec![(root, 0, false)], Vec::new());
        let mut known: FxHashMap<(Id, u32), Id> = FxHashMap::default();
        while let Some((id, depth, is_ready)) = pending.pop() {
            let node = self[id];
            // The caller finds the graph too large, and gives up.
            if self.size() > 2 * self.most_nodes {
                return root;
            }
            let copy = match node.form {
                _ if node.reach <= depth && !is_template => id,
                Form::Leaf(Leaf::Variable(index)) if index >= depth => {
                    replace(self, index - depth, depth)
                }
                Form::Leaf(_) => self.add(node),
                Form::Fork(fork, _) if is_ready => {
                    let (Some(second), Some(first)) = (done.pop(), done.pop()) else {
                        unreachable!("both parts are done")
                    };
                    let copy = self.fork(fork, [first, second]);
                    self[copy].names = node.names;
                    known.extend((!is_template).then_some(((id, depth), copy)));
                    copy
                }
                Form::Fork(..) if let Some(&copy) = known.get(&(id, depth)) => copy,
                Form::Fork(fork, [first, second]) => {
                    pending.extend([
                        (id, depth, true),
                        (second, depth + fork.binds(), false),
                        (first, depth + fork.binds(), false),
                    ]);
                    continue;
                }
            };
            done.push(copy);
        }
        done[0]
    }

    /// The same term, under `by` more binders.
    pub fn shift(&mut self, of: Id, by: u32) -> Id {
        if by == 0 || self[of].reach == 0 {
            return of;
        }
        self.map(of, false, &mut |graph, index, depth| {
            graph.leaf(Leaf::Variable(index + depth + by))
        })
    }

    /// The same term, outside its `by` innermost binders. `None` if it needs one of them.
    pub fn unshift(&mut self, of: Id, by: u32) -> Option<Id> {
        if by == 0 {
            return Some(of);
        }
        let mut is_captured = false;
        let moved = self.map(of, false, &mut |graph, index, depth| {
            is_captured |= index < by;
            graph.leaf(Leaf::Variable(index.saturating_sub(by) + depth))
        });
        (!is_captured).then_some(moved)
    }

    /// `body` is under as many binders as there are values.
    pub fn substitute(&mut self, body: Id, values: &[Option<Id>], is_template: bool) -> Id {
        self.map(body, is_template, &mut |graph, index, depth| match values.get(index as usize) {
            Some(Some(value)) => graph.shift(*value, depth),
            Some(None) => graph.leaf(Leaf::Wildcard),
            None => graph.leaf(Leaf::Variable(index + depth - values.len() as u32)),
        })
    }

    /// Whether two terms are equal, up to the names of bound variables.
    pub fn are_equal(&mut self, one: Id, other: Id) -> bool {
        let (mut pending, mut met) = (vec![(one, other)], FxHashSet::default());
        while let Some((one, other)) = pending.pop() {
            self.work += 1;
            match (self[one].form, self[other].form) {
                _ if one == other => {}
                (Form::Leaf(left), Form::Leaf(right)) if left == right => {}
                (Form::Fork(left, these), Form::Fork(right, those)) if left == right => {
                    if met.insert((one, other)) {
                        pending.extend(these.into_iter().zip(those).rev());
                    }
                }
                _ => return false,
            }
        }
        true
    }
}
