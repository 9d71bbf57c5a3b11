//! Robinson's unification, and equality up to the names of bound variables.
//!
//! For example, unifying `'a -> list 'a` with `int -> 'b` binds `'a` to `int` and `'b` to
//! `list int`.

use super::{Type, TypeKind, Types};

pub(crate) enum Clash {
    /// These two parts of the types differ.
    Different(Type, Type),
    /// A variable would have to contain itself.
    Infinite,
    /// This rigid variable would leave its scope.
    Escape(Type),
}

impl Types {
    /// A failure changes nothing, so both types can still be shown.
    pub(crate) fn unify(&mut self, one: Type, other: Type) -> Result<(), Clash> {
        if self.find(one) == self.find(other) {
            Ok(())
        } else if self.journal.is_on {
            self.unify_in_journal(one, other)
        } else {
            self.unify_or_restore(one, other)
        }
    }

    pub(super) fn unify_or_restore(&mut self, one: Type, other: Type) -> Result<(), Clash> {
        let mut undo = Vec::new();
        let outcome = self.unify_noting(one, other, &mut undo);
        if outcome.is_err() {
            self.restore(undo);
        }
        outcome
    }

    /// Whether `unify` would succeed. It changes nothing.
    pub(crate) fn can_unify(&mut self, one: Type, other: Type) -> bool {
        let mut undo = Vec::new();
        let outcome = self.unify_noting(one, other, &mut undo);
        self.restore(undo);
        outcome.is_ok()
    }

    fn restore(&mut self, undo: Vec<(Type, TypeKind)>) {
        undo.into_iter().rev().for_each(|(of, shape)| self.shapes[of.0 as usize] = shape);
    }

    fn unify_noting(
        &mut self,
        one: Type,
        other: Type,
        undo: &mut Vec<(Type, TypeKind)>,
    ) -> Result<(), Clash> {
        let (mut pending, mut met) = (vec![(one, other)], rustc_hash::FxHashSet::default());
        while let Some((one, other)) = pending.pop()
            && self.spend(0)
        {
            let (one, other) = (self.find(one), self.find(other));
            match (self.kind(one), self.kind(other)) {
                _ if one == other => {}
                // The older stands for both, which keeps chains of links short.
                (TypeKind::Variable(_), TypeKind::Variable(_)) if one.0 < other.0 => {
                    self.bind(other, one, undo)?
                }
                (TypeKind::Variable(_), _) => self.bind(one, other, undo)?,
                (_, TypeKind::Variable(_)) => self.bind(other, one, undo)?,
                (left, right) if have_one_head(left, right) => {
                    if met.insert((one, other)) {
                        pending.extend(left.parts().rev().zip(right.parts().rev()));
                    }
                }
                (TypeKind::Forall(..), TypeKind::Forall(..)) => {
                    if !self.are_equal(one, other) {
                        return Err(Clash::Different(one, other));
                    }
                }
                _ => return Err(Clash::Different(one, other)),
            }
        }
        Ok(())
    }

    fn bind(
        &mut self,
        variable: Type,
        to: Type,
        undo: &mut Vec<(Type, TypeKind)>,
    ) -> Result<(), Clash> {
        let TypeKind::Variable(level) = *self.kind(variable) else {
            unreachable!("only a variable is bound")
        };
        let mut change = |types: &mut Self, of: Type, shape| {
            undo.push((of, std::mem::replace(&mut types.shapes[of.0 as usize], shape)))
        };
        for inner in self.variables(to) {
            match *self.kind(inner) {
                _ if inner == variable => return Err(Clash::Infinite),
                TypeKind::Variable(depth) if depth > level => {
                    change(self, inner, TypeKind::Variable(level))
                }
                TypeKind::Rigid { level: depth, .. } if depth > level => {
                    return Err(Clash::Escape(inner));
                }
                _ => {}
            }
        }
        change(self, variable, TypeKind::Link(to));
        Ok(())
    }

    pub(crate) fn are_equal(&mut self, one: Type, other: Type) -> bool {
        self.are_equal_under(one, other, &mut Vec::new(), 0)
    }

    fn are_equal_under(
        &mut self,
        one: Type,
        other: Type,
        bound: &mut Vec<(Type, Type)>,
        depth: usize,
    ) -> bool {
        let (one, other) = (self.find(one), self.find(other));
        if (one == other && bound.is_empty()) || !self.spend(depth) {
            return true;
        }
        match (self.kind(one), self.kind(other)) {
            (&TypeKind::Forall(left, left_body), &TypeKind::Forall(right, right_body)) => {
                bound.push((left, right));
                let is_equal = self.are_equal_under(left_body, right_body, bound, depth + 1);
                bound.pop();
                is_equal
            }
            (left, right) if have_one_head(left, right) => {
                let pairs: Vec<_> = left.parts().zip(right.parts()).collect();
                pairs
                    .into_iter()
                    .all(|(left, right)| self.are_equal_under(left, right, bound, depth + 1))
            }
            _ => match bound.iter().rfind(|pair| pair.0 == one || pair.1 == other) {
                Some(pair) => *pair == (one, other),
                None => one == other,
            },
        }
    }
}

fn have_one_head(one: &TypeKind, other: &TypeKind) -> bool {
    match (one, other) {
        (TypeKind::Arrow(..), TypeKind::Arrow(..)) => true,
        (TypeKind::Named(left, _), TypeKind::Named(right, _)) => left == right,
        _ => false,
    }
}
