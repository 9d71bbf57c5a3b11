//! From a language's wishes for each word to the white space before it, around the comments.

use base::text::{Edit, Span};
use syntax::tokens::{TokenKind, tokens_and_comments};

/// Text that is kept as it is.
pub struct Word {
    pub span: Span,
    pub gap: Gap,
    /// Where it goes if it starts a line, for which a comment may be the reason.
    pub indent: Indent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// A line break, with one empty line if the author left any.
    Line,
}

#[derive(Clone, Copy)]
pub enum Indent {
    Columns(usize),
    /// The word is indented by so many columns more than the earlier word with that number.
    Below(usize, usize),
}

fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

pub fn has_line_break(text: &str, before: Span, after: Span) -> bool {
    text[Span { start: before.end, end: after.start }].contains(['\n', '\r'])
}

fn first_line_end(text: &str) -> Option<&str> {
    let rest = &text[text.find(['\n', '\r'])?..];
    Some(&rest[..1 + usize::from(rest.starts_with("\r\n"))])
}

struct Printer<'t> {
    text: &'t str,
    line_end: &'t str,
    /// The end of the word or comment that was placed last.
    end: u32,
    column: usize,
    edits: Vec<Edit>,
}

/// Returns the edits that lay the words out, or `None` if something between them is not a comment.
pub fn edits(text: &str, words: &[Word]) -> Option<Vec<Edit>> {
    let line_end = first_line_end(text).unwrap_or("\n");
    let mut printer = Printer { text, line_end, end: 0, column: 0, edits: vec![] };
    let last =
        Word { span: Span::empty(text.len() as u32), gap: Gap::Line, indent: Indent::Columns(0) };
    let mut columns = Vec::with_capacity(words.len());
    for word in words.iter().chain([&last]) {
        let indent = match word.indent {
            Indent::Columns(count) => count,
            Indent::Below(earlier, more) => columns[earlier] + more,
        };
        let mut gap = word.gap;
        for comment in tokens_and_comments(text, Span { start: printer.end, end: word.span.start })
        {
            if comment.kind != TokenKind::Comment {
                return None;
            }
            let starts_line = has_line_break(text, Span::empty(printer.end), comment.span);
            let end =
                comment.span.start + text[comment.span].trim_end_matches([' ', '\t']).len() as u32;
            printer.place(
                Span { end, ..comment.span },
                if starts_line { Gap::Line } else { Gap::Space },
                indent,
            );
            let ends_line = has_line_break(text, comment.span, word.span);
            gap = if ends_line
                || (word.gap == Gap::Line && !starts_line && comment.span.start > 0)
                || word.span.is_empty()
            {
                Gap::Line
            } else {
                Gap::Space
            };
        }
        columns.push(printer.place(word.span, gap, indent));
    }
    Some(printer.edits)
}

impl Printer<'_> {
    /// Places a word or a comment, and returns its column.
    fn place(&mut self, span: Span, gap: Gap, indent: usize) -> usize {
        let old = Span { start: self.end, end: span.start };
        let blank = &self.text[old];
        let (new, column) = match gap {
            _ if self.end == 0 => (String::new(), 0),
            Gap::None => (String::new(), self.column),
            Gap::Space => (" ".into(), self.column + 1),
            Gap::Line => {
                let lines = if span.is_empty() { 1 } else { line_breaks(blank).clamp(1, 2) };
                (
                    first_line_end(blank).unwrap_or(self.line_end).repeat(lines)
                        + &" ".repeat(indent),
                    indent,
                )
            }
        };
        if new != blank {
            self.edits.push(Edit::replace(old, new));
        }
        let written = &self.text[span];
        self.column = written
            .rsplit_once(['\n', '\r'])
            .map_or(column + written.chars().count(), |(_, last)| last.chars().count());
        self.end = span.end;
        column
    }
}
