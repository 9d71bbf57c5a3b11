//! Whether an action always leaves its match.

use tree_sitter::Node;

use super::declared::children;
use super::{Java, parse};
use crate::syntax::{Action, Island, MOST_NESTING, Rule};
use base::text::Span;

impl Java<'_> {
    /// A quick test that `always_leaves` implies.
    pub fn may_leave(&self, rule: &Rule) -> bool {
        let Action::Java { span, .. } = rule.action else { return true };
        ["return", "throw", "break", "continue"]
            .iter()
            .any(|keyword| self.text[span].contains(keyword))
    }

    /// `loops` says that the rule is compiled to a loop, which a bare `break` or `continue` would
    /// stay in.
    pub fn always_leaves(&self, rule: &Rule, loops: bool) -> bool {
        let Action::Java { span, islands } = &rule.action else { return true };
        let words: Vec<&str> = self.tokens(*span).map(|token| &self.text[token.span]).collect();
        let stays =
            words.windows(2).filter(|pair| matches!(pair[0], "break" | "continue")).any(|pair| {
                (loops && pair[1] == ";")
                    || rule.label.as_ref().is_some_and(|label| label.text == pair[1])
            });
        let nested: Vec<Span> = islands
            .iter()
            .filter_map(|island| match island {
                Island::Match(block) => Some(block.span),
                Island::Scope(scope) => Some(scope.span),
                Island::Term(_) => None,
            })
            .collect();
        let tree = (!stays).then(|| parse(&self.view(*span, &nested), &[])).flatten();
        tree.is_some_and(|tree| !tree.root_node().has_error() && leaves(tree.root_node(), 0))
    }
}

fn leaves(statement: Node, depth: usize) -> bool {
    let inner = |node: Node| depth < MOST_NESTING && leaves(node, depth + 1);
    let field = |node: Node, name| node.child_by_field_name(name).is_some_and(inner);
    match statement.kind() {
        "return_statement" | "throw_statement" | "break_statement" | "continue_statement" => true,
        "program" | "block" | "finally_clause" => children(statement).any(inner),
        "if_statement" => field(statement, "consequence") && field(statement, "alternative"),
        "synchronized_statement" => field(statement, "body"),
        "try_statement" | "try_with_resources_statement" => {
            let clauses = |kind| children(statement).filter(move |clause| clause.kind() == kind);
            clauses("finally_clause").any(inner)
                || (field(statement, "body")
                    && clauses("catch_clause").all(|clause| field(clause, "body")))
        }
        _ => false,
    }
}
