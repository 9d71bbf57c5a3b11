//! Random `rank2` rules whose patterns hold calls, polymorphic arguments and repeated variables.

use fastrand::Rng;

use super::generate::seeds;
use super::properties::{is_preserved, lifting};
use super::{check, evaluate, last_eval};
use crate::eval::Stop;
use crate::program::{Program, TermId};
use crate::systems::Guard;

struct RuleWriter {
    dice: Rng,
    /// Each variable of the rule, with the term that a call gives it.
    variables: Vec<(String, &'static str)>,
}

impl RuleWriter {
    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.dice.usize(..all.len())].clone()
    }

    fn known_variable(&mut self) -> String {
        self.pick(&self.variables.clone()).0
    }

    /// A repeated variable, or a new one whose term is likely to have the type.
    fn variable(&mut self, of: &str) -> String {
        if !self.variables.is_empty() && self.dice.bool() {
            return self.known_variable();
        }
        let term = match of {
            "int" => "1",
            "poly" => "(poly f)",
            "function" => "f",
            _ => self.pick(&["1", "true", "f"]),
        };
        let name = format!("X{}", self.variables.len());
        self.variables.push((name.clone(), term));
        name
    }

    /// A pattern that is likely to have the type. The first argument of `f` has type `first`.
    fn pattern(&mut self, of: &str, first: &str) -> String {
        match (of, self.dice.u8(..4)) {
            ("poly", 1..) => format!("(poly {})", self.variable("function")),
            ("box", 1..) => format!("(box (f {}))", self.variable(first)),
            ("box", _) => format!("(box {})", self.variable("'a")),
            ("int", 1..) => format!("(suc {})", self.variable(of)),
            _ => self.variable(of),
        }
    }

    /// The declarations with one rule for `f`, and a call that the rule matches.
    fn file(&mut self) -> (String, String) {
        let types = [(); 2].map(|()| self.pick(&["'a", "'a", "poly", "box", "int"]));
        let declared = format!("{} -> {}", types.join(" -> "), self.pick(&["'a", "int"]));
        let patterns = types.map(|of| self.pattern(of, types[0]));
        let mut body = self.known_variable();
        for _ in 0..self.pick(&[0, 0, 1, 2, 2]) {
            body = format!("{body} {}", self.pick(&patterns));
        }
        let mut call = format!("f {}", patterns.join(" "));
        let head = format!(
            "system rank2 type bool type box type poly con true : bool con suc : int -> int
            con box : 'a -> box con poly : (forall 'a. {declared}) -> poly
            fun f : {declared} rule {call} -> {body}\n"
        );
        for (variable, term) in &self.variables {
            call = call.replace(variable, term);
        }
        (head, call)
    }
}

/// The first well-typed file for which a property fails.
fn counterexample(holds: fn(&str, &Program, TermId) -> bool) -> Option<String> {
    let mut accepted = 0;
    for dice in seeds(16) {
        let (head, call) = RuleWriter { dice, variables: vec![] }.file();
        let text = format!("{head} eval {call}");
        let program = check(&text);
        if let Some(term) = last_eval(&program).filter(|_| !program.has_errors()) {
            accepted += 1;
            if !holds(&head, &program, term) {
                return Some(text);
            }
        }
    }
    assert!(accepted > seeds(1).count(), "too few files are accepted: {accepted}");
    None
}

#[test]
fn a_call_in_a_pattern_casts_nothing() {
    assert_eq!(counterexample(is_preserved), None);
    assert!(lifting(&[Guard::FreshInstanceInPatterns], || counterexample(is_preserved)).is_some());
}

#[test]
fn a_repeated_variable_brings_no_loop_into_a_function_that_terminates() {
    fn ends_if_promised(_: &str, program: &Program, term: TermId) -> bool {
        !program.symbols.iter().any(|symbol| symbol.name == "f" && symbol.terminates)
            || !matches!(evaluate(program, term, 2_000), Err(Stop::Steps(_)))
    }
    assert_eq!(counterexample(ends_if_promised), None);
    assert!(
        lifting(&[Guard::RepeatedAtDeclaredType], || counterexample(ends_if_promised)).is_some()
    );
}

#[test]
fn the_reason_for_leaving_the_scheme_is_the_real_one() {
    let head = "system rank2 type t con c : t -> t fun f, g : t -> t fun h : 'a -> t -> t";
    for (items, reason) in [
        ("rule f (g X) -> X", "`X` is inside a call of `g`, and is no argument too"),
        (
            "con any : 'a -> 'a rule f (any F Y) -> F Y",
            "`F` is inside `any` applied past its arrows",
        ),
        ("con lam : (t -> t) -> t rule f (c X) -> X", "whose `lam` can hold a function"),
        ("con box : 'a -> t rule f (c X) -> X", "whose `box` hides a type"),
        ("rule h X (g X) -> X", "has another type there than as an argument"),
    ] {
        let program = check(&format!("{head} {items}"));
        let messages: Vec<_> = program.diagnostics.iter().map(|found| &found.message).collect();
        assert!(matches!(messages[..], [only] if only.contains(reason)), "{items}: {messages:?}");
    }
}

#[test]
fn a_term_with_many_conjuncts_has_its_principal_type() {
    let nested = |count| format!("{}X{}", "F (".repeat(count), ")".repeat(count));
    let paired = |count| format!("{}X{}", "pair (F X) (F (".repeat(count), "))".repeat(count));
    let head = "system rank2 type pair 'a 'b con pair : 'a -> 'b -> pair 'a 'b";
    for body in [nested(6), nested(40), paired(8)] {
        let inferred = format!("{head} def many = F -> X -> {body}");
        let program = check(&inferred);
        let principal = program.show_scheme(program.symbol_ids().last().unwrap()).unwrap();
        let both =
            format!("def again : {principal} = F -> X -> {body} def named : {principal} = many");
        let found = check(&format!("{inferred} {both}")).diagnostics;
        assert!(found.is_empty(), "{body}: {found:?}");
    }
}
