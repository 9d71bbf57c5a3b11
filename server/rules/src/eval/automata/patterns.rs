//! Compiles the rules of a function to a tree of switches, which looks at each part of a call once.
//!
//! ```text
//! rule less _ z -> false                  switch 0:  z: switch 1:  z: false   s: true
//! rule less z (s _) -> true        →                 s: switch 1:  z: false   s: less 2 3
//! rule less (s M) (s N) -> less M N                  otherwise: switch 1:  z: false
//! ```
//!
//! Each switch is on the leftmost part that some rule still needs. So the automaton evaluates just what matching each
//! rule from left to right would.

use std::collections::BTreeMap;

use super::bodies;
use super::code::{Code, GIVE_UP, Instruction, Label, Operand, Run};
use super::heap::Header;
use crate::eval::sharing::is_linear;
use crate::program::*;

/// Rules that overlap can make a tree exponentially large. Its branches past this many instructions give up.
const MOST_INSTRUCTIONS: u32 = 1_000_000;

/// A rule that may still match.
#[derive(Clone)]
pub struct Row<'p> {
    pub rule: &'p Rule,
    /// The patterns that it has yet to test, by register.
    tests: Vec<(u32, Header, Vec<TermId>)>,
    pub tested: Vec<u32>,
    pub bindings: Vec<(VariableId, u32)>,
}

/// What is known on one path through the tree.
#[derive(Clone)]
pub struct Path {
    /// The header of the call.
    pub call: Header,
    pub registers: u32,
    /// Each register that was taken apart, with its header and the register of its first argument.
    pub opened: Vec<(u32, Header, u32)>,
    /// The other registers, in the order of the term.
    leaves: Vec<u32>,
}

pub fn compile(code: &mut Code, symbol: SymbolId) -> Label {
    let program = code.program;
    if program[symbol].kind == SymbolKind::Definition {
        return program.body_of(symbol).map_or(GIVE_UP, |body| bodies::closed_term(code, body));
    }
    let row = |&item: &ItemId| {
        let rule = Some(program.rule(item)).filter(|rule| is_linear(program, rule))?;
        Row { rule, tests: vec![], tested: vec![], bindings: vec![] }.with_patterns(
            code,
            &rule.arguments,
            0,
        )
    };
    let (rows, arity) =
        (program[symbol].rules.iter().map(row).collect::<Option<_>>(), program[symbol].arity);
    let Some((rows, call)) = rows.zip(Header::value(symbol.0, arity)) else { return GIVE_UP };
    let path =
        Path { call, registers: arity as u32, opened: vec![], leaves: (0..arity as u32).collect() };
    tree(code, rows, path, code.next_label() + MOST_INSTRUCTIONS).unwrap_or(GIVE_UP)
}

impl Row<'_> {
    /// Adds patterns for the registers from `first` on. Returns `None` if one holds a call.
    fn with_patterns(mut self, code: &Code, patterns: &[TermId], first: u32) -> Option<Self> {
        for (&pattern, register) in patterns.iter().zip(first..) {
            match code.program[pattern].kind {
                TermKind::Wildcard => {}
                TermKind::Variable(variable) => self.bindings.push((variable, register)),
                _ => {
                    let (header, parts) =
                        code.parts_of(pattern).filter(|(header, _)| !header.is_call())?;
                    self.tests.push((register, header, parts));
                }
            }
        }
        Some(self)
    }

    fn test_of(&self, register: u32) -> Option<usize> {
        self.tests.iter().position(|(tested, ..)| *tested == register)
    }
}

fn tree(code: &mut Code, rows: Vec<Row>, path: Path, last_label: Label) -> Option<Label> {
    if code.next_label() > last_label {
        return Some(GIVE_UP);
    }
    let is_needed = |&register: &u32| rows.iter().any(|row| row.test_of(register).is_some());
    let Some(position) = path.leaves.iter().position(is_needed) else {
        return Some(bodies::choice(code, &rows, &path));
    };
    let register = path.leaves[position];
    let headers = rows.iter().filter_map(|row| Some((row.tests[row.test_of(register)?].1, vec![])));
    let (mut by_header, mut others): (BTreeMap<Header, Vec<Row>>, _) =
        (headers.collect(), Vec::new());
    for mut row in rows {
        if let Some(test) = row.test_of(register) {
            let (_, header, parts) = row.tests.swap_remove(test);
            row.tested.push(register);
            by_header.get_mut(&header)?.push(row.with_patterns(code, &parts, path.registers)?);
        } else {
            by_header.values_mut().for_each(|group| group.push(row.clone()));
            others.push(row);
        }
    }
    let mut cases = Vec::new();
    for (header, group) in by_header {
        let mut inner = path.clone();
        inner.registers += header.arity() as u32;
        inner.opened.push((register, header, path.registers));
        inner.leaves.splice(position..=position, path.registers..inner.registers);
        cases.push((header, tree(code, group, inner, last_label)?));
    }
    // Leftmost outermost reduction normalises all that is left of a part before it enters that part.
    let earlier = if code.program.system.is_lazy() { &[] } else { &path.leaves[..position] };
    let earlier = Run::append(&mut code.operands, earlier.iter().copied().map(Operand::register));
    let otherwise = tree(code, others, path, last_label)?;
    let cases = Run::append(&mut code.cases, cases);
    Some(code.emit(Instruction::Switch { register, cases, otherwise, earlier }))
}
