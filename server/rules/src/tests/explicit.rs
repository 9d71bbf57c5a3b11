//! The properties of `rhof`. A term is built from its type by the rules of Figure 4, read upwards,
//! so the generator is itself a second account of them.

use fastrand::Rng;

use super::checker::{Tree, arrow, plain};
use super::derivations::replay_all;
use super::generate::seeds;
use super::properties::{inferred, is_preserved, lifting};
use super::{check, evaluate, last_eval};
use crate::eval::erase;
use crate::systems::Guard;

const HEAD: &str = "type bool type box type pair 'a 'b con true : bool";
const TYPED: &str =
    "con pair : forall 'a 'b. 'a -> 'b -> pair 'a 'b con box : forall 'a. 'a -> box";
const UNTYPED: &str = "con pair : 'a -> 'b -> pair 'a 'b con box : 'a -> box";

fn written(of: &Tree) -> String {
    let Tree::Node(name, parts) = of else { unreachable!() };
    match &parts[..] {
        [from, to] if name == "->" => format!("({} -> {})", written(from), written(to)),
        [one, other] => format!("({name} {} {})", written(one), written(other)),
        _ => name.clone(),
    }
}

struct Builder {
    dice: Rng,
    scope: Vec<(String, Tree)>,
}

impl Builder {
    fn type_(&mut self, depth: u32) -> Tree {
        match self.dice.u8(..if depth == 0 { 2 } else { 4 }) {
            0 => plain("int"),
            1 => plain("bool"),
            2 => arrow(self.type_(depth - 1), self.type_(depth - 1)),
            _ => Tree::Node("pair".into(), vec![self.type_(depth - 1), self.type_(depth - 1)]),
        }
    }

    /// The pattern, and a body of type `goal`.
    fn binding(&mut self, from: &Tree, goal: &Tree, depth: u32) -> (String, String) {
        let outer = self.scope.len();
        let is_apart = self.dice.bool();
        let mut variable = |of: &Tree| {
            self.scope.push((format!("X{}", self.scope.len()), of.clone()));
            format!("(X{} : {})", self.scope.len() - 1, written(of))
        };
        let pattern = match from {
            Tree::Node(name, parts) if name == "pair" && is_apart => format!(
                "pair [{}] [{}] {} {}",
                written(&parts[0]),
                written(&parts[1]),
                variable(&parts[0]),
                variable(&parts[1])
            ),
            _ => variable(from),
        };
        let body = self.term(goal, depth);
        self.scope.truncate(outer);
        (pattern, body)
    }

    fn term(&mut self, goal: &Tree, depth: u32) -> String {
        let (other, shown, deeper) = (self.type_(1), written(goal), depth.saturating_sub(1));
        let variable =
            self.scope.iter().rfind(|(_, type_)| type_ == goal).map(|(name, _)| name.clone());
        let Tree::Node(name, parts) = goal else { unreachable!() };
        match self.dice.u8(..if depth == 0 { 3 } else { 10 }) {
            0 | 1 if let Some(variable) = variable => variable,
            4 => format!(
                "({} {})",
                self.term(&arrow(other.clone(), goal.clone()), deeper),
                self.term(&other, deeper)
            ),
            5 => format!("(stk ; {} ; {})", self.term(goal, deeper), self.term(goal, deeper)),
            6 => {
                let (subject, (pattern, body)) =
                    (self.term(&other, deeper), self.binding(&other, goal, deeper));
                format!("(let {pattern} << {subject} in {body})")
            }
            7 => format!(
                "(('a -> 'b -> (A : 'a) -> (_ : 'b) -> A) [{shown}] [{}] {} {})",
                written(&other),
                self.term(goal, deeper),
                self.term(&other, deeper)
            ),
            8 => format!(
                "(((I : forall 'a. 'a -> 'a) -> I [forall 'b. 'b -> 'b] I [{shown}]) ('c -> (C : 'c) -> C) {})",
                self.term(goal, deeper)
            ),
            9 => format!(
                "((box ['h] (_ : 'h) -> {}) (box [{}] {}))",
                self.term(goal, deeper),
                written(&other),
                self.term(&other, 0)
            )
            .replace("'h", &format!("'h{}", self.dice.u32(..))),
            _ if name == "->" => {
                let (pattern, body) = self.binding(&parts[0], &parts[1], deeper);
                format!("({pattern} -> {body})")
            }
            _ if name == "pair" => format!(
                "(pair [{}] [{}] {} {})",
                written(&parts[0]),
                written(&parts[1]),
                self.term(&parts[0], deeper),
                self.term(&parts[1], deeper)
            ),
            _ if name == "int" => self.dice.u8(..3).to_string(),
            _ => "true".into(),
        }
    }
}

#[test]
fn type2_finds_the_type_that_evaluation_preserves_and_erasure_commutes() {
    let untyped = format!("system rhostk {HEAD} {UNTYPED}");
    let mut found = 0;
    for dice in seeds(2) {
        let mut builder = Builder { dice, scope: vec![] };
        let goal = builder.type_(2);
        let text = format!("system rhof {HEAD} {TYPED} eval {}", builder.term(&goal, 3));
        let program = check(&text);
        assert!(!program.has_errors(), "{text}\n{:?}", program.diagnostics);
        let term = last_eval(&program).unwrap();
        assert_eq!(inferred(&program, term), goal, "{text}");

        replay_all(&text);

        // The evaluator does not mind that the search of `urhof` may find no derivation for the erased term.
        let erasure = erase(&program, term).unwrap();
        let erased = format!(
            "system urhof {HEAD} {TYPED} def erased : {} = {erasure} eval {erasure}",
            written(&goal)
        );
        found += usize::from(replay_all(&erased) == 2);
        let erased = check(&erased);
        let result = evaluate(&program, term, 100_000).unwrap();
        assert_eq!(
            evaluate(&erased, last_eval(&erased).unwrap(), 100_000).unwrap(),
            result,
            "{text}"
        );
        assert!(is_preserved(&untyped, &program, term), "{text}");
    }
    assert!(found > seeds(1).count(), "{found}");
}

#[test]
fn a_bound_type_that_may_escape_is_a_cast() {
    let text = format!("system rhof {HEAD} {TYPED} eval (box ['a] (X : 'a) -> X) (box [int] 1)");
    assert!(check(&text).has_errors());
    let program = lifting(&[Guard::Rigidity], || check(&text));
    assert!(!is_preserved(
        &format!("system rhostk {HEAD} {UNTYPED}"),
        &program,
        last_eval(&program).unwrap()
    ));
}
