//! The sorts and operators that Gom generates from a module.

use std::sync::Arc;
use syntax::HookKind;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::declare::Group;
use super::{Operator, OperatorKind, STRATEGY, Slot, Sort, Source};
use base::text::Span;
use syntax::{Domain, Module, Name, SortDefinition};

/// Each sort that Gom knows by itself, with the library file that maps it.
pub const GOM_BUILTINS: [(&str, &str); 9] = [
    ("int", "int.tom"),
    ("long", "long.tom"),
    ("float", "float.tom"),
    ("double", "double.tom"),
    ("char", "char.tom"),
    ("boolean", "boolean.tom"),
    ("String", "string.tom"),
    ("ATerm", "aterm.tom"),
    ("ATermList", "aterm.tom"),
];

pub fn builtin_file(sort: &str) -> Option<&'static str> {
    GOM_BUILTINS.iter().find(|(name, _)| *name == sort).map(|(_, file)| *file)
}

pub fn declare(source: &Source, module: &Module) -> Group {
    let has_graphs = module.hooks.iter().any(|hook| hook.kind == HookKind::GraphRules)
        || (module.options.is_some() && has_term_graphs(module));
    let mut seen = FxHashSet::default();
    let definitions = module.sorts.iter().filter(|definition| seen.insert(&definition.name.text));
    let mut sorts: Vec<Sort> = definitions
        .map(|definition| Sort {
            name: definition.name.text.clone(),
            location: Some(source.location(definition.name.span)),
            declaration: definition.span,
            supersort: None,
            class: definition.name.text.clone(),
            is_gom: true,
            is_closed: !definition.is_atom && !has_graphs,
        })
        .collect();
    let mut operators = constructors(source, module);
    add_raw_copies(module, &mut sorts, &mut operators);
    operators.extend(
        module.sorts.iter().filter(|sort| sort.is_atom).map(|atom| atom_constructor(source, atom)),
    );
    let cells: Vec<Operator> = operators.iter().flat_map(list_cells).collect();
    Group {
        sorts: sorts.into_iter().map(Arc::new).collect(),
        operators: operators.into_iter().chain(cells).map(Arc::new).collect(),
        ..Group::default()
    }
}

fn constructors(source: &Source, module: &Module) -> Vec<Operator> {
    let hooked = |is_meant: fn(HookKind) -> bool| -> FxHashSet<&str> {
        module
            .hooks
            .iter()
            .filter(|hook| is_meant(hook.kind))
            .map(|hook| hook.target.text.as_str())
            .collect()
    };
    let with_theory = hooked(|kind| {
        kind.theory().is_some_and(|theory| theory.has_unit() || theory.is_commutative())
    });
    let mut rewritten = hooked(|kind| {
        kind.is_maker() || kind.theory().is_some_and(|theory| theory != syntax::ListTheory::Free)
    });
    for head in module.hooks.iter().flat_map(|hook| &hook.rewrites) {
        rewritten
            .extend(["", "Cons", "Empty"].iter().filter_map(|prefix| head.strip_prefix(prefix)));
    }
    let has_atoms = module.sorts.iter().any(|sort| sort.is_atom);
    // The slots of one name in one sort share a Java getter, so they are one symbol.
    let mut first_slots = FxHashMap::default();
    let mut operators = Vec::new();
    for definition in &module.sorts {
        for constructor in &definition.operators {
            let (name, sort) = (&constructor.name, definition.name.text.clone());
            let mut operator = Operator::declared(
                source,
                name,
                constructor.span,
                sort,
                &constructor.domain,
                OperatorKind::Constructor,
            );
            operator.has_theory = with_theory.contains(name.text.as_str());
            operator.is_rewritten =
                rewritten.contains(name.text.as_str()) || operator.is_nesting_list();
            operator.is_fresh = has_atoms;
            for slot in &mut operator.slots {
                slot.span = *first_slots
                    .entry((&definition.name.text, slot.name.clone()))
                    .or_insert(slot.span);
            }
            operators.push(operator);
        }
    }
    operators
}

