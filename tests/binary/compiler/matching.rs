//! Random signatures, patterns and subjects. The compiled matches must give the solutions of the naive
//! matcher in the same order, and each variable must have the sort that hover gives it.
//!
//! Every signature has the sorts `T`, `U` and `L`, and two list operators of sort `L`. It is declared by
//! Gom, or by mappings. With mappings, `U` is a subsort of `T`, and one of the lists is an array.

use std::cell::Cell;
use std::fmt::Write;

use super::draw;
use super::naive::{Pattern, Solution, Term, joined, solutions};
use crate::client::at;
use crate::dice::Dice;
use crate::{Folder, java};

const SIGNATURES: u32 = 4;
const MATCHES_EACH: u32 = 90;

struct Operator {
    name: String,
    sort: &'static str,
    /// The sorts of the slots. A list has none, and its elements are of sort `T`.
    slots: Option<Vec<&'static str>>,
}

struct Signature {
    operators: Vec<Operator>,
    is_mapped: bool,
    /// How many aliases have been named. An alias has the very sort of its pattern, so none is repeated.
    aliases: Cell<usize>,
}

struct Rule {
    patterns: Vec<Pattern>,
    /// Two variables that must differ.
    guard: Option<[String; 2]>,
    variables: Vec<String>,
}

struct Match {
    sorts: Vec<&'static str>,
    rules: Vec<Rule>,
    subjects: Vec<Vec<Term>>,
}

impl Signature {
    fn random(dice: &mut Dice) -> Self {
        let fixed =
            [("a", "T"), ("b", "T"), ("u", "U")].map(|(name, sort)| (name, sort, Some(vec![])));
        let lists = ["list", "array"].map(|name| (name, "L", None));
        let mut operators: Vec<Operator> = fixed
            .into_iter()
            .chain(lists)
            .map(|(name, sort, slots)| Operator { name: name.into(), sort, slots })
            .collect();
        for number in 0..3 + dice.roll(4) {
            let slots = (0..=dice.roll(3)).map(|_| *dice.pick(&["T", "L", "U", "T"])).collect();
            let sort = *dice.pick(&["T", "T", "U"]);
            operators.push(Operator { name: format!("f{number}"), sort, slots: Some(slots) });
        }
        Self { operators, is_mapped: false, aliases: Cell::new(0) }
    }

    fn named(&self, name: &str) -> &Operator {
        self.operators.iter().find(|operator| operator.name == name).unwrap()
    }

    fn is_below(&self, sort: &str, above: &str) -> bool {
        sort == above || (self.is_mapped && (sort, above) == ("U", "T"))
    }

    fn operator(&self, dice: &mut Dice, sort: &str, depth: usize) -> &Operator {
        let fits = |operator: &&Operator| {
            self.is_below(operator.sort, sort)
                && (depth > 0 || operator.slots.as_ref().is_none_or(Vec::is_empty))
        };
        let fitting: Vec<&Operator> = self.operators.iter().filter(fits).collect();
        fitting[dice.roll(fitting.len())]
    }

    fn term(&self, dice: &mut Dice, sort: &str, depth: usize) -> Term {
        let operator = self.operator(dice, sort, depth);
        let sorts = operator.slots.clone().unwrap_or_else(|| vec!["T"; dice.roll(4)]);
        let arguments =
            sorts.iter().map(|sort| self.term(dice, sort, depth.saturating_sub(1))).collect();
        Term { operator: operator.name.clone(), arguments }
    }

    /// A variable is named after its sort or its list, so that a repeated one is well typed. Under `!`,
    /// it keeps to its own sort, since a slot there narrows it everywhere.
    fn variable(&self, dice: &mut Dice, sort: &str, is_negated: bool) -> String {
        let sort = if self.is_below(sort, "T") && !is_negated { "T" } else { sort };
        format!("x{sort}{}", dice.roll(3))
    }

