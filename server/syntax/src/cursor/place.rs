//! The place of the marker in a tree.

use base::text::Span;

use super::finish::MARKER;
use super::{Call, Position, Site, TermSite};
use crate::kinds::{Field, NodeKind};
use crate::nodes::Node;
use crate::tokens::tokens;

/// Tells what kind of place the marker is in, or returns `None` if the grammar made nothing of it.
pub fn site(text: &str, root: Node, marker: u32) -> Option<Site> {
    use NodeKind::*;
    let holds = |node: &Node| node.span().start <= marker && marker < node.span().end;
    let path: Vec<Node> =
        std::iter::successors(Some(root), |node| node.children().find(holds)).collect();
    let [.., parent, leaf] = path[..] else { return None };
    let is_in = |kind| path.iter().any(|node| node.kind() == kind);
    Some(match (parent.kind(), leaf.kind(), leaf.role()) {
        (Error, ..) | (_, Unfinished | Error | Java | Block, _) => return None,
        (_, Path, _) => Site::Include(marker - leaf.span().start),
        (QualifiedName, ..) if is_in(Imports) => Site::Import,
        (Hook, _, Some(Field::Kind)) => Site::HookKind,
        (Hook, _, Some(Field::Target)) if text[parent.span()].starts_with("sort") => Site::GomSort,
        (MappingMember, _, Some(Field::Name)) => Site::Member(None),
        (_, Sort, Some(Field::Name)) => Site::Nothing,
        // Alone, it is likelier to be the name of the slot.
        (Slot, Sort, _) if parent.field(Field::Name).is_none() => Site::Nothing,
        (_, Sort, _) if is_in(GomModule) => Site::GomSort,
        (_, Sort, _) => Site::Sort,
        _ => term(text, &path).map_or(Site::Nothing, Site::Term),
    })
}

fn term(text: &str, path: &[Node]) -> Option<TermSite> {
    use NodeKind::*;
    let mut site: Option<TermSite> = None;
    for (at, pair) in path.windows(2).enumerate() {
        let (node, child) = (pair[0], pair[1]);
        let position = match (node.kind(), child.role()) {
            (Patterns, _) => Position::Pattern(commas_before(text, node, child)),
            (RewriteRule | GraphRule, Some(Field::Left)) => Position::Pattern(0),
            (Rule, Some(Field::Action)) | (RewriteRule | GraphRule, Some(Field::Right)) => {
                Position::Result
            }
            (MatchConstraint, Some(Field::Pattern)) | (Comparison, Some(Field::Left)) => {
                Position::Constraint
            }
            (Subject, _) => Position::Subject,
            (Strategy, Some(Field::Default)) => Position::Strategy,
            (Comparison, _) => Position::Backquote,
            (Backquote, _)
                if site.as_ref().is_none_or(|site| {
                    site.position == Position::Backquote && site.calls.is_empty()
                }) =>
            {
                Position::Backquote
            }
            (Block | Interpolation, _) => {
                site = None;
                continue;
            }
            _ => {
                site.iter_mut()
                    .for_each(|site| site.calls.extend(call(text, node, &path[at + 1..])));
                continue;
            }
        };
        site = Some(TermSite { position, calls: vec![], variables: vec![] });
    }
    let mut site = site?;
    let rules = path.iter().filter(|node| matches!(node.kind(), Rule | RewriteRule));
    for node in rules.flat_map(|rule| rule.descendants()) {
        let name = match node.kind() {
            VariablePattern => Some(node),
            StarPattern | AliasPattern => node.children().next(),
            _ => None,
        };
        site.variables.extend(
            name.map(|name| &text[name.span()])
                .filter(|name| !matches!(*name, "_" | MARKER))
                .map(Into::into),
        );
    }
    Some(site)
}

/// `below` leads from the node to the marker.
fn call(text: &str, node: Node, below: &[Node]) -> Option<Call> {
    use NodeKind::*;
    let by_slot = matches!(node.kind(), SlotApplication | SlotPattern);
    let has_arguments = by_slot
        || matches!(
            node.kind(),
            Application
                | ApplicationPattern
                | GraphApplication
                | Parenthesized
                | Index
                | ListPattern
        );
    if !has_arguments || below[0].role() == Some(Field::Operator) {
        return None;
    }
    let slot = |argument: Node| {
        argument.field(Field::Name).filter(|_| by_slot).map(|name| text[name.span()].into())
    };
    let is_in_value = below.get(1).is_some_and(|part| part.role() != Some(Field::Name));
    Some(Call {
        // Either operator of `(f|g)(` will do.
        operator: node
            .fields(Field::Operator)
            .last()
            .map(|name| text[name.span()].into())
            .unwrap_or_default(),
        by_slot,
        commas: commas_before(text, node, below[0]),
        slot: slot(below[0]).filter(|_| is_in_value),
        used_slots: node.children().filter_map(slot).collect(),
    })
}

/// An argument may be left out, so it is the commas that count.
fn commas_before(text: &str, list: Node, item: Node) -> usize {
    let earlier =
        || list.children().map(Node::span).take_while(|child| child.start <= item.span().start);
    let ends = std::iter::once(list.span().start).chain(earlier().map(|child| child.end));
    let gaps = ends.zip(earlier()).map(|(start, next)| Span { start, end: next.start });
    gaps.flat_map(|gap| tokens(text, gap)).filter(|token| &text[token.span] == ",").count()
}
