//! One compilation unit of Java, and where each piece of its text comes from.

use std::sync::{Arc, OnceLock};

use base::diagnostic::Diagnostic;
use base::files::{FileId, Text};
use base::text::{LineIndex, Span};
use smol_str::{SmolStr, format_smolstr};

use super::packages::Placed;
use super::references::References;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A file of the project, with islands or without.
    Source(FileId),
    /// The module in this file.
    Gom(FileId),
    /// The ANTLR grammar in this file.
    Grammar(FileId),
    Runtime,
}

impl Origin {
    pub fn file(&self) -> Option<&FileId> {
        match self {
            Self::Source(file) | Self::Gom(file) | Self::Grammar(file) => Some(file),
            Self::Runtime => None,
        }
    }
}

#[derive(Debug)]
pub struct Unit {
    pub package: SmolStr,
    /// The name of the unit's file, without `.java`.
    pub name: SmolStr,
    /// The classes at the unit's top level.
    pub classes: Vec<SmolStr>,
    pub origin: Origin,
    pub text: String,
    /// The arguments of operators, each with what its slot needs.
    pub demands: Vec<(Span, String)>,
    /// The starts of the lines that test a pattern or bind its variables.
    pub(super) tests: Vec<u32>,
    /// What could not be compiled. The text stands in for it, so that the rest is still checked.
    pub holes: Vec<(Arc<Text>, Diagnostic)>,
    /// The qualified names of the classes that the unit needs, besides those that its text names.
    pub(super) needs: Vec<SmolStr>,
    /// Whether the text has to be read for the classes that it names. That of Gom's own is not.
    pub(super) names_classes: bool,
    pub(super) modules: Vec<Placed>,
    /// The files that it was written from.
    sources: Vec<Arc<Text>>,
    /// The pieces of the text, in order.
    pieces: Vec<Piece>,
    references: OnceLock<References>,
}

/// A stretch of the text with one origin. It runs up to the start of the next piece.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: u32,
    /// The file by its number, and what the piece is a copy of or stands for. `None` where an
    /// error in it could not be the user's.
    source: Option<(u32, Span)>,
    is_copied: bool,
}

impl Unit {
    pub(super) fn new(package: &str, name: &str, origin: Origin) -> Self {
        Self {
            package: package.into(),
            name: name.into(),
            classes: vec![name.into()],
            origin,
            text: String::new(),
            demands: vec![],
            tests: vec![],
            holes: vec![],
            needs: vec![],
            names_classes: true,
            modules: vec![],
            sources: vec![],
            pieces: vec![],
            references: OnceLock::new(),
        }
    }

    /// Makes a unit of plain Java that has no source in the project.
    pub fn of_text(package: &str, name: &str, origin: Origin, text: &str) -> Self {
        let mut unit = Self::new(package, name, origin);
        unit.make(text);
        unit
    }

    pub fn qualified(&self, class: &str) -> SmolStr {
        qualified(&self.package, class)
    }

    /// Returns the path of the unit's file below a source folder.
    pub fn path(&self) -> String {
        self.qualified(&self.name).replace('.', "/") + ".java"
    }

    pub(super) fn references(&self) -> &References {
        self.references.get_or_init(|| {
            let mut found = References::of(if self.names_classes { &self.text } else { "" });
            found.paths.extend(self.needs.iter().cloned());
            found
        })
    }

