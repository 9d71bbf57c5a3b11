//! Matches, and the strategies and transformations that hold rules.

use super::{Field, Lowering, Node, NodeKind};
use crate::tokens::tokens;
use crate::{
    Action, Condition, Domain, Island, Match, MatchKind, OperatorKeyword, OperatorMapping,
    Parameters, Rule, Scope, Subject, TermId,
};
use base::text::Span;

impl Lowering<'_> {
    pub(super) fn match_construct(&mut self, node: Node) -> Match {
        let subjects = node
            .field(Field::Subjects)
            .into_iter()
            .flat_map(|subjects| subjects.of_kind(NodeKind::Subject));
        let mut subjects: Vec<_> = subjects.map(|subject| self.subject(subject)).collect();
        subjects.shrink_to_fit();
        self.rules(node, MatchKind::Subjects(subjects))
    }

    fn subject(&mut self, node: Node) -> Subject {
        Subject {
            span: node.span(),
            sort: self.named(node, Field::Sort),
            term: self.required(node.field(Field::Term), node, false),
        }
    }

    fn rules(&mut self, node: Node, kind: MatchKind) -> Match {
        self.region(node);
        let mut rules = Vec::new();
        if let Some(body) = node.field(Field::Body) {
            self.region(body);
            let mut follows_unfinished = false;
            for child in body.children() {
                match child.kind() {
                    NodeKind::Rule => rules.push(self.rule(child)),
                    NodeKind::Unfinished => self.unfinished_rule(child),
                    NodeKind::Block => {
                        self.error(child.span(), "this action has no pattern");
                        let action = self.action(Some(child), child);
                        let (span, condition) = (child.span(), Condition::All(vec![]));
                        rules.push(Rule {
                            span,
                            header: Span::empty(span.start),
                            label: None,
                            condition,
                            action,
                        });
                    }
                    _ => {}
                }
                // It may be the rest of the unfinished rule.
                if follows_unfinished {
                    self.file.broken.push(child.span());
                }
                follows_unfinished = child.kind() == NodeKind::Unfinished;
            }
            self.check_closed(body, "{");
        }
        rules.shrink_to_fit();
        Match { span: node.span(), keyword: self.keyword(node), kind, rules }
    }

    fn rule(&mut self, node: Node) -> Rule {
        self.region(node);
        // With a comparison the guard does not even parse, and `recovery` says the same.
        if let Some(guard) = node.field(Field::Guard).filter(|_| !self.has_error(node)) {
            self.report_removed(
                self.keyword(guard),
                "`when`",
                "join the condition to the pattern with `&&`",
            );
            self.file.broken.push(node.span());
        }
        let header = node.field(Field::Condition);
        Rule {
            span: node.span(),
            header: header.map_or(Span::empty(node.span().start), Node::span),
            label: self.named(node, Field::Label),
            condition: self.condition(header),
            action: self.action(node.field(Field::Action), node),
        }
    }

    fn action(&mut self, action: Option<Node>, rule: Node) -> Action {
        match action {
            Some(block) if block.kind() == NodeKind::Block => {
                self.check_closed(block, "{");
                self.region(block);
                Action::Java { span: block.span(), islands: self.islands_in(block) }
            }
            _ => {
                if action.is_some_and(|action| action.kind() == NodeKind::Unfinished) {
                    let help = "write `{ statements }`, or in a strategy a term";
                    self.explained(rule.span(), "expected an action after `->`", help);
                }
                Action::Term(self.required(action, rule, false))
            }
        }
    }

    pub(super) fn condition(&mut self, node: Option<Node>) -> Condition {
        let Some(node) = node else { return Condition::All(vec![]) };
        match node.kind() {
            NodeKind::Patterns => Condition::Patterns(self.patterns(node)),
            NodeKind::MatchConstraint => match node.field(Field::Subject) {
                Some(subject) => Condition::Match {
                    pattern: self.required(node.field(Field::Pattern), node, true),
                    subject: self.subject(subject),
                },
                None => Condition::All(vec![]),
            },
            NodeKind::Comparison => self.comparison(node),
            NodeKind::ParenthesizedConstraint => self.condition(node.children().next()),
            NodeKind::Disjunction => {
                Condition::Any(node.children().map(|part| self.condition(Some(part))).collect())
            }
            NodeKind::Conjunction => {
                let mut parts = Vec::new();
                for part in node.children() {
                    match self.condition(Some(part)) {
                        Condition::All(inner) if parts.is_empty() => parts = inner,
                        Condition::All(inner) => parts.extend(inner),
                        other => parts.push(other),
                    }
                }
                parts.shrink_to_fit();
                Condition::All(parts)
            }
            _ => Condition::All(vec![]),
        }
    }

    fn comparison(&mut self, node: Node) -> Condition {
        let [left, right] =
            [Field::Left, Field::Right].map(|side| self.required(node.field(side), node, false));
        let after_left = Span {
            start: node.field(Field::Left).map_or(node.span().start, |left| left.span().end),
            ..node.span()
        };
        let sign = tokens(self.text, after_left).next();
        let after_left = sign.map_or("", |sign| &self.text[sign.span.start as usize..]);
        let operator = ["==", "!=", "<=", ">=", "<", ">"]
            .into_iter()
            .find(|sign| after_left.starts_with(sign));
        Condition::Comparison { left, operator: operator.unwrap_or_default(), right }
    }

    pub(super) fn strategy(&mut self, node: Node) -> Island {
        let default = node.field(Field::Default).map(|default| self.term(default));
        let mut islands = Vec::new();
        if let Some(body) = node.field(Field::Body) {
            self.region(body);
            self.check_closed(body, "{");
            for visit in body.of_kind(NodeKind::Visit) {
                let kind =
                    self.named(visit, Field::Sort).map_or(MatchKind::Definition, MatchKind::Visit);
                islands.push(Island::Match(self.rules(visit, kind)));
            }
        }
        self.scope(node, OperatorKeyword::Strategy { visits: islands.len() }, default, islands)
    }

    pub(super) fn transformation(&mut self, node: Node) -> Island {
        let mut islands = Vec::new();
        if let Some(body) = node.field(Field::Body) {
            self.region(body);
            self.check_closed(body, "{");
            for definition in body.of_kind(NodeKind::Definition) {
                islands.extend(
                    definition
                        .field(Field::Traversal)
                        .map(|traversal| Island::Term(self.term(traversal))),
                );
                islands.push(Island::Match(self.rules(definition, MatchKind::Definition)));
            }
        }
        self.scope(node, OperatorKeyword::Transformation, None, islands)
    }

    fn scope(
        &mut self,
        node: Node,
        keyword: OperatorKeyword,
        default: Option<TermId>,
        islands: Vec<Island>,
    ) -> Island {
        self.region(node);
        let (span, slots) = (node.span(), self.slots(node.field(Field::Slots)));
        if let Some(name) = self.named(node, Field::Name) {
            let domain = Domain::Slots(slots.clone());
            self.file.operators.push(OperatorMapping {
                span,
                keyword,
                name,
                sort: None,
                domain,
                members: vec![],
            });
        }
        Island::Scope(Scope { span, parameters: Parameters::Declared(slots), default, islands })
    }

    /// Lowers a `%tracelink` or a `%resolve`.
    pub(super) fn link(&mut self, node: Node, islands: &mut Vec<Island>) {
        self.region(node);
        self.file.expressions.push(node.span());
        let slots = self.slots(Some(node));
        if let [source, target] = &slots[..] {
            self.file.resolves.push([source.sort.clone(), target.sort.clone()]);
        }
        self.file.linked_sorts.extend(slots.into_iter().map(|slot| slot.sort));
        islands.extend(node.field(Field::Term).map(|term| Island::Term(self.term(term))));
    }
}
