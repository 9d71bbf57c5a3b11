//! Runs the grammar: on a file's skeleton, and on each of its [bodies](super::bodies).

use std::cell::RefCell;
use std::sync::Arc;

use base::files::MOST_BYTES;
use base::text::{Span, difference};
use parking_lot::Mutex;
use tree_sitter::{InputEdit, Parser, Point, Tree};

use super::bodies::{Body, find_bodies};
use super::lower::lower;
use super::nodes::Nodes;
use super::parts::{Parts, Pass};
use super::{File, MOST_NESTING, shapes};

/// Or the first node that lies too deep.
type Parsed = Result<Nodes, Span>;

/// What the parses of a buffer leave for the next.
#[derive(Default)]
pub struct Memory {
    skeleton: Mutex<Option<Arc<Skeleton>>>,
    bodies: Parts<Parsed>,
}

struct Skeleton {
    text: String,
    /// Only if its shapes would not do.
    tree: Option<Tree>,
    nodes: Arc<Parsed>,
}

/// How a buffer is to be read.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub memory: &'a Memory,
    pub bodies: &'a [Body],
    /// The bodies to parse, in order. The others are left empty.
    pub focus: Option<&'a [Span]>,
}

pub(crate) fn parser_for(language: tree_sitter::Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the grammar's ABI is one that tree-sitter loads");
    parser
}

/// No parse is ever cancelled, so the parser never has one to resume.
fn concrete_tree(text: &str, old: Option<&Tree>) -> Tree {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(parser_for(tree_sitter_tom::LANGUAGE.into()));
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, old));
    tree.expect("a parser with a language and no deadline gives a tree")
}

pub(super) fn nodes_of(text: &str) -> Parsed {
    Nodes::flatten(text, &concrete_tree(text, None))
}

fn nodes_by_shapes(text: &str) -> Parsed {
    shapes::tom::assemble(text).map_or_else(|| nodes_of(text), Ok)
}

pub fn parse(text: &str, reading: Option<Reading>) -> File {
    if text.len() > MOST_BYTES {
        return File::too_large();
    }
    let bodies = reading.map_or_else(|| find_bodies(text), |reading| reading.bodies.to_vec());
    // A closed file has no use for its parts, unless an error is to be kept in one.
    let whole =
        (reading.is_none() && !bodies.is_empty()).then(|| shapes::tom::assemble(text)).flatten();
    let (nodes, bodies) = match whole.or_else(|| join_parts(text, &bodies, reading)) {
        Some(nodes) => (Arc::new(Ok(nodes)), bodies),
        None => (skeleton(text, reading), vec![]),
    };
    match &*nodes {
        Ok(nodes) => {
            let mut file = lower(text, nodes, bodies);
            super::mend::mend(text, &mut file, nodes.is_balanced(text));
            file
        }
        Err(span) => {
            File::past_limit(*span, &format!("this nests more than {MOST_NESTING} levels deep"))
        }
    }
}

/// `None` if there is no body, or if the grammar does not take one for a body.
fn join_parts(text: &str, bodies: &[Body], reading: Option<Reading>) -> Option<Nodes> {
    bodies.first()?;
    let (mut hollow, mut copied) = (String::new(), 0);
    for body in bodies {
        hollow.push_str(&text[Span { start: copied, end: body.span.start + 1 }]);
        copied = body.span.end - 1;
    }
    hollow.push_str(&text[copied as usize..]);
    let focus = reading.and_then(|reading| reading.focus);
    let pass = Pass::of(text, focus.is_some());
    reading.inspect(|reading| reading.memory.bodies.begin(pass));
    Result::as_ref(&skeleton(&hollow, reading)).ok()?.filled(bodies, |body| {
        focus.is_none_or(|focus| focus.binary_search(&body.span).is_ok()).then(|| {
            let before = if body.strategy.is_some() { "%match" } else { "" };
            let own = [before, &text[body.span]].concat();
            let nodes = match reading {
                Some(reading) => {
                    reading.memory.bodies.get_body(&own, pass, || nodes_by_shapes(&own))
                }
                None => Arc::new(nodes_by_shapes(&own)),
            };
            (nodes, before.len() as u32)
        })
    })
}

fn skeleton(text: &str, reading: Option<Reading>) -> Arc<Parsed> {
    let Some(Reading { memory, .. }) = reading else { return Arc::new(nodes_by_shapes(text)) };
    let last = memory.skeleton.lock().clone();
    if let Some(same) = last.as_ref().filter(|last| last.text == text) {
        return same.nodes.clone();
    }
    let (nodes, tree) = match shapes::tom::assemble(text) {
        Some(nodes) => (Arc::new(Ok(nodes)), None),
        None => {
            // Error recovery depends on what was reused, and the result must not depend on the
            // order of edits.
            let reparsed = last.and_then(|last| reparse(&last, text));
            let sound = reparsed.filter(|tree| !tree.root_node().has_error());
            let tree = sound.unwrap_or_else(|| concrete_tree(text, None));
            (Arc::new(Nodes::flatten(text, &tree)), Some(tree))
        }
    };
    let skeleton = Skeleton { text: text.into(), tree, nodes: nodes.clone() };
    let outdated = memory.skeleton.lock().replace(Arc::new(skeleton));
    drop(outdated);
    nodes
}

fn reparse(last: &Skeleton, text: &str) -> Option<Tree> {
    let mut tree = last.tree.clone()?;
    let [old, new] = difference(&last.text, text);
    // Rows are left out: tree-sitter does not count a lone CR, so only offsets are ever read.
    tree.edit(&InputEdit {
        start_byte: old.start as usize,
        old_end_byte: old.end as usize,
        new_end_byte: new.end as usize,
        start_position: Point::default(),
        old_end_position: Point::default(),
        new_end_position: Point::default(),
    });
    Some(concrete_tree(text, Some(&tree)))
}

pub(super) fn is_well_formed(text: &str) -> bool {
    let tree = concrete_tree(text, None);
    let lowers = |nodes| lower(text, &nodes, vec![]).errors.is_empty();
    !tree.root_node().has_error() && Nodes::flatten(text, &tree).is_ok_and(lowers)
}
