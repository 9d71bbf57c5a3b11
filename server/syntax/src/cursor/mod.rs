//! What is being typed at an offset. A marker takes the place of the word there, the item around it
//! is finished and parsed again, and the marker's place in that tree is the answer.
//!
//! For example, with the cursor at the end of `%match(s) { plus(x, ze`, the text that is parsed is
//! `%match(s) { plus(x, MARKER) -> {} }`. The answer is the second slot of `plus`, in a pattern.

mod finish;
mod place;

use base::text::{Span, line_around};
use smol_str::SmolStr;

use super::tokens::{TokenKind, is_word_byte, tokens, tokens_and_comments};
use super::{File, NodeKind, OperatorKeyword};

#[derive(Debug)]
pub enum Site {
    /// A comment, a string, or a new name.
    Nothing,
    /// Plain Java, outside any term.
    Java,
    /// The cursor follows a `%`.
    Construct,
    /// The cursor is in an include. The number says how much of the path comes before the word.
    Include(u32),
    Sort,
    GomSort,
    /// The cursor is at the first word of a Gom file.
    ModuleStart,
    /// The cursor follows `module Name`.
    AfterModuleName,
    Import,
    HookKind,
    Visit,
    /// The cursor is in the body of a mapping with this keyword, which is `None` for `%typeterm`.
    Member(Option<OperatorKeyword>),
    Term(TermSite),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// The pattern for the subject of that number.
    Pattern(usize),
    /// A pattern after `&&` or `||`, or the start of a comparison.
    Constraint,
    Subject,
    /// The term is the action of a rule.
    Result,
    /// The term follows a strategy's `extends`.
    Strategy,
    Backquote,
}

/// An application whose brackets are around the cursor.
#[derive(Debug, Default)]
pub struct Call {
    /// Empty for a bracket that follows no name.
    pub operator: SmolStr,
    pub by_slot: bool,
    pub commas: usize,
    /// The slot whose value is being typed.
    pub slot: Option<SmolStr>,
    pub used_slots: Vec<SmolStr>,
}

#[derive(Debug)]
pub struct TermSite {
    /// The position of the outermost term.
    pub position: Position,
    /// The applications around the cursor, the outermost first.
    pub calls: Vec<Call>,
    /// The variables of the rule around it, which may be too unfinished to have been typed.
    pub variables: Vec<SmolStr>,
}

impl TermSite {
    pub fn is_pattern(&self) -> bool {
        matches!(self.position, Position::Pattern(_) | Position::Constraint)
    }
}

pub fn word_at(text: &str, offset: u32) -> Span {
    let (before, after) = text.as_bytes().split_at(offset as usize);
    let length = |bytes: &mut dyn Iterator<Item = &u8>| {
        bytes.take_while(|&&byte| is_word_byte(byte)).count() as u32
    };
    Span {
        start: offset - length(&mut before.iter().rev()),
        end: offset + length(&mut after.iter()),
    }
}

pub fn site_at(text: &str, file: &File, is_gom: bool, offset: u32) -> Site {
    let (kind, construct, start) = enclosing(text, file, offset);
    let word = word_at(text, offset);
    let before = Span { start, end: word.start.max(start) };
    if kind == NodeKind::Template || ends_in_prose(text, before) {
        return Site::Nothing;
    }
    let margin = &text[Span { end: word.start, ..line_around(text, word.start) }];
    if let Some(rest) = margin.strip_suffix('%').map(str::trim_end) {
        // After an operand, it is Java's remainder.
        let starts_statement = rest.is_empty() || rest.ends_with(['{', '}', ';', '/']);
        return if starts_statement { Site::Construct } else { Site::Nothing };
    }
    if let Some(site) = is_gom.then(|| in_module_header(text, word.start)).flatten() {
        return site;
    }
    let item = finish::Item::new(text, file, is_gom, (kind, construct), before, word);
    match item.site() {
        Some(Site::Member(_)) => {
            let declared = file.operator_at(construct);
            Site::Member(declared.map(|mapping| mapping.keyword))
        }
        None if kind == NodeKind::Visits => Site::Visit,
        None if matches!(kind, NodeKind::Block | NodeKind::Interpolation)
            || (kind == NodeKind::SourceFile && !is_gom) =>
        {
            Site::Java
        }
        site => site.unwrap_or(Site::Nothing),
    }
}

/// Tells the places in the first line of a Gom file, where too little is written for the grammar.
fn in_module_header(text: &str, start: u32) -> Option<Site> {
    let mut before = tokens(text, Span { start: 0, end: start }).map(|token| &text[token.span]);
    match before.next() {
        None => Some(Site::ModuleStart),
        Some("module") => loop {
            let _part_of_name = before.next()?;
            match before.next() {
                None => break Some(Site::AfterModuleName),
                Some(".") => {}
                Some(_) => break None,
            }
        },
        Some(_) => None,
    }
}

/// Whether it ends inside a comment or a literal.
fn ends_in_prose(text: &str, span: Span) -> bool {
    tokens_and_comments(text, span).last().filter(|last| last.span.end == span.end).is_some_and(
        |last| {
            let last_word = &text[last.span];
            match last.kind {
                TokenKind::Comment => {
                    last_word.starts_with("//") || last_word.len() < 4 || !last_word.ends_with("*/")
                }
                _ => {
                    last_word.starts_with(['"', '\''])
                        && (last_word.len() < 2 || !last_word.ends_with(&last_word[..1]))
                }
            }
        },
    )
}

/// The innermost construct, and the end of the last finished thing in it.
fn enclosing(text: &str, file: &File, offset: u32) -> (NodeKind, Span, u32) {
    let regions = &file.regions;
    let mut start = 0;
    for region in
        regions[..regions.partition_point(|region| region.span.start < offset)].iter().rev()
    {
        let is_finished = text[region.span].ends_with(['}', '%'])
            || (region.kind == NodeKind::Interpolation && region.span.len() > 1);
        if region.kind == NodeKind::Unfinished {
            continue;
        } else if offset < region.span.end || (offset == region.span.end && !is_finished) {
            return (region.kind, region.span, start.max(region.span.start));
        } else if is_finished {
            start = start.max(region.span.end);
        }
    }
    (NodeKind::SourceFile, Span::default(), start)
}
