//! Gom's normalisation, on terms that may hold variables.

use std::fmt;
use std::rc::Rc;
use syntax::HookKind;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Context;
use semantics::signature::OperatorKind;
use syntax::{Action, Condition, Module, Rule, TermId, TermKind, is_plain_literal};

#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    /// A variable stands for any term in normal form.
    Variable(SmolStr),
    Literal(SmolStr),
    Node(SmolStr, Vec<Rc<Value>>),
}

pub enum Halt<'a> {
    /// The outcome depends on a variable, on Java or on a list, or the budget is spent.
    Unsure,
    /// Each term with the rule that rewrites it, and the instance of the first that they lead to.
    Loops(Vec<(Rc<Value>, &'a Rule)>, Rc<Value>),
}

type Outcome<'a, T> = Result<T, Halt<'a>>;
type Substitution<'a> = FxHashMap<&'a str, Rc<Value>>;

pub struct Run<'a> {
    context: &'a Context<'a>,
    by_head: FxHashMap<&'a str, Vec<&'a Rule>>,
    /// The operators of the module that nothing but its rules rewrites.
    plain: FxHashSet<&'a str>,
    building: Vec<(Rc<Value>, &'a Rule)>,
    /// Spent on each node that is built or compared.
    budget: usize,
}

const BUDGET: usize = 2_000;
const MOST_DEPTH: usize = 16;

impl Value {
    pub fn literal(text: &str) -> Rc<Self> {
        Rc::new(Self::Literal(text.into()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(text) | Self::Literal(text) => formatter.write_str(text),
            Self::Node(head, parts) => {
                let parts: Vec<String> = parts.iter().map(ToString::to_string).collect();
                write!(formatter, "{head}({})", parts.join(","))
            }
        }
    }
}

/// False if one part is, whatever the others are.
fn all<'a>(parts: impl Iterator<Item = Outcome<'a, bool>>) -> Outcome<'a, bool> {
    let mut outcome = Ok(true);
    for part in parts {
        match part {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            Err(halt) => outcome = Err(halt),
        }
    }
    outcome
}

