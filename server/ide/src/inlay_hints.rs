//! The sorts and slot names that an editor shows inside the text.

use crate::analysis::Analysis;
use base::text::Span;
use semantics::signature::STRATEGY;
use semantics::typing::VariableKind;
use syntax::TermKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Switches {
    pub sorts: bool,
    pub slot_names: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self { sorts: true, slot_names: false }
    }
}

pub struct Hint {
    pub offset: u32,
    pub label: String,
    pub is_sort: bool,
}

pub fn inlay_hints(analysis: &Analysis, within: Span, switches: Switches) -> Vec<Hint> {
    let (file, signature, typing) = (analysis.file(), analysis.signature(), analysis.typing());
    let mut hints = Vec::new();
    for id in file.term_ids().filter(|&id| file[id].span.meets(within)) {
        let term = &file[id];
        if let (true, Some(name), Some(bound)) =
            (switches.sorts, term.kind.variable(), typing.bindings.of(id))
        {
            let variable = &typing.bindings[bound];
            let inferred = typing.of_variable(bound).filter(|_| {
                variable.kind == VariableKind::Pattern && variable.name.span == name.span
            });
            let offset = if term.kind.is_star() { term.span.end } else { name.span.end };
            hints.extend(
                inferred.filter(|found| !says(&name.text, &signature[found.sort].name)).map(
                    |found| Hint {
                        offset,
                        label: format!(": {}", signature[found.sort].name),
                        is_sort: true,
                    },
                ),
            );
        }
        let Some(application) = term
            .kind
            .application()
            .filter(|application| switches.slot_names && !application.by_slot)
        else {
            continue;
        };
        let Some(operator) =
            signature.operator(&application.operator.text).map(|id| &signature[id])
        else {
            continue;
        };
        // The slots of a strategy combinator have names such as `s1`, which say nothing.
        for (argument, slot) in application
            .arguments
            .iter()
            .zip(&operator.slots)
            .filter(|(_, slot)| slot.sort != STRATEGY && !slot.name.is_empty())
        {
            let argument = &file[argument.term];
            let is_plain = matches!(argument.kind, TermKind::Wildcard { .. })
                || argument.kind.variable().is_some_and(|name| says(&name.text, &slot.name));
            if !is_plain {
                hints.push(Hint {
                    offset: argument.span.start,
                    label: format!("{}=", slot.name),
                    is_sort: false,
                });
            }
        }
    }
    hints.retain(|hint| within.touches(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// Whether a name starts or ends with a word, as `expr2`, `leftExpr` and `expr_list` do with `Expr`.
fn says(name: &str, word: &str) -> bool {
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_matches('_');
    let is_boundary = |at: usize| {
        at == 0
            || at == name.len()
            || name[..at].ends_with('_')
            || name[at..].starts_with(|c: char| c == '_' || c.is_uppercase())
    };
    let is_at = |start: usize| {
        name.get(start..start + word.len()).is_some_and(|part| part.eq_ignore_ascii_case(word))
            && is_boundary(start)
            && is_boundary(start + word.len())
    };
    name.is_empty() || is_at(0) || name.len().checked_sub(word.len()).is_some_and(is_at)
}
