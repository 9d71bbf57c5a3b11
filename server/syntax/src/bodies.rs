//! Finds the bodies of methods and visits, without a parse.
//!
//! A *body* declares nothing that the rest of the file can see. So each is parsed by itself, an
//! error in it stays in it, and an edit to it leaves the others as they were. What is left of a
//! file without their insides is its *skeleton*.
//!
//! For example, `class A { int f() { return 1; } }` has the body `{ return 1; }` and the skeleton
//! `class A { int f() { } }`.

use base::text::{Span, difference, line_around};

use super::keywords::{self, Role};
use super::tokens::{Token, TokenKind, is_keyword, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Body {
    /// The offset at which the head of the body's method or visit starts.
    pub head: u32,
    /// The body, with its braces.
    pub span: Span,
    /// The name of the strategy, if the body is that of a visit.
    pub strategy: Option<Span>,
    /// Whether the body's braces balance. If not, its indentation told where it ends.
    pub is_balanced: bool,
}

impl Body {
    /// Returns the span of the body together with its head.
    pub fn member(&self) -> Span {
        Span { start: self.head, ..self.span }
    }
}

/// The number of the one whose member holds an offset.
pub fn body_at(bodies: &[Body], offset: u32) -> Option<usize> {
    let next = bodies.partition_point(|body| body.span.end <= offset);
    bodies.get(next).filter(|body| body.head <= offset).map(|_| next)
}

/// Whether an offset is at or between the braces of one.
pub fn is_in_body(bodies: &[Body], offset: u32) -> bool {
    body_at(bodies, offset).is_some_and(|at| bodies[at].span.start <= offset)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Open,
    Close,
    Declaration,
}

/// A brace, or the keyword of a construct that declares something.
struct Mark {
    sign: Sign,
    offset: u32,
}

impl Mark {
    /// What this mark adds to the depth of braces.
    fn weight(&self) -> i32 {
        i32::from(self.sign == Sign::Open) - i32::from(self.sign == Sign::Close)
    }
}

fn marks(text: &str) -> Vec<Mark> {
    let declares = |after_percent: u32| {
        let next = tokens(text, Span::new(after_percent as usize, text.len())).next();
        let word = next.filter(|next| next.span.start == after_percent);
        word.and_then(|word| keywords::named(&text[word.span]))
            .is_some_and(|keyword| keyword.role != Role::Statement)
    };
    let punctuation =
        tokens(text, Span::new(0, text.len())).filter(|token| token.kind == TokenKind::Punctuation);
    let mark = |Token { span, .. }| {
        let sign = match text.as_bytes()[span.start as usize] {
            b'{' => Sign::Open,
            b'}' => Sign::Close,
            b'%' if declares(span.end) => Sign::Declaration,
            _ => return None,
        };
        Some(Mark { sign, offset: span.start })
    };
    punctuation.filter_map(mark).collect()
}

/// What stands before an opening brace.
#[derive(Clone, Copy)]
enum Head {
    Class,
    Strategy(Span),
    Member,
    Other,
}

/// Finds the bodies of a text, in order. There are none if braces are lost in a way that cannot be
/// pinned on a body.
pub fn find_bodies(text: &str) -> Vec<Body> {
    let first = tokens(text, Span::new(0, text.len())).next();
    if first.is_none_or(|first| &text[first.span] == "module") {
        return vec![];
    }
    let marks = marks(text);
    let surplus = marks.iter().map(Mark::weight).sum();
    Search { text, marks: &marks, surplus }.bodies().unwrap_or_default()
}

/// As `find_bodies`, and quicker if an edit has left one body whole and touched nothing else.
pub fn find_bodies_again(old_text: &str, old: &[Body], text: &str) -> Vec<Body> {
    let moved = || {
        let [was, is] = difference(old_text, text);
        let edited = old[body_at(old, was.start)?].span;
        if edited.start >= was.start
            || was.end >= edited.end
            || !old.iter().all(|body| body.is_balanced)
        {
            return None;
        }
        let place =
            |offset: u32| if offset <= edited.start { offset } else { offset - was.end + is.end };
        let span = |old: Span| Span { start: place(old.start), end: place(old.end) };
        let body_text = &text[span(edited)];
        let marks = marks(body_text);
        let end = Search { text: body_text, marks: &marks, surplus: 0 }.partner(0)?;
        if marks[end].offset as usize + 1 != body_text.len()
            || !marks.iter().all(|mark| mark.sign != Sign::Declaration)
        {
            return None;
        }
        let body = |old: &Body| Body {
            head: place(old.head),
            span: span(old.span),
            strategy: old.strategy.map(span),
            ..*old
        };
        Some(old.iter().map(body).collect())
    };
    moved().unwrap_or_else(|| find_bodies(text))
}

struct Search<'t> {
    text: &'t str,
    marks: &'t [Mark],
    /// How many more opening than closing braces there are, beyond what the bodies explain.
    surplus: i32,
}

