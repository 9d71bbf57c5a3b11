//! Gom rules that loop.
//!
//! Each left side is built as Gom would build it: innermost first, by the first rule that matches.
//! A variable stands for any normal term, and the run gives up where the outcome would depend on
//! which. If building a term then builds an instance of that term, it does so for ever. Where the
//! run gives up, it is tried again on small ground terms.
//!
//! For example, with the rule `f(x) -> g(f(h(x)))`, building `f(x)` builds `f(h(x))`, which is an
//! instance of `f(x)`.

mod run;

use std::rc::Rc;

use base::diagnostic::{Code, Diagnostic};
use run::{Halt, Run, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use semantics::signature::{OperatorKind, SortId};
use syntax::{Match, MatchKind, Module, Rule, TermId, TermKind};

/// How many ways of filling in the variables are tried.
const GROUND_TRIES: usize = 3;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    for module in &context.file.modules {
        let is_own = |block: &&&Match| {
            matches!(block.kind, MatchKind::Rewrite) && module.span.contains(block.span)
        };
        let rules: Vec<&Rule> =
            matches.iter().filter(is_own).flat_map(|block| &block.rules).collect();
        if !rules.is_empty() && context.is_sound(module.span) {
            check_module(context, module, &rules, found);
        }
    }
}

fn check_module(context: &Context, module: &Module, rules: &[&Rule], found: &mut Vec<Diagnostic>) {
    let mut run = Run::new(context, module, rules);
    let mut reported = FxHashSet::default();
    for rule in rules {
        let Some(&left) = rule.condition.conjuncts()[0].patterns().first() else { continue };
        for attempt in 0..=GROUND_TRIES {
            let mut filling = Filling { context, attempt, given: FxHashMap::default() };
            let Some(start) = filling.instance(left) else { break };
            match run.normalise(&start) {
                Err(Halt::Unsure) => continue,
                Err(Halt::Loops(steps, again))
                    if steps.iter().all(|(_, rule)| !reported.contains(&rule.span)) =>
                {
                    reported.extend(steps.iter().map(|(_, rule)| rule.span));
                    found.push(warning(&steps, &again));
                }
                _ if attempt > 0 => continue,
                _ => {}
            }
            break;
        }
    }
}

fn warning(steps: &[(Rc<Value>, &Rule)], again: &Value) -> Diagnostic {
    let terms: Vec<String> = steps
        .iter()
        .map(|(term, _)| &**term)
        .chain([again])
        .map(|term| format!("`{term}`"))
        .collect();
    let subject = if steps.len() == 1 { "this rule never stops" } else { "these rules never stop" };
    let message = format!("{subject}: building {}, and so on", terms.join(" builds "));
    let warning = Diagnostic::new(Code::EndlessRule, steps[0].1.span, message)
        .help("Gom applies the rules again to each right side. Make it smaller, or add a condition that orders the arguments");
    steps[1..].iter().fold(warning, |warning, (term, rule)| {
        warning.related(rule.span, format!("this rewrites `{term}`"))
    })
}

/// One way to fill in the variables of a left side, so that it becomes a term.
struct Filling<'a> {
    context: &'a Context<'a>,
    /// The first leaves the variables as they are.
    attempt: usize,
    given: FxHashMap<String, Rc<Value>>,
}

impl Filling<'_> {
    fn instance(&mut self, pattern: TermId) -> Option<Rc<Value>> {
        let context = self.context;
        let term = &context.file[pattern];
        let name = match &term.kind {
            TermKind::Alias { pattern, .. } => return self.instance(*pattern),
            TermKind::Literal(_) => return Some(Value::literal(&context.text[term.span])),
            TermKind::Application(call) if !call.by_slot && call.alternatives.is_empty() => {
                let parts = call.arguments.iter().map(|argument| self.instance(argument.term));
                return Some(Rc::new(Value::Node(
                    call.operator.text.clone(),
                    parts.collect::<Option<_>>()?,
                )));
            }
            TermKind::Variable { name, is_star: false } => name.text.to_string(),
            TermKind::Wildcard { is_star: false } | TermKind::Anti(_) => {
                format!("_{}", self.given.len())
            }
            _ => return None,
        };
        let sort =
            context.typing.of_term(pattern).map(|found| found.sort).filter(|_| self.attempt > 0);
        let ground = sort.and_then(|sort| self.ground(sort, self.attempt + self.given.len()));
        let variable = || Rc::new(Value::Variable(name.as_str().into()));
        Some(
            self.given
                .entry(name.clone())
                .or_insert_with(|| ground.unwrap_or_else(variable))
                .clone(),
        )
    }

    /// Makes a term of a sort: one of its constants, or else an operator applied to variables.
    fn ground(&self, sort: SortId, choice: usize) -> Option<Rc<Value>> {
        let signature = self.context.signature;
        match &*signature[sort].name {
            "int" => return Some(Value::literal(&choice.to_string())),
            "String" => return Some(Value::literal(&format!("\"{choice}\""))),
            _ => {}
        }
        let mut operators: Vec<_> =
            signature.operators_of(sort).iter().map(|&id| &signature[id]).collect();
        operators
            .retain(|operator| operator.kind == OperatorKind::Constructor && !operator.is_list());
        operators.sort_by_key(|operator| operator.slots.len());
        let operator = operators.get((choice - 1) % operators.len().max(1))?;
        let variable = |slot: &semantics::signature::Slot| {
            Rc::new(Value::Variable(format!("{}{choice}", slot.name).into()))
        };
        Some(Rc::new(Value::Node(
            operator.name.clone(),
            operator.slots.iter().map(variable).collect(),
        )))
    }
}
