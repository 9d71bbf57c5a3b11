//! Runs a program that has no error. No walk of a term under evaluation recurses, so a result may
//! be of any depth.

mod build;
mod graph;
mod lazy;
mod matching;
mod print;
mod rewriting;
mod sharing;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::program::{Program, TermId};

pub const DEFAULT_STEPS: u64 = 1_000_000;

/// How many nodes or cells may be alive at once.
const MOST_NODES: usize = 4_000_000;

/// Is given each step: its rule, and the term.
pub type Trace<'a> = &'a dyn Fn(&str, &str);

pub struct Options<'a> {
    pub steps: u64,
    pub is_cancelled: &'a AtomicBool,
    pub trace: Option<Trace<'a>>,
}

/// The reason why an evaluation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps(u64),
    Memory,
    Cancelled,
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(formatter, "no normal form within {steps} steps"),
            Self::Memory => formatter.write_str("no normal form within the bound on memory"),
            Self::Cancelled => formatter.write_str("no normal form yet: cancelled"),
        }
    }
}

impl Options<'_> {
    /// `steps` are those of one branch. `work` counts every move in every branch, and keeps the
    /// time in proportion to the budget.
    fn allow(&self, steps: u64, work: u64) -> Result<(), Stop> {
        if steps > self.steps || work / 100 > self.steps.max(DEFAULT_STEPS / 2) {
            return Err(Stop::Steps(self.steps));
        }
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

pub fn evaluate(program: &Program, term: TermId, options: &Options) -> Result<String, Stop> {
    if program.system.is_lazy() {
        lazy::evaluate(program, term, options)
    } else {
        rewriting::evaluate(program, term, options)
    }
}

/// Definition 4.1 of Liquori and Wack. The names of `def`s stay.
pub fn erase(program: &Program, term: TermId) -> Result<String, Stop> {
    let mut graph = graph::Graph::default();
    let root = build::Builder::new(program, &mut graph).term(term);
    print::print(program, &graph, root)
}