impl Search<'_> {
    fn bodies(mut self) -> Option<Vec<Body>> {
        let (mut bodies, mut around, mut words) = (Vec::new(), Vec::new(), Vec::new());
        let (mut at, mut start) = (0, 0);
        while let Some(mark) = self.marks.get(at) {
            match mark.sign {
                Sign::Declaration => {
                    at += 1;
                    continue;
                }
                Sign::Close => _ = around.pop()?,
                Sign::Open => {
                    words.clear();
                    for token in tokens(self.text, Span { start, end: mark.offset }) {
                        match &self.text[token.span] {
                            ";" => words.clear(),
                            _ => words.push(token),
                        }
                    }
                    let strategy = around.last().copied().flatten();
                    match head(self.text, &words, strategy.is_some()) {
                        Head::Class => around.push(None),
                        Head::Strategy(name) => around.push(Some(name)),
                        Head::Other => at = self.partner(at)?,
                        Head::Member => {
                            let head = words[0].span.start;
                            let (open, indented) = (at, self.end_by_indentation(at, head));
                            at = indented.or_else(|| self.partner(at))?;
                            let span = Span { start: mark.offset, end: self.marks[at].offset + 1 };
                            let declares = |mark: &Mark| mark.sign == Sign::Declaration;
                            match self.marks[open..at].iter().any(declares) {
                                true if indented.is_some() => return None,
                                true => {}
                                false => bodies.push(Body {
                                    head,
                                    span,
                                    strategy,
                                    is_balanced: indented.is_none(),
                                }),
                            }
                        }
                    }
                }
            }
            (start, at) = (self.marks[at].offset + 1, at + 1);
        }
        around.is_empty().then_some(bodies)
    }

    fn partner(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        (open..self.marks.len()).find(|&at| {
            depth += self.marks[at].weight();
            depth == 0
        })
    }

    /// What stands before an offset on its line.
    fn margin(&self, offset: u32) -> &str {
        &self.text[Span { end: offset, ..line_around(self.text, offset) }]
    }

    /// Finds the end of a body that has lost a brace, from the indentation of its head.
    fn end_by_indentation(&mut self, open: usize, head: u32) -> Option<usize> {
        if self.surplus == 0 {
            return None;
        }
        let indentation = Some(self.margin(head)).filter(|margin| margin.trim().is_empty())?;
        let margin = |at: usize| self.margin(self.marks[at].offset);
        let partner = self.partner(open);
        // Untidy code is common, so the partner must be out of place in the way that the loss explains.
        let is_misplaced = partner.is_none_or(|partner| match self.surplus > 0 {
            true => margin(partner).len() < indentation.len() && margin(partner).trim().is_empty(),
            false => {
                margin(partner).len() > indentation.len()
                    && !line_around(self.text, self.marks[open].offset)
                        .touches(self.marks[partner].offset)
            }
        });
        if !is_misplaced {
            return None;
        }
        let last = partner.filter(|_| self.surplus > 0).unwrap_or(self.marks.len());
        let end = (open..last)
            .find(|&at| self.marks[at].sign == Sign::Close && margin(at) == indentation)?;
        let lost: i32 = self.marks[open..=end].iter().map(Mark::weight).sum();
        if lost.signum() != self.surplus.signum() || lost.abs() > self.surplus.abs() {
            return None;
        }
        self.surplus -= lost;
        Some(end)
    }
}

fn head(text: &str, words: &[Token], is_in_strategy: bool) -> Head {
    let word = |at: usize| words.get(at).map_or("", |token| &text[token.span]);
    let is_name = |at: usize| {
        words.get(at).is_some_and(|token| token.kind == TokenKind::Word) && !is_keyword(word(at))
    };
    if is_in_strategy {
        return if words.len() == 2 && word(0) == "visit" { Head::Member } else { Head::Other };
    }
    let (mut depth, mut is_method) = (0, false);
    for at in 0..words.len() {
        match (word(at), depth) {
            ("%", _) if word(at + 1) == "strategy" && is_name(at + 2) => {
                return Head::Strategy(words[at + 2].span);
            }
            ("%" | "`", _) | ("=" | "new" | "-", 0) => return Head::Other,
            ("class" | "interface" | "enum" | "record", 0) if is_name(at + 1) => {
                return Head::Class;
            }
            ("(", _) => {
                is_method = if depth == 0 { at > 0 && is_name(at - 1) } else { is_method };
                depth += 1;
            }
            (")", _) => depth = 0.max(depth - 1),
            _ => {}
        }
    }
    if is_method && depth == 0 { Head::Member } else { Head::Other }
}
