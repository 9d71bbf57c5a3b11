//! Chooses the conjunct that each use of a variable takes, when the variable's type is given.
//!
//! With `F : ('a -> 'b) & ('b -> 'c)` and `X : 'a`, the term `F (F X)` is first typed with an
//! unknown type for each `F`. Then only `'a -> 'b` fits the inner one, and after that only
//! `'b -> 'c` fits the outer one. A guess is made only when every use has several conjuncts left,
//! and after a wrong guess the term is typed again from the start.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

use super::{LEVEL, Typing};
use crate::program::{Condition, TermId};
use crate::resolve::{Fault, fault};
use crate::types::{Names, Type, TypeKind};

#[derive(Default)]
pub(super) struct Choices {
    /// The uses met so far. A use whose conjunct has been chosen is `None`.
    uses: Vec<Option<Use>>,
    /// The guesses of this attempt, followed by those that it has yet to repeat.
    guesses: Vec<Guess>,
    guesses_made: usize,
}

/// A use of a variable that has several conjuncts.
struct Use {
    span: Span,
    /// The type that the surrounding term needs it to have.
    needed: Type,
    conjuncts: Vec<Type>,
    /// An instance of each conjunct that may still fit.
    candidates: Vec<Type>,
}

struct Guess {
    taken: usize,
    candidate_count: usize,
}

impl Choices {
    pub fn use_count(&self) -> usize {
        self.uses.len()
    }

    /// The position of the candidate to try.
    fn guess(&mut self, candidate_count: usize) -> usize {
        if self.guesses_made == self.guesses.len() {
            self.guesses.push(Guess { taken: 0, candidate_count });
        }
        self.guesses_made += 1;
        self.guesses[self.guesses_made - 1].taken.min(candidate_count - 1)
    }

    /// Prepares an attempt that differs in the last guess that has another candidate, if any has.
    fn backtrack(&mut self) -> bool {
        self.uses.clear();
        self.guesses.truncate(std::mem::take(&mut self.guesses_made));
        while self.guesses.pop_if(|guess| guess.taken + 1 == guess.candidate_count).is_some() {}
        self.guesses.last_mut().map(|guess| guess.taken += 1).is_some()
    }
}

impl Typing<'_> {
    /// Checks a term against a type, with its rule's conditions. The error is that of the attempt with the most guesses.
    pub(super) fn search(
        &mut self,
        term: TermId,
        expected: Type,
        name: Span,
        conditions: &[Condition],
    ) -> Result<(), Fault> {
        let (mut best, mark, steps) =
            (None, self.program.mark(), self.program.types.journal.lines.len());
        loop {
            self.basis.clear();
            self.program.judgments.truncate(mark);
            self.program.types.journal.lines.truncate(steps);
            let outcome = self
                .check(term, expected, name)
                .and_then(|()| {
                    conditions.iter().try_for_each(|&condition| self.condition(condition))
                })
                .and_then(|()| self.choose_conjuncts(0));
            let Err(error) = outcome else { return Ok(()) };
            let progress = self.choices.guesses_made;
            // A derivation shows the last attempt, so it needs that one's error.
            if best.as_ref().is_none_or(|(furthest, _)| progress > *furthest)
                || self.program.is_recording()
            {
                best = Some((progress, error));
            }
            if !self.choices.backtrack() || !self.program.types.spend(0) {
                return Err(best.and_then(|(_, error)| error));
            }
        }
    }

    /// The type of a use of a variable: an instance of one of its conjuncts, to be chosen later.
    pub(super) fn one_of(&mut self, conjuncts: Vec<Type>, span: Span) -> Type {
        let instance = |&conjunct: &Type| self.open(conjunct, |_| TypeKind::Variable(LEVEL)).1;
        let candidates: Vec<Type> = conjuncts.iter().map(instance).collect();
        if let [only] = candidates[..] {
            return only;
        }
        let needed = self.program.types.fresh(LEVEL);
        self.choices.uses.push(Some(Use { span, needed, conjuncts, candidates }));
        needed
    }

    /// Gives a conjunct to each use from the `first` on.
    pub(super) fn choose_conjuncts(&mut self, first: usize) -> Result<(), Fault> {
        loop {
            while self.take_forced_conjuncts(first)? {}
            let open = self.choices.uses[first..].iter_mut().filter(|slot| slot.is_some());
            let narrowest = open.min_by_key(|slot| slot.as_ref().map(|used| used.candidates.len()));
            let Some(used) = narrowest.and_then(Option::take) else { return Ok(()) };
            let taken = self.choices.guess(used.candidates.len());
            _ = self.program.types.unify(used.needed, used.candidates[taken]);
        }
    }

    /// Drops the candidates that no longer fit, and returns whether some use was left with one.
    fn take_forced_conjuncts(&mut self, first: usize) -> Result<bool, Fault> {
        let mut has_taken = false;
        for at in first..self.choices.uses.len() {
            let Some(mut used) = self.choices.uses[at].take() else { continue };
            let types = &mut self.program.types;
            used.candidates.retain(|&candidate| types.can_unify(used.needed, candidate));
            match used.candidates[..] {
                [] => return self.no_conjunct_fits(used),
                [only] => has_taken |= types.unify(used.needed, only).is_ok(),
                _ => self.choices.uses[at] = Some(used),
            }
        }
        Ok(has_taken)
    }

    fn no_conjunct_fits<T>(&mut self, used: Use) -> Result<T, Fault> {
        let whole = self.intersection(used.conjuncts);
        let mut names = Names::new(&self.program.types);
        let (found, needed) = (names.show(whole), names.show(used.needed));
        let message = format!("expected `{needed}`, and no conjunct of `{found}` is that");
        fault(Diagnostic::new(Code::TypeMismatch, used.span, message))
    }
}
