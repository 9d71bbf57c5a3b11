//! The members of mappings. Tom writes only those that a program uses, and so do we.

use base::text::Span;
use rustc_hash::FxHashSet;

use super::writer::{Program, Writer};
use semantics::signature::{OperatorId, SortId};
use syntax::{Member, OperatorKeyword, OperatorMapping, SortMapping, TermKind};

#[derive(Default)]
pub(super) struct Uses {
    matched: FxHashSet<OperatorId>,
    /// By operator and position.
    read: FxHashSet<(OperatorId, usize)>,
    built: FxHashSet<OperatorId>,
    subjects: FxHashSet<SortId>,
}

impl Uses {
    fn of(program: &Program) -> Self {
        let (signature, mut uses) = (&program.signature, Self::default());
        let nodes = signature.graph.nodes.iter().enumerate();
        for (number, node) in
            nodes.filter(|(_, node)| !node.source.is_library && !node.is_compiled_apart())
        {
            let file = &node.source.syntax;
            for term in &file.terms {
                let Some(call) = term.kind.application() else { continue };
                for operator in call.heads().filter_map(|head| signature.operator(&head.text)) {
                    if !term.is_pattern {
                        uses.built.insert(operator);
                        continue;
                    }
                    uses.matched.insert(operator);
                    for (position, slot) in signature[operator].slots.iter().enumerate() {
                        let argument =
                            call.argument(position, &slot.name).map(|own| &file[own].kind);
                        let is_read =
                            argument.is_some_and(|own| !matches!(own, TermKind::Wildcard { .. }));
                        uses.read.extend(is_read.then_some((operator, position)));
                    }
                }
            }
            let subjects = file.matches().into_iter().flat_map(|block| block.subjects());
            uses.subjects.extend(
                subjects.filter_map(|own| program.typing(number).of_subject(own, signature)),
            );
        }
        uses
    }
}

impl Writer<'_> {
    pub(super) fn mapping(&mut self, span: Span) {
        let (file, program) = (self.file, self.program);
        let uses = program.uses.get_or_init(|| Uses::of(program));
        let sort = file.sorts.get(file.sorts.partition_point(|own| own.span.start < span.start));
        match sort.filter(|own| own.span == span) {
            Some(sort) => self.sort_mapping(sort, uses),
            None => file.operator_at(span).and_then(|own| self.operator_mapping(own, uses)),
        };
    }

    fn sort_mapping(&mut self, mapping: &SortMapping, uses: &Uses) -> Option<()> {
        let sort = self
            .program
            .signature
            .sort(&mapping.name.text)
            .filter(|sort| uses.subjects.contains(sort))?;
        let class = self.program.class_of(Some(sort));
        for member in &mapping.members {
            match &*member.name.text {
                "implement" => {
                    self.make("\nprivate ");
                    self.java_lines(member.body);
                    self.make(&format!(" implement${};", self.out.end()));
                }
                "is_sort" => self.member(member, "boolean", &[&class]),
                _ => {}
            }
        }
        Some(())
    }

    fn operator_mapping(&mut self, mapping: &OperatorMapping, uses: &Uses) -> Option<()> {
        let program = self.program;
        let id = program.signature.operator(&mapping.name.text)?;
        let operator =
            Some(&program.signature[id]).filter(|own| own.declaration == mapping.span)?;
        let (is_matched, is_built) = (uses.matched.contains(&id), uses.built.contains(&id));
        if !(is_matched || is_built) {
            return None;
        }
        let own = &program.class_named(&operator.sort);
        let element = &program.class_named(operator.element.as_deref().unwrap_or_default());
        let slots: Vec<String> =
            operator.slots.iter().map(|slot| program.class_named(&slot.sort)).collect();
        for member in &mapping.members {
            let slot = member.parameters.first().and_then(|name| operator.slot(&name.text));
            let (result, parameters): (&str, Vec<&str>) = match (&*member.name.text, slot) {
                ("is_fsym" | "is_empty", _) if is_matched => ("boolean", vec![own]),
                ("get_slot", Some(slot)) if uses.read.contains(&(id, slot)) => {
                    (&slots[slot], vec!["", own])
                }
                ("get_head", _) if is_matched => (element, vec![own]),
                ("get_tail", _) if is_matched => (own, vec![own]),
                ("get_element", _) if is_matched => (element, vec![own, "int"]),
                ("get_size", _) if is_matched => ("int", vec![own]),
                ("make", _) if is_built => (own, slots.iter().map(String::as_str).collect()),
                ("make_empty", _) if mapping.keyword == OperatorKeyword::Array => {
                    (own, vec!["int"])
                }
                ("make_empty", _) => (own, vec![]),
                ("make_insert" | "make_append", _) => (own, vec![element, own]),
                _ => continue,
            };
            self.member(member, result, &parameters);
        }
        Some(())
    }

    /// Tom may write the body in place, where it can be cast, can throw, and can see the instance.
    /// A parameter whose class is empty is left out.
    fn member(&mut self, member: &Member, result: &str, classes: &[&str]) {
        if classes.len() != member.parameters.len() || self.text()[member.body].trim().is_empty() {
            return;
        }
        let named = member.parameters.iter().zip(classes).filter(|(_, class)| !class.is_empty());
        let parameters: Vec<String> =
            named.map(|(name, class)| format!("{class} {0}, {class} ${0}", name.text)).collect();
        self.make(&format!(
            "\nprivate {result} {}${}({}) throws java.lang.Throwable {{ return ({result}) (",
            member.name.text,
            self.out.end(),
            parameters.join(", ")
        ));
        self.java_lines(member.body);
        self.make_for("); }", member.name.span);
    }
}
