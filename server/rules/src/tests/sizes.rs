//! Large input, large results, and what grows without bound.

use super::{check, evaluate, last_eval};
use crate::eval::{DEFAULT_STEPS, Stop};

const NUMBERS: &str = "type n con z : n con s : n -> n
fun plus : n -> n -> n rule plus z Y -> Y rule plus (s X) Y -> s (plus X Y)
fun fib : n -> n rule fib z -> z rule fib (s z) -> s z rule fib (s (s X)) -> plus (fib (s X)) (fib X)";

fn nested(function: &str, count: usize, inner: &str) -> String {
    format!("{}{inner}{}", format!("{function}(").repeat(count), ")".repeat(count))
}

/// Evaluates a file on a small stack, to show that evaluation does not recurse.
fn result(text: &str) -> Result<String, Stop> {
    let program = check(text);
    assert!(!program.has_errors(), "{:?}", program.diagnostics);
    let run = || evaluate(&program, last_eval(&program).unwrap(), DEFAULT_STEPS);
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(128 << 10)
            .spawn_scoped(scope, run)
            .unwrap()
            .join()
            .unwrap()
    })
}

#[test]
fn the_18th_fibonacci_number_is_computed_in_unary() {
    for system in ["opaque", "relaxed", "rank2"] {
        let found = result(&format!("system {system} {NUMBERS} eval fib {}", nested("s", 18, "z")));
        assert_eq!(found.unwrap().matches('s').count(), 2584, "{system}");
    }
    let in_rho = "system rhostk type n type r type q con z : n con s : n -> n
        con r : (r -> n -> n -> n) -> r con q : (q -> n -> n) -> q
        def add = r S -> (z -> Y -> Y ; s X -> Y -> s (S (r S) X Y))
        def fib = q S -> (z -> z ; s z -> s z ; s (s X) -> add (r add) (S (q S) (s X)) (S (q S) X))";
    let found = result(&format!("{in_rho} eval fib (q fib) {}", nested("s", 18, "z")));
    assert_eq!(found.unwrap().matches('s').count(), 2584);
}

#[test]
fn a_subterm_is_shared_only_where_that_cannot_change_the_result() {
    let both = "fun both : n -> n -> n rule both z z -> z fun twice : n -> n rule twice X -> both (plus z X) (plus z X)";
    assert_eq!(
        result(&format!("system rank2 {NUMBERS} {both} eval {}", nested("twice", 40, "z")))
            .unwrap(),
        "z"
    );
    let telling =
        "type p con p : n -> int -> p fun kind : n -> int rule kind z -> 0 rule kind _ -> 1";
    assert_eq!(
        result(&format!("system rank2 {NUMBERS} {telling} eval (X -> p X (kind X)) (plus z z)"))
            .unwrap(),
        "p z 1"
    );
}

#[test]
fn a_term_that_grows_exponentially_has_no_normal_form() {
    for system in ["rhostk", "opaque", "rank2"] {
        let text = format!(
            "system {system} type t con a : t con two : t -> t -> t def d = X -> two X X eval {}",
            nested("d", 60, "a")
        );
        assert!(result(&text).is_err(), "{system}");
    }
}

#[test]
fn a_type_that_grows_exponentially_is_one_error() {
    for system in ["rhostk", "opaque", "rank2"] {
        let doubled: String =
            (1..30).map(|at| format!("def d{at} = X -> d{0} (d{0} X)\n", at - 1)).collect();
        let text = format!(
            "system {system} type p 'a 'b con p : 'a -> 'b -> p 'a 'b def d0 = X -> p X X {doubled}"
        );
        let codes: Vec<_> =
            check(&text).diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect();
        assert_eq!(codes, ["limit-exceeded"], "{system}");
    }
}

#[test]
fn nesting_up_to_the_limit_works_and_past_it_is_one_error() {
    let codes = |depth| {
        let program = check(&format!(
            "system rank2 {NUMBERS} def deep = {} eval deep",
            nested("s", depth, "z")
        ));
        program.diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect::<Vec<_>>()
    };
    let run = move || [codes(9_900), codes(100_000)];
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap(),
        [vec![], vec!["limit-exceeded"]]
    );
}
