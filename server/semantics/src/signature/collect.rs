//! Merges the declarations of a graph's files, and finds those made twice.

use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::declare::Group;
use super::graph::Node;
use super::{Hierarchy, IncludeGraph, Operator, Signature, Sort, Source, Table, gom, library};
use base::diagnostic::{Code, Diagnostic};
use base::text::{Location, Span};
use syntax::Module;

/// Literals have these sorts even where no mapping is included.
static LITERAL_SORTS: LazyLock<[Arc<Sort>; 7]> = LazyLock::new(|| {
    ["int", "long", "float", "double", "char", "boolean", "String"].map(|name| {
        let (name, class, declaration) = (name.into(), name.into(), Span::default());
        Arc::new(Sort {
            name,
            location: None,
            declaration,
            supersort: None,
            class,
            is_gom: false,
            is_closed: false,
        })
    })
});

struct Collector<'g> {
    graph: &'g IncludeGraph,
    sorts: Table<Sort>,
    operators: Table<Operator>,
    duplicates: FxHashMap<usize, Vec<Diagnostic>>,
}

impl Signature {
    /// `is_closed` says that the root is a whole program rather than a fragment.
    pub fn new(graph: IncludeGraph, is_closed: bool) -> Self {
        let all = || graph.nodes.iter().flat_map(groups);
        let mut collector = Collector {
            graph: &graph,
            sorts: Table::with_capacity(
                all().map(|group| group.sorts.len()).sum::<usize>() + LITERAL_SORTS.len(),
            ),
            operators: Table::with_capacity(all().map(|group| group.operators.len()).sum()),
            duplicates: FxHashMap::default(),
        };
        // The project wins over the library, and an includer comes after what it includes, so it
        // gets the blame.
        let mut order: Vec<usize> = (0..graph.nodes.len()).collect();
        order.sort_by_key(|&index| {
            (graph.nodes[index].source.is_library, graph.nodes[index].end, std::cmp::Reverse(index))
        });
        for index in order {
            groups(&graph.nodes[index]).for_each(|group| collector.add(group, Some(index)));
        }
        for node in graph.nodes.iter().filter(|node| !node.is_compiled_apart()) {
            collector.add(&node.source.declarations().private, None);
        }
        let Collector { mut sorts, operators, duplicates, .. } = collector;
        LITERAL_SORTS.iter().for_each(|sort| _ = sorts.add(&sort.name, sort));
        let parents = sorts
            .entries
            .iter()
            .map(|sort| sorts.by_name.get(sort.supersort.as_ref()?).map(|&id| super::SortId(id)));
        let is_whole = |node: &Node| {
            !node.source.syntax.may_hide_declarations
                && node.links.iter().all(|link| link.target.is_ok())
        };
        // An included module that names an unknown sort may lack an import, which would declare more.
        let lacks_import = |node: &Node| {
            let modules = &node.source.syntax.modules[node.modules()];
            let mut used = modules
                .iter()
                .flat_map(Module::operators)
                .flat_map(|operator| operator.domain.sorts());
            node.is_compiled_apart() && used.any(|sort| !sorts.by_name.contains_key(&sort.text))
        };
        Self {
            hierarchy: Hierarchy::new(parents.collect()),
            is_complete: is_closed
                && graph.nodes.iter().all(|node| is_whole(node) && !lacks_import(node)),
            graph,
            sorts,
            operators,
            optional: OnceLock::new(),
            by_sort: OnceLock::new(),
            duplicates,
        }
    }
}

fn groups(node: &Node) -> impl Iterator<Item = &Group> {
    let declared = node.source.declarations();
    declared.modules[node.modules()]
        .iter()
        .chain(node.module.is_none().then_some(&declared.mappings))
}

