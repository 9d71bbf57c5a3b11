//! Backquote terms: which helpers build them, and which of their parts are the user's Java.

use base::diagnostic::a;
use base::text::Span;
use semantics::java::{Field, Kind, Node};
use semantics::signature::{OperatorId, SortId};
use syntax::{Application, TermId, TermKind, Xml};

use super::Writer;
use super::expressions::{Callee, Expression, ExpressionKind};
use super::helpers::{Helper, ListHelper, OperatorHelper};
use crate::literals;
use crate::patterns::xml_node;

/// What the place of a term asks for: a sort, and the reason to give if the term's Java is not of it.
type Demand = (Option<SortId>, Option<String>);

impl Writer<'_> {
    /// Writes a term that is not Java as it stands.
    pub(super) fn term(&mut self, term: TermId) {
        let span = self.file()[term].span;
        match &self.file()[term].kind {
            TermKind::Variable { name, .. } => self.variable(term, name.span),
            TermKind::Literal(_) => self.make_for(&literals::in_java(&self.text()[span]), span),
            _ => {
                let expression = self.lower(term, (None, None), None);
                if let Some(class) = self.declared_operator_class(term) {
                    self.make_for(&format!("({class}) "), span);
                }
                self.expression(&expression, &mut self.line_of(span));
            }
        }
    }

    /// Returns the type of the variable or the result that a term is for, if that is its operator's class.
    /// Under `--inline`, Tom gives a term that type, and programs rely on it.
    fn declared_operator_class(&self, term: TermId) -> Option<String> {
        let (signature, text, span) = (self.signature(), self.text(), self.file()[term].span);
        let name = &self.file()[term].kind.application()?.operator.text;
        let operator = &signature[signature.operator(name)?];
        let before = text[..span.start as usize].strip_suffix('`')?.trim_end();
        let is_whole =
            operator.is_generated() && text[span.end as usize..].trim_start().starts_with(';');
        let declares = |node: &Node| match node.kind() {
            Kind::MethodDeclaration | Kind::LambdaExpression => true,
            Kind::LocalVariableDeclaration | Kind::FieldDeclaration | Kind::ExpressionStatement => {
                before.ends_with('=')
            }
            _ => false,
        };
        let java = self
            .view
            .java
            .as_ref()
            .filter(|_| is_whole && (before.ends_with('=') || before.ends_with("return")))?;
        let mut around =
            java.root().covering(span.start).ancestors().filter(|node| !node.is_made());
        let written = around.find(declares)?.field(Field::Type)?.text();
        let class = written.rsplit('.').next()?;
        let is_its_class = class
            .strip_suffix(name.as_str())
            .is_some_and(|prefix| ["", "Cons", "Empty"].contains(&prefix));
        (is_its_class && class != operator.sort).then(|| written.to_owned())
    }

    fn variable(&mut self, term: TermId, name: Span) {
        let typing = &self.view.typing;
        let Some(variable) =
            typing.bindings.of(term).filter(|_| typing.of_pattern_variable(term).is_some())
        else {
            return self.copy(name);
        };
        let unbuilt = self.unbuilt.get(&(self.view.node, variable)).copied();
        if let Some(list) = unbuilt {
            let slice = self.helper(Helper::List(list, ListHelper::Slice));
            self.make_for(&format!("{slice}("), name);
        }
        self.copy(name);
        let ending =
            unbuilt.map_or("$".into(), |_| format!("$start, {}count)", self.local(variable)));
        self.make_for(&ending, name);
    }

    /// `document` is the DOM document that the nearest `xml(…)` names.
    fn lower(
        &mut self,
        term: TermId,
        (sort, reason): Demand,
        document: Option<TermId>,
    ) -> Expression {
        let (file, span) = (self.file(), self.file()[term].span);
        let built = match &file[term].kind {
            TermKind::Application(call) if self.view.is_tom(term) => self.application(term, call),
            TermKind::Xml(xml) => self.xml(xml, span, document),
            TermKind::Wildcard { .. } | TermKind::Missing => None,
            TermKind::Literal(_) => return Expression::literal(reason, span, sort),
            _ => {
                return Expression::leaf(
                    ExpressionKind::Java { demand: reason, star: None },
                    span,
                    sort,
                );
            }
        };
        built.unwrap_or_else(|| {
            self.hole(span);
            let mut parts = Vec::new();
            file[term].kind.each_child(|child| parts.push(child));
            parts.retain(|&part| self.is_whole(part));
            let parts =
                parts.into_iter().map(|part| self.lower(part, (None, None), document)).collect();
            self.call(Callee::Unknown, parts, span, sort)
        })
    }

    /// Inside XML, the grammar gives the parts of `x.f(y)` as terms of their own.
    fn is_whole(&self, part: TermId) -> bool {
        let (text, span) = (self.text(), self.file()[part].span);
        !span.is_empty()
            && !text[span].starts_with('.')
            && !text[span.end as usize..].starts_with('.')
            && !self.file()[part].is_bracketed
    }

    fn application(&mut self, term: TermId, call: &Application) -> Option<Expression> {
        let (signature, span) = (self.signature(), self.file()[term].span);
        let terms: Vec<TermId> = call.arguments.iter().map(|argument| argument.term).collect();
        let Some(id) = signature.operator(&call.operator.text) else {
            let (&node, before) = terms.split_last().filter(|_| call.operator.text == "xml")?;
            return Some(self.lower(node, (None, None), before.first().copied()));
        };
        let operator = &signature[id];
        self.require_java(id, call.operator.span);
        if operator.is_list() {
            return Some(self.list(id, &terms, span, None));
        }
        let is_named = |argument: &syntax::Argument| {
            argument.slot.as_ref().is_some_and(|name| operator.slot(&name.text).is_some())
        };
        if if call.by_slot {
            !call.arguments.iter().all(is_named)
        } else {
            terms.len() != operator.slots.len()
        } {
            return None;
        }
        let mut arguments = Vec::new();
        for (position, slot) in operator.slots.iter().enumerate() {
            let given = call
                .argument(position, &slot.name)
                .filter(|&given| !matches!(self.file()[given].kind, TermKind::Wildcard { .. }));
            let sort = signature.sort(&slot.sort);
            arguments.push(match given {
                Some(given) => {
                    let reason = format!(
                        "slot `{}` of `{}` needs {}",
                        slot.name,
                        operator.name,
                        a(&slot.sort)
                    );
                    self.lower(given, (sort, Some(reason)), None)
                }
                None => {
                    self.member(operator, "get_default", Some(position))?;
                    self.call(
                        Callee::Helper(Helper::Operator(id, OperatorHelper::Default(position))),
                        vec![],
                        span,
                        sort,
                    )
                }
            });
        }
        Some(self.make_call(id, arguments, span))
    }

    fn make_call(&mut self, id: OperatorId, arguments: Vec<Expression>, span: Span) -> Expression {
        let sort = self.signature().sort(&self.signature()[id].sort);
        self.call(Callee::Helper(Helper::Operator(id, OperatorHelper::Make)), arguments, span, sort)
    }

    /// Builds a linked list from its end, and an array from its start.
    fn list(
        &mut self,
        id: OperatorId,
        items: &[TermId],
        span: Span,
        document: Option<TermId>,
    ) -> Expression {
        let (signature, is_array) = (self.signature(), self.program.is_array(id));
        let sort = signature.sort(&signature[id].sort);
        let of_list = |kind| Callee::Helper(Helper::List(id, kind));
        let mut items = items.to_vec();
        if !is_array {
            items.reverse();
        }
        // A last sublist is the tail itself.
        let tail = items
            .first()
            .copied()
            .filter(|&last| !is_array && items.len() > 1 && self.is_sublist(id, last));
        let mut list = match tail {
            Some(tail) => self.sublist(id, tail),
            None => {
                let capacity = is_array.then(|| {
                    Expression::leaf(ExpressionKind::Constant(items.len().to_string()), span, None)
                });
                self.call(of_list(ListHelper::Empty), capacity.into_iter().collect(), span, sort)
            }
        };
        for &item in &items[usize::from(tail.is_some())..] {
            let (kind, mut arguments) = match self.unbuilt_sublist(id, item) {
                Some(start_and_count) => (ListHelper::Prepend, start_and_count),
                None if self.is_sublist(id, item) => {
                    (ListHelper::Concat, vec![self.sublist(id, item)])
                }
                None => {
                    let element = signature[id].element.as_deref().unwrap_or_default();
                    let reason =
                        format!("an element of `{}` must be {}", signature[id].name, a(element));
                    (
                        ListHelper::Insert,
                        vec![self.lower(item, (signature.sort(element), Some(reason)), document)],
                    )
                }
            };
            arguments.push(list);
            let is_outermost = Some(&item) == items.last();
            let place = if is_outermost || is_array { span } else { self.file()[item].span };
            list = self.call(of_list(kind), arguments, place, sort);
        }
        list
    }

    fn is_sublist(&self, id: OperatorId, item: TermId) -> bool {
        let (list, kind) = (&self.signature()[id], &self.file()[item].kind);
        let holds_anything = self.program.is_array(id)
            && list
                .element
                .as_ref()
                .is_some_and(|element| self.program.class_named(element) == "java.lang.Object");
        let looks_so = match kind {
            TermKind::Application(inner) if inner.operator.text == list.name => {
                !list.is_nesting_list() && !holds_anything
            }
            // A string stands for its characters.
            TermKind::Literal("String") => list.sort == "String",
            _ => kind.is_star() || self.spliced_call(item).is_some(),
        };
        looks_so != self.view.typing.reread.contains(&item)
    }

    fn sublist(&mut self, id: OperatorId, item: TermId) -> Expression {
        let list = &self.signature()[id];
        let (sort, demand) = (
            self.signature().sort(&list.sort),
            Some(format!("a sublist of `{}` is {}", list.name, a(&list.sort))),
        );
        match self.spliced_call(item) {
            Some(star) => Expression::leaf(
                ExpressionKind::Java { demand, star: Some(star) },
                self.file()[item].span,
                sort,
            ),
            None => self.lower(item, (sort, demand), None),
        }
    }

    /// Returns the start and the length of a matched sublist that has not been built.
    fn unbuilt_sublist(&mut self, id: OperatorId, item: TermId) -> Option<Vec<Expression>> {
        let variable = self
            .view
            .typing
            .bindings
            .of(item)
            .filter(|_| self.view.spliced_into(item) == Some(id))?;
        self.unbuilt.get(&(self.view.node, variable)).filter(|&&list| list == id)?;
        let (name, signature) = (self.local(variable), self.signature());
        let part = |ending, sort| {
            Expression::leaf(
                ExpressionKind::Local(format!("{name}{ending}")),
                self.file()[item].span,
                signature.sort(sort),
            )
        };
        Some(vec![part("start", &signature[id].sort), part("count", "int")])
    }

    /// Finds the star of `f*(x)`, which Java would take for a product.
    fn spliced_call(&self, item: TermId) -> Option<u32> {
        let (file, TermKind::Java { terms, .. }) = (self.file(), &self.file()[item].kind) else {
            return None;
        };
        let first = *terms.first()?;
        let name = file[first].kind.variable()?.span;
        let is_call = name.start == file[item].span.start
            && self.text()[name.end as usize..].starts_with("*(");
        let is_number = self.view.typing.bindings.of(first).is_some();
        (is_call && !is_number).then_some(name.end)
    }

    /// Writes the name of `f*(x)`, which is an operator or a method.
    pub(super) fn spliced_callee(&mut self, name: Span) {
        let signature = self.signature();
        let has_make = |&id: &OperatorId| {
            !signature[id].is_list()
                && (signature[id].is_generated()
                    || self.member(&signature[id], "make", None).is_some())
        };
        match signature.operator(&self.text()[name]).filter(has_make) {
            Some(id) => {
                let helper = self.helper(Helper::Operator(id, OperatorHelper::Make));
                self.make_for(&helper, name)
            }
            None => self.copy(name),
        }
    }

    fn xml(&mut self, xml: &Xml, span: Span, document: Option<TermId>) -> Option<Expression> {
        let (signature, node) = (self.signature(), xml_node(self.file(), self.signature(), xml)?);
        let constant = |text: &str| {
            Expression::leaf(ExpressionKind::Constant(literals::quoted(text)), span, None)
        };
        let mut arguments = Vec::new();
        for slot in &signature[node.operator].slots {
            let string = node.strings.iter().find(|(name, _)| *name == slot.name);
            let list = node.lists.iter().find(|(name, ..)| *name == slot.name);
            arguments.push(match (&*slot.name, string, list) {
                (_, Some(&(_, value)), _) => self.lower(
                    value,
                    (signature.sort("String"), Some("XML needs a `String` here".into())),
                    None,
                ),
                (_, _, Some((_, items, _))) if items.iter().all(|&item| self.is_whole(item)) => {
                    self.list(signature.operator("concTNode")?, items, span, document)
                }
                ("Name", ..) => constant(&node.names.first()?.text),
                ("Specified", ..) => constant("true"),
                ("Doc" | "Dom", ..) => {
                    self.lower(document?, (signature.sort(&slot.sort), None), None)
                }
                _ => return None,
            });
        }
        Some(self.make_call(node.operator, arguments, span))
    }
}
