//! The classes and methods that Gom would generate, from the signature alone.

use std::sync::Arc;
use syntax::HookKind;

use base::text::Location;
use smol_str::{SmolStr, format_smolstr};

use super::known::{STRATEGY_CLASS, STRING, known};
use super::members::Wanted;
use super::types::last_part;
use super::{Class, Type};
use crate::signature::api::{Api, ApiType, GomOptions, Method, Purpose};
use crate::signature::{Operator, OperatorId, OperatorKind, Signature, SortId};
use syntax::Module;

#[derive(Clone)]
pub struct GomClass {
    /// The signature that declares the class. It need not be the file's own, since plain Java has
    /// none.
    pub(super) signature: Arc<Signature>,
    pub(super) role: Role,
}

#[derive(Clone, Debug)]
pub(super) enum Role {
    /// The class above all sorts of the module whose name is at this place.
    Abstract(Location),
    Sort(SortId),
    Operator(OperatorId),
    /// A congruence strategy of an operator, with its prefix, such as `Is_`.
    Strategy(&'static str, OperatorId),
}

/// A name in Java that is made from one in Tom or Gom.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The name that it is made from. Its own name ends with that one, or else is that one in lower
    /// case.
    pub source: Location,
    pub is_package: bool,
    /// The declaration of that name, in words of Tom: `left: T`.
    pub declaration: String,
    pub explanation: String,
}

#[derive(Clone, Debug)]
pub struct GeneratedMethod {
    pub name: SmolStr,
    pub parameters: Vec<SmolStr>,
    pub result: Type,
    pub is_static: bool,
    /// The Tom name that the method is named after, or `None` for a method that every sort has.
    pub origin: Option<Generated>,
}

pub(super) const STRATEGY_PREFIXES: [&str; 4] = ["_", "Is_", "Make_", "When_"];

impl std::fmt::Debug for GomClass {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.name())
    }
}

/// A sort or an operator, in the signature at some address.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct GomKey(*const Signature, Option<SortId>, Option<OperatorId>);

impl GomClass {
    /// Returns a key to cache answers under, or `None` for the classes that are seldom asked about.
    pub(super) fn key(&self) -> Option<GomKey> {
        let signature = Arc::as_ptr(&self.signature);
        match self.role {
            Role::Sort(sort) => Some(GomKey(signature, Some(sort), None)),
            Role::Operator(operator) => Some(GomKey(signature, None, Some(operator))),
            _ => None,
        }
    }

    pub(super) fn of_sort(signature: &Arc<Signature>, sort: SortId) -> Self {
        Self { signature: signature.clone(), role: Role::Sort(sort) }
    }

    pub fn of_operator(signature: &Arc<Signature>, operator: OperatorId) -> Self {
        Self { signature: signature.clone(), role: Role::Operator(operator) }
    }

    fn with(&self, role: Role) -> Class {
        Class::Gom(Self { signature: self.signature.clone(), role })
    }

    pub(super) fn name(&self) -> SmolStr {
        match &self.role {
            Role::Abstract(_) => {
                format_smolstr!("{}AbstractType", self.module().map_or("", Module::short_name))
            }
            Role::Sort(sort) => self.signature[*sort].name.clone(),
            Role::Operator(operator) => self.signature[*operator].name.clone(),
            Role::Strategy(prefix, operator) => {
                format_smolstr!("{prefix}{}", self.signature[*operator].name)
            }
        }
    }

    pub(super) fn location(&self) -> Option<&Location> {
        match &self.role {
            Role::Abstract(module) => Some(module),
            Role::Sort(sort) => self.signature[*sort].location.as_ref(),
            Role::Operator(operator) | Role::Strategy(_, operator) => {
                Some(&self.signature[*operator].location)
            }
        }
    }

    pub(super) fn module(&self) -> Option<&Module> {
        let location = self.location()?;
        let source = self.signature.graph.source_of(&location.file)?;
        source.syntax.modules.iter().find(|module| module.span.contains(location.span))
    }

