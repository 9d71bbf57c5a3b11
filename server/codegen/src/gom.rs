//! The classes that Gom generates for a module: their signatures, and the hooks that they hold.

use std::sync::Arc;
use syntax::HookKind;

use base::files::{Files, Query};
use base::text::{Location, Span};
use rustc_hash::FxHashSet;

use super::packages::{Packages, Placed};
use super::unit::{Origin, Unit};
use super::writer::{Program, Writer};
use semantics::resolve;
use semantics::signature::{Operator, OperatorKind, Sort, builtin_file};
use syntax::{Hook, HookScope, Island, MatchKind, Module};

const STRATEGY: &str = "tom.library.sl.Strategy";

/// By a module, and the packages of those that it imports.
static CLASSES: Query<(Placed, Vec<Placed>), Vec<Arc<Unit>>> =
    Query::large(|files, (placed, known)| {
        let signature = resolve::signature(files, &placed.file);
        let packages = Packages::infer(files, &signature, known);
        let program = Program::new(files, signature, packages);
        let source = &program.signature.graph.nodes[0].source;
        let Some(module) = source.syntax.modules.get(placed.number) else { return vec![] };
        Generator { program: &program, module, placed, units: vec![] }.module()
    });

/// `known` are the modules of the program that asks.
pub(super) fn classes(files: &Files, module: &Placed, known: &[Placed]) -> Arc<Vec<Arc<Unit>>> {
    let signature = resolve::signature(files, &module.file);
    let is_reached = |own: &&Placed| signature.graph.source_of(&own.file).is_some();
    let mut reached: Vec<Placed> = known.iter().filter(is_reached).cloned().collect();
    reached.sort_by(|one, other| (&one.file, one.number).cmp(&(&other.file, other.number)));
    let classes = CLASSES.get(files, &(module.clone(), reached));
    files.hold(&classes);
    classes
}

struct Generator<'a> {
    program: &'a Program<'a>,
    module: &'a Module,
    placed: &'a Placed,
    units: Vec<Arc<Unit>>,
}

struct Class<'a> {
    /// Below the module's package.
    package: String,
    name: &'a str,
    /// `extends` and its class, if it has one.
    parent: String,
    interfaces: Vec<String>,
    hooks: Vec<&'a Hook>,
    /// Without their modifiers, but for `static`.
    methods: Vec<String>,
    /// What is no method.
    members: String,
    operator: Option<&'a Operator>,
}

impl<'a> Class<'a> {
    fn new(package: String, name: &'a str, parent: &str) -> Self {
        let parent = format!(" extends {parent}");
        Self {
            package,
            name,
            parent,
            interfaces: vec![],
            hooks: vec![],
            methods: vec![],
            members: String::new(),
            operator: None,
        }
    }

    fn add<const N: usize>(&mut self, methods: [String; N]) {
        self.methods.extend(methods);
    }
}

impl<'a> Generator<'a> {
    fn declares(&self, name: &Location) -> bool {
        name.file == self.placed.file && self.module.span.contains(name.span)
    }

