//! The paper's examples, and the sets on which its printed rules fall short.

use super::super::check::{Checker, Rejection};
use super::super::solve::{Failure, solve};
use super::*;
use crate::example::Example;

fn paper() -> Example {
    Example::new(
        "%typeterm Z { implement { Z } } %typeterm N extends Z { implement { N } } %typeterm M extends Z { implement { M } }
        %typeterm B { implement { B } }
        %oplist Z l(Z*) { make_empty() { e } make_insert(e,l) { i } } %op N one() { make() { o } }
        %match { l(x*,y,z*) << l(one()) -> { `y } }",
    )
}

/// Constraints such as `5 = Z^l` and `5 <: 4`, where a number is that α.
fn set(signature: &Signature, written: &str) -> Vec<Constraint> {
    let parse = |written: &str| {
        let [left, sign, right] = written.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{written}")
        };
        let right = right.parse().map_or_else(
            |_| Operand::Ground(ground(signature, right)),
            |number| Operand::Variable(TypeVariable(number)),
        );
        constraint(
            left.parse().unwrap(),
            if sign == "=" { Relation::Equal } else { Relation::Subtype },
            right,
        )
    };
    written.split(", ").map(parse).collect()
}

fn values(signature: &Signature, written: &str, variables: &[u32]) -> Vec<String> {
    let solution = solved(&set(signature, written), 11, signature).unwrap();
    variables
        .iter()
        .map(|&variable| solution.type_of(TypeVariable(variable)).unwrap().show(signature))
        .collect()
}

#[test]
fn example_2_2_checks_in_its_context_and_in_no_other() {
    let example = paper();
    let (file, signature) = (example.file(), &example.signature);
    let check = |star: &str, element: &str| {
        let context =
            |term| Some(ground(signature, if file[term].kind.is_star() { star } else { element }));
        Checker { file, signature, context: &context }.rule(&file.matches()[0].rules[0], &[])
    };
    assert_eq!(check("Z^l", "Z"), Ok(()));
    assert_eq!([check("Z", "Z"), check("Z^l", "B")], [Err(Rejection::IllTyped); 2]);
}

#[test]
fn example_3_1_infers_the_context() {
    let example = paper();
    let typing = &example.typing;
    let inferred = typing.bindings.iter().map(|(id, variable)| {
        format!(
            "{}: {}",
            variable.name.text,
            typing.of_variable(id).unwrap().show(&example.signature)
        )
    });
    assert_eq!(inferred.collect::<Vec<_>>(), ["x: Z^l", "y: Z", "z: Z^l"]);
    assert_eq!(example.errors, []);
}

#[test]
fn example_3_2_solves_the_set() {
    let constraints = "5 = Z^l, 10 = 1, 10 = Z^l, 9 = 2, 9 <: Z, 8 = 3, 8 = Z^l, 6 = Z^l, 7 = N^one, 7 <: Z, 5 <: 4, 6 = 4, 2 = 2";
    assert_eq!(
        values(&paper().signature, constraints, &[1, 2, 3, 4, 7]),
        ["Z^l", "Z", "Z^l", "Z^l", "N^one"]
    );
}

#[test]
fn each_failure_rule_fires() {
    let example = paper();
    for (constraints, failure) in [
        ("1 = Z, 2 <: N, 1 <: 2", Failure::LowerNotBelowUpper),
        ("1 = N, 2 = B, 1 <: 3, 2 <: 3", Failure::NoCommonSupersort),
        ("1 <: N, 1 <: M", Failure::IncomparableUppers),
        ("1 = N, 1 <: 2, 3 <: B, 3 <: 2", Failure::DifferentTrees),
    ] {
        let solution = solve(
            &set(&example.signature, constraints),
            4,
            &example.signature,
            &NoJava,
            Steps::Dropped,
        );
        assert_eq!(
            solution.conflicts.iter().map(|(_, conflict)| conflict.failure).collect::<Vec<_>>(),
            [failure],
            "{constraints}"
        );
    }
}

#[test]
fn upper_bounds_meet_part_by_part() {
    assert_eq!(values(&paper().signature, "2 = Z^one, 1 <: 2, 1 <: N", &[1]), ["N^one"]);
}

#[test]
fn a_variable_without_bounds_takes_the_join_of_those_above_it() {
    assert_eq!(
        values(&paper().signature, "1 = N, 2 = M, 1 <: 3, 2 <: 4, 5 <: 3, 5 <: 4", &[3, 4, 5]),
        ["Z", "Z", "Z"]
    );
}