    pub(super) fn is_strategy(&self) -> bool {
        matches!(self.role, Role::Strategy(..))
    }

    fn sort(&self) -> Option<SortId> {
        match self.role {
            Role::Sort(sort) => Some(sort),
            Role::Operator(operator) => self.signature.sort(&self.signature[operator].sort),
            Role::Abstract(_) | Role::Strategy(..) => None,
        }
    }

    /// Whether a class below it may be a `Collection`.
    pub(super) fn may_be_list(&self) -> bool {
        let has_list = |sort| {
            self.signature
                .operators_of(sort)
                .iter()
                .any(|&operator| self.signature[operator].is_list())
        };
        self.sort().is_none_or(has_list)
    }

    /// Whether it, or a class below it, may be called so.
    pub(super) fn has_class_named(&self, name: &str) -> bool {
        self.signature.operator(name).is_some_and(|operator| self.signature[operator].is_gom())
            || (self.sort().is_none() && self.signature.sort(name).is_some())
    }

    pub(super) fn has_interface_hook(&self) -> bool {
        self.module()
            .is_some_and(|module| module.hooks.iter().any(|hook| hook.kind == HookKind::Interface))
    }

    pub(super) fn origin(&self) -> Option<Generated> {
        let (declaration, explanation) = match &self.role {
            Role::Abstract(_) => (
                format!("module {}", self.module()?.name.text),
                "The class above all sorts of this module.",
            ),
            Role::Sort(_) => (self.name().into(), "The class that Gom generates for this sort."),
            Role::Operator(operator) => (
                self.signature[*operator].to_string(),
                "The class that Gom generates for this operator.",
            ),
            Role::Strategy(_, operator) => (
                self.signature[*operator].to_string(),
                "A strategy that Gom derives from this operator.",
            ),
        };
        Some(Generated {
            source: self.location()?.clone(),
            is_package: false,
            declaration,
            explanation: explanation.into(),
        })
    }

    pub(super) fn supertypes(&self) -> Vec<Class> {
        let known = |name| known(name).map(Class::Known);
        let signature = &self.signature;
        let mut above = match self.role {
            Role::Abstract(_) => {
                let names = [
                    "tom.library.gom.Term",
                    // Tom 2.10's classes have these too.
                    "shared.SharedObjectWithID",
                    "jjtraveler.Visitable",
                ];
                names.into_iter().filter_map(known).collect()
            }
            Role::Sort(_) => {
                let name = self
                    .location()
                    .zip(self.module())
                    .map(|(location, module)| Location::new(&location.file, module.name.span));
                Vec::from_iter(name.map(|name| self.with(Role::Abstract(name))))
            }
            Role::Operator(operator) => match &signature[operator].kind {
                OperatorKind::Cons { list } | OperatorKind::Empty { list } => Vec::from_iter(
                    signature.operator(list).map(|list| self.with(Role::Operator(list))),
                ),
                _ => {
                    let collection =
                        known("java.util.Collection").filter(|_| signature[operator].is_list());
                    self.sort()
                        .map(|sort| self.with(Role::Sort(sort)))
                        .into_iter()
                        .chain(collection)
                        .collect()
                }
            },
            Role::Strategy(..) => Vec::from_iter(known(STRATEGY_CLASS)),
        };
        let name = self.name();
        let is_own = |target: &str| target == name || matches!(self.role, Role::Abstract(_));
        let mut hooks = self.module().into_iter().flat_map(|module| &module.hooks);
        if hooks.any(|hook| hook.kind == HookKind::Interface && is_own(&hook.target.text)) {
            above.push(Class::unseen("$"));
        }
        above
    }

    /// The type of a sort that this class's signature names.
    fn type_named(&self, sort: &str) -> Type {
        match self.signature.sort(sort).filter(|&sort| self.signature[sort].is_gom) {
            Some(sort) => Type::Class(self.with(Role::Sort(sort))),
            None if sort == "String" => Type::known(STRING),
            None => Type::primitive(sort).unwrap_or(Type::Unknown),
        }
    }

