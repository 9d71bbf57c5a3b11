//! What the Java around the islands says. Words are scanned freely; a Java parse is kept for
//! confirming a find.

mod classes;
mod control;
mod declared;
mod locals;

use std::cell::OnceCell;

pub use classes::{class_header, is_keyword, is_primitive, simple_name};
use locals::Locals;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tree_sitter::{Point, Range};

use super::parser::parser_for;
use super::tokens::{Token, TokenKind, tokens};
use super::{File, NodeKind};
use base::text::Span;

pub struct Java<'a> {
    text: &'a str,
    file: &'a File,
    locals: OnceCell<Locals>,
    /// The last part of each import.
    imports: OnceCell<FxHashSet<SmolStr>>,
}

impl<'a> Java<'a> {
    pub fn new(text: &'a str, file: &'a File) -> Self {
        Self { text, file, locals: OnceCell::new(), imports: OnceCell::new() }
    }

    fn water(&self, within: Span) -> impl Iterator<Item = Span> + use<'a> {
        let water = &self.file.water;
        let first = water.partition_point(|span| span.start < within.start);
        water[first..].iter().copied().take_while(move |span| span.end <= within.end)
    }

    pub fn tokens(&self, within: Span) -> impl Iterator<Item = Token> + use<'a> {
        let text = self.text;
        self.water(within).flat_map(move |span| tokens(text, span))
    }

    /// The words that may name a variable: no member, call, label, annotation or type.
    pub fn variable_words(
        &self,
        within: Span,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Span> {
        let text = self.text;
        let mut previous = "";
        self.tokens(within).filter_map(move |token| {
            let before = std::mem::replace(&mut previous, &text[token.span]);
            if token.kind != TokenKind::Word
                || !is_wanted(previous)
                || matches!(before, "." | "@" | "break" | "continue" | "new" | "case")
            {
                return None;
            }
            let after = text[token.span.end as usize..].trim_start();
            let is_label = after.starts_with(':') && matches!(before, "{" | "}" | ";");
            let is_type =
                after.starts_with(char::is_alphabetic) && !after.starts_with("instanceof");
            let is_reference = text[..token.span.start as usize].ends_with("::");
            (!after.starts_with('(') && !is_label && !is_type && !is_reference)
                .then_some(token.span)
        })
    }

    pub fn assigns(&self, name: &str, within: Span) -> bool {
        self.variable_words(within, |word| word == name).any(|word| {
            let after = self.text[word.end as usize..].trim_start();
            let after_sign = after.trim_start_matches(['+', '-', '*', '/']);
            let steps = |text: &str| text.contains("++") || text.contains("--");
            let before =
                &self.text[self.text.floor_char_boundary(word.start.saturating_sub(2) as usize)
                    ..word.start as usize];
            (after_sign.starts_with('=') && !after_sign.starts_with("=="))
                || steps(&after[..after.len() - after_sign.len()])
                || steps(before)
        })
    }

    fn locals(&self) -> &Locals {
        self.locals
            .get_or_init(|| Locals::scan(self.text, self.tokens(Span::new(0, self.text.len()))))
    }

    /// Errs towards yes.
    pub fn may_declare(&self, name: &str) -> bool {
        !self.locals().named(name).is_empty()
    }

    /// As `may_declare`, for a part of the file.
    pub fn redeclares(&self, name: &str, within: Span) -> bool {
        let named = self.locals().named(name);
        named
            .get(named.partition_point(|local| local.name.start < within.start))
            .is_some_and(|local| within.contains(local.name))
    }

    /// By an `import` of that name, or a static one of everything.
    pub fn may_import(&self, name: &str) -> bool {
        let imports = self.imports.get_or_init(|| {
            let starts = memchr::memmem::find_iter(self.text.as_bytes(), "import ");
            let lines = starts.filter_map(|at| self.text[at..].split([';', '\n', '\r']).next());
            lines
                .filter(|line| !line.ends_with('*') || line.contains(" static "))
                .filter_map(|line| Some(line.rsplit('.').next()?.trim().into()))
                .collect()
        });
        imports.contains(name) || (name.starts_with(char::is_uppercase) && imports.contains("*"))
    }

    /// A quick guess at `declared_type`, without a parse.
    pub fn likely_type(&self, name: &str, offset: u32) -> Option<&'a str> {
        self.locals().visible(name, offset).map(|local| &self.text[local.written_type])
    }

    /// The type of the parameter, local or field that `name` means at `offset`.
    pub fn declared_type(&self, name: &str, offset: u32) -> Option<declared::Declared> {
        let hidden = self.irrelevant_to(offset);
        let tree = parse(&self.view(Span::new(0, self.text.len()), &[]), &hidden)?;
        declared::find(&tree, self.text, name, offset)
    }

    /// The methods, and the insides of the other blocks, that do not hold `offset`. They are most
    /// of a file.
    fn irrelevant_to(&self, offset: u32) -> Vec<Span> {
        let (mut hidden, mut depth, mut passed) = (Vec::new(), 0, 0);
        for region in self
            .file
            .regions
            .iter()
            .filter(|region| matches!(region.kind, NodeKind::Block | NodeKind::Rules))
        {
            let Span { start, end } = region.span;
            if start < passed {
                continue;
            } else if region.span.touches(offset) {
                (depth, passed) = (depth + 1, start + 1);
                continue;
            }
            let before = self
                .tokens(Span { start: passed, end: start })
                .filter(|token| token.kind == TokenKind::Punctuation);
            let (header, is_initializer) =
                before.fold((passed, false), |(header, is_initializer), token| {
                    match &self.text[token.span] {
                        ";" => (token.span.end, false),
                        sign => (header, is_initializer || sign == "="),
                    }
                });
            hidden.push(if depth == 1 && !is_initializer {
                Span { start: header, end }
            } else {
                Span { start: start + 1, end: (end - 1).max(start + 1) }
            });
            passed = end;
        }
        hidden
    }

    /// The Java alone, at the same offsets: an island that is an expression becomes `0`, any other
    /// blanks.
    fn view(&self, within: Span, hidden: &[Span]) -> Vec<u8> {
        let mut view = vec![b' '; within.len() as usize];
        let place =
            |span: Span| (span.start - within.start) as usize..(span.end - within.start) as usize;
        for span in self.water(within) {
            view[place(span)].copy_from_slice(self.text[span].as_bytes());
            // The span may end in a line comment.
            view.get_mut(place(span).end).into_iter().for_each(|after| *after = b'\n');
        }
        let first = self.file.expressions.partition_point(|span| span.start < within.start);
        for &span in self.file.expressions[first..].iter().take_while(|span| span.end <= within.end)
        {
            view[place(span)].fill(b' ');
            view[place(span).start] = b'0';
        }
        hidden.iter().for_each(|&span| view[place(span)].fill(b' '));
        // The Java grammar does not end a comment at a lone CR.
        view.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        view
    }
}

/// The spans of `skipped` are in order.
fn parse(view: &[u8], skipped: &[Span]) -> Option<tree_sitter::Tree> {
    let starts = std::iter::once(0).chain(skipped.iter().map(|span| span.end as usize));
    let ends = skipped.iter().map(|span| span.start as usize).chain([view.len()]);
    let range = |(start_byte, end_byte)| Range {
        start_byte,
        end_byte,
        start_point: Point::default(),
        end_point: Point::default(),
    };
    let mut parser = parser_for(tree_sitter_java::LANGUAGE.into());
    parser
        .set_included_ranges(
            &starts.zip(ends).filter(|(start, end)| start < end).map(range).collect::<Vec<_>>(),
        )
        .ok()?;
    parser.parse(view, None)
}
