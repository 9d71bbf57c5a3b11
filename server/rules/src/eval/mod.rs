//! Runs a term of a rule file. No walk of a term under evaluation recurses, so a result may be of any depth.
//!
//! `rewriting` and `lazy` define what a term gives. `automata` finds the same result far sooner while the program
//! stays first-order and makes no choice, and otherwise leaves the term to them.

mod automata;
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

/// How many nodes or cells may be alive at once, unless the budget of steps is larger than this.
const MOST_NODES: usize = 4_000_000;

const MOST_CHARACTERS_BEFORE_A_LIMIT: usize = 1_000;

/// Is given each step: its rule, and the whole term with the redex between `⟦` and `⟧`.
pub type Trace<'a> = &'a dyn Fn(&str, &str);

pub struct Options<'a> {
    pub steps: u64,
    pub is_cancelled: &'a AtomicBool,
    pub trace: Option<Trace<'a>>,
}

/// The reason why an evaluation did not end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps(u64),
    Memory,
    Cancelled,
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// All results, or those that were found before the stop.
    pub results: Vec<String>,
    pub stop: Option<Stop>,
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let results = self.results.join(" ; ");
        match self.stop {
            None => return formatter.write_str(if results.is_empty() { "stk" } else { &results }),
            Some(Stop::Steps(steps)) => write!(formatter, "no normal form within {steps} steps")?,
            Some(Stop::Memory) => {
                formatter.write_str("no normal form within the bound on memory")?
            }
            Some(Stop::Cancelled) => formatter.write_str("no normal form yet: cancelled")?,
        }
        let shown = &results[..results.floor_char_boundary(MOST_CHARACTERS_BEFORE_A_LIMIT)];
        let cut = if shown.len() < results.len() { "…" } else { "" };
        if results.is_empty() { Ok(()) } else { write!(formatter, ", but found: {shown}{cut}") }
    }
}

impl Options<'_> {
    fn most_nodes(&self) -> usize {
        self.steps.clamp(MOST_NODES as u64, 8 * MOST_NODES as u64) as usize
    }

    /// `steps` are those of one branch. `work` counts every move in every branch, and keeps the
    /// time in proportion to the budget.
    fn allow(&self, steps: u64, work: u64) -> Result<(), Stop> {
        if steps > self.steps || work / 100 > self.steps.max(DEFAULT_STEPS / 2) {
            return Err(Stop::Steps(self.steps));
        }
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

/// Keeps the automata of a program from one term to the next.
pub struct Evaluator<'p> {
    program: &'p Program,
    code: automata::Code<'p>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, code: automata::Code::new(program) }
    }

    /// Evaluates a term whose item `Program::can_run`.
    pub fn evaluate(&mut self, term: TermId, options: &Options) -> Outcome {
        let found = options.trace.is_none().then(|| self.by_automata(term, options));
        found.flatten().unwrap_or_else(|| self.by_definition(term, options))
    }

    pub(crate) fn by_automata(&mut self, term: TermId, options: &Options) -> Option<Outcome> {
        (!self.program.system.is_rho())
            .then(|| automata::evaluate(&mut self.code, term, options))?
    }

    pub(crate) fn by_definition(&self, term: TermId, options: &Options) -> Outcome {
        if self.program.system.is_lazy() {
            lazy::evaluate(self.program, term, options)
        } else {
            rewriting::evaluate(self.program, term, options)
        }
    }
}

/// Definition 4.1 of Liquori and Wack. The names of `def`s stay.
pub fn erase(program: &Program, term: TermId) -> Result<String, Stop> {
    let mut graph = graph::Graph::default();
    let root = build::Builder::new(program, &mut graph).term(term);
    print::print(program, &graph, root)
}
