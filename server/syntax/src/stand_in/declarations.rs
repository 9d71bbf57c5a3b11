//! Strategies, mappings and hooks become classes.
//!
//! `$Sort<T>`, `$Operator<f>` and `$Module` name the classes of those. `$Argument<f>` is the class
//! of the slot of `f` that has the parameter's position, and `$Result<f>` that of its sort. `$` is a
//! class of which nothing is known.

use base::text::Span;

use super::{Field, Node, NodeKind, Writer};
use crate::tokens::{TokenKind, is_keyword, tokens};

type Marker<'t> = [&'t str; 5];

fn plain(class: &str) -> Marker<'_> {
    [class, "", "", "", ""]
}

impl<'t> Writer<'t> {
    fn make_class(&mut self, before: &str, class: Marker, after: &str, source: u32) {
        self.make(before, source);
        self.out.text.extend(class);
        self.out.text.push_str(after);
    }

    fn text_of(&self, node: Node, field: Field) -> Option<&'t str> {
        node.field(field).map(|child| &self.source[child.span()])
    }

    /// Makes a marker's name, in parts. A sort may be named `int`, which Java does not take as a
    /// type argument's name.
    fn marker(marker: &'t str, name: Option<&'t str>) -> Marker<'t> {
        name.map_or(plain("$"), |name| ["$", marker, "<$", name, ">"])
    }

    fn name(&mut self, span: Span) {
        if is_keyword(&self.source[span]) { self.make("$", span.start) } else { self.copy(span) }
    }

    pub(super) fn strategy(&mut self, node: Node) {
        let span = node.span();
        let name = node.field(Field::Name).map_or(Span::empty(span.start), Node::span);
        self.make(" class ", span.start);
        if name.is_empty() {
            self.make("$", span.start)
        } else {
            self.name(name)
        }
        self.make(
            if node.kind() == NodeKind::Strategy { " extends $Strategy" } else { " extends $" },
            name.end,
        );
        self.braced(Span { start: name.end, ..span }, |writer| {
            for slot in node.field(Field::Slots).into_iter().flat_map(Node::children) {
                let Some(name) = slot.field(Field::Name) else { continue };
                let class = Self::marker("Sort", writer.text_of(slot, Field::Sort));
                writer.make_class("", class, " ", slot.span().start);
                writer.name(name.span());
                writer.make(";", slot.span().end);
            }
            node.fields(Field::Default).for_each(|default| writer.initializer(default));
            for visit in node.field(Field::Body).into_iter().flat_map(Node::children) {
                // A transformation's definition is called like a strategy.
                if let Some(name) =
                    writer.text_of(visit, Field::Name).filter(|name| !is_keyword(name))
                {
                    writer.make(&format!("$ {name}($... $){{}}"), visit.span().start);
                }
                let class = Self::marker("Sort", writer.text_of(visit, Field::Sort));
                writer.make_class("", class, " $visit()", visit.span().start);
                writer.braced(visit.span(), |writer| {
                    visit
                        .fields(Field::Traversal)
                        .for_each(|traversal| writer.statement(traversal));
                    writer.rules(visit);
                });
            }
        });
    }

    fn initializer(&mut self, term: Node) {
        self.braced(term.span(), |writer| {
            writer.islands += 1;
            writer.statement(term);
        });
    }

    pub(super) fn mapping(&mut self, node: Node) {
        let declared = self.text_of(
            node,
            if node.kind() == NodeKind::Typeterm { Field::Name } else { Field::Sort },
        );
        let slots = node.field(Field::Slots).into_iter().flat_map(Node::children);
        let slots: Vec<Option<&str>> = slots.map(|slot| self.text_of(slot, Field::Sort)).collect();
        let element = self.text_of(node, Field::Element);
        self.make(" class $ extends $", node.span().start);
        self.braced(node.span(), |writer| {
            for member in node.field(Field::Body).into_iter().flat_map(Node::children) {
                let Some(body) = member.field(Field::Body) else { continue };
                let sorts = match writer.text_of(member, Field::Name).unwrap_or_default() {
                    "implement" => {
                        writer.inside_braces(body);
                        writer.make(" $implement;", body.span().end);
                        continue;
                    }
                    "make" => &slots[..],
                    "is_sort" | "make_empty" => &[],
                    "get_slot" | "get_default" => &[None, declared],
                    "make_insert" | "make_append" => &[element, declared],
                    "equals" => &[declared, declared],
                    _ => &[declared],
                };
                writer.method(member, plain("$"), |position| {
                    Self::marker("Sort", sorts.get(position).copied().flatten())
                });
            }
        });
    }

    /// Writes a mapping's member as a method. The body may be statements, or one expression.
    fn method(&mut self, member: Node, result: Marker, class_of: impl Fn(usize) -> Marker<'t>) {
        let Some(body) = member.field(Field::Body) else { return };
        let list =
            member.field(Field::Parameters).map_or(Span::empty(body.span().start), Node::span);
        self.make_class("", result, " $(", list.start);
        let names = tokens(self.source, list).filter(|token| token.kind == TokenKind::Word);
        for (position, name) in names.enumerate() {
            let comma = if position == 0 { "" } else { "," };
            self.make_class(comma, class_of(position), " ", name.span.start);
            self.name(name.span);
        }
        self.make(")", list.end);
        self.braced(body.span(), |writer| {
            writer.inside_braces(body);
            writer.make(";", body.span().end);
        });
    }

    pub(super) fn hook(&mut self, node: Node) {
        let Some(body) = node.field(Field::Body) else { return };
        let start = node.span().start;
        let target = self.text_of(node, Field::Target);
        let scope = node
            .field(Field::Target)
            .map(|target| &self.source[Span { start, end: target.span().start }]);
        let class = match scope.unwrap_or_default() {
            scope if scope.starts_with("module") => plain("$Module"),
            scope if scope.starts_with("sort") => Self::marker("Sort", target),
            _ => Self::marker("Operator", target),
        };
        match self.text_of(node, Field::Kind).unwrap_or_default() {
            "import" => self.item(body),
            "mapping" => self.inside_braces(body),
            "interface" => {
                self.make(" class $ implements ", start);
                self.inside_braces(body);
                self.braced(Span::empty(node.span().end), |_| {});
            }
            "block" => {
                self.make_class(" class $ extends ", class, "", start);
                self.item(body);
            }
            _ => {
                self.make_class(" class $ extends ", class, "", start);
                self.braced(node.span(), |writer| match body.kind() {
                    NodeKind::Block => {
                        let result = Self::marker("Result", target);
                        writer.method(node, result, |_| Self::marker("Argument", target))
                    }
                    _ => writer.braced(body.span(), |writer| writer.rules(node)),
                });
            }
        }
    }
}
