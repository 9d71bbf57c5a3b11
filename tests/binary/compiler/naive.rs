//! Matching as the manual defines it, with no thought for speed. It shares no code with the compiler.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub operator: String,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// A variable named `_` binds nothing.
    Variable(String),
    Star(String),
    Application(String, Vec<Pattern>),
    Alias(String, Box<Pattern>),
    Not(Box<Pattern>),
}

/// The values of the variables, and the anti-patterns that wait until all those are known.
#[derive(Clone, Default)]
pub struct Solution {
    values: Vec<(String, Term)>,
    refused: Vec<(Pattern, Term)>,
}

impl Solution {
    pub fn value(&self, name: &str) -> Option<&Term> {
        self.values.iter().find(|(known, _)| known == name).map(|(_, term)| term)
    }

    fn bind(mut self, name: &str, term: &Term) -> Option<Self> {
        match self.value(name) {
            Some(earlier) if earlier != term => return None,
            None if name != "_" => self.values.push((name.into(), term.clone())),
            _ => {}
        }
        Some(self)
    }
}

/// Lists the solutions of some patterns on as many subjects, from left to right, shorter sublists first.
pub fn solutions(patterns: &[Pattern], subjects: &[Term], start: Solution) -> Vec<Solution> {
    let mut all = of_sequence("", patterns, subjects, start);
    all.retain(|solution| {
        let known = Solution { values: solution.values.clone(), refused: vec![] };
        solution.refused.iter().all(|(pattern, term)| {
            solutions(std::slice::from_ref(pattern), std::slice::from_ref(term), known.clone())
                .is_empty()
        })
    });
    all
}

fn of_sequence(
    operator: &str,
    patterns: &[Pattern],
    terms: &[Term],
    known: Solution,
) -> Vec<Solution> {
    let Some((first, rest)) = patterns.split_first() else {
        return if terms.is_empty() { vec![known] } else { vec![] };
    };
    let starts: Vec<(Solution, usize)> = match (first, terms.first()) {
        (Pattern::Star(name), _) => (0..=terms.len())
            .filter_map(|length| {
                let sublist =
                    Term { operator: operator.into(), arguments: terms[..length].to_vec() };
                Some((known.clone().bind(name, &sublist)?, length))
            })
            .collect(),
        (_, Some(term)) => {
            of_term(first, term, known).into_iter().map(|found| (found, 1)).collect()
        }
        (_, None) => vec![],
    };
    starts
        .into_iter()
        .flat_map(|(found, taken)| of_sequence(operator, rest, &terms[taken..], found))
        .collect()
}

fn of_term(pattern: &Pattern, term: &Term, mut known: Solution) -> Vec<Solution> {
    match pattern {
        Pattern::Variable(name) | Pattern::Star(name) => {
            known.bind(name, term).into_iter().collect()
        }
        Pattern::Application(operator, _) if *operator != term.operator => vec![],
        Pattern::Application(operator, arguments) => {
            of_sequence(operator, arguments, &term.arguments, known)
        }
        Pattern::Alias(name, inner) => {
            known.bind(name, term).map_or(vec![], |found| of_term(inner, term, found))
        }
        Pattern::Not(negated) => {
            known.refused.push(((**negated).clone(), term.clone()));
            vec![known]
        }
    }
}

pub fn joined(items: &[impl fmt::Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}({})", self.operator, joined(&self.arguments))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(out, "{name}"),
            Self::Star(name) => write!(out, "{name}*"),
            Self::Application(operator, arguments) => {
                write!(out, "{operator}({})", joined(arguments))
            }
            Self::Alias(name, inner) => write!(out, "{name}@{inner}"),
            Self::Not(negated) => write!(out, "!{negated}"),
        }
    }
}
