//! Programs and critical variables, after López-Fraguas, Martin-Martin and Rodríguez-Hortalá.
//! `relaxed` shares the former, and `rhostk` the latter.

use base::diagnostic::{Code, Diagnostic, counted};

use super::errors::{Reason, as_arrow, escape, expect};
use super::inference::{Inference, as_general_as};
use super::{Guard, attempt, groups, relaxed};
use crate::derivation::By;
use crate::program::*;
use crate::resolve::{Fault, fault};

/// Section 5.1: one group of mutually recursive functions after another.
pub fn check_functions(program: &mut Program) {
    for item in program.item_ids() {
        let error = program
            .patterns_of(item)
            .into_iter()
            .find_map(|pattern| too_many_arguments(program, pattern));
        if let Some(error) = error.filter(|_| !program[item].is_broken) {
            program.diagnostics.push(error);
            program[item].is_broken = true;
        }
    }
    let (declared, inferred): (Vec<_>, Vec<_>) = groups(program, |symbol| !symbol.is_annotated)
        .into_iter()
        .partition(|group| program[group[0]].is_annotated);
    inferred.iter().for_each(|group| infer_group(program, group));
    for function in declared.into_iter().flatten() {
        for item in program[function].rules.clone() {
            attempt(program, item, |program| {
                rule(program, item).and_then(|()| refuse_critical_variables(program, item))
            });
        }
    }
}

/// Figure 3: a pattern is no call, and no junk.
fn too_many_arguments(program: &Program, pattern: TermId) -> Option<Diagnostic> {
    let (head, arguments) = program.spine(pattern);
    let id = program.symbol_of(head)?;
    let (symbol, name) = (&program[id], &program[id].name);
    let message = match symbol.kind {
        SymbolKind::Function if symbol.rules.is_empty() || program.sound_rules(id).next().is_some() => {
            (arguments.len() >= symbol.arity).then(|| format!("this is a call: the rules of `{name}` take {}, and a pattern must give it fewer", counted(symbol.arity, "argument")))
        }
        SymbolKind::Constant => {
            let most = program.types.uncurried(symbol.scheme?).0.len();
            (arguments.len() > most).then(|| format!("`{name}` takes at most {}", counted(most, "argument")))
        }
        _ => None,
    };
    let mistake =
        message.map(|message| Diagnostic::new(Code::BadPattern, program[pattern].span, message));
    mistake.or_else(|| {
        arguments.into_iter().find_map(|argument| too_many_arguments(program, argument))
    })
}

/// The procedure B of Definition 5, then generalisation.
fn infer_group(program: &mut Program, group: &[SymbolId]) {
    let mut rules: Vec<ItemId> =
        group.iter().flat_map(|&function| program[function].rules.clone()).collect();
    rules.sort();
    for &function in group {
        program[function].scheme = Some(program.types.fresh(1));
    }
    let (readable, broken): (Vec<_>, Vec<_>) =
        rules.iter().partition(|&&item| !program[item].is_broken);
    let mut is_sound = readable
        .iter()
        .all(|&item| attempt(program, item, |program| rule(program, item)).is_some());
    for &function in group {
        let (first, whole) = (program[function].rules.first().copied(), program[function].scheme);
        is_sound = is_sound
            && first.zip(whole).is_some_and(|(first, whole)| {
                let generalize = |program: &mut Program| {
                    program.types.generalize(whole, 0);
                    program.types.measure(whole);
                    Ok(())
                };
                attempt(program, first, generalize).is_some()
            });
    }
    // Only now: while the group's types were fixed, a pattern with one of its functions hid
    // nothing.
    is_sound = is_sound
        && readable.iter().all(|&item| {
            attempt(program, item, |program| refuse_critical_variables(program, item)).is_some()
        });
    if !is_sound || !broken.is_empty() {
        group.iter().for_each(|&function| program[function].scheme = None);
    }
}

/// Definition 3: a rule is typed as `λt1…λtn.e`, which must have the type of its function.
fn rule(program: &mut Program, item: ItemId) -> Result<(), Fault> {
    let Rule { function, left, arguments, right, conditions } = program.rule(item).clone();
    let (scheme, name) = program[function]
        .scheme
        .zip(program[function].declared)
        .map(|(scheme, (_, name))| (scheme, name))
        .ok_or(None)?;
    let (whole, mark) = (as_general_as(program, scheme), program.mark());
    let mut rest = whole;
    let mut inference = Inference::new(program);
    for (applied, argument) in applications(inference.program, left.term).into_iter().zip(arguments)
    {
        inference.program[applied].type_ = Some(rest);
        let (found, span) = (inference.abstracted(argument)?, inference.program[argument].span);
        let (from, to) = as_arrow(inference.program, applied, rest, span)?;
        expect(inference.program, span, found, from, Reason::Name(name))?;
        rest = to;
    }
    inference.program[left.term].type_ = Some(rest);
    let found = inference.infer(right)?;
    expect(inference.program, inference.program[right].span, found, rest, Reason::Name(name))?;
    conditions.into_iter().try_for_each(|condition| inference.condition(condition))?;
    relaxed::keep_assumed_variables_hidden(&mut inference)?;
    program.conclude_by(By::Rule, mark, left.term, whole);
    Ok(())
}

/// `f`, `f t1`, `f t1 t2` and so on.
fn applications(program: &Program, whole: TermId) -> Vec<TermId> {
    let function_of = |term: &TermId| {
        if let TermKind::Application(function, _) = program[*term].kind {
            Some(function)
        } else {
            None
        }
    };
    let mut all: Vec<TermId> = std::iter::successors(Some(whole), function_of).collect();
    all.reverse();
    all
}

/// \[P\]: no variable that is opaque (Proposition 1) may be used (Definition 2).
pub fn refuse_critical_variables(program: &mut Program, item: ItemId) -> Result<(), Fault> {
    if program.system == System::Relaxed || !Guard::CriticalVariables.holds() {
        return Ok(());
    }
    let patterns: Vec<TermId> = program
        .patterns_of(item)
        .into_iter()
        .filter(|&pattern| matches!(program[pattern].kind, TermKind::Application(..)))
        .collect();
    // Each pattern is inferred again, alone, but hover shows the types that it has in its place.
    let of_terms: Vec<_> = program.terms_of(item).map(|term| (term, program[term].type_)).collect();
    let of_variables: Vec<_> = program[item]
        .variables
        .clone()
        .map(|id| (VariableId(id), program[VariableId(id)].type_))
        .collect();
    let mark = program.mark();
    let outcome = patterns.into_iter().try_for_each(|pattern| {
        let mut inference = Inference::new(program);
        let found = inference.pattern(pattern)?;
        let hidden = inference.opacifying(pattern, found);
        let Some((variable, hidden, used)) = hidden.into_iter().find_map(|(variable, hidden)| {
            Some((&program[variable], hidden, program[variable].first_use?))
        }) else {
            return Ok(());
        };
        let error = escape::<()>(
            program,
            used,
            &format!("`{}`", variable.name),
            variable.type_.ok_or(None)?,
            hidden,
            program[pattern].span,
        );
        error.or_else(|error| fault(error.ok_or(None)?.related(variable.span, "bound here")))
    });
    program.judgments.truncate(mark);
    of_terms.into_iter().for_each(|(term, known)| program[term].type_ = known);
    of_variables.into_iter().for_each(|(variable, known)| program[variable].type_ = known);
    outcome
}
