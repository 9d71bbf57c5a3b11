//! The derivation of an item, under the names that its paper gives the rules.

use std::fmt::Write;

use crate::program::*;
use crate::types::Names;

const MOST_LINES: usize = 2_000;
const MOST_INDENT: usize = 40;

/// Prints the typing derivation of an item, or returns `None` if the item has no term.
pub fn explain(program: &Program, text: &str, item: ItemId) -> Option<String> {
    let (roots, heading) = match (&program[item].kind, program.system) {
        (ItemKind::Rule(rule), System::Rank2) => (
            vec![rule.left.term, rule.right],
            "Definition 2.13: the right side has the principal pair of the left.",
        ),
        (ItemKind::Rule(rule), _) => (
            [&rule.arguments[..], &[rule.right]].concat(),
            "Definition 3: the rule is an abstraction with the type of its function.",
        ),
        (ItemKind::Definition { body, .. } | ItemKind::Evaluation(body), system) => {
            let heading = match system {
                System::Rhostk => "Algorithm W≪ (Figure 4), by the rules of Figure 3.",
                System::Rhof => "Algorithm Type2 (Figure 5), by the rules of Figure 4.",
                System::Opaque => "Inference by Figure 10, then [iP]: no critical variable.",
                System::Relaxed => "The relaxed rules of Figure 13.",
                System::Rank2 => {
                    "The principal pair of Definition 4.8, by the rules of Definition 4.4."
                }
            };
            (vec![*body], heading)
        }
        _ => return None,
    };
    let (mut out, mut names) = (
        format!(
            "{}: {heading}\nEach judgment follows from those indented below it.\n\n",
            program.system
        ),
        program.names_in(item),
    );
    let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, 0)).collect();
    for _ in 0..MOST_LINES {
        let Some((term, depth)) = pending.pop() else { break };
        _ = writeln!(
            out,
            "{}{}",
            "  ".repeat(depth.min(MOST_INDENT)),
            judgment(program, text, term, &mut names)
        );
        let premises = match &program[term].kind {
            TermKind::Application(function, argument) => vec![*function, *argument],
            TermKind::Abstraction(pattern, body) => vec![pattern.term, *body],
            TermKind::Let { pattern, subject, body, .. } => vec![pattern.term, *subject, *body],
            TermKind::Structure(members) => members.clone(),
            _ => vec![],
        };
        pending.extend(premises.into_iter().rev().map(|premise| (premise, depth + 1)));
    }
    out.extend((!pending.is_empty()).then_some("…\n"));
    for found in program.diagnostics.iter().filter(|found| program[item].span.contains(found.span))
    {
        _ = writeln!(out, "\n{}: {}", found.code, found.full_message());
    }
    Some(out)
}

/// Shortens a piece of source to one short line.
pub fn excerpt(source: &str) -> String {
    let mut characters =
        source.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

fn judgment(program: &Program, text: &str, term: TermId, names: &mut Names) -> String {
    let written = &program[term];
    let shown = if matches!(written.kind, TermKind::Type(_)) {
        "*".into()
    } else {
        written.type_.map_or("?".into(), |found| names.show(found))
    };
    format!("{} {} : {shown}", rule_name(program, text, term), excerpt(&text[written.span]))
}

fn rule_name(program: &Program, text: &str, term: TermId) -> &'static str {
    let is_type = |part: TermId| matches!(program[part].kind, TermKind::Type(_));
    // The names of the rules are listed in the order of `System`.
    let names = match &program[term].kind {
        TermKind::Variable(_) | TermKind::Wildcard => {
            ["(Term·Var)", "(Term·Var)", "[iID]", "(ID°)", "(≤)"]
        }
        TermKind::Symbol(_) | TermKind::Literal(..) => {
            ["(Term·Const)", "(Term·Const)", "[iID]", "(ID°)", "(F)"]
        }
        TermKind::Stk => return "(Term·Stuck)",
        TermKind::Structure(_) => return "(Term·Struct)",
        TermKind::Type(_) => return "(Type)",
        TermKind::Application(_, argument) if is_type(*argument) => return "(Term·Appl∀)",
        TermKind::Abstraction(pattern, _) if is_type(pattern.term) => return "(Term·Abs∀)",
        TermKind::Let { pattern, .. } if is_type(pattern.term) => return "(Term·Match∀)",
        TermKind::Application(..) => ["(Term·Appl)", "(Term·Appl→)", "[iAPP]", "(APP°)", "(→E)"],
        TermKind::Abstraction(..) => ["(Term·Abst→)", "(Term·Abs→)", "[iΛ]", "(Λ°)", "(→I)"],
        TermKind::Let { .. } => {
            let source = &text[program[term].span];
            let named_rule = [("let_m", "[iLET_m]"), ("let_pm", "[iLET_pm]")]
                .into_iter()
                .find(|(keyword, _)| source.starts_with(keyword));
            [
                "(Term·Match)",
                "(Term·Match→)",
                named_rule.map_or("[iLET_p]", |(_, name)| name),
                "(LET°_m)",
                "(→I), (→E)",
            ]
        }
    };
    names[program.system as usize]
}