    fn pattern(&self, dice: &mut Dice, sort: &str, depth: usize, is_negated: bool) -> Pattern {
        match dice.roll(10) {
            0 => Pattern::Variable("_".into()),
            1..=4 => Pattern::Variable(self.variable(dice, sort, is_negated)),
            5 => Pattern::Not(self.application(dice, sort, depth, true).into()),
            6 if !is_negated => Pattern::Alias(
                format!("y{}", self.aliases.replace(self.aliases.get() + 1)),
                self.application(dice, sort, depth, false).into(),
            ),
            _ => self.application(dice, sort, depth, is_negated),
        }
    }

    fn application(&self, dice: &mut Dice, sort: &str, depth: usize, is_negated: bool) -> Pattern {
        let (operator, below) = (self.operator(dice, sort, depth), depth.saturating_sub(1));
        let item = |dice: &mut Dice| match dice.roll(5) {
            0 => Pattern::Star("_".into()),
            1 | 2 => Pattern::Star(format!("x{}{}", operator.name, dice.roll(3))),
            _ => self.pattern(dice, "T", below, is_negated),
        };
        let arguments = match &operator.slots {
            Some(slots) => {
                slots.iter().map(|sort| self.pattern(dice, sort, below, is_negated)).collect()
            }
            None => (0..dice.roll(5)).map(|_| item(dice)).collect(),
        };
        Pattern::Application(operator.name.clone(), arguments)
    }

    /// Makes a term that a pattern is likely to match.
    fn instance(&self, dice: &mut Dice, pattern: &Pattern, sort: &str) -> Vec<Term> {
        match pattern {
            Pattern::Star(_) => (0..dice.roll(3)).map(|_| self.term(dice, "T", 0)).collect(),
            Pattern::Alias(_, inner) => self.instance(dice, inner, sort),
            Pattern::Application(name, arguments) => {
                let sorts = self.named(name).slots.clone().unwrap_or(vec!["T"; arguments.len()]);
                let arguments = arguments
                    .iter()
                    .zip(sorts)
                    .flat_map(|(it, sort)| self.instance(dice, it, sort));
                vec![Term { operator: name.clone(), arguments: arguments.collect() }]
            }
            _ => {
                let depth = dice.roll(3) / 2;
                vec![self.term(dice, sort, depth)]
            }
        }
    }

    fn random_match(&self, dice: &mut Dice) -> Match {
        let sorts: Vec<_> = (0..=dice.roll(3) / 2).map(|_| *dice.pick(&["L", "T", "L"])).collect();
        let rule = |dice: &mut Dice| {
            let patterns: Vec<_> =
                sorts.iter().map(|sort| self.application(dice, sort, 2, false)).collect();
            let mut variables = Vec::new();
            patterns.iter().for_each(|pattern| add_bound(pattern, &mut variables));
            let of_sort: Vec<_> =
                variables.iter().filter(|name| name.starts_with("xT")).cloned().collect();
            let guard = of_sort.first_chunk().filter(|_| dice.roll(3) == 0).cloned();
            Rule { patterns, guard, variables }
        };
        let rules: Vec<Rule> = (0..=dice.roll(6)).map(|_| rule(dice)).collect();
        let subjects = rules.iter().chain(&rules).map(|rule| {
            rule.patterns
                .iter()
                .zip(&sorts)
                .flat_map(|(pattern, sort)| self.instance(dice, pattern, sort))
                .collect()
        });
        Match { subjects: subjects.collect(), sorts, rules }
    }

    fn slots_of(operator: &Operator) -> String {
        let slot = |(at, sort)| format!("{}s{at}:{sort}", operator.name);
        match &operator.slots {
            Some(slots) => slots.iter().enumerate().map(slot).collect::<Vec<_>>().join(", "),
            None => "T*".into(),
        }
    }

    fn declarations(&self) -> String {
        if self.is_mapped {
            return MAPPED_SORTS.to_owned()
                + &self.operators.iter().map(Self::mapping).collect::<String>();
        }
        let sort = |sort| {
            let operators = self.operators.iter().filter(|operator| operator.sort == sort);
            let written: Vec<_> =
                operators.map(|it| format!("{}({})", it.name, Self::slots_of(it))).collect();
            format!("{sort} = {}\n", written.join(" | "))
        };
        format!("%gom {{ module M abstract syntax\n{}}}\n", ["T", "U", "L"].map(sort).concat())
    }

