//! Every name in a file, with what it means.

use super::Analysis;
use base::text::{Location, Span};
use semantics::signature::{OperatorId, Signature, SortId};
use semantics::typing::{VariableId, VariableKind};
use syntax::{Application, Domain, HookScope, MatchKind, Name, TermId, TermKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Variable(VariableId),
    Operator(OperatorId),
    Sort(SortId),
    Slot(OperatorId, usize),
    /// An include or an import, by its place among the file's links.
    Link(usize),
    JavaCall,
    JavaVariable,
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub is_declaration: bool,
    pub term: Option<TermId>,
}

impl Analysis {
    /// Lists every occurrence of a Tom name, in the order of the text.
    pub fn occurrences(&self) -> &[Occurrence] {
        self.checked.occurrences.get_or_init(|| {
            let mut names = Names {
                signature: self.signature(),
                found: Vec::with_capacity(self.file().terms.len()),
            };
            names.declarations(self);
            names.terms(self);
            // Where two fall together, the one that was added first says more.
            names.found.sort_by_key(|occurrence| occurrence.span.start);
            names.found.dedup_by_key(|occurrence| occurrence.span.start);
            names.found
        })
    }

    pub fn occurrence_at(&self, offset: u32) -> Option<Occurrence> {
        let all = self.occurrences();
        all[..all.partition_point(|occurrence| occurrence.span.start <= offset)]
            .last()
            .copied()
            .filter(|last| last.span.touches(offset))
    }

    /// The occurrence at an offset, unless it is a name that Java declares.
    pub fn tom_occurrence_at(&self, offset: u32) -> Option<Occurrence> {
        self.occurrence_at(offset).filter(|occurrence| !self.is_java(occurrence.symbol))
    }

    pub fn is_java(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Variable(id) => {
                matches!(self.typing().bindings[id].kind, VariableKind::JavaSubject { .. })
            }
            other => matches!(other, Symbol::JavaCall | Symbol::JavaVariable),
        }
    }

    /// The name that a symbol comes from. It is the same in every file, so it serves as the
    /// symbol's identity.
    pub fn definition(&self, symbol: Symbol) -> Option<Location> {
        let signature = self.signature();
        match symbol {
            Symbol::Variable(id) => {
                Some(self.source().location(self.typing().bindings[id].name.span))
            }
            Symbol::Operator(id) => Some(signature[id].location.clone()),
            Symbol::Sort(id) => signature[id].location.clone(),
            Symbol::Slot(id, slot) => {
                Some(Location::new(&signature[id].location.file, signature[id].slots[slot].span))
            }
            Symbol::Link(at) => {
                let link = &self.links()[at];
                let source = &signature.graph.nodes[*link.target.as_ref().ok()?].source;
                let module = link
                    .target_module
                    .or(source.is_gom().then_some(0))
                    .and_then(|module| source.syntax.modules.get(module));
                Some(source.location(module.map_or(Span::default(), |module| module.name.span)))
            }
            Symbol::JavaCall | Symbol::JavaVariable => None,
        }
    }
}

struct Names<'a> {
    signature: &'a Signature,
    found: Vec<Occurrence>,
}

