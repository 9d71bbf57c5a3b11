//! A rule file with its names resolved, and what checking finds out about it.

use std::fmt;
use std::ops::{Index, Range};

use base::diagnostic::Diagnostic;
use base::text::{Location, Span};
use smol_str::SmolStr;

use crate::derivation::Judgment;
use crate::types::{Names, Type, Types};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum System {
    #[default]
    Rhostk,
    Rhof,
    Urhof,
    Opaque,
    Relaxed,
    Rank2,
}

impl System {
    pub const ALL: [Self; 6] =
        [Self::Rhostk, Self::Rhof, Self::Urhof, Self::Opaque, Self::Relaxed, Self::Rank2];

    pub fn name(self) -> &'static str {
        ["rhostk", "rhof", "urhof", "opaque", "relaxed", "rank2"][self as usize]
    }

    /// The rewriting calculi, which have structures and no rules.
    pub fn is_rho(self) -> bool {
        matches!(self, Self::Rhostk | Self::Rhof | Self::Urhof)
    }

    /// Whether the system has the types of System F, with or without types in its terms.
    pub fn is_second_order(self) -> bool {
        matches!(self, Self::Rhof | Self::Urhof)
    }

    /// Whether the system is one of the functional logic languages, which evaluate lazily.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Opaque | Self::Relaxed)
    }
}

impl fmt::Display for System {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

macro_rules! ids {
    ($($id:ident $field:ident $entry:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl Index<$id> for Program {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$field[id.0 as usize]
            }
        }

        impl std::ops::IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$field[id.0 as usize]
            }
        }
    )*};
}

ids! {
    TermId terms Term,
    VariableId variables Variable,
    SymbolId symbols Symbol,
    ItemId items Item,
}

#[derive(Clone, Default)]
pub struct Program {
    pub system: System,
    pub items: Vec<Item>,
    pub symbols: Vec<Symbol>,
    /// All terms of the file. The terms of an item lie together, and each follows its parts.
    pub terms: Vec<Term>,
    pub variables: Vec<Variable>,
    pub types: Types,
    /// Every occurrence of a name, in the order of the text.
    pub occurrences: Vec<Occurrence>,
    pub diagnostics: Vec<Diagnostic>,
    /// The item whose derivation is recorded, if any is.
    pub explained: Option<ItemId>,
    /// The judgments that have been derived for that item, and are no premise of another.
    pub judgments: Vec<Judgment>,
}

#[derive(Clone)]
pub struct Item {
    pub span: Span,
    pub kind: ItemKind,
    pub terms: Range<u32>,
    pub variables: Range<u32>,
    /// Whether the item has an error, or uses an item that has one.
    pub is_broken: bool,
}

#[derive(Clone)]
pub enum ItemKind {
    System,
    /// An import has the span of the module's name, and the place where the module is declared.
    Import(Span, Option<Location>),
    /// A `type`, a `con` or a `fun`.
    Declaration(Vec<SymbolId>),
    Definition {
        symbol: SymbolId,
        body: TermId,
    },
    Rule(Rule),
    Evaluation(TermId),
    Unreadable,
}

#[derive(Clone)]
pub struct Rule {
    pub function: SymbolId,
    pub left: Pattern,
    pub arguments: Vec<TermId>,
    pub right: TermId,
    pub conditions: Vec<Condition>,
}

/// `A == B` or `A != B`
#[derive(Clone, Copy)]
pub struct Condition {
    pub sides: [TermId; 2],
    pub wants_equal: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// A type constructor has the number of its parameters.
    Type(usize),
    Constant,
    Function,
    Definition,
}

#[derive(Clone)]
pub struct Symbol {
    pub name: SmolStr,
    pub kind: SymbolKind,
    /// The item that declares it, and its name there. A built-in type has neither.
    pub declared: Option<(ItemId, Span)>,
    /// The name in a Gom module that it comes from, and that its own ends with.
    pub origin: Option<Location>,
    /// The symbol's type scheme, or `None` if its declaration has an error.
    pub scheme: Option<Type>,
    /// Whether the symbol's type is written rather than inferred.
    pub is_annotated: bool,
    pub rules: Vec<ItemId>,
    /// How many patterns its rules have.
    pub arity: usize,
    /// Whether the general scheme of `rank2` proves that the function terminates.
    pub terminates: bool,
    /// Whether it terminates, and no rule that it leads to has a critical pair or a condition.
    pub is_confluent: bool,
}

#[derive(Clone)]
pub struct Variable {
    /// The variable's name. A type variable's includes its quote.
    pub name: SmolStr,
    pub span: Span,
    pub scope: Span,
    /// The variable's first use in the body of the term that binds it.
    pub first_use: Option<Span>,
    /// The variable's type. For a type variable, that is the variable itself.
    pub type_: Option<Type>,
    /// The type variables that its `let` has generalised. They are kept only for a derivation.
    pub quantified: Vec<Type>,
    /// In `rank2`, it is a whole argument of its rule, and has just that argument's declared type.
    pub has_argument_type: bool,
}

#[derive(Clone)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
    pub type_: Option<Type>,
}

#[derive(Clone)]
pub enum TermKind {
    Variable(VariableId),
    Wildcard,
    Symbol(SymbolId),
    Literal(SmolStr, Type),
    Stk,
    Application(TermId, TermId),
    Abstraction(Pattern, TermId),
    Let {
        pattern: Pattern,
        subject: TermId,
        body: TermId,
        is_polymorphic: bool,
    },
    Structure(Vec<TermId>),
    /// An argument `[T]`, or the pattern `'a`.
    Type(Type),
}