impl<'a> Run<'a> {
    pub fn new(context: &'a Context<'a>, module: &'a Module, rules: &[&'a Rule]) -> Self {
        let file = context.file;
        let mut by_head: FxHashMap<&str, Vec<&Rule>> = FxHashMap::default();
        for &rule in rules {
            let lefts = rule.condition.conjuncts()[0].patterns().iter();
            let calls = lefts.filter_map(|&left| file[file.unaliased(left)].kind.application());
            calls
                .flat_map(|call| call.heads())
                .for_each(|head| by_head.entry(&head.text).or_default().push(rule));
        }
        let hooked: FxHashSet<&str> = module
            .hooks
            .iter()
            .filter(|hook| hook.kind == HookKind::Make)
            .map(|hook| &*hook.target.text)
            .collect();
        let fixed = module.operators().filter(|operator| operator.domain.element().is_none());
        let plain = fixed
            .map(|operator| &*operator.name.text)
            .filter(|name| !hooked.contains(name))
            .collect();
        Self { context, by_head, plain, building: vec![], budget: 0 }
    }

    pub fn normalise(&mut self, term: &Rc<Value>) -> Outcome<'a, Rc<Value>> {
        (self.budget, self.building) = (BUDGET, vec![]);
        self.rebuild(term)
    }

    fn spend(&mut self) -> Outcome<'a, ()> {
        self.budget = self.budget.checked_sub(1).ok_or(Halt::Unsure)?;
        Ok(())
    }

    fn rebuild(&mut self, term: &Rc<Value>) -> Outcome<'a, Rc<Value>> {
        let Value::Node(head, parts) = &**term else { return Ok(term.clone()) };
        let parts = parts.iter().map(|part| self.rebuild(part)).collect::<Result<_, _>>()?;
        self.make(head, parts)
    }

    /// Builds a term from arguments in normal form, and rewrites it as Gom would.
    fn make(&mut self, head: &str, parts: Vec<Rc<Value>>) -> Outcome<'a, Rc<Value>> {
        self.spend()?;
        let signature = self.context.signature;
        let operator = &signature[signature.operator(head).ok_or(Halt::Unsure)?];
        let is_free = operator.kind == OperatorKind::Constructor
            && !operator.is_rewritten
            && !operator.is_fresh
            && !operator.is_list();
        if !(is_free || self.plain.contains(head)) || self.building.len() > MOST_DEPTH {
            return Err(Halt::Unsure);
        }
        let term = Rc::new(Value::Node(head.into(), parts));
        for first in 0..self.building.len() {
            if self.is_instance(
                &term,
                &self.building[first].0.clone(),
                &mut FxHashMap::default(),
            )? {
                return Err(Halt::Loops(self.building[first..].to_vec(), term));
            }
        }
        for number in 0..self.by_head.get(head).map_or(0, Vec::len) {
            self.spend()?;
            let (rule, mut values) = (self.by_head[head][number], Substitution::default());
            if let (true, Action::Term(right)) =
                (self.holds(&rule.condition, &term, &mut values)?, &rule.action)
            {
                self.building.push((term, rule));
                let result = self.build(*right, &values)?;
                self.building.pop();
                return Ok(result);
            }
        }
        Ok(term)
    }

    fn build(&mut self, term: TermId, values: &Substitution) -> Outcome<'a, Rc<Value>> {
        let term = &self.context.file[term];
        match &term.kind {
            TermKind::Variable { name, is_star: false } => {
                values.get(&*name.text).cloned().ok_or(Halt::Unsure)
            }
            TermKind::Literal(_) => Ok(Value::literal(&self.context.text[term.span])),
            TermKind::Application(call) if !call.by_slot => {
                let parts = call.arguments.iter().map(|argument| self.build(argument.term, values));
                let parts = parts.collect::<Result<_, _>>()?;
                self.make(&call.operator.text, parts)
            }
            _ => Err(Halt::Unsure),
        }
    }

    fn holds(
        &mut self,
        condition: &Condition,
        term: &Rc<Value>,
        values: &mut Substitution<'a>,
    ) -> Outcome<'a, bool> {
        match condition {
            Condition::Patterns(patterns) => {
                all(patterns.iter().map(|&left| self.matches(left, term, values)))
            }
            Condition::All(parts) => {
                for part in parts {
                    if !self.holds(part, term, values)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            &Condition::Comparison { left, operator: sign @ ("==" | "!="), right } => {
                // A loop in a condition would be blamed on the wrong rule.
                let mut side = |term| self.build(term, values).map_err(|_| Halt::Unsure);
                let (left, right) = (side(left)?, side(right)?);
                Ok(self.are_equal(&left, &right)? == (sign == "=="))
            }
            _ => Err(Halt::Unsure),
        }
    }

    fn matches(
        &mut self,
        pattern: TermId,
        term: &Rc<Value>,
        values: &mut Substitution<'a>,
    ) -> Outcome<'a, bool> {
        self.spend()?;
        let written = &self.context.file[pattern];
        let mut bind = |run: &mut Self, name: &'a str| match values.insert(name, term.clone()) {
            Some(earlier) => run.are_equal(&earlier, term),
            None => Ok(true),
        };
        match (&written.kind, &**term) {
            (TermKind::Wildcard { is_star: false }, _) => Ok(true),
            (TermKind::Variable { name, is_star: false }, _) => bind(self, &name.text),
            (TermKind::Alias { name, pattern }, _) => {
                Ok(bind(self, &name.text)? && self.matches(*pattern, term, values)?)
            }
            (TermKind::Anti(excluded), _) => {
                // A variable under it may be bound further right.
                let mut has_variable = false;
                self.context
                    .file
                    .walk_term(*excluded, &mut |_, kind| has_variable |= kind.variable().is_some());
                if has_variable {
                    Err(Halt::Unsure)
                } else {
                    Ok(!self.matches(*excluded, term, values)?)
                }
            }
            (TermKind::Literal(_), _) => {
                self.are_equal(&Value::literal(&self.context.text[written.span]), term)
            }
            (TermKind::Application(call), Value::Node(head, parts))
                if !call.by_slot && call.theory.is_none() =>
            {
                let mut arguments = call.arguments.iter().zip(parts);
                match call.heads().any(|name| name.text == *head) {
                    true => all(arguments
                        .by_ref()
                        .map(|(argument, part)| self.matches(argument.term, part, values))),
                    false => Ok(false),
                }
            }
            _ => Err(Halt::Unsure),
        }
    }

    fn are_equal(&mut self, one: &Value, other: &Value) -> Outcome<'a, bool> {
        self.spend()?;
        match (one, other) {
            (Value::Node(head, ones), Value::Node(same, others)) if head == same => {
                all(ones.iter().zip(others).map(|(one, other)| self.are_equal(one, other)))
            }
            (Value::Node(..), Value::Node(..)) => Ok(false),
            _ if one == other => Ok(true),
            (Value::Literal(one), Value::Literal(other))
                if is_plain_literal(one) && is_plain_literal(other) =>
            {
                Ok(false)
            }
            _ => Err(Halt::Unsure),
        }
    }

    fn is_instance(
        &mut self,
        term: &Rc<Value>,
        general: &Value,
        values: &mut FxHashMap<SmolStr, Rc<Value>>,
    ) -> Outcome<'a, bool> {
        self.spend()?;
        match (general, &**term) {
            (Value::Variable(name), _) => {
                let earlier = values.insert(name.clone(), term.clone());
                Ok(earlier.is_none_or(|earlier| matches!(self.are_equal(&earlier, term), Ok(true))))
            }
            (Value::Node(head, generals), Value::Node(same, parts)) if head == same => {
                all(generals
                    .iter()
                    .zip(parts)
                    .map(|(general, part)| self.is_instance(part, general, values)))
            }
            (Value::Literal(one), Value::Literal(other)) => Ok(one == other),
            _ => Ok(false),
        }
    }
}
