//! A pattern variable or an operator that is named as if it were Java's.

use base::diagnostic::{Code, Diagnostic, Fix};
use base::text::Edit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use semantics::java::{Field, Kind, Namespace, Node};
use syntax::Match;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let java = context.java;
    let in_terms = std::cell::LazyCell::new(|| {
        let names = context.file.terms.iter().filter_map(|term| term.kind.variable());
        names.map(|name| name.span).collect::<FxHashSet<_>>()
    });
    for rule in
        matches.iter().flat_map(|block| &block.rules).filter(|rule| context.is_sound(rule.header))
    {
        let variables =
            context.pattern_variables(rule).into_iter().map(|(id, _)| &context.typing.bindings[id]);
        let in_scope =
            variables.filter(|variable| variable.scope == rule.span && variable.is_bound);
        let names: FxHashMap<&str, _> =
            in_scope.map(|variable| (variable.name.text.as_str(), variable.name.span)).collect();
        let block = (!names.is_empty()).then(|| context.action_block(rule)).flatten();
        let words =
            block.into_iter().flat_map(Node::descendants).filter(|node| node.kind().is_name());
        for word in
            words.filter(|word| names.contains_key(word.text()) && !in_terms.contains(&word.span()))
        {
            if java.meanings().is_variable_use(word) && java.members().variable(word).is_absent() {
                let message = format!(
                    "`{}` is a pattern variable, which Java sees only through a backquote",
                    word.text()
                );
                let warning = Diagnostic::new(Code::MissingBackquote, word.span(), message)
                    .related(
                        names[word.text()],
                        "bound here; no Java variable of that name is in scope",
                    )
                    .fix("Add the backquote", Edit::insert(word.span().start, "`"));
                found.push(warning);
            }
        }
    }
}

pub fn check_operators(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let (java, signature) = (context.java, context.signature);
    let mut reported = base::text::Span::default();
    for call in java.root().descendants().filter(|node| node.kind() == Kind::MethodInvocation) {
        let Some(name) = call.children().next().filter(|first| first.role() == Some(Field::Name))
        else {
            continue;
        };
        if java.is_tom_name(name) || name.is_broken() || reported.contains(call.span()) {
            continue;
        }
        let Some(operator) = signature.operator(name.text()).map(|id| &signature[id]) else {
            continue;
        };
        let is_plain_java =
            !context.file.expressions.iter().any(|quote| quote.contains(name.span()));
        if is_plain_java
            && signature.is_complete
            && java.members().lookup(name, name.text(), Namespace::Methods).is_absent()
        {
            reported = call.span();
            let message = format!(
                "`{}` is an operator, which Java sees only through a backquote",
                name.text()
            );
            let warning = Diagnostic::new(Code::MissingBackquote, name.span(), message).related_in(
                operator.location.clone(),
                "declared here; no method of that name is in scope",
            );
            // One backquote covers the whole term, and Tom refuses another inside it.
            let inner = context.file.expressions.iter().filter(|expression| {
                reported.contains(**expression) && context.text[**expression].starts_with('`')
            });
            let mut edits = vec![Edit::insert(reported.start, "`")];
            edits.extend(inner.map(|expression| {
                Edit::replace(base::text::Span { end: expression.start + 1, ..*expression }, "")
            }));
            found.push(Diagnostic {
                fixes: vec![Fix { title: "Add the backquote".into(), edits }],
                ..warning
            });
        }
    }
}
