//! What Gom does not read.

use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};
use syntax::HookKind;

use super::Context;
use syntax::tokens::tokens;
use syntax::{Action, Hook, Match, Module, Name, TermKind};

const OPTIONS: [&str; 27] = [
    "--config",
    "--debug",
    "--destdir",
    "--fresh",
    "--generator",
    "--help",
    "--import",
    "--inline",
    "--inlineplus",
    "--intermediate",
    "--intermediateName",
    "--jmicompatible",
    "--multithread",
    "--newparser",
    "--newtyper",
    "--nosharing",
    "--optimize",
    "--optimize2",
    "--package",
    "--termgraph",
    "--termpointer",
    "--verbose",
    "--verbosedebug",
    "--version",
    "--wall",
    "--withCongruenceStrategies",
    "--withSeparateCongruenceStrategies",
];

const SHORT_OPTIONS: [&str; 25] = [
    "-X", "-vv", "-d", "-f", "-g", "-h", "-I", "-i", "-iname", "-jmi", "-mt", "-np", "-nt", "-ns",
    "-O", "-O2", "-p", "-tg", "-tp", "-v", "-vvv", "-V", "-W", "-wcs", "-wscs",
];

fn refused(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::CompilerRejects, span, format!("Gom refuses {what}"))
}

pub fn check(context: &Context, module: &Module, found: &mut Vec<Diagnostic>) {
    let text = context.text;
    for option in module.options.iter().flatten().filter(|option| option.text.starts_with('-')) {
        let name = option.text.as_str();
        // Gom does not count the hyphens.
        let is_same = |known: &&str| known.trim_start_matches('-') == name.trim_start_matches('-');
        if !OPTIONS.iter().chain(&SHORT_OPTIONS).any(is_same) {
            found.push(
                refused(option.span, &format!("the unknown option `{name}`"))
                    .suggest(name, OPTIONS),
            );
        }
    }
    found.extend(module.hooks.iter().filter_map(|hook| odd_hook(context, hook)));
    found.extend(lists_without_theory(context, module));
    found.extend(clashing_names(module));
    found.extend(foreign_names(module));
    if let (Some(first), Some(last)) = (module.imports.first(), module.imports.last()) {
        let commas =
            tokens(text, first.span.to(last.span)).filter(|token| &text[token.span] == ",");
        let edits: Vec<Edit> = commas
            .map(|comma| {
                let is_spaced = text[comma.span.end as usize..].starts_with(char::is_whitespace);
                Edit::replace(comma.span, if is_spaced { "" } else { " " })
            })
            .collect();
        if let Some(comma) = edits.first() {
            let mut warning =
                refused(comma.span, "commas between imports").help("spaces separate them");
            warning.fixes.push(base::diagnostic::Fix { title: "Remove the commas".into(), edits });
            found.push(warning);
        }
    }
}

fn odd_hook(context: &Context, hook: &Hook) -> Option<Diagnostic> {
    let is_empty = tokens(context.text, hook.body).count() <= 2;
    match hook.kind {
        HookKind::Interface if is_empty => {
            Some(refused(hook.keyword.span, "an `interface` hook that names none"))
        }
        HookKind::Theory(syntax::ListTheory::Flattened) if !is_empty => Some(
            refused(hook.keyword.span, "an `FL` hook with a body")
                .help("for a neutral element, use `AU`"),
        ),
        _ => None,
    }
}

/// Gom flattens a list of its own sort by default, unless a hook builds the list. The module must then choose.
fn lists_without_theory(context: &Context, module: &Module) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for list in module.operators().filter(|operator| operator.domain.element().is_some()) {
        let name = &list.name.text;
        let has_theory = module
            .hooks
            .iter()
            .any(|hook| hook.target.text == *name && hook.kind.theory().is_some());
        let is_nesting = context
            .signature
            .operator(name)
            .is_some_and(|id| context.signature[id].is_nesting_list());
        let builder = module.hooks.iter().find(|hook| {
            (hook.target.text == *name && hook.kind.is_maker()) || hook.rewrites.contains(name)
        });
        if let Some(hook) = builder.filter(|_| is_nesting && !has_theory) {
            let what = format!("this hook, since `{name}` holds its own sort and has no theory");
            found.push(
                refused(hook.keyword.span, &what)
                    .help(format!("add `{name}:FL() {{ }}`, or `Free`, `AU` or `ACU`")),
            );
        }
    }
    found
}

