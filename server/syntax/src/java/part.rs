//! Runs Java's grammar on one text.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use base::text::Span;
use tree_sitter::{Language, Parser};

use super::{Field, Kind};
use crate::MOST_NESTING;
use crate::cache::{Tree, TreeCache};
use crate::parser::parser_for;

pub(super) type Entry = crate::nodes::Entry<Kind, Field>;

/// The tree of a piece of a file. Its spans count in that piece.
pub(super) struct Part {
    pub entries: Vec<Entry>,
    pub has_error: bool,
}

impl Tree for Part {
    fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }
}

impl Part {
    pub fn of(text: &str) -> Arc<Self> {
        static TREES: TreeCache<Part> = TreeCache::new();
        TREES.get(text, flatten)
    }
}

/// What to put before and after a pair of braces for the grammar to read it as this kind of node.
/// `None` for a kind that is no pair of braces.
pub(super) fn wrapping(kind: Kind) -> Option<[&'static str; 2]> {
    Some(match kind {
        Kind::Block => ["", ""],
        Kind::ClassBody => ["class $", ""],
        Kind::InterfaceBody => ["interface $", ""],
        Kind::EnumBody => ["enum $", ""],
        Kind::AnnotationTypeBody => ["@interface $", ""],
        Kind::ConstructorBody => ["class ${$()", "}"],
        Kind::ArrayInitializer => ["$ $=", ";"],
        Kind::ElementValueArrayInitializer => ["@$(", ")class ${}"],
        Kind::SwitchBlock => ["switch($)", ""],
        _ => return None,
    })
}

struct Vocabulary {
    /// The kind of each node, by the grammar's number. It is `None` for nodes that are left out.
    kinds: Vec<Option<Kind>>,
    fields: Vec<Option<Field>>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_java::LANGUAGE);
    let kind = |id| match (language.node_kind_for_id(id)?, language.node_kind_is_named(id)) {
        ("line_comment" | "block_comment", _) => None,
        (name, true) => Some(Kind::named(name).unwrap_or(Kind::Other)),
        (name, false) => {
            Kind::named(name).filter(|kind| matches!(kind, Kind::Static | Kind::Private))
        }
    };
    let field = |id| Field::named(language.field_name_for_id(id)?);
    Vocabulary {
        kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
        fields: (0..=language.field_count() as u16).map(field).collect(),
    }
});

/// By a loop, which cannot overflow the stack and cuts off what a recursive walk could not bear.
fn flatten(text: &str) -> Part {
    thread_local! {
        static PARSER: RefCell<Parser> =
            RefCell::new(parser_for(tree_sitter_java::LANGUAGE.into()));
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    let tree = tree.expect("a parser with a language and no deadline gives a tree");
    let vocabulary = &*VOCABULARY;
    let mut part = Part { entries: Vec::new(), has_error: tree.root_node().has_error() };
    let mut open: Vec<usize> = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let kind =
            vocabulary.kinds.get(usize::from(node.kind_id())).copied().unwrap_or(Some(Kind::Error));
        if let Some(kind) = kind.filter(|_| !(part.has_error && node.is_missing())) {
            let field = cursor.field_id().and_then(|id| vocabulary.fields[usize::from(id.get())]);
            let span = Span::new(node.start_byte(), node.end_byte());
            part.entries.push(Entry { kind, field, span, size: 1 });
            part.has_error |= open.len() >= MOST_NESTING;
            let is_leaf =
                kind.is_name() || kind == Kind::StringLiteral || open.len() >= MOST_NESTING;
            if !is_leaf && cursor.goto_first_child() {
                open.push(part.entries.len() - 1);
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(parent) = open.pop() else {
                part.entries.shrink_to_fit();
                return part;
            };
            part.entries[parent].size = (part.entries.len() - parent) as u32;
            cursor.goto_parent();
        }
    }
}
