//! A judge of `term : type` that shares no code with inference. It searches for a derivation, as
//! Prolog would, and is polymorphic by typing a bound term anew at each use. It ignores opacity.

use std::collections::HashMap;
use std::rc::Rc;

use crate::program::*;
use crate::types::{Type, TypeKind, Types};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Unknown(usize),
    /// An arrow is `->`, and an intersection `&`.
    Node(String, Vec<Tree>),
}

pub fn arrow(from: Tree, to: Tree) -> Tree {
    Tree::Node("->".into(), vec![from, to])
}

pub fn plain(name: &str) -> Tree {
    Tree::Node(name.into(), vec![])
}

/// Converts a type to a tree, without its quantifiers. `variable` is given the number of each
/// variable.
pub fn tree(
    types: &Types,
    of: Type,
    seen: &mut Vec<Type>,
    variable: &dyn Fn(usize) -> Tree,
) -> Tree {
    let name = match types.kind(of) {
        TypeKind::Named(name, _) => name.as_str(),
        TypeKind::Arrow(..) => "->",
        TypeKind::Intersection(_) => "&",
        TypeKind::Forall(_, body) => return tree(types, *body, seen, variable),
        _ => {
            seen.extend((!seen.contains(&types.find(of))).then(|| types.find(of)));
            return variable(seen.iter().position(|earlier| *earlier == types.find(of)).unwrap());
        }
    };
    Tree::Node(
        name.into(),
        types.kind(of).parts().map(|part| tree(types, part, seen, variable)).collect(),
    )
}

pub fn conjuncts(of: &Tree) -> Vec<Tree> {
    match of {
        Tree::Node(name, parts) if name == "&" => parts.clone(),
        _ => vec![of.clone()],
    }
}

#[derive(Clone, Default)]
pub struct Solution(Vec<Option<Tree>>);

impl Solution {
    pub fn fresh(&mut self) -> Tree {
        self.0.push(None);
        Tree::Unknown(self.0.len() - 1)
    }

    /// Converts a type scheme to a tree, with a new unknown for each variable.
    pub fn instance(&mut self, types: &Types, of: Type) -> Tree {
        let (first, mut seen) = (self.0.len(), vec![]);
        let made = tree(types, of, &mut seen, &|number| Tree::Unknown(first + number));
        self.0.resize(first + seen.len(), None);
        made
    }

    fn resolved(&self, of: &Tree) -> Tree {
        match of {
            Tree::Unknown(number) => {
                self.0[*number].as_ref().map_or(of.clone(), |known| self.resolved(known))
            }
            Tree::Node(name, parts) => {
                Tree::Node(name.clone(), parts.iter().map(|part| self.resolved(part)).collect())
            }
        }
    }

    pub fn equate(mut self, one: &Tree, other: &Tree) -> Option<Self> {
        fn holds(whole: &Tree, part: &Tree) -> bool {
            whole == part
                || matches!(whole, Tree::Node(_, parts) if parts.iter().any(|inner| holds(inner, part)))
        }
        match (self.resolved(one), self.resolved(other)) {
            (one, other) if one == other => Some(self),
            (Tree::Unknown(number), value) | (value, Tree::Unknown(number)) => {
                (!holds(&value, &Tree::Unknown(number))).then(|| {
                    self.0[number] = Some(value);
                    self
                })
            }
            (Tree::Node(one, these), Tree::Node(other, those)) if one == other => these
                .iter()
                .zip(&those)
                .try_fold(self, |known, (one, other)| known.equate(one, other)),
            _ => None,
        }
    }
}

#[derive(Clone)]
enum Bound {
    /// The variable may be used at any one of these types.
    Types(Vec<Tree>),
    Term(TermId, Rc<Scope>),
    /// A part of a subject: the pattern, and the subject.
    Part(TermId, TermId, Rc<Scope>),
}

type Scope = HashMap<VariableId, Bound>;

pub fn has_type(program: &Program, term: TermId, whole: &Tree) -> bool {
    let (mut arguments, mut goal) = (Vec::new(), whole);
    while let Tree::Node(name, parts) = goal
        && name == "->"
        && program.system == System::Rank2
    {
        arguments.push(Bound::Types(conjuncts(&parts[0])));
        goal = &parts[1];
    }
    !Judge(program).derive(term, &Scope::new(), &arguments, goal, Solution::default()).is_empty()
}

struct Judge<'a>(&'a Program);

