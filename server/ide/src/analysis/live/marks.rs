//! What an editor asks of the whole file after each edit. Each is `None` for a file that cannot be
//! read.

use std::sync::Arc;

use base::files::{FileId, Files};
use base::text::Span;
use syntax::outline::{Kind, Outline};

use super::{Analysis, Change, current};
use crate::ranges::{self, Fold, Foldable};
use crate::semantic_tokens::{Token, semantic_tokens};

/// Something shown on the text, such as a colour. It depends on the skeleton and on at most one
/// body.
trait Mark: Clone + Send + Sync + 'static {
    /// Returns a span that starts in the body that the mark depends on.
    fn anchor(&self) -> Span;

    fn moved(&self, change: &Change) -> Option<Self>;
}

impl Mark for Token {
    fn anchor(&self) -> Span {
        self.span
    }

    fn moved(&self, change: &Change) -> Option<Self> {
        Some(Self { span: change.moved(self.span)?, ..*self })
    }
}

impl Mark for Foldable {
    fn anchor(&self) -> Span {
        self.span
    }

    fn moved(&self, change: &Change) -> Option<Self> {
        Some(Self { span: change.moved(self.span)?, ..*self })
    }
}

impl Mark for Outline {
    fn anchor(&self) -> Span {
        match self.kind {
            // A visit starts in the skeleton, and counts the rules of its body.
            Kind::Match => Span::empty(self.span.end - 1),
            _ => self.span,
        }
    }

    fn moved(&self, change: &Change) -> Option<Self> {
        let (span, name_span) = (change.moved(self.span)?, change.moved(self.name_span)?);
        Some(Self { span, name_span, ..self.clone() })
    }
}

fn marks<T: Mark>(files: &Files, file: &FileId, find: fn(&Analysis) -> Vec<T>) -> Option<Arc<[T]>> {
    let update =
        |old: &Arc<[T]>, change: Change, focus: &mut dyn FnMut(&[Span]) -> Option<Analysis>| {
            let kept = old.iter().filter(|old| change.keeps(old.anchor()));
            let mut all: Vec<T> = kept.map(|old| old.moved(&change)).collect::<Option<_>>()?;
            let found = find(&focus(&change.stale())?);
            all.extend(found.into_iter().filter(|new| change.takes(new.anchor())));
            all.sort_by_key(|mark| mark.anchor().start);
            Some(all.into())
        };
    let whole = |analysis: &Analysis| find(analysis).into();
    current(files, file, update, whole).or_else(|| Some(whole(&Analysis::of(files, file).ok()?)))
}

pub fn tokens(files: &Files, file: &FileId) -> Option<Arc<[Token]>> {
    marks(files, file, |analysis| semantic_tokens(analysis).collect())
}

pub fn outline(files: &Files, file: &FileId) -> Option<Vec<Outline>> {
    Some(crate::outline::nested(marks(files, file, crate::outline::entries)?.to_vec()))
}

pub fn folds(files: &Files, file: &FileId) -> Option<Vec<Fold>> {
    Some(ranges::by_lines(&*files.text(file).ok()?, &marks(files, file, ranges::foldables)?))
}