fn foreign_names(module: &Module) -> impl Iterator<Item = Diagnostic> {
    let slots = module.operators().flat_map(|operator| operator.domain.slots());
    let names = module.sorts.iter().map(|sort| &sort.name);
    names
        .chain(module.operators().map(|operator| &operator.name))
        .chain(slots.map(|slot| &slot.name))
        .filter(|name| !name.text.is_ascii())
        .map(|name| refused(name.span, "a name that is not ASCII").help("choose another name"))
}

/// The packages and classes that Gom's output names, and that a class of the same name would hide.
const HIDDEN_BY_ANY_CLASS: [&str; 7] = [
    "java",
    "tom",
    "shared",
    "aterm",
    "Object",
    "IllegalArgumentException",
    "UnsupportedOperationException",
];
const HIDDEN_BY_OPERATOR: [&str; 5] =
    ["String", "Override", "SuppressWarnings", "RuntimeException", "IndexOutOfBoundsException"];
/// The slots whose getters every term has already.
const TAKEN_SLOTS: [&str; 4] = ["Children", "ChildCount", "Arity", "UniqueIdentifier"];

fn clashing_names(module: &Module) -> Vec<Diagnostic> {
    let clash = |name: &Name, role: &str| {
        refused(
            name.span,
            &format!("{role} named `{}`: the classes that it writes would not compile", name.text),
        )
        .help("choose another name")
    };
    let mut found = Vec::new();
    for sort in module.sorts.iter().filter(|sort| !sort.operators.is_empty()) {
        // The operators of a sort go in a package that has the sort's name in small letters.
        if HIDDEN_BY_ANY_CLASS.contains(&&*sort.name.text)
            || sort.name.text == sort.name.text.to_lowercase()
        {
            found.push(clash(&sort.name, "a sort"));
        }
        let has_list = sort.operators.iter().any(|operator| operator.domain.element().is_some());
        for operator in &sort.operators {
            if HIDDEN_BY_ANY_CLASS
                .iter()
                .chain(&HIDDEN_BY_OPERATOR)
                .any(|name| *name == operator.name.text)
            {
                found.push(clash(&operator.name, "an operator"));
            }
            let is_taken = |slot: &str| {
                TAKEN_SLOTS.contains(&slot)
                    || slot == "inner"
                    || (has_list && matches!(slot, "Enumeration" | "Collection"))
            };
            let slots = operator.domain.slots().iter().filter(|slot| is_taken(&slot.name.text));
            found.extend(slots.map(|slot| clash(&slot.name, "a slot")));
        }
    }
    found
}

/// A `rules` hook has a grammar of its own, which is smaller than Tom's.
pub fn check_rules(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    let file = context.file;
    for rule in &block.rules {
        let right = if let Action::Term(right) = rule.action { Some(right) } else { None };
        let patterns = rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns());
        let mut first = None;
        for term in patterns.copied().chain(right) {
            file.walk_term(term, &mut |part, kind| {
                let (what, help) = match kind {
                    TermKind::Application(call) if call.by_slot => {
                        ("named slots", "give every argument in order")
                    }
                    TermKind::Application(call) if !call.alternatives.is_empty() => {
                        ("`(f|g)`", "write one rule for each operator")
                    }
                    TermKind::Java { .. } if !context.text[file[part].span].contains('.') => {
                        ("Java", "compute it in a `make` hook")
                    }
                    TermKind::Literal(_) if context.text[file[part].span].starts_with('-') => {
                        ("a negative number", "compute it in a `make` hook")
                    }
                    _ if context.text[..file[part].span.start as usize].ends_with('`') => {
                        ("a backquote", "remove it")
                    }
                    _ => return,
                };
                first.get_or_insert_with(|| {
                    refused(file[part].span, &format!("{what} in a rule")).help(help)
                });
            });
        }
        found.extend(first);
    }
}
