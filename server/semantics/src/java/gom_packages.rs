//! Finds the class that Gom generates under a given package and name.
//!
//! Module `a.M` gives `a.m.MAbstractType`, `a.m.types.Sort`, `a.m.types.sort.Op` and
//! `a.m.strategy.sort._Op`. The prefix `a` is a build's option, so only the rest tells the module.

use std::sync::Arc;

use base::files::{FileId, FileKind};
use base::paths::{folder_of, name_of};
use base::text::Location;
use syntax::Module;
use syntax::java::Node;

use super::generated::{Generated, GomClass, Role, STRATEGY_PREFIXES};
use super::{Class, Java};
use crate::resolve;
use crate::signature::{OperatorKind, Signature};

/// A package that may be Gom's, taken apart.
struct GomPackage<'p> {
    /// The part of the package that comes before the module's name.
    prefix: &'p str,
    module: &'p str,
    is_of_strategies: bool,
    /// The sort whose operators the package holds, in lower case. It is `None` for the package of
    /// the sorts.
    sort: Option<&'p str>,
}

impl<'p> GomPackage<'p> {
    fn of(package: &'p str) -> Option<Self> {
        let split = |name: &'p str| name.rsplit_once('.').unwrap_or(("", name));
        let (above, last) = split(package);
        let (above, kind, sort) = match (split(above), last) {
            ((higher, kind @ ("types" | "strategy")), _) if !higher.is_empty() => {
                (higher, kind, Some(last))
            }
            (_, "types") => (above, last, None),
            _ => return None,
        };
        let (prefix, module) = split(above);
        Some(Self { prefix, module, is_of_strategies: kind == "strategy", sort })
    }
}

/// Finds the classes and packages that Gom generates.
#[derive(Clone, Copy)]
pub struct GomPackages<'j> {
    pub(super) java: &'j Java<'j>,
}

impl<'j> GomPackages<'j> {
    /// The signature that has a module, and the module's name there.
    fn module(self, from: Node, prefix: &str, name: &str) -> Option<(Arc<Signature>, Location)> {
        let find = |signature: &Arc<Signature>, only: Option<&FileId>| {
            let nodes = signature
                .graph
                .nodes
                .iter()
                .filter(|node| only.is_none_or(|file| *file == node.source.id));
            let mut all = nodes.flat_map(|node| {
                node.source.syntax.modules.iter().map(move |module| (node, module))
            });
            let (node, module) =
                all.find(|(_, module)| module.short_name().eq_ignore_ascii_case(name))?;
            let is_meant =
                only.is_none() || self.may_be_filed_under(&node.source.id, module, prefix);
            is_meant.then(|| (signature.clone(), node.source.location(module.name.span)))
        };
        let in_project = || {
            let holder = resolve::module_named(
                self.java.files,
                &from.file.source.id,
                name,
                super::types::last_part(prefix),
            )?;
            let signature = resolve::signature(self.java.files, &holder);
            self.java.files.hold(&signature);
            find(&signature, Some(&holder))
        };
        let is_lower_case = !name.is_empty() && !name.contains(char::is_uppercase);
        is_lower_case.then(|| find(self.java.signature, None).or_else(in_project))?
    }

    /// A project may have many modules of one name, and a library may have another.
    fn may_be_filed_under(self, file: &FileId, module: &Module, prefix: &str) -> bool {
        let address = self.java.files.projects().address(file);
        let declared = module.name.text.rsplit_once('.').map_or("", |(declared, _)| declared);
        let last = super::types::last_part(prefix);
        match file.kind() {
            FileKind::Gom => {
                prefix.eq_ignore_ascii_case(declared)
                    || last.eq_ignore_ascii_case(name_of(folder_of(&address)))
            }
            _ => address.file_stem().is_some_and(|class| {
                prefix.split('.').any(|part| class.eq_ignore_ascii_case(part))
            }),
        }
    }

    /// The class `name` of `package`, if Gom would generate it.
    pub(super) fn gom_class(self, from: Node, package: &str, name: &str) -> Option<Class> {
        if let Some(module) = name.strip_suffix("AbstractType") {
            let (prefix, last) = package.rsplit_once('.').unwrap_or(("", package));
            let (signature, location) =
                last.eq_ignore_ascii_case(module).then(|| self.module(from, prefix, last))??;
            return Some(Class::Gom(GomClass { signature, role: Role::Abstract(location) }));
        }
        let package = GomPackage::of(package)?;
        let (signature, module) = self.module(from, package.prefix, package.module)?;
        let role = match package.sort {
            None => Role::Sort(signature.sort(name).filter(|&sort| signature[sort].is_gom)?),
            Some(sort) => {
                let in_sort = |name: &str| {
                    let found = signature.operator(name)?;
                    let operator = &signature[found];
                    let is_there = operator.is_gom() || operator.kind == OperatorKind::TermGraph;
                    (is_there && operator.sort.eq_ignore_ascii_case(sort)).then_some(found)
                };
                let strategy = |&prefix: &&'static str| {
                    Some(Role::Strategy(prefix, in_sort(name.strip_prefix(prefix)?)?))
                };
                if package.is_of_strategies {
                    STRATEGY_PREFIXES.iter().find_map(strategy)?
                } else {
                    Role::Operator(in_sort(name)?)
                }
            }
        };
        let class = GomClass { signature, role };
        let is_in_module =
            class.location()?.file == module.file && class.module()?.name.span == module.span;
        is_in_module.then_some(Class::Gom(class))
    }

    /// Whether it is one of Gom's, so that it holds nothing else.
    pub fn is_gom_package(self, from: Node, package: &str) -> bool {
        GomPackage::of(package)
            .is_some_and(|parsed| self.module(from, parsed.prefix, parsed.module).is_some())
    }

    /// The sort that the last part of a package is named after.
    pub(super) fn sort_of_package(self, from: Node, package: &str) -> Option<Generated> {
        let package = GomPackage::of(package)?;
        let name = package.sort?;
        let (signature, module) = self.module(from, package.prefix, package.module)?;
        let mut sorts = signature.sorts().map(|sort| &signature[sort]);
        let sort = sorts.find(|sort| {
            sort.is_gom
                && sort.name.eq_ignore_ascii_case(name)
                && sort.location.as_ref().is_some_and(|location| location.file == module.file)
        })?;
        let explanation =
            "The package of the classes that Gom generates for this sort's operators.".into();
        Some(Generated {
            source: sort.location.clone()?,
            is_package: true,
            declaration: sort.name.to_string(),
            explanation,
        })
    }

    /// A hook sees the sorts, and the module's abstract class, without an import.
    pub(super) fn gom_class_in_hook(self, at: Node, name: &str) -> Option<Class> {
        let source = &at.file.source;
        let module = source.syntax.modules.iter().find(|module| module.span.contains(at.span()))?;
        let signature = self.java.signature;
        let role = match (signature.sort(name), signature.operator(name)) {
            (Some(sort), _) if signature[sort].is_gom => Role::Sort(sort),
            (_, Some(operator))
                if signature[operator].is_gom() && name.starts_with(char::is_uppercase) =>
            {
                Role::Operator(operator)
            }
            _ if name.strip_suffix("AbstractType") == Some(module.short_name()) => {
                Role::Abstract(source.location(module.name.span))
            }
            _ => return None,
        };
        Some(Class::Gom(GomClass { signature: signature.clone(), role }))
    }
}