impl Names<'_> {
    fn add(
        &mut self,
        name: &Name,
        symbol: Option<Symbol>,
        is_declaration: bool,
        term: Option<TermId>,
    ) {
        let symbol = symbol.filter(|_| !name.text.is_empty());
        self.found.extend(symbol.map(|symbol| Occurrence {
            span: name.span,
            symbol,
            is_declaration,
            term,
        }));
    }

    fn sort(&mut self, name: &Name, is_declaration: bool) {
        self.add(name, self.signature.sort(&name.text).map(Symbol::Sort), is_declaration, None);
    }

    fn slot(&mut self, operator: &Name, name: &Name, is_declaration: bool) {
        let symbol = self
            .signature
            .operator(&operator.text)
            .and_then(|id| Some(Symbol::Slot(id, self.signature[id].slot(&name.text)?)));
        self.add(name, symbol, is_declaration, None);
    }

    fn operator(&mut self, name: &Name, domain: Option<&Domain>) {
        self.add(
            name,
            self.signature.operator(&name.text).map(Symbol::Operator),
            domain.is_some(),
            None,
        );
        domain
            .into_iter()
            .flat_map(Domain::slots)
            .for_each(|slot| self.slot(name, &slot.name, true));
        domain.into_iter().flat_map(Domain::sorts).for_each(|sort| self.sort(sort, false));
    }

    fn declarations(&mut self, analysis: &Analysis) {
        let file = analysis.file();
        for mapping in &file.sorts {
            self.sort(&mapping.name, true);
            mapping.supersort.iter().for_each(|supersort| self.sort(supersort, false));
        }
        for mapping in &file.operators {
            self.operator(&mapping.name, Some(&mapping.domain));
            mapping.sort.iter().for_each(|sort| self.sort(sort, false));
            let getters = mapping
                .members
                .iter()
                .filter(|member| matches!(&*member.name.text, "get_slot" | "get_default"));
            getters
                .filter_map(|getter| getter.parameters.first())
                .for_each(|slot| self.slot(&mapping.name, slot, false));
        }
        for module in &file.modules {
            for definition in &module.sorts {
                self.sort(&definition.name, true);
                definition.binds.iter().for_each(|atom| self.sort(atom, false));
            }
            module
                .operators()
                .for_each(|operator| self.operator(&operator.name, Some(&operator.domain)));
            for hook in &module.hooks {
                match hook.scope {
                    Some(HookScope::Sort) => self.sort(&hook.target, false),
                    Some(HookScope::Module) => {}
                    Some(HookScope::Operator) | None => self.operator(&hook.target, None),
                }
            }
        }
        file.linked_sorts.iter().for_each(|sort| self.sort(sort, false));
        for (at, link) in analysis.links().iter().enumerate() {
            if link.importer.is_some()
                && semantics::signature::builtin_file(&link.name.text).is_some()
            {
                self.sort(&link.name, false);
            }
            self.add(&link.name, Some(Symbol::Link(at)), false, None);
        }
    }

    fn terms(&mut self, analysis: &Analysis) {
        let (file, bindings) = (analysis.file(), &analysis.typing().bindings);
        for (id, variable) in bindings
            .iter()
            .filter(|(_, variable)| matches!(variable.kind, VariableKind::Parameter { .. }))
        {
            self.add(&variable.name, Some(Symbol::Variable(id)), true, None);
        }
        for block in file.matches() {
            if let MatchKind::Visit(sort) = &block.kind {
                self.sort(sort, false);
            }
            let leaves = block.rules.iter().flat_map(|rule| rule.condition.leaves());
            let constrained =
                leaves.flat_map(|leaf| leaf.matchings(block)).filter_map(|(_, subject)| subject);
            constrained
                .chain(block.subjects())
                .filter_map(|subject| subject.sort.as_ref())
                .for_each(|sort| self.sort(sort, false));
        }
        for term in file.term_ids() {
            match (&file[term].kind, bindings.of(term)) {
                (TermKind::Application(application), _) => {
                    self.application(term, application, file[term].is_pattern)
                }
                (TermKind::Variable { name, .. } | TermKind::Alias { name, .. }, Some(id)) => {
                    self.add(
                        name,
                        Some(Symbol::Variable(id)),
                        file[term].is_pattern && bindings[id].name.span == name.span,
                        Some(term),
                    );
                }
                (TermKind::Variable { name, .. }, None) => {
                    self.add(name, Some(Symbol::JavaVariable), false, Some(term))
                }
                _ => {}
            }
        }
    }

    fn application(&mut self, term: TermId, application: &Application, is_pattern: bool) {
        for name in application.heads() {
            let symbol = self.signature.operator(&name.text).map(Symbol::Operator);
            self.add(name, symbol.or((!is_pattern).then_some(Symbol::JavaCall)), false, Some(term));
        }
        application
            .arguments
            .iter()
            .filter_map(|argument| argument.slot.as_ref())
            .for_each(|slot| self.slot(&application.operator, slot, false));
    }
}
