//! The rule files of `tests/rule-cases.txt`, whose first lines say how a case is written.

use super::{check, evaluate};
use crate::eval::erase;
use crate::program::{ItemKind, Meaning, Program};

/// Variables are numbered in order, and so the names do not matter.
fn canonical(shown: &str) -> String {
    let mut seen = Vec::new();
    let spaced = shown.replace('(', "( ").replace(')', " )").replace('.', " .");
    let words = spaced.split(' ').map(|word| {
        seen.extend((word.starts_with('\'') && !seen.contains(&word)).then_some(word));
        seen.iter()
            .position(|earlier| *earlier == word)
            .map_or(word.to_owned(), |at| format!("'{at}"))
    });
    words.collect::<Vec<_>>().join(" ")
}

/// What the line that starts at `start` has for a mark, in the form that its comment has.
fn found(program: &Program, mark: char, line: &str, start: u32) -> String {
    let item = &program[program.item_at(start).unwrap()];
    let on_line = program
        .diagnostics
        .iter()
        .filter(|diagnostic| (start..start + line.len() as u32).contains(&diagnostic.span.start));
    match (mark, &item.kind) {
        ('!' | '?', _) => on_line
            .filter(|diagnostic| diagnostic.is_error() == (mark == '!'))
            .map(|diagnostic| diagnostic.code.name())
            .collect::<Vec<_>>()
            .join(" "),
        ('=', &ItemKind::Evaluation(term)) => {
            evaluate(program, term, 20_000).unwrap_or("diverges".into())
        }
        ('~', &ItemKind::Definition { body, .. }) => erase(program, body).unwrap(),
        _ => match program
            .occurrences
            .iter()
            .find(|occurrence| occurrence.span.start > start)
            .unwrap()
            .meaning
        {
            Meaning::Symbol(symbol) => canonical(&program.show_scheme(symbol).unwrap_or_default()),
            Meaning::Variable(_) => String::new(),
        },
    }
}

#[test]
fn every_case_has_its_verdicts() {
    let (mut failures, mut count) = (Vec::new(), 0);
    for (title, text) in super::written_cases() {
        let (program, mut start) = (check(text), 0);
        for line in text.split_inclusive('\n') {
            for mark in "!?:=~".chars() {
                let stated = line
                    .split_once(&format!(" //{mark} "))
                    .map(|(_, rest)| rest.split(" //").next().unwrap().trim());
                let Some(stated) = stated.or("!?".contains(mark).then_some("")) else { continue };
                let wanted = if mark == ':' { canonical(stated) } else { stated.into() };
                let found = found(&program, mark, line, start);
                failures
                    .extend((found != wanted).then(|| format!("{title}: {line}    found {found}")));
            }
            start += line.len() as u32;
        }
        count += 1;
    }
    assert!(count >= 45 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_half_typed_item_costs_only_itself() {
    for item in [
        "def twice : int = (F -> let X << F (f(1, \"a\")) in X) [int]",
        "con c, d : forall 'a. list ('a & int) -> 'a",
        "rule f (s X) -> X",
    ] {
        for end in item.find(' ').unwrap()..item.len() {
            let text = format!("system opaque\n{}\ndef after = X -> X\n", &item[..end]);
            let program = check(&text);
            let last = program.symbol_ids().find(|&id| program[id].name == "after").unwrap();
            assert_eq!(program.show_scheme(last).as_deref(), Some("'a -> 'a"), "{text}");
            assert!(program.diagnostics.len() <= 1, "{text}");
        }
    }
}

#[test]
fn an_opaque_variable_names_the_type_and_the_pattern() {
    for system in ["opaque", "relaxed"] {
        let text = format!(
            "system {system} type box con box : 'a -> box fun open : box -> 'b rule open (box X) -> X"
        );
        let error = &check(&text).diagnostics[0];
        let hiding = error
            .related
            .iter()
            .find(|related| related.message.starts_with("this pattern hides `'"))
            .unwrap();
        assert_eq!(
            (error.code.name(), &text[error.span.range()], &text[hiding.span.range()]),
            ("opaque-variable", "X", "box X")
        );
    }
}

#[test]
fn a_syntax_error_is_at_the_first_token_that_cannot_be_right() {
    for (item, token) in [
        ("def c = X -> ) a", ")"),
        ("eval f(a,) b", ")"),
        ("eval -1 << 2", "<<"),
        ("eval \"ab", "\"ab"),
        ("eval 1 /* a", "/*"),
        ("eval (X -> X", "X"),
    ] {
        let text = format!("system rhostk\n{item}\n");
        let errors: Vec<_> = check(&text)
            .diagnostics
            .iter()
            .map(|diagnostic| text[diagnostic.span.range()].to_owned())
            .collect();
        assert_eq!(errors, [token], "{item}");
    }
}

#[test]
fn a_habit_of_another_language_is_told_what_to_write() {
    for (item, advice) in [
        ("def i = \\X. X", "`X -> BODY`"),
        ("def i = λX. X", "`X -> BODY`"),
        ("eval let X = 1 in X", "`let X << 1 in BODY`"),
        ("def f X = X", "`def f = X -> BODY`"),
        ("rule f X -> X <== X = 1", "`==`"),
    ] {
        let said = check(&format!("system opaque\n{item}\n")).diagnostics[0].full_message();
        assert!(said.contains(advice), "{said}");
    }
}

#[test]
fn a_critical_pair_names_a_term_that_both_rules_rewrite() {
    let head = "system rank2 type n con z : n con s : n -> n fun f : n -> n -> n fun g : n -> n";
    for (rules, said) in [
        ("rule f z Y -> Y rule f X (s Y) -> X", "both rewrite `f z (s Y)`"),
        ("rule g (s X) -> X rule f (g X) X -> X", "both rewrite `f (g (s X')) (s X')`"),
        ("rule f X X -> X rule f X (s X) -> X", ""),
        ("rule g X -> z <== X == z rule g X -> X <== X != z", ""),
        ("rule g X -> z <== X == z rule g X -> X <== f X X == z", "if the conditions hold"),
    ] {
        let program = check(&format!("{head} {rules}"));
        let found =
            program.diagnostics.iter().find(|found| found.code.name() == "overlapping-rules");
        assert_eq!(
            found.is_some_and(|found| found.message.ends_with(said)),
            !said.is_empty(),
            "{rules}: {found:?}"
        );
    }
}
