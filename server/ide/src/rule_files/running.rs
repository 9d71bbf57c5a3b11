//! The `eval`s of a rule file: which can be run, their results and their traces.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

use base::text::Span;
use rules::eval::{DEFAULT_STEPS, Evaluator, Options, Outcome};
use rules::program::{ItemId, ItemKind, TermId};

use super::RuleFile;

const MOST_TRACED_STEPS: usize = 1_000;
const MOST_TRACED_CHARACTERS: usize = 2_000;

/// Lists each `eval` that depends on no item with an error.
pub fn evaluations(file: &RuleFile) -> Vec<(Span, TermId)> {
    let (program, is_sound) = (&file.program, !file.program.has_errors());
    let evaluation = |item: ItemId| match program[item].kind {
        ItemKind::Evaluation(body) if is_sound || program.can_run(item) => {
            Some((program[item].span, body))
        }
        _ => None,
    };
    program.item_ids().filter_map(evaluation).collect()
}

fn term_at(file: &RuleFile, offset: u32) -> Option<TermId> {
    let item = file.program.item_at(offset).filter(|&item| file.program.can_run(item))?;
    if let ItemKind::Evaluation(body) = file.program[item].kind { Some(body) } else { None }
}

pub fn result(file: &RuleFile, offset: u32, is_cancelled: &AtomicBool) -> Option<Outcome> {
    let options = Options { steps: DEFAULT_STEPS, is_cancelled, trace: None };
    Some(Evaluator::new(&file.program).evaluate(term_at(file, offset)?, &options))
}

pub fn trace_line(rule: &str, term: &str) -> String {
    format!("  {rule}  {term}\n")
}

/// Returns the first steps of the `eval` at an offset, and its result.
pub fn trace(file: &RuleFile, offset: u32, is_cancelled: &AtomicBool) -> Option<String> {
    let (lines, is_over) = (RefCell::new(Vec::new()), AtomicBool::new(false));
    let note = |rule: &str, term: &str| {
        let shown = &term[..term.floor_char_boundary(MOST_TRACED_CHARACTERS)];
        let mut lines = lines.borrow_mut();
        lines.push(trace_line(
            rule,
            &format!("{shown}{}", if shown.len() < term.len() { "…" } else { "" }),
        ));
        is_over.store(
            lines.len() >= MOST_TRACED_STEPS || is_cancelled.load(Ordering::Relaxed),
            Ordering::Relaxed,
        );
    };
    let options = Options { steps: DEFAULT_STEPS, is_cancelled: &is_over, trace: Some(&note) };
    let traced = Evaluator::new(&file.program).evaluate(term_at(file, offset)?, &options);
    let ending = match is_over.into_inner() {
        true => format!(
            "  … `tom-lsp eval --trace` prints the further steps\n{}",
            result(file, offset, is_cancelled)?
        ),
        false => traced.to_string(),
    };
    Some(format!("{}{ending}\n", lines.into_inner().concat()))
}
