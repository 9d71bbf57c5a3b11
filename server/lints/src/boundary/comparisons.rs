//! Comparisons that Tom refuses, or that it writes as Java that does not compile.

use base::diagnostic::{Code, Diagnostic, a};

use super::super::Context;
use semantics::java::Answer;
use semantics::java::Type;
use syntax::{Condition, Match, TermId, TermKind};

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    for rule in matches.iter().flat_map(|block| &block.rules) {
        if matches!(rule.condition, Condition::Patterns(_)) || !context.is_sound(rule.header) {
            continue;
        }
        for leaf in rule.condition.leaves() {
            let &Condition::Comparison { left, operator, right } = leaf else { continue };
            let pattern = [left, right].into_iter().find_map(|side| pattern_in(context, side));
            found.extend(pattern.or_else(|| unordered(context, [left, right], operator)));
        }
    }
}

fn pattern_in(context: &Context, side: TermId) -> Option<Diagnostic> {
    let file = context.file;
    let mut found = file[side].kind.is_star().then_some((side, "a star"));
    file.walk_term(side, &mut |term, kind| match kind {
        TermKind::Wildcard { .. } => found = found.or(Some((term, "`_`"))),
        TermKind::Application(call) if call.by_slot => {
            found = found.or(Some((term, "named slots")))
        }
        _ => {}
    });
    let (term, what) = found?;
    let message = format!("a comparison takes whole terms, without {what}");
    let help = match what {
        "a star" => "a list variable is compared by its name alone",
        _ => "to test a shape, match it: `pattern << term`",
    };
    Some(Diagnostic::new(Code::BadComparison, file[term].span, message).help(help))
}

/// Tom copies `<` into the Java.
fn unordered(context: &Context, sides: [TermId; 2], operator: &str) -> Option<Diagnostic> {
    let java = context.java;
    if !operator.starts_with(['<', '>']) || !java.is_host() {
        return None;
    }
    let sorts = sides.into_iter().filter_map(|side| context.typing.of_term(side));
    let is_no_number = |&sort: &_| {
        let class = java.types().class_of(sort);
        let is_known = class
            .class()
            .is_none_or(|class| !matches!(class, semantics::java::Class::Unseen { .. }));
        is_known
            && java.conversions().is_assignable(&class, &Type::Primitive("double")) == Answer::No
    };
    let sort = &context.signature[sorts.map(|found| found.sort).find(is_no_number)?];
    let [left, right] = sides.map(|side| context.file[side].span);
    let message = format!("`{operator}` compares numbers, and this is {}", a(&sort.name));
    let help =
        format!("in the action, test `` `{}.compareTo(…) {operator} 0 ``", &context.text[left]);
    Some(Diagnostic::new(Code::BadComparison, left.to(right), message).help(help))
}
