//! The plain words before a derivation, and the legend after it.

use base::diagnostic::{a, counted};

use super::{Printer, section};
use crate::typing::{Bindings, Operand, Reason, VariableId, type_variable};
use syntax::File;

const MOST_NAMED: usize = 4;
/// An editor shows it in half a window.
const COLUMNS: usize = 60;

/// `own` are the constraints of the rule.
pub fn summary(
    printer: &Printer,
    file: &File,
    bindings: &Bindings,
    relevant: &[usize],
    variables: &[VariableId],
) -> String {
    let sentences = conflict(printer, file, relevant).unwrap_or_else(|| {
        let name = |id: VariableId| format!("{}{}", bindings[id].name.text, if bindings[id].is_star { "*" } else { "" });
        let sort_of = |&id: &VariableId| (name(id), printer.solution.type_of(type_variable(file, id)));
        if let Some((name, _)) = variables.iter().map(sort_of).find(|(_, found)| found.is_none()) {
            return format!("Nothing in this rule gives `{name}` a sort. Write the sort before its subject, as in `%match(Sort s)`.");
        }
        let sorts = variables.iter().map(sort_of).filter_map(|(name, found)| Some(format!("`{name}` is {}", a(&printer.signature[found?.sort].name))));
        let rest = variables.len().checked_sub(MOST_NAMED).filter(|&rest| rest > 0).map(|rest| format!("and there are {}", counted(rest, "more variable")));
        let named: Vec<String> = sorts.take(MOST_NAMED).chain(rest).collect();
        let details = if named.is_empty() { "It has no variable".into() } else { named.join(", ") };
        format!("The sorts in this rule agree. {details}.")
    });
    wrapped(&sentences)
}

/// Describes the first conflict only, since the others may follow from it.
fn conflict(printer: &Printer, file: &File, relevant: &[usize]) -> Option<String> {
    let Printer { constraints, solution, signature, .. } = printer;
    let of_sorts = solution
        .conflicts
        .iter()
        .map(|(at, conflict)| (*at, [conflict.old.cause, conflict.new.cause], true));
    let of_operators =
        solution.clashes.iter().map(|(at, clash)| (*at, [clash.old.cause, clash.new.cause], false));
    let (failed, causes, is_of_sorts) =
        of_sorts.chain(of_operators).find(|(at, ..)| relevant.contains(at))?;
    let (origin, causes) =
        (constraints[failed].origin, causes.map(|cause| &constraints[cause as usize]));
    let variable = origin.term.and_then(|term| file[term].kind.variable());
    let subject =
        variable.map_or_else(|| printer.excerpt(origin.span, 40), |name| name.text.to_string());
    let [one, other] = causes.map(|cause| match cause.right {
        Operand::Ground(ground) if is_of_sorts => a(&signature[ground.sort].name),
        Operand::Ground(ground) => a(&ground.show(signature)),
        Operand::Variable(_) => "another sort".into(),
    });
    let [first, second] = causes.map(|cause| cause.describe(signature));
    let advice = match (origin.reason, variable) {
        _ if !is_of_sorts => "Use the same operator in both places".into(),
        (Reason::Comparison, _) => "Compare two terms of one sort".into(),
        (Reason::Pattern, _) => {
            "Write a pattern of the subject's sort, or match another subject".into()
        }
        (_, Some(_)) => format!(
            "Put another variable or term in one of the two places where `{subject}` stands"
        ),
        _ => "Put a term of the needed sort there, or change the declaration that asks for it"
            .to_owned(),
    };
    Some(format!(
        "`{subject}` would have to be both {one} and {other}. That is because {first}, but {second}. {advice}."
    ))
}

fn wrapped(sentences: &str) -> String {
    let mut lines = vec![String::new()];
    for word in sentences.split(' ') {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < COLUMNS)
        {
            Some(line) => line.extend([if line.is_empty() { "" } else { " " }, word]),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

/// The signs, and the rules that were used.
pub fn legend(printer: &Printer, relevant: &[usize]) -> String {
    const SIGNS: [[&str; 2]; 6] = [
        ["α1, α2, …", "the types to be found: one for each term, variable and subject"],
        ["c1, c2, …", "the constraints on them"],
        ["S^f", "a term of sort S, built by the operator f"],
        ["S^?", "a term of sort S, built by any operator"],
        ["A <: B", "A is B, or a subsort of it"],
        ["Fig., (n)", "a figure of the paper \"A Type System for Tom\", and a rule in it"],
    ];
    let mut rows: Vec<Vec<String>> = SIGNS.map(|row| row.map(String::from).into()).into();
    for reason in relevant.iter().map(|&index| printer.constraints[index].origin.reason) {
        let row = vec![reason.rule().to_owned(), meaning(reason).into()];
        rows.extend((!rows.contains(&row)).then_some(row));
    }
    section("Legend (rules in capitals are the paper's)", rows)
}

fn meaning(reason: Reason) -> &'static str {
    use Reason::*;
    match reason {
        Variable => "a variable has one type wherever it stands",
        StarVariable => "a star variable has one type wherever it stands",
        Builds(_) | Slot(..) => "an operator builds its sort, and each argument fits its slot",
        List(_) => "a list has the sort of its operator",
        Element(_) => "an element fits the list's sort of elements",
        Merge(_) => "a list inside a list of the same operator has its type",
        Star(_) => "a sublist has the type of the list around it",
        Pattern | Subject | DeclaredSubject => "a pattern fits the type of its subject",
        Result => "a rule's result has the sort that it rewrites",
        Default => "a strategy extends a strategy",
        Downcast => "a subject is matched at the sort that is written before it",
        Literal => "a literal has its builtin sort",
        Alias => "in `x@p`, `x` has the type of `p`",
        Anti => "`!p` is matched against the same sort as `p`",
        Alternative | Disjunction => "alternatives have one sort",
        Comparison => "the two sides have related sorts",
        Parameter => "a parameter has its declared sort",
        Xml | InXml => "the parts of XML have the sorts of its library",
    }
}
