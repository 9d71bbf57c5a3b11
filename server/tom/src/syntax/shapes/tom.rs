//! The shapes of Tom's grammar.

use std::sync::LazyLock;

use super::assembly::has_arrow;
use super::spelling::pass_space;
use super::{Entries, Entry, Grammar, Inside, Shapes};
use crate::syntax::kinds::{Field, NodeKind};
use crate::syntax::nodes::{Nodes, is_read_from_text};
use crate::syntax::parser::nodes_of;

pub struct Tom;

static SHAPES: LazyLock<Shapes<Tom>> = LazyLock::new(Shapes::new);

fn islands(is_action: bool) -> Inside<NodeKind> {
    Inside::Islands { water: NodeKind::Java, is_action }
}

/// `None` for a Gom module, and for a text with a fault.
pub fn assemble(text: &str) -> Option<Nodes> {
    // The comments before a file's first token are no Java.
    let (start, _) = pass_space(text.as_bytes(), 0, false);
    let first = &text[start..];
    let is_doubtful = first.starts_with(|c: char| !c.is_ascii()) || first.starts_with("/*");
    (!is_doubtful && !first.starts_with("module")).then_some(())?;
    SHAPES.assemble(text, start as u32, NodeKind::SourceFile, islands(false)).map(Nodes::sound)
}

impl Grammar for Tom {
    type Kind = NodeKind;
    type Field = Field;

    const SEES_LAYOUT: bool = true;
    const SEES_DOLLARS: bool = true;
    const HIDDEN_KEYWORDS: &[&str] = &["_", "new", "instanceof", "xml", "DOCTYPE"];
    const CONTINUATIONS: &[&str] = &[];

    fn language() -> tree_sitter::Language {
        tree_sitter_tom::LANGUAGE.into()
    }

    fn parse(text: &str) -> Option<Entries<Self>> {
        nodes_of(text).ok()?.into_sound()
    }

    /// Not in the head of a rule or an island, which the scanner reads as a whole.
    fn opens_arguments(shape: &[u8], inside: Inside<NodeKind>) -> bool {
        match inside {
            Inside::Islands { .. } => shape.ends_with(b"`a") && !shape.contains(&b'%'),
            Inside::Parenthesized(_) => true,
            _ => false,
        }
    }

    fn inside(node: &Entry<NodeKind, Field>, text: &str) -> Option<Inside<NodeKind>> {
        let is_action = node.field == Some(Field::Action);
        Some(match node.kind {
            NodeKind::Block
                if is_read_from_text(node.kind, text) && !(is_action && has_arrow(text)) =>
            {
                Inside::Nothing
            }
            NodeKind::Block => islands(is_action),
            NodeKind::Application | NodeKind::Parenthesized => Inside::Parenthesized(["`a", ""]),
            NodeKind::Rules => Inside::Items(["%match", ""]),
            NodeKind::Visits => Inside::Items(["%strategy a", ""]),
            NodeKind::Mapping => Inside::Items(["%op a a", ""]),
            NodeKind::Definitions => Inside::Items(["%transformation a()", ""]),
            _ => return None,
        })
    }
}
