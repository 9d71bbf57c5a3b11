//! Whether an action always leaves its match.

use super::Context;
use semantics::java::{Kind, Node};
use syntax::{Action, Rule};

impl Context<'_> {
    /// The block of a rule's action, if it has one and the model has it.
    pub(super) fn action_block(&self, rule: &Rule) -> Option<Node<'_>> {
        let Action::Java { span, .. } = rule.action else { return None };
        let inner = self.java.root().covering(span.start);
        std::iter::once(inner)
            .chain(inner.ancestors())
            .find(|node| node.kind() == Kind::Block && node.span() == span)
    }

    pub(super) fn always_leaves(&self, rule: &Rule) -> bool {
        if matches!(rule.action, Action::Term(_)) {
            return true;
        }
        // A bare jump would stay in the loop that Tom writes, and one to the rule's label in the
        // match.
        let stays = |&(_, label): &(Kind, &str)| match label {
            "" => self.loops(rule),
            _ => rule.label.as_ref().is_some_and(|rule_label| rule_label.text == label),
        };
        let exits = self.action_block(rule).and_then(Node::exits);
        exits.is_some_and(|exits| !exits.is_normal && !exits.jumps.iter().any(stays))
    }

    /// Tom tries the splits of a list in a loop.
    fn loops(&self, rule: &Rule) -> bool {
        let mut loops = false;
        for &pattern in rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns()) {
            self.file.walk_term(pattern, &mut |_, kind| loops |= kind.has_many_matches());
        }
        loops
    }
}
