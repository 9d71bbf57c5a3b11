//! The methods of the classes that Gom generates. The model of Java finds names here, and `codegen`
//! gives each method its body. Those that every term has are in the runtime's class `Term`.
//!
//! `T = f(x:T)` gives the sort's class `isf()`, `getx()` and `setx(T)`, and the operator's `make(T)`.

use smol_str::{SmolStr, format_smolstr};
use syntax::{HookKind, Module};

use super::{Operator, OperatorKind, Signature, SortId};

/// The options of Gom that change its classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GomOptions {
    /// `--termgraph` or `--termpointer`.
    pub has_graphs: bool,
    /// `--termgraph`, under which `expand` also moves each shared subterm to its first place.
    pub normalizes_graphs: bool,
    /// Terms convert to and from those of the ATerm library.
    pub has_aterms: bool,
    /// Sorts have `getEnumeration()`, which is checked and cannot be built.
    pub has_enumerations: bool,
    /// `--nosharing`
    pub is_unshared: bool,
}

impl GomOptions {
    /// The options that add methods, for when it is unknown which a build gives.
    pub const ANY: Self = Self {
        has_graphs: true,
        normalizes_graphs: true,
        has_aterms: true,
        has_enumerations: true,
        is_unshared: false,
    };

    /// Reads flags as Gom takes them, such as `--termgraph` or `-ns`. Others are passed over.
    pub fn of_flags<'f>(flags: impl IntoIterator<Item = &'f str>) -> Self {
        let mut options = Self::default();
        for flag in flags {
            match flag.trim_start_matches('-') {
                "termpointer" | "tp" => options.has_graphs = true,
                "termgraph" | "tg" => {
                    (options.has_graphs, options.normalizes_graphs) = (true, true)
                }
                "nosharing" | "ns" => options.is_unshared = true,
                _ => {}
            }
        }
        options
    }

    /// Returns the options that a module states itself, in `%gom(…)` or by having graph rules.
    pub fn of_module(module: &Module) -> Self {
        let stated = Self::of_flags(module.options.iter().flatten().map(|flag| flag.text.as_str()));
        let has_rules = module.hooks.iter().any(|hook| hook.kind == HookKind::GraphRules);
        stated.union(Self::of_flags(has_rules.then_some("--termgraph")))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            has_graphs: self.has_graphs || other.has_graphs,
            normalizes_graphs: self.normalizes_graphs || other.normalizes_graphs,
            has_aterms: self.has_aterms || other.has_aterms,
            has_enumerations: self.has_enumerations || other.has_enumerations,
            is_unshared: self.is_unshared || other.is_unshared,
        }
    }
}

/// A type in a generated method's signature.
#[derive(Clone, Debug)]
pub enum ApiType {
    /// The class of a sort, which may be builtin.
    Sort(SmolStr),
    /// A Java type in which each `@` stands for the class of the sort, and each `#` for that class
    /// boxed: `java.util.Collection<#>`.
    Around(&'static str, SmolStr),
}

#[derive(Clone, Debug)]
pub struct Method<'s> {
    pub name: SmolStr,
    pub parameters: Vec<(SmolStr, ApiType)>,
    pub result: ApiType,
    pub is_static: bool,
    pub purpose: Purpose<'s>,
}

