//! Compiles what follows a match: the conditions and the right sides.
//!
//! Equal subterms are built once, and a part of the call is reused. `f (s X) -> pair (g (s X)) (g (s X))` builds one `g`,
//! over the argument as it came. That changes no result, since the automata give up at the first choice.

use rustc_hash::FxHashMap;

use super::code::{Code, GIVE_UP, Instruction, Label, Operand, Run};
use super::heap::Header;
use super::patterns::{Path, Row};
use crate::program::*;

/// Equal terms have one number.
type Number = usize;

#[derive(Default)]
struct Terms {
    /// A register that was not taken apart has no entry here.
    nodes: Vec<Option<(Header, Vec<Number>)>>,
    numbers: FxHashMap<(Header, Vec<Number>), Number>,
}

/// The terms that are in registers at some point of the code.
#[derive(Clone, Default)]
struct Registers {
    count: u32,
    holding: FxHashMap<Number, u32>,
}

/// A rule whose patterns have matched.
struct Candidate<'r> {
    tested: &'r [u32],
    conditions: Vec<([Operand; 2], bool)>,
    /// The right side, if it is first-order.
    body: Option<Number>,
}

pub fn closed_term(code: &mut Code, term: TermId) -> Label {
    let (mut terms, start) = (Terms::default(), code.next_label());
    let body = terms.of_source(code, term, &|_| None);
    terms.emit_body(code, body, Registers::default());
    start
}

/// Emits code that applies the one rule whose conditions hold, and gives up if two do.
pub fn choice(code: &mut Code, rows: &[Row], path: &Path) -> Label {
    let (start, system) = (code.next_label(), code.program.system);
    let mut terms = Terms { nodes: vec![None; path.registers as usize], ..Terms::default() };
    let mut of_register: Vec<Number> = (0..path.registers as usize).collect();
    for &(register, header, first) in path.opened.iter().rev() {
        of_register[register as usize] =
            terms.number(header, of_register[first as usize..][..header.arity()].to_vec());
    }
    let mut registers = Registers {
        count: path.registers,
        holding: of_register.iter().copied().zip(0..).collect(),
    };
    let mut candidates = Vec::new();
    for Row { rule, tested, bindings, .. } in rows {
        let value = |id| {
            bindings.iter().find(|(bound, _)| *bound == id).map(|&(_, it)| of_register[it as usize])
        };
        let mut conditions = Vec::new();
        for condition in &rule.conditions {
            let [Some(left), Some(right)] =
                condition.sides.map(|side| terms.of_source(code, side, &value))
            else {
                return GIVE_UP;
            };
            conditions.push((
                [left, right].map(|side| terms.emit(code, side, &mut registers)),
                condition.wants_equal,
            ));
        }
        candidates.push(Candidate {
            tested,
            conditions,
            body: terms.of_source(code, rule.right, &value),
        });
    }
    for (position, candidate) in candidates.iter().enumerate() {
        let tests = candidate.emit_tests(code);
        for rival in
            candidates[position + 1..].iter().filter(|later| candidate.competes_with(system, later))
        {
            let tests = rival.emit_tests(code);
            code.emit(Instruction::GiveUp);
            fail_to_here(code, tests);
        }
        terms.emit_body(code, candidate.body, registers.clone());
        if tests.is_empty() {
            return start;
        }
        fail_to_here(code, tests);
    }
    code.emit(Instruction::Stuck(path.call));
    start
}

fn fail_to_here(code: &mut Code, tests: Vec<Label>) {
    let here = code.next_label();
    for test in tests {
        if let Instruction::Test { otherwise, .. } = &mut code.instructions[test as usize] {
            *otherwise = here;
        }
    }
}

impl Candidate<'_> {
    fn emit_tests(&self, code: &mut Code) -> Vec<Label> {
        let test = |&(sides, wants_equal)| {
            code.emit(Instruction::Test { sides, wants_equal, otherwise: GIVE_UP })
        };
        self.conditions.iter().map(test).collect()
    }

    /// Whether a later rule could give another result. In `rank2` the first rule that matches wins, so a later one
    /// matters only if it can match while a part that this one tests is still a call.
    fn competes_with(&self, system: System, later: &Self) -> bool {
        let always_wins =
            !system.is_lazy() && self.tested.iter().all(|it| later.tested.contains(it));
        !always_wins && self.body != later.body
    }
}

impl Terms {
    fn number(&mut self, header: Header, arguments: Vec<Number>) -> Number {
        *self.numbers.entry((header, arguments)).or_insert_with_key(|node| {
            self.nodes.push(Some(node.clone()));
            self.nodes.len() - 1
        })
    }

    fn of_source(
        &mut self,
        code: &Code,
        term: TermId,
        value: &dyn Fn(VariableId) -> Option<Number>,
    ) -> Option<Number> {
        if let TermKind::Variable(variable) = code.program[term].kind {
            return value(variable);
        }
        let (header, parts) = code.parts_of(term)?;
        let arguments = parts
            .into_iter()
            .map(|part| self.of_source(code, part, value))
            .collect::<Option<_>>()?;
        Some(self.number(header, arguments))
    }

    fn emit(&self, code: &mut Code, term: Number, registers: &mut Registers) -> Operand {
        match (&self.nodes[term], registers.holding.get(&term)) {
            (Some((header, _)), _) if header.arity() == 0 && !header.is_call() => {
                Operand::constant(header.symbol())
            }
            (Some((header, arguments)), None) => {
                let operands = self.emit_all(code, arguments, registers);
                code.emit(Instruction::Build(*header, operands));
                registers.holding.insert(term, registers.count);
                registers.count += 1;
                Operand::register(registers.count - 1)
            }
            _ => Operand::register(registers.holding[&term]),
        }
    }

    fn emit_all(&self, code: &mut Code, terms: &[Number], registers: &mut Registers) -> Run {
        let operands: Vec<Operand> =
            terms.iter().map(|&term| self.emit(code, term, registers)).collect();
        Run::append(&mut code.operands, operands)
    }

    fn emit_body(&self, code: &mut Code, body: Option<Number>, mut registers: Registers) {
        let last = match body.map(|body| (body, &self.nodes[body])) {
            None => Instruction::GiveUp,
            Some((body, Some((header, arguments))))
                if header.is_call() && !registers.holding.contains_key(&body) =>
            {
                Instruction::Call(*header, self.emit_all(code, arguments, &mut registers))
            }
            Some((body, _)) => Instruction::Return(self.emit(code, body, &mut registers)),
        };
        code.emit(last);
    }
}
