//! Backquote terms and meta-quotes.

use base::diagnostic::a;
use base::text::Span;

use super::writer::Writer;
use super::{HELPER, UNKNOWN};
use semantics::signature::{Operator, OperatorKind};
use semantics::typing::VariableId;
use syntax::{NodeKind, TermId, TermKind, member_body};

const PRIMITIVES: [&str; 8] =
    ["boolean", "byte", "short", "char", "int", "long", "float", "double"];

impl Writer<'_> {
    /// Java cannot name it, and a nested rule's own variable does not clash with it.
    pub(super) fn local(&self, variable: VariableId) -> String {
        format!("{}${}", self.typing.bindings[variable].name.text, variable.index())
    }

    pub(super) fn term(&mut self, term: TermId) {
        let span = self.file[term].span;
        match &self.file[term].kind {
            TermKind::Variable { name, .. } => match self.typing.bindings.of(term) {
                Some(variable) if self.typing.of_pattern_variable(term).is_some() => {
                    self.copy(name.span);
                    self.make_for(&self.local(variable)[name.text.len()..], name.span);
                }
                _ => self.copy(name.span),
            },
            TermKind::Application(_) | TermKind::Xml(_) => {
                let class = self.class_of_term(term);
                self.open(&class, span);
                self.parts(term, &mut true);
                self.make_for(")", span);
            }
            _ => self.make(&format!("{HELPER}.any()")),
        }
    }

    fn class_of_term(&mut self, term: TermId) -> String {
        let signature = &self.program.signature;
        match self.file[term].kind.application() {
            Some(call) if let Some(operator) = signature.operator(&call.operator.text) => self
                .class_built_by(&signature[operator], call.arguments.first().map(|own| own.term)),
            Some(call) if call.operator.text != "xml" => UNKNOWN.into(),
            _ => self.program.class_named("TNode"),
        }
    }

    /// A call, so that it may be a statement.
    fn open(&mut self, class: &str, span: Span) {
        match PRIMITIVES.contains(&class) {
            true => self.make_for(&format!("{HELPER}.{class}Term("), span),
            false => self.make_for(&format!("{HELPER}.<{class}>term("), span),
        }
    }

    /// The variables and the Java below a term, in one list. Typing has judged the operators in
    /// between, and javac takes exponential time over nested calls that have an error.
    fn parts(&mut self, term: TermId, is_first: &mut bool) {
        let (file, text, signature) = (self.file, self.text(), &self.program.signature);
        let children: Vec<(TermId, Option<(&str, String)>)> = match &file[term].kind {
            TermKind::Application(call) => {
                let operator = signature.operator(&call.operator.text).map(|id| &signature[id]);
                let demand = |position: usize| {
                    let (operator, argument) = (operator?, &call.arguments[position]);
                    let slot = match &argument.slot {
                        Some(name) => operator.slot(&name.text),
                        None => {
                            Some(position).filter(|_| call.arguments.len() == operator.slots.len())
                        }
                    };
                    self.demand(operator, slot, argument.term)
                };
                call.arguments
                    .iter()
                    .enumerate()
                    .map(|(position, own)| (own.term, demand(position)))
                    .collect()
            }
            TermKind::Xml(xml) => {
                let (strings, nodes) = (xml.strings(), &xml.nodes());
                // The grammar gives the parts of `x.f(y)` as children of their own.
                let is_whole = |&&part: &&TermId| {
                    let own = file[part].span;
                    !text[own].starts_with(['.', '('])
                        && !text[own.end as usize..].starts_with('.')
                        && !file[part].is_bracketed
                };
                strings.iter().chain(nodes).filter(is_whole).map(|&part| (part, None)).collect()
            }
            _ => vec![],
        };
        for (child, demand) in children {
            if self.is_tom(child) && !matches!(file[child].kind, TermKind::Variable { .. }) {
                self.parts(child, is_first);
            } else if !file[child].span.is_empty() {
                self.make(if std::mem::take(is_first) { "" } else { ", " });
                self.argument(child, demand);
            }
        }
    }

    /// Tom writes a `make` in place, so a term may have a class below its sort's.
    fn class_built_by(&mut self, operator: &Operator, first: Option<TermId>) -> String {
        let (program, text) = (self.program, self.text());
        let of_sort = program.class_named(&operator.sort);
        let source = program.signature.graph.source_of(&operator.location.file);
        match (&operator.kind, source) {
            (OperatorKind::Constructor, Some(source)) if !operator.is_rewritten => {
                let cell = match first {
                    _ if !operator.is_list() => "",
                    None => "Empty",
                    Some(first) if self.file[first].kind.is_star() => return of_sort,
                    Some(_) => "Cons",
                };
                let package = format!(".types.{}", operator.sort.to_lowercase());
                let mut hooks = source.syntax.modules.iter().flat_map(|module| &module.hooks);
                let is_told_apart =
                    text.contains(&package) || hooks.any(|hook| hook.target.text == operator.name);
                match of_sort.rsplit_once(".types.").filter(|_| is_told_apart) {
                    Some((module, _)) => format!("{module}{package}.{cell}{}", operator.name),
                    None => of_sort,
                }
            }
            (OperatorKind::Mapping, Some(source)) if !source.is_library => {
                self.out.may_throw = true;
                let mapping = source.syntax.operator_at(operator.declaration);
                let make = mapping.and_then(|own| member_body(&own.members, "make", &source.text));
                let created = make.and_then(|make| make.strip_prefix("new ")?.split_once('('));
                let is_whole = |&(class, rest): &(&str, &str)| {
                    !class.contains(['<', '[', '/']) && rest.find(')') == Some(rest.len() - 1)
                };
                created
                    .filter(|(_, rest)| !rest.is_empty())
                    .filter(is_whole)
                    .map_or(of_sort, |(class, _)| class.trim().into())
            }
            _ => of_sort,
        }
    }

    /// The sort that Java has to give, and why. Typing has judged Tom's own terms.
    fn demand<'o>(
        &self,
        operator: &'o Operator,
        slot: Option<usize>,
        argument: TermId,
    ) -> Option<(&'o str, String)> {
        let kind = &self.file[argument].kind;
        let is_operator = kind
            .application()
            .is_some_and(|call| self.program.signature.operator(&call.operator.text).is_some());
        let is_tom = is_operator || self.typing.of_pattern_variable(argument).is_some();
        if is_tom || matches!(kind, TermKind::Wildcard { .. } | TermKind::Xml(_)) {
            return None;
        }
        let name = &operator.name;
        match &operator.element {
            Some(_) if kind.is_star() || self.spliced_call(argument).is_some() => {
                Some((&operator.sort, format!("a sublist of `{name}` is {}", a(&operator.sort))))
            }
            // A string stands for its characters.
            Some(_) if operator.sort == "String" => None,
            Some(element) => {
                Some((element, format!("an element of `{name}` must be {}", a(element))))
            }
            None => {
                let slot = &operator.slots[slot?];
                Some((
                    &slot.sort,
                    format!("slot `{}` of `{name}` needs {}", slot.name, a(&slot.sort)),
                ))
            }
        }
    }

    /// The star of `f*(x)`, which Java would take for a product.
    fn spliced_call(&self, argument: TermId) -> Option<u32> {
        let TermKind::Java { terms, .. } = &self.file[argument].kind else { return None };
        let name = self.file[*terms.first()?].span;
        let is_call = name.start == self.file[argument].span.start
            && self.text()[name.end as usize..].starts_with("*(");
        (is_call && self.typing.of_pattern_variable(terms[0]).is_none()).then_some(name.end)
    }

    fn argument(&mut self, argument: TermId, demand: Option<(&str, String)>) {
        let span = self.file[argument].span;
        let Some((sort, reason)) = demand else { return self.java(span) };
        // An element of an array is checked as an assignment is, at its own place.
        self.make(&format!("new {}[]{{", erased(&self.program.class_named(sort))));
        let start = self.out.end();
        match self.spliced_call(argument).filter(|_| reason.starts_with("a sublist")) {
            Some(star) => {
                self.copy(Span { end: star, ..span });
                self.java(Span { start: star + 1, ..span });
            }
            None => self.java(span),
        }
        self.out.demands.push((Span { start, end: self.out.end() }, reason));
        self.make("}");
    }

    pub(super) fn template(&mut self, span: Span) {
        self.make_for("(\"\"", span);
        let regions = &self.file.regions;
        let inside = regions[regions.partition_point(|own| own.span.start <= span.start)..].iter();
        let inside = inside.take_while(|own| span.contains(own.span));
        for part in inside.filter(|own| own.kind == NodeKind::Interpolation && own.span.len() > 2) {
            self.make(" + (");
            self.java_lines(Span {
                start: part.span.start + 1,
                end: self.text().floor_char_boundary(part.span.end as usize - 1) as u32,
            });
            self.make(")");
        }
        self.make_for(")", span);
    }

    /// `%tracelink(x:T, term)` declares `x`, and `%resolve` gives an element of the target.
    pub(super) fn link(&mut self, span: Span) {
        let (file, text) = (self.file, self.text());
        let sort = file.linked_sorts.iter().rfind(|sort| span.contains(sort.span));
        let class = self.program.class_named(sort.map_or("", |sort| &sort.text));
        let term = file
            .term_ids()
            .filter(|&term| span.contains(file[term].span))
            .max_by_key(|&term| file[term].span.len());
        let name = syntax::tokens::tokens(text, span).nth(3);
        let Some((name, term)) = name.zip(term) else {
            self.open(&class, span);
            return self.make_for(")", span);
        };
        self.make(&format!("{class} "));
        self.copy(name.span);
        self.make(&format!(" = ({class}) "));
        self.java(file[term].span);
        self.make(";");
    }
}

/// Java makes no array of a type with arguments.
pub(super) fn erased(class: &str) -> String {
    match class.split_once('<').zip(class.rsplit_once('>')) {
        Some(((before, _), (_, after))) => [before, after].concat(),
        None => class.into(),
    }
}