#[derive(Clone)]
pub struct Pattern {
    pub term: TermId,
    /// The variables that the pattern binds.
    pub variables: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Symbol(SymbolId),
    Variable(VariableId),
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub meaning: Meaning,
    pub is_declaration: bool,
}

impl Pattern {
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        self.variables.clone().map(VariableId)
    }
}

impl Variable {
    pub fn is_type(&self) -> bool {
        self.name.starts_with('\'')
    }

    /// Whether it is a free variable of an open term, such as `?X`.
    pub fn is_free(&self) -> bool {
        self.name.starts_with('?')
    }
}

impl Program {
    pub fn item_ids(&self) -> impl DoubleEndedIterator<Item = ItemId> + use<> {
        (0..self.items.len() as u32).map(ItemId)
    }

    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    pub fn terms_of(&self, item: ItemId) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        self[item].terms.clone().map(TermId)
    }

    /// Lists the symbols that an item uses, once for each use.
    pub fn symbols_in(&self, item: ItemId) -> impl Iterator<Item = SymbolId> {
        self.terms_of(item).filter_map(|term| self.symbol_of(term))
    }

    pub fn symbol_of(&self, term: TermId) -> Option<SymbolId> {
        if let TermKind::Symbol(symbol) = self[term].kind { Some(symbol) } else { None }
    }

    pub fn rule(&self, item: ItemId) -> &Rule {
        let ItemKind::Rule(rule) = &self[item].kind else {
            unreachable!("a function lists only rules")
        };
        rule
    }

    pub fn sound_rules(&self, function: SymbolId) -> impl Iterator<Item = ItemId> {
        self[function].rules.iter().copied().filter(|&item| !self[item].is_broken)
    }

    /// The variables of a part of a pattern, in order.
    pub fn variables_in(&self, pattern: TermId) -> Vec<VariableId> {
        let (mut found, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(next) = pending.pop() {
            match self[next].kind {
                TermKind::Variable(variable) => found.push(variable),
                TermKind::Application(function, argument) => pending.extend([argument, function]),
                _ => {}
            }
        }
        found
    }

    /// Lists the patterns of an item: those of its abstractions and lets, and the arguments of a
    /// rule.
    pub fn patterns_of(&self, item: ItemId) -> Vec<TermId> {
        let of_rule =
            if let ItemKind::Rule(rule) = &self[item].kind { &rule.arguments[..] } else { &[] };
        let inner = self.terms_of(item).filter_map(|term| match &self[term].kind {
            TermKind::Abstraction(pattern, _) | TermKind::Let { pattern, .. } => Some(pattern.term),
            _ => None,
        });
        of_rule.iter().copied().chain(inner).collect()
    }

    pub fn body_of(&self, definition: SymbolId) -> Option<TermId> {
        if let ItemKind::Definition { body, .. } = self[self[definition].declared?.0].kind {
            Some(body)
        } else {
            None
        }
    }

    /// The head of an application, and its arguments.
    pub fn spine(&self, mut term: TermId) -> (TermId, Vec<TermId>) {
        let mut arguments = Vec::new();
        while let TermKind::Application(function, argument) = self[term].kind {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    /// Lists the `def`s and functions that an item leads to. A `def` follows those that it uses.
    pub fn needed_by(&self, item: ItemId) -> Vec<SymbolId> {
        let (mut pending, mut found) = (vec![item], rustc_hash::FxHashSet::default());
        while let Some(item) = pending.pop() {
            for symbol in self.symbols_in(item) {
                if self[symbol].kind != SymbolKind::Constant && found.insert(symbol) {
                    pending.extend(&self[symbol].rules);
                    pending.extend(self[symbol].declared.map(|(item, _)| item));
                }
            }
        }
        let mut found: Vec<SymbolId> = found.into_iter().collect();
        found.sort();
        found
    }

    /// Whether neither an item nor anything that it leads to has an error.
    pub fn can_run(&self, item: ItemId) -> bool {
        let is_sound = |symbol: SymbolId| {
            let declaration = self[symbol].declared.map(|(item, _)| item);
            self[symbol].rules.iter().copied().chain(declaration).all(|it| !self[it].is_broken)
        };
        !self[item].is_broken && self.needed_by(item).into_iter().all(is_sound)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The item that an offset is in, or else the one before.
    pub fn item_at(&self, offset: u32) -> Option<ItemId> {
        Some(ItemId(
            self.items.partition_point(|item| item.span.start <= offset).checked_sub(1)? as u32
        ))
    }

    pub fn show_scheme(&self, symbol: SymbolId) -> Option<String> {
        Some(Names::new(&self.types).show(self[symbol].scheme?))
    }

    /// Names for the types inside an item, which agree with the type of the whole.
    pub fn names_in(&self, item: ItemId) -> Names<'_> {
        let mut names = Names::new(&self.types);
        let whole = match &self[item].kind {
            ItemKind::Definition { body, .. } | ItemKind::Evaluation(body) => Some(*body),
            ItemKind::Rule(rule) => Some(self.spine(rule.left.term).0),
            _ => None,
        };
        let of_variables = self[item].variables.clone().filter_map(|id| self[VariableId(id)].type_);
        for known in
            whole.and_then(|whole| self[whole].type_).into_iter().chain(of_variables.take(100))
        {
            names.show(known);
        }
        names
    }
}
