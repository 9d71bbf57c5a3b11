//! Traces, and what is shown when a limit is reached.

use std::cell::RefCell;

use super::{check, last_eval, options};
use crate::eval::{Evaluator, Options};

fn traced(text: &str) -> String {
    let (program, lines) = (check(text), RefCell::new(String::new()));
    assert!(!program.has_errors(), "{:?}", program.diagnostics);
    let trace = |rule: &str, term: &str| *lines.borrow_mut() += &format!("{rule}  {term}\n");
    let options = Options { trace: Some(&trace), ..options(20) };
    let outcome = Evaluator::new(&program).evaluate(last_eval(&program).unwrap(), &options);
    lines.into_inner() + &outcome.to_string()
}

#[test]
fn a_step_shows_the_whole_term_with_its_redex_and_its_defs() {
    let steps = "(ρ)  p ⟦i 1⟧ i\n(σ)  p ⟦let X << 1 in X⟧ i\np 1 (X -> X)";
    assert_eq!(
        traced("system rhostk con p : int -> 'a -> 'a def i = X -> X eval p (i 1) i"),
        steps
    );
    let lazy =
        "system opaque con p : int -> int -> int rule inc 1 -> 2 rule id X -> X def k = X -> X
        eval p (inc (id 1)) (k 3)";
    let steps = "(Fapp) rule 1 of id  p (inc ⟦id 1⟧) (k 3)
(Fapp) rule 1 of inc  p ⟦inc 1⟧ (k 3)
(Fapp) an abstraction  p 2 ⟦k 3⟧
p 2 3";
    assert_eq!(traced(lazy), steps);
}

#[test]
fn a_trace_in_rhof_shows_the_types_that_decide_a_step() {
    let text = "system rhof type b con b : forall 'a. 'a -> b
        eval (b [forall 'c. 'c -> 'c] (_ : forall 'c. 'c -> 'c) -> 1) (b [int] 1)";
    assert!(
        traced(text).contains("(stk)  ⟦let b [forall 'q. 'q -> 'q] _ << b [int] 1 in 1⟧\n"),
        "{}",
        traced(text)
    );
}

#[test]
fn a_step_in_a_condition_says_so() {
    let rules = "fun id, f : int -> int rule id X -> X rule f X -> X <== id X == 1 eval f 1";
    assert!(traced(&format!("system opaque {rules}")).contains("of id  <== ⟦id 1⟧ == 1\n"));
    assert!(
        traced(&format!("system rank2 {rules}"))
            .starts_with("rule 1 of id, in a condition  ⟦id 1⟧\n")
    );
}

#[test]
fn results_that_were_found_before_a_limit_are_shown() {
    let rules = "system opaque rule por 0 _ -> 0 rule por _ 0 -> 0 rule loop -> loop";
    let omega = "system rhostk type t con f : (t -> int) -> t def w = f X -> X (f X)";
    for text in [
        format!("{rules} eval por 0 loop"),
        format!("{rules} eval por loop 0"),
        format!("{omega} eval 0 ; w (f w)"),
    ] {
        assert!(
            traced(&text).ends_with("\nno normal form within 20 steps, but found: 0"),
            "{text}"
        );
    }
}
