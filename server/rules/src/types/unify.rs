//! Robinson's unification, and equality up to the names of bound variables.

use super::{Shape, Type, Types};

pub(crate) enum Clash {
    /// The two parts that differ.
    Different(Type, Type),
    /// A variable would hold itself.
    Infinite,
    /// This rigid variable would leave its scope.
    Escape(Type),
}

impl Types {
    /// A failure changes nothing, so both types can still be shown.
    pub(crate) fn unify(&mut self, one: Type, other: Type) -> Result<(), Clash> {
        if self.find(one) == self.find(other) {
            return Ok(());
        }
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

    fn restore(&mut self, undo: Vec<(Type, Shape)>) {
        undo.into_iter().rev().for_each(|(of, shape)| self.shapes[of.0 as usize] = shape);
    }

    fn unify_noting(
        &mut self,
        one: Type,
        other: Type,
        undo: &mut Vec<(Type, Shape)>,
    ) -> Result<(), Clash> {
        let (mut pending, mut met) = (vec![(one, other)], rustc_hash::FxHashSet::default());
        while let Some((one, other)) = pending.pop()
            && self.spend(0)
        {
            let (one, other) = (self.find(one), self.find(other));
            match (self.shape(one), self.shape(other)) {
                _ if one == other => {}
                // The older stands for both, which keeps chains of links short.
                (Shape::Variable(_), Shape::Variable(_)) if one.0 < other.0 => {
                    self.bind(other, one, undo)?
                }
                (Shape::Variable(_), _) => self.bind(one, other, undo)?,
                (_, Shape::Variable(_)) => self.bind(other, one, undo)?,
                (left, right) if have_one_head(left, right) => {
                    if met.insert((one, other)) {
                        pending.extend(left.parts().rev().zip(right.parts().rev()));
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
        undo: &mut Vec<(Type, Shape)>,
    ) -> Result<(), Clash> {
        let Shape::Variable(level) = *self.shape(variable) else {
            unreachable!("only a variable is bound")
        };
        let mut change = |types: &mut Self, of: Type, shape| {
            undo.push((of, std::mem::replace(&mut types.shapes[of.0 as usize], shape)))
        };
        for inner in self.variables(to) {
            match *self.shape(inner) {
                _ if inner == variable => return Err(Clash::Infinite),
                Shape::Variable(own) if own > level => change(self, inner, Shape::Variable(level)),
                Shape::Rigid { level: own, .. } if own > level => return Err(Clash::Escape(inner)),
                _ => {}
            }
        }
        change(self, variable, Shape::Link(to));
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
        match (self.shape(one), self.shape(other)) {
            (&Shape::Forall(left, left_body), &Shape::Forall(right, right_body)) => {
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

fn have_one_head(one: &Shape, other: &Shape) -> bool {
    match (one, other) {
        (Shape::Arrow(..), Shape::Arrow(..)) => true,
        (Shape::Named(left, _), Shape::Named(right, _)) => left == right,
        _ => false,
    }
}
