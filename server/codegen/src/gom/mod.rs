//! The classes that Gom generates for a module. `semantics` says which methods they have, and the
//! runtime's `tom.library.gom` holds all that is the same for every module.
//!
//! For `module M`, with `T = f(x:T) | list(T*)`:
//!
//! | Class | Holds | Module |
//! |---|---|---|
//! | `m.MAbstractType` | the module's hooks | here |
//! | `m.types.T` | accessors that fail, `fromString`, a table of its operators | `sorts` |
//! | `m.types.t.f`, `Conslist`, `Emptylist` | the slots, and a `make` that shares | `operators`, `makers` |
//! | `m.types.t.list` | the list as a collection | `lists` |
//! | `m.strategy.t._f` and its like | congruence strategies | `congruences` |
//!
//! `aterms`, `fresh` and `graphs` write what Gom's options add, and `adaptor` the bridge from ANTLR.

mod adaptor;
mod aterms;
mod class;
mod congruences;
mod fresh;
mod graphs;
mod lists;
mod makers;
mod mapping;
mod operators;
mod options;
mod sorts;

use std::sync::Arc;

pub use adaptor::{adaptor, tokens_file};
use base::files::{Files, Query};
use class::Class;
pub use mapping::mapping_files;
pub(crate) use options::{stated_options, used_options};
use semantics::resolve;
use semantics::signature::api::{Api, ApiType, GomOptions, Method};
use semantics::signature::{Operator, SortId};
use smol_str::SmolStr;
use syntax::{Hook, HookScope, Module};

use crate::Bundle;
use crate::packages::{Packages, Placed};
use crate::program::{Program, boxed};
use crate::unit::Unit;

/// A module with its options, and the packages of the modules that it imports.
type Key = (Placed, GomOptions, Vec<Placed>);

static CLASSES: Query<Key, Vec<Arc<Unit>>> =
    Query::large(|files, key| generate(files, key, |generator| generator.classes()));

static CONGRUENCES: Query<Key, Vec<Arc<Unit>>> =
    Query::large(|files, key| generate(files, key, |generator| generator.congruences()));

fn generate(
    files: &Files,
    (placed, options, known): &Key,
    write: for<'g> fn(&'g Generator<'g>) -> Vec<Unit>,
) -> Vec<Arc<Unit>> {
    let signature = resolve::signature(files, &placed.file);
    let packages = Packages::infer(files, &signature, known);
    let program = Program::new(files, signature, packages);
    let Some(module) = program.signature.graph.nodes[0].source.syntax.modules.get(placed.number)
    else {
        return vec![];
    };
    let options = options.union(stated_options(files, &placed.file, module));
    let api = Api { signature: &program.signature, module, options, is_wanted: &|_, _| true };
    write(&Generator { program: &program, module, placed, api }).into_iter().map(Arc::new).collect()
}

/// `known` are the modules of the program that asks.
fn key(files: &Files, module: &Placed, options: GomOptions, known: &[Placed]) -> Key {
    let signature = resolve::signature(files, &module.file);
    let is_reached = |other: &&Placed| signature.graph.source_of(&other.file).is_some();
    let mut reached: Vec<Placed> = known.iter().filter(is_reached).cloned().collect();
    reached.sort_by(|one, other| (&one.file, one.number).cmp(&(&other.file, other.number)));
    (module.clone(), options, reached)
}

/// Returns the classes of a module's terms, the abstract one first.
pub(crate) fn classes(
    files: &Files,
    module: &Placed,
    options: GomOptions,
    known: &[Placed],
) -> Bundle {
    let classes = CLASSES.get(files, &key(files, module, options, known));
    files.hold(&classes);
    classes
}

pub(crate) fn congruences(
    files: &Files,
    module: &Placed,
    options: GomOptions,
    known: &[Placed],
) -> Bundle {
    let classes = CONGRUENCES.get(files, &key(files, module, options, known));
    files.hold(&classes);
    classes
}

struct Generator<'a> {
    program: &'a Program<'a>,
    module: &'a Module,
    placed: &'a Placed,
    api: Api<'a>,
}

impl<'a> Generator<'a> {
    fn sorts(&self) -> impl Iterator<Item = SortId> {
        let signature = &self.program.signature;
        let is_declared = |name: &base::text::Location| {
            name.file == self.placed.file && self.module.span.contains(name.span)
        };
        signature.sorts().filter(move |&id| {
            signature[id].is_gom && signature[id].location.as_ref().is_some_and(is_declared)
        })
    }

