//! Evaluates first-order rules by matching automata, over a heap that is collected.
//!
//! A call is a node until something needs its value, and is then overwritten with it. The machine gives up where the
//! result could depend on more than that: at an abstraction, or where two rules give different results for one call.

mod bodies;
mod code;
mod heap;
mod patterns;

pub use code::Code;
use code::{FINISH, Instruction, Label, NORMALIZE};
use heap::{Address, Header, Heap, MOST_SYMBOLS};

use super::print::MOST_BYTES;
use super::{Options, Outcome};
use crate::program::TermId;

/// The bounds on memory and on a result's text grow with the budget of steps, up to a gigabyte each.
const BYTES_FOR_A_STEP: u64 = 16;
const LARGEST_BOUND: u64 = 1 << 30;

/// A switch with more cases than this is searched by halves.
const MOST_SCANNED_CASES: usize = 8;

struct Machine<'a, 'p> {
    code: &'a mut Code<'p>,
    options: &'a Options<'a>,
    heap: Heap,
    /// Each frame is the node that it is about, and then its registers.
    stack: Vec<Address>,
    /// Each waiting frame has the position of its first register, and the instruction that it will try again.
    waiting: Vec<(u32, Label)>,
    steps: u64,
    most_bytes: usize,
    /// The pairs of nodes that a comparison has yet to look at.
    pairs: Vec<[Address; 2]>,
}

/// Returns `None` if the machine gives up, or reaches a limit.
pub fn evaluate(code: &mut Code, term: TermId, options: &Options) -> Option<Outcome> {
    let symbols = Some(code.names.len()).filter(|&count| count < MOST_SYMBOLS)?;
    let (mut heap, start) = (Heap::new(symbols as u32), bodies::closed_term(code, term));
    let root = heap.add(Header::value(0, 0)?.as_call(), std::iter::empty());
    let most_bytes = (options.steps.saturating_mul(BYTES_FOR_A_STEP).min(LARGEST_BOUND) as usize)
        .max(MOST_BYTES);
    // The root is evaluated, then normalised, and then stays alone on the stack.
    let (stack, waiting) = (vec![root; 3], vec![(1, FINISH), (2, NORMALIZE)]);
    let mut machine =
        Machine { code, options, heap, stack, waiting, steps: 0, most_bytes, pairs: vec![] };
    machine.run(start)?;
    let (root, header) = machine.heap.get(machine.stack[0]);
    let results = if header.has_failed() { vec![] } else { vec![machine.print(root)?] };
    Some(Outcome { results, stop: None })
}

impl Machine<'_, '_> {
    fn run(&mut self, mut label: Label) -> Option<()> {
        let mut base = self.stack.len();
        loop {
            (base, label) = match self.code.instructions[label as usize] {
                Instruction::Switch { register, cases, otherwise, earlier } => {
                    let (node, header) = self.heap.get(self.stack[base + register as usize]);
                    if header.is_call() {
                        let mut before = earlier
                            .of(&self.code.operands)
                            .iter()
                            .map(|it| it.read(&self.stack, base));
                        match before.find(|&part| !self.heap.get(part).1.is_normal()) {
                            Some(part) => self.normalize(part, base, label),
                            None => self.enter(node, header, base, label)?,
                        }
                    } else if let Some(case) = case_for(cases.of(&self.code.cases), header.shape())
                    {
                        for &argument in self.heap.arguments(node, header) {
                            self.stack.push(argument);
                        }
                        (base, case)
                    } else {
                        (base, otherwise)
                    }
                }
                Instruction::Build(header, operands) => {
                    let arguments = operands
                        .of(&self.code.operands)
                        .iter()
                        .map(|it| it.read(&self.stack, base));
                    let node = self.heap.add(header, arguments);
                    self.stack.push(node);
                    (base, label + 1)
                }
                Instruction::Call(header, operands) => {
                    let (top, operands) = (self.stack.len(), operands.of(&self.code.operands));
                    for operand in operands {
                        self.stack.push(operand.read(&self.stack, base));
                    }
                    for position in 0..operands.len() {
                        self.stack[base + position] = self.stack[top + position];
                    }
                    self.stack.truncate(base + operands.len());
                    (base, self.start(header)?)
                }
                Instruction::Return(operand) => self.give(operand.read(&self.stack, base), base)?,
                Instruction::Test { sides, wants_equal, otherwise } => {
                    let sides = sides.map(|side| self.heap.get(side.read(&self.stack, base)));
                    match sides
                        .iter()
                        .find(|(_, header)| !header.is_normal() || header.has_failed())
                    {
                        Some((_, header)) if header.has_failed() => (base, otherwise),
                        Some(&(side, header)) if header.is_call() => {
                            self.enter(side, header, base, label)?
                        }
                        Some(&(side, _)) => self.normalize(side, base, label),
                        None if self.are_equal(sides.map(|(side, _)| side))? == wants_equal => {
                            (base, label + 1)
                        }
                        None => (base, otherwise),
                    }
                }
                Instruction::Stuck(_) if self.code.program.system.is_lazy() => {
                    self.give(self.heap.failure, base)?
                }
                Instruction::Stuck(header) => {
                    let call =
                        self.heap.add(header, self.stack[base..][..header.arity()].iter().copied());
                    self.give(call, base)?
                }
                Instruction::Normalize => self.normalize_next_part(base)?,
                Instruction::Finish => return Some(()),
                Instruction::GiveUp => return None,
            };
        }
    }

