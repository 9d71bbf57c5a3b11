//! What is shown of a rule file: hover, hints, the outline, colours, folds and derivations.

use base::files::Files;
use base::text::Span;
use rules::explain::Style;
use rules::program::*;
use rules::written::Writer;
use syntax::outline::{self, Outline};

use super::RuleFile;
use super::comparison::Comparison;
use crate::Markup;
use crate::inlay_hints::Hint;
use crate::ranges::{self, Fold, Foldable};
use crate::semantic_tokens::{Kind, Token};

/// How many items a hover compares across the type systems.
const MOST_COMPARED: usize = 12;

const MOST_TERM_CHARACTERS: usize = 60;

pub fn hover(files: &Files, file: &RuleFile, offset: u32) -> Option<(Span, Markup)> {
    let program = &file.program;
    let item = program.item_at(offset).filter(|&item| program[item].span.touches(offset))?;
    if matches!(program[item].kind, ItemKind::System) {
        return Some((
            program[item].span,
            Markup::default().code(Comparison::of(files, file).table(MOST_COMPARED)),
        ));
    }
    let mut names = program.names_in(item);
    // A name comes before the applications that start with it.
    let terms = program.terms_of(item).filter(|&term| program[term].span.touches(offset));
    let term = terms.min_by_key(|&term| program[term].span.len());
    let in_place = term.and_then(|term| program[term].type_).map(|type_| names.show(type_));
    let Some(occurrence) = file.occurrence_at(offset) else {
        let written = Writer::new(program, &mut names, MOST_TERM_CHARACTERS).term(term?);
        return Some((
            program[term?].span,
            Markup::default().code(format!("{written} : {}", in_place?)),
        ));
    };
    let markup = match occurrence.meaning {
        Meaning::Variable(id) if program[id].is_type() => {
            Markup::default().code(program[id].name.clone()).prose(["A type variable.".into()])
        }
        Meaning::Variable(id) => {
            let whole = program[id].type_.map(|type_| names.show(type_)).or(in_place.clone())?;
            Markup::default()
                .code(format!("{} : {whole}", program[id].name))
                .prose(here(in_place, &whole))
        }
        Meaning::Symbol(id) => {
            let symbol = &program[id];
            let heading = match symbol.kind {
                SymbolKind::Type(count) => format!(
                    "type {}{}",
                    symbol.name,
                    (1..=count).map(|at| format!(" 'a{at}")).collect::<String>()
                ),
                _ => format!("{} : {}", symbol.name, program.show_scheme(id)?),
            };
            let here = here(in_place, heading.split_once(" : ").map_or("", |(_, scheme)| scheme));
            let is_judged = program.system == System::Rank2 && symbol.kind == SymbolKind::Function;
            Markup::default()
                .code(heading)
                .prose(here)
                .prose(is_judged.then(|| properties(symbol).into()))
        }
    };
    Some((occurrence.span, markup))
}

fn here(in_place: Option<String>, whole: &str) -> Option<String> {
    in_place.filter(|shown| shown != whole).map(|shown| format!("Here it is `{shown}`."))
}

fn properties(function: &Symbol) -> &'static str {
    match (function.terminates, function.is_confluent) {
        (true, true) => {
            "It terminates and is confluent: its rules, and those of the functions that it calls, meet the general scheme and have no critical pair."
        }
        (true, false) => {
            "It terminates: its rules, and those of the functions that it calls, meet the general scheme."
        }
        _ => {
            "It may not terminate: one of its rules, or of a function that it calls, is outside the general scheme."
        }
    }
}

pub fn explain(files: &Files, file: &RuleFile, within: Span, style: Style) -> Option<String> {
    let item = file
        .program
        .item_at(within.end)
        .filter(|&item| file.program[item].span.end >= within.start)?;
    let import = |name: &str| super::import(files, &file.text.file, name);
    rules::explain::explain(&rules::derive(&file.text, &import, item), style)
}

