//! Patterns that Tom cannot read or cannot compile.

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span};
use rustc_hash::FxHashMap;

use super::{Context, refused};
use semantics::signature::members_of;
use syntax::{Application, Match, OperatorKeyword, TermId, TermKind};

pub fn check(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    for rule in &block.rules {
        for &pattern in rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns()) {
            walk(context, pattern, found);
        }
    }
}

fn walk(context: &Context, term: TermId, found: &mut Vec<Diagnostic>) {
    let file = context.file;
    let (span, kind) = (file[term].span, &file[term].kind);
    if let Some(name) = kind.variable().filter(|name| is_tom_keyword(&name.text)) {
        let what = format!("a variable named `{}`, which is one of its keywords", name.text);
        found.push(refused(name.span, &what).help("choose another name"));
    }
    if let Some(name) = kind.variable().filter(|name| name.text.contains('$')) {
        found.push(
            refused(name.span, "a `$` in the name of a variable").help("choose another name"),
        );
    }
    if let Some(name) = kind.variable().filter(|name| !name.text.is_ascii()) {
        found.push(
            refused(name.span, "a variable whose name is not ASCII").help("choose another name"),
        );
    }
    match kind {
        TermKind::Alias { name, .. } if name.text == "_" => {
            let alias = Span { end: file[file.unaliased(term)].span.start, ..span };
            found.push(
                refused(name.span, "`_` as an alias").fix("Remove it", Edit::replace(alias, "")),
            )
        }
        TermKind::Anti(negated) if file[*negated].kind.is_star() => {
            found.push(refused(span, "`!` before a star").help("compare the sublists in a guard"))
        }
        TermKind::Alias { pattern, .. }
            if matches!(file[*pattern].kind, TermKind::Alias { .. }) =>
        {
            found.push(
                refused(span, "two aliases on one pattern").help("use the first name for both"),
            )
        }
        TermKind::BareList(items) => {
            let help = match items.len() {
                1 if !file[items[0]].kind.is_star() => "remove the parentheses",
                _ => "name the list's operator, as in `list(x, rest*)`",
            };
            found.push(refused(span, "parentheses with no operator").help(help));
        }
        TermKind::Literal(_) => found.extend(super::terms::quoted_string(context, term)),
        TermKind::Application(list)
            if context.operator(term).is_some_and(|operator| operator.is_list()) =>
        {
            found.extend(
                list.arguments
                    .iter()
                    .skip(1)
                    .filter_map(|argument| nested_list(context, list, argument.term)),
            );
            found.extend(repeated_stars(context, list));
            if list.operator.text == "concString" {
                return found.extend(
                    list.arguments
                        .iter()
                        .filter_map(|argument| string_in_list(context, argument.term)),
                );
            }
        }
        // Inside XML, lists have no operator and strings take either kind of quote.
        TermKind::Xml(_) => return,
        _ => {}
    }
    kind.each_child(|child| walk(context, child, found));
}

pub fn is_tom_keyword(name: &str) -> bool {
    use OperatorKeyword::{Array, List, Op};
    let members = [None, Some(Op), Some(List), Some(Array)].into_iter().flat_map(members_of);
    name.len() > 3
        && (matches!(name, "visit" | "extends")
            || members.into_iter().any(|(member, _)| *member == name))
}

fn nested_list(context: &Context, outer: &Application, argument: TermId) -> Option<Diagnostic> {
    let (file, name) = (context.file, &outer.operator.text);
    let head = file.head_of(argument);
    let inner = file[head].kind.application().filter(|inner| inner.operator.text == *name)?;
    context.operator(head).filter(|list| !list.is_nesting_list())?;
    let span = file[argument].span;
    let warning = refused(span, &format!("a nested `{name}` pattern that does not come first"));
    if head != argument {
        return Some(warning.help(format!(
            "bind the rest with `rest*`, and match that: `&& {} << rest`",
            &context.text[span]
        )));
    }
    let warning = warning.help("write its items in the outer list");
    let items = inner.arguments.first().zip(inner.arguments.last());
    Some(match items.map(|(first, last)| file[first.term].span.to(file[last.term].span)) {
        Some(items) => warning.fix("Flatten the list", Edit::replace(span, &context.text[items])),
        None => warning,
    })
}

/// Tom solves `l??(x*,x*,y*)` by giving `y*` what is left, so one star has to occur once.
fn repeated_stars(context: &Context, list: &Application) -> Option<Diagnostic> {
    if list.theory != Some(syntax::Theory::Commutativity) {
        return None;
    }
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    for argument in
        list.arguments.iter().filter(|argument| context.file[argument.term].kind.is_star())
    {
        *counts.entry(context.typing.bindings.of(argument.term)?).or_default() += 1;
    }
    (counts.len() > 1 && counts.values().all(|&count| count > 1)).then(|| {
        refused(list.operator.span, "an AC pattern whose stars all repeat")
            .help("add a star that occurs once, and require it to be empty")
    })
}

fn string_in_list(context: &Context, item: TermId) -> Option<Diagnostic> {
    let span = context.file[item].span;
    let inside = context.text[span].strip_prefix('"')?.strip_suffix('"')?;
    let warning = refused(span, "a string among the characters of `concString`")
        .help(format!("write it in single quotes: `'{inside}'`"));
    Some(match inside.contains(['\'', '\\', '"']) || inside.is_empty() {
        true => warning,
        false => warning.fix("Use single quotes", Edit::replace(span, format!("'{inside}'"))),
    })
}
