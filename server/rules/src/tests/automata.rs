//! The automata give what the definition gives, and collection loses nothing.

use fastrand::Rng;

use super::generate::seeds;
use super::{check, last_eval, options};
use crate::eval::Evaluator;

const FUNCTIONS: [&str; 3] = ["f", "g", "h"];

fn pattern(dice: &mut Rng, depth: u32, variables: &mut usize) -> String {
    match dice.u8(..if depth == 0 { 3 } else { 6 }) {
        0 | 1 => {
            *variables += 1;
            format!("X{}", *variables - 1)
        }
        2 => "z".into(),
        3 => format!(
            "(p {} {})",
            pattern(dice, depth - 1, variables),
            pattern(dice, depth - 1, variables)
        ),
        _ => format!("(s {})", pattern(dice, depth - 1, variables)),
    }
}

/// A function calls mostly those before it, so that most terms have a normal form.
fn term(dice: &mut Rng, depth: u32, variables: usize, functions: usize) -> String {
    let (form, function) =
        (dice.u8(..if depth == 0 { 3 } else { 8 }), dice.usize(..(8 * functions + 1).min(24)) / 8);
    let variable = dice.usize(..variables.max(1));
    let mut part = || term(dice, depth - 1, variables, functions);
    match form {
        0 | 1 if variables > 0 => format!("X{variable}"),
        0..=2 => "z".into(),
        3 => format!("(p {} {})", part(), part()),
        4 => format!("(s {})", part()),
        _ => format!("({} {} {})", FUNCTIONS[function], part(), part()),
    }
}

fn program(dice: &mut Rng, system: &str) -> String {
    let mut text = format!(
        "system {system} type n con z : n con s : n -> n con p : n -> n -> n fun f, g, h : n -> n -> n\n"
    );
    for (position, function) in FUNCTIONS.iter().enumerate() {
        for _ in 0..dice.usize(1..4) {
            let mut variables = 0;
            let left = [(); 2].map(|()| pattern(dice, 1, &mut variables)).join(" ");
            text += &format!("rule {function} {left} -> {}", term(dice, 2, variables, position));
            if dice.u8(..3) == 0 {
                let sign = if dice.bool() { "==" } else { "!=" };
                text += &format!(
                    " <== {} {sign} {}",
                    term(dice, 1, variables, position),
                    term(dice, 0, variables, 0)
                );
            }
            text += "\n";
        }
    }
    text + &format!("eval {}", term(dice, 3, 0, 3))
}

#[test]
fn a_result_of_the_automata_is_that_of_the_definition() {
    for system in ["opaque", "rank2"] {
        let mut compared = 0;
        for mut dice in seeds(8) {
            let text = program(&mut dice, system);
            let program = check(&text);
            assert!(!program.has_errors(), "{text}");
            let (mut evaluator, term) = (Evaluator::new(&program), last_eval(&program).unwrap());
            if let Some(found) = evaluator.by_automata(term, &options(200)) {
                let defined = evaluator.by_definition(term, &options(20_000));
                assert_eq!(found, defined, "{text}");
                compared += 1;
            }
        }
        assert!(compared > seeds(4).count(), "{system}: {compared}");
    }
}

/// Counting down in binary makes many nodes, and keeps few.
#[test]
fn a_long_evaluation_goes_through_collections() {
    let counter = "type n con e : n con o, i : n -> n fun down, count : n -> n
        rule down (i N) -> o N rule down (o N) -> i (down N)
        rule count N -> N <== N == ZERO rule count N -> count (down N) <== N != ZERO";
    for (bits, is_by_automata) in [(16, true), (8, false)] {
        let number =
            |digit: &str| format!("{}e{}", format!("{digit} (").repeat(bits), ")".repeat(bits));
        for system in ["opaque", "rank2"] {
            let rules = counter.replace("ZERO", &number("o"));
            let program = check(&format!("system {system} {rules} eval count ({})", number("i")));
            let (mut evaluator, term) = (Evaluator::new(&program), last_eval(&program).unwrap());
            let outcome = match is_by_automata {
                true => evaluator.by_automata(term, &options(1_000_000)).unwrap(),
                false => evaluator.by_definition(term, &options(1_000_000)),
            };
            assert_eq!(outcome.to_string(), number("o").replace("(e)", "e"));
        }
    }
}
