//! Runs the grammar, from scratch or after an edit.

use std::cell::RefCell;

use tree_sitter::{InputEdit, Parser, Point};

use super::lower::lower;
use super::nodes::Nodes;
use super::{File, MOST_NESTING};
use base::files::MOST_BYTES;

/// What a parse leaves for the next one to reuse.
pub struct Tree {
    concrete: tree_sitter::Tree,
    nodes: Nodes,
}

impl Tree {
    /// Makes a tree of `old` fit `new`, as if one edit had replaced all from their first difference
    /// to their last.
    pub fn edit(&mut self, old: &str, new: &str) {
        self.concrete.edit(&difference(old.as_bytes(), new.as_bytes()));
    }
}

/// Rows are left out: tree-sitter does not count a lone CR, so only offsets are ever read.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    // Whole chunks compare many times faster than bytes do.
    const CHUNK: usize = 256;
    let is_equal = |(one, other): &(&[u8], &[u8])| one == other;
    let mut start =
        CHUNK * old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(is_equal).count();
    start += old[start..].chunks(1).zip(new[start..].chunks(1)).take_while(is_equal).count();
    let (mut old, mut new) = (&old[start..], &new[start..]);
    for size in [CHUNK, 1] {
        let shared = size
            * old.rchunks_exact(size).zip(new.rchunks_exact(size)).take_while(is_equal).count();
        (old, new) = (&old[..old.len() - shared], &new[..new.len() - shared]);
    }
    InputEdit {
        start_byte: start,
        old_end_byte: start + old.len(),
        new_end_byte: start + new.len(),
        start_position: Point::default(),
        old_end_position: Point::default(),
        new_end_position: Point::default(),
    }
}

pub(crate) fn parser_for(language: tree_sitter::Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the grammar's ABI is one that tree-sitter loads");
    parser
}

/// No parse is ever cancelled, so the parser never has one to resume.
fn concrete_tree(text: &str, old: Option<&Tree>) -> tree_sitter::Tree {
    thread_local! {
        static PARSER: RefCell<Parser> =
            RefCell::new(parser_for(tree_sitter_tom::LANGUAGE.into()));
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, old.map(|old| &old.concrete)));
    tree.expect("a parser with a language and no deadline gives a tree")
}

/// Parses `text`, reusing the edited tree of its last version.
pub fn parse(text: &str, old: Option<&Tree>) -> (File, Option<Tree>) {
    if text.len() > MOST_BYTES {
        return (File::too_large(), None);
    }
    let mut tree = concrete_tree(text, old);
    // Error recovery depends on what was reused, and the result must not depend on the order of
    // edits.
    if old.is_some() && tree.root_node().has_error() {
        tree = concrete_tree(text, None);
    }
    match Nodes::flatten(text, &tree, old.map(|old| &old.nodes)) {
        Ok(nodes) => {
            let mut file = lower(text, &nodes);
            super::mend::mend(text, &mut file, nodes.is_balanced(text));
            (file, Some(Tree { concrete: tree, nodes }))
        }
        Err(span) => (
            File::past_limit(span, &format!("this nests more than {MOST_NESTING} levels deep")),
            None,
        ),
    }
}

pub(super) fn is_well_formed(text: &str) -> bool {
    let tree = concrete_tree(text, None);
    let lowers = |nodes| lower(text, &nodes).errors.is_empty();
    !tree.root_node().has_error() && Nodes::flatten(text, &tree, None).is_ok_and(lowers)
}