/// An atom is a number, and a hint for printing it.
fn atom_constructor(source: &Source, atom: &SortDefinition) -> Operator {
    let slot = |name: &str, sort: &str| Slot {
        name: name.into(),
        sort: sort.into(),
        span: Span::empty(atom.name.span.start),
    };
    let bare = Operator::declared(
        source,
        &atom.name,
        atom.span,
        atom.name.text.clone(),
        &Domain::Slots(vec![]),
        OperatorKind::Constructor,
    );
    Operator { slots: vec![slot("n", "int"), slot("hint", "String")], ..bare }
}

/// Fresh Gom copies each sort that is connected to an atom, with strings for the atoms.
fn add_raw_copies(module: &Module, sorts: &mut Vec<Sort>, operators: &mut Vec<Operator>) {
    let atoms: FxHashSet<&SmolStr> =
        module.sorts.iter().filter(|sort| sort.is_atom).map(|sort| &sort.name.text).collect();
    if atoms.is_empty() {
        return;
    }
    let mut neighbours: FxHashMap<&SmolStr, Vec<&SmolStr>> = FxHashMap::default();
    for sort in &module.sorts {
        let used = sort.operators.iter().flat_map(|operator| operator.domain.sorts());
        for other in used
            .filter(|other| module.sorts.iter().any(|declared| declared.name.text == other.text))
        {
            neighbours.entry(&sort.name.text).or_default().push(&other.text);
            neighbours.entry(&other.text).or_default().push(&sort.name.text);
        }
    }
    let (mut holders, mut pending) = (atoms.clone(), Vec::from_iter(atoms.iter().copied()));
    while let Some(sort) = pending.pop() {
        pending.extend(
            neighbours.remove(sort).into_iter().flatten().filter(|other| holders.insert(other)),
        );
    }
    let raw = |name: &SmolStr| format_smolstr!("Raw{name}");
    let raw_sort = |name: &SmolStr| match name {
        _ if atoms.contains(name) => "String".into(),
        _ if holders.contains(name) => raw(name),
        _ => name.clone(),
    };
    let copied =
        sorts.iter().filter(|sort| holders.contains(&sort.name) && !atoms.contains(&sort.name));
    let copies: Vec<Sort> = copied
        .map(|sort| Sort { name: raw(&sort.name), class: raw(&sort.name), ..sort.clone() })
        .collect();
    sorts.extend(copies);
    let copied = operators.iter().filter(|operator| holders.contains(&operator.sort));
    let copies: Vec<Operator> = copied
        .map(|operator| Operator {
            name: raw(&operator.name),
            sort: raw(&operator.sort),
            slots: operator
                .slots
                .iter()
                .map(|slot| Slot { sort: raw_sort(&slot.sort), ..slot.clone() })
                .collect(),
            element: operator.element.as_ref().map(raw_sort),
            ..operator.clone()
        })
        .collect();
    operators.extend(copies);
}

/// Returns the operators `EmptyL` and `ConsL` of a list `L`.
fn list_cells(list: &Operator) -> Vec<Operator> {
    let Some(element) = &list.element else { return vec![] };
    let named = |prefix: &str| format_smolstr!("{prefix}{}", list.name);
    let slot = |prefix, sort: &SmolStr| Slot {
        name: named(prefix),
        sort: sort.clone(),
        span: list.location.span,
    };
    let cell = |prefix, slots, kind| {
        let kind = if list.kind == OperatorKind::Constructor { kind } else { list.kind.clone() };
        Operator { name: named(prefix), slots, element: None, kind, ..list.clone() }
    };
    vec![
        cell("Empty", vec![], OperatorKind::Empty { list: list.name.clone() }),
        cell(
            "Cons",
            vec![slot("Head", element), slot("Tail", &list.sort)],
            OperatorKind::Cons { list: list.name.clone() },
        ),
    ]
}

