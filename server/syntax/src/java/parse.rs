//! Parses a stand-in in parts, so that broken Java costs only the member that holds it.
//!
//! The top of the file is parsed with every block emptied. That tells what each block is. A class
//! body is then parsed in the same way, and any other block as a whole. The parts are spliced into
//! one vector. A part's tree depends on its text alone, so an edit parses only the part it is in.

use base::text::Span;

use super::part::{self, Part, wrapping};
use super::{Bodies, Entry, Kind};
use crate::stand_in::{Block, StandIn};

pub(super) fn parse(stand_in: &StandIn, bodies: Bodies) -> Vec<Entry> {
    let whole = Span::new(0, stand_in.text.len());
    let mut entries = Vec::with_capacity(stand_in.text.len() / 8);
    entries.push(Entry::new(Kind::Program, None, whole));
    let mut builder = Builder { stand_in, bodies, entries, depth: 0 };
    if stand_in.is_other_host {
        builder.entries[0].is_incomplete = true;
    } else {
        builder.members(0, whole, 0..stand_in.blocks.len());
    }
    builder.entries[0].size = builder.entries.len() as u32;
    builder.entries.shrink_to_fit();
    builder.entries
}

struct Builder<'a> {
    stand_in: &'a StandIn,
    bodies: Bodies,
    entries: Vec<Entry>,
    /// How many classes are nested around the part that is being read.
    depth: usize,
}

/// A stretch of the stand-in with its blocks emptied, ready for the grammar.
struct Excerpt {
    text: String,
    /// The offset at which the container starts in `text`.
    container: u32,
    /// From each of these offsets in `text` on, it follows the stand-in from that offset.
    shifts: Vec<(u32, u32)>,
    /// The blocks that were emptied, by number.
    emptied: Vec<usize>,
}

impl Excerpt {
    /// `passed` is a number of shifts that are known to start at or before the offset. It is updated.
    fn to_stand_in(&self, offset: u32, passed: &mut usize) -> u32 {
        if self.shifts.get(*passed).is_some_and(|&(shifted, _)| shifted <= offset) {
            *passed += self.shifts[*passed..].partition_point(|&(shifted, _)| shifted <= offset);
        }
        let (shifted, original) = self.shifts[passed.saturating_sub(1)];
        (original + offset).saturating_sub(shifted)
    }
}

