//! The theorems of the papers, on random programs. Each gives its first counterexample.

use super::checker::{Solution, Tree, arrow, conjuncts, has_type, plain, tree};
use super::generate::{Generator, seeds};
use super::{check, evaluate, last_eval};
use crate::eval::Stop;
use crate::program::System::{self, Opaque, Rank2, Relaxed, Rhostk};
use crate::program::{Program, TermId};
use crate::systems::{Guard, LIFTED};

/// Returns a term's inferred type with constants for its variables, so that only an equally general
/// term has that type.
pub fn inferred(program: &Program, term: TermId) -> Tree {
    tree(&program.types, program[term].type_.unwrap(), &mut vec![], &|number| {
        plain(&format!("'{number}"))
    })
}

pub fn lifting<T>(guards: &'static [Guard], run: impl FnOnce() -> T) -> T {
    LIFTED.set(guards);
    let outcome = run();
    LIFTED.set(&[]);
    outcome
}

/// Whether each result has the type of its term. `head` is the file without its `eval`.
pub fn is_preserved(head: &str, program: &Program, term: TermId) -> bool {
    let Ok(result) = evaluate(program, term, 2_000) else { return true };
    let each: Vec<&str> =
        if program.system.is_lazy() { result.split(" ; ").collect() } else { vec![&result] };
    each.into_iter().filter(|&branch| branch != "stk").all(|branch| {
        let reread = check(&format!("{head} eval {branch}"));
        has_type(
            &reread,
            last_eval(&reread).unwrap_or_else(|| panic!("{head} eval {branch}")),
            &inferred(program, term),
        )
    })
}

fn unsound(system: System) -> Option<String> {
    let mut accepted = 0;
    for dice in seeds(12) {
        let mut generator = Generator::new(dice, system);
        let term = if system != Rhostk && generator.dice.bool() {
            generator.function()
        } else {
            generator.term(3)
        };
        let text = format!("{} eval {term}", generator.text);
        let program = check(&text);
        if let Some(term) = last_eval(&program).filter(|_| !program.has_errors()) {
            accepted += 1;
            if !has_type(&program, term, &inferred(&program, term))
                || !is_preserved(&generator.text, &program, term)
            {
                return Some(text);
            }
        }
    }
    assert!(accepted > seeds(1).count(), "{system} accepts too few: {accepted}");
    None
}

#[test]
fn inferred_types_are_derivable_and_evaluation_preserves_them() {
    for system in [Rhostk, Opaque, Relaxed, Rank2] {
        assert_eq!(unsound(system), None);
    }
}

#[test]
fn without_its_side_condition_each_system_is_caught() {
    assert!(lifting(&[Guard::CriticalVariables], || unsound(Rhostk)).is_some());
    assert!(lifting(&[Guard::CriticalVariables], || unsound(Opaque)).is_some());
    for system in [Opaque, Relaxed, Rank2] {
        assert!(lifting(&[Guard::Rigidity], || unsound(system)).is_some(), "{system}");
    }
}

/// The refusal of critical variables covers all that the paper's own condition does for soundness.
#[test]
fn a_hidden_type_variable_is_a_cast_once_both_conditions_are_gone() {
    assert_eq!(lifting(&[Guard::HiddenTypeVariables], || unsound(Rhostk)), None);
    let head = "system rhostk type box con box : 'a -> box";
    let cast = || check(&format!("{head} eval (box X -> X) (box 1)"));
    assert!(lifting(&[Guard::CriticalVariables], cast).has_errors());
    lifting(&[Guard::CriticalVariables, Guard::HiddenTypeVariables], || {
        assert!(!is_preserved(head, &cast(), last_eval(&cast()).unwrap()));
    });
}

fn universe(system: System) -> Vec<Tree> {
    let grow = |parts: &[Tree], others: &[Tree]| -> Vec<Tree> {
        let pairs = parts
            .iter()
            .flat_map(|one| others.iter().map(move |other| (one.clone(), other.clone())));
        pairs
            .flat_map(|(one, other)| {
                [Tree::Node("pair".into(), vec![one.clone(), other.clone()]), arrow(one, other)]
            })
            .collect()
    };
    let atoms = [plain("int"), plain("bool")];
    let small = [&atoms[..], &grow(&atoms, &atoms)].concat();
    let mut all = [&small[..], &grow(&small, &small)].concat();
    for both in small
        .windows(3)
        .filter(|_| system == Rank2)
        .map(|three| Tree::Node("&".into(), three.into()))
    {
        all.extend(small.iter().map(|to| arrow(both.clone(), to.clone())));
    }
    all
}

