//! What the files of one signature share while their Java is written: typings, and the names of classes.

use std::cell::OnceCell;
use std::sync::Arc;

use base::files::Files;
use base::text::{Location, Span};
use rustc_hash::FxHashSet;
use semantics::signature::{
    Operator, OperatorId, OperatorKind, Signature, SortId, builtin_file, is_restricted,
};
use syntax::tokens::tokens;
use syntax::{Binding, Domain, Member, Module, OperatorKeyword, OperatorMapping, SortMapping};

use crate::packages::Packages;
use crate::write::{View, needing_instance};

/// No such class exists, so a compiler reports it where we drop that, and then takes it for any type.
pub(crate) const UNKNOWN: &str = "$Unknown";

const PRIMITIVES: [(&str, &str); 8] = [
    ("boolean", "Boolean"),
    ("byte", "Byte"),
    ("short", "Short"),
    ("char", "Character"),
    ("int", "Integer"),
    ("long", "Long"),
    ("float", "Float"),
    ("double", "Double"),
];

pub(crate) struct Program<'a> {
    pub files: &'a Files,
    pub signature: Arc<Signature>,
    pub packages: Packages,
    /// The view of each node of the include graph.
    views: Vec<OnceCell<View>>,
    classes: Vec<OnceCell<String>>,
    needing_instance: OnceCell<FxHashSet<OperatorId>>,
}

impl<'a> Program<'a> {
    pub fn new(files: &'a Files, signature: Arc<Signature>, packages: Packages) -> Self {
        let views = signature.graph.nodes.iter().map(|_| OnceCell::new()).collect();
        let classes = signature.sorts().map(|_| OnceCell::new()).collect();
        Self { files, signature, packages, views, classes, needing_instance: OnceCell::new() }
    }

    pub fn view(&self, node: usize) -> &View {
        self.views[node].get_or_init(|| View::of(self, node))
    }

    /// Returns the node of the graph that holds a declaration.
    pub fn node_of(&self, name: &Location) -> usize {
        let graph = &self.signature.graph;
        let of_module = || graph.nodes.iter().position(|node| node.source.id == name.file);
        graph.node_of(&name.file).or_else(of_module).unwrap_or_default()
    }

    /// Whether the Java of an operator uses the instance of the class around it, as under `--noStatic`.
    pub fn needs_instance(&self, operator: OperatorId) -> bool {
        !self.signature[operator].is_generated()
            && self.needing_instance.get_or_init(|| needing_instance(self)).contains(&operator)
    }

    /// Returns the Java type of a sort.
    pub fn class_of(&self, sort: Option<SortId>) -> &str {
        sort.map_or(UNKNOWN, |sort| {
            self.classes[sort.index()].get_or_init(|| self.name_class(sort))
        })
    }

    fn name_class(&self, sort: SortId) -> String {
        let sort = &self.signature[sort];
        if sort.is_gom {
            let package =
                sort.location.as_ref().and_then(|name| self.packages.of(&self.signature, name));
            let class = |package| format!("{package}.types.{}", class_name(package, &sort.name));
            return package.map_or(UNKNOWN.into(), class);
        }
        // The type goes on one line, and must not open a comment there.
        let (mut class, mut end) = (String::new(), 0);
        for token in tokens(&sort.class, Span::new(0, sort.class.len())) {
            class.extend([
                if token.span.start > end && end > 0 { " " } else { "" },
                &sort.class.as_str()[token.span],
            ]);
            end = token.span.end;
        }
        match class.as_str() {
            "" => UNKNOWN.into(),
            "String" | "Object" => format!("java.lang.{class}"),
            _ => class,
        }
    }

    pub fn class_named(&self, sort: &str) -> &str {
        // A module may use a builtin sort that only the modules compiled with it import.
        match (self.signature.sort(sort), sort) {
            (None, "ATerm") => "aterm.ATerm",
            (None, "ATermList") => "aterm.ATermList",
            (found, _) => self.class_of(found),
        }
    }

    pub fn is_primitive(&self, sort: SortId) -> bool {
        let class = self.class_of(Some(sort));
        PRIMITIVES.iter().any(|(primitive, _)| *primitive == class)
    }

    /// Returns the class that Gom writes for an operator or for a congruence strategy.
    pub fn class_of_operator(&self, operator: &Operator) -> String {
        let Some(package) = self.packages.of(&self.signature, &operator.location) else {
            return UNKNOWN.into();
        };
        let (kind, sort) = match self.congruence(operator) {
            Some((_, of)) => ("strategy", &of.sort),
            None => ("types", &operator.sort),
        };
        format!("{package}.{kind}.{}.{}", sort.to_lowercase(), class_name(package, &operator.name))
    }

