//! The matching plan: what a `%match` tests, in which order, with no Java in it.
//!
//! Every rule that matches fires, once for each solution, so a plan is a tree that is walked whole. A
//! step runs what is below it once, never or many times.
//!
//! ```text
//! %match(s) {                       s is a T
//!   f(a()) -> …                       s is an f
//!   f(x) -> …                           s.x is an a
//!   list(_*, y, _*) -> …                  fire 1
//! }                                     x = s.x
//!                                         fire 2
//!                                     s is a list
//!                                       for each cursor c with an element
//!                                         y = head(c)
//!                                           fire 3
//! ```
//!
//! - `pattern` is what a rule asks for.
//! - `search` turns one rule into steps, as a backtracking search from left to right. Kirchner, Kopetz
//!   and Moreau's *Anti-pattern Matching* gives the meaning of `!`.
//! - `share` merges the first steps of neighbouring rules, and makes switches.

mod pattern;
mod search;
mod share;
#[cfg(test)]
mod tests;

use std::ops::Index;

use base::text::Span;
pub(crate) use pattern::{Goal, Item, Literal, Operand, Pattern, PatternKind, Rule};
use rustc_hash::FxHashMap;
pub(crate) use search::{Planner, TooLarge};
use semantics::signature::{OperatorId, Signature, SortId};
use semantics::typing::VariableId;
pub(crate) use share::share;
use syntax::TermId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(u32);

/// Something that a plan can compute, by the way that leads to it from a subject.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// A subject of the match, which is computed once before the plan starts.
    Subject(usize),
    /// The right side of `<<`.
    Term(TermId),
    /// A variable of an enclosing rule.
    Variable(VariableId),
    /// The term that a Gom `rules` hook is about to build. Its slots are at hand before it exists.
    Unbuilt(OperatorId),
    /// A value, known to be of a sort.
    As(ValueId, SortId),
    /// A slot, with its position in each operator that the term may have.
    Slot(ValueId, Vec<(OperatorId, usize)>),
    /// The cursor at the first element of a list.
    Start(ValueId, OperatorId),
    Next(ValueId),
    /// The cursor of a loop that starts at another. The number tells loops apart.
    Split(ValueId, usize),
    Head(ValueId),
    /// The sublist from a cursor to the end.
    Rest(ValueId),
    /// The sublist from the start of a loop up to its cursor.
    Slice(ValueId),
    /// The elements of a list, in no order.
    Pool(ValueId, OperatorId),
    /// One way to take elements from a pool. It is the pool of the others in turn.
    Choice(ValueId, usize),
    ChosenElement(ValueId),
    /// The list of the chosen elements. If `is_bare`, a single element stands for itself.
    ChosenList {
        choice: ValueId,
        is_bare: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    /// The value is of a sort. If `is_narrowing`, its Java type may not show that.
    HasSort {
        value: ValueId,
        sort: SortId,
        is_narrowing: bool,
    },
    HasOperator(ValueId, Vec<OperatorId>),
    IsLiteral(ValueId, Vec<Literal>),
    Equal(ValueId, ValueId),
    AtEnd(ValueId),
    HasElement(ValueId),
    IsExhausted(ValueId),
    Comparison(TermId, &'static str, TermId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Computes a value, so that the steps below need not compute it again.
    Keep(ValueId),
    /// Makes a variable visible to the user's Java.
    Bind(VariableId, ValueId),
    /// Offers a variable that no Java uses to a debugger. It is left out unless that costs nothing.
    Show(VariableId, ValueId),
    Test(Test),
    /// Moves a [`Value::Split`] along its list. If `needs_element`, it stops before the end.
    EachSplit {
        cursor: ValueId,
        needs_element: bool,
    },
    EachChoice(ValueId, Take),
    /// Goes on only if this other plan comes to no [`Node::Refute`].
    Unless(Vec<Node>),
    /// Puts a rule's label around its solutions.
    Label(usize),
}

/// What a [`Value::Choice`] takes. The numbers are those of the equal copies that it must divide into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Take {
    One,
    Some(usize),
    All(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// `span` is the part of the rule that asks for the step.
    Step {
        step: Step,
        span: Span,
        next: Vec<Node>,
    },
    /// A choice among the operators of a Gom sort.
    Switch {
        value: ValueId,
        span: Span,
        cases: Vec<(Vec<OperatorId>, Vec<Node>)>,
    },
    /// Runs the action of the rule with this number.
    Fire(usize),
    Refute,
}

/// The values of a plan. Two that are reached the same way are one, which lets rules share steps.
#[derive(Default)]
pub(crate) struct Values {
    all: Vec<Entry>,
    numbers: FxHashMap<Value, ValueId>,
}

struct Entry {
    value: Value,
    sort: Option<SortId>,
    is_stable: bool,
}

impl Values {
    fn add(&mut self, value: Value, sort: Option<SortId>, signature: &Signature) -> ValueId {
        if let Some(&known) = self.numbers.get(&value) {
            return known;
        }
        let is_plain = |id: OperatorId| signature[id].is_generated() && !signature[id].is_fresh;
        let is_stable = match &value {
            Value::Subject(_) | Value::Variable(_) | Value::Unbuilt(_) => true,
            Value::As(of, _) | Value::Next(of) | Value::Head(of) | Value::Rest(of) => {
                self.is_stable(*of)
            }
            Value::Slot(of, slots) => {
                self.is_stable(*of) && slots.iter().all(|&(id, _)| is_plain(id))
            }
            Value::Start(of, list) => self.is_stable(*of) && is_plain(*list),
            _ => false,
        };
        let id = ValueId(self.all.len() as u32);
        self.numbers.insert(value.clone(), id);
        self.all.push(Entry { value, sort, is_stable });
        id
    }

    /// Returns a value's sort, or `None` for a subject that has not been tested.
    pub fn sort(&self, id: ValueId) -> Option<SortId> {
        self.all[id.0 as usize].sort
    }

    /// Whether no action can change a value, and computing it has no effect.
    pub fn is_stable(&self, id: ValueId) -> bool {
        self.all[id.0 as usize].is_stable
    }

    pub fn find(&self, value: &Value) -> Option<ValueId> {
        self.numbers.get(value).copied()
    }

    /// Returns the value that another is computed from.
    pub fn parent(&self, id: ValueId) -> Option<ValueId> {
        use Value::*;
        match self[id] {
            Subject(_) | Term(_) | Variable(_) | Unbuilt(_) => None,
            As(of, _)
            | Slot(of, _)
            | Start(of, _)
            | Next(of)
            | Split(of, _)
            | Head(of)
            | Rest(of)
            | Slice(of)
            | Pool(of, _)
            | Choice(of, _)
            | ChosenElement(of)
            | ChosenList { choice: of, .. } => Some(of),
        }
    }

    /// Returns the list that a cursor or a choice belongs to, and its operator.
    pub fn list_of(&self, id: ValueId) -> (ValueId, OperatorId) {
        let list = |id| match self[id] {
            Value::Start(list, operator) | Value::Pool(list, operator) => Some((list, operator)),
            _ => None,
        };
        let mut origins = std::iter::successors(Some(id), |&id| self.parent(id));
        origins.find_map(list).expect("a cursor comes from a list")
    }
}

impl Index<ValueId> for Values {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.all[id.0 as usize].value
    }
}
