//! What differs between two versions of a buffer, if it is only bodies and comments.

use std::sync::Arc;

use base::diagnostic::Diagnostic;
use base::files::{FileId, Files, Text};
use base::text::{Span, difference};
use rustc_hash::FxHashSet;
use syntax::tokens::{TokenKind, tokens, tokens_and_comments};
use syntax::{Body, body_at};

#[derive(Clone)]
pub struct Version {
    pub text: Arc<Text>,
    pub bodies: Arc<[Body]>,
    /// A stamp of everything besides this file that a result may have read.
    around: u64,
}

impl Version {
    /// Returns the current version of a file, or `None` if it is not open.
    pub fn of(files: &Files, file: &FileId) -> Option<Self> {
        let (buffer, text) = files.buffers().of(file).zip(files.text(file).ok())?;
        Some(Self {
            bodies: syntax::buffer_bodies(buffer, &text),
            text,
            around: files.buffers().stamp_around(file),
        })
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text) && self.around == other.around
    }

    /// What lies before a body, or after the last.
    fn gap(&self, at: usize) -> Span {
        let start = at.checked_sub(1).map_or(0, |before| self.bodies[before].span.end);
        Span {
            start,
            end: self.bodies.get(at).map_or(self.text.len() as u32, |body| body.span.start),
        }
    }

    fn words(&self, span: Span) -> impl Iterator<Item = &str> {
        tokens(&self.text, span)
            .filter(|token| token.kind == TokenKind::Word)
            .map(|token| &self.text[token.span])
    }

    /// Whether it is inside a comment of a gap, or is white space at the end or the start of a line.
    fn is_trivia(&self, gap: Span, span: Span) -> bool {
        let is_blank = |byte: &u8| byte.is_ascii_whitespace();
        let (before, rest) = self.text.as_bytes().split_at(span.start as usize);
        let (body_text, after) = rest.split_at(span.len() as usize);
        let mut blanks = before
            .iter()
            .rev()
            .take_while(|byte| is_blank(byte))
            .chain(after.iter().take_while(|byte| is_blank(byte)));
        let mut near =
            tokens_and_comments(&self.text, gap).filter(|token| token.span.meets(span)).peekable();
        let inside =
            near.peek().filter(|token| token.kind == TokenKind::Comment).is_some_and(|comment| {
                let end = if self.text[comment.span].starts_with("//") { 0 } else { 2 };
                comment.span.start + 2 <= span.start && span.end + end <= comment.span.end
            });
        inside
            || (body_text.iter().all(is_blank) && blanks.any(|byte| matches!(byte, b'\n' | b'\r')))
    }
}

pub struct Change<'a> {
    old: &'a Version,
    new: &'a Version,
    /// The stretches that were replaced, each as it was and as it is, in order.
    edits: Vec<[Span; 2]>,
    /// Whether the results of each body may have changed.
    is_stale: Vec<bool>,
}

impl<'a> Change<'a> {
    /// Describes an edit of bodies and comments. Returns `None` if anything else may have changed.
    pub fn between(old: &'a Version, new: &'a Version) -> Option<Self> {
        let count = new.bodies.len();
        if old.around != new.around
            || old.text.file != new.text.file
            || old.bodies.len() != count
            || count <= 1
        {
            return None;
        }
        let mut change = Self { old, new, edits: vec![], is_stale: vec![false; count] };
        let edit = |one: Span, other: Span| {
            let (was, is) = (&old.text[one], &new.text[other]);
            let [before, after] = (was != is).then(|| difference(was, is))?;
            Some([(one, before), (other, after)].map(|(whole, part)| Span {
                start: whole.start + part.start,
                end: whole.start + part.end,
            }))
        };
        for at in 0..=count {
            let in_gap = edit(old.gap(at), new.gap(at));
            if !in_gap.is_none_or(|[was, is]| {
                old.is_trivia(old.gap(at), was) && new.is_trivia(new.gap(at), is)
            }) {
                return None;
            }
            let in_body =
                (at < count).then(|| edit(old.bodies[at].span, new.bodies[at].span)).flatten();
            change.edits.extend(in_gap.into_iter().chain(in_body));
            if at < count {
                change.is_stale[at] = in_gap.or(in_body).is_some();
            }
        }
        Some(change)
    }

    /// A visit decides whether its strategy can fail, and that matters wherever it is named.
    /// Returns the bodies that are needed to judge the stale ones.
    pub fn follow_strategies(&mut self) -> Vec<Span> {
        let new = self.new;
        let strategy = |at: usize| new.bodies[at].strategy.map(|name| &new.text[name]);
        let all = || 0..new.bodies.len();
        let declared: FxHashSet<&str> = all().filter_map(strategy).collect();
        if declared.is_empty() {
            return self.stale();
        }
        let declarations: FxHashSet<Span> =
            new.bodies.iter().filter_map(|body| body.strategy).collect();
        let skeleton = (0..=new.bodies.len()).flat_map(|at| tokens(&new.text, new.gap(at)));
        let uses = skeleton.filter(|token| {
            declared.contains(&new.text[token.span]) && !declarations.contains(&token.span)
        });
        let mut needed: FxHashSet<&str> = uses.map(|token| &new.text[token.span]).collect();
        let edited: FxHashSet<&str> =
            all().filter(|&at| self.is_stale[at]).filter_map(strategy).collect();
        // One that the skeleton names may be the default of any other.
        for name in if edited.is_disjoint(&needed) { &edited } else { &declared } {
            let places =
                new.text.match_indices(name).filter_map(|(at, _)| body_at(&new.bodies, at as u32));
            places.for_each(|at| self.is_stale[at] = true);
        }
        let named = self.stale().into_iter().flat_map(|body| new.words(body));
        needed.extend(named.filter(|word| declared.contains(word)));
        let is_needed = |&at: &usize| {
            self.is_stale[at] || strategy(at).is_some_and(|name| needed.contains(name))
        };
        all().filter(is_needed).map(|at| new.bodies[at].span).collect()
    }

    pub fn stale(&self) -> Vec<Span> {
        let all = self.new.bodies.iter().zip(&self.is_stale);
        all.filter(|(_, is_stale)| **is_stale).map(|(body, _)| body.span).collect()
    }

    /// Whether an old result at this place still holds.
    pub fn keeps(&self, old: Span) -> bool {
        body_at(&self.old.bodies, old.start).is_some_and(|at| !self.is_stale[at])
    }

    /// Whether a new result at this place is to be taken. The skeleton's always are.
    pub fn takes(&self, new: Span) -> bool {
        body_at(&self.new.bodies, new.start).is_none_or(|at| self.is_stale[at])
    }

    /// Returns where a span is after the change, or `None` if an edit touches it.
    pub fn moved(&self, old: Span) -> Option<Span> {
        let next = self.edits.partition_point(|[was, _]| was.end < old.start);
        if self.edits.get(next).is_some_and(|[was, _]| was.meets(old)) {
            return None;
        }
        let start =
            self.edits[..next].last().map_or(old.start, |[was, is]| old.start - was.end + is.end);
        Some(Span { start, end: start + old.len() })
    }

    pub fn moved_diagnostic(&self, old: &Diagnostic) -> Option<Diagnostic> {
        let mut new = old.clone();
        let is_here =
            |file: &Option<FileId>| file.as_ref().is_none_or(|file| *file == self.old.text.file);
        let related = new
            .related
            .iter_mut()
            .filter(|related| is_here(&related.file))
            .map(|related| &mut related.span);
        let edits = new.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        for span in related.chain(edits).chain([&mut new.span]) {
            *span = self.moved(*span)?;
        }
        Some(new)
    }
}
