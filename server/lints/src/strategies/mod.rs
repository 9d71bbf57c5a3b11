//! Strategies that never end, never run, or run into a variable that nothing binds.

mod failure;

use base::diagnostic::{Code, Diagnostic, Fix};
use base::text::Edit;
use failure::Strategies;

use super::Context;
use semantics::java::{Field, Kind};
use semantics::signature::STRATEGY;
use syntax::{Match, TermId, TermKind};

/// The applications of the library's combinators in the file's backquotes.
fn combinators<'a>(
    strategies: &'a Strategies,
) -> impl Iterator<Item = (TermId, &'a str, Vec<TermId>)> {
    let context = strategies.context;
    let terms = context.file.term_ids().filter(|_| context.signature.sort(STRATEGY).is_some());
    let built = terms.filter(|&term| !context.file[term].is_pattern);
    let known = built
        .filter_map(|term| strategies.combinator(term).map(|(name, parts)| (term, name, parts)));
    known.filter(|&(term, ..)| context.is_sound(context.file[term].span))
}

fn head(context: &Context, term: TermId) -> base::text::Span {
    context.file[term].kind.application().map_or(context.file[term].span, |call| call.operator.span)
}

pub fn check_endless(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let strategies = Strategies::new(context);
    for (term, name, parts) in combinators(&strategies) {
        match (name, &parts[..]) {
            ("Repeat" | "BuiltinRepeat" | "Innermost" | "Outermost", &[inner])
                if strategies.cannot_fail(inner) =>
            {
                found.push(endless(&strategies, term, name, inner))
            }
            ("mu" | "Mu", &[variable, body]) => {
                let again = strategies
                    .variable(variable)
                    .and_then(|declared| strategies.surely_calls(body, declared));
                found.extend(again.map(|again| {
                    Diagnostic::new(
                        Code::EndlessStrategy,
                        head(context, term),
                        "this recursion never ends",
                    )
                    .related(
                        context.file[again].span,
                        "nothing can fail before this starts it again, on the same subterm",
                    )
                    .help("go on only if the term changed, with `SequenceId`")
                }));
            }
            _ => {}
        }
    }
}

fn endless(strategies: &Strategies, term: TermId, name: &str, inner: TermId) -> Diagnostic {
    let context = strategies.context;
    let message = format!("`{name}` stops only when its strategy fails, and this one cannot fail");
    let mut warning = Diagnostic::new(Code::EndlessStrategy, head(context, term), message)
        .related(
            context.file[inner].span,
            "this succeeds on every term, even where it changes nothing",
        )
        .help(format!("`{name}Id` stops when nothing changes"));
    let mut edits = vec![Edit::insert(head(context, term).end, "Id")];
    // These would stop at the first subterm, changed or not.
    if let Some(("OnceTopDown" | "OnceBottomUp", _)) = strategies.combinator(inner) {
        edits.push(Edit::insert(head(context, inner).end, "Id"));
    }
    warning.fixes.push(Fix { title: format!("Change to `{name}Id`"), edits });
    warning
}

pub fn check_unreachable(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let strategies = Strategies::new(context);
    for (term, _, parts) in combinators(&strategies).filter(|(_, name, _)| *name == "Choice") {
        let Some(pair) = parts.windows(2).find(|pair| strategies.cannot_fail(pair[0])) else {
            continue;
        };
        let [sure, dead] = [pair[0], pair[1]].map(|part| context.file[part].span);
        let message = "this alternative is never tried: the one before it cannot fail";
        let warning = Diagnostic::new(Code::UnreachableStrategy, dead, message)
            .related(sure, "this succeeds on every term, even where it changes nothing")
            .help("`ChoiceId` goes on when nothing changes");
        found
            .push(warning.fix("Change to `ChoiceId`", Edit::insert(head(context, term).end, "Id")));
    }
}

pub fn check_variables(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    if !context.text.contains("MuVar") {
        return;
    }
    let strategies = Strategies::new(context);
    let calls =
        context.java.root().descendants().filter(|node| node.kind() == Kind::MethodInvocation);
    let runs = calls.filter(|call| {
        call.field(Field::Name).is_some_and(|name| matches!(name.text(), "visit" | "visitLight"))
    });
    let mut free = Vec::new();
    let terms = runs.filter_map(|call| strategies.term_of(call.field(Field::Object)?));
    for term in terms.filter(|&term| context.is_sound(context.file[term].span)) {
        free_variables(&strategies, term, &mut Vec::new(), &mut free);
    }
    free.sort_by_key(|warning: &Diagnostic| warning.span);
    free.dedup();
    found.extend(free);
}

fn free_variables<'a>(
    strategies: &'a Strategies,
    term: TermId,
    bound: &mut Vec<&'a str>,
    found: &mut Vec<Diagnostic>,
) {
    let context = strategies.context;
    if let Some(name) = strategies.variable(term) {
        // The library's own recursions use such names, and so bind them.
        if !bound.contains(&name) && !name.starts_with("\"_") {
            let message = format!("no `mu` binds `MuVar({name})`, so running this strategy throws");
            let help = match bound.last() {
                Some(near) => format!("the nearest `mu` binds `MuVar({near})`"),
                None => format!("write `mu(MuVar({name}), …)` around the part that repeats"),
            };
            found.push(
                Diagnostic::new(Code::UnboundMuVariable, context.file[term].span, message)
                    .help(help),
            );
        }
        return;
    }
    // Any other operator, like a Java call, may hold a `mu` of its own.
    let Some((name, parts)) = strategies.combinator(term) else { return };
    match (name, &parts[..]) {
        ("mu" | "Mu", &[variable, body]) => {
            let Some(declared) = strategies.variable(variable) else { return };
            bound.push(declared);
            free_variables(strategies, body, bound, found);
            bound.pop();
        }
        _ if name.ends_with("Ctl") => {}
        _ => parts
            .iter()
            .filter(|&&part| !matches!(context.file[part].kind, TermKind::Literal(_)))
            .for_each(|&part| free_variables(strategies, part, bound, found)),
    }
}