    fn mapping(operator: &Operator) -> String {
        let (Operator { name, sort, .. }, domain) = (operator, Self::slots_of(operator));
        let make = |arguments: &str| format!("new {sort}(\"{name}\"{arguments})");
        let (keyword, members) = match (&operator.slots, name.as_str()) {
            (None, "list") => ("oplist", format!("make_empty() {{ {} }} {LIST_MEMBERS}", make(""))),
            (None, _) => ("oparray", format!("make_empty(n) {{ {} }} {ARRAY_MEMBERS}", make(""))),
            (Some(slots), _) => {
                let get = |(at, sort)| {
                    format!("get_slot({name}s{at}, t) {{ ({sort}) t.children.get({at}) }} ")
                };
                let names: String = (0..slots.len()).map(|at| format!(", p{at}")).collect();
                let gets: String = slots.iter().enumerate().map(get).collect();
                (
                    "op",
                    format!(
                        "{gets}make({}) {{ {} }}",
                        names.trim_start_matches(", "),
                        make(&names)
                    ),
                )
            }
        };
        format!(
            "%{keyword} {sort} {name}({domain}) {{ is_fsym(t) {{ t.name.equals(\"{name}\") }} {members} }}\n"
        )
    }
}

const MAPPED_SORTS: &str = r#"
static class Node {
  final String name; final java.util.List<Node> children;
  Node(String name, Node... children) { this.name = name; this.children = new java.util.ArrayList<>(java.util.Arrays.asList(children)); }
  public String toString() { return name + "(" + children.stream().map(Node::toString).collect(java.util.stream.Collectors.joining(",")) + ")"; }
}
static class T extends Node { T(String name, Node... children) { super(name, children); } }
static class U extends T { U(String name, Node... children) { super(name, children); } }
static class L extends Node {
  L(String name, Node... children) { super(name, children); }
  L copy() { return new L(name, children.toArray(new Node[0])); }
  L with(int at, T element) { L list = copy(); list.children.add(at, element); return list; }
  L tail() { L list = copy(); list.children.remove(0); return list; }
}
%typeterm T { implement { T } is_sort(t) { t instanceof T } equals(a, b) { a.toString().equals(b.toString()) } }
%typeterm U extends T { implement { U } is_sort(t) { t instanceof U } equals(a, b) { a.toString().equals(b.toString()) } }
%typeterm L { implement { L } is_sort(t) { t instanceof L } equals(a, b) { a.toString().equals(b.toString()) } }
"#;

const LIST_MEMBERS: &str = "make_insert(e, l) { l.with(0, e) } get_head(l) { (T) l.children.get(0) } \
    get_tail(l) { l.tail() } is_empty(l) { l.children.isEmpty() }";

const ARRAY_MEMBERS: &str = "make_append(e, l) { l.with(l.children.size(), e) } \
    get_element(l, n) { (T) l.children.get(n) } get_size(l) { l.children.size() }";

/// Adds the variables that occur outside any `!`.
fn add_bound(pattern: &Pattern, names: &mut Vec<String>) {
    if let Pattern::Variable(name) | Pattern::Star(name) | Pattern::Alias(name, _) = pattern
        && name != "_"
        && !names.contains(name)
    {
        names.push(name.clone());
    }
    match pattern {
        Pattern::Alias(_, inner) => add_bound(inner, names),
        Pattern::Application(_, arguments) => arguments.iter().for_each(|it| add_bound(it, names)),
        _ => {}
    }
}

