//! The overloads of a Java method or constructor.

use base::text::{Edit, Span, line_around};
use rustc_hash::FxHashSet;
use semantics::java::{Field, Java, Kind, Member};
use syntax::body_at;
use syntax::tokens::{TokenKind, is_keyword, tokens};

use super::SignatureHelp;
use crate::completion::is_accessible;
use crate::markup::{parameter_texts, type_text};
use crate::{Analysis, Markup};

/// Finds the innermost round bracket that is open at an offset, and counts the commas since.
fn open_bracket(analysis: &Analysis, offset: u32) -> Option<(u32, usize)> {
    let (text, bodies) = (analysis.text(), &analysis.file().bodies);
    let start = body_at(bodies, offset)
        .map_or(line_around(text, offset).start, |body| bodies[body].span.start);
    let (mut open, mut previous) = (Vec::new(), "");
    for token in tokens(text, Span { start: start.min(offset), end: offset }) {
        let spelling = &text[token.span];
        match (token.kind, spelling) {
            (TokenKind::Punctuation, "(" | "[" | "{") => {
                open.push((spelling == "(" && !is_keyword(previous), token.span.start, 0));
            }
            (TokenKind::Punctuation, ")" | "]" | "}") => _ = open.pop(),
            (TokenKind::Punctuation, ",") => {
                open.last_mut().into_iter().for_each(|(.., commas)| *commas += 1)
            }
            _ => {}
        }
        previous = spelling;
    }
    open.pop().and_then(|(may_be_call, start, commas)| may_be_call.then_some((start, commas)))
}

pub(super) fn overloads(analysis: &Analysis, offset: u32) -> Vec<SignatureHelp> {
    let Some((bracket, commas)) = open_bracket(analysis, offset) else { return vec![] };
    let name = syntax::cursor::word_at(analysis.text(), bracket);
    let is_in_term = matches!(analysis.source().site_at(offset), syntax::cursor::Site::Term(_));
    if is_in_term && analysis.signature().operator(&analysis.text()[name]).is_some() {
        return vec![];
    }
    let ask = |java: &Java| {
        let arguments = java.root().covering(bracket);
        let call = arguments.parent().filter(|_| arguments.kind() == Kind::ArgumentList)?;
        let mut found = java.expressions().namesakes(call).found;
        found.retain(|method| method.declaration().is_none_or(|it| is_accessible(java, it, call)));
        let name = call.field(Field::Name).map(|name| name.text());
        Some(
            found
                .iter()
                .filter_map(|method| describe(java, method, name.is_some(), commas))
                .collect(),
        )
    };
    // The arguments so far seldom parse, and they are not needed.
    let typed = Span { start: bracket + 1, end: offset };
    let with = |ending: &str| analysis.java_after(vec![Edit::replace(typed, ending)], bracket, ask);
    let found =
        ask(&analysis.java_at(bracket)).or_else(|| ["", ")", ");"].into_iter().find_map(with));
    let mut all: Vec<SignatureHelp> = found.unwrap_or_default();
    let mut seen = FxHashSet::default();
    all.retain(|help| seen.insert(without_names(&help.parameters)));
    all.sort_by_key(|help| (commas > 0 && help.active.is_none(), help.parameters.len()));
    all
}

/// An override has the types of the method above it, and may have other names.
fn without_names(parameters: &[String]) -> Vec<String> {
    parameters
        .iter()
        .map(|it| it.rsplit_once(' ').map_or(it.as_str(), |(kind, _)| kind).into())
        .collect()
}

fn describe(
    java: &Java,
    method: &Member,
    has_result: bool,
    commas: usize,
) -> Option<SignatureHelp> {
    let (name, parameters, result, documentation) = match method {
        Member::Declared(declared) => (
            declared.name.text(),
            parameter_texts(java, *declared),
            type_text(java, *declared),
            Markup::default().commented(&declared.name.file.source, declared.holder.span()),
        ),
        Member::Generated(made) => (
            made.name.as_str(),
            made.parameters.iter().map(ToString::to_string).collect(),
            java.types().show(&made.result),
            Markup::default().prose(made.origin.as_ref().map(|origin| origin.explanation.clone())),
        ),
        Member::Opaque => return None,
    };
    let is_variadic = parameters.last().is_some_and(|last| last.contains("..."));
    let position = if is_variadic { commas.min(parameters.len() - 1) } else { commas };
    let result = if has_result && result != "?" { format!("{result} ") } else { String::new() };
    Some(SignatureHelp {
        label: format!("{result}{name}({})", parameters.join(", ")),
        active: Some(position).filter(|&at| at < parameters.len()),
        parameters,
        documentation,
    })
}
