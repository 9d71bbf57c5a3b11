//! Replays each derivation: every judgment must follow from its premises by its rule. This shares no code with
//! inference, and unifies nothing.

use std::collections::HashMap;

use super::generate::{Generator, seeds};
use super::{check, import, written_cases};
use crate::derivation::{Assumption, By, Judgment};
use crate::explain::{Style, explain};
use crate::program::*;
use crate::types::{Type, TypeKind};

/// A type in which a bound variable is its distance from its quantifier.
#[derive(Clone, Debug)]
enum Form {
    Free(Type),
    Bound(usize),
    Node(String, Vec<Form>),
}

impl Form {
    fn parts_of(&self, wanted: &str) -> Option<&[Form]> {
        if let Self::Node(name, parts) = self { (name == wanted).then_some(parts) } else { None }
    }

    fn conjuncts(&self) -> &[Form] {
        self.parts_of("&").unwrap_or(std::slice::from_ref(self))
    }

    fn mentions(&self, variable: Type) -> bool {
        match self {
            Self::Free(other) => *other == variable,
            Self::Bound(_) => false,
            Self::Node(_, parts) => parts.iter().any(|part| part.mentions(variable)),
        }
    }
}

/// An intersection is a set.
impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        let covers = |one: &Self, other: &Self| {
            other.conjuncts().iter().all(|it| one.conjuncts().contains(it))
        };
        match (self, other) {
            _ if self.parts_of("&").or(other.parts_of("&")).is_some() => {
                covers(self, other) && covers(other, self)
            }
            (Self::Free(one), Self::Free(other)) => one == other,
            (Self::Bound(one), Self::Bound(other)) => one == other,
            (Self::Node(one, these), Self::Node(other, those)) => one == other && these == those,
            _ => false,
        }
    }
}

fn arrow(from: &Form, to: &Form) -> Form {
    Form::Node("->".into(), vec![from.clone(), to.clone()])
}

/// Whether putting types for the `open` variables makes `general` into `special`.
fn matches(
    general: &Form,
    special: &Form,
    open: &[Type],
    values: &mut HashMap<Type, Form>,
) -> bool {
    match (general, special) {
        (Form::Free(variable), _) if open.contains(variable) => {
            *values.entry(*variable).or_insert(special.clone()) == *special
        }
        (Form::Node(one, these), Form::Node(other, those))
            if one == other && these.len() == those.len() =>
        {
            these.iter().zip(those).all(|(one, other)| matches(one, other, open, values))
        }
        _ => general == special,
    }
}

struct Replay<'p>(&'p Program);