fn holds_to_the_naive_matcher(signature: &Signature, matches: &[Match]) {
    let import = if signature.is_mapped { "" } else { "import main.m.types.*;" };
    let mut text = format!("{import}\npublic class Main {{\n{}", signature.declarations());
    let (mut expected, mut calls, mut bound) = (Vec::new(), String::new(), Vec::new());
    for (number, block) in matches.iter().enumerate() {
        let names: Vec<_> = (0..block.sorts.len()).map(|at| format!("s{at}")).collect();
        let parameters: Vec<_> =
            block.sorts.iter().zip(&names).map(|(sort, name)| format!("{sort} {name}")).collect();
        _ = writeln!(
            text,
            "static void match{number}({}) {{ %match({}) {{",
            joined(&parameters),
            joined(&names)
        );
        let first_line = text.lines().count();
        let heads: Vec<String> = block
            .rules
            .iter()
            .map(|rule| {
                let guard = rule.guard.as_ref().map(|[one, other]| format!(" && {one} != {other}"));
                joined(&rule.patterns) + &guard.unwrap_or_default()
            })
            .collect();
        for (rule, head) in block.rules.iter().zip(&heads) {
            let values: String =
                rule.variables.iter().map(|name| format!(" + \" \" + `{name}")).collect();
            _ = writeln!(text, "{head} -> {{ System.out.println(\"{head}:\"{values}); }}");
        }
        _ = writeln!(text, "}} }}\nstatic void run{number}() {{");
        for subjects in &block.subjects {
            let terms: Vec<_> = subjects.iter().map(|subject| format!("`{subject}")).collect();
            _ = writeln!(
                text,
                "System.out.println(\"on {}\"); match{number}({});",
                joined(subjects),
                joined(&terms)
            );
            expected.push(format!("on {}", joined(subjects)));
            for (at, rule) in block.rules.iter().enumerate() {
                let mut all = solutions(&rule.patterns, subjects, Solution::default());
                all.retain(|found| {
                    rule.guard
                        .as_ref()
                        .is_none_or(|[one, other]| found.value(one) != found.value(other))
                });
                for found in all {
                    let values =
                        rule.variables.iter().map(|name| (name, found.value(name).unwrap()));
                    bound.extend(
                        values
                            .clone()
                            .map(|(name, value)| (first_line + at, name, value.operator.clone())),
                    );
                    expected.push(
                        heads[at].clone()
                            + ":"
                            + &values.map(|(_, value)| format!(" {value}")).collect::<String>(),
                    );
                }
            }
        }
        text += "}\n";
        calls += &format!("run{number}(); ");
    }
    _ = writeln!(text, "public static void main(String[] args) {{ {calls}}}\n}}");
    let folder = Folder::new(&[("Main.t", &text)]);
    let printed = folder.printed();
    for (at, (line, wanted)) in printed.lines().zip(&expected).enumerate() {
        assert_eq!(line, wanted, "after {:#?}", &expected[at.saturating_sub(5)..at]);
    }
    assert_eq!(printed.lines().count(), expected.len());
    assert!(bound.len() > 5 * matches.len(), "too few patterns match for the test to mean much");
    bound.sort();
    bound.dedup();
    has_inferred_sorts(signature, &folder, &text, &bound);
}

/// Takes each variable's line and name, with the operator of a value that it had at run time.
fn has_inferred_sorts(
    signature: &Signature,
    folder: &Folder,
    text: &str,
    bound: &[(usize, &String, String)],
) {
    let (mut client, uri, lines) =
        (folder.serve(), folder.url("Main.t"), Vec::from_iter(text.lines()));
    client.open(&uri, text);
    for (line, name, operator) in bound {
        let column = lines[*line].rfind(&format!("`{name}")).unwrap() + 1;
        let hover = client.request("textDocument/hover", at(&uri, [*line, column]));
        let shown = hover["contents"]["value"].as_str().unwrap().lines().nth(1).unwrap();
        let (_, inferred) = shown.split_once(": ").unwrap();
        let (sort, decoration) = inferred.split_once('^').unwrap_or((inferred, "?"));
        let is_of_sort = signature.is_below(signature.named(operator).sort, sort);
        assert!(
            is_of_sort && ["?", operator].contains(&decoration),
            "{shown} is a {operator} in {}",
            lines[*line]
        );
    }
}

fn random_matches(is_mapped: bool) {
    let Some(_) = java::javac() else { return };
    for signature in draw(SIGNATURES, |dice| Signature { is_mapped, ..Signature::random(dice) }) {
        holds_to_the_naive_matcher(
            &signature,
            &draw(MATCHES_EACH, |dice| signature.random_match(dice)),
        );
    }
}

#[test]
fn matches_on_gom_terms_have_the_naive_solutions_and_the_inferred_sorts() {
    random_matches(false);
}

#[test]
fn matches_through_mappings_have_the_naive_solutions_and_the_inferred_sorts() {
    random_matches(true);
}