    /// Splits a congruence strategy into its prefix, such as `Make_`, and its operator.
    pub fn congruence<'s>(&'s self, strategy: &'s Operator) -> Option<(&'s str, &'s Operator)> {
        let end = strategy.name.find('_').filter(|_| strategy.kind == OperatorKind::Congruence)?;
        let (prefix, name) = strategy.name.split_at(end + 1);
        Some((prefix, &self.signature[self.signature.operator(name)?]))
    }

    /// Returns the operator `EmptyL` or `ConsL` of a list `L`.
    pub fn cell(&self, prefix: &str, list: &Operator) -> Option<&Operator> {
        Some(&self.signature[self.signature.operator(&format!("{prefix}{}", list.name))?])
    }

    pub fn module_of(&self, name: &Location) -> Option<&Module> {
        let source = self.signature.graph.source_of(&name.file)?;
        source.syntax.modules.iter().find(|module| module.span.contains(name.span))
    }

    pub fn mapping_of(&self, operator: &Operator) -> Option<&OperatorMapping> {
        let source = self.signature.graph.source_of(&operator.location.file)?;
        source.syntax.operator_at(operator.declaration).filter(|_| !operator.is_generated())
    }

    pub fn mapping_of_sort(&self, sort: SortId) -> Option<&SortMapping> {
        let name = self.signature[sort].location.as_ref()?;
        let all = &self.signature.graph.source_of(&name.file)?.syntax.sorts;
        all.get(all.partition_point(|mapping| mapping.name.span < name.span))
            .filter(|found| found.name.span == name.span)
    }

    pub fn member_of_sort(&self, sort: SortId, name: &str) -> Option<&Member> {
        self.mapping_of_sort(sort)?.members.iter().find(|member| member.name.text == name)
    }

    pub fn is_array(&self, list: OperatorId) -> bool {
        self.mapping_of(&self.signature[list])
            .is_some_and(|mapping| mapping.keyword == OperatorKeyword::Array)
    }

    pub fn is_of_library(&self, name: &Location) -> bool {
        self.signature.graph.source_of(&name.file).is_some_and(|source| source.is_library)
    }

    /// Returns how a slot of Fresh Gom binds. The elements of a list count as slot 0.
    pub fn binding_of(&self, operator: &Operator, slot: usize) -> Option<Binding> {
        let module = self.module_of(&operator.location).filter(|_| operator.is_fresh)?;
        let written =
            module.operators().find(|written| written.name.span == operator.location.span)?;
        match &written.domain {
            Domain::Slots(slots) => slots.get(slot)?.binding,
            Domain::List(_) => {
                (written.has_abstractions && slot == 0).then_some(Binding::Abstraction)
            }
        }
    }

    /// Whether a list is built by nothing but Gom's own flattening, so that building it has no effect.
    pub fn is_plain_list(&self, list: &Operator) -> bool {
        let is_altered = |module: &Module| {
            module.hooks.iter().any(|hook| {
                let alters = hook.kind.is_maker()
                    || hook
                        .kind
                        .theory()
                        .is_some_and(|theory| theory != syntax::ListTheory::Flattened);
                (alters && hook.target.text == list.name)
                    || hook.rewrites.iter().any(|head| head.ends_with(&*list.name))
            })
        };
        list.is_generated()
            && self.module_of(&list.location).is_some_and(|module| !is_altered(module))
    }
}

/// Returns the name of the class for a sort or an operator. It gets a dollar if Java would refuse it, or
/// if it would hide a package that generated code names.
pub(crate) fn class_name(package: &str, name: &str) -> String {
    let hides_package = matches!(name, "java" | "tom") || package.split('.').next() == Some(name);
    if is_restricted(name) || hides_package { format!("{name}$") } else { name.into() }
}

pub(crate) fn boxed(class: &str) -> String {
    let primitive = PRIMITIVES.iter().find(|(primitive, _)| *primitive == class);
    primitive.map_or(class.into(), |(_, boxed)| format!("java.lang.{boxed}"))
}

/// Returns a type without its arguments, as `instanceof` takes it.
pub(crate) fn erased(class: &str) -> String {
    match class.split_once('<').zip(class.rsplit_once('>')) {
        Some(((before, _), (_, after))) => [before, after].concat(),
        None => class.into(),
    }
}

/// Whether a sort is one of Gom's builtin ones, whose values are no terms.
pub(crate) fn is_builtin(sort: &str) -> bool {
    builtin_file(sort).is_some()
}