/// What a generated method does.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'s> {
    Is(&'s Operator),
    Get(&'s Operator, usize),
    Set(&'s Operator, usize),
    Elements(&'s Operator),
    Parse,
    Length,
    Reverse,
    Make,
    FromArray,
    Append,
    ToATerm,
    FromATerm,
    Enumerate,
    Graph(GraphMethod),
    Fresh(FreshMethod<'s>),
}

#[derive(Clone, Copy, Debug)]
pub enum GraphMethod {
    Normalize,
    WithPaths,
    WithLabels,
    LabelPositions,
    Swap,
    Redirect,
    PointerAlong,
}

/// A method of Fresh Gom. The names are those of atoms.
#[derive(Clone, Copy, Debug)]
pub enum FreshMethod<'s> {
    NewAtom,
    Export,
    Convert,
    Refresh,
    Alpha,
    Rename,
    Bound(&'s str),
    AtomsFor(&'s str),
}

/// The place of a sort in Fresh Gom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Nominal {
    Atom,
    /// The sort holds atoms, and has this raw copy.
    Normal {
        raw: SmolStr,
    },
    Raw {
        normal: SmolStr,
    },
}

impl Nominal {
    pub fn of(signature: &Signature, module: &Module, sort: &str) -> Option<Self> {
        let is_written = |name: &str| module.sorts.iter().any(|written| written.name.text == name);
        let raw = format_smolstr!("Raw{sort}");
        match sort.strip_prefix("Raw") {
            _ if atoms(module).next().is_none() => None,
            _ if atoms(module).any(|atom| atom == sort) => Some(Self::Atom),
            Some(normal) if !is_written(sort) => Some(Self::Raw { normal: normal.into() }),
            _ => (signature.sort(&raw).is_some() && !is_written(&raw))
                .then_some(Self::Normal { raw }),
        }
    }
}

pub fn atoms(module: &Module) -> impl Iterator<Item = &SmolStr> {
    module.sorts.iter().filter(|sort| sort.is_atom).map(|sort| &sort.name.text)
}

/// Lists the methods of a module's classes.
pub struct Api<'s> {
    pub signature: &'s Signature,
    pub module: &'s Module,
    pub options: GomOptions,
    /// Chooses the methods to list, by the two parts of their names. A sort may have thousands.
    pub is_wanted: &'s dyn Fn(&str, &str) -> bool,
}

const POSITION: &str = "tom.library.sl.Position";

fn sort(name: &str) -> ApiType {
    ApiType::Sort(name.into())
}

fn java(class: &'static str) -> ApiType {
    ApiType::Around(class, SmolStr::default())
}

/// The methods of one class, as they are gathered.
struct Methods<'s> {
    is_wanted: &'s dyn Fn(&str, &str) -> bool,
    all: Vec<Method<'s>>,
}

impl<'s> Methods<'s> {
    fn add(
        &mut self,
        [prefix, stem]: [&str; 2],
        parameters: &[(&str, ApiType)],
        result: ApiType,
        purpose: Purpose<'s>,
    ) {
        if (self.is_wanted)(prefix, stem) {
            use Purpose::*;
            self.all.push(Method {
                name: format_smolstr!("{prefix}{stem}"),
                parameters: parameters
                    .iter()
                    .map(|(name, class)| ((*name).into(), class.clone()))
                    .collect(),
                result,
                is_static: matches!(
                    purpose,
                    Parse
                        | Make
                        | FromArray
                        | FromATerm
                        | Enumerate
                        | Graph(GraphMethod::PointerAlong)
                        | Fresh(FreshMethod::NewAtom)
                ),
                purpose,
            });
        }
    }
}

impl<'s> Api<'s> {
    fn methods(&self) -> Methods<'s> {
        Methods { is_wanted: self.is_wanted, all: vec![] }
    }

    /// Lists the operators of a sort that have classes: those written, then those of term graphs.
    pub fn operators(&self, id: SortId) -> Vec<&'s Operator> {
        let signature = self.signature;
        let written = signature.operators_of(id).iter().map(|&id| &signature[id]);
        let prefixes = ["Lab", "Ref", "Var", "Path", "EmptyPath", "ConsPath"];
        let of_graphs = prefixes
            .iter()
            .filter(|_| self.options.has_graphs)
            .filter_map(|prefix| signature.operator(&format!("{prefix}{}", signature[id].name)))
            .map(|id| &signature[id])
            .filter(|operator| operator.kind == OperatorKind::TermGraph);
        written.filter(|operator| operator.is_gom()).chain(of_graphs).collect()
    }

    /// The methods of the class above all sorts of the module.
    pub fn of_module(&self) -> Vec<Method<'s>> {
        let mut methods = self.methods();
        if self.options.has_aterms {
            methods.add(["toATerm", ""], &[], java("aterm.ATerm"), Purpose::ToATerm);
        }
        methods.all
    }

    pub fn of_sort(&self, id: SortId) -> Vec<Method<'s>> {
        let (name, mut methods) = (self.signature[id].name.as_str(), self.methods());
        let operators = self.operators(id);
        let mut slots = rustc_hash::FxHashSet::default();
        for &operator in &operators {
            match &operator.element {
                Some(element) => methods.add(
                    ["getCollection", &operator.name],
                    &[],
                    ApiType::Around("java.util.Collection<#>", element.clone()),
                    Purpose::Elements(operator),
                ),
                None => {
                    methods.add(["is", &operator.name], &[], sort("boolean"), Purpose::Is(operator))
                }
            }
            for (at, slot) in
                operator.slots.iter().enumerate().filter(|(_, slot)| slots.insert(&slot.name))
            {
                methods.add(["get", &slot.name], &[], sort(&slot.sort), Purpose::Get(operator, at));
                let value = [("value", sort(&slot.sort))];
                methods.add(["set", &slot.name], &value, sort(name), Purpose::Set(operator, at));
            }
        }
        methods.add(["length", ""], &[], sort("int"), Purpose::Length);
        methods.add(["reverse", ""], &[], sort(name), Purpose::Reverse);
        self.add_readers(name, &mut methods);
        if operators.iter().any(|operator| operator.kind == OperatorKind::TermGraph) {
            add_graph_methods(name, self.options, &mut methods);
        }
        self.add_fresh_methods(name, &mut methods);
        methods.all
    }

    fn add_readers(&self, name: &str, methods: &mut Methods<'s>) {
        let texts = [
            ("String", ("text", sort("String"))),
            ("Stream", ("stream", java("java.io.InputStream"))),
        ];
        for (from, input) in &texts {
            methods.add(["from", from], std::slice::from_ref(input), sort(name), Purpose::Parse);
        }
        if self.options.has_aterms {
            let (term, converter) = (
                ("term", java("aterm.ATerm")),
                ("converter", java("tom.library.utils.ATermConverter")),
            );
            methods.add(
                ["fromTerm", ""],
                std::slice::from_ref(&term),
                sort(name),
                Purpose::FromATerm,
            );
            for (from, input) in texts.into_iter().chain([("Term", term)]) {
                methods.add(
                    ["from", from],
                    &[input, converter.clone()],
                    sort(name),
                    Purpose::FromATerm,
                );
            }
        }
        if self.options.has_enumerations {
            let result = ApiType::Around("tom.library.enumerator.Enumeration<@>", name.into());
            methods.add(["getEnumeration", ""], &[], result, Purpose::Enumerate);
        }
    }

    fn add_fresh_methods(&self, name: &str, methods: &mut Methods<'s>) {
        use FreshMethod::*;
        let mut add = |name, parameters: &[(&str, ApiType)], result, method| {
            methods.add(name, parameters, result, Purpose::Fresh(method))
        };
        let around = |class, atom: &SmolStr| ApiType::Around(class, atom.clone());
        let names: Vec<SmolStr> =
            atoms(self.module).map(|atom| format_smolstr!("{atom}Map")).collect();
        let maps = |class| -> Vec<(&str, ApiType)> {
            names
                .iter()
                .zip(atoms(self.module))
                .map(|(map, atom)| (map.as_str(), around(class, atom)))
                .collect()
        };
        match Nominal::of(self.signature, self.module, name) {
            None => {}
            Some(Nominal::Atom) => {
                for hint in [&[][..], &[("hint", sort("String"))], &[("like", sort(name))]] {
                    add(["fresh", name], hint, sort(name), NewAtom);
                }
            }
            Some(Nominal::Normal { raw }) => {
                add(["export", ""], &[], sort(&raw), Export);
                add(
                    ["_export", ""],
                    &maps("tom.library.freshgom.ExportMap<@>"),
                    sort(&raw),
                    Export,
                );
                add(["refresh", ""], &[], sort(name), Refresh);
                add(["alpha", ""], &[("other", java("java.lang.Object"))], sort("boolean"), Alpha);
                for atom in atoms(self.module) {
                    add(
                        ["rename", atom],
                        &[("images", around("java.util.Map<@, @>", atom))],
                        sort(name),
                        Rename,
                    );
                    add(["getBound", atom], &[], around("java.util.HashSet<@>", atom), Bound(atom));
                }
            }
            Some(Nominal::Raw { normal }) => {
                const MAP: &str = "tom.library.freshgom.ConvertMap<@>";
                add(["convert", ""], &[], sort(&normal), Convert);
                add(["_convert", ""], &maps(MAP), sort(&normal), Convert);
                for (atom, map) in atoms(self.module).zip(&names) {
                    add(["getBound", map], &[], around(MAP, atom), AtomsFor(atom));
                }
            }
        }
    }

    /// The methods of an operator's class, without the accessors that it overrides.
    pub fn of_operator(&self, operator: &'s Operator) -> Vec<Method<'s>> {
        let (result, mut methods) = (sort(&operator.sort), self.methods());
        let Some(element) = &operator.element else {
            let slots: Vec<_> =
                operator.slots.iter().map(|slot| (slot.name.as_str(), sort(&slot.sort))).collect();
            methods.add(["make", ""], &slots, result, Purpose::Make);
            return methods.all;
        };
        let array = [("elements", ApiType::Around("@[]", element.clone()))];
        methods.add(["fromArray", ""], &array, result.clone(), Purpose::FromArray);
        methods.add(["append", ""], &[("element", sort(element))], result.clone(), Purpose::Append);
        let collection = ApiType::Around("java.util.Collection<#>", element.clone());
        methods.add(["getCollection", ""], &[], collection, Purpose::Elements(operator));
        if operator.kind == OperatorKind::TermGraph {
            let path = [("path", java("tom.library.sl.Path"))];
            methods.add(["make", ""], &path, result, Purpose::Graph(GraphMethod::PointerAlong));
        }
        methods.all
    }
}

fn add_graph_methods(name: &str, options: GomOptions, methods: &mut Methods) {
    use GraphMethod::*;
    for (method, purpose) in [
        ("expand", if options.normalizes_graphs { Normalize } else { WithPaths }),
        ("normalize", Normalize),
        ("label2path", WithPaths),
        ("unexpand", WithLabels),
    ] {
        methods.add([method, ""], &[], sort(name), Purpose::Graph(purpose));
    }
    for (method, purpose) in [("swap", Swap), ("applyGlobalRedirection", Redirect)] {
        let positions = [("one", java(POSITION)), ("other", java(POSITION))];
        methods.add([method, ""], &positions, sort(name), Purpose::Graph(purpose));
    }
    for ending in ["", "AndRemoveLabels"] {
        let positions = java("java.util.HashMap<java.lang.String, tom.library.sl.Position>");
        methods.add(
            ["getMapFromLabelToPosition", ending],
            &[],
            positions,
            Purpose::Graph(LabelPositions),
        );
    }
}
