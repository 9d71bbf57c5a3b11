//! Completion in a rule file. It reads the words of the item, which is seldom finished.

use base::files::{FileKind, Files};
use base::paths::folder_of;
use base::text::Span;
use rules::program::{SymbolKind, System};
use rules::syntax::{ITEM_KEYWORDS, is_word_byte, tokens};

use super::RuleFile;
use crate::completion::{Completions, Item, Kind, MOST_ITEMS};

pub fn complete(files: &Files, file: &RuleFile, offset: u32) -> Completions {
    let (text, program): (&str, _) = (&file.text, &file.program);
    let typed = text[..offset as usize]
        .bytes()
        .rev()
        .take_while(|&byte| is_word_byte(byte) || byte == b'\'')
        .count() as u32;
    let replaces = Span { start: offset - typed, end: offset };
    let start = program
        .item_at(replaces.start.saturating_sub(1))
        .map_or(0, |item| program[item].span.start);
    let before: Vec<&str> =
        tokens(text, Span { start, end: replaces.start }).map(|word| &text[word]).collect();
    // In a comment or a string, what is typed is no word of its own.
    let probe = format!("{}x", &text[start as usize..replaces.start as usize]);
    let is_code = tokens(&probe, Span::new(0, probe.len()))
        .last()
        .is_some_and(|last| last.start as usize == probe.len() - 1);

    let symbols = |are_types: bool| {
        let wanted = program
            .symbol_ids()
            .filter(move |&id| matches!(program[id].kind, SymbolKind::Type(_)) == are_types);
        let typed = text[replaces].to_lowercase();
        wanted
            .filter(move |&id| program[id].name.to_lowercase().contains(&typed))
            .take(MOST_ITEMS + 1)
            .map(move |id| {
                let kind = match program[id].kind {
                    SymbolKind::Type(_) => Kind::Sort,
                    SymbolKind::Constant => Kind::Operator,
                    _ => Kind::Method,
                };
                Item::new(
                    program[id].name.clone(),
                    kind,
                    program.show_scheme(id).unwrap_or_default(),
                )
            })
    };
    let keywords = |all: &[&str]| {
        all.iter().map(|&word| Item::new(word, Kind::Construct, "")).collect::<Vec<_>>()
    };
    let mut items = match before[..] {
        _ if !is_code => vec![],
        ["system"] => keywords(&System::ALL.map(System::name)),
        ["import"] => modules(files, file),
        ["type" | "con" | "fun" | "def"] => vec![],
        _ if is_in_type(&before) => symbols(true).collect(),
        [] | ["system" | "import" | "type", ..] => vec![],
        _ => variables(file, &before, offset).into_iter().chain(symbols(false)).collect(),
    };
    if is_code
        && text[..replaces.start as usize]
            .rsplit(['\n', '\r'])
            .next()
            .is_some_and(|margin| margin.trim().is_empty())
    {
        items.splice(..0, keywords(&ITEM_KEYWORDS));
    }
    let is_incomplete = items.len() > MOST_ITEMS || typed > 0;
    items.truncate(MOST_ITEMS);
    Completions::new(replaces, &file.text[replaces], items, is_incomplete, false)
}

/// Whether the cursor is in a type: after a `:` or a `[` that nothing has closed.
fn is_in_type(before: &[&str]) -> bool {
    let mut depth = 0;
    for &word in before.iter().rev() {
        match word {
            ")" | "]" => depth += 1,
            "(" | "[" if depth > 0 => depth -= 1,
            ":" | "[" if depth == 0 => return true,
            "=" | "<==" => return false,
            _ => {}
        }
    }
    false
}

/// Lists the variables in scope. In an item that does not parse, it lists all that the item has
/// named so far.
fn variables(file: &RuleFile, before: &[&str], offset: u32) -> Vec<Item> {
    let program = &file.program;
    let Some(item) = program.item_at(offset) else { return vec![] };
    let mut names = program.names_in(item);
    let mut known = rustc_hash::FxHashSet::default();
    let is_symbol = |word: &str| program.symbols.iter().any(|symbol| symbol.name == word);
    let named = before.iter().rev().filter(|word| {
        word.starts_with(|first: char| first.is_ascii_uppercase()) && known.insert(**word)
    });
    let of_word = |word: &&str| {
        let all = &program.variables
            [program[item].variables.start as usize..program[item].variables.end as usize];
        let is_open = |scope: Span| {
            scope.touches(offset) || (scope.end == program[item].span.end && offset > scope.end)
        };
        let bound = all.iter().rfind(|variable| variable.name == *word && is_open(variable.scope));
        let detail = bound
            .and_then(|variable| variable.type_)
            .map(|type_| names.show(type_))
            .unwrap_or_default();
        (bound.is_some() || (program[item].is_broken && !is_symbol(word)))
            .then(|| Item::new(*word, Kind::Variable, detail))
    };
    named.take(MOST_ITEMS).filter_map(of_word).collect()
}

fn modules(files: &Files, file: &RuleFile) -> Vec<Item> {
    let listed =
        files.projects().project_files(Some(folder_of(&files.projects().address(&file.text.file))));
    let sources = listed
        .iter()
        .filter(|entry| entry.file.kind() == FileKind::Gom)
        .map(|entry| semantics::resolve::source(files, &entry.file));
    let of_source = |source: std::sync::Arc<semantics::signature::Source>| {
        Some(Item::new(
            source.syntax.modules.first()?.name.text.clone(),
            Kind::Module,
            source.id.name(),
        ))
    };
    sources.filter_map(of_source).collect()
}
