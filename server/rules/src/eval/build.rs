//! From a source term to a graph. This walk does recurse, since the source's depth is limited.

use rustc_hash::FxHashMap;

use super::graph::{Fork, Graph, Id, Leaf};
use crate::program::*;
use crate::types::{Type, TypeKind};

pub struct Builder<'a> {
    program: &'a Program,
    pub graph: &'a mut Graph,
    /// What to put for a `def`. One that is not here stays a name.
    pub definitions: FxHashMap<SymbolId, Id>,
    /// Closed terms, for variables that nothing in the term binds.
    pub values: FxHashMap<VariableId, Id>,
    /// How many binders were outside each. A type variable is known by its type.
    variables: FxHashMap<VariableId, u32>,
    type_variables: FxHashMap<Type, u32>,
    depth: u32,
    literals: FxHashMap<&'a str, TermId>,
    type_names: FxHashMap<&'a str, SymbolId>,
}

impl<'a> Builder<'a> {
    pub fn new(program: &'a Program, graph: &'a mut Graph) -> Self {
        let types = program.symbol_ids().filter(|&id| {
            program.system == System::Rhof && matches!(program[id].kind, SymbolKind::Type(_))
        });
        let type_names = types.map(|id| (program[id].name.as_str(), id)).collect();
        let (definitions, values, variables, type_variables, literals) = Default::default();
        Self {
            program,
            graph,
            definitions,
            values,
            variables,
            type_variables,
            depth: 0,
            literals,
            type_names,
        }
    }

    pub fn term(&mut self, term: TermId) -> Id {
        let leaf = match &self.program[term].kind {
            TermKind::Variable(variable) => match self.variables.get(variable) {
                Some(outside) => Leaf::Variable(self.depth - 1 - outside),
                None if self.program[*variable].is_free() => Leaf::Free(*variable),
                None => return self.values[variable],
            },
            TermKind::Symbol(symbol) if let Some(&body) = self.definitions.get(symbol) => {
                return body;
            }
            TermKind::Symbol(symbol) => Leaf::Symbol(*symbol),
            TermKind::Literal(spelling, _) => {
                Leaf::Literal(*self.literals.entry(spelling).or_insert(term))
            }
            TermKind::Wildcard => Leaf::Wildcard,
            TermKind::Stk => Leaf::Stk,
            TermKind::Application(function, argument) => {
                let parts = [self.term(*function), self.term(*argument)];
                return self.graph.fork(Fork::Application, parts);
            }
            TermKind::Abstraction(pattern, body) => {
                return self.abstraction(pattern, |builder| builder.term(*body));
            }
            TermKind::Let { pattern, subject, body, .. } => {
                let parts =
                    [self.term(*subject), self.abstraction(pattern, |builder| builder.term(*body))];
                return match self.program.system {
                    System::Rank2 => self.graph.fork(Fork::Application, [parts[1], parts[0]]),
                    _ => self.graph.fork(Fork::Let, parts),
                };
            }
            TermKind::Structure(members) => {
                let members: Vec<Id> = members.iter().map(|&member| self.term(member)).collect();
                let whole = members
                    .into_iter()
                    .rev()
                    .reduce(|rest, member| self.graph.fork(Fork::Structure, [member, rest]));
                return whole.expect("a structure has members");
            }
            TermKind::Type(written) => {
                let parts = [self.graph.leaf(Leaf::Wildcard), self.type_(*written)];
                return self.graph.fork(Fork::Type, parts);
            }
        };
        self.graph.leaf(leaf)
    }

    pub fn bound(&mut self, variable: VariableId) -> Id {
        self.graph.leaf(Leaf::Variable(self.depth - 1 - self.variables[&variable]))
    }

    pub fn abstraction(&mut self, pattern: &Pattern, body: impl FnOnce(&mut Self) -> Id) -> Id {
        for variable in pattern.variables() {
            self.variables.insert(variable, self.depth);
            let declared = &self.program[variable];
            self.type_variables.extend(
                declared.type_.filter(|_| declared.is_type()).map(|type_| (type_, self.depth)),
            );
            self.depth += 1;
        }
        let parts = [self.term(pattern.term), body(self)];
        pattern.variables().for_each(|variable| _ = self.variables.remove(&variable));
        self.depth -= pattern.variables.len() as u32;
        let whole = self.graph.fork(Fork::Abstraction(pattern.variables.len() as u32), parts);
        self.graph[whole].names = pattern.variables.start;
        whole
    }

    fn type_(&mut self, of: Type) -> Id {
        let program = self.program;
        let head = match program.types.kind(of) {
            TypeKind::Named(name, _) => self
                .type_names
                .get(name.as_str())
                .map_or(Leaf::Wildcard, |&symbol| Leaf::Symbol(symbol)),
            TypeKind::Arrow(..) => Leaf::Arrow,
            &TypeKind::Forall(bound, body) => {
                self.type_variables.insert(bound, self.depth);
                self.depth += 1;
                let parts = [self.graph.leaf(Leaf::Variable(0)), self.type_(body)];
                self.depth -= 1;
                return self.graph.fork(Fork::Forall, parts);
            }
            _ => Leaf::Variable(self.depth - 1 - self.type_variables[&of]),
        };
        let head = self.graph.leaf(head);
        program.types.kind(of).parts().fold(head, |applied, part| {
            let part = self.type_(part);
            self.graph.fork(Fork::Application, [applied, part])
        })
    }
}
