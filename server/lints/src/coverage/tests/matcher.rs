//! Matching by brute force, as the oracle.

use syntax::{File, Rule, TermId, TermKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Ground(pub &'static str, pub Vec<Ground>);

type Values<'f> = Vec<(&'f str, Ground)>;

pub struct Matcher<'f> {
    pub file: &'f File,
    pub text: &'f str,
}

impl<'f> Matcher<'f> {
    /// Every way to extend `values` so that the pattern matches.
    fn solutions(&self, pattern: TermId, term: &Ground, values: Values<'f>) -> Vec<Values<'f>> {
        let only_if = |holds: bool| if holds { vec![values.clone()] } else { vec![] };
        match &self.file[pattern].kind {
            TermKind::Wildcard { .. } => only_if(true),
            TermKind::Variable { name, .. } => {
                match values.iter().find(|(bound, _)| *bound == name.text) {
                    Some((_, value)) => only_if(value == term),
                    None => vec![[values, vec![(name.text.as_str(), term.clone())]].concat()],
                }
            }
            TermKind::Literal(_) => only_if(&self.text[self.file[pattern].span] == term.0),
            TermKind::Alternatives(literals) => {
                only_if(literals.iter().any(|&literal| self.matches(literal, term)))
            }
            TermKind::Anti(inner) => {
                only_if(self.solutions(*inner, term, values.clone()).is_empty())
            }
            TermKind::Application(application) => {
                let arguments: Vec<TermId> =
                    application.arguments.iter().map(|argument| argument.term).collect();
                match (application.operator.text.as_str(), &term.1[..]) {
                    ("Emptyl", items) => only_if(items.is_empty()),
                    ("Consl", []) => vec![],
                    ("Consl", [first, rest @ ..]) => self.sequence(
                        &arguments,
                        &[first.clone(), Ground("l", rest.to_vec())],
                        values,
                    ),
                    _ if application.heads().all(|head| head.text != term.0) => vec![],
                    (_, items) => self.sequence(
                        &arguments,
                        if application.by_slot { &items[..1] } else { items },
                        values,
                    ),
                }
            }
            other => panic!("{other:?} is not generated"),
        }
    }

    fn sequence(
        &self,
        patterns: &[TermId],
        items: &[Ground],
        values: Values<'f>,
    ) -> Vec<Values<'f>> {
        let Some((&first, rest)) = patterns.split_first() else {
            return if items.is_empty() { vec![values] } else { vec![] };
        };
        let splits: Vec<(Ground, usize)> = match self.file[first].kind.is_star() {
            true => (0..=items.len())
                .map(|length| (Ground("l", items[..length].to_vec()), length))
                .collect(),
            false => items.first().map(|item| (item.clone(), 1)).into_iter().collect(),
        };
        let go_on = |(taken, length): (Ground, usize)| {
            self.solutions(first, &taken, values.clone())
                .into_iter()
                .flat_map(move |values| self.sequence(rest, &items[length..], values))
        };
        splits.into_iter().flat_map(go_on).collect()
    }

    fn matches(&self, pattern: TermId, term: &Ground) -> bool {
        !self.solutions(pattern, term, vec![]).is_empty()
    }

    /// Whether a rule's patterns match a term, whatever its guard says.
    pub fn may_fire(&self, rule: &Rule, term: &Ground) -> bool {
        self.matches(rule.condition.conjuncts()[0].patterns()[0], term)
    }
}
