//! The instructions of the automata. A function is compiled when it is first called.
//!
//! A call has registers: its arguments, and then one for each node that it takes apart or builds.

use rustc_hash::FxHashMap;

use super::heap::{Address, Header};
use crate::program::*;

/// The position of an instruction.
pub type Label = u32;

/// A register, or the address of a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand(u32);

const CONSTANT: u32 = 1 << 31;

impl Operand {
    pub fn register(number: u32) -> Self {
        Self(number)
    }

    pub fn constant(address: Address) -> Self {
        Self(address | CONSTANT)
    }

    #[inline(always)]
    pub fn read(self, stack: &[Address], base: usize) -> Address {
        if self.0 & CONSTANT == 0 { stack[base + self.0 as usize] } else { self.0 ^ CONSTANT }
    }
}

/// A stretch of `Code::cases` or of `Code::operands`.
#[derive(Clone, Copy)]
pub struct Run {
    start: u32,
    end: u32,
}

impl Run {
    pub fn append<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Self {
        let start = all.len() as u32;
        all.extend(more);
        Self { start, end: all.len() as u32 }
    }

    #[inline(always)]
    pub fn of<T>(self, all: &[T]) -> &[T] {
        &all[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Copy)]
pub enum Instruction {
    /// Evaluates a register as far as its head, and jumps by that. A case puts the arguments in new registers.
    /// If the register needs evaluating, the `earlier` ones are first normalised.
    Switch {
        register: u32,
        cases: Run,
        otherwise: Label,
        earlier: Run,
    },
    /// Puts a new node in a new register.
    Build(Header, Run),
    /// Normalises both sides of a condition, and jumps if it does not hold.
    Test {
        sides: [Operand; 2],
        wants_equal: bool,
        otherwise: Label,
    },
    Return(Operand),
    /// Goes on with another call in place of this one.
    Call(Header, Run),
    /// No rule applies to this call.
    Stuck(Header),
    /// Normalises the node that the frame is about.
    Normalize,
    Finish,
    /// The program makes a choice here, or is not first-order.
    GiveUp,
}

pub const GIVE_UP: Label = 0;
pub const NORMALIZE: Label = 1;
pub const FINISH: Label = 2;
const NOT_COMPILED: Label = Label::MAX;

pub struct Code<'p> {
    pub program: &'p Program,
    pub instructions: Vec<Instruction>,
    /// The cases of each switch, sorted.
    pub cases: Vec<(Header, Label)>,
    pub operands: Vec<Operand>,
    /// The name of each symbol: the program's, and then its literals.
    pub names: Vec<&'p str>,
    pub literals: FxHashMap<&'p str, u32>,
    entries: Vec<Label>,
}

impl<'p> Code<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut names: Vec<&str> =
            program.symbols.iter().map(|symbol| symbol.name.as_str()).collect();
        let mut literals = FxHashMap::default();
        for term in &program.terms {
            if let TermKind::Literal(spelling, _) = &term.kind {
                literals.entry(spelling.as_str()).or_insert_with(|| {
                    names.push(spelling);
                    names.len() as u32 - 1
                });
            }
        }
        let instructions = vec![Instruction::GiveUp, Instruction::Normalize, Instruction::Finish];
        let entries = vec![NOT_COMPILED; program.symbols.len()];
        Self { program, instructions, cases: vec![], operands: vec![], names, literals, entries }
    }

    #[inline(always)]
    pub fn entry(&mut self, call: Header) -> Label {
        let symbol = call.symbol();
        if self.entries[symbol as usize] == NOT_COMPILED {
            self.entries[symbol as usize] = super::patterns::compile(self, SymbolId(symbol));
        }
        self.entries[symbol as usize]
    }

    pub fn next_label(&self) -> Label {
        self.instructions.len() as Label
    }

    pub fn emit(&mut self, instruction: Instruction) -> Label {
        self.instructions.push(instruction);
        self.next_label() - 1
    }

    /// Returns the header and the arguments of a first-order term, or `None` for any other.
    pub fn parts_of(&self, term: TermId) -> Option<(Header, Vec<TermId>)> {
        let (head, arguments) = self.program.spine(term);
        let (symbol, arity) = match &self.program[head].kind {
            TermKind::Literal(spelling, _) => (self.literals[spelling.as_str()], None),
            TermKind::Symbol(id) if self.program[*id].kind == SymbolKind::Constant => (id.0, None),
            TermKind::Symbol(id) => (id.0, Some(self.program[*id].arity)),
            _ => return None,
        };
        let header = Header::value(symbol, arguments.len())?;
        match arity {
            Some(arity) if arguments.len() > arity => None,
            Some(arity) if arguments.len() == arity => Some((header.as_call(), arguments)),
            _ => Some((header, arguments)),
        }
    }
}
