//! A pattern variable that an action names as if it were Java's.

use base::diagnostic::{Code, Diagnostic};
use base::text::Edit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::java::Node;
use crate::syntax::Match;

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
        let own = variables.filter(|variable| variable.scope == rule.span && variable.is_bound);
        let names: FxHashMap<&str, _> =
            own.map(|variable| (variable.name.text.as_str(), variable.name.span)).collect();
        let block = (!names.is_empty()).then(|| context.action_block(rule)).flatten();
        let words =
            block.into_iter().flat_map(Node::descendants).filter(|node| node.kind().is_name());
        for word in
            words.filter(|word| names.contains_key(word.text()) && !in_terms.contains(&word.span()))
        {
            if java.is_variable_use(word) && java.variable(word).is_absent() {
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
