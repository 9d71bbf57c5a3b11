//! Let-rewriting with call-time choice (Figures 8 and 9 of López-Fraguas and others), for `opaque`
//! and `relaxed`.
//!
//! An argument is one cell, so all its uses see one choice. The branches are searched depth first.
//! Rules that need the same argument next wait for it together, or a program with no choice at all
//! would evaluate it once for each rule.

mod heap;
mod picture;
mod state;

use std::rc::Rc;

use heap::{Cell, Environment, Heap, Place, Pointer};
use state::{Choice, Frame, State};

use super::{Options, Outcome, Stop};
use crate::program::*;

/// After this many branches have passed the budget of steps, no other is tried.
const MOST_ENDLESS_BRANCHES: usize = 8;

const FIRST_COLLECTION: usize = if cfg!(test) { 16 } else { 1 << 16 };

enum Scan {
    Matches,
    Never,
    Needs(Place),
}

struct Machine<'a> {
    program: &'a Program,
    options: &'a Options<'a>,
    heap: Heap,
    /// A stack whose older states the choices keep. Each frame has the one below it.
    frames: Vec<(Frame, Option<usize>)>,
    top: Option<usize>,
    choices: Vec<Choice>,
    steps: u64,
    work: u64,
    /// The values that the last scan of a rule bound to its variables.
    values: Vec<Place>,
    root: Place,
    collect_at: usize,
}

pub fn evaluate(program: &Program, term: TermId, options: &Options) -> Outcome {
    let mut heap = Heap::default();
    let root = heap.add(Cell::Suspended(term, None));
    let (frames, top, choices, values) = Default::default();
    let collect_at = FIRST_COLLECTION;
    let mut machine = Machine {
        program,
        options,
        heap,
        frames,
        top,
        choices,
        steps: 0,
        work: 0,
        values,
        root,
        collect_at,
    };
    let mut results = Vec::new();
    let stop = machine.search(&mut results).err();
    Outcome { results, stop }
}