/// Shows the type of an `eval`. For an open term it is followed by the basis of its principal pair.
pub(super) fn type_of_evaluation(program: &Program, item: ItemId, body: TermId) -> Option<String> {
    let mut names = program.names_in(item);
    let whole = names.show(program[body].type_?);
    let free = program[item]
        .variables
        .clone()
        .map(|id| &program[VariableId(id)])
        .filter(|it| it.is_free());
    let basis: Vec<String> =
        free.filter_map(|it| Some(format!("{} : {}", it.name, names.show(it.type_?)))).collect();
    Some(if basis.is_empty() { whole } else { format!("{whole}, given {}", basis.join(", ")) })
}

/// The types that are not written: of a `def`, of a function, and of an `eval`.
pub fn inlay_hints(file: &RuleFile, within: Span) -> Vec<Hint> {
    let program = &file.program;
    let of_item = |item: ItemId| {
        let (offset, shown) = match &program[item].kind {
            ItemKind::Evaluation(body) if !program[item].is_broken => {
                (program[item].span.end, type_of_evaluation(program, item, *body)?)
            }
            ItemKind::Definition { symbol, .. } | ItemKind::Rule(Rule { function: symbol, .. }) => {
                let (_, name) = program[*symbol].declared.filter(|(declaring, _)| {
                    *declaring == item && !program[*symbol].is_annotated
                })?;
                (name.end, program.show_scheme(*symbol)?)
            }
            _ => return None,
        };
        Some(Hint { offset, label: format!(" : {shown}"), is_sort: true })
    };
    program
        .item_ids()
        .filter(|&item| program[item].span.meets(within))
        .filter_map(of_item)
        .collect()
}

pub fn outline(file: &RuleFile) -> Vec<Outline> {
    let program = &file.program;
    let entry = |id: SymbolId| {
        let (item, name_span) = program[id]
            .declared
            .filter(|(item, _)| !matches!(program[*item].kind, ItemKind::Import(..)))?;
        let kind = match program[id].kind {
            SymbolKind::Type(_) => outline::Kind::Sort,
            SymbolKind::Constant => outline::Kind::Operator,
            SymbolKind::Function | SymbolKind::Definition => outline::Kind::Strategy,
        };
        let detail = program.show_scheme(id).unwrap_or_default();
        Some(Outline {
            name: program[id].name.clone(),
            detail,
            kind,
            span: program[item].span,
            name_span,
            children: vec![],
        })
    };
    let mut all: Vec<Outline> = program.symbol_ids().filter_map(entry).collect();
    all.sort_by_key(|entry| entry.name_span);
    all
}

pub fn semantic_tokens(file: &RuleFile) -> impl Iterator<Item = Token> {
    file.program.occurrences.iter().map(|occurrence| {
        let kind = match occurrence.meaning {
            Meaning::Variable(id) if file.program[id].is_type() => Kind::Parameter,
            Meaning::Variable(_) => Kind::PatternVariable,
            Meaning::Symbol(id) => match file.program[id].kind {
                SymbolKind::Type(_) => Kind::Sort,
                SymbolKind::Constant => Kind::Operator,
                SymbolKind::Function | SymbolKind::Definition => Kind::Strategy,
            },
        };
        Token { span: occurrence.span, kind, is_declaration: occurrence.is_declaration }
    })
}

/// An item of several lines folds, and so do the rules of one function that follow each other.
pub fn folds(file: &RuleFile) -> Vec<Fold> {
    let are_of_one_function = |one: &Item, next: &Item| matches!((&one.kind, &next.kind), (ItemKind::Rule(one), ItemKind::Rule(next)) if one.function == next.function);
    let items = &file.program.items;
    let runs =
        items.chunk_by(are_of_one_function).map(|run| run[0].span.to(run[run.len() - 1].span));
    let spans = runs.chain(items.iter().filter(|item| !item.is_broken).map(|item| item.span));
    let trimmed = spans
        .map(|span| Span { end: span.start + file.text[span].trim_end().len() as u32, ..span });
    ranges::by_lines(
        &file.text,
        &trimmed.map(|span| Foldable { span, is_comment: false }).collect::<Vec<_>>(),
    )
}
