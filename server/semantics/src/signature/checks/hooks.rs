//! A Gom module's hooks.

use base::diagnostic::{Code, Diagnostic, counted};
use base::text::Edit;
use rustc_hash::FxHashSet;

use super::gom::check_sort;
use super::repeated_parameter;
use crate::signature::{OperatorKind, Signature};
use syntax::{HOOK_KINDS, Hook, HookKind, HookScope, ListTheory, Module};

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
            let short_name = module.short_name();
            Diagnostic {
                message: format!("this module is `{short_name}`, not `{}`", target.text),
                ..error
            }
            .help("a module has hooks only for itself")
            .fix(format!("Change to `{short_name}`"), Edit::replace(target.span, short_name))
        }
        _ => error,
    })
}

fn check_parameters(hook: &Hook) -> Option<Diagnostic> {
    let bad = |span, message: &str| Diagnostic::new(Code::BadHook, span, message);
    match (hook.kind, &hook.parameters[..]) {
        (HookKind::GraphRules, [_, default]) if matches!(&*default.text, "Identity" | "Fail") => {
            None
        }
        (HookKind::GraphRules, [_, default]) => Some(bad(
            default.span,
            "where no graph rule applies, the strategy is `Identity` or `Fail`",
        )),
        (HookKind::GraphRules, _) => Some(
            bad(hook.keyword.span, "`graphrules` takes a name for the strategy, and its default")
                .help("write `graphrules(Name, Identity)` or `graphrules(Name, Fail)`"),
        ),
        (HookKind::Make | HookKind::MakeInsert, parameters) => {
            repeated_parameter(parameters, Code::BadHook)
        }
        (_, []) => None,
        (_, [first, ..]) => {
            Some(bad(first.span, &format!("a `{}` hook takes no parameter", hook.keyword.text)))
        }
    }
}

/// Checks that the kind of hook suits its target.
fn check_kind(
    signature: &Signature,
    hook: &Hook,
    visible: Option<&FxHashSet<&str>>,
) -> Option<Diagnostic> {
    let (keyword, target) = (hook.keyword.text.as_str(), &hook.target.text);
    let bad = |message: String| Diagnostic::new(Code::BadHook, hook.keyword.span, message);
    let is_for_operators = hook.kind.is_maker() || hook.kind.theory().is_some();
    match hook.scope {
        _ if hook.kind == HookKind::Unknown => {
            let keywords = HOOK_KINDS.iter().map(|(_, keyword, _)| *keyword);
            return Some(bad(format!("`{keyword}` is no kind of hook")).suggest(keyword, keywords));
        }
        scope if hook.kind == HookKind::GraphRules && scope != Some(HookScope::Sort) => {
            return Some(
                bad("only a sort can have a `graphrules` hook".into())
                    .help("write `sort Name:graphrules(…) { … }`"),
            );
        }
        Some(HookScope::Module | HookScope::Sort) if is_for_operators => {
            return Some(bad(format!("only an operator can have a `{keyword}` hook")));
        }
        Some(HookScope::Module) => return None,
        Some(HookScope::Sort) => return check_sort(&hook.target, visible?),
        Some(HookScope::Operator) | None => {}
    }
    let Some(operator) = signature.operator(target).map(|id| &signature[id]) else {
        return visible.map(|_| signature.unknown_operator(&hook.target));
    };
    let needed = match hook.kind {
        _ if !is_for_operators => return None,
        _ if let OperatorKind::Cons { list } | OperatorKind::Empty { list } = &operator.kind => {
            return Some(bad(format!(
                "`{target}` is a part of the list `{list}`, which alone can have hooks"
            )));
        }
        HookKind::Make if operator.is_list() => {
            return Some(bad(format!(
                "`{target}` is a list, so it has `make_insert` and `make_empty` hooks"
            )));
        }
        HookKind::Make => operator.slots.len(),
        _ if !operator.is_list() => {
            return Some(bad(format!(
                "`{target}` is no list, so it cannot have a `{keyword}` hook"
            )));
        }
        HookKind::MakeInsert => 2,
        HookKind::MakeEmpty => 0,
        HookKind::Theory(ListTheory::Free) => return None,
        _ if operator.is_nesting_list() => return None,
        _ => {
            return Some(bad(format!(
                "`{keyword}` needs a list whose elements have the list's own sort, unlike `{operator}`"
            )));
        }
    };
    let found = hook.parameters.len();
    (found != needed).then(|| {
        bad(format!(
            "the `{keyword}` hook of `{target}` takes {}, not {found}",
            counted(needed, "parameter")
        ))
    })
}
