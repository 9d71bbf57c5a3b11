//! The shapes of Tom's grammar.

use std::sync::LazyLock;

use super::spelling::pass_space;
use super::{Entries, Entry, Grammar, Inside, Shapes};
use crate::syntax::kinds::{Field, NodeKind};
use crate::syntax::nodes::{Nodes, is_read_from_text};
use crate::syntax::parser::nodes_of;

pub struct Tom;

static SHAPES: LazyLock<Shapes<Tom>> = LazyLock::new(Shapes::new);

const IN_BLOCK: Inside<NodeKind> =
    Inside::Islands { wrapping: ["", ""], water: NodeKind::Java, is_action: false };
const IN_ACTION: Inside<NodeKind> =
    Inside::Islands { wrapping: ["%match{a->", "}"], water: NodeKind::Java, is_action: true };

/// `None` for a Gom module, and for a text with a fault.
pub fn assemble(text: &str) -> Option<Nodes> {
    // The comments before it are no Java.
    let (start, _) = pass_space(text.as_bytes(), 0, false);
    let first = &text[start..];
    let is_doubtful = first.starts_with(|c: char| !c.is_ascii()) || first.starts_with("/*");
    (!is_doubtful && !first.starts_with("module")).then_some(())?;
    SHAPES.assemble(text, start as u32, NodeKind::SourceFile, IN_BLOCK).map(Nodes::sound)
}

impl Grammar for Tom {
    type Kind = NodeKind;
    type Field = Field;

    const SEES_LAYOUT: bool = true;
    const SEES_DOLLARS: bool = true;
    const EMPTIES_ARGUMENTS: bool = false;
    const HIDDEN_KEYWORDS: &[&str] = &["_", "new", "instanceof", "xml", "DOCTYPE"];
    const CONTINUATIONS: &[&str] = &[];

    fn language() -> tree_sitter::Language {
        tree_sitter_tom::LANGUAGE.into()
    }

    fn parse(text: &str) -> Option<Entries<Self>> {
        nodes_of(text).ok()?.into_sound()
    }

    fn inside(node: &Entry<NodeKind, Field>, text: &str) -> Option<Inside<NodeKind>> {
        let is_action = node.field == Some(Field::Action);
        // In an action, an arrow may be that of the next rule.
        let may_hold_rule = || is_action && text.contains("->");
        Some(match node.kind {
            kind if is_read_from_text(kind, text) && !may_hold_rule() => Inside::Nothing,
            NodeKind::Block if is_action => IN_ACTION,
            NodeKind::Block => IN_BLOCK,
            NodeKind::Rules => Inside::Items(["%match", ""]),
            NodeKind::Visits => Inside::Items(["%strategy a", ""]),
            NodeKind::Mapping => Inside::Items(["%op a a", ""]),
            NodeKind::Definitions => Inside::Items(["%transformation a()", ""]),
            _ => return None,
        })
    }
}