    fn classes(&'a self) -> Vec<Unit> {
        let mut units = vec![self.abstract_class()];
        for sort in self.sorts() {
            let operators = self.api.operators(sort);
            units.push(self.sort_class(sort, &operators));
            let (lists, tagged): (Vec<&Operator>, Vec<&Operator>) =
                operators.iter().partition(|operator| operator.is_list());
            units.extend(lists.into_iter().map(|list| self.list_class(list)));
            units.extend(
                tagged
                    .into_iter()
                    .enumerate()
                    .map(|(tag, operator)| self.operator_class(operator, tag)),
            );
        }
        units
    }

    fn abstract_name(&self) -> String {
        format!("{}AbstractType", self.module.short_name())
    }

    fn abstract_class(&self) -> Unit {
        let name = self.abstract_name();
        let mut class = Class::new(
            self.placed.package.to_string(),
            &name,
            "public abstract",
            "tom.library.gom.Term",
        );
        class.hooks = self.hooks(|hook| hook.scope == Some(HookScope::Module));
        class.member(format!(
            "protected {name}(int tag, int arity, int hash) {{\n  super(tag, arity, hash);\n}}"
        ));
        self.api
            .of_module()
            .iter()
            .for_each(|method| class.member(self.method(method, &aterms::body(method))));
        let mut unit = self.write(class);
        unit.needs = self.needs();
        unit
    }

    /// Lists the classes that the module's own Java names, so that it need not be read for them.
    fn needs(&self) -> Vec<SmolStr> {
        let (program, options) = (self.program, self.api.options);
        let operators = self.sorts().flat_map(|sort| self.api.operators(sort));
        let slots = operators.flat_map(|operator| {
            operator.slots.iter().map(|slot| &slot.sort).chain(&operator.element)
        });
        let mut needs: Vec<SmolStr> = slots.map(|sort| program.class_named(sort).into()).collect();
        needs.retain(|class| class.contains('.') && !class.starts_with("java."));
        let has_atoms = self.module.sorts.iter().any(|sort| sort.is_atom);
        let optional = [
            (true, "gom.Term"),
            (options.has_aterms, "aterms.ATerms"),
            (options.has_aterms, "utils.IdConverter"),
            (options.has_graphs, "graph.Graph"),
            (has_atoms, "freshgom.Fresh"),
            (has_atoms, "freshgom.ExportMap"),
        ];
        needs.extend(
            optional
                .iter()
                .filter(|(is_needed, _)| *is_needed)
                .map(|(_, class)| format!("tom.library.{class}").into()),
        );
        needs.sort();
        needs.dedup();
        needs
    }

    fn hooks(&self, is_meant: impl Fn(&Hook) -> bool) -> Vec<&'a Hook> {
        self.module.hooks.iter().filter(|hook| is_meant(hook)).collect()
    }

    fn java_type(&self, class: &ApiType) -> String {
        match class {
            ApiType::Sort(sort) => self.program.class_named(sort).into(),
            ApiType::Around(pattern, sort) => {
                let class = self.program.class_named(sort);
                pattern.replace('@', class).replace('#', &boxed(class))
            }
        }
    }

    /// Returns the Java of a public method. Each line of `body` is a statement.
    fn method(&self, method: &Method, body: &str) -> String {
        let parameters: Vec<_> = method
            .parameters
            .iter()
            .map(|(name, class)| format!("{} {name}", self.java_type(class)))
            .collect();
        let modifier = if method.is_static { "static " } else { "" };
        let throws = if method.name == "fromStream" { " throws java.io.IOException" } else { "" };
        let (result, body) = (self.java_type(&method.result), body.replace('\n', "\n  "));
        format!(
            "public {modifier}{result} {}({}){throws} {{\n  {body}\n}}",
            method.name,
            parameters.join(", ")
        )
    }

    /// Returns the Java for the runtime's description of a sort.
    fn described(&self, sort: &str) -> String {
        match sort {
            "ATerm" => "tom.library.aterms.ATerms.ATERM".into(),
            "ATermList" => "tom.library.aterms.ATerms.ATERM_LIST".into(),
            _ if crate::program::is_builtin(sort) => {
                format!("tom.library.gom.Sort.{}", sort.to_uppercase())
            }
            _ => format!("{}.$described()", self.program.class_named(sort)),
        }
    }
}
