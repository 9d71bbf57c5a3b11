//! What the lazy machine is doing, and what it has yet to do.

use std::rc::Rc;

use super::heap::{Environment, Mark, Place, Pointer};
use crate::program::{ItemId, TermId};

#[derive(Clone)]
pub enum Frame {
    /// Overwrites a cell with the value.
    Update(Place),
    Apply(Place),
    /// A call, an applied abstraction and the match of a `let` each wait for some cell, and then look again.
    Call(Place, Rc<[ItemId]>),
    Beta(TermId, Environment, Place),
    Resume(Place),
    /// Evaluates the arguments of the value in full.
    Parts,
    Force(Place),
    /// Compares the evaluated sides of a condition, which asks for them to be equal or not to be.
    Compare([Place; 2], bool),
    /// Goes on with a rule, from its condition with this number.
    Conditions(ItemId, usize, Environment),
}

pub enum State {
    Evaluate(TermId, Environment),
    Enter(Place),
    Return(Place),
    Select(Place, Rc<[ItemId]>),
    Fail,
}

/// The rules that are left to try for a call.
pub struct Choice {
    pub heap: Mark,
    pub frames: usize,
    pub top: Option<usize>,
    pub steps: u64,
    pub call: Place,
    pub rules: Rc<[ItemId]>,
}

impl Frame {
    pub fn visit(&mut self, visit: &mut dyn FnMut(Pointer)) {
        match self {
            Self::Update(place)
            | Self::Apply(place)
            | Self::Call(place, _)
            | Self::Resume(place)
            | Self::Force(place) => visit(Pointer::Place(place)),
            Self::Beta(_, environment, argument) => {
                visit(Pointer::Environment(environment));
                visit(Pointer::Place(argument));
            }
            Self::Compare(sides, _) => sides.iter_mut().map(Pointer::Place).for_each(visit),
            Self::Conditions(_, _, environment) => visit(Pointer::Environment(environment)),
            Self::Parts => {}
        }
    }
}

impl State {
    pub fn visit(&mut self, visit: &mut dyn FnMut(Pointer)) {
        match self {
            Self::Evaluate(_, environment) => visit(Pointer::Environment(environment)),
            Self::Enter(place) | Self::Return(place) | Self::Select(place, _) => {
                visit(Pointer::Place(place))
            }
            Self::Fail => {}
        }
    }
}