impl Replay<'_> {
    fn form_under(&self, of: Type, bound: &[Type]) -> Form {
        let types = &self.0.types;
        let name = match *types.kind(of) {
            TypeKind::Named(ref name, _) => name,
            TypeKind::Arrow(..) => "->",
            TypeKind::Intersection(_) => "&",
            TypeKind::Forall(variable, body) => {
                return Form::Node(
                    "forall".into(),
                    vec![self.form_under(body, &[&[variable], bound].concat())],
                );
            }
            _ => {
                return bound
                    .iter()
                    .position(|&it| it == types.find(of))
                    .map_or(Form::Free(types.find(of)), Form::Bound);
            }
        };
        Form::Node(
            name.into(),
            types.kind(of).parts().map(|part| self.form_under(part, bound)).collect(),
        )
    }

    fn form(&self, of: Type) -> Form {
        self.form_under(of, &[])
    }

    /// Takes at most `most` quantifiers off a type, and returns what each variable is in `special`, if that is an instance.
    fn instance(
        &self,
        mut general: Type,
        mut open: Vec<Type>,
        most: usize,
        special: Type,
    ) -> Option<Vec<Form>> {
        for _ in 0..most {
            let TypeKind::Forall(variable, body) = *self.0.types.kind(general) else { break };
            open.push(variable);
            general = body;
        }
        let mut values = HashMap::new();
        matches(&self.form(general), &self.form(special), &open, &mut values)
            .then(|| values.into_values().collect())
    }

    fn is_free_in(&self, variable: Type, context: &[Assumption]) -> bool {
        context
            .iter()
            .any(|it| !it.quantified.contains(&variable) && self.form(it.type_).mentions(variable))
    }

    fn is_axiom(&self, Judgment { term, type_, .. }: &Judgment, context: &[Assumption]) -> bool {
        let (program, types) = (self.0, &self.0.types);
        match program[*term].kind {
            TermKind::Variable(variable) => {
                context.iter().rfind(|it| it.variable == variable).is_some_and(|known| {
                    let is_rank2 = program.system == System::Rank2;
                    let conjuncts = match types.kind(known.type_) {
                        TypeKind::Intersection(all) => all.clone(),
                        _ => vec![known.type_],
                    };
                    let most = if is_rank2 { usize::MAX } else { 0 };
                    conjuncts.into_iter().any(|it| {
                        self.instance(it, known.quantified.clone(), most, *type_).is_some()
                    })
                })
            }
            TermKind::Symbol(symbol) => {
                // A function whose group has an error is left with no type.
                program[symbol].scheme.is_none_or(|scheme| {
                    self.instance(scheme, types.quantified(scheme), 0, *type_).is_some()
                })
            }
            TermKind::Literal(_, known) => self.form(known) == self.form(*type_),
            ref kind => matches!(kind, TermKind::Wildcard | TermKind::Stk),
        }
    }

    /// `context` is that of the conclusion.
    fn follows(&self, judgment: &Judgment, context: &[Assumption]) -> bool {
        let Judgment { by, term, type_, premises, .. } = judgment;
        let (program, whole) = (self.0, self.form(*type_));
        let terms: Vec<TermId> = premises.iter().map(|premise| premise.term).collect();
        let forms: Vec<Form> = premises.iter().map(|premise| self.form(premise.type_)).collect();
        let written =
            |part: TermId| if let TermKind::Type(it) = program[part].kind { it } else { panic!() };
        match (by, &program[*term].kind, &forms[..]) {
            (By::Variable | By::Symbol | By::Stuck, _, []) => self.is_axiom(judgment, context),
            (By::Structure, TermKind::Structure(members), _) => {
                members.iter().all(|it| terms.contains(it))
                    && forms.iter().all(|form| *form == whole)
            }
            (By::Application, kind, [function, argument]) => {
                let parts = match *kind {
                    TermKind::Application(function, argument) => [function, argument],
                    TermKind::Let { subject, .. } => [*term, subject],
                    _ => return false,
                };
                terms == parts && *function == arrow(argument, &whole)
            }
            (By::Abstraction, TermKind::Abstraction(pattern, body), [from, to]) => {
                terms == [pattern.term, *body] && whole == arrow(from, to)
            }
            (
                By::Abstraction,
                TermKind::Abstraction(_, body) | TermKind::Let { body, .. },
                [to],
            ) => {
                let Some([from, result]) = whole.parts_of("->") else { return false };
                terms == [*body]
                    && result == to
                    && premises[0].assumed.iter().all(|it| self.form(it.type_) == *from)
            }
            (
                By::Let,
                TermKind::Let { pattern, subject, body, is_polymorphic },
                [given, matched, result],
            ) => {
                let mut generalised = premises[2].assumed.iter().flat_map(|it| &it.quantified);
                terms == [*subject, pattern.term, *body]
                    && (given, result) == (matched, &whole)
                    && generalised
                        .all(|&variable| *is_polymorphic && !self.is_free_in(variable, context))
            }
            (By::TypeAbstraction, TermKind::Abstraction(pattern, body), [_]) => {
                let body_type = self.form_under(premises[0].type_, &[written(pattern.term)]);
                terms == [*body] && whole == Form::Node("forall".into(), vec![body_type])
            }
            (By::TypeApplication, &TermKind::Application(function, argument), [_]) => {
                let values = self.instance(premises[0].type_, vec![], 1, *type_);
                terms == [function]
                    && values
                        .is_some_and(|all| all.iter().all(|it| *it == self.form(written(argument))))
            }
            (By::TypeLet, TermKind::Let { pattern, subject, .. }, [_]) => {
                let values =
                    self.instance(premises[0].type_, vec![written(pattern.term)], 0, *type_);
                values.is_some_and(|all| all.iter().all(|it| *it == self.form(written(*subject))))
            }
            (By::Instance, _, [_]) => {
                terms == [*term] && self.instance(premises[0].type_, vec![], 1, *type_).is_some()
            }
            (By::Generalization, _, [_]) => {
                let most = if program.system == System::Rank2 { usize::MAX } else { 1 };
                let is_new = |value: &Form| matches!(*value, Form::Free(variable) if !self.is_free_in(variable, context) && !whole.mentions(variable));
                terms == [*term]
                    && self
                        .instance(*type_, vec![], most, premises[0].type_)
                        .is_some_and(|all| all.iter().all(is_new))
            }
            (By::Intersection, _, [_, _, ..]) => {
                terms.iter().all(|it| it == term) && whole == Form::Node("&".into(), forms)
            }
            (By::Lifting, _, [_]) => terms == [*term] && self.lifts(premises[0].type_, *type_),
            (By::Rule, ..) => self.is_typed_rule(&terms, &forms, &whole),
            _ => false,
        }
    }

    /// Whether each argument that `special` promises gives all the conjuncts that `general` needs.
    fn lifts(&self, general: Type, special: Type) -> bool {
        let types = &self.0.types;
        let conjuncts = |of: Type| {
            if let TypeKind::Intersection(all) = types.kind(of) { all.clone() } else { vec![of] }
        };
        let (&TypeKind::Arrow(needed, rest), &TypeKind::Arrow(given, other_rest)) =
            (types.kind(general), types.kind(special))
        else {
            return self.form(general) == self.form(special);
        };
        let is_given = |mut needed: Type| {
            while let TypeKind::Forall(_, body) = *types.kind(needed) {
                needed = body;
            }
            conjuncts(given)
                .into_iter()
                .any(|it| self.instance(it, vec![], usize::MAX, needed).is_some())
        };
        conjuncts(needed).into_iter().all(is_given) && self.lifts(rest, other_rest)
    }

    fn is_typed_rule(&self, terms: &[TermId], forms: &[Form], whole: &Form) -> bool {
        let rule = self.0.rule(self.0.explained.unwrap());
        let left = if self.0.system == System::Rank2 {
            vec![rule.left.term]
        } else {
            rule.arguments.clone()
        };
        let sides = rule.conditions.iter().flat_map(|condition| condition.sides);
        let (patterns, [right, compared @ ..]) = forms.split_at(left.len()) else { return false };
        let has_type = match self.0.system {
            System::Rank2 => patterns[0] == *right && right == whole,
            _ => patterns.iter().rev().fold(right.clone(), |to, from| arrow(from, &to)) == *whole,
        };
        terms.iter().copied().eq(left.into_iter().chain([rule.right]).chain(sides))
            && has_type
            && compared.chunks(2).all(|pair| pair[0] == pair[1])
    }

    fn first_wrong(&self, judgment: &Judgment, outer: &[Assumption]) -> Option<By> {
        let context = [outer, &judgment.assumed].concat();
        let below =
            || judgment.premises.iter().find_map(|premise| self.first_wrong(premise, &context));
        if self.follows(judgment, &context) { below() } else { Some(judgment.by) }
    }
}

