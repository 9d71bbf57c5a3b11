//! The reasons why a new name cannot be had in some file.

use semantics::java::{Class, DeclarationKind, Kind, Namespace, Node};
use semantics::signature::Operator;
use semantics::typing::{Variable, VariableKind};

use super::{Renaming, cite};
use crate::analysis::{Analysis, Symbol};
use crate::uses::{Role, Use};

impl Renaming<'_> {
    fn variables<'a>(&'a self, file: &'a Analysis) -> impl Iterator<Item = &'a Variable> {
        let variables = file
            .typing()
            .bindings
            .variables
            .iter()
            .filter(|_| *file.id() == self.sought.definition.file);
        variables.filter(|variable| variable.name.span == self.sought.definition.span)
    }

    /// `uses` are those of the old name.
    pub(super) fn check(&self, file: &Analysis, uses: &[Use]) -> Result<(), String> {
        self.variables(file).try_for_each(|variable| self.check_variable(file, variable))?;
        self.check_java(file, uses)?;
        self.check_inherited(file)?;
        self.check_generated_names(file, uses)?;
        let signature = file.signature();
        let renamed = |name: &str| {
            format!("{}{}", &name[..name.len().saturating_sub(self.sought.name.len())], self.new)
        };
        let taken = |what: &str, name: &str| {
            Err(format!("{what} `{name}` already exists in {}", file.id().name()))
        };
        for sort in signature
            .sorts()
            .map(|sort| &signature[sort])
            .filter(|sort| sort.location.as_ref() == Some(&self.sought.definition))
        {
            if signature.sort(&renamed(&sort.name)).is_some() {
                return taken("a sort", &renamed(&sort.name));
            }
        }
        for operator in
            signature.operators().chain(signature.optional_operators()).map(|id| &signature[id])
        {
            if operator.location == self.sought.definition {
                let name = renamed(&operator.name);
                signature.operator(&name).map_or(Ok(()), |_| taken("an operator", &name))?;
                self.check_capture(file, operator, &name)?;
            } else if operator.slots.iter().any(|slot| {
                slot.span == self.sought.definition.span
                    && operator.location.file == self.sought.definition.file
            }) && operator.slot(self.new).is_some()
            {
                return Err(format!("`{}` already has a slot `{}`", operator.name, self.new));
            }
        }
        Ok(())
    }

    fn check_variable(&self, file: &Analysis, variable: &Variable) -> Result<(), String> {
        let (signature, new) = (file.signature(), self.new);
        let is_variable = |symbol| matches!(symbol, Symbol::Variable(_) | Symbol::JavaVariable);
        let inside = file
            .occurrences()
            .iter()
            .filter(|other| is_variable(other.symbol) && variable.scope.contains(other.span))
            .map(|other| other.span);
        let around = file
            .typing()
            .bindings
            .variables
            .iter()
            .filter(|other| other.scope.contains(variable.scope))
            .map(|other| other.name.span);
        let java = file.java();
        let namesakes =
            java.root().descendants().filter(|node| node.kind().is_name() && node.text() == new);
        let is_seen = |name: &Node| {
            variable.kind != VariableKind::Pattern && variable.scope.contains(name.span())
        };
        let in_java = namesakes
            .filter(|name| {
                is_seen(name)
                    && (java.meanings().is_variable_use(*name) || name.declaration().is_some())
            })
            .map(Node::span);
        if let Some(other) =
            inside.chain(around).chain(in_java).find(|&span| &file.text()[span] == new)
        {
            return Err(format!(
                "`{}` would be captured by the variable `{new}` at {}",
                self.sought.name,
                cite(file, other)
            ));
        }
        match signature.operator(new).filter(|&id| signature[id].is_constant()) {
            Some(_) => Err(format!("`{new}` would be mistaken for the constant `{new}()`")),
            None => Ok(()),
        }
    }

    fn check_java(&self, file: &Analysis, uses: &[Use]) -> Result<(), String> {
        let is_class = matches!(self.sought.role, Role::Sort | Role::Operator);
        if self.sought.role == Role::Hidden || !file.text().contains(self.new) {
            return Ok(());
        }
        let java = file.java();
        let root = java.root();
        let used: Vec<Node> = uses
            .iter()
            .filter_map(|found| {
                root.name_at(found.span.start).filter(|name| !java.is_tom_name(*name))
            })
            .collect();
        let mut namesakes =
            root.descendants().filter(|node| node.kind().is_name() && node.text() == self.new);
        let clash = if is_class {
            let is_named = used.iter().any(|name| name.text() == self.sought.name)
                || (self.sought.role == Role::Sort && self.sought.is_imported_by(file.text()));
            let is_type = |name: &Node| {
                name.kind() == Kind::TypeIdentifier
                    || (name.role() == Some(semantics::java::Field::Object)
                        && !java.meanings().is_variable_use(*name))
            };
            namesakes.find(|name| is_named && is_type(name))
        } else {
            // Java lets no local hide another, nor a class have two members of one name.
            let renamed = used
                .iter()
                .find_map(|name| name.declaration())
                .filter(|declared| declared.name.location() == self.sought.definition);
            namesakes.find(|name| {
                renamed.zip(name.declaration()).is_some_and(|(renamed, other)| {
                    let [one, two] = [renamed.scope(), other.scope()];
                    let are_nested = !renamed.is_member()
                        && !other.is_member()
                        && (one.contains(two) || two.contains(one));
                    renamed.namespace() == other.namespace() && (one == two || are_nested)
                })
            })
        };
        clash.map_or(Ok(()), |name| {
            Err(format!("Java already has a `{}`, at {}", self.new, cite(file, name.span())))
        })
    }

    /// A method that takes the name of an inherited one would override or overload it.
    fn check_inherited(&self, file: &Analysis) -> Result<(), String> {
        let definition = &self.sought.definition;
        if self.sought.role != Role::Declared || *file.id() != definition.file {
            return Ok(());
        }
        let java = file.java();
        let declared = java.root().name_at(definition.span.start).and_then(Node::declaration);
        let Some(method) = declared.filter(|declared| declared.kind == DeclarationKind::Method)
        else {
            return Ok(());
        };
        match java
            .members()
            .member(&Class::Declared(method.scope().id), self.new, Namespace::Methods)
            .found[..]
        {
            [] => Ok(()),
            _ => Err(format!("its class inherits a method `{}`", self.new)),
        }
    }

    fn check_capture(
        &self,
        file: &Analysis,
        operator: &Operator,
        name: &str,
    ) -> Result<(), String> {
        let captured =
            file.occurrences().iter().filter(|other| &file.text()[other.span] == name).find_map(
                |other| match other.symbol {
                    Symbol::JavaCall => Some(("Java call", other.span)),
                    Symbol::Variable(_) if operator.is_constant() && other.is_declaration => {
                        Some(("variable", other.span))
                    }
                    _ => None,
                },
            );
        captured.map_or(Ok(()), |(what, span)| {
            Err(format!("`{name}` would capture the {what} at {}", cite(file, span)))
        })
    }
}