    /// Lists the names that the unit's text uses.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.references().words.iter().map(SmolStr::as_str)
    }

    /// Lists the dotted names that the unit's text uses.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.references().paths.iter().map(SmolStr::as_str)
    }

    pub(super) fn end(&self) -> u32 {
        self.text.len() as u32
    }

    pub fn has_copies(&self) -> bool {
        self.pieces.iter().any(|piece| piece.is_copied)
    }

    fn push(&mut self, text: &str, source: Option<(&Arc<Text>, Span)>, is_copied: bool) {
        let source = source.map(|(file, span)| {
            let known = self.sources.iter().rposition(|known| Arc::ptr_eq(known, file));
            let number = known.unwrap_or_else(|| {
                self.sources.push(file.clone());
                self.sources.len() - 1
            });
            (number as u32, span)
        });
        let continues = !is_copied
            && self.pieces.last().is_some_and(|last| !last.is_copied && last.source == source);
        if !continues {
            self.pieces.push(Piece { start: self.end(), source, is_copied });
        }
        self.text.push_str(text);
    }

    pub(super) fn copy(&mut self, file: &Arc<Text>, span: Span) {
        if !span.is_empty() {
            self.push(&file[span], Some((file, span)), true);
        }
    }

    pub(super) fn make(&mut self, text: &str) {
        self.push(text, None, false);
    }

    /// Text whose errors are the user's, at `span`.
    pub(super) fn make_for(&mut self, text: &str, file: &Arc<Text>, span: Span) {
        self.push(text, Some((file, span)), false);
    }

    fn piece_at(&self, offset: u32) -> Option<&Piece> {
        self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last()
    }

    pub fn is_copied(&self, offset: u32) -> bool {
        offset < self.end() && self.piece_at(offset).is_some_and(|piece| piece.is_copied)
    }

    /// What the character at `offset` is a copy of, or stands for.
    fn origin_of(&self, offset: u32) -> Option<(u32, Span)> {
        let piece = self.piece_at(offset)?;
        let (file, span) = piece.source?;
        let start = (span.start + offset - piece.start).min(span.end);
        Some((
            file,
            if piece.is_copied { Span { start, end: (start + 1).min(span.end) } } else { span },
        ))
    }

    /// The place to blame for a span. `None` if it starts in text that is nobody's.
    pub fn blame(&self, span: Span) -> Option<(&Arc<Text>, Span)> {
        let (file, first) = self.origin_of(span.start)?;
        let last = self.origin_of(span.end.saturating_sub(1).max(span.start));
        let last = last.filter(|&(other, last)| other == file && last.end >= first.end);
        // The name of a pattern variable goes on in made text.
        let copied_end = || {
            let piece = self.piece_at(span.start).filter(|piece| piece.is_copied)?;
            Some(piece.source?.1.end.min(first.start + span.len()))
        };
        let end = last.map(|(_, last)| last.end).or_else(copied_end).unwrap_or(first.end);
        let text = &self.sources[file as usize];
        Some((
            text,
            Span::new(
                text.floor_char_boundary(first.start as usize),
                text.ceil_char_boundary(end as usize),
            ),
        ))
    }

    /// The last place of the source at or before an offset.
    pub fn blame_before(&self, offset: u32) -> Option<(&Arc<Text>, Span)> {
        let before = &self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)];
        let (file, span) = before.iter().rev().find_map(|piece| piece.source)?;
        let text = &self.sources[file as usize];
        let start = text[span].trim_end().rfind(char::is_whitespace).map_or(0, |at| at + 1);
        Some((
            text,
            Span { start: span.start + text[span].ceil_char_boundary(start) as u32, ..span },
        ))
    }

    /// The source of a span that lies wholly in one copy, or is empty and touches one.
    pub fn to_source(&self, span: Span) -> Option<(&Arc<Text>, Span)> {
        let within = |piece: &Piece| {
            let (file, source) = piece.source.filter(|_| piece.is_copied)?;
            let start = source.start + span.start.checked_sub(piece.start)?;
            let found = Span { start, end: start + span.len() };
            source.contains(found).then(|| (&self.sources[file as usize], found))
        };
        let before = span.start.checked_sub(1).filter(|_| span.is_empty());
        [before, Some(span.start)].into_iter().flatten().find_map(|at| within(self.piece_at(at)?))
    }

    /// Finds where a place of a file was copied to. A place between two copies goes with the first,
    /// as a cursor goes with the word before it.
    pub fn from_source(&self, file: &FileId, offset: u32) -> Option<u32> {
        let copies = self.pieces.iter().filter(|piece| piece.is_copied).filter_map(|piece| {
            let (number, span) = piece.source?;
            let holds = span.touches(offset) && self.sources[number as usize].file == *file;
            holds.then(|| (span.start, piece.start + offset - span.start))
        });
        copies.min().map(|(_, place)| place)
    }

    /// Lists the files that the unit was written from.
    pub fn sources(&self) -> &[Arc<Text>] {
        &self.sources
    }

    /// Returns where each line of the text comes from: the position of a file among the
    /// [sources](Self::sources), and a line of that file. Lines count from 0.
    pub fn line_origins(&self) -> Vec<Option<(usize, u32)>> {
        let lines = LineIndex::new(&self.text);
        let origin = |line: Span| {
            let first =
                self.pieces.partition_point(|piece| piece.start <= line.start).saturating_sub(1);
            let pieces = self.pieces[first..].iter().take_while(|piece| piece.start < line.end);
            let ends =
                self.pieces.iter().skip(first + 1).map(|next| next.start).chain([self.end()]);
            pieces.zip(ends).find_map(|(piece, end)| {
                let part = Span { start: piece.start.max(line.start), end: end.min(line.end) };
                let written =
                    self.text[part.range()].find(|c: char| !c.is_whitespace() && c != '}')?;
                let (file, span) = self.origin_of(part.start + written as u32)?;
                Some((file as usize, self.sources[file as usize].lines().line_of(span.start)))
            })
        };
        (0..).map_while(|number| lines.line(&self.text, number)).map(origin).collect()
    }

    /// Lists the lines that test a pattern or bind its variables. Lines count from 0.
    pub fn test_lines(&self) -> Vec<u32> {
        let lines = LineIndex::new(&self.text);
        self.tests.iter().map(|&start| lines.line_of(start)).collect()
    }

    /// Whether it was written from this very version of a file.
    pub fn has_source(&self, text: &Text) -> bool {
        self.sources.iter().any(|source| source.file == text.file && ***source == **text)
    }
}

pub(super) fn qualified(package: &str, name: &str) -> SmolStr {
    if package.is_empty() { name.into() } else { format_smolstr!("{package}.{name}") }
}