    fn hooks(&self, is_own: impl Fn(&Hook) -> bool) -> Vec<&'a Hook> {
        self.module.hooks.iter().filter(|hook| is_own(hook)).collect()
    }

    fn module(mut self) -> Vec<Arc<Unit>> {
        let signature = &self.program.signature;
        let name = format!("{}AbstractType", self.module.short_name());
        let mut class = Class::new(String::new(), &name, "java.lang.Object");
        class.interfaces =
            ["tom.library.sl.Visitable", "java.lang.Comparable"].map(String::from).into();
        class.hooks = self.hooks(|hook| hook.scope == Some(HookScope::Module));
        class.add(
            [
                "java.lang.String symbolName()",
                "aterm.ATerm toATerm()",
                "int compareTo(java.lang.Object other)",
                "int compareToLPO(java.lang.Object other)",
                "void toStringBuilder(java.lang.StringBuilder buffer)",
                "int getUniqueIdentifier()",
                "boolean deepEquals(java.lang.Object other)",
                "$Unknown clone()",
            ]
            .map(String::from),
        );
        self.write(&class);
        let graphs: Vec<&Operator> = signature
            .optional_operators()
            .map(|id| &signature[id])
            .filter(|own| own.kind == OperatorKind::TermGraph)
            .collect();
        for id in signature.sorts() {
            let sort = &signature[id];
            if sort.is_gom && sort.location.as_ref().is_some_and(|name| self.declares(name)) {
                let written = signature
                    .operators_of(id)
                    .iter()
                    .map(|&own| &signature[own])
                    .filter(|own| own.is_gom());
                let operators: Vec<&Operator> = written
                    .chain(graphs.iter().copied().filter(|own| own.sort == sort.name))
                    .collect();
                self.sort(sort, &operators, &format!("{}.{name}", self.placed.package));
                operators.iter().for_each(|operator| self.operator(operator));
            }
        }
        self.units
    }

    fn class_named(&self, sort: &str) -> String {
        match sort {
            "ATerm" | "ATermList" => format!("aterm.{sort}"),
            "String" => "java.lang.String".into(),
            _ if builtin_file(sort).is_some() => sort.into(),
            _ => self.program.class_named(sort),
        }
    }

    fn boxed(&self, sort: &str) -> String {
        match sort {
            "int" => "java.lang.Integer".into(),
            "char" => "java.lang.Character".into(),
            "long" | "float" | "double" | "boolean" => {
                format!("java.lang.{}{}", sort[..1].to_uppercase(), &sort[1..])
            }
            _ => self.class_named(sort),
        }
    }

    fn sort(&mut self, sort: &Sort, operators: &[&Operator], above: &str) {
        let (name, own) = (&sort.name, self.class_named(&sort.name));
        let mut class = Class::new(".types".into(), name, above);
        class.hooks =
            self.hooks(|hook| hook.scope == Some(HookScope::Sort) && hook.target.text == *name);
        for operator in operators {
            class.add([match &operator.element {
                Some(element) => format!(
                    "java.util.Collection<{}> getCollection{}()",
                    self.boxed(element),
                    operator.name
                ),
                None => format!("boolean is{}()", operator.name),
            }]);
            for slot in &operator.slots {
                let (slot, value) = (&slot.name, self.class_named(&slot.sort));
                class.add([
                    format!("{value} get{slot}()"),
                    format!("{own} set{slot}({value} value)"),
                ]);
            }
        }
        let readers = [
            ("Term", "aterm.ATerm", ""),
            ("String", "java.lang.String", ""),
            ("Stream", "java.io.InputStream", " throws java.io.IOException"),
        ];
        for (from, input, throws) in readers {
            class.add(
                ["", ", tom.library.utils.ATermConverter converter"]
                    .map(|more| format!("static {own} from{from}({input} input{more}){throws}")),
            );
        }
        class.add([
            "int length()".into(),
            format!("{own} reverse()"),
            format!("static tom.library.enumerator.Enumeration<{own}> getEnumeration()"),
        ]);
        if operators.iter().any(|operator| operator.kind == OperatorKind::TermGraph) {
            let position = "tom.library.sl.Position";
            class.add(
                ["expand", "unexpand", "normalize", "label2path"]
                    .map(|name| format!("{own} {name}()")),
            );
            class.add(
                ["swap", "applyGlobalRedirection"]
                    .map(|name| format!("{own} {name}({position} one, {position} other)")),
            );
            class.add(["", "AndRemoveLabels"].map(|more| format!("java.util.HashMap<java.lang.String, {position}> getMapFromLabelToPosition{more}()")));
            class.add([format!(
                "{own} normalizeWithLabels(java.util.Map<java.lang.String, {position}> labels)"
            )]);
        }
        let strategies = class
            .hooks
            .iter()
            .filter(|hook| hook.kind == HookKind::GraphRules)
            .filter_map(|hook| hook.parameters.first());
        class.methods.extend(
            strategies.map(|name| format!("static {STRATEGY} {}()", name.text)).collect::<Vec<_>>(),
        );
        self.add_fresh_methods(&mut class);
        self.write(&class);
    }

    /// Those of a module with atoms.
    fn add_fresh_methods(&self, class: &mut Class) {
        let (signature, name) = (&self.program.signature, class.name);
        let own = self.class_named(name);
        let atoms =
            || self.module.sorts.iter().filter(|sort| sort.is_atom).map(|sort| &sort.name.text);
        let maps = |kind: &str| {
            let each = atoms().map(|atom| {
                format!("tom.library.freshgom.{kind}Map<{}> {atom}Map", self.class_named(atom))
            });
            each.collect::<Vec<_>>().join(", ")
        };
        if atoms().any(|atom| atom == name) {
            class.interfaces.push("tom.library.freshgom.Atom".into());
            class.add(
                [String::new(), "java.lang.String hint".into(), format!("{own} like")]
                    .map(|hint| format!("static {own} fresh{name}({hint})")),
            );
        } else if atoms().next().is_some() && signature.sort(&format!("Raw{name}")).is_some() {
            let raw = self.class_named(&format!("Raw{name}"));
            class.add([
                format!("{raw} export()"),
                format!("{raw} _export({})", maps("Export")),
                format!("{own} refresh()"),
            ]);
            // The manual does not give the types of these.
            class.add(["boolean alpha(java.lang.Object... arguments)".into()]);
            for atom in atoms() {
                class.add([format!("{own} rename{atom}(java.lang.Object... arguments)")]);
                class.add([format!("$Unknown getBound{atom}(java.lang.Object... arguments)")]);
            }
        } else if let Some(normal) = name
            .strip_prefix("Raw")
            .filter(|normal| atoms().next().is_some() && signature.sort(normal).is_some())
        {
            let normal = self.class_named(normal);
            class.add([
                format!("{normal} convert()"),
                format!("{normal} _convert({})", maps("Convert")),
            ]);
            class.methods.extend(
                atoms().map(|atom| {
                    format!("$Unknown getBound{atom}Map(java.lang.Object... arguments)")
                }),
            );
        }
    }

    fn operator(&mut self, operator: &'a Operator) {
        let (name, sort) = (&operator.name, self.class_named(&operator.sort));
        let package = format!(".types.{}", operator.sort.to_lowercase());
        let beside = |name: &str| format!("{}{package}.{name}", self.placed.package);
        let list = match &operator.kind {
            OperatorKind::Cons { list } | OperatorKind::Empty { list } => Some(list.as_str()),
            OperatorKind::TermGraph if name.starts_with("Cons") || name.starts_with("Empty") => {
                name.find("Path").map(|at| &name[at..])
            }
            _ => None,
        };
        let mut class = Class::new(package.clone(), name, &list.map_or(sort.clone(), beside));
        // The hooks that build a list are in the classes of its cells, and need its imports there.
        class.hooks = self.hooks(|hook| {
            let is_named = matches!(hook.scope, None | Some(HookScope::Operator))
                && hook.target.text == list.unwrap_or(name);
            is_named
                && match (&*hook.keyword.text, &operator.kind) {
                    ("make_insert", kind) => matches!(kind, OperatorKind::Cons { .. }),
                    ("make_empty", kind) => matches!(kind, OperatorKind::Empty { .. }),
                    (kind, _) => kind == "import" || list.is_none(),
                }
        });
        class.operator = Some(operator);
        let slots = || operator.slots.iter().map(|slot| (self.class_named(&slot.sort), &slot.name));
        let parameters =
            slots().map(|(class, slot)| format!("{class} _{slot}")).collect::<Vec<_>>().join(", ");
        match &operator.element {
            Some(element) => {
                let (boxed, element) = (self.boxed(element), self.class_named(element));
                class.interfaces.push(format!("java.util.Collection<{boxed}>"));
                class.interfaces.extend(
                    (operator.kind == OperatorKind::TermGraph)
                        .then(|| "tom.library.sl.Path".into()),
                );
                class.add([
                    format!("static {sort} fromArray({element}[] elements)"),
                    format!("java.util.Collection<{boxed}> getCollection()"),
                    format!("{sort} append({element} element)"),
                ]);
                class
                    .methods
                    .extend((operator.kind == OperatorKind::TermGraph).then(|| {
                        format!("static {} make(tom.library.sl.Path path)", beside(name))
                    }));
            }
            None => {
                let result = if operator.is_rewritten { sort.clone() } else { beside(name) };
                class.add([
                    format!("static {result} make({parameters})"),
                    format!("static {} realMake({parameters})", beside(name)),
                ]);
                class.members =
                    slots().map(|(class, slot)| format!("private {class} _{slot};\n")).collect();
            }
        }
        self.write(&class);
        self.strategies(operator);
    }

    fn strategies(&mut self, operator: &Operator) {
        let signature = &self.program.signature;
        for name in
            ["_", "Is_", "Make_", "When_"].map(|prefix| format!("{prefix}{}", operator.name))
        {
            let Some(strategy) = signature.operator(&name).map(|id| &signature[id]) else {
                continue;
            };
            let class_of = |sort: &str| {
                if sort == "Strategy" { STRATEGY.into() } else { self.class_named(sort) }
            };
            let slots = strategy
                .slots
                .iter()
                .enumerate()
                .map(|(at, slot)| format!("{} argument{at}", class_of(&slot.sort)));
            let package =
                format!("{}.strategy.{}", self.placed.package, operator.sort.to_lowercase());
            let mut unit = Unit::new(&package, &name, Origin::Gom(self.placed.file.clone()));
            unit.make(&format!(
                "package {package};\npublic class {name} extends tom.library.sl.Identity {{ public {name}({}) {{ }} }}\n",
                slots.collect::<Vec<_>>().join(", ")
            ));
            self.units.push(Arc::new(unit));
        }
    }

    fn write(&mut self, class: &Class) {
        let package = format!("{}{}", self.placed.package, class.package);
        let mut unit = Unit::new(&package, class.name, Origin::Gom(self.placed.file.clone()));
        unit.modules = self.program.packages.all().to_vec();
        unit.make(&format!("package {package};\n"));
        let head = format!("public abstract class {}{}", class.name, class.parent);
        let has_rules = class.operator.is_some_and(|own| {
            self.module.hooks.iter().any(|hook| hook.rewrites.contains(&own.name))
        });
        if class.hooks.is_empty() && !has_rules {
            let implements = if class.interfaces.is_empty() { "" } else { " implements " };
            unit.make(&format!("{head}{implements}{} {{\n", class.interfaces.join(", ")));
        } else {
            self.write_hooks(&mut Writer::new(self.program, 0, &mut unit), class, &head);
        }
        // A hook's own method comes first, so that the duplicate is ours.
        let mut seen = FxHashSet::default();
        let methods = class.methods.iter().filter(|method| seen.insert(*method));
        unit.make(
            &methods
                .map(|method| format!("public native {method};\n"))
                .chain([format!("{}}}\n", class.members)])
                .collect::<String>(),
        );
        self.units.push(Arc::new(unit));
    }

    fn write_hooks(&self, writer: &mut Writer, class: &Class, head: &str) {
        let of_kind =
            |kind: &'static str| class.hooks.iter().filter(move |hook| hook.keyword.text == kind);
        let inside = |hook: &Hook| Span {
            start: hook.body.start + 1,
            end: hook.body.end.max(hook.body.start + 2) - 1,
        };
        let is_whole = |hook: &&&Hook| !writer.file.is_broken(hook.span);
        let [imports, interfaces, blocks] = ["import", "interface", "block"].map(|kind| {
            of_kind(kind).filter(is_whole).map(|hook| inside(hook)).collect::<Vec<_>>()
        });
        imports.into_iter().for_each(|span| writer.java_lines(span));
        // The marker lets each interface follow a comma.
        writer.make(&format!(
            "\n{head} implements tom$.Tom.Hooked{}",
            class.interfaces.iter().map(|own| format!(", {own}")).collect::<String>()
        ));
        for span in interfaces
            .into_iter()
            .filter(|&span| !writer.text()[span].trim().is_empty())
            .collect::<Vec<_>>()
        {
            writer.make(", ");
            writer.java_lines(span);
        }
        writer.make(" {\n");
        blocks.into_iter().for_each(|span| writer.java_lines(span));
        let Some(operator) = class.operator else { return };
        let sort = self.class_named(&operator.sort);
        for hook in class
            .hooks
            .iter()
            .filter(|hook| hook.kind.is_maker() && hook.parameters.len() == operator.slots.len())
        {
            writer.make(&format!("\nprivate static {sort} make${}(", hook.span.start));
            for (position, (name, slot)) in hook.parameters.iter().zip(&operator.slots).enumerate()
            {
                writer.make(&format!(
                    "{}{} ",
                    if position > 0 { ", " } else { "" },
                    self.class_named(&slot.sort)
                ));
                writer.copy(name.span);
            }
            // Gom lets the hook end with a `return`, or run on into the default.
            writer.make(") { if (tom$.Tom.test()) ");
            writer.java_lines(hook.body);
            writer.make(" return null; }\n");
        }
        let file = writer.file;
        let rewrites = file.islands.iter().filter_map(|island| match island {
            Island::Match(block)
                if matches!(block.kind, MatchKind::Rewrite)
                    && self.module.span.contains(block.span) =>
            {
                Some(&block.rules)
            }
            _ => None,
        });
        writer.make(&format!("\nprivate static {sort} rules$() {{"));
        for rule in rewrites.flatten() {
            let mut lefts = rule.condition.conjuncts()[0]
                .patterns()
                .iter()
                .filter_map(|&left| file[file.unaliased(left)].kind.application());
            if lefts.any(|left| left.operator.text == operator.name) && !operator.is_list() {
                writer.rule(rule);
            }
        }
        writer.make("\nreturn null; }\n");
    }
}