pub(super) fn optional_operators(graph: &IncludeGraph) -> Table<Operator> {
    let links = graph.nodes.iter().flat_map(|node| &node.links);
    let with_congruences: FxHashSet<(usize, usize)> = links
        .filter(|link| link.names_congruences())
        .filter_map(|link| Some((*link.target.as_ref().ok()?, link.target_module?)))
        .collect();
    let mut table = Table::default();
    for (index, node) in graph.nodes.iter().enumerate() {
        for at in node.modules() {
            let module = &node.source.syntax.modules[at];
            let group = &node.source.declarations().modules[at];
            let includes_congruences = with_congruences.contains(&(index, at));
            for operator in gom::optional_operators(module, group, includes_congruences) {
                table.add(&operator.name, operator);
            }
        }
    }
    table
}

impl Collector<'_> {
    /// Duplicates are reported against `node`, if there is one.
    fn add(&mut self, group: &Group, node: Option<usize>) {
        for sort in &group.sorts {
            let first = self
                .sorts
                .add(&sort.name, sort)
                .and_then(|first| self.sorts.entries[first].location.clone());
            if let (Some(first), Some(second), Some(node)) = (first, &sort.location, node) {
                self.duplicate(
                    Code::DuplicateSort,
                    &format!("sort `{}`", sort.name),
                    first,
                    second,
                    node,
                );
            }
        }
        for operator in &group.operators {
            if let (Some(first), Some(node)) = (self.operators.add(&operator.name, operator), node)
            {
                let first = self.operators.entries[first].location.clone();
                self.duplicate(
                    Code::DuplicateOperator,
                    &format!("operator `{}`", operator.name),
                    first,
                    &operator.location,
                    node,
                );
            }
        }
    }

    fn duplicate(
        &mut self,
        code: Code,
        what: &str,
        first: Location,
        second: &Location,
        mut node: usize,
    ) {
        if first == *second || self.is_copy(&first, second) {
            return;
        }
        let nodes = &self.graph.nodes;
        let mut error = Diagnostic::new(code, second.span, format!("{what} is declared twice"));
        // A module that is right by itself clashes only where its mapping is included.
        while let Some((parent, link)) =
            nodes[node].parent.filter(|_| nodes[node].is_compiled_apart())
        {
            if nodes[node..nodes[node].end].iter().any(|below| below.source.id == first.file) {
                return;
            }
            (node, error.span) = (parent, link);
        }
        if nodes[node].source.id != second.file {
            error = error.related_in(second.clone(), "declared again here");
        }
        let reported = self.duplicates.entry(node).or_default();
        // A list that is declared twice brings `Cons` and `Empty` twice too.
        if reported.iter().take(MOST_COMPARED).all(|earlier| earlier.span != error.span) {
            reported.push(error.related_in(first, "first declared here"));
        }
    }

    fn is_copy(&self, first: &Location, second: &Location) -> bool {
        let is_standard = |location: &Location| {
            let source = self.graph.source_of(&location.file);
            source.is_some_and(|source| {
                source.is_library || library::has_file_named(source.id.name())
            })
        };
        let [one, other] = [first, second].map(|location| self.graph.source_of(&location.file));
        let is_twin =
            one.zip(other).is_some_and(|(one, other)| is_twin(one, other) || is_twin(other, one));
        first.file != second.file && (is_twin || is_standard(first) || is_standard(second))
    }
}

/// Whether the build would see only one of two files: the same text twice, or a module and the
/// mapping that Gom wrote from it.
fn is_twin(one: &Source, other: &Source) -> bool {
    let is_output_of = |module: &Module| {
        let package = format!("{}.types.", module.short_name().to_lowercase());
        other.syntax.modules.is_empty()
            && other.id.file_stem() == Some(module.short_name().as_ref())
            && other.text.contains(&package)
    };
    (one.id.name() == other.id.name() && **one.text == **other.text)
        || one.syntax.modules.iter().any(is_output_of)
}

/// Keeps a file of nothing but duplicates from taking quadratic time.
const MOST_COMPARED: usize = 1_000;
