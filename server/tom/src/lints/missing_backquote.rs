//! A pattern variable that an action names as if it were Java's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::syntax::{Action, Match};
use crate::typing::VariableKind;
use base::diagnostic::{Code, Diagnostic};
use base::text::Edit;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let variables = context.typing.bindings.variables.iter();
    let parameters =
        variables.filter(|variable| matches!(variable.kind, VariableKind::Parameter { .. }));
    let parameters: FxHashSet<&str> =
        parameters.map(|variable| variable.name.text.as_str()).collect();
    for rule in
        matches.iter().flat_map(|block| &block.rules).filter(|rule| context.is_sound(rule.header))
    {
        let Action::Java { span, .. } = rule.action else { continue };
        let variables =
            context.pattern_variables(rule).into_iter().map(|(id, _)| &context.typing.bindings[id]);
        let own = variables.filter(|variable| variable.scope == rule.span && variable.is_bound);
        let names: FxHashMap<&str, _> =
            own.map(|variable| (variable.name.text.as_str(), variable.name.span)).collect();
        if names.is_empty() {
            continue;
        }
        for word in context.java.variable_words(span, |word| names.contains_key(word)) {
            let name = &context.text[word];
            // A capital is more likely a class, and an import may bring in any name.
            let may_be_class = name.starts_with(char::is_uppercase)
                && context.text[word.end as usize..].starts_with(['.', '<', '>', '[', ')']);
            if !may_be_class
                && !parameters.contains(name)
                && !context.java.may_declare(name)
                && !context.java.may_import(name)
            {
                let warning = Diagnostic::new(
                    Code::MissingBackquote,
                    word,
                    format!(
                        "`{name}` is a pattern variable, which Java sees only through a backquote"
                    ),
                )
                .related(names[name], "bound here; no Java declaration in this file has that name")
                .fix("Add the backquote", Edit::insert(word.start, "`"));
                found.push(warning);
            }
        }
    }
}
