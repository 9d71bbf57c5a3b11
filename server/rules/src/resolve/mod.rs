//! From the tree to a program. An item gets its first error only.

mod declarations;
mod patterns;
mod terms;
mod types;

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use declarations::{Imported, Module};

use crate::program::*;
use crate::syntax::{Kind, Node, Parsed, Tree};
use crate::types::Type;

/// The reason why an item is broken, or `None` if that has been reported elsewhere.
pub(crate) type Fault = Option<Box<Diagnostic>>;

pub(crate) fn fault<T>(error: Diagnostic) -> Result<T, Fault> {
    Err(Some(Box::new(error)))
}

/// Each costs a search for the nearest name.
const MOST_SUGGESTIONS: usize = 100;

struct Resolver<'t> {
    text: &'t str,
    program: Program,
    term_names: FxHashMap<SmolStr, SymbolId>,
    type_names: FxHashMap<SmolStr, SymbolId>,
    /// The variables in scope under each name, the innermost last.
    in_scope: FxHashMap<&'t str, Vec<VariableId>>,
    item: ItemId,
    /// An import failed, so any name may be declared.
    may_lack_names: bool,
    /// A type with no arguments is made once.
    plain_types: FxHashMap<SmolStr, Type>,
    /// The free type variables of the assumptions, such as `?a`. Each is one type in the whole file.
    free_types: FxHashMap<&'t str, Type>,
    depth: usize,
}

pub fn resolve(
    text: &str,
    tree: &Tree,
    system: Option<System>,
    import: &dyn Fn(&str) -> Option<Module>,
) -> Program {
    let mut resolver = Resolver {
        text,
        program: Program::default(),
        term_names: FxHashMap::default(),
        type_names: FxHashMap::default(),
        in_scope: FxHashMap::default(),
        item: ItemId(0),
        may_lack_names: false,
        plain_types: FxHashMap::default(),
        free_types: FxHashMap::default(),
        depth: 0,
    };
    let node_of = |parsed: &Parsed| {
        if let Parsed::Sound(index) = parsed { Some(tree.node(*index)) } else { None }
    };
    for parsed in &tree.items {
        let span = match parsed {
            Parsed::Sound(index) => tree.node(*index).span(),
            Parsed::Broken { span, .. } => *span,
        };
        resolver.program.items.push(Item {
            span,
            kind: ItemKind::Unreadable,
            terms: 0..0,
            variables: 0..0,
            is_broken: false,
        });
    }
    let Some(first) = tree.items.first() else { return resolver.program };
    if node_of(first).is_some_and(|node| node.kind() == Kind::System) {
        resolver.program.items[0].kind = ItemKind::System;
    }
    match system.map_or_else(|| resolver.system(first, tree), Ok) {
        Ok(system) => resolver.program.system = system,
        // With no system, nothing else can be judged.
        Err(fault) => {
            resolver.program.diagnostics.extend(fault.map(|error| *error));
            resolver.program.items.iter_mut().for_each(|item| item.is_broken = true);
            return resolver.program;
        }
    }
    resolver.declare_builtins();
    resolver.each_item(tree, |resolver, parsed| match parsed {
        Parsed::Sound(index) => resolver.declare(tree.node(*index), import),
        Parsed::Broken { span, error } => {
            resolver.declare_unreadable(*span);
            Err(Some(error.clone()))
        }
    });
    resolver.each_item(tree, |resolver, parsed| {
        node_of(parsed).map_or(Ok(()), |node| resolver.signature(node))
    });
    resolver.each_item(tree, |resolver, parsed| {
        let counts =
            |program: &Program| [program.terms.len() as u32, program.variables.len() as u32];
        let before = counts(&resolver.program);
        let outcome = node_of(parsed).map_or(Ok(()), |node| resolver.body(node));
        let after = counts(&resolver.program);
        let item = &mut resolver.program[resolver.item];
        (item.terms, item.variables) = (before[0]..after[0], before[1]..after[1]);
        outcome
    });
    resolver.program.occurrences.sort_by_key(|occurrence| occurrence.span);
    resolver.program.occurrences.dedup_by_key(|occurrence| occurrence.span);
    resolver.program
}

