//! What a name is, and why.

mod java;

use super::Markup;
use crate::analysis::{Analysis, Occurrence, Symbol};
use base::diagnostic::quoted;
use base::text::Span;
use lints::coverage::{Exhaustiveness, exhaustiveness};
use semantics::signature::{OperatorId, OperatorKind, Signature, SortId};
use semantics::typing::{VariableId, VariableKind};

const MOST_LISTED: usize = 24;

pub fn hover(analysis: &Analysis, offset: u32) -> Option<(Span, Markup)> {
    let Some(occurrence) = analysis.occurrence_at(offset) else {
        return coverage(analysis, offset)
            .or_else(|| hook(analysis, offset))
            .or_else(|| java::hover(analysis, offset));
    };
    let signature = analysis.signature();
    let markup = match occurrence.symbol {
        Symbol::Variable(id) => variable(analysis, id, occurrence),
        Symbol::Operator(id) => {
            operator_docs(signature, id, Markup::default().code(signature[id].to_string()))
        }
        Symbol::Sort(id) => sort(signature, id),
        Symbol::Slot(id, slot) => {
            let operator = &signature[id];
            Markup::default()
                .code(operator.parameters().swap_remove(slot))
                .prose([format!("A slot of `{operator}`.")])
        }
        Symbol::Link(_) => {
            let target = analysis.definition(occurrence.symbol)?.file;
            Markup::default()
                .quoted(analysis.files().projects().address(&target).display().to_string())
        }
        Symbol::JavaCall | Symbol::JavaVariable => return java::hover(analysis, offset),
    };
    Some((occurrence.span, markup))
}

fn variable(analysis: &Analysis, id: VariableId, occurrence: Occurrence) -> Markup {
    let (signature, typing) = (analysis.signature(), analysis.typing());
    let variable = &typing.bindings[id];
    if let VariableKind::JavaSubject { .. } = variable.kind {
        return java::subject(analysis, id, occurrence.span);
    }
    let in_pattern =
        occurrence.term.map(|term| &analysis.file()[term]).filter(|term| term.is_pattern);
    let star =
        if in_pattern.map_or(variable.is_star, |term| term.kind.is_star()) { "*" } else { "" };
    let name = format!("{}{star}", variable.name.text);
    let (Some(inferred), Some(cause)) = (typing.of_variable(id), typing.why(id)) else {
        return Markup::default().code(name).prose(["Nothing here gives it a sort.".to_owned()]);
    };
    let line = analysis.source().lines().line_of(cause.origin.span.start) + 1;
    let is_direct = cause.origin.term.is_some_and(|term| typing.bindings.of(term) == Some(id));
    let why = match variable.kind {
        VariableKind::Parameter { .. } => "A Java parameter with a declared sort.".to_owned(),
        _ if is_direct || variable.scope.contains(cause.origin.span) => {
            format!("Because {} (line {line}).", cause.describe(signature))
        }
        _ => format!("From its subject: {} (line {line}).", cause.describe(signature)),
    };
    Markup::default().code(format!("{name}: {}", inferred.show(signature))).prose([why])
}

pub(super) fn operator_docs(signature: &Signature, id: OperatorId, markup: Markup) -> Markup {
    let operator = &signature[id];
    let base = operator.base_name();
    let derivation = match operator.kind {
        OperatorKind::Cons { .. } => format!("The first element and the rest of a list `{base}`."),
        OperatorKind::Empty { .. } => format!("The empty list `{base}`."),
        OperatorKind::Congruence => format!("A strategy that Gom derives from `{base}`."),
        OperatorKind::TermGraph => format!("A term-graph operator that Gom adds to `{base}`."),
        _ => return markup.documented(signature, &operator.location, operator.declaration),
    };
    markup.prose([derivation])
}

fn sort(signature: &Signature, id: SortId) -> Markup {
    let sort = &signature[id];
    let chain: Vec<&str> = signature
        .hierarchy
        .ancestors(id)
        .take(MOST_LISTED)
        .map(|above| signature[above].name.as_str())
        .collect();
    let mut markup = Markup::default().code(chain.join(" <: "));
    if let Some(location) = &sort.location {
        markup = markup.documented(signature, location, sort.declaration);
    }
    let below: Vec<SortId> = signature
        .sorts()
        .filter(|&other| signature.hierarchy.parent(other) == Some(id))
        .take(MOST_LISTED)
        .collect();
    markup = markup.prose((!below.is_empty()).then(|| {
        format!("Subsorts: {}.", quoted(below.iter().map(|&other| signature[other].name.as_str())))
    }));
    let operators = signature.operators_of(id).iter().map(|&operator| &signature[operator]);
    let ranks: Vec<String> = operators
        .filter(|operator| {
            !matches!(operator.kind, OperatorKind::Cons { .. } | OperatorKind::Empty { .. })
        })
        .map(ToString::to_string)
        .collect();
    listed(markup, &ranks, false)
}

fn listed(markup: Markup, lines: &[String], has_more: bool) -> Markup {
    let rest = match lines.len().saturating_sub(MOST_LISTED) {
        _ if has_more => Some("And more.".to_owned()),
        0 => None,
        rest => Some(format!("And {rest} more.")),
    };
    if lines.is_empty() {
        markup
    } else {
        markup.code(lines[..lines.len().min(MOST_LISTED)].join("\n")).prose(rest)
    }
}

fn coverage(analysis: &Analysis, offset: u32) -> Option<(Span, Markup)> {
    let block = super::match_at(analysis, offset).filter(|block| block.keyword.touches(offset))?;
    let verdict = |text: &str| Markup::default().prose([text.to_owned()]);
    let markup = match analysis.with_lints(|context| exhaustiveness(context, block))? {
        Exhaustiveness::Exhaustive => {
            verdict("This match is exhaustive: some rule matches every term.")
        }
        Exhaustiveness::Missing { patterns, has_more } => {
            listed(verdict("This match is not exhaustive. No rule matches:"), &patterns, has_more)
        }
        Exhaustiveness::Undecided => verdict(
            "Whether some rule always matches depends on guards, repeated variables or hand-written operators.",
        ),
    };
    Some((block.keyword, markup))
}

fn hook(analysis: &Analysis, offset: u32) -> Option<(Span, Markup)> {
    let kind = analysis
        .file()
        .modules
        .iter()
        .flat_map(|module| &module.hooks)
        .map(|hook| &hook.keyword)
        .find(|kind| kind.span.touches(offset))?;
    let (.., meaning) = syntax::HOOK_KINDS.iter().find(|(_, name, _)| *name == kind.text)?;
    Some((kind.span, Markup::default().prose([format!("{meaning}.")])))
}