/// The options of a `.gom` file are unknown, so it may have any.
fn may_have_option(module: &Module, names: &[&str]) -> bool {
    let is_named = |option: &Name| names.contains(&option.text.trim_start_matches('-'));
    module.options.as_ref().is_none_or(|options| options.iter().any(is_named))
}

fn has_term_graphs(module: &Module) -> bool {
    may_have_option(module, &["termgraph", "termpointer", "tg", "tp"])
}

pub fn may_be_optional(name: &str) -> bool {
    ["_", "Is_", "Make_", "When_", "Lab", "Ref", "Var", "Path", "EmptyPath", "ConsPath"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
}

/// Whoever includes `_Module.tom` has asked Gom for it, if not in a way that we can see.
pub fn optional_operators<'g>(
    module: &Module,
    group: &'g Group,
    includes_congruences: bool,
) -> impl Iterator<Item = &'g Arc<Operator>> + use<'g> {
    const CONGRUENCE_OPTIONS: &[&str] =
        &["withCongruenceStrategies", "withSeparateCongruenceStrategies", "wcs", "wscs"];
    let term_graphs = group.term_graphs.get_or_init(|| {
        let sorts = if has_term_graphs(module) { &group.sorts[..] } else { &[] };
        sorts.iter().flat_map(|sort| term_graph_operators(sort)).map(Arc::new).collect()
    });
    let has_congruences = includes_congruences || may_have_option(module, CONGRUENCE_OPTIONS);
    let congruences = has_congruences.then(|| {
        group.congruences.get_or_init(|| {
            let operators = group.operators.iter().chain(term_graphs);
            operators.flat_map(|operator| congruence_strategies(operator)).map(Arc::new).collect()
        })
    });
    term_graphs.iter().chain(congruences.into_iter().flatten())
}

fn term_graph_operators(sort: &Sort) -> Vec<Operator> {
    let Some(location) = &sort.location else { return vec![] };
    let named = |prefix: &str| format_smolstr!("{prefix}{}", sort.name);
    let label = Slot { name: named("label"), sort: "String".into(), span: location.span };
    let term = Slot { name: named("term"), sort: sort.name.clone(), span: location.span };
    let operator = |prefix, slots, element| Operator {
        name: named(prefix),
        location: location.clone(),
        declaration: location.span,
        sort: sort.name.clone(),
        slots,
        element,
        kind: OperatorKind::TermGraph,
        is_rewritten: true,
        is_fresh: false,
        has_theory: false,
    };
    let path = operator("Path", vec![], Some("int".into()));
    let mut operators = list_cells(&path);
    operators.extend([
        operator("Lab", vec![label.clone(), term], None),
        operator("Ref", vec![label.clone()], None),
        operator("Var", vec![label], None),
        path,
    ]);
    operators
}

fn congruence_strategies(operator: &Operator) -> Vec<Operator> {
    let strategy = |prefix: &str, slots| Operator {
        name: format_smolstr!("{prefix}{}", operator.name),
        sort: STRATEGY.into(),
        slots,
        element: None,
        kind: OperatorKind::Congruence,
        is_rewritten: true,
        is_fresh: false,
        ..operator.clone()
    };
    if operator.is_list() {
        let each =
            Slot { name: SmolStr::default(), sort: STRATEGY.into(), span: operator.location.span };
        return vec![strategy("_", vec![each])];
    }
    let visitors = operator.slots.iter().map(|slot| Slot { sort: STRATEGY.into(), ..slot.clone() });
    let makers = operator.slots.iter().map(|slot| Slot {
        name: format_smolstr!("_{}", slot.name),
        sort: if builtin_file(&slot.sort).is_some() { slot.sort.clone() } else { STRATEGY.into() },
        span: slot.span,
    });
    vec![
        strategy("_", visitors.collect()),
        strategy("Is_", vec![]),
        strategy("Make_", makers.collect()),
        strategy(
            "When_",
            vec![Slot { name: "s".into(), sort: STRATEGY.into(), span: operator.location.span }],
        ),
    ]
}
