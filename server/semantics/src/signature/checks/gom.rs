//! A Gom module's sorts and slots.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{duplicate_slots, hooks, names};
use crate::signature::{GOM_BUILTINS, IncludeGraph, Signature, builtin_file};
use base::diagnostic::{Code, Diagnostic, a};
use base::text::Edit;
use syntax::{Module, Name};

/// Java's and other languages' names for builtin sorts, where they are more than a slip away.
const BOXED: [(&str, &str); 5] = [
    ("Integer", "int"),
    ("Character", "char"),
    ("bool", "boolean"),
    ("Bool", "boolean"),
    ("str", "String"),
];

pub fn check(signature: &Signature, node: usize, at: usize, errors: &mut Vec<Diagnostic>) {
    let source = &signature.graph.nodes[node].source;
    let module = &source.syntax.modules[at];
    let visible = visible_sorts(&signature.graph, node, at);
    if let Some(visible) = &visible {
        let used = module.operators().flat_map(|operator| operator.domain.sorts());
        let bound = module.sorts.iter().flat_map(|sort| &sort.binds);
        // One import fixes every use of a builtin sort.
        let mut seen = FxHashSet::default();
        let is_new =
            |sort: &&Name| builtin_file(&sort.text).is_none() || seen.insert(sort.text.clone());
        errors
            .extend(used.chain(bound).filter(is_new).filter_map(|sort| check_sort(sort, visible)));
    }
    module
        .operators()
        .for_each(|operator| duplicate_slots(&operator.name, &operator.domain, errors));
    slot_conflicts(module, errors);
    errors.extend(names::reserved_names(module));
    errors.extend(
        module
            .hooks
            .iter()
            .filter_map(|hook| hooks::check(signature, module, hook, visible.as_ref())),
    );
}

/// Lists the sorts that a module can name, or returns `None` if an import is missing or broken.
fn visible_sorts(graph: &IncludeGraph, node: usize, at: usize) -> Option<FxHashSet<&str>> {
    let (mut sorts, mut seen) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = vec![(node, at)];
    while let Some((node, at)) = pending.pop() {
        let syntax = &graph.nodes[node].source.syntax;
        let module = syntax.modules.get(at).filter(|_| !syntax.may_hide_declarations)?;
        if !seen.insert((node, at)) {
            continue;
        }
        sorts.extend(module.sorts.iter().map(|sort| sort.name.text.as_str()));
        for link in graph.nodes[node].links.iter().filter(|link| link.importer == Some(at)) {
            match builtin_file(&link.name.text) {
                Some(_) => _ = sorts.insert(link.name.text.as_str()),
                None => {
                    pending.push((*link.target.as_ref().ok()?, link.target_module.unwrap_or(0)))
                }
            }
        }
    }
    Some(sorts)
}

pub(super) fn check_sort(sort: &Name, visible: &FxHashSet<&str>) -> Option<Diagnostic> {
    let name = sort.text.as_str();
    if visible.contains(name) {
        return None;
    }
    let error = Diagnostic::new(Code::UnknownSort, sort.span, format!("unknown sort `{name}`"));
    Some(match builtin_file(name) {
        None if let Some((_, builtin)) =
            BOXED.iter().find(|(class, builtin)| *class == name && visible.contains(builtin)) =>
        {
            error
                .help(format!("Gom's sort for it is `{builtin}`"))
                .fix(format!("Change to `{builtin}`"), Edit::replace(sort.span, *builtin))
        }
        Some(_) => error.help(format!("a builtin sort must be imported: `imports {name}`")),
        None => {
            let builtins = GOM_BUILTINS.iter().map(|(sort, _)| *sort);
            error.suggest(name, visible.iter().copied().chain(builtins))
        }
    })
}

fn slot_conflicts(module: &Module, errors: &mut Vec<Diagnostic>) {
    let mut first_slots = FxHashMap::default();
    for sort in &module.sorts {
        for (operator, slot) in sort
            .operators
            .iter()
            .flat_map(|operator| operator.domain.slots().iter().map(move |slot| (operator, slot)))
        {
            let (owner, first) =
                *first_slots.entry((&sort.name.text, &slot.name.text)).or_insert((operator, slot));
            if first.sort.text != slot.sort.text && owner.span != operator.span {
                let (one, other) = (a(&first.sort.text), a(&slot.sort.text));
                let message = format!(
                    "slot `{}` of sort `{}` cannot be both {one} and {other}",
                    slot.name.text, sort.name.text
                );
                let error = Diagnostic::new(Code::SlotSortConflict, slot.name.span.to(slot.sort.span), message)
                    .related(first.name.span.to(first.sort.span), format!("it is {one} in `{}`", owner.name.text))
                    .help("the operators of one sort share a getter for each slot name, so rename one slot");
                errors.push(error);
            }
        }
    }
}
