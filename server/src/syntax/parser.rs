use std::cell::RefCell;
use std::sync::Arc;

use tree_sitter::{InputEdit, Parser, Point};

use super::nodes::Nodes;
use super::{File, MOST_BYTES, MOST_NESTING};
use crate::text::Change;

/// What a parse leaves for the next one to reuse.
#[derive(Clone)]
pub struct Tree {
    edited: tree_sitter::Tree,
    nodes: Arc<Nodes>,
}

impl Tree {
    /// Rows are left out: tree-sitter does not count a lone CR, so only offsets are ever read.
    pub fn edit(&mut self, change: Change) {
        self.edited.edit(&InputEdit {
            start_byte: change.start,
            old_end_byte: change.old_end,
            new_end_byte: change.new_end,
            start_position: Point::default(),
            old_end_position: Point::default(),
            new_end_position: Point::default(),
        });
    }
}

pub(super) fn parser_for(language: tree_sitter::Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the grammar's ABI is one that tree-sitter loads");
    parser
}

/// No parse is ever cancelled, so the parser never has one to resume.
fn concrete_tree(text: &str, old: Option<&Tree>) -> tree_sitter::Tree {
    thread_local!(static PARSER: RefCell<Parser> = RefCell::new(parser_for(tree_sitter_tom::LANGUAGE.into())));
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, old.map(|old| &old.edited)));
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
    match Nodes::flatten(text, &tree, old.map(|old| &*old.nodes)) {
        Ok(nodes) => {
            (super::lower::lower(text, &nodes), Some(Tree { edited: tree, nodes: Arc::new(nodes) }))
        }
        Err(span) => (
            File::past_limit(span, &format!("this nests more than {MOST_NESTING} levels deep")),
            None,
        ),
    }
}
