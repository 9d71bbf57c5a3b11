//! `zero` where `zero()` was meant: a variable, which matches anything.

use rustc_hash::FxHashMap;

use super::Context;
use base::diagnostic::{Code, Diagnostic, Fix};
use base::text::Edit;
use semantics::typing::{Variable, VariableId, VariableKind};
use syntax::{Match, TermKind};

pub fn check(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let bindings = &context.typing.bindings;
    let suspects = bindings.iter().filter(|&(id, variable)| names_constant(context, id, variable));
    let mut edits: FxHashMap<VariableId, Vec<Edit>> =
        suspects.map(|(id, _)| (id, vec![])).collect();
    for (term, id) in
        context.file.term_ids().filter_map(|term| Some((&context.file[term], bindings.of(term)?)))
    {
        match &term.kind {
            TermKind::Variable { name, is_star: false } => edits
                .get_mut(&id)
                .into_iter()
                .for_each(|edits| edits.push(Edit::insert(name.span.end, "()"))),
            // An alias or a star is a variable on purpose.
            _ => _ = edits.remove(&id),
        }
    }
    for (id, edits) in edits {
        let name = &bindings[id].name;
        let message = format!(
            "`{0}` is a variable here and matches anything; the constant is `{0}()`",
            name.text
        );
        let mut warning = Diagnostic::new(Code::ConstantAsVariable, name.span, message);
        warning.fixes.push(Fix { title: format!("Change to `{}()`", name.text), edits });
        found.push(warning);
    }
}

/// A constant that would fit in the variable's place.
fn names_constant(context: &Context, id: VariableId, variable: &Variable) -> bool {
    let signature = context.signature;
    let constant = signature
        .operator(&variable.name.text)
        .map(|id| &signature[id])
        .filter(|operator| operator.is_constant());
    let fits = |sort| {
        context
            .typing
            .of_variable(id)
            .is_none_or(|found| signature.hierarchy.are_comparable(sort, found.sort))
    };
    variable.kind == VariableKind::Pattern
        && constant.and_then(|constant| signature.sort(&constant.sort)).is_some_and(fits)
}
