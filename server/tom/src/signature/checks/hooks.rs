//! A Gom module's hooks.

use base::diagnostic::{Code, Diagnostic, counted};
use base::text::Edit;
use rustc_hash::FxHashSet;

use super::gom::check_sort;
use super::repeated_parameter;
use crate::signature::{OperatorKind, Signature};
use crate::syntax::{Hook, HookScope, Module};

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

pub fn check(
    signature: &Signature,
    module: &Module,
    hook: &Hook,
    visible: Option<&FxHashSet<&str>>,
) -> Option<Diagnostic> {
    check_kind(signature, hook, visible)
        .or_else(|| check_owner(signature, module, hook))
        .or_else(|| check_parameters(hook))
}

/// Gom writes the classes of one module at a time.
fn check_owner(signature: &Signature, module: &Module, hook: &Hook) -> Option<Diagnostic> {
    let target = &hook.target;
    let is_foreign = match hook.scope {
        Some(HookScope::Module) => module.short_name() != target.text,
        Some(HookScope::Sort) => {
            module.sorts.iter().all(|sort| sort.name.text != target.text)
                && signature.sort(&target.text).is_some()
                && !target.text.starts_with("Raw")
        }
        _ => false,
    };
    let message = format!("`{}` is not of this module, so it cannot have a hook here", target.text);
    let error = Diagnostic::new(Code::BadHook, target.span, message);
    is_foreign.then(|| match hook.scope {
        Some(HookScope::Module) => {
            let own = module.short_name();
            Diagnostic {
                message: format!("this module is `{own}`, not `{}`", target.text),
                ..error
            }
            .help("a module has hooks only for itself")
            .fix(format!("Change to `{own}`"), Edit::replace(target.span, own))
        }
        _ => error,
    })
}

fn check_parameters(hook: &Hook) -> Option<Diagnostic> {
    let kind = &hook.kind;
    let bad = |span, message: String| Some(Diagnostic::new(Code::BadHook, span, message));
    match (&*kind.text, &hook.parameters[..]) {
        ("graphrules", [_, default]) if matches!(&*default.text, "Identity" | "Fail") => None,
        ("graphrules", [_, default]) => bad(
            default.span,
            "where no graph rule applies, the strategy is `Identity` or `Fail`".into(),
        ),
        ("graphrules", _) => {
            bad(kind.span, "`graphrules` takes a name for the strategy, and its default".into())
                .map(|error| {
                    error.help("write `graphrules(Name, Identity)` or `graphrules(Name, Fail)`")
                })
        }
        ("make" | "make_insert", parameters) => repeated_parameter(parameters, Code::BadHook),
        (_, []) => None,
        (name, [first, ..]) => bad(first.span, format!("a `{name}` hook takes no parameter")),
    }
}

fn check_kind(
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
        scope if kind == "graphrules" && scope != Some(HookScope::Sort) => {
            return bad("only a sort can have a `graphrules` hook".into())
                .map(|error| error.help("write `sort Name:graphrules(…) { … }`"));
        }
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
        _ if let OperatorKind::Cons { list } | OperatorKind::Empty { list } = &operator.kind => {
            return bad(format!(
                "`{target}` is a part of the list `{list}`, which alone can have hooks"
            ));
        }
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
