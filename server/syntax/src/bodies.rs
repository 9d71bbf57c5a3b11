//! Finds the bodies of methods and visits, without a parse.
//!
//! A *body* declares nothing that the rest of the file can see. So each is parsed by itself, an
//! error in it stays in it, and an edit to it leaves the others as they were. What is left of a
//! file without their insides is its *skeleton*.

use base::text::{Span, difference, line_around};

use super::keywords::{self, Role};
use super::tokens::{Token, TokenKind, is_keyword, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Body {
    /// Where the head of its method or visit starts.
    pub head: u32,
    /// With its braces.
    pub span: Span,
    /// For a visit, the name of its strategy.
    pub strategy: Option<Span>,
    /// If not, its indentation told where it ends.
    pub is_balanced: bool,
}

impl Body {
    /// With its head.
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

/// In order. There are none if braces are lost in a way that cannot be pinned on a body.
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
        (edited.start < was.start
            && was.end < edited.end
            && old.iter().all(|body| body.is_balanced))
        .then_some(())?;
        let place =
            |offset: u32| if offset <= edited.start { offset } else { offset - was.end + is.end };
        let span = |old: Span| Span { start: place(old.start), end: place(old.end) };
        let own = &text[span(edited)];
        let marks = marks(own);
        let end = Search { text: own, marks: &marks, surplus: 0 }.partner(0)?;
        (marks[end].offset as usize + 1 == own.len()
            && marks.iter().all(|mark| mark.sign != Sign::Declaration))
        .then_some(())?;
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
    /// Of opening braces, as far as no body explains it.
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
                            let declares = |own: &Mark| own.sign == Sign::Declaration;
                            match self.marks[open..at].iter().any(declares) {
                                true => indented.is_none().then_some(())?,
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

    /// Only for a body that has lost a brace.
    fn end_by_indentation(&mut self, open: usize, head: u32) -> Option<usize> {
        (self.surplus != 0).then_some(())?;
        let own = Some(self.margin(head)).filter(|own| own.trim().is_empty())?;
        let margin = |at: usize| self.margin(self.marks[at].offset);
        let partner = self.partner(open);
        // Untidy code is common, so the partner must be out of place in the way that the loss explains.
        let is_misplaced = partner.is_none_or(|partner| match self.surplus > 0 {
            true => margin(partner).len() < own.len() && margin(partner).trim().is_empty(),
            false => {
                margin(partner).len() > own.len()
                    && !line_around(self.text, self.marks[open].offset)
                        .touches(self.marks[partner].offset)
            }
        });
        is_misplaced.then_some(())?;
        let last = partner.filter(|_| self.surplus > 0).unwrap_or(self.marks.len());
        let end =
            (open..last).find(|&at| self.marks[at].sign == Sign::Close && margin(at) == own)?;
        let lost: i32 = self.marks[open..=end].iter().map(Mark::weight).sum();
        (lost.signum() == self.surplus.signum() && lost.abs() <= self.surplus.abs())
            .then_some(())?;
        self.surplus -= lost;
        Some(end)
    }
}

fn head(text: &str, words: &[Token], is_in_strategy: bool) -> Head {
    let word = |at: usize| words.get(at).map_or("", |token| &text[token.span]);
    let is_name = |at: usize| {
        words.get(at).is_some_and(|own| own.kind == TokenKind::Word) && !is_keyword(word(at))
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
