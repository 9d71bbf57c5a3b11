//! All the units that some units need, and which of those sets a compiler can take together.

use std::collections::BTreeMap;
use std::sync::Arc;

use base::files::{FileId, Files};
use base::paths::stem;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::java::known;
use semantics::resolve::{self, HEADER, module_package};
use semantics::signature::api::GomOptions;
use smol_str::SmolStr;

use super::packages::Placed;
use super::sources::{Sources, has_package};
use super::unit::{Origin, Unit, qualified};
use super::{Bundle, gom, runtime};

#[derive(Default)]
pub struct Closure {
    /// The units that the user asked about.
    pub roots: Vec<Arc<Unit>>,
    /// The unit of each class, by qualified name. The roots' classes are included.
    pub classes: BTreeMap<SmolStr, Arc<Unit>>,
    /// The same units in bundles, each with the positions of the bundles that it names.
    pub bundles: Vec<(Bundle, Vec<usize>)>,
    /// What a root would take a name for, if it were there.
    absent: FxHashSet<SmolStr>,
}

/// Closures that can share one run of a compiler.
pub type Batch = Closure;

/// The classes that come from outside the project's sources.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// Whether the class path has a class, by qualified name.
    pub is_compiled: &'a dyn Fn(&str) -> bool,
    /// The classes that a tool has just written. They win over any old copy.
    pub supplied: &'a [Arc<Unit>],
    /// Whether the ATerm library is known to be missing, so that no conversion to it can be compiled.
    pub lacks_aterms: bool,
}

impl<'a> Surroundings<'a> {
    pub const NONE: Self = Self::of(&|_| false);

    pub const fn of(is_compiled: &'a dyn Fn(&str) -> bool) -> Self {
        Self { is_compiled, supplied: &[], lacks_aterms: false }
    }
}

/// The options of each Gom module, by its package.
type Options = FxHashMap<SmolStr, GomOptions>;

struct Search<'a> {
    files: &'a Files,
    surroundings: Surroundings<'a>,
    options: &'a Options,
    closure: Closure,
    /// The position of the bundle that is being followed.
    current: usize,
    /// The position of the bundle of each class.
    positions: FxHashMap<SmolStr, usize>,
    /// The modules that have been met, by package, each with the modules of the program that led to it.
    modules: FxHashMap<SmolStr, (Placed, Vec<Placed>)>,
    /// The bundle of each class of those modules, by package and name.
    generated: FxHashMap<SmolStr, FxHashMap<SmolStr, Bundle>>,
}

impl Closure {
    /// Gathers what some units need. Gom's options follow from the names that those use, and may lead to
    /// more units, so the search is repeated until the options stay the same.
    pub fn of(files: &Files, roots: Vec<Arc<Unit>>, surroundings: Surroundings) -> Self {
        let mut options = Options::default();
        loop {
            let (closure, positions, modules, generated) = Default::default();
            let mut search = Search {
                files,
                surroundings,
                options: &options,
                closure,
                current: usize::MAX,
                positions,
                modules,
                generated,
            };
            search.run(&roots);
            let needed = search.needed_options();
            if needed == options {
                return search.closure;
            }
            options = needed;
        }
    }

    /// Lists every unit once, the roots first.
    pub fn units(&self) -> Vec<&Arc<Unit>> {
        let mut seen = FxHashSet::default();
        self.roots
            .iter()
            .chain(self.classes.values())
            .filter(|unit| seen.insert(Arc::as_ptr(unit)))
            .collect()
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let is_same = |(name, unit): (&SmolStr, &Arc<Unit>)| match self.classes.get(name) {
            Some(known) => {
                Arc::ptr_eq(known, unit) || (!known.has_copies() && known.text == unit.text)
            }
            None => !self.absent.contains(name),
        };
        other.classes.iter().all(is_same)
            && other.absent.iter().all(|name| !self.classes.contains_key(name))
    }
}

/// Merges closures into few batches, by putting each into the first batch that agrees with it.
pub fn batches(closures: impl IntoIterator<Item = Closure>, most_roots: usize) -> Vec<Batch> {
    let mut batches: Vec<Batch> = Vec::new();
    for closure in closures.into_iter().filter(|closure| !closure.roots.is_empty()) {
        match batches
            .iter_mut()
            .find(|batch| batch.roots.len() < most_roots && batch.agrees_with(&closure))
        {
            Some(batch) => {
                let is_new =
                    |root: &Arc<Unit>| !batch.roots.iter().any(|known| Arc::ptr_eq(known, root));
                let roots: Vec<_> = closure.roots.into_iter().filter(is_new).collect();
                batch.roots.extend(roots);
                batch.classes.extend(closure.classes);
                batch.absent.extend(closure.absent);
            }
            None => batches.push(closure),
        }
    }
    batches
}

