//! A term of the source as text: curried, so the part `pr(1` of `pr(1, 2)` is `pr 1`.

use crate::program::*;
use crate::types::Names;

/// How tightly a place binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Place {
    Alone,
    Member,
    Function,
    Argument,
}

pub struct Writer<'a, 't> {
    program: &'a Program,
    names: &'a mut Names<'t>,
    out: String,
    /// Once the text is this long, each further part is `…`.
    room: usize,
}

impl<'a, 't> Writer<'a, 't> {
    pub fn new(program: &'a Program, names: &'a mut Names<'t>, room: usize) -> Self {
        Self { program, names, out: String::new(), room }
    }

    pub fn term(mut self, term: TermId) -> String {
        self.write(term, Place::Alone, 0);
        self.out
    }

    pub fn abstraction(mut self, pattern: TermId, body: TermId) -> String {
        self.write_abstraction(pattern, body, 0);
        self.out
    }

    pub fn rule(mut self, rule: &Rule) -> String {
        self.write_abstraction(rule.left.term, rule.right, 0);
        for (position, condition) in rule.conditions.iter().enumerate() {
            self.out += if position == 0 { " <== " } else { ", " };
            self.write(condition.sides[0], Place::Function, 0);
            self.out += if condition.wants_equal { " == " } else { " != " };
            self.write(condition.sides[1], Place::Function, 0);
        }
        self.out
    }

    fn write_abstraction(&mut self, pattern: TermId, body: TermId, depth: usize) {
        self.write_pattern(pattern, depth);
        self.out += " -> ";
        self.write(body, Place::Member, depth);
    }

    fn write_pattern(&mut self, pattern: TermId, depth: usize) {
        match self.program[pattern].kind {
            TermKind::Type(variable) => self.out += &self.names.show(variable),
            _ => self.write(pattern, Place::Function, depth),
        }
    }

    fn write(&mut self, term: TermId, place: Place, depth: usize) {
        let (program, depth) = (self.program, depth + 1);
        if self.out.len() + depth > self.room {
            return self.out.push('…');
        }
        let loosest = match program[term].kind {
            TermKind::Structure(_) => Place::Alone,
            TermKind::Abstraction(..) | TermKind::Let { .. } => Place::Member,
            TermKind::Application(..) => Place::Function,
            _ => Place::Argument,
        };
        self.out.extend((place > loosest).then_some('('));
        match &program[term].kind {
            TermKind::Variable(variable) => self.out += &program[*variable].name,
            TermKind::Symbol(symbol) => self.out += &program[*symbol].name,
            TermKind::Literal(spelling, _) => self.out += spelling,
            TermKind::Wildcard => self.out += "_",
            TermKind::Stk => self.out += "stk",
            TermKind::Type(written) => self.out += &format!("[{}]", self.names.show(*written)),
            TermKind::Application(function, argument) => {
                self.write(*function, Place::Function, depth);
                self.out += " ";
                self.write(*argument, Place::Argument, depth);
            }
            TermKind::Abstraction(pattern, body) => {
                self.write_abstraction(pattern.term, *body, depth)
            }
            TermKind::Let { pattern, subject, body, is_polymorphic } => {
                self.out += if *is_polymorphic { "let " } else { "let_m " };
                self.write_pattern(pattern.term, depth);
                self.out += " << ";
                self.write(*subject, Place::Alone, depth);
                self.out += " in ";
                self.write(*body, Place::Member, depth);
            }
            TermKind::Structure(members) => {
                for (position, &member) in members.iter().enumerate().take(self.room) {
                    self.out += if position == 0 { "" } else { " ; " };
                    self.write(member, Place::Member, depth);
                }
            }
        }
        self.out.extend((place > loosest).then_some(')'));
    }
}
