//! Damas and Milner's inference, with patterns. It is algorithm W≪ of `rhostk` (Figure 4) and the
//! relation ⊩ of `opaque` (Figure 10). `relaxed` differs in one rule.

use super::errors::{Reason, as_arrow, expect};
use super::{Declared, Guard, relaxed};
use crate::program::*;
use crate::resolve::Fault;
use crate::types::{Level, Names, Type};
use crate::written::Writer;

pub struct Inference<'p> {
    pub program: &'p mut Program,
    pub level: Level,
    /// The free variables of the assumptions that are opacifying, each with its pattern.
    pub hidden_assumed: Vec<(TermId, Type)>,
}

pub fn closed_term(
    program: &mut Program,
    body: TermId,
    declared: Option<Declared>,
) -> Result<Type, Fault> {
    let mut inference = Inference::new(program);
    let found = inference.infer(body)?;
    if let Some((scheme, name)) = declared {
        let (expected, span) =
            (as_general_as(inference.program, scheme), inference.program[body].span);
        expect(inference.program, span, found, expected, Reason::Name(name))?;
    }
    relaxed::keep_assumed_variables_hidden(&mut inference)?;
    Ok(found)
}

/// What a term must have in order to have the whole scheme.
pub fn as_general_as(program: &mut Program, scheme: Type) -> Type {
    if Guard::Rigidity.holds() {
        program.types.skolemize(scheme)
    } else {
        program.types.instantiate(scheme, 1)
    }
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p mut Program) -> Self {
        Self { program, level: 1, hidden_assumed: vec![] }
    }

    pub fn infer(&mut self, term: TermId) -> Result<Type, Fault> {
        let (level, mark) = (self.level, self.program.mark());
        let found = match self.program[term].kind.clone() {
            // (Term·Var), (Term·Const), [iID]
            TermKind::Variable(variable) => {
                self.program.types.instantiate(self.program[variable].type_.ok_or(None)?, level)
            }
            TermKind::Symbol(symbol) => {
                self.program.types.instantiate(self.program[symbol].scheme.ok_or(None)?, level)
            }
            TermKind::Literal(_, type_) | TermKind::Type(type_) => type_,
            // (Term·Stuck)
            TermKind::Wildcard | TermKind::Stk => self.program.types.fresh(level),
            // (Term·Appl), [iAPP]
            TermKind::Application(function, argument) => {
                let (applied, given, span) =
                    (self.infer(function)?, self.infer(argument)?, self.program[argument].span);
                let (from, to) = as_arrow(self.program, function, applied, span)?;
                expect(self.program, span, given, from, Reason::Argument(function))?;
                to
            }
            // (Term·Abst), [iΛ]
            TermKind::Abstraction(pattern, body) => {
                let from = self.abstracted(pattern.term)?;
                let to = self.infer(body)?;
                relaxed::leave(self, level, body, to)?;
                self.program.types.arrow(from, to)
            }
            // (Term·Match), [iLET_m], [iLET_pm], [iLET_p]
            TermKind::Let { pattern, subject, body, is_polymorphic } => {
                self.level += Level::from(is_polymorphic);
                let (given, matched) = (self.infer(subject)?, self.pattern(pattern.term)?);
                expect(
                    self.program,
                    self.program[pattern.term].span,
                    matched,
                    given,
                    Reason::Subject(subject),
                )?;
                self.level = level;
                for variable in pattern.variables().filter(|_| is_polymorphic) {
                    let type_ = self.program[variable].type_.ok_or(None)?;
                    self.program.types.generalize(type_, level);
                    if self.program.is_recording() {
                        self.program[variable].quantified = self.program.types.quantified(type_);
                    }
                }
                self.infer(body)?
            }
            // (Term·Struct)
            TermKind::Structure(members) => {
                let first = self.infer(members[0])?;
                for &member in &members[1..] {
                    let member_type = self.infer(member)?;
                    expect(
                        self.program,
                        self.program[member].span,
                        member_type,
                        first,
                        Reason::Member(members[0]),
                    )?;
                }
                first
            }
        };
        self.program.conclude(mark, term, found);
        Ok(found)
    }

    /// Returns a pattern's most general type, and gives its variables new types.
    pub fn pattern(&mut self, pattern: TermId) -> Result<Type, Fault> {
        for variable in self.program.variables_in(pattern) {
            self.program[variable].type_ = Some(self.program.types.fresh(self.level));
        }
        self.infer(pattern)
    }

    /// The pattern of an abstraction or of a rule.
    pub fn abstracted(&mut self, pattern: TermId) -> Result<Type, Fault> {
        let found = self.pattern(pattern)?;
        if self.program.system == System::Relaxed {
            relaxed::enter(self, pattern, found);
        }
        Ok(found)
    }

    /// Each type variable that a variable of the pattern has and the pattern lacks, with that
    /// variable.
    pub fn opacifying(&mut self, pattern: TermId, found: Type) -> Vec<(VariableId, Type)> {
        let shown: rustc_hash::FxHashSet<Type> =
            self.program.types.variables(found).into_iter().collect();
        let mut hidden = Vec::new();
        for variable in self.program.variables_in(pattern) {
            let mentioned = self.program[variable]
                .type_
                .map_or(vec![], |type_| self.program.types.variables(type_));
            hidden.extend(
                mentioned
                    .into_iter()
                    .filter(|type_| !shown.contains(type_))
                    .map(|type_| (variable, type_)),
            );
        }
        if self.program.is_recording() && !hidden.is_empty() {
            self.note_opacifying(pattern, found, &hidden);
        }
        hidden
    }

    fn note_opacifying(&mut self, pattern: TermId, found: Type, hidden: &[(VariableId, Type)]) {
        let program = &*self.program;
        let mut names = Names::new(&program.types);
        let written = Writer::new(program, &mut names, usize::MAX).term(pattern);
        let mut line = format!("Alone, {written} : {}", names.show(found));
        for &(variable, opacifying) in hidden {
            let whole = names.show(program[variable].type_.unwrap_or(opacifying));
            line += &format!(
                "; {} : {whole} has the opacifying variable {}",
                program[variable].name,
                names.show(opacifying)
            );
        }
        self.program.types.journal.lines.push(line);
    }

    /// The two sides of a condition have one type.
    pub fn condition(
        &mut self,
        Condition { sides: [left, right], .. }: Condition,
    ) -> Result<(), Fault> {
        let (expected, found) = (self.infer(left)?, self.infer(right)?);
        expect(self.program, self.program[right].span, found, expected, Reason::Compared(left))
    }
}
