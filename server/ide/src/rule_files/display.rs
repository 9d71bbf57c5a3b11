//! What is shown of a rule file: hover, hints, the outline, colours, and the systems side by side.

use base::files::Files;
use base::text::Span;
use rules::program::*;
use rules::systems::explain::excerpt;
use syntax::outline::{self, Outline};

use super::RuleFile;
use crate::Markup;
use crate::inlay_hints::Hint;
use crate::semantic_tokens::{Kind, Token};

/// How many items a hover compares across the type systems.
const MOST_COMPARED: usize = 12;

pub fn hover(files: &Files, file: &RuleFile, offset: u32) -> Option<(Span, Markup)> {
    let program = &file.program;
    let item = program.item_at(offset).filter(|&item| program[item].span.touches(offset))?;
    if matches!(program[item].kind, ItemKind::System) {
        return Some((
            program[item].span,
            Markup::default().code(compare(files, file, MOST_COMPARED)),
        ));
    }
    let mut names = program.names_in(item);
    // A name comes before the applications that start with it.
    let terms = program.terms_of(item).map(|term| &program[term]);
    let term = terms.filter(|term| term.span.touches(offset)).min_by_key(|term| term.span.len());
    let in_place = term.and_then(|term| term.type_).map(|type_| names.show(type_));
    let Some(occurrence) = file.occurrence_at(offset) else {
        let span = term?.span;
        return Some((
            span,
            Markup::default().code(format!("{} : {}", excerpt(&file.text[span]), in_place?)),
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
            let termination = (program.system == System::Rank2 && symbol.kind == SymbolKind::Function).then_some(match symbol.terminates {
                true => "It terminates: its rules, and those of the functions that it calls, meet the general scheme.",
                false => "It may not terminate: one of its rules, or of a function that it calls, is outside the general scheme.",
            });
            Markup::default().code(heading).prose(here).prose(termination.map(String::from))
        }
    };
    Some((occurrence.span, markup))
}

fn here(in_place: Option<String>, whole: &str) -> Option<String> {
    in_place.filter(|shown| shown != whole).map(|shown| format!("Here it is `{shown}`."))
}

/// What each system says of the file: its first error, or at most `most` of the types.
pub fn compare(files: &Files, file: &RuleFile, most: usize) -> String {
    let of_system = |system: System| {
        let program = super::check(files, &file.text, Some(system));
        let mut lines = vec![format!("system {system}")];
        if let Some(error) = program.diagnostics.iter().find(|found| found.is_error()) {
            lines.push(format!(
                "line {}: {}: {}",
                file.text.lines().line_of(error.span.start) + 1,
                error.code,
                error.message
            ));
        } else {
            let mut defined = program.symbol_ids().filter(|&id| {
                matches!(program[id].kind, SymbolKind::Function | SymbolKind::Definition)
            });
            lines.extend(defined.by_ref().take(most).filter_map(|id| {
                Some(format!("{} : {}", program[id].name, program.show_scheme(id)?))
            }));
            lines.extend(defined.next().map(|_| "…".into()));
            lines.extend((lines.len() == 1).then(|| "no error".into()));
        }
        lines.join("\n  ")
    };
    System::ALL.map(of_system).join("\n")
}

pub fn explain(file: &RuleFile, within: Span) -> Option<String> {
    let item = file
        .program
        .item_at(within.end)
        .filter(|&item| file.program[item].span.end >= within.start)?;
    rules::systems::explain::explain(&file.program, &file.text, item)
}

/// The types that are not written: of a `def`, of a function, and of an `eval`.
pub fn inlay_hints(file: &RuleFile, within: Span) -> Vec<Hint> {
    let program = &file.program;
    let of_item = |item: ItemId| {
        let (offset, shown) = match &program[item].kind {
            ItemKind::Evaluation(body) if !program[item].is_broken => {
                (program[item].span.end, program.names_in(item).show(program[*body].type_?))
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

/// Each `eval`, unless an error keeps the file from being run.
pub fn evaluations(file: &RuleFile) -> Vec<(Span, TermId)> {
    let items = if file.program.has_errors() { &[] } else { &file.program.items[..] }.iter();
    items
        .filter_map(|item| {
            if let ItemKind::Evaluation(body) = item.kind { Some((item.span, body)) } else { None }
        })
        .collect()
}
