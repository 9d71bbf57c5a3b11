//! The types of one file, as a graph. Every system uses it.
//!
//! A type that shares its parts can be exponentially larger than its graph, so each walk spends
//! from a budget. Once that is gone, results mean nothing, and the item gets `limit-exceeded`.

mod journal;
mod show;
mod unify;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use base::text::Span;
pub use journal::Journal;
pub use show::Names;
pub(crate) use unify::Clash;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// How many generalising constructs surround the place where a variable was made.
pub(crate) type Level = u32;

/// The level of a quantified variable of a type scheme.
pub(crate) const GENERIC: Level = Level::MAX;

/// How deep a type may be. Recursive walks rely on this limit.
const MOST_DEPTH: usize = 2 * crate::syntax::MOST_NESTING;

/// How many nodes the types of one file may have.
const MOST_NODES: usize = 4_000_000;

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// A variable that unification may bind.
    Variable(Level),
    /// Nothing may fix it, and no variable of a lower level may come to hold it. `hidden_by` is the
    /// pattern whose opacifying variable it is.
    Rigid {
        name: SmolStr,
        level: Level,
        hidden_by: Option<Span>,
    },
    Named(SmolStr, Vec<Type>),
    Arrow(Type, Type),
    /// The first is a rigid variable.
    Forall(Type, Type),
    Intersection(Vec<Type>),
    /// A variable that unification has bound to this type.
    Link(Type),
}

#[derive(Clone, Default)]
pub struct Types {
    shapes: Vec<TypeKind>,
    /// Whether each type is free of variables of any kind, so that no walk need enter it.
    is_ground: Vec<bool>,
    /// The last walk that reached it.
    marks: Vec<u32>,
    walk: u32,
    budget: usize,
    pub journal: Journal,
}

pub(crate) type Renaming = FxHashMap<Type, Type>;

impl TypeKind {
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Type> {
        let (pair, many): (_, &[Type]) = match self {
            Self::Arrow(one, other) | Self::Forall(one, other) => (Some([*one, *other]), &[]),
            Self::Named(_, parts) | Self::Intersection(parts) => (None, parts),
            _ => (None, &[]),
        };
        pair.into_iter().flatten().chain(many.iter().copied())
    }

    /// Whether it is a free variable of the assumptions, such as `?a`.
    pub fn is_assumed(&self) -> bool {
        matches!(self, Self::Rigid { name, .. } if name.starts_with('?'))
    }

    fn is_leaf_variable(&self) -> bool {
        matches!(self, Self::Variable(_) | Self::Rigid { .. })
    }
}

impl Types {
    pub(crate) fn add(&mut self, shape: TypeKind) -> Type {
        let is_ground = !shape.is_leaf_variable() && shape.parts().all(|part| self.is_ground(part));
        self.is_ground.push(is_ground);
        self.shapes.push(shape);
        self.marks.push(0);
        let added = Type(self.shapes.len() as u32 - 1);
        if self.journal.is_on {
            self.name_for_journal(added);
        }
        added
    }

    pub(crate) fn fresh(&mut self, level: Level) -> Type {
        self.add(TypeKind::Variable(level))
    }

    pub(crate) fn rigid(&mut self, name: &str) -> Type {
        self.add(TypeKind::Rigid { name: name.into(), level: 0, hidden_by: None })
    }

    pub(crate) fn arrow(&mut self, from: Type, to: Type) -> Type {
        self.add(TypeKind::Arrow(from, to))
    }

    /// Follows links to the type that a variable has been bound to.
    pub fn find(&self, mut of: Type) -> Type {
        while let TypeKind::Link(next) = self.shapes[of.0 as usize] {
            of = next;
        }
        of
    }

    pub fn kind(&self, of: Type) -> &TypeKind {
        &self.shapes[self.find(of).0 as usize]
    }

    pub(crate) fn set(&mut self, variable: Type, shape: TypeKind) {
        let found = self.find(variable);
        self.shapes[found.0 as usize] = shape;
    }

    fn is_ground(&self, of: Type) -> bool {
        self.is_ground[self.find(of).0 as usize]
    }

    /// Starts the work on an item of this many terms.
    pub(crate) fn allow(&mut self, terms: usize) {
        self.budget = if self.shapes.len() < MOST_NODES { 300_000 + 400 * terms } else { 0 };
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.budget == 0
    }

    /// Whether a walk that is this deep may go on.
    pub(crate) fn spend(&mut self, depth: usize) -> bool {
        let is_past = depth > MOST_DEPTH || self.shapes.len() >= MOST_NODES;
        self.budget = if is_past { 0 } else { self.budget.saturating_sub(1) };
        self.budget > 0
    }

    /// Lists the variables of a type in order of appearance, rigid and bound ones included.
    pub(crate) fn variables(&mut self, of: Type) -> Vec<Type> {
        if self.is_ground(of) {
            return Vec::new();
        }
        self.walk += 1;
        let (mut found, mut pending) = (Vec::new(), vec![of]);
        while let Some(next) = pending.pop().map(|next| self.find(next))
            && self.spend(0)
        {
            if self.is_ground(next)
                || std::mem::replace(&mut self.marks[next.0 as usize], self.walk) == self.walk
            {
                continue;
            }
            match self.kind(next) {
                shape if shape.is_leaf_variable() => found.push(next),
                shape => pending.extend(shape.parts().rev()),
            }
        }
        found
    }

