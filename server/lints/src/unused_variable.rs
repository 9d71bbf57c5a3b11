//! A pattern variable that nothing reads or repeats.

use rustc_hash::FxHashSet;

use super::Context;
use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};
use syntax::{Match, MatchKind, TermKind};

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let explained: FxHashSet<Span> = found
        .iter()
        .filter_map(|warning| match warning.code {
            Code::ConstantAsVariable => Some(warning.span),
            Code::MissingBackquote => Some(warning.related.first()?.span),
            _ => None,
        })
        .collect();
    // Graph rules have no `_`, and an included fragment may use any variable.
    let rules = matches
        .iter()
        .filter(|block| !matches!(block.kind, MatchKind::GraphRewrite))
        .flat_map(|block| &block.rules);
    let includes =
        |span: Span| context.file.includes.iter().any(|include| span.contains(include.span));
    for rule in rules.filter(|rule| context.is_sound(rule.span) && !includes(rule.span)) {
        for (id, term) in context.pattern_variables(rule) {
            let name = &context.typing.bindings[id].name;
            if context.typing.bindings[id].occurrences > 1
                || name.text.starts_with('_')
                || explained.contains(&name.span)
            {
                continue;
            }
            let hint = Diagnostic::new(
                Code::UnusedVariable,
                name.span,
                format!("`{}` is never used", name.text),
            );
            found.push(match context.file[term].kind {
                TermKind::Alias { pattern, .. } => {
                    let between = &context.text
                        [Span { start: name.span.end, end: context.file[term].span.end }];
                    let rest = between
                        .split_once('@')
                        .map_or(0, |(_, rest)| rest.trim_start().len() as u32);
                    let end =
                        (context.file[term].span.end - rest).max(context.file[pattern].span.start);
                    hint.fix(
                        "Remove the alias",
                        Edit::replace(Span { start: name.span.start, end }, ""),
                    )
                }
                _ => hint.fix("Replace with `_`", Edit::replace(name.span, "_")),
            });
        }
    }
}
