//! The type systems. Each function that is a rule of a paper is marked with that rule's name.

mod critical_pairs;
mod errors;
mod inference;
mod opaque;
mod positivity;
mod rank2;
mod relaxed;
mod rho_lints;
mod rhof;
mod scheme;
mod urhof;

use base::diagnostic::{Code, Diagnostic};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::program::*;
use crate::resolve::{Fault, fault};
use crate::types::Type;

/// A side condition that soundness needs. A test can lift one, to show that the properties notice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    HiddenTypeVariables,
    CriticalVariables,
    Rigidity,
    SmallerArguments,
    FreshInstanceInPatterns,
    RepeatedAtDeclaredType,
}

#[cfg(test)]
thread_local!(pub(crate) static LIFTED: std::cell::Cell<&'static [Guard]> = const { std::cell::Cell::new(&[]) });

impl Guard {
    pub fn holds(self) -> bool {
        #[cfg(test)]
        return !LIFTED.get().contains(&self);
        #[cfg(not(test))]
        true
    }
}

pub(crate) fn check(program: &mut Program) {
    match program.system {
        System::Opaque | System::Relaxed => opaque::check_functions(program),
        System::Rank2 => {
            for item in program.item_ids() {
                if matches!(program[item].kind, ItemKind::Rule(_)) {
                    attempt(program, item, |program| rank2::rule(program, item));
                }
            }
            scheme::check(program);
            critical_pairs::check(program);
        }
        System::Rhostk | System::Rhof | System::Urhof => {}
    }
    for symbol in program.symbol_ids() {
        if program[symbol].kind == SymbolKind::Definition && program.body_of(symbol).is_none() {
            program[symbol].scheme = None;
        }
    }
    for item in program.item_ids() {
        if let ItemKind::Definition { symbol, body } = program[item].kind {
            let declared =
                program[symbol].scheme.zip(program[symbol].declared.map(|(_, name)| name));
            program[symbol].scheme =
                attempt(program, item, |program| closed_term(program, item, body, declared));
        }
    }
    for item in program.item_ids() {
        if let ItemKind::Evaluation(body) = program[item].kind {
            attempt(program, item, |program| closed_term(program, item, body, None));
        }
    }
    if program.system.is_rho() {
        positivity::check(program);
        rho_lints::check(program);
    }
}

/// A declared type, and the name that has it.
type Declared = (Type, base::text::Span);

/// The type scheme of a `def` or an `eval`.
fn closed_term(
    program: &mut Program,
    item: ItemId,
    body: TermId,
    declared: Option<Declared>,
) -> Result<Type, Fault> {
    let found = match program.system {
        System::Rhof => rhof::closed_term(program, body, declared)?,
        System::Urhof => urhof::closed_term(program, body, declared)?,
        System::Rank2 => rank2::closed_term(program, body, declared)?,
        _ => inference::closed_term(program, body, declared)?,
    };
    if matches!(program.system, System::Rhostk | System::Opaque) {
        opaque::refuse_critical_variables(program, item)?;
    }
    program.types.generalize(found, 0);
    program.types.measure(found);
    Ok(declared.map_or(found, |(scheme, _)| scheme))
}

/// Runs a check on an item, unless it is broken or uses what is. An error breaks it.
fn attempt<T>(
    program: &mut Program,
    item: ItemId,
    check: impl FnOnce(&mut Program) -> Result<T, Fault>,
) -> Option<T> {
    let is_typed = program.symbols_in(item).all(|symbol| program[symbol].scheme.is_some());
    program.types.allow(program[item].terms.len());
    program.types.journal.is_on = program.explained == Some(item);
    let mut outcome = if is_typed && !program[item].is_broken { check(program) } else { Err(None) };
    program.types.journal.is_on = false;
    if program.types.is_exhausted() && !matches!(outcome, Err(None)) {
        outcome = fault(Diagnostic::new(
            Code::LimitExceeded,
            program[item].span,
            "the types in this item grow too large",
        ));
    }
    program[item].is_broken |= outcome.is_err();
    outcome.map_err(|fault| program.diagnostics.extend(fault.map(|error| *error))).ok()
}

/// The functions in groups of mutually recursive ones, each after those that it names. Only names
/// that pass the test count.
fn groups(program: &Program, counts: impl Fn(&Symbol) -> bool) -> Vec<Vec<SymbolId>> {
    let mut graph = DiGraph::<(), ()>::new();
    program.symbols.iter().for_each(|_| _ = graph.add_node(()));
    let is_function = |symbol: &SymbolId| program[*symbol].kind == SymbolKind::Function;
    for function in program.symbol_ids().filter(is_function) {
        let named = program.sound_rules(function).flat_map(|rule| program.symbols_in(rule));
        for other in named.filter(|other| is_function(other) && counts(&program[*other])) {
            graph.add_edge(
                NodeIndex::new(function.0 as usize),
                NodeIndex::new(other.0 as usize),
                (),
            );
        }
    }
    // Unlike Tarjan's, this one does not recurse.
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    let of_component = |nodes: Vec<NodeIndex>| {
        nodes.into_iter().map(|node| SymbolId(node.index() as u32)).collect::<Vec<_>>()
    };
    components.map(of_component).filter(|group| is_function(&group[0])).collect()
}
