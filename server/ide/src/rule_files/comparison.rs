//! What each type system says of each item of a rule file.

use std::fmt::Write;

use base::files::Files;
use rules::program::*;
use rules::syntax::tokens;

use super::RuleFile;
use super::display::type_of_evaluation;

pub const ACCEPTED: char = '✓';
pub const REFUSED: char = '✗';
const NOT_CHECKED: char = '·';

const MOST_LABEL_CHARACTERS: usize = 28;

struct Row {
    /// The item's line, and its first words.
    label: String,
    /// Each system's verdict on the item: its sign in the table, and the item's type or error.
    verdicts: Vec<(char, String)>,
}

pub struct Comparison(Vec<Row>);

fn verdict(program: &Program, item: ItemId) -> (char, String) {
    let span = program[item].span;
    let later = &program.diagnostics
        [program.diagnostics.partition_point(|found| found.span.start < span.start)..];
    if let Some(error) =
        later.iter().take_while(|found| found.span.start < span.end).find(|found| found.is_error())
    {
        return (REFUSED, format!("{}: {}", error.code, error.message));
    }
    let shown = match &program[item].kind {
        _ if program[item].is_broken => {
            return (NOT_CHECKED, "it uses an item that is refused".into());
        }
        ItemKind::Evaluation(body) => type_of_evaluation(program, item, *body),
        ItemKind::Definition { symbol, .. } | ItemKind::Rule(Rule { function: symbol, .. }) => {
            program.show_scheme(*symbol)
        }
        _ => None,
    };
    (ACCEPTED, shown.unwrap_or_default())
}

impl Comparison {
    /// A declaration that every system accepts gets no row.
    pub fn of(files: &Files, file: &RuleFile) -> Self {
        let programs = System::ALL.map(|system| super::check(files, &file.text, Some(system)));
        let row = |item: ItemId| {
            let verdicts: Vec<_> = programs.iter().map(|program| verdict(program, item)).collect();
            let span = programs[0][item].span;
            let span =
                tokens(&file.text, span).reduce(|first, last| first.to(last)).unwrap_or(span);
            let words = file.text[span]
                .split_whitespace()
                .take(MOST_LABEL_CHARACTERS)
                .collect::<Vec<_>>()
                .join(" ");
            let start: String = words.chars().take(MOST_LABEL_CHARACTERS).collect();
            let (line, cut) = (
                file.text.lines().line_of(span.start) + 1,
                if start.len() < words.len() { "…" } else { "" },
            );
            let says_something = verdicts.iter().any(|(_, words)| !words.is_empty());
            says_something.then(|| Row { label: format!("{line}: {start}{cut}"), verdicts })
        };
        Self(programs[0].item_ids().filter_map(row).collect())
    }

    /// Returns a sign for each item and system, in at most this many rows.
    pub fn table(&self, most: usize) -> String {
        let width =
            self.0.iter().take(most).map(|row| row.label.chars().count()).max().unwrap_or(0);
        let line = |label: &str, cells: Vec<String>| {
            let cells: String = cells.iter().map(|cell| format!("  {cell:^7}")).collect();
            format!("{label:width$}{cells}").trim_end().to_owned()
        };
        let mut lines = vec![line("", System::ALL.map(|system| system.to_string()).into())];
        let signs = |row: &Row| row.verdicts.iter().map(|(sign, _)| sign.to_string()).collect();
        lines.extend(self.0.iter().take(most).map(|row| line(&row.label, signs(row))));
        lines.extend((self.0.len() > most).then(|| "…".into()));
        lines.join("\n")
    }

    /// Returns the table, and below it each item's types and errors. Systems that agree share a line.
    pub fn in_full(&self) -> String {
        let mut out = self.table(usize::MAX) + "\n";
        for Row { label, verdicts } in &self.0 {
            _ = writeln!(out, "\n{label}");
            for (position, verdict @ (sign, words)) in verdicts.iter().enumerate() {
                if !verdicts[..position].contains(verdict) {
                    let agreeing =
                        System::ALL.iter().zip(verdicts).filter(|(_, other)| *other == verdict);
                    let systems: Vec<&str> = agreeing.map(|(system, _)| system.name()).collect();
                    _ = writeln!(
                        out,
                        "{}",
                        format!("  {sign} {}  {words}", systems.join(", ")).trim_end()
                    );
                }
            }
        }
        out
    }
}
