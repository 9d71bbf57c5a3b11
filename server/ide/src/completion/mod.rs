//! Completion, by what the position expects.

mod declarations;
mod includes;
mod java;
mod terms;

use super::Markup;
use super::cursor::{Site, site_at, word_at};
use crate::analysis::Analysis;
use base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Slot,
    Operator,
    Sort,
    Module,
    File,
    Construct,
    Method,
}

#[derive(Debug)]
pub struct Item {
    pub label: String,
    pub kind: Kind,
    pub detail: String,
    pub documentation: Markup,
    /// With `${1:stops}`. `None` where the label is all there is to insert.
    pub snippet: Option<String>,
}

impl Item {
    pub(crate) fn new(label: impl Into<String>, kind: Kind, detail: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            kind,
            detail: detail.into(),
            documentation: Markup::default(),
            snippet: None,
        }
    }

    fn snippet(self, snippet: impl Into<String>) -> Self {
        Self { snippet: Some(snippet.into()), ..self }
    }
}

pub struct Completions {
    pub replaces: Span,
    /// The best first.
    pub items: Vec<Item>,
    /// Typing more will bring others.
    pub is_incomplete: bool,
}

pub(crate) const MOST_ITEMS: usize = 100;

pub fn complete(analysis: &Analysis, offset: u32) -> Completions {
    let text = analysis.text();
    let word = word_at(text, offset);
    let mut replaces = Span { start: word.start, end: offset };
    let site = if text[replaces].starts_with(|c: char| c.is_ascii_digit()) {
        Site::Nothing
    } else {
        site_at(analysis.source(), offset)
    };
    let mut is_incomplete = false;
    let mut items = match site {
        Site::Nothing | Site::Term(_) if text[..word.start as usize].trim_end().ends_with('.') => {
            java::members(analysis, word)
        }
        Site::Nothing => vec![],
        Site::Term(site) => {
            terms::items(analysis, &site, word, &text[replaces], &mut is_incomplete)
        }
        Site::Construct => {
            replaces.start -= 1;
            declarations::constructs()
        }
        Site::Include(typed) => {
            replaces = typed;
            includes::paths(analysis)
        }
        Site::Import => includes::modules(analysis),
        Site::Sort => declarations::sorts(analysis.signature(), false),
        Site::GomSort => declarations::sorts(analysis.signature(), true),
        Site::HookKind => declarations::hooks(),
        Site::Visit => vec![
            Item::new("visit", Kind::Construct, "The rules for one sort")
                .snippet("visit ${1:Sort} {\n\t${2:_} -> { $0 }\n}"),
        ],
        Site::Member(keyword) => declarations::members(keyword),
    };
    is_incomplete |= shorten(&mut items, &text[replaces], |item| &item.label);
    Completions { replaces, items, is_incomplete }
}

/// The editor filters a short list. Of a long one, only the best matches are worth sending. Returns
/// whether it was long.
fn shorten<'a, T>(candidates: &mut Vec<T>, typed: &str, name: impl Fn(&T) -> &str + 'a) -> bool {
    let is_long = candidates.len() > MOST_ITEMS;
    if is_long {
        let closeness = |candidate: &T| super::symbols::closeness(name(candidate), typed);
        candidates.retain(|candidate| closeness(candidate).is_some());
        if candidates.len() > MOST_ITEMS && !typed.is_empty() {
            candidates.sort_by_cached_key(|candidate| closeness(candidate) > Some(1));
        }
        candidates.truncate(MOST_ITEMS);
    }
    is_long
}
