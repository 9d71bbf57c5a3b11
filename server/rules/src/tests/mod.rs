//! Tests of rule files: examples, theorems and sizes.

mod automata;
mod cases;
mod checker;
mod derivations;
mod explicit;
mod generate;
mod properties;
mod rank2_rules;
mod sizes;
mod traces;

use std::sync::atomic::AtomicBool;

use crate::eval::{Evaluator, Options, Stop};
use crate::program::{ItemKind, Program, TermId};
use crate::{Imported, Module};

fn check(text: &str) -> Program {
    crate::check(text, None, &import)
}

/// Every import brings the same small module of expressions.
fn import(_: &str) -> Option<Module> {
    let imported = |line: &str| {
        let mut words = line.split(' ').map(Into::into);
        Imported { name: words.next().unwrap(), location: None, rank: words.collect() }
    };
    let operators = [
        "num int Expr",
        "name String Expr",
        "neg Expr Expr",
        "sum Terms Expr",
        "Emptyterms Terms",
        "Consterms Expr Terms Terms",
    ];
    let (sorts, operators) =
        (["Expr", "Terms"].map(imported).into(), operators.map(imported).into());
    Some(Module { location: None, sorts, operators, is_complete: true })
}

/// Lists the cases of `tests/rule-cases.txt`, each with its title.
fn written_cases() -> impl Iterator<Item = (&'static str, &'static str)> {
    let cases = include_str!("../../../../tests/rule-cases.txt").split("\n== ").skip(1);
    cases.map(|case| case.split_once('\n').unwrap())
}

fn options(steps: u64) -> Options<'static> {
    static NEVER: AtomicBool = AtomicBool::new(false);
    Options { steps, is_cancelled: &NEVER, trace: None }
}

fn last_eval(program: &Program) -> Option<TermId> {
    if let ItemKind::Evaluation(term) = program.items.last()?.kind { Some(term) } else { None }
}

fn evaluate(program: &Program, term: TermId, steps: u64) -> Result<String, Stop> {
    let outcome = Evaluator::new(program).evaluate(term, &options(steps));
    outcome.stop.map_or_else(|| Ok(outcome.to_string()), Err)
}
