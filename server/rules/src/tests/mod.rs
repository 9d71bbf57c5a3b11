//! Tests of rule files: examples, theorems and sizes.

mod cases;
mod checker;
mod explicit;
mod generate;
mod properties;
mod rank2_rules;
mod sizes;

use std::sync::atomic::AtomicBool;

use crate::eval::{self, Options, Stop};
use crate::program::{ItemKind, Program, TermId};
use crate::{Imported, Module};

/// Checks a rule file. Every import brings the same small module of expressions.
fn check(text: &str) -> Program {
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
    let module = |_: &str| {
        Some(Module {
            location: None,
            sorts: ["Expr", "Terms"].map(imported).into(),
            operators: operators.map(imported).into(),
            is_complete: true,
        })
    };
    crate::check(text, None, &module)
}

fn last_eval(program: &Program) -> Option<TermId> {
    if let ItemKind::Evaluation(term) = program.items.last()?.kind { Some(term) } else { None }
}

fn evaluate(program: &Program, term: TermId, steps: u64) -> Result<String, Stop> {
    eval::evaluate(
        program,
        term,
        &Options { steps, is_cancelled: &AtomicBool::new(false), trace: None },
    )
}
