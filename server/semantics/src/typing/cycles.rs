//! Constraints that wait for each other, as in `f(x) << x`.

use rustc_hash::FxHashMap;

use super::{Bindings, VariableId};
use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use syntax::{Condition, File, TermId};

pub fn circular_match(
    file: &File,
    bindings: &Bindings,
    leaves: &[&Condition],
    rule: Span,
) -> Option<Diagnostic> {
    if !leaves.iter().any(|leaf| matches!(leaf, Condition::Match { .. })) {
        return None;
    }
    let own_variables = |terms: &[TermId]| {
        let mut found: Vec<(VariableId, Span)> = Vec::new();
        let is_own = |id: &VariableId| bindings[*id].is_own_to(rule);
        for &root in terms {
            file.walk_term(root, &mut |term, _| {
                found.extend(bindings.of(term).filter(is_own).map(|id| (id, file[term].span)))
            });
        }
        found
    };
    let needs = |leaf: &Condition| match leaf {
        Condition::Match { subject, .. } => own_variables(&[subject.term]),
        _ => vec![],
    };
    let mut waiting: FxHashMap<VariableId, Vec<usize>> = FxHashMap::default();
    let mut missing = Vec::new();
    for (index, leaf) in leaves.iter().enumerate() {
        let needed = needs(leaf);
        needed.iter().for_each(|(id, _)| waiting.entry(*id).or_default().push(index));
        missing.push(needed.len());
    }
    let mut ready: Vec<usize> = (0..leaves.len()).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = ready.pop() {
        for waiter in own_variables(leaves[index].patterns())
            .iter()
            .filter_map(|(id, _)| waiting.remove(id))
            .flatten()
        {
            missing[waiter] -= 1;
            ready.extend((missing[waiter] == 0).then_some(waiter));
        }
    }
    let (id, span) =
        leaves.iter().flat_map(|leaf| needs(leaf)).find(|(id, _)| waiting.contains_key(id))?;
    let name = &bindings[id].name;
    let error = Diagnostic::new(
        Code::CircularMatch,
        span,
        format!("`{}` is matched before it can have a value", name.text),
    );
    Some(error.related(name.span, "it gets its value here, from a match that waits for it"))
}
