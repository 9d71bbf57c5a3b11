//! Written types.

use base::diagnostic::{Code, Diagnostic, counted};
use base::text::Span;

use super::{Fault, Resolver, fault};
use crate::program::{Meaning, SymbolKind, System};
use crate::syntax::{Kind, Node};
use crate::types::{GENERIC, Type, TypeKind};

/// The layers of the rank 2 paper's Definition 4.1.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Layer {
    Curry,
    Quantified,
    Rank1,
    Rank2,
}

/// What becomes of a type variable that is not in scope.
#[derive(Clone, Copy)]
pub(super) enum Free {
    Refused,
    /// A free type variable becomes bound, from its first use to the end of this span.
    Bound(Span),
}

impl Resolver<'_> {
    pub(super) fn plain_type(&mut self, name: &str) -> Type {
        let types = &mut self.program.types;
        *self
            .plain_types
            .entry(name.into())
            .or_insert_with(|| types.add(TypeKind::Named(name.into(), vec![])))
    }

    /// Resolves the type of a declaration.
    pub(super) fn scheme(&mut self, node: Node, is_constant: bool) -> Result<Type, Fault> {
        let system = self.program.system;
        let free = if system.is_second_order() { Free::Refused } else { Free::Bound(node.span()) };
        let scheme = self.written_type(node, free)?;
        let mut quantified: Vec<_> = self
            .in_scope
            .values()
            .flatten()
            .map(|&variable| self.program[variable].clone())
            .collect();
        quantified.sort_by_key(|variable| variable.span);
        quantified
            .iter()
            .filter_map(|variable| variable.type_)
            .for_each(|type_| self.program.types.set(type_, TypeKind::Variable(GENERIC)));
        if is_constant
            && system == System::Rhostk
            && crate::systems::Guard::HiddenTypeVariables.holds()
        {
            self.program.types.allow(node.span().len() as usize);
            let hidden = self.program.types.hidden_variables(scheme);
            if let Some(variable) =
                quantified.iter().find(|variable| hidden.first().copied() == variable.type_)
            {
                let error = Diagnostic::new(
                    Code::HiddenTypeVariable,
                    variable.span,
                    format!("`{}` does not occur in the constant's result type", variable.name),
                );
                return fault(error.help("a pattern could take a value out at any type; make it a parameter of the result"));
            }
        }
        Ok(scheme)
    }

    pub(super) fn written_type(&mut self, node: Node, free: Free) -> Result<Type, Fault> {
        self.type_in(node, Layer::Rank2, free)
    }

    fn type_in(&mut self, node: Node, layer: Layer, free: Free) -> Result<Type, Fault> {
        let (node, system) = (node.unbracketed(), self.program.system);
        let bad = |what: &str, owners: &str| {
            let message = match system {
                System::Rank2 => {
                    format!("in rank 2, {what} stands only directly left of a top-level arrow")
                }
                _ => format!("`{system}` has no {what} in its types; that is in {owners}"),
            };
            fault(Diagnostic::new(Code::BadType, node.span(), message))
        };
        let shape = match node.kind() {
            Kind::TypeVariable => return self.type_variable(node, free),
            Kind::FreeVariable => {
                self.only_in(
                    &[System::Opaque, System::Relaxed],
                    node.span(),
                    "free type variables",
                )?;
                let (name, types) = (self.word(node), &mut self.program.types);
                return Ok(*self.free_types.entry(name).or_insert_with(|| types.rigid(name)));
            }
            Kind::Arrow => {
                let [from, to] = node.parts();
                let [left, right] = if layer == Layer::Rank2 {
                    [Layer::Rank1, Layer::Rank2]
                } else {
                    [Layer::Curry; 2]
                };
                TypeKind::Arrow(self.type_in(from, left, free)?, self.type_in(to, right, free)?)
            }
            Kind::Intersection if system == System::Rank2 && layer == Layer::Rank1 => {
                let mut conjuncts = Vec::new();
                for part in node.children() {
                    let part_type = self.type_in(part, Layer::Rank1, free)?;
                    match self.program.types.kind(part_type) {
                        TypeKind::Intersection(inner) => conjuncts.extend(inner),
                        _ => conjuncts.push(part_type),
                    }
                }
                TypeKind::Intersection(conjuncts)
            }
            Kind::Intersection => return bad("`&`", "`rank2`"),
            Kind::Forall
                if system.is_second_order()
                    || (system == System::Rank2
                        && matches!(layer, Layer::Rank1 | Layer::Quantified)) =>
            {
                let mut parts: Vec<Node> = node.children().collect();
                let body = parts.pop().unwrap_or(node);
                if parts.len() > crate::syntax::MOST_NESTING / 100 {
                    return fault(Diagnostic::new(
                        Code::LimitExceeded,
                        node.span(),
                        "this binds more than 100 variables",
                    ));
                }
                let bound: Vec<_> =
                    parts.into_iter().map(|name| self.bind(name, node.span())).collect();
                let body = self.type_in(body, Layer::Quantified, free)?;
                self.unbind(bound.iter().copied());
                let bound: Vec<Type> = bound
                    .into_iter()
                    .rev()
                    .filter_map(|variable| self.program[variable].type_)
                    .collect();
                return Ok(bound.into_iter().fold(body, |body, quantified| {
                    self.program.types.add(TypeKind::Forall(quantified, body))
                }));
            }
            Kind::Forall => return bad("`forall`", "`rhof`, `urhof`, `rank2`"),
            _ => return self.named_type(node, free),
        };
        Ok(self.program.types.add(shape))
    }

    fn type_variable(&mut self, node: Node, free: Free) -> Result<Type, Fault> {
        let variable = match (self.variable(self.word(node)), free) {
            (Some(variable), _) => {
                self.note(node.span(), Meaning::Variable(variable), false);
                variable
            }
            (None, Free::Bound(scope)) => self.bind(node, scope),
            (None, Free::Refused) => {
                let name = self.word(node);
                let error = Diagnostic::new(
                    Code::UnknownType,
                    node.span(),
                    format!("`{name}` is not in scope"),
                );
                return fault(error.help(format!(
                    "bind it with `forall {name}.` in a type, or `{name} ->` in a term"
                )));
            }
        };
        self.program[variable].type_.ok_or(None)
    }

    fn named_type(&mut self, node: Node, free: Free) -> Result<Type, Fault> {
        let name = node.children().next().unwrap_or(node);
        let word = self.word(name);
        let Some(&symbol) = self.type_names.get(word) else {
            let error =
                Diagnostic::new(Code::UnknownType, name.span(), format!("unknown type `{word}`"));
            return self.unknown(error, self.type_names.keys().map(|name| name.as_str()));
        };
        self.note(name.span(), Meaning::Symbol(symbol), false);
        let (declared, given) = (&self.program[symbol], node.children().skip(1).count());
        if declared.declared.is_some_and(|(item, _)| {
            matches!(self.program[item].kind, crate::program::ItemKind::Unreadable)
        }) {
            return Err(None);
        }
        if let SymbolKind::Type(taken) = declared.kind
            && taken != given
        {
            let error = Diagnostic::new(
                Code::Arity,
                node.span(),
                format!("`{word}` takes {}, not {given}", counted(taken, "argument")),
            );
            return fault(
                declared
                    .declared
                    .iter()
                    .fold(error, |error, (_, place)| error.related(*place, "declared here")),
            );
        }
        if given == 0 {
            return Ok(self.plain_type(word));
        }
        let arguments = node
            .children()
            .skip(1)
            .map(|argument| self.type_in(argument, Layer::Curry, free))
            .collect::<Result<_, _>>()?;
        Ok(self.program.types.add(TypeKind::Named(word.into(), arguments)))
    }
}