impl Judge<'_> {
    /// Each way in which the term, applied to the arguments, has the type.
    fn derive(
        &self,
        term: TermId,
        scope: &Scope,
        arguments: &[Bound],
        goal: &Tree,
        mut known: Solution,
    ) -> Vec<Solution> {
        let (program, is_rank2) = (self.0, self.0.system == System::Rank2);
        let closure = |term| Bound::Term(term, Rc::new(scope.clone()));
        let with = |pattern: &Pattern, bound: &Bound| -> Scope {
            scope
                .clone()
                .into_iter()
                .chain(pattern.variables().map(|variable| (variable, bound.clone())))
                .collect()
        };
        let redex = |pattern, body, argument: &Bound, rest, mut known: Solution| {
            let any = known.fresh();
            self.of_bound(None, argument, &any, known)
                .into_iter()
                .flat_map(|known| self.derive(body, &with(pattern, argument), rest, goal, known))
                .collect()
        };
        match (&program[term].kind, arguments) {
            (&TermKind::Application(function, argument), _) => self.derive(
                function,
                scope,
                &[&[closure(argument)], arguments].concat(),
                goal,
                known,
            ),
            (TermKind::Abstraction(pattern, body), [first, rest @ ..]) if is_rank2 => {
                redex(pattern, *body, first, rest, known)
            }
            (TermKind::Let { pattern, subject, body, .. }, _) if is_rank2 => {
                redex(pattern, *body, &closure(*subject), arguments, known)
            }
            (_, [earlier @ .., last]) => {
                let from = known.fresh();
                let applied =
                    self.derive(term, scope, earlier, &arrow(from.clone(), goal.clone()), known);
                applied
                    .into_iter()
                    .flat_map(|known| self.of_bound(None, last, &from, known))
                    .collect()
            }
            (TermKind::Variable(variable), _) => {
                self.of_bound(Some(*variable), &scope[variable], goal, known)
            }
            (&TermKind::Symbol(symbol), _) => {
                let instance = known.instance(&program.types, program[symbol].scheme.unwrap());
                Vec::from_iter(known.equate(&instance, goal))
            }
            (TermKind::Literal(spelling, _), _) => Vec::from_iter(
                known
                    .equate(&plain(if spelling.starts_with('"') { "String" } else { "int" }), goal),
            ),
            (TermKind::Structure(members), _) => {
                members.iter().fold(vec![known], |all, &member| {
                    all.into_iter()
                        .flat_map(|known| self.derive(member, scope, &[], goal, known))
                        .collect()
                })
            }
            (TermKind::Abstraction(pattern, body), _) => {
                let ([from, to], inner) =
                    ([known.fresh(), known.fresh()], self.guess(pattern.term, scope, &mut known));
                let matched = known
                    .equate(&arrow(from.clone(), to.clone()), goal)
                    .into_iter()
                    .flat_map(|known| self.derive(pattern.term, &inner, &[], &from, known));
                matched.flat_map(|known| self.derive(*body, &inner, &[], &to, known)).collect()
            }
            (TermKind::Let { pattern, subject, body, is_polymorphic }, _) => {
                let (guessed, all) = self.matching(pattern.term, *subject, scope, known);
                let inner = if *is_polymorphic {
                    with(pattern, &Bound::Part(pattern.term, *subject, Rc::new(scope.clone())))
                } else {
                    guessed
                };
                all.into_iter()
                    .flat_map(|known| self.derive(*body, &inner, &[], goal, known))
                    .collect()
            }
            _ => vec![known],
        }
    }

    fn guess(&self, pattern: TermId, scope: &Scope, known: &mut Solution) -> Scope {
        scope
            .clone()
            .into_iter()
            .chain(
                self.0
                    .variables_in(pattern)
                    .into_iter()
                    .map(|variable| (variable, Bound::Types(vec![known.fresh()]))),
            )
            .collect()
    }

    fn matching(
        &self,
        pattern: TermId,
        subject: TermId,
        scope: &Scope,
        mut known: Solution,
    ) -> (Scope, Vec<Solution>) {
        let (both, inner) = (known.fresh(), self.guess(pattern, scope, &mut known));
        let all = self
            .derive(subject, scope, &[], &both, known)
            .into_iter()
            .flat_map(|known| self.derive(pattern, &inner, &[], &both, known))
            .collect();
        (inner, all)
    }

    fn of_bound(
        &self,
        variable: Option<VariableId>,
        bound: &Bound,
        goal: &Tree,
        known: Solution,
    ) -> Vec<Solution> {
        match bound {
            Bound::Types(all) => {
                all.iter().filter_map(|type_| known.clone().equate(type_, goal)).collect()
            }
            Bound::Term(term, scope) => self.derive(*term, scope, &[], goal, known),
            Bound::Part(pattern, subject, scope) => {
                let (inner, all) = self.matching(*pattern, *subject, scope, known);
                all.into_iter()
                    .flat_map(|known| self.of_bound(None, &inner[&variable.unwrap()], goal, known))
                    .collect()
            }
        }
    }
}