impl Search<'_> {
    fn run(&mut self, roots: &[Arc<Unit>]) {
        self.closure.roots = roots.to_vec();
        // A root's own modules are met first, so that they keep their packages.
        for root in roots {
            root.modules.iter().for_each(|module| self.learn(module, &root.modules));
            let is_added = matches!(root.origin, Origin::Gom(_) | Origin::Runtime)
                && self.add_generated(&root.package, &root.name);
            if !is_added {
                self.add(&Arc::new(vec![root.clone()]));
            }
        }
        // A class of Gom's may have been written again, with more options.
        let current = |root: &Arc<Unit>| {
            let written = self
                .closure
                .classes
                .get(&root.qualified(&root.name))
                .filter(|unit| unit.origin == root.origin);
            written.unwrap_or(root).clone()
        };
        self.closure.roots = roots.iter().map(current).collect();
        let root_bundles = self.closure.bundles.len();
        self.current = 0;
        while let Some((bundle, _)) = self.closure.bundles.get(self.current).cloned() {
            bundle.iter().for_each(|unit| self.follow(unit, self.current < root_bundles));
            self.current += 1;
        }
    }

    /// Returns the options that the units need of each module. A module with none is left out.
    fn needed_options(&self) -> Options {
        let written = self
            .closure
            .classes
            .values()
            .filter(|unit| unit.origin != Origin::Runtime && unit.has_copies());
        let references: Vec<_> = written.map(|unit| unit.references()).collect();
        let used: FxHashSet<&str> = references
            .iter()
            .flat_map(|names| names.words.iter().chain(&names.members))
            .map(SmolStr::as_str)
            .collect();
        let mut needed = self.options.clone();
        for (package, (placed, _)) in &self.modules {
            let source = resolve::source(self.files, &placed.file);
            let options = source
                .syntax
                .modules
                .get(placed.number)
                .map(|module| gom::used_options(module, &|name| used.contains(name)))
                .map(|used| GomOptions {
                    has_aterms: used.has_aterms && !self.surroundings.lacks_aterms,
                    ..used
                });
            if let Some(options) = options.filter(|options| *options != GomOptions::default()) {
                let known = needed.entry(package.clone()).or_default();
                *known = known.union(options);
            }
        }
        needed
    }

    /// Adds a bundle, and notes that the current one needs it.
    fn add(&mut self, bundle: &Bundle) {
        let Some(first) = bundle.first() else { return };
        let position =
            self.positions.get(&first.qualified(&first.name)).copied().unwrap_or_else(|| {
                for unit in bundle.iter() {
                    for class in
                        unit.classes.iter().chain([&unit.name]).map(|class| unit.qualified(class))
                    {
                        self.positions.entry(class.clone()).or_insert(self.closure.bundles.len());
                        self.closure.classes.entry(class).or_insert_with(|| unit.clone());
                    }
                }
                self.closure.bundles.push((bundle.clone(), vec![]));
                self.closure.bundles.len() - 1
            });
        self.need(position);
    }

    fn need(&mut self, position: usize) {
        if let Some((_, needs)) = self
            .closure
            .bundles
            .get_mut(self.current)
            .filter(|(_, needs)| !needs.contains(&position))
        {
            needs.push(position);
        }
    }

    fn add_file(&mut self, file: Option<FileId>) -> bool {
        let source = file.map(|file| resolve::original(self.files, file));
        source
            .map(|source| self.add(&Arc::new(vec![super::program(self.files, &source)])))
            .is_some()
    }

    fn learn(&mut self, module: &Placed, known: &[Placed]) {
        if !self.modules.contains_key(&module.package) {
            self.modules.insert(module.package.clone(), (module.clone(), known.to_vec()));
            let options = self.options.get(&module.package).copied().unwrap_or_default();
            let bundle = gom::classes(self.files, module, options, known);
            for class in bundle.iter() {
                self.generated
                    .entry(class.package.clone())
                    .or_default()
                    .insert(class.name.clone(), bundle.clone());
            }
        }
    }

    /// Congruence strategies are many, so they are written only once a program names their package.
    fn learn_congruences(&mut self, package: &str) -> Option<()> {
        let (module, _) =
            package.rsplit_once(".strategy.").filter(|_| !self.generated.contains_key(package))?;
        let (placed, known) = self.modules.get(module)?;
        let options = self.options.get(module).copied().unwrap_or_default();
        for class in gom::congruences(self.files, placed, options, known).iter() {
            self.generated
                .entry(class.package.clone())
                .or_default()
                .insert(class.name.clone(), Arc::new(vec![class.clone()]));
        }
        Some(())
    }

    /// Adds the class `NameAdaptor` of the package `….name`, if there is a `Name.gom` and nobody wrote one.
    fn add_adaptor(&mut self, sources: Option<&Sources>, package: &str, class: &str) -> Option<()> {
        let (prefix, last) = package.rsplit_once('.').unwrap_or(("", package));
        // ANTLR has a `tree.TreeAdaptor` of its own.
        let is_of_module =
            |name: &&str| name.eq_ignore_ascii_case(last) && !package.starts_with("org.antlr.");
        let name = class.strip_suffix("Adaptor").filter(is_of_module)?;
        if sources?
            .far(package, class)
            .is_some_and(|file| resolve::output(self.files, &file).is_none())
        {
            return None;
        }
        let file = sources?.nearest_named(&format!("{name}.gom"))?;
        let known = self
            .modules
            .values()
            .find(|(placed, _)| placed.file == file)
            .map(|(_, known)| known.clone());
        let known = known.unwrap_or_else(|| {
            let short = resolve::source(self.files, &file)
                .syntax
                .modules
                .first()
                .map_or(stem(&file).into(), |module| module.short_name().to_owned());
            vec![Placed {
                file: file.clone(),
                number: 0,
                package: qualified(prefix, &short.to_lowercase()),
            }]
        });
        self.add(&Arc::new(vec![Arc::new(gom::adaptor(self.files, &file, package, &known))]));
        Some(())
    }

    /// A module that a file names without including its mapping.
    fn learn_named(&mut self, from: &FileId, package: &str) -> Option<()> {
        if self.modules.contains_key(package) {
            return None;
        }
        let (prefix, name) = package.rsplit_once('.').unwrap_or(("", package));
        let file = match prefix {
            "tom.library.adt" => resolve::imported_module(
                self.files,
                from,
                if name == "tnode" { "TNode" } else { "Bytecode" },
            ),
            _ => resolve::module_named(self.files, from, name, prefix.rsplit('.').next()?),
        }?;
        let modules = &resolve::source(self.files, &file).syntax.modules;
        let number =
            modules.iter().position(|module| module.short_name().eq_ignore_ascii_case(name))?;
        let module = Placed { file, number, package: package.into() };
        self.learn(&module, std::slice::from_ref(&module));
        Some(())
    }

    /// Adds a class that we or a tool write. Old output may lie around, as source or in a jar, and so may
    /// Tom's own runtime, so ours comes first.
    fn add_generated(&mut self, package: &str, name: &str) -> bool {
        self.learn_congruences(package);
        let supplied = self
            .surroundings
            .supplied
            .iter()
            .find(|unit| unit.package == package && unit.name == name);
        let of_runtime = || {
            package
                .starts_with("tom.library.")
                .then(|| runtime::bundle(&qualified(package, name)))?
        };
        let ours = self.generated.get(package).and_then(|all| all.get(name)).or_else(of_runtime);
        let bundle = supplied.map(|unit| Arc::new(vec![unit.clone()])).or(ours.cloned());
        bundle.map(|bundle| self.add(&bundle)).is_some()
    }

    /// Adds a class from outside the file's own root. A source wins over the class path, which may
    /// hold the project's own last build.
    fn add_far(&mut self, sources: Option<&Sources>, package: &str, name: &str) -> bool {
        let whole = qualified(package, name);
        if let Some(&position) = self.positions.get(&whole) {
            self.need(position);
            return true;
        }
        let is_compiled = (self.surroundings.is_compiled)(&whole);
        let may_be_source = name.starts_with(char::is_uppercase)
            && !(is_compiled && whole.starts_with("tom.library."));
        self.add_adaptor(sources, package, name).is_some()
            || self.add_file(
                sources.filter(|_| may_be_source).and_then(|sources| sources.far(package, name)),
            )
            || is_compiled
    }

    fn follow(&mut self, unit: &Unit, is_root: bool) {
        let references = unit.references();
        let from = unit.origin.file();
        // Gom's classes see the sources that the program does.
        let first = self.closure.roots[0].clone();
        let first_file = first.origin.file();
        let seen_from = if matches!(unit.origin, Origin::Gom(_)) { &first } else { unit };
        let sources = match &seen_from.origin {
            Origin::Source(file) | Origin::Grammar(file) => {
                Some(Sources::new(self.files, file, &seen_from.package))
            }
            Origin::Gom(file) => Some(Sources::new(self.files, file, "")),
            Origin::Runtime => None,
        };
        unit.modules.iter().for_each(|module| self.learn(module, &unit.modules));
        for path in references.paths.iter().filter(|path| !path.starts_with("java.")) {
            module_package(path)
                .and_then(|package| self.learn_named(from.or(first_file)?, package));
            let ends = path.match_indices('.').map(|(at, _)| at);
            for (package, rest) in ends.map(|at| (&path[..at], &path[at + 1..])) {
                let name = rest.split('.').next().unwrap_or(rest);
                let near = |visible: &Sources| {
                    name.starts_with(char::is_uppercase)
                        .then(|| visible.near(&visible.folders(package), package, name))?
                };
                if self.add_generated(package, name)
                    || self.add_adaptor(sources.as_ref(), package, name).is_some()
                    || self.add_file(sources.as_ref().and_then(near))
                    || self.add_far(sources.as_ref(), package, name)
                {
                    break;
                }
            }
        }
        let imported = references.wildcards.iter().filter(|package| !package.starts_with("java."));
        let packages: Vec<&SmolStr> = [&unit.package].into_iter().chain(imported).collect();
        self.follow_words(unit, &packages, sources.as_ref());
        for &package in &packages[1..] {
            self.learn_congruences(package);
            let is_in_project = from.is_some_and(|from| has_package(self.files, from, package));
            let prefix = format!("{package}.");
            let classes = self
                .closure
                .classes
                .range(SmolStr::from(&prefix)..)
                .take_while(|(class, _)| class.starts_with(&prefix));
            let member = classes
                .filter(|(_, unit)| unit.package == *package)
                .find_map(|(class, _)| self.positions.get(class).copied());
            match member {
                Some(position) => self.need(position),
                None if self.generated.contains_key(package)
                    || runtime::has_package(package)
                    || is_in_project =>
                {
                    self.add_placeholder(package)
                }
                None => {}
            }
        }
        if is_root {
            let names = references.words.iter().filter(|word| word.starts_with(char::is_uppercase));
            let possible =
                names.flat_map(|name| packages.iter().map(move |package| qualified(package, name)));
            self.closure.absent.extend(
                possible
                    .filter(|name| !self.closure.classes.contains_key(name))
                    .collect::<Vec<_>>(),
            );
        }
    }

    fn follow_words(&mut self, unit: &Unit, packages: &[&SmolStr], sources: Option<&Sources>) {
        let references = unit.references();
        let folders: Vec<_> = packages
            .iter()
            .map(|package| sources.map_or(vec![], |visible| visible.folders(package)))
            .collect();
        let is_explained =
            |word: &&SmolStr| unit.classes.contains(word) || references.imported.contains(word);
        for word in references.words.iter().filter(|word| !is_explained(word)) {
            let mut is_found = false;
            for (package, folders) in packages.iter().zip(&folders) {
                is_found |= self.add_generated(package, word)
                    || self
                        .add_file(sources.and_then(|visible| visible.near(folders, package, word)));
            }
            if is_found
                || !word.starts_with(char::is_uppercase)
                || known(&qualified("java.lang", word)).is_some()
            {
                continue;
            }
            let is_of_jdk = references.wildcards.iter().any(|package| {
                package.starts_with("java") && known(&qualified(package, word)).is_some()
            });
            let is_imported =
                packages[1..].iter().any(|package| self.add_far(sources, package, word));
            if !is_of_jdk
                && !is_imported
                && !self.add_file(
                    sources
                        .filter(|_| matches!(unit.origin, Origin::Source(_)))
                        .and_then(|visible| visible.secondary(word)),
                )
            {
                self.add_far(sources, &unit.package, word);
            }
        }
    }

    /// An import with a star fails for a package that has no class.
    fn add_placeholder(&mut self, package: &str) {
        let text = format!(
            "{HEADER}, so that this package can be imported.\npackage {package};\n\nfinal class $Package {{}}\n"
        );
        let mut unit = Unit::of_text(package, "$Package", Origin::Runtime, &text);
        unit.names_classes = false;
        self.add(&Arc::new(vec![Arc::new(unit)]));
    }
}