impl<'t> Resolver<'t> {
    fn each_item(
        &mut self,
        tree: &Tree,
        mut pass: impl FnMut(&mut Self, &Parsed) -> Result<(), Fault>,
    ) {
        for (id, parsed) in self.program.item_ids().zip(&tree.items) {
            if self.program[id].is_broken {
                continue;
            }
            (self.item, self.depth) = (id, 0);
            self.in_scope.clear();
            if let Err(fault) = pass(self, parsed) {
                self.program[id].is_broken = true;
                self.program.diagnostics.extend(fault.map(|error| *error));
            }
        }
    }

    fn system(&self, first: &Parsed, tree: &Tree) -> Result<System, Fault> {
        let choices = format!("the systems are `{}`", System::ALL.map(System::name).join("`, `"));
        let node = match first {
            Parsed::Sound(index) => tree.node(*index),
            Parsed::Broken { error, .. } => return Err(Some(error.clone())),
        };
        if node.kind() != Kind::System {
            let keyword =
                crate::syntax::tokens(self.text, node.span()).next().unwrap_or(node.span());
            return fault(
                Diagnostic::new(Code::Syntax, keyword, "a rule file starts with `system NAME`")
                    .help(choices),
            );
        }
        let [name] = node.parts();
        let written = self.word(name);
        let unknown = || {
            Diagnostic::new(Code::Syntax, name.span(), format!("there is no system `{written}`"))
                .help(choices)
                .suggest(written, System::ALL.map(System::name))
        };
        System::ALL
            .into_iter()
            .find(|system| system.name() == written)
            .map_or_else(|| fault(unknown()), Ok)
    }

    fn word(&self, node: Node) -> &'t str {
        &self.text[node.span()]
    }

    fn note(&mut self, span: Span, meaning: Meaning, is_declaration: bool) {
        self.program.occurrences.push(Occurrence { span, meaning, is_declaration });
    }

    /// `what` is a construct that only these systems have.
    fn only_in(&self, systems: &[System], span: Span, what: &str) -> Result<(), Fault> {
        let declared = self.program.system;
        if systems.contains(&declared) {
            return Ok(());
        }
        let names: Vec<&str> = systems.iter().map(|system| system.name()).collect();
        fault(Diagnostic::new(
            Code::NotInSystem,
            span,
            format!("`{declared}` has no {what}; that is in `{}`", names.join("`, `")),
        ))
    }

    fn unknown<'n, T>(
        &self,
        error: Diagnostic,
        candidates: impl Iterator<Item = &'n str>,
    ) -> Result<T, Fault> {
        let typed = &self.text[error.span];
        match self.may_lack_names {
            true => Err(None),
            false if self.program.diagnostics.len() > MOST_SUGGESTIONS => fault(error),
            false => fault(error.suggest(typed, candidates)),
        }
    }

    fn bind(&mut self, name: Node, scope: Span) -> VariableId {
        let (id, word) = (VariableId(self.program.variables.len() as u32), self.word(name));
        let type_ = word.starts_with('\'').then(|| self.program.types.rigid(word));
        self.program.variables.push(Variable {
            name: word.into(),
            span: name.span(),
            scope,
            first_use: None,
            quantified: vec![],
            has_argument_type: false,
            type_,
        });
        self.in_scope.entry(word).or_default().push(id);
        self.note(name.span(), Meaning::Variable(id), true);
        id
    }

    fn unbind(&mut self, variables: impl Iterator<Item = VariableId>) {
        for variable in variables {
            self.in_scope.get_mut(&self.text[self.program[variable].span]).and_then(Vec::pop);
        }
    }

    fn variable(&self, name: &str) -> Option<VariableId> {
        self.in_scope.get(name)?.last().copied()
    }
}