/// Whether `special` comes from `general` by substitution, and by dropping conjuncts from an
/// argument.
fn is_instance(general: &Tree, special: &Tree, known: Solution) -> bool {
    let (Tree::Node(one, these), Tree::Node(other, those)) = (general, special) else {
        return match special {
            Tree::Node(name, parts) if name == "->" => {
                conjuncts(&parts[0]).into_iter().any(|conjunct| {
                    known.clone().equate(general, &arrow(conjunct, parts[1].clone())).is_some()
                })
            }
            _ => known.equate(general, special).is_some(),
        };
    };
    if one != "->" || other != "->" {
        return known.equate(general, special).is_some();
    }
    let place = |all: Vec<Solution>, type_: Tree| {
        all.iter()
            .flat_map(|known| {
                conjuncts(&those[0])
                    .into_iter()
                    .filter_map(|given| known.clone().equate(&type_, &given))
            })
            .collect()
    };
    conjuncts(&these[0])
        .into_iter()
        .fold(vec![known], place)
        .into_iter()
        .any(|known| is_instance(&these[1], &those[1], known))
}

#[test]
fn each_type_that_a_search_finds_is_an_instance_of_the_inferred_one() {
    for system in [Rhostk, Opaque, Rank2] {
        let (all, mut found) = (universe(system), 0);
        for dice in seeds(1) {
            let mut generator = Generator::new(dice, system);
            let term = generator.term(2);
            let text = format!("{} eval {term}", generator.text);
            let program = check(&text);
            let is_judged = program
                .diagnostics
                .iter()
                .all(|diagnostic| diagnostic.code.name() == "type-mismatch");
            let Some(term) = last_eval(&program).filter(|_| is_judged) else { continue };
            for candidate in all.iter().filter(|type_| has_type(&program, term, type_)) {
                assert!(!program.has_errors(), "{text} has {candidate:?}");
                let mut known = Solution::default();
                let general = known.instance(&program.types, program[term].type_.unwrap());
                assert!(is_instance(&general, candidate, known), "{text} has {candidate:?}");
                found += 1;
            }
        }
        assert!(found > seeds(1).count() / 2, "{system}: {found}");
    }
}

fn endless() -> Option<String> {
    let mut recursive = 0;
    for mut dice in seeds(4) {
        let mut pick = |all: &[&str]| all[dice.usize(..all.len())].to_owned();
        let mut text =
            "system rank2 type n con z : n con s : n -> n fun f, g : n -> n -> n\n".to_owned();
        for name in ["f", "f", "g"] {
            let left = [pick(&["X", "(s X)", "(s (s X))"]), pick(&["Y", "(s Y)"])].join(" ");
            let mut argument = || pick(&["X", "Y", "X", "Y", "(s X)", "(s Y)", "z"]);
            let arguments = [argument(), argument()].join(" ");
            text += &format!(
                "rule {name} {left} -> {} ({} {arguments})\n",
                pick(&["s", "(N -> N)", "z <== z !="]),
                pick(&[name, name, "g", "f"])
            );
        }
        let mut number = || pick(&["z", "(s z)", "(s (s z))", "(s (s (s (s z))))"]);
        text += &format!("eval f {} {}", number(), number());
        let program = check(&text);
        if program.symbols.iter().any(|symbol| symbol.name == "f" && symbol.terminates) {
            recursive += 1;
            if matches!(
                evaluate(&program, last_eval(&program).unwrap(), 5_000),
                Err(Stop::Steps(_) | Stop::Memory)
            ) {
                return Some(text);
            }
        }
    }
    assert!(recursive > seeds(1).count() / 8, "{recursive}");
    None
}

#[test]
fn a_function_that_is_said_to_terminate_does() {
    assert_eq!(endless(), None);
    assert!(lifting(&[Guard::SmallerArguments], endless).is_some());
}
