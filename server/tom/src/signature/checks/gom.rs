//! A Gom module's sorts, slots and hooks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::duplicate_slots;
use crate::signature::{IncludeGraph, Signature, builtin_file};
use crate::syntax::{Hook, HookScope, Module, Name};
use base::diagnostic::{Code, Diagnostic, a, counted};

/// Each kind of hook, with what it does.
pub const HOOK_KINDS: [(&str, &str); 14] = [
    ("make", "Runs Java whenever the operator is built"),
    ("make_insert", "Runs Java whenever an element is added to the list"),
    ("make_empty", "Runs Java whenever the empty list is built"),
    ("AU", "Makes the list associative, with a neutral element"),
    ("ACU", "Makes the list associative and commutative, with a neutral element"),
    ("AC", "Makes the list associative and commutative"),
    ("FL", "Flattens nested lists"),
    ("Free", "Leaves nested lists as they are written"),
    ("block", "Adds members to the generated class"),
    ("import", "Adds imports to the generated class"),
    ("interface", "Adds interfaces to the generated class"),
    ("mapping", "Adds declarations to the generated mapping"),
    ("rules", "Keeps terms in normal form by rewrite rules"),
    ("graphrules", "Declares a strategy from term-graph rules"),
];

pub fn check(signature: &Signature, node: usize, at: usize, errors: &mut Vec<Diagnostic>) {
    let source = &signature.graph.nodes[node].source;
    let module = &source.syntax.modules[at];
    let visible = visible_sorts(&signature.graph, node, at);
    if let Some(visible) = &visible {
        let used = module.operators().flat_map(|operator| operator.domain.sorts());
        let bound = module.sorts.iter().flat_map(|sort| &sort.binds);
        errors.extend(used.chain(bound).filter_map(|sort| check_sort(sort, visible)));
    }
    module
        .operators()
        .for_each(|operator| duplicate_slots(&operator.name, &operator.domain, errors));
    slot_conflicts(module, errors);
    errors.extend(
        module.hooks.iter().filter_map(|hook| check_hook(signature, hook, visible.as_ref())),
    );
}

/// `None` if an import is missing or broken.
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

fn check_sort(sort: &Name, visible: &FxHashSet<&str>) -> Option<Diagnostic> {
    let name = sort.text.as_str();
    if visible.contains(name) {
        return None;
    }
    let error = Diagnostic::new(Code::UnknownSort, sort.span, format!("unknown sort `{name}`"));
    Some(match builtin_file(name) {
        Some(_) => error.help(format!("a builtin sort must be imported: `imports {name}`")),
        None => error.suggest(name, visible.iter().copied()),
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

fn check_hook(
    signature: &Signature,
    hook: &Hook,
    visible: Option<&FxHashSet<&str>>,
) -> Option<Diagnostic> {
    let (kind, target) = (hook.kind.text.as_str(), &hook.target.text);
    let bad = |message: String| Some(Diagnostic::new(Code::BadHook, hook.kind.span, message));
    let kinds = || HOOK_KINDS.iter().map(|(kind, _)| *kind);
    if kinds().all(|known| known != kind) {
        return bad(format!("`{kind}` is no kind of hook"))
            .map(|error| error.suggest(kind, kinds()));
    }
    let is_for_operators =
        kind.starts_with(|c: char| c.is_ascii_uppercase()) || kind.starts_with("make");
    match hook.scope {
        Some(HookScope::Module | HookScope::Sort) if is_for_operators => {
            return bad(format!("only an operator can have a `{kind}` hook"));
        }
        Some(HookScope::Module) => return None,
        Some(HookScope::Sort) => return check_sort(&hook.target, visible?),
        Some(HookScope::Operator) | None => {}
    }
    let Some(operator) = signature.operator(target).map(|id| &signature[id]) else {
        return visible.map(|_| signature.unknown_operator(&hook.target));
    };
    let needed = match kind {
        _ if !is_for_operators => return None,
        "make" if operator.is_list() => {
            return bad(format!(
                "`{target}` is a list, so it has `make_insert` and `make_empty` hooks"
            ));
        }
        "make" => operator.slots.len(),
        _ if !operator.is_list() => {
            return bad(format!("`{target}` is no list, so it cannot have a `{kind}` hook"));
        }
        "make_insert" => 2,
        "make_empty" => 0,
        "Free" => return None,
        _ if operator.is_nesting_list() => return None,
        _ => {
            return bad(format!(
                "`{kind}` needs a list whose elements have the list's own sort, unlike `{operator}`"
            ));
        }
    };
    let found = hook.parameters.len();
    bad(format!(
        "the `{kind}` hook of `{target}` takes {}, not {found}",
        counted(needed, "parameter")
    ))
    .filter(|_| found != needed)
}
