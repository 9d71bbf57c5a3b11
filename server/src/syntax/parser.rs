use std::cell::RefCell;

use tree_sitter::{InputEdit, Parser, Point};

use super::nodes::Nodes;
use super::{File, MOST_BYTES, MOST_NESTING};
use crate::text::{Change, Span};

/// A concrete tree, kept so that the next parse can reuse it.
#[derive(Clone, Debug)]
pub struct Tree(tree_sitter::Tree);

impl Tree {
    /// No parse is ever cancelled, so the parser never has one to resume.
    pub fn parse(text: &str, old: Option<&Tree>) -> Self {
        thread_local!(static PARSER: RefCell<Parser> = RefCell::new(parser_for(tree_sitter_tom::LANGUAGE.into())));
        let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, old.map(|old| &old.0)));
        Self(tree.expect("a parser with a language and no deadline gives a tree"))
    }

    /// Rows are left out: tree-sitter does not count a lone CR, so only offsets are ever read.
    pub fn edit(&mut self, change: Change) {
        self.0.edit(&InputEdit {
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

/// Parses `text`, reusing the edited tree of its last version.
pub fn parse(text: &str, old: Option<&Tree>) -> (File, Option<Tree>) {
    if text.len() > MOST_BYTES {
        return (File::past_limit(Span::empty(0), &format!("this file is larger than {} MB", MOST_BYTES >> 20)), None);
    }
    let mut tree = Tree::parse(text, old);
    // Error recovery depends on what was reused, and the result must not depend on the order of edits.
    if old.is_some() && tree.0.root_node().has_error() {
        tree = Tree::parse(text, None);
    }
    let file = match Nodes::flatten(&tree.0) {
        Ok(nodes) => super::lower::lower(text, &nodes),
        Err(span) => File::past_limit(span, &format!("this nests more than {MOST_NESTING} levels deep")),
    };
    (file, Some(tree))
}