/// Replays the derivation of each sound item of a file, and returns how many there were.
pub fn replay_all(text: &str) -> usize {
    let checked = check(text);
    let has_term = |&item: &ItemId| !checked[item].is_broken && !checked[item].terms.is_empty();
    let replay = |item: ItemId| {
        let program = crate::derive(text, &import, item);
        let shown = explain(&program, Style::Text).unwrap();
        let [root] = &program.judgments[..] else { panic!("{text}\n{shown}") };
        assert!(!program[item].is_broken, "{text}\n{shown}");
        assert_eq!(
            Replay(&program).first_wrong(root, &program.context_of(item, root)),
            None,
            "{text}\n{shown}"
        );
    };
    checked.item_ids().filter(has_term).map(replay).count()
}

fn derived(text: &str) -> Program {
    crate::derive(text, &import, check(text).item_ids().next_back().unwrap())
}

#[test]
fn the_derivations_of_the_cases_replay() {
    assert!(written_cases().map(|(_, text)| replay_all(text)).sum::<usize>() > 200);
}

#[test]
fn the_derivations_of_random_programs_replay() {
    for system in [System::Rhostk, System::Opaque, System::Relaxed, System::Rank2] {
        for dice in seeds(3) {
            let mut generator = Generator::new(dice, system);
            let term = if system.is_rho() || generator.dice.bool() {
                generator.term(3)
            } else {
                generator.function()
            };
            replay_all(&format!("{} eval {term}", generator.text));
        }
    }
}

#[test]
fn a_derivation_with_one_wrong_type_does_not_replay() {
    let program = derived("system rhostk eval (X -> 1) \"one\"");
    let mut root = program.judgments[0].clone();
    root.premises[1].type_ = root.type_;
    assert_eq!(Replay(&program).first_wrong(&root, &[]), Some(By::Application));
}

#[test]
fn an_explanation_has_contexts_schemes_steps_and_one_name_for_a_variable() {
    for (text, parts) in [
        (
            "system rhostk eval let I << X -> X in I 1",
            &["Γ, I : forall 't1. 't1 -> 't1 ⊢ I : int -> int", "gives  't3 := int"][..],
        ),
        ("system rhostk con pr : int -> int -> int eval pr(1, 2)", &["Γ ⊢ pr 1 : int -> int"]),
        ("system rank2 eval (F -> F F) (X -> X)", &["(∩I) Γ ⊢ X -> X : "]),
        (
            "system relaxed type b con b : 'a -> b eval b X -> 1",
            &["X : 't1 has the opacifying variable 't1"],
        ),
        (
            "system rhostk eval X -> X X",
            &["Γ, X : 't2 -> 't3 ⊢ X", "has no solution", "expected `'t2`, found `'t2 -> 't3`"],
        ),
    ] {
        let shown = explain(&derived(text), Style::Text).unwrap();
        assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
    }
}