    /// Returns the code for a call whose frame is ready. Every node in use is on the stack then, so garbage can go.
    #[inline(always)]
    fn start(&mut self, call: Header) -> Option<Label> {
        self.steps += 1;
        self.options.allow(self.steps, 0).ok()?;
        if self.heap.is_full()
            && self.heap.collect(&mut self.stack) * size_of::<Address>() > self.most_bytes
        {
            return None;
        }
        Some(self.code.entry(call))
    }

    /// Makes the frame at `base` wait for the value of a call.
    #[inline(always)]
    fn enter(
        &mut self,
        call: Address,
        header: Header,
        base: usize,
        label: Label,
    ) -> Option<(usize, Label)> {
        self.waiting.push((base as u32, label));
        self.stack.push(call);
        let base = self.stack.len();
        for &argument in self.heap.arguments(call, header) {
            self.stack.push(argument);
        }
        self.heap.set_running(call);
        Some((base, self.start(header)?))
    }

    /// Ends a frame with its result. If that is another call, the frame goes on as that call.
    #[inline(always)]
    fn give(&mut self, result: Address, base: usize) -> Option<(usize, Label)> {
        let ((result, header), node) = (self.heap.get(result), self.stack[base - 1]);
        if header.is_call() {
            self.stack.truncate(base);
            self.stack.extend_from_slice(self.heap.arguments(result, header));
            self.heap.set_alias(result, node);
            return Some((base, self.start(header)?));
        }
        self.heap.set_alias(node, result);
        self.leave(base)
    }

    #[inline(always)]
    fn leave(&mut self, base: usize) -> Option<(usize, Label)> {
        self.stack.truncate(base - 1);
        self.waiting.pop().map(|(base, label)| (base as usize, label))
    }

    /// Makes the frame at `base` wait for the normal form of a node.
    fn normalize(&mut self, node: Address, base: usize, label: Label) -> (usize, Label) {
        self.waiting.push((base as u32, label));
        self.stack.push(node);
        (self.stack.len(), NORMALIZE)
    }

    fn normalize_next_part(&mut self, base: usize) -> Option<(usize, Label)> {
        let (node, header) = self.heap.get(self.stack[base - 1]);
        if header.is_call() {
            return self.enter(node, header, base, NORMALIZE);
        }
        let mut parts = self.heap.arguments(node, header).iter().map(|&part| self.heap.get(part));
        match parts.find(|(_, header)| !header.is_normal() || header.has_failed()) {
            Some((part, header)) if !header.is_normal() => {
                Some(self.normalize(part, base, NORMALIZE))
            }
            failed => {
                self.heap.set_normal(node, failed.is_some());
                self.leave(base)
            }
        }
    }

    /// Compares two normal forms. Shared parts can make that exponentially long, so it has a budget.
    fn are_equal(&mut self, sides: [Address; 2]) -> Option<bool> {
        self.pairs.clear();
        let (mut next, mut work) = (Some(sides), 0);
        while let Some([(one, header), (other, other_header)]) =
            next.map(|pair| pair.map(|it| self.heap.get(it)))
        {
            if header != other_header {
                return Some(false);
            } else if one != other {
                work += 1;
                self.options.allow(0, work).ok()?;
                let parts =
                    self.heap.arguments(one, header).iter().zip(self.heap.arguments(other, header));
                self.pairs.extend(parts.map(|(&one, &other)| [one, other]));
            }
            next = self.pairs.pop();
        }
        Some(true)
    }

    fn print(&self, root: Address) -> Option<String> {
        // Each pending argument has the number of brackets that close after it.
        let (mut out, mut pending) = (String::new(), vec![(root, 0)]);
        while let Some((next, mut brackets)) = pending.pop() {
            let (node, header) = self.heap.get(next);
            if !out.is_empty() {
                out += if header.arity() > 0 { " (" } else { " " };
                brackets += usize::from(header.arity() > 0);
            }
            out += self.code.names[header.symbol() as usize];
            for &argument in self.heap.arguments(node, header).iter().rev() {
                pending.push((argument, std::mem::take(&mut brackets)));
            }
            out.extend(std::iter::repeat_n(')', brackets));
            if out.len() > self.most_bytes {
                return None;
            }
        }
        Some(out)
    }
}

#[inline(always)]
fn case_for(cases: &[(Header, Label)], shape: Header) -> Option<Label> {
    let first = if cases.len() > MOST_SCANNED_CASES {
        cases.partition_point(|(it, _)| *it < shape)
    } else {
        0
    };
    cases[first..]
        .iter()
        .take(MOST_SCANNED_CASES)
        .find(|(it, _)| *it == shape)
        .map(|&(_, label)| label)
}
