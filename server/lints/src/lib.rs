//! The checks that follow typing: faults that Tom's compiler lets through, and mistakes where Tom meets
//! Java. Each lint reports only what is certain, and shows its reason.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod boundary;
mod compiler_differs;
mod compiler_rejects;
mod constant_as_variable;
pub mod coverage;
#[cfg(test)]
#[path = "../../../tests/support/dice.rs"]
mod dice;
mod distinct;
mod endless_rule;
mod include_case;
mod java_subject;
mod leaving;
mod list_misuse;
mod misleading_jump;
mod missing_backquote;
mod missing_cases;
mod never_matches;
mod strategies;
mod unreachable_rule;
mod unused_variable;

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use semantics::java::Java;
use semantics::signature::{Operator, Signature, restricted_names};
use semantics::typing::{Typing, VariableId};
use syntax::{File, Match, Rule, TermId};

pub struct Context<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub signature: &'a Signature,
    pub typing: &'a Typing,
    pub java: &'a Java<'a>,
    /// The errors of the file, in the order of the text.
    pub errors: &'a [Diagnostic],
}

pub fn run(context: &Context, is_wanted: impl Fn(Code) -> bool) -> Vec<Diagnostic> {
    type Lint = fn(&Context, &[&Match], &mut Vec<Diagnostic>);
    // `unused-variable` comes last: it yields to the lints that explain why a variable looks
    // unused.
    const LINTS: &[(Code, Lint)] = &[
        (Code::CompilerRejects, compiler_rejects::check),
        (Code::CompilerDiffers, compiler_differs::check),
        (Code::MisleadingJump, misleading_jump::check),
        (Code::IncludeCase, include_case::check),
        (Code::ListMisuse, list_misuse::check),
        (Code::ConstantAsVariable, constant_as_variable::check),
        (Code::NeverMatches, never_matches::check),
        (Code::NeverMatches, java_subject::check),
        (Code::UnreachableRule, unreachable_rule::check),
        (Code::EndlessRule, endless_rule::check),
        (Code::EndlessStrategy, strategies::check_endless),
        (Code::UnreachableStrategy, strategies::check_unreachable),
        (Code::UnboundMuVariable, strategies::check_variables),
        (Code::RestrictedName, |context, _, found| {
            let modules = context.file.modules.iter();
            found.extend(
                modules.flat_map(|module| restricted_names(module, context.java.source_level())),
            )
        }),
        (Code::MissingBackquote, missing_backquote::check),
        (Code::MissingBackquote, missing_backquote::check_operators),
        (Code::MissingCases, missing_cases::check),
        (Code::UnusedVariable, unused_variable::check),
    ];
    let (matches, mut found) = (context.file.matches(), Vec::new());
    let assumes_java = |code| {
        matches!(
            code,
            Code::MissingBackquote
                | Code::RestrictedName
                | Code::CompilerDiffers
                | Code::MisleadingJump
        )
    };
    LINTS
        .iter()
        .filter(|(code, _)| is_wanted(*code) && (!assumes_java(*code) || context.java.is_host()))
        .for_each(|(_, lint)| lint(context, &matches, &mut found));
    found
}

impl Context<'_> {
    /// Whether a span is free of type errors and of half-typed text.
    fn is_sound(&self, span: Span) -> bool {
        let next =
            self.errors.get(self.errors.partition_point(|error| error.span.start < span.start));
        next.is_none_or(|error| error.span.start > span.end) && !self.file.is_broken(span)
    }

    /// The operator of an application that has only one.
    fn operator(&self, term: TermId) -> Option<&Operator> {
        let application = self.file[term]
            .kind
            .application()
            .filter(|application| application.alternatives.is_empty())?;
        self.signature.operator(&application.operator.text).map(|id| &self.signature[id])
    }

    /// Lists the occurrences of pattern variables in a span.
    fn variable_uses(&self, span: Span) -> impl Iterator<Item = (TermId, VariableId)> {
        let inside = self.file.term_ids().filter(move |&id| span.contains(self.file[id].span));
        inside.filter_map(|id| Some((id, self.typing.bindings.of(id)?)))
    }

    /// Each occurrence of a variable in a rule's patterns.
    fn pattern_variables(&self, rule: &Rule) -> Vec<(VariableId, TermId)> {
        let mut found = Vec::new();
        for &pattern in rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns()) {
            self.file.walk_term(pattern, &mut |term, _| {
                found.extend(self.typing.bindings.of(term).map(|id| (id, term)))
            });
        }
        found
    }
}

#[cfg(test)]
fn with_context<T>(example: &semantics::example::Example, run: impl FnOnce(&Context) -> T) -> T {
    run(&Context {
        text: example.text(),
        file: example.file(),
        signature: &example.signature,
        typing: &example.typing,
        java: &example.java(),
        errors: &example.errors,
    })
}
