//! Completion, by what the position expects.

mod classes;
mod declarations;
mod includes;
mod java;
mod members;
mod names;
mod terms;

pub(crate) use members::is_accessible;

use super::{Markup, Project};
use crate::analysis::Analysis;
use base::files::FileKind;
use base::paths::stem;
use base::text::{Edit, Span};
use syntax::body_at;
use syntax::cursor::{Site, word_at};
use syntax::tokens::{is_keyword, tokens};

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
    Class,
    Keyword,
}

#[derive(Debug)]
pub struct Item {
    pub label: String,
    pub kind: Kind,
    pub detail: String,
    pub documentation: Markup,
    /// The text to insert, with `${1:stops}`. It is `None` where the label is all there is to
    /// insert.
    pub snippet: Option<String>,
    /// What to show right after the label, such as a method's parameters.
    pub suffix: String,
    /// The edit that imports the class.
    pub import: Option<Edit>,
}

impl Item {
    pub(crate) fn new(label: impl Into<String>, kind: Kind, detail: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            kind,
            detail: detail.into(),
            documentation: Markup::default(),
            snippet: None,
            suffix: String::new(),
            import: None,
        }
    }

    fn snippet(self, snippet: impl Into<String>) -> Self {
        Self { snippet: Some(snippet.into()), ..self }
    }
}

pub struct Completions {
    pub replaces: Span,
    /// The items, the best first.
    pub items: Vec<Item>,
    /// Whether typing more will bring other items.
    pub is_incomplete: bool,
    /// The first item is the word that is typed.
    pub is_exact: bool,
}

pub(crate) const MOST_ITEMS: usize = 50;

pub fn complete(project: Project, analysis: &Analysis, offset: u32) -> Completions {
    let text = analysis.text();
    let word = word_at(text, offset);
    let mut replaces = Span { start: word.start, end: offset };
    let site = if text[replaces].starts_with(|c: char| c.is_ascii_digit()) {
        Site::Nothing
    } else {
        analysis.source().site_at(offset)
    };
    let mut is_incomplete = false;
    let is_after_dot = members::follows_selector(text, word.start);
    let may_be_new = matches!(&site, Site::Term(site) if site.is_pattern() && !is_after_dot && site.calls.last().is_none_or(|call| !call.by_slot || call.slot.is_some()));
    // Plain Java has its own tools, and only its first island is completed.
    let is_java = matches!(site, Site::Java)
        && (analysis.id().kind() != FileKind::Java || syntax::has_island(text));
    let mut items = match site {
        Site::Java if is_java && let Some(path) = classes::import_path(text, word.start) => {
            let held = classes::in_package(project, analysis, path);
            if held.is_empty() { members::items(analysis, word) } else { held }
        }
        Site::Java | Site::Nothing | Site::Term(_) if is_after_dot => {
            let members = members::items(analysis, word);
            match classes::package_before(text, word.start)
                .filter(|_| is_java && members.is_empty())
            {
                Some(package) => classes::in_package(project, analysis, package),
                None => members,
            }
        }
        Site::Java if is_java => names::items(project, analysis, word, &text[replaces]),
        Site::Java => vec![],
        Site::Nothing => vec![],
        Site::Term(site) => {
            terms::items(analysis, &site, word, &text[replaces], &mut is_incomplete)
        }
        Site::Construct => {
            replaces.start -= 1;
            declarations::constructs()
        }
        Site::Include(typed) => {
            replaces.start -= typed;
            includes::paths(analysis)
        }
        Site::ModuleStart => vec![declarations::module(stem(analysis.id()))],
        Site::AfterModuleName => vec![declarations::imports(), declarations::abstract_syntax()],
        Site::Import => includes::modules(analysis)
            .into_iter()
            .chain([declarations::abstract_syntax()])
            .collect(),
        Site::Sort => declarations::sorts(analysis.signature(), false),
        Site::GomSort => declarations::sorts(analysis.signature(), true),
        Site::HookKind => declarations::hooks(),
        Site::Visit => vec![
            Item::new("visit", Kind::Construct, "The rules for one sort")
                .snippet("visit ${1:Sort} {\n\t${2:_} -> { $0 }\n}"),
        ],
        Site::Member(keyword) => declarations::members(keyword),
    };
    let typed = &text[replaces];
    is_incomplete |= shorten(&mut items, typed, |item| &item.label);
    // A variable is seldom spelt as the `Nu` of `Num` is.
    let mut letters = typed.chars();
    let is_capitalised = letters.next().is_some_and(char::is_uppercase)
        && letters.next().is_some_and(char::is_lowercase);
    let begins_operator = is_capitalised
        && items.iter().any(|item| item.kind == Kind::Operator && item.label.starts_with(typed));
    let is_finished = ((may_be_new && !begins_operator)
        || (is_keyword(typed) && (!is_after_dot || matches!(typed, "class" | "this")))
        || (!is_after_dot && is_written_before(analysis, replaces)))
        && !typed.is_empty()
        && !text[word.end as usize..].starts_with(['(', '[']);
    Completions::new(replaces, typed, items, is_incomplete, is_finished)
}

/// Whether a word has been written earlier as a variable of its method. While the method is half
/// typed, the model may not know its variables.
fn is_written_before(analysis: &Analysis, word: Span) -> bool {
    let (text, bodies) = (analysis.text(), &analysis.file().bodies);
    let Some(body) = body_at(bodies, word.start).filter(|_| !word.is_empty()) else { return false };
    let mut before =
        tokens(text, Span { start: bodies[body].head.min(word.start), end: word.start });
    before.any(|token| {
        text[token.span] == text[word] && !text[token.span.end as usize..].starts_with(['(', '['])
    })
}

/// Whether an offset is in the path of an include. Some keys open the list only there.
pub fn is_in_include(text: &str, offset: u32) -> bool {
    let line = &text[Span { end: offset, ..base::text::line_around(text, offset) }];
    line.rsplit_once("%include")
        .is_some_and(|(_, rest)| rest.trim_start().starts_with('{') && !rest.contains('}'))
}

/// Returns the documentation of an operator. Items leave it out, since few are ever looked at.
pub fn operator_documentation(analysis: &Analysis, name: &str) -> Option<Markup> {
    let signature = analysis.signature();
    Some(super::hover::operator_docs(signature, signature.operator(name)?, Markup::default()))
}

impl Completions {
    /// An editor takes the first item at Enter, so a word that is right as it stands comes first.
    /// `is_finished` says that it is, even if no item has its name.
    pub(crate) fn new(
        replaces: Span,
        typed: &str,
        mut items: Vec<Item>,
        is_incomplete: bool,
        is_finished: bool,
    ) -> Self {
        let same = items.iter().position(|item| item.label == typed);
        let as_it_is = |kind| Item::new(typed, kind, "as typed");
        let first = match same {
            Some(at) if items[at].kind == Kind::Construct && items[at].snippet.is_some() => {
                Some(as_it_is(Kind::Construct))
            }
            Some(at) => Some(items.remove(at)),
            None => (is_finished && !items.is_empty()).then(|| as_it_is(Kind::Variable)),
        };
        let is_exact = first.is_some();
        items.splice(..0, first);
        // The next letter may finish another word, so the editor has to ask again.
        let is_incomplete = is_incomplete || !items.is_empty();
        Self { replaces, items, is_incomplete, is_exact }
    }

    /// Whether an editor would show any item, once it has filtered them by the word.
    pub fn has_match(&self, text: &str) -> bool {
        self.items
            .iter()
            .any(|item| super::symbols::closeness(&item.label, &text[self.replaces]).is_some())
    }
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
