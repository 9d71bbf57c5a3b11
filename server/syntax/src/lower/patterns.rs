//! Lowers patterns, and the applications that they share with terms.

use super::{Field, Lowering, Node, NodeKind};
use crate::{Application, Argument, TermId, TermKind, Theory};
use base::text::Span;

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, node: Node) -> TermId {
        let kind = match node.kind() {
            NodeKind::VariablePattern | NodeKind::Variable => self.variable(Some(node), false),
            NodeKind::StarPattern | NodeKind::StarVariable => {
                self.variable(node.children().next(), true)
            }
            NodeKind::Number | NodeKind::String | NodeKind::Character => self.literal(node),
            NodeKind::ApplicationPattern | NodeKind::SlotPattern | NodeKind::GraphApplication => {
                self.application(node, true)
            }
            NodeKind::AliasPattern => match self.named(node, Field::Name) {
                Some(name) => TermKind::Alias {
                    name,
                    pattern: self.required(node.field(Field::Pattern), node, true),
                },
                None => TermKind::Missing,
            },
            NodeKind::AntiPattern => {
                TermKind::Anti(self.required(node.children().last(), node, true))
            }
            NodeKind::LiteralAlternatives => TermKind::Alternatives(self.patterns(node)),
            NodeKind::ListPattern => match self.patterns(node)[..] {
                [only] if matches!(self.file[only].kind, TermKind::Alternatives(_)) => return only,
                ref patterns => TermKind::BareList(patterns.to_vec()),
            },
            NodeKind::XmlPattern | NodeKind::XmlNodePattern => self.xml(node, true),
            NodeKind::GraphLabel => return self.labelled(node, true),
            NodeKind::GraphReference => self.reference(node),
            _ => TermKind::Missing,
        };
        self.push(node.span(), kind, true)
    }

    pub(super) fn labelled(&mut self, node: Node, is_pattern: bool) -> TermId {
        let term = self.required(node.field(Field::Term), node, is_pattern);
        self.file.labels.extend(self.named(node, Field::Name).map(|label| (term, label)));
        term
    }

    pub(super) fn reference(&self, node: Node) -> TermKind {
        node.children()
            .next()
            .map_or(TermKind::Missing, |label| TermKind::Reference(self.name(label)))
    }

    pub(super) fn patterns(&mut self, node: Node) -> Vec<TermId> {
        node.children().map(|child| self.pattern(child)).collect()
    }

    pub(super) fn pattern_or_term(&mut self, node: Node, is_pattern: bool) -> TermId {
        if is_pattern { self.pattern(node) } else { self.term(node) }
    }

    /// A child that only a syntax error leaves out.
    pub(super) fn required(
        &mut self,
        child: Option<Node>,
        parent: Node,
        is_pattern: bool,
    ) -> TermId {
        match child {
            Some(child) => self.pattern_or_term(child, is_pattern),
            None => self.push(Span::empty(parent.span().end), TermKind::Missing, is_pattern),
        }
    }

    pub(super) fn variable(&self, name: Option<Node>, is_star: bool) -> TermKind {
        match name.map(|name| self.name(name)) {
            Some(name) if name.text == "_" => TermKind::Wildcard { is_star },
            Some(name) if !name.text.is_empty() => TermKind::Variable { name, is_star },
            _ => TermKind::Missing,
        }
    }

    pub(super) fn literal(&self, node: Node) -> TermKind {
        let text = &self.text[node.span()];
        let is_hexadecimal = text.contains(['x', 'X']);
        TermKind::Literal(match node.kind() {
            NodeKind::String => "String",
            // Tom reads `'abc'` as a string.
            NodeKind::Character if crate::literals::characters(text).len() > 1 => "String",
            NodeKind::Character => "char",
            _ if text.ends_with(['l', 'L']) => "long",
            _ if is_hexadecimal => "int",
            _ if text.ends_with(['f', 'F']) => "float",
            _ if text.contains(['.', 'e', 'E', 'd', 'D']) => "double",
            _ => "int",
        })
    }

    pub(super) fn application(&mut self, node: Node, is_pattern: bool) -> TermKind {
        let by_slot = matches!(node.kind(), NodeKind::SlotPattern | NodeKind::SlotApplication);
        let (mut operator, mut theory) = (None, None);
        let mut alternatives = Vec::new();
        let mut arguments = Vec::with_capacity(node.children().skip(1).count());
        let mut previous = node.span().start;
        for child in node.children() {
            match (&operator, child.kind()) {
                (None, NodeKind::Identifier) => operator = Some(self.name(child)),
                (None, _) | (_, NodeKind::Unclosed) => continue,
                (_, NodeKind::Identifier) => alternatives.push(self.name(child)),
                (_, NodeKind::Theory) if child.span().len() == 1 => {
                    theory = Some(Theory::NeutralElement)
                }
                (_, NodeKind::Theory) => theory = Some(Theory::Commutativity),
                _ => {
                    let commas = usize::from(!arguments.is_empty());
                    self.check_commas(Span { start: previous, end: child.span().start }, commas);
                    arguments.push(self.argument(child, is_pattern));
                }
            }
            previous = child.span().end;
        }
        if self.check_closed(node, if by_slot { "[" } else { "(" }) {
            self.check_commas(Span { start: previous, end: node.span().end }, 0);
        }
        let (alternatives, arguments) = (alternatives.into(), arguments.into());
        operator.map_or(TermKind::Missing, |operator| {
            TermKind::Application(Application {
                operator,
                alternatives,
                theory,
                by_slot,
                arguments,
            })
        })
    }

    fn argument(&mut self, node: Node, is_pattern: bool) -> Argument {
        if !matches!(node.kind(), NodeKind::PatternSlot | NodeKind::SlotArgument) {
            return Argument { slot: None, term: self.pattern_or_term(node, is_pattern) };
        }
        let value = node.field(if is_pattern { Field::Pattern } else { Field::Term });
        if value.is_none() {
            self.explained(node.span(), "this slot needs a value", "write `slot=term`");
        }
        Argument {
            slot: self.named(node, Field::Name).map(Box::new),
            term: self.required(value, node, is_pattern),
        }
    }

    /// The grammar lets an argument be absent, so that a half-typed term keeps its shape.
    fn check_commas(&mut self, gap: Span, expected: usize) {
        let text = &self.text[gap];
        if text.bytes().filter(|&byte| byte == b',').count() > expected {
            let mut commas =
                crate::tokens::tokens(self.text, gap).filter(|token| &self.text[token.span] == ",");
            if let Some(extra) = commas.nth(expected) {
                let help = "add the argument, or remove the comma";
                self.explained(extra.span, "an argument is missing beside this comma", help);
            }
        }
    }
}