impl Builder<'_> {
    fn excerpt(&self, kind: Kind, inside: Span, emptied: &[usize]) -> Excerpt {
        let [before, after] = wrapping(kind).unwrap_or_default();
        let [open, close] = if kind == Kind::Program { ["", ""] } else { ["{", "}"] };
        let mut text = String::with_capacity(inside.len().min(4096) as usize + 32);
        text.extend([before, open]);
        let mut shifts = vec![(text.len() as u32, inside.start)];
        let mut copied = inside.start;
        for block in emptied.iter().map(|&number| self.stand_in.blocks[number].span) {
            text.push_str(&self.stand_in.text[copied as usize..=block.start as usize]);
            copied = block.end - 1;
            shifts.push((text.len() as u32, copied));
        }
        text.extend([
            &self.stand_in.text[Span { start: copied, end: inside.end }.range()],
            close,
            after,
        ]);
        Excerpt { text, container: before.len() as u32, shifts, emptied: emptied.to_vec() }
    }

    /// Adds the members of a class body, or of the file. `blocks` are all those inside.
    fn members(&mut self, container: usize, inside: Span, blocks: std::ops::Range<usize>) {
        let kind = self.entries[container].kind;
        let all = &self.stand_in.blocks;
        let within = |&number: &usize| number < blocks.end;
        let outermost: Vec<usize> =
            std::iter::successors(Some(blocks.start).filter(within), |&number| {
                Some(all[number].end).filter(within)
            })
            .collect();
        let whole = self.excerpt(kind, inside, &outermost);
        let part = Part::of(&whole.text);
        if !part.has_error {
            return self.splice(kind, &whole, &part);
        }
        // The grammar's recovery can swallow the members that follow, so they are parsed apart.
        self.entries[container].is_incomplete = true;
        let ends_member = |&number: &usize| {
            let rest = self.stand_in.text[all[number].span.end as usize..].trim_start();
            !rest.starts_with([';', ',', ')', '.'])
        };
        let mut start = inside.start;
        for group in outermost.split_inclusive(ends_member).chain([&[][..]]) {
            let end = group
                .last()
                .filter(|last| ends_member(last))
                .map_or(inside.end, |&last| all[last].span.end);
            // Only the start of an enum has its constants.
            let kind =
                if kind == Kind::EnumBody && start > inside.start { Kind::ClassBody } else { kind };
            let excerpt = self.excerpt(kind, Span { start, end }, group);
            let part = Part::of(&excerpt.text);
            self.splice(kind, &excerpt, &part);
            start = end;
        }
    }

    /// Adds what is below the part's container, and fills its emptied blocks.
    fn splice(&mut self, kind: Kind, excerpt: &Excerpt, part: &Part) {
        let is_container = |entry: &part::Entry| {
            entry.kind == kind && (kind == Kind::Program || entry.span.start == excerpt.container)
        };
        // After a bad error there is none, and what is left lies below the root.
        let container = part.entries.iter().position(is_container).unwrap_or(0);
        let below = &part.entries[container + 1..container + part.entries[container].size as usize];
        let (mut open, mut passed) = (Vec::new(), 0);
        self.entries.reserve(below.len());
        for (at, entry) in below.iter().enumerate() {
            self.close(&mut open, at);
            let start = excerpt.to_stand_in(entry.span.start, &mut passed);
            let end = (excerpt.to_stand_in(entry.span.end.saturating_sub(1), &mut { passed }) + 1)
                .clamp(start, self.stand_in.text.len() as u32);
            let index = self.entries.len();
            let span = Span { start: start.min(end), end };
            self.entries.push(Entry {
                is_broken: part.has_error,
                ..Entry::new(entry.kind, entry.field, span)
            });
            open.push((index, at + entry.size as usize));
            if entry.size == 1 && wrapping(entry.kind).is_some() {
                let found = excerpt
                    .emptied
                    .binary_search_by_key(&span, |&number| self.stand_in.blocks[number].span);
                found.into_iter().for_each(|found| self.fill(index, excerpt.emptied[found]));
            }
        }
        self.close(&mut open, below.len());
    }

    /// Sets the size of each open entry that ends before the part's entry `at`.
    fn close(&mut self, open: &mut Vec<(usize, usize)>, at: usize) {
        while let Some((index, _)) = open.pop_if(|(_, end)| *end <= at) {
            self.entries[index].size = (self.entries.len() - index) as u32;
        }
    }

    fn fill(&mut self, index: usize, number: usize) {
        /// Each level is parsed by a call of its own.
        const MOST_CLASSES_DEEP: usize = 200;
        let Block { span, has_island, is_mapping, end } = self.stand_in.blocks[number];
        let inside = Span { start: span.start + 1, end: span.end - 1 };
        let kind = self.entries[index].kind;
        let is_wanted =
            self.bodies == Bodies::All || (self.bodies == Bodies::WithIslands && has_island);
        if kind.is_class_body() && (is_wanted || !is_mapping) && self.depth < MOST_CLASSES_DEEP {
            self.depth += 1;
            self.members(index, inside, number + 1..end);
            self.depth -= 1;
        } else if is_wanted && !kind.is_class_body() {
            let excerpt = self.excerpt(kind, inside, &[]);
            let part = Part::of(&excerpt.text);
            self.entries[index].is_broken |= part.has_error;
            self.splice(kind, &excerpt, &part);
        } else {
            self.entries[index].is_incomplete = true;
        }
    }
}
