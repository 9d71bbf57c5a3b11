//! Runs Tom's grammar on a file's skeleton, and on each of its [bodies](super::bodies).
//!
//! `class A { int f() { return `g(); } }` is parsed as the skeleton `class A { int f() {} }` and the
//! body ``{ return `g(); }``. The two trees are then joined, and lowered as one.

use std::cell::RefCell;
use std::sync::Arc;

use base::files::MOST_BYTES;
use base::text::Span;
use tree_sitter::{Parser, Tree};

use crate::bodies::{Body, find_bodies};
use crate::cache::TreeCache;
use crate::lower::lower;
use crate::nodes::{Nodes, Parsed};
use crate::{File, MOST_NESTING, recovery};

static TREES: TreeCache<Parsed> = TreeCache::new();

pub(crate) fn parser_for(language: tree_sitter::Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the grammar's ABI is one that tree-sitter loads");
    parser
}

/// No parse is ever cancelled, so the parser never has one to resume.
fn concrete_tree(text: &str) -> Tree {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(parser_for(tree_sitter_tom::LANGUAGE.into()));
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    tree.expect("a parser with a language and no deadline gives a tree")
}

/// Parses a text at once, with no cache.
pub(crate) fn nodes_of(text: &str) -> Parsed {
    Nodes::flatten(text, &concrete_tree(text))
}

pub fn parse(text: &str) -> File {
    parse_bodies(text, find_bodies(text), None)
}

/// With a `focus`, only the bodies that it lists are parsed, and the others are left empty.
pub(crate) fn parse_bodies(text: &str, bodies: Vec<Body>, focus: Option<&[Span]>) -> File {
    if text.len() > MOST_BYTES {
        return File::too_large();
    }
    let (nodes, bodies) = match join_parts(text, &bodies, focus) {
        Some(nodes) => (Arc::new(Ok(nodes)), bodies),
        None => (TREES.get(text, nodes_of), vec![]),
    };
    match &*nodes {
        Ok(nodes) => {
            let mut file = lower(text, nodes, bodies);
            recovery::explain_errors(text, &mut file, nodes.is_balanced(text));
            file
        }
        Err(span) => {
            File::past_limit(*span, &format!("this nests more than {MOST_NESTING} levels deep"))
        }
    }
}

/// Gives `None` if there is no body, or if the grammar does not take one of them for a body.
fn join_parts(text: &str, bodies: &[Body], focus: Option<&[Span]>) -> Option<Nodes> {
    if bodies.is_empty() {
        return None;
    }
    let (mut skeleton, mut copied) = (String::new(), 0);
    for body in bodies {
        skeleton.push_str(&text[Span { start: copied, end: body.span.start + 1 }]);
        copied = body.span.end - 1;
    }
    skeleton.push_str(&text[copied as usize..]);
    Result::as_ref(&TREES.get(&skeleton, nodes_of)).ok()?.filled(bodies, |body| {
        focus.is_none_or(|focus| focus.binary_search(&body.span).is_ok()).then(|| {
            // The body of a `visit` holds rules, as that of a match does.
            let prefix = if body.strategy.is_some() { "%match" } else { "" };
            (TREES.get(&[prefix, &text[body.span]].concat(), nodes_of), prefix.len() as u32)
        })
    })
}

pub(crate) fn is_well_formed(text: &str) -> bool {
    let tree = concrete_tree(text);
    let lowers = |nodes| lower(text, &nodes, vec![]).errors.is_empty();
    !tree.root_node().has_error() && Nodes::flatten(text, &tree).is_ok_and(lowers)
}
