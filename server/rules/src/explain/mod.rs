//! Shows the derivation of an item, under the names that its paper gives the rules.

mod latex;

use std::fmt::Write;

use crate::derivation::{Assumption, By, Judgment};
use crate::program::*;
use crate::types::Names;
use crate::written::Writer;

const MOST_LINES: usize = 2_000;
const MOST_INDENT: usize = 40;
const MOST_TERM_CHARACTERS: usize = 160;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Text,
    Latex,
}

/// A judgment in words. The lines of its premises follow it, one level deeper.
struct Line {
    depth: usize,
    rule: &'static str,
    judgment: String,
}

/// Shows the derivation that `crate::derive` has recorded, or returns `None` if its item has no term.
pub fn explain(program: &Program, style: Style) -> Option<String> {
    let item = program.explained?;
    let mut out = format!("{}: {}\n", program.system, heading(program, item)?);
    let mut section = |title: &str, lines: &[String]| {
        if !lines.is_empty() {
            _ = writeln!(out, "\n{title}");
            lines.iter().take(MOST_LINES).for_each(|line| _ = writeln!(out, "  {line}"));
            out.extend((lines.len() > MOST_LINES).then_some("  …\n"));
        }
    };
    let (assumptions, lines) = (assumptions(program, item), lines(program, item));
    let about_item =
        program.diagnostics.iter().filter(|found| program[item].span.contains(found.span));
    let errors: Vec<String> =
        about_item.map(|found| format!("{}: {}", found.code, found.full_message())).collect();
    if style == Style::Latex {
        return Some(latex::document(&out, &assumptions, &lines, &errors));
    }
    let indented = |line: &Line| {
        format!("{}{} {}", "  ".repeat(line.depth.min(MOST_INDENT)), line.rule, line.judgment)
    };
    section("Γ holds", &assumptions);
    let title = match program[item].is_broken {
        false => "Each judgment follows from those indented below it",
        true => "There is no derivation. Typing got as far as",
    };
    section(title, &lines.iter().map(indented).collect::<Vec<_>>());
    section("The steps that found the types, in order", &program.types.journal.lines);
    errors.iter().for_each(|error| _ = writeln!(out, "\n{error}"));
    Some(out)
}

fn heading(program: &Program, item: ItemId) -> Option<&'static str> {
    Some(match (&program[item].kind, program.system) {
        (ItemKind::Rule(_), System::Rank2) => {
            "Definition 2.13: the right side has the principal pair of the left."
        }
        (ItemKind::Rule(_), _) => {
            "Definition 3: the rule is an abstraction with the type of its function."
        }
        (ItemKind::Definition { .. } | ItemKind::Evaluation(_), system) => match system {
            System::Rhostk => "Algorithm W≪ (Figure 4), by the rules of Figure 3.",
            System::Rhof => "Algorithm Type2 (Figure 5), by the rules of Figure 4.",
            System::Urhof => "Type assignment by the rules of Figure 9.",
            System::Opaque => {
                "Inference by Figure 10, by the rules of Figure 5, then [P]: no critical variable."
            }
            System::Relaxed => "The relaxed rules of Figure 13.",
            System::Rank2 => {
                "The principal pair of Definition 4.8, by the rules of Definition 4.4."
            }
        },
        _ => return None,
    })
}

/// Lists the symbols that the item uses, each with its type scheme.
fn assumptions(program: &Program, item: ItemId) -> Vec<String> {
    let mut symbols: Vec<SymbolId> = program.symbols_in(item).collect();
    symbols.sort();
    symbols.dedup();
    let assumption = |id: SymbolId| {
        let scheme = program[id].scheme?;
        let shown =
            Names::new(&program.types).show_scheme(&program.types.quantified(scheme), scheme);
        Some(format!("{} : {shown}", program[id].name))
    };
    symbols.into_iter().filter_map(assumption).collect()
}

fn lines(program: &Program, item: ItemId) -> Vec<Line> {
    let mut names = Names::new(&program.types);
    let show_all = |names: &mut Names, all: &[Assumption]| -> String {
        let show = |Assumption { variable, quantified, type_ }: &Assumption| match &program
            [*variable]
        {
            variable if variable.is_type() => format!(", {} : *", names.show(*type_)),
            variable => format!(", {} : {}", variable.name, names.show_scheme(quantified, *type_)),
        };
        all.iter().map(show).collect()
    };
    let roots = program.judgments.iter().rev();
    let mut pending: Vec<(&Judgment, usize, String)> = roots
        .map(|root| (root, 0, show_all(&mut names, &program.context_of(item, root))))
        .collect();
    let mut lines = Vec::new();
    while let Some((judgment, depth, outer)) = pending.pop().filter(|_| lines.len() <= MOST_LINES) {
        let context = outer + &show_all(&mut names, &judgment.assumed);
        let writer = Writer::new(program, &mut names, MOST_TERM_CHARACTERS);
        let term = match (judgment.by, &program[judgment.term].kind) {
            (By::Rule, _) => writer.rule(program.rule(item)),
            (By::Abstraction, TermKind::Let { pattern, body, .. }) => {
                writer.abstraction(pattern.term, *body)
            }
            _ => writer.term(judgment.term),
        };
        let shown = format!("Γ{context} ⊢ {term} : {}", names.show(judgment.type_));
        lines.push(Line { depth, rule: rule_name(program, judgment), judgment: shown });
        pending.extend(
            judgment.premises.iter().rev().map(|premise| (premise, depth + 1, context.clone())),
        );
    }
    lines
}

fn rule_name(program: &Program, judgment: &Judgment) -> &'static str {
    use System::*;
    let is_polymorphic =
        matches!(program[judgment.term].kind, TermKind::Let { is_polymorphic: true, .. });
    match (judgment.by, program.system) {
        (By::Variable | By::Symbol, Opaque) => "[ID]",
        (By::Variable | By::Symbol, Relaxed) => "(ID°)",
        (By::Variable, Rank2) => "(≤)",
        (By::Variable, _) => "(Term·Var)",
        (By::Symbol, Rank2) => "(F)",
        (By::Symbol, _) => "(Term·Const)",
        (By::Application, Rhostk) => "(Term·Appl)",
        (By::Application, Rhof | Urhof) => "(Term·Appl→)",
        (By::Application, Opaque) => "[APP]",
        (By::Application, Relaxed) => "(APP°)",
        (By::Application, Rank2) => "(→E)",
        (By::Abstraction, Rhostk) => "(Term·Abst→)",
        (By::Abstraction, Rhof | Urhof) => "(Term·Abs→)",
        (By::Abstraction, Opaque) => "[Λ]",
        (By::Abstraction, Relaxed) => "(Λ°)",
        (By::Abstraction, Rank2) => "(→I)",
        (By::Let, Opaque) if is_polymorphic => "[LET_p]",
        (By::Let, Opaque) => "[LET_m]",
        (By::Let, Relaxed) => "(LET°_m)",
        (By::Let, Rhostk) => "(Term·Match)",
        (By::Let, _) => "(Term·Match→)",
        (By::Stuck, _) => "(Term·Stuck)",
        (By::Structure, _) => "(Term·Struct)",
        (By::Generalization, Rank2) => "(∀I)",
        (By::TypeAbstraction | By::Generalization, _) => "(Term·Abs∀)",
        (By::TypeApplication, _) => "(Term·Appl∀)",
        (By::Instance, _) => "(Term·App∀)",
        (By::TypeLet, _) => "(Term·Match∀)",
        (By::Intersection, _) => "(∩I)",
        (By::Lifting, _) => "(Lifting)",
        (By::Rule, _) => "(Rule)",
    }
}
