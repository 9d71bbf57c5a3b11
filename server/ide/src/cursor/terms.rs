//! The place of the cursor in a pattern or a term.

use super::{Site, Word, last};
use tom::signature::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// The pattern for the subject of that number.
    Pattern(usize),
    /// A pattern after `&&` or `||`, or the start of a comparison.
    Constraint,
    Subject,
    /// A term as an action.
    Result,
    /// After a strategy's `extends`.
    Strategy,
    Backquote,
}

/// An open bracket.
#[derive(Debug, Default)]
pub struct Call<'t> {
    /// Empty for a bracket that follows no name.
    pub operator: &'t str,
    pub by_slot: bool,
    pub commas: usize,
    /// The slot whose value is being typed.
    pub slot: Option<&'t str>,
    pub used_slots: Vec<&'t str>,
}

impl Call<'_> {
    pub fn active_slot(&self, operator: &Operator) -> Option<usize> {
        if self.by_slot {
            operator.slot(self.slot?)
        } else {
            Some(self.commas).filter(|&at| at < operator.slots.len())
        }
    }
}

#[derive(Debug)]
pub struct TermSite<'t> {
    /// Of the outermost term.
    pub position: Position,
    /// Outer first.
    pub calls: Vec<Call<'t>>,
    /// After a dot, where only Java can follow.
    pub is_member: bool,
}

impl<'t> TermSite<'t> {
    fn new(position: Position) -> Self {
        Self { position, calls: vec![], is_member: false }
    }

    pub fn is_pattern(&self) -> bool {
        matches!(self.position, Position::Pattern(_) | Position::Constraint)
    }

    /// Follows the last of `words`. Returns `false` if that closes a bracket which it never saw
    /// open.
    fn step(&mut self, words: &[Word<'t>]) -> bool {
        let text = |back: usize| words.len().checked_sub(back + 1).map_or("", |at| words[at].text);
        self.is_member = text(0) == ".";
        match (text(0), self.calls.last_mut()) {
            ("(" | "[", _) => self.calls.push(Call {
                operator: operator_before(&words[..words.len() - 1]),
                by_slot: text(0) == "[",
                ..Call::default()
            }),
            (")" | "]", _) => return self.calls.pop().is_some(),
            (",", Some(call)) => (call.commas, call.slot) = (call.commas + 1, None),
            ("=", Some(call)) if call.by_slot && call.slot.is_none() => {
                call.slot = Some(text(1));
                call.used_slots.push(text(1));
            }
            _ => {}
        }
        true
    }
}

fn operator_before<'t>(words: &[Word<'t>]) -> &'t str {
    match words {
        [.., dot, _] if matches!(dot.text, "." | "new") => "",
        [.., name] if name.is_name => name.text,
        [rest @ .., Word { text: "?", .. }] => operator_before(rest),
        // In `(f|g)(`, either will do.
        [.., Word { text: "|", .. }, name, Word { text: ")", .. }] => name.text,
        _ => "",
    }
}

pub(super) fn in_backquote<'t>(words: &[Word<'t>], cursor: u32) -> Site<'t> {
    let mut site: Option<TermSite> = None;
    for (at, word) in words.iter().enumerate() {
        let follows_backquote = at > 0 && words[at - 1].text == "`";
        let opens = matches!(word.text, "(" | "[")
            && at > 0
            && (follows_backquote || words[at - 1].is_name);
        match &mut site {
            Some(open)
                if !open.calls.is_empty() || opens || (follows_backquote && word.is_name) =>
            {
                _ = open.step(&words[..=at])
            }
            _ => site = (word.text == "`").then(|| TermSite::new(Position::Backquote)),
        }
    }
    let is_at_start = words.last().is_some_and(|word| word.text == "`" && word.span.end == cursor);
    site.filter(|site| is_at_start || !site.calls.is_empty()).map_or(Site::Nothing, Site::Term)
}

/// `None` if the header has ended.
pub(super) fn in_header<'t>(words: &[Word<'t>], position: Position) -> Option<Site<'t>> {
    let mut site = TermSite::new(position);
    (0..words.len())
        .all(|at| words[at].text != "{" && site.step(&words[..=at]))
        .then_some(Site::Term(site))
}

pub(super) fn in_rules<'t>(text: &str, words: &[Word<'t>], cursor: u32) -> Site<'t> {
    let mut site = TermSite::new(Position::Pattern(0));
    // With no separator between rules, a new one starts where a finished term is followed by a
    // name.
    let starts_rule = |site: &TermSite, before: &[Word], start: u32| {
        let Some(previous) = before.last().filter(|_| site.calls.is_empty()) else { return false };
        let is_finished = (previous.is_name && previous.text != "if")
            || previous.text.ends_with(|c: char| ")]*\"'".contains(c) || c.is_ascii_digit());
        is_finished
            && (site.position == Position::Result
                || text[previous.span.end as usize..start as usize].contains(['\n', '\r']))
    };
    for (at, word) in words.iter().enumerate() {
        if word.is_name && word.text != "if" && starts_rule(&site, &words[..at], word.span.start) {
            site = TermSite::new(Position::Pattern(0));
        }
        let is_outermost = site.calls.iter().all(|call| call.operator.is_empty());
        match (last(&words[..at]), word.text, site.position) {
            (_, "{" | "}", _) => site = TermSite::new(Position::Pattern(0)),
            ("-", ">", _) => site = TermSite::new(Position::Result),
            ("<", "<", _) => site.position = Position::Subject,
            ("&", "&", _) | ("|", "|", _) | (_, "if", _) if is_outermost => {
                site.position = Position::Constraint
            }
            (_, "=" | "<" | ">", Position::Constraint) if is_outermost => {
                site.position = Position::Backquote
            }
            (_, ",", Position::Pattern(subject)) if site.calls.is_empty() => {
                site.position = Position::Pattern(subject + 1)
            }
            _ => _ = site.step(&words[..=at]),
        }
    }
    Site::Term(if starts_rule(&site, words, cursor) {
        TermSite::new(Position::Pattern(0))
    } else {
        site
    })
}