impl Machine<'_> {
    fn search(&mut self, results: &mut Vec<String>) -> Result<(), Stop> {
        let mut state = self.wait(Frame::Parts, self.root);
        let (mut seen, mut bytes, mut endless_branches) = (rustc_hash::FxHashSet::default(), 0, 0);
        let out_of_steps = Stop::Steps(self.options.steps);
        loop {
            self.work += 1;
            self.options.allow(0, self.work)?;
            if self.steps > self.options.steps {
                (state, self.steps, endless_branches) = (State::Fail, 0, endless_branches + 1);
            }
            if self.size() > self.collect_at {
                self.collect_garbage(&mut state)?;
            }
            state = match state {
                State::Evaluate(term, environment) => self.evaluate(term, environment),
                State::Enter(place) => self.enter(place)?,
                State::Select(call, rules) => self.select(call, rules)?,
                State::Return(value) if let Some(frame) = self.pop() => {
                    self.resume(frame, value)?
                }
                State::Return(_) => {
                    let result = picture::show(self.program, &self.heap, self.root)?;
                    self.work += result.len() as u64;
                    if seen.insert(result.clone()) {
                        bytes += result.len();
                        results.push(result);
                    }
                    if bytes > super::print::MOST_BYTES {
                        return Err(Stop::Memory);
                    }
                    State::Fail
                }
                State::Fail => match self.choices.pop() {
                    Some(choice) if endless_branches < MOST_ENDLESS_BRANCHES => {
                        self.go_back(choice)?
                    }
                    _ => return if endless_branches > 0 { Err(out_of_steps) } else { Ok(()) },
                },
            };
        }
    }

    fn size(&self) -> usize {
        self.heap.size() + self.frames.len() + self.choices.len()
    }

    fn collect_garbage(&mut self, state: &mut State) -> Result<(), Stop> {
        self.heap.collect(|visit| {
            visit(Pointer::Place(&mut self.root));
            state.visit(visit);
            self.frames.iter_mut().for_each(|(frame, _)| frame.visit(visit));
            for choice in &mut self.choices {
                visit(Pointer::Place(&mut choice.call));
                visit(Pointer::Mark(&mut choice.heap));
            }
        });
        let most = self.options.most_nodes();
        self.collect_at = FIRST_COLLECTION + (3 * self.size()).min(4 * most);
        if self.size() > 2 * most { Err(Stop::Memory) } else { Ok(()) }
    }

    fn push(&mut self, frame: Frame) {
        self.frames.push((frame, self.top));
        self.top = Some(self.frames.len() - 1);
    }

    fn pop(&mut self) -> Option<Frame> {
        let at = self.top?;
        let frame;
        (frame, self.top) = self.frames[at].clone();
        self.frames.truncate(at.max(self.choices.last().map_or(0, |choice| choice.frames)));
        Some(frame)
    }

    fn set(&mut self, place: Place, cell: Cell) {
        self.heap.set(place, cell, self.choices.last().map(|choice| choice.heap));
    }

    fn go_back(&mut self, choice: Choice) -> Result<State, Stop> {
        self.heap.restore(choice.heap);
        self.frames.truncate(choice.frames);
        (self.top, self.steps) = (choice.top, choice.steps);
        self.trace(|| ("(another branch)".into(), Frame::Call(choice.call, Rc::default())))?;
        Ok(State::Select(choice.call, choice.rules))
    }

    /// `describe` gives the name of the step, and the frame that would wait for its redex.
    fn step(&mut self, describe: impl FnOnce() -> (String, Frame)) -> Result<(), Stop> {
        self.steps += 1;
        self.trace(describe)
    }

    fn trace(&self, describe: impl FnOnce() -> (String, Frame)) -> Result<(), Stop> {
        if let Some(trace) = self.options.trace.filter(|_| self.steps <= self.options.steps) {
            let (name, redex) = describe();
            let frames = std::iter::successors(self.top, |&at| self.frames[at].1)
                .map(|at| &self.frames[at].0);
            trace(&name, &picture::show_step(self.program, &self.heap, &redex, frames, self.root)?);
        }
        Ok(())
    }

    fn variable(&self, variable: VariableId, environment: Environment) -> Place {
        self.heap.look_up(environment, variable).expect("a checked program has no free variable")
    }

    /// (LetIn), (Bind)
    fn suspend(&mut self, term: TermId, environment: Environment) -> Place {
        match self.program[term].kind {
            TermKind::Variable(variable) => self.heap.get(self.variable(variable, environment)).0,
            _ => self.heap.add(Cell::Suspended(term, environment)),
        }
    }

    fn evaluate(&mut self, term: TermId, environment: Environment) -> State {
        let program = self.program;
        match &program[term].kind {
            TermKind::Variable(variable) => State::Enter(self.variable(*variable, environment)),
            TermKind::Symbol(symbol) if program[*symbol].kind == SymbolKind::Definition => {
                program.body_of(*symbol).map_or(State::Fail, |body| State::Evaluate(body, None))
            }
            TermKind::Application(function, argument) => {
                let argument = self.suspend(*argument, environment);
                self.push(Frame::Apply(argument));
                State::Evaluate(*function, environment)
            }
            TermKind::Let { pattern, subject, body, .. } => {
                let subject = self.suspend(*subject, environment);
                let inner = self.heap.extend(environment, pattern, |variable, inner| {
                    Cell::Projection(term, variable, subject, inner)
                });
                State::Evaluate(*body, inner)
            }
            _ => {
                let value = self.heap.add(Cell::Head(term, environment));
                self.call_if_complete(value, term, 0)
            }
        }
    }

    fn call_if_complete(&self, value: Place, head: TermId, count: u32) -> State {
        match self.program.symbol_of(head).map(|symbol| &self.program[symbol]) {
            Some(declared)
                if declared.kind == SymbolKind::Function && declared.arity == count as usize =>
            {
                State::Select(value, declared.rules[..].into())
            }
            _ => State::Return(value),
        }
    }

    fn enter(&mut self, place: Place) -> Result<State, Stop> {
        Ok(match self.heap.get(place) {
            (place, Cell::Suspended(term, environment)) => {
                self.push(Frame::Update(place));
                State::Evaluate(term, environment)
            }
            // Figure 8: the whole pattern is matched, once one variable is needed.
            (place, Cell::Projection(term, _, subject, environment))
                if let TermKind::Let { pattern, .. } = &self.program[term].kind =>
            {
                match self.scan(vec![(pattern.term, subject)]) {
                    Scan::Matches => {
                        self.step(|| ("(Ψ)".into(), Frame::Resume(place)))?;
                        for (variable, value) in
                            pattern.variables().zip(std::mem::take(&mut self.values))
                        {
                            self.set(self.variable(variable, environment), Cell::Alias(value));
                        }
                        State::Enter(place)
                    }
                    Scan::Never => State::Fail,
                    Scan::Needs(needed) => self.wait(Frame::Resume(place), needed),
                }
            }
            (place, _) => State::Return(place),
        })
    }

    fn wait(&mut self, frame: Frame, needed: Place) -> State {
        self.push(frame);
        State::Enter(needed)
    }

    fn resume(&mut self, frame: Frame, value: Place) -> Result<State, Stop> {
        Ok(match frame {
            Frame::Update(place) => {
                self.set(place, Cell::Alias(value));
                State::Return(value)
            }
            Frame::Apply(argument) => match self.heap.get(value).1 {
                Cell::Head(head, environment)
                    if matches!(self.program[head].kind, TermKind::Abstraction(..)) =>
                {
                    self.beta(head, environment, argument)?
                }
                cell => {
                    let (head, count) = head_of(cell).expect("a value has a head");
                    let applied = self.heap.add(Cell::Applied {
                        head,
                        count: count + 1,
                        function: value,
                        argument,
                    });
                    self.call_if_complete(applied, head, count + 1)
                }
            },
            Frame::Call(call, rules) => State::Select(call, rules),
            Frame::Beta(abstraction, environment, argument) => {
                self.beta(abstraction, environment, argument)?
            }
            Frame::Resume(place) => State::Enter(place),
            Frame::Force(place) => self.wait(Frame::Parts, place),
            Frame::Compare(sides, wants_equal) => {
                let is_equal = picture::are_equal(self.program, &self.heap, sides, &mut self.work)?;
                if is_equal == wants_equal { State::Return(value) } else { State::Fail }
            }
            Frame::Conditions(item, number, environment) => {
                self.conditions(item, number, environment)
            }
            Frame::Parts => {
                self.heap
                    .arguments(value)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|argument| self.push(Frame::Force(argument)));
                State::Return(value)
            }
        })
    }

    fn beta(
        &mut self,
        abstraction: TermId,
        environment: Environment,
        argument: Place,
    ) -> Result<State, Stop> {
        let TermKind::Abstraction(pattern, body) = &self.program[abstraction].kind else {
            unreachable!("only an abstraction is applied")
        };
        Ok(match self.scan(vec![(pattern.term, argument)]) {
            Scan::Matches => {
                self.step(|| {
                    (
                        "(Fapp) an abstraction".into(),
                        Frame::Beta(abstraction, environment, argument),
                    )
                })?;
                State::Evaluate(*body, self.bind(pattern, environment))
            }
            Scan::Never => State::Fail,
            Scan::Needs(needed) => {
                self.wait(Frame::Beta(abstraction, environment, argument), needed)
            }
        })
    }

    fn bind(&mut self, pattern: &Pattern, outer: Environment) -> Environment {
        self.heap.extend(outer, pattern, |variable, _| {
            Cell::Alias(self.values[(variable.0 - pattern.variables.start) as usize])
        })
    }

    /// (Fapp)
    fn select(&mut self, call: Place, rules: Rc<[ItemId]>) -> Result<State, Stop> {
        let program = self.program;
        let (mut first, mut together, mut later) = (None, Vec::new(), Vec::new());
        for &item in rules.iter() {
            match (self.scan_rule(item, call), &first) {
                (Scan::Never, _) => {}
                (scan, None) => {
                    first = Some(scan);
                    together.push(item);
                }
                (Scan::Needs(needs), Some(Scan::Needs(needed))) if needs == *needed => {
                    together.push(item)
                }
                _ => later.push(item),
            }
        }
        if !later.is_empty() {
            self.choices.push(Choice {
                heap: self.heap.mark(),
                frames: self.frames.len(),
                top: self.top,
                steps: self.steps,
                call,
                rules: later.into(),
            });
        }
        Ok(match first {
            Some(Scan::Needs(needed)) => self.wait(Frame::Call(call, together.into()), needed),
            Some(_) => {
                let (item, rule) = (together[0], program.rule(together[0]));
                let function = &program[rule.function];
                self.scan_rule(item, call);
                let number = || function.rules.partition_point(|&rule| rule <= item);
                self.step(|| {
                    (
                        format!("(Fapp) rule {} of {}", number(), function.name),
                        Frame::Call(call, rules),
                    )
                })?;
                let environment = self.bind(&rule.left, None);
                self.conditions(item, 0, environment)
            }
            None => State::Fail,
        })
    }

    /// Evaluates a rule's conditions from the one with this number on, and then its right side.
    fn conditions(&mut self, item: ItemId, number: usize, environment: Environment) -> State {
        let rule = self.program.rule(item);
        let Some(condition) = rule.conditions.get(number) else {
            return State::Evaluate(rule.right, environment);
        };
        let sides = condition.sides.map(|side| self.suspend(side, environment));
        self.push(Frame::Conditions(item, number + 1, environment));
        self.push(Frame::Compare(sides, condition.wants_equal));
        self.push(Frame::Force(sides[1]));
        self.wait(Frame::Parts, sides[0])
    }

    fn scan_rule(&mut self, item: ItemId, call: Place) -> Scan {
        self.scan(
            self.program
                .rule(item)
                .arguments
                .iter()
                .rev()
                .copied()
                .zip(self.heap.arguments(call))
                .collect(),
        )
    }

    /// Matches from the end of `pending`, as far as the subjects are evaluated.
    fn scan(&mut self, mut pending: Vec<(TermId, Place)>) -> Scan {
        let program = self.program;
        self.values.clear();
        while let Some((pattern, subject)) = pending.pop() {
            self.work += 1;
            let (subject, cell) = self.heap.get(subject);
            match program[pattern].kind {
                TermKind::Wildcard => {}
                TermKind::Variable(_) => self.values.push(subject),
                _ => {
                    let Some((head, count)) = head_of(cell) else { return Scan::Needs(subject) };
                    let (pattern_head, patterns) = program.spine(pattern);
                    let is_same = match (&program[pattern_head].kind, &program[head].kind) {
                        (TermKind::Symbol(one), TermKind::Symbol(other)) => one == other,
                        (TermKind::Literal(one, _), TermKind::Literal(other, _)) => one == other,
                        _ => false,
                    };
                    if !is_same || patterns.len() != count as usize {
                        return Scan::Never;
                    }
                    pending.extend(patterns.into_iter().rev().zip(self.heap.arguments(subject)));
                }
            }
        }
        Scan::Matches
    }
}

/// Returns the head of a cell and its number of arguments, or `None` if it is not evaluated yet.
fn head_of(cell: Cell) -> Option<(TermId, u32)> {
    match cell {
        Cell::Head(head, _) => Some((head, 0)),
        Cell::Applied { head, count, .. } => Some((head, count)),
        _ => None,
    }
}