    /// A copy in which each variable is what `renaming` has for it, or else what `replace` gives.
    /// Bound variables are renamed, so nothing is captured.
    pub(crate) fn copy(
        &mut self,
        of: Type,
        renaming: &mut Renaming,
        replace: &dyn Fn(&TypeKind) -> Option<TypeKind>,
    ) -> Type {
        self.copy_at(of, renaming, replace, 0)
    }

    fn copy_at(
        &mut self,
        of: Type,
        renaming: &mut Renaming,
        replace: &dyn Fn(&TypeKind) -> Option<TypeKind>,
        depth: usize,
    ) -> Type {
        let of = self.find(of);
        if self.is_ground(of) || !self.spend(depth) {
            return of;
        }
        if let Some(&known) = renaming.get(&of) {
            return known;
        }
        let mut part = |types: &mut Self, part| types.copy_at(part, renaming, replace, depth + 1);
        let shape = match self.kind(of).clone() {
            TypeKind::Arrow(from, to) => Some(TypeKind::Arrow(part(self, from), part(self, to))),
            TypeKind::Named(name, parts) => Some(TypeKind::Named(
                name,
                parts.into_iter().map(|inner| part(self, inner)).collect(),
            )),
            TypeKind::Intersection(parts) => Some(TypeKind::Intersection(
                parts.into_iter().map(|inner| part(self, inner)).collect(),
            )),
            TypeKind::Forall(bound, body) => {
                let renamed = self.add(self.kind(bound).clone());
                // Two quantifiers may share a variable, and so what lies below them.
                let mut inner: Renaming = renaming
                    .iter()
                    .filter(|(old, _)| self.kind(**old).is_leaf_variable())
                    .map(|(old, new)| (*old, *new))
                    .collect();
                self.budget = self.budget.saturating_sub(renaming.len());
                inner.insert(bound, renamed);
                let body = self.copy_at(body, &mut inner, replace, depth + 1);
                renaming.extend(
                    inner
                        .into_iter()
                        .filter(|(old, _)| *old != bound && self.kind(*old).is_leaf_variable()),
                );
                Some(TypeKind::Forall(renamed, body))
            }
            variable => replace(&variable),
        };
        let copy = shape.map_or(of, |shape| self.add(shape));
        renaming.insert(of, copy);
        copy
    }

    /// An instance of a type scheme.
    pub(crate) fn instantiate(&mut self, scheme: Type, level: Level) -> Type {
        self.copy(scheme, &mut Renaming::default(), &|shape| {
            matches!(shape, TypeKind::Variable(GENERIC)).then_some(TypeKind::Variable(level))
        })
    }

    /// The instance of a type scheme that is as general as the scheme.
    pub(crate) fn skolemize(&mut self, scheme: Type) -> Type {
        let rigid = TypeKind::Rigid { name: SmolStr::default(), level: 0, hidden_by: None };
        self.copy(scheme, &mut Renaming::default(), &|shape| {
            matches!(shape, TypeKind::Variable(GENERIC)).then(|| rigid.clone())
        })
    }

    /// `body{by/bound}`
    pub(crate) fn substitute(&mut self, body: Type, bound: Type, by: Type) -> Type {
        self.copy(body, &mut [(bound, by)].into_iter().collect(), &|_| None)
    }

    /// Gen: quantifies the variables that were made deeper than `level`.
    pub(crate) fn generalize(&mut self, of: Type, level: Level) {
        for variable in self.variables(of) {
            if matches!(self.kind(variable), TypeKind::Variable(depth) if *depth > level) {
                self.set(variable, TypeKind::Variable(GENERIC));
            }
        }
    }

    /// Lists the variables that a type scheme quantifies.
    pub fn quantified(&self, scheme: Type) -> Vec<Type> {
        let (mut found, mut pending) = (Vec::new(), vec![scheme]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(next) = pending.pop().map(|next| self.find(next)) {
            match self.kind(next) {
                _ if !seen.insert(next) => {}
                TypeKind::Variable(GENERIC) => found.push(next),
                shape => pending.extend(shape.parts().rev()),
            }
        }
        found
    }

    /// The arguments and the final result, through quantifiers.
    pub fn uncurried(&self, mut of: Type) -> (Vec<Type>, Type) {
        let mut arguments = Vec::new();
        loop {
            match *self.kind(of) {
                TypeKind::Arrow(from, to) => {
                    arguments.push(from);
                    of = to;
                }
                TypeKind::Forall(_, body) => of = body,
                _ => return (arguments, of),
            }
        }
    }

    /// Whether some part passes the test. Only for a type that was written, which is small.
    pub fn has_part(&self, of: Type, test: &dyn Fn(&TypeKind) -> bool) -> bool {
        test(self.kind(of)) || self.kind(of).parts().any(|part| self.has_part(part, test))
    }

    /// The variables of a constant's type that its final result lacks.
    pub(crate) fn hidden_variables(&mut self, of: Type) -> Vec<Type> {
        let shown = self.variables(self.uncurried(of).1);
        self.variables(of).into_iter().filter(|variable| !shown.contains(variable)).collect()
    }

    /// Spends what it would take to write it out.
    pub(crate) fn measure(&mut self, of: Type) {
        let mut pending = vec![(of, 0)];
        while let Some((next, depth)) = pending.pop()
            && self.spend(depth)
        {
            pending.extend(self.kind(next).parts().map(|part| (part, depth + 1)));
        }
    }
}