    /// Lists the methods that the class itself declares.
    pub(super) fn methods(&self, wanted: Wanted) -> Vec<GeneratedMethod> {
        let (signature, Some(module)) = (&*self.signature, self.module()) else { return vec![] };
        // Finding the operators of term graphs makes every optional operator, so it is done only
        // where it may give the wanted name.
        let is_plain = |sort: SortId| {
            let of_graphs =
                ["expand", "normalize", "path", "swap", "Redirection", "Position", "Labels"];
            !of_graphs.iter().chain([&&*signature[sort].name]).any(|end| wanted.may_end_with(end))
        };
        // A build may give any option, but a list to choose from has only what the module states.
        let options = match wanted {
            Wanted::Named(_) => {
                GomOptions { has_graphs: !self.sort().is_some_and(is_plain), ..GomOptions::ANY }
            }
            Wanted::All => GomOptions::of_module(module),
        };
        let api =
            Api { signature, module, options, is_wanted: &|prefix, stem| wanted.is(prefix, stem) };
        let methods = match self.role {
            Role::Abstract(_) => api.of_module(),
            Role::Sort(sort) => api.of_sort(sort),
            Role::Operator(operator) => api.of_operator(&signature[operator]),
            Role::Strategy(..) => vec![],
        };
        let has_list = methods.iter().any(|method| matches!(method.purpose, Purpose::Elements(_)));
        let only_throws = |method: &Method| {
            matches!((wanted, method.purpose), (Wanted::All, Purpose::Length | Purpose::Reverse))
                && !has_list
        };
        let mut found: Vec<_> = methods
            .into_iter()
            .filter(|method| !only_throws(method))
            .map(|method| self.described(method))
            .collect();
        found.sort_by(|one, other| one.name.cmp(&other.name));
        found.dedup_by(|one, other| one.name == other.name);
        found
    }

    fn described(&self, method: Method) -> GeneratedMethod {
        let shown = |class: &ApiType| match class {
            ApiType::Sort(sort) => sort.clone(),
            ApiType::Around(class, sort) => {
                let (raw, arguments) = class.split_at(class.find('<').unwrap_or(class.len()));
                [last_part(raw), arguments].concat().replace(['@', '#'], sort).into()
            }
        };
        GeneratedMethod {
            parameters: method.parameters.iter().map(|(_, class)| shown(class)).collect(),
            result: match &method.result {
                ApiType::Sort(sort) => self.type_named(sort),
                ApiType::Around(..) => Type::Unknown,
            },
            is_static: method.is_static,
            origin: match method.purpose {
                Purpose::Is(operator) => Some(from_operator(operator, "Tests for this operator")),
                Purpose::Elements(list) if method.name.ends_with(&*list.name) => {
                    Some(from_operator(list, "Gives the elements of this list"))
                }
                Purpose::Get(operator, slot) => Some(from_slot(operator, slot, "Reads")),
                Purpose::Set(operator, slot) => {
                    Some(from_slot(operator, slot, "Gives a copy with another value in"))
                }
                _ => None,
            },
            name: method.name,
        }
    }

    /// Whether a hook's class, as the stand-in names it, is this one.
    pub(super) fn is_marked(&self, marker: &str) -> bool {
        match self.role {
            Role::Abstract(_) => marker == "$Module",
            Role::Sort(_) => marker == format!("$Sort<${}>", self.name()),
            Role::Operator(_) => marker == format!("$Operator<${}>", self.name()),
            Role::Strategy(..) => false,
        }
    }
}

fn from_operator(operator: &Operator, what: &str) -> Generated {
    let explanation = format!("{what}. Gom generates it.");
    Generated {
        source: operator.location.clone(),
        is_package: false,
        declaration: operator.to_string(),
        explanation,
    }
}

pub(super) fn from_slot(operator: &Operator, position: usize, what: &str) -> Generated {
    Generated {
        source: Location::new(&operator.location.file, operator.slots[position].span),
        is_package: false,
        declaration: operator.parameters().swap_remove(position),
        explanation: format!("{what} this slot of `{operator}`."),
    }
}
