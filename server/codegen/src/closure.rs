//! All the units that some units need, and which of those sets a compiler can take together.

use std::collections::BTreeMap;
use std::sync::Arc;

use base::files::{FileId, Files};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::packages::Placed;
use super::sources::{Sources, has_package};
use super::unit::{Origin, Unit, qualified};
use super::{gom, runtime};
use semantics::java::known;
use semantics::resolve::{self, module_package};

#[derive(Default)]
pub struct Closure {
    /// The units that the user asked about.
    pub roots: Vec<Arc<Unit>>,
    /// The unit of each class, by qualified name. The roots' classes are included.
    pub classes: BTreeMap<SmolStr, Arc<Unit>>,
    /// What a root would take a name for, if it were there.
    absent: FxHashSet<SmolStr>,
}

/// Closures that can share one run of a compiler.
pub type Batch = Closure;

struct Search<'a> {
    files: &'a Files,
    /// Whether the class path has a class, by qualified name.
    is_compiled: &'a dyn Fn(&str) -> bool,
    closure: Closure,
    pending: Vec<Arc<Unit>>,
    modules: FxHashSet<SmolStr>,
    /// The classes of those modules, by package and name.
    generated: FxHashMap<SmolStr, FxHashMap<SmolStr, Arc<Unit>>>,
}

impl Closure {
    pub fn of(files: &Files, roots: Vec<Arc<Unit>>, is_compiled: &dyn Fn(&str) -> bool) -> Self {
        let (modules, generated) = Default::default();
        let mut search = Search {
            files,
            is_compiled,
            closure: Self::default(),
            pending: vec![],
            modules,
            generated,
        };
        roots.iter().for_each(|root| search.add(root));
        search.closure.roots = roots;
        // In the order that they were found, so that a root's own modules keep their packages.
        let mut next = 0;
        while let Some(unit) = search.pending.get(next).cloned() {
            search.follow(&unit, next < search.closure.roots.len());
            next += 1;
        }
        search.closure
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
    fn add(&mut self, unit: &Arc<Unit>) {
        let mut is_new = false;
        for class in unit.classes.iter().chain([&unit.name]) {
            self.closure.classes.entry(unit.qualified(class)).or_insert_with(|| {
                is_new = true;
                unit.clone()
            });
        }
        self.pending.extend(is_new.then(|| unit.clone()));
    }

    fn add_file(&mut self, file: Option<FileId>) -> bool {
        let source = file.map(|file| resolve::original(self.files, file));
        source.map(|source| self.add(&super::program(self.files, &source))).is_some()
    }

    fn learn(&mut self, module: &Placed, known: &[Placed]) {
        if self.modules.insert(module.package.clone()) {
            for class in gom::classes(self.files, module, known).iter() {
                let package = self.generated.entry(class.package.clone()).or_default();
                package.insert(class.name.clone(), class.clone());
            }
        }
    }

    /// A module that a file names without including its mapping.
    fn learn_named(&mut self, from: &FileId, package: &str) -> Option<()> {
        if self.modules.contains(package) {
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

    /// Adds a class that we write ourselves. Gom's old output may lie around, as source or in a jar,
    /// so ours comes first. Only Tom's own modules are taken from the class path.
    fn add_generated(&mut self, package: &str, name: &str) -> bool {
        let Some(class) = self.generated.get(package).and_then(|all| all.get(name)).cloned() else {
            return false;
        };
        if !self.is_of_toms_jar(&qualified(package, name)) {
            self.add(&class);
        }
        true
    }

    fn is_of_toms_jar(&self, class: &str) -> bool {
        class.starts_with("tom.library.") && (self.is_compiled)(class)
    }

    /// Adds a class from outside the file's own root. A source wins over the class path, which may
    /// hold the project's own last build.
    fn add_far(&mut self, sources: Option<&Sources>, package: &str, name: &str) -> bool {
        let whole = qualified(package, name);
        if self.closure.classes.contains_key(&whole) || self.is_of_toms_jar(&whole) {
            return true;
        }
        let is_class = name.starts_with(char::is_uppercase);
        self.add_file(sources.filter(|_| is_class).and_then(|sources| sources.far(package, name)))
            || (self.is_compiled)(&whole)
            || runtime::class(&whole).map(|class| self.add(class)).is_some()
    }

    fn follow(&mut self, unit: &Unit, is_root: bool) {
        let references = unit.references();
        let from = match &unit.origin {
            Origin::Source(file) | Origin::Gom(file) => Some(file),
            Origin::Runtime => None,
        };
        // Gom's classes see the sources that the program does.
        let first = self.closure.roots[0].clone();
        let seen_from = if matches!(unit.origin, Origin::Source(_)) { unit } else { &first };
        let sources = match &seen_from.origin {
            Origin::Source(file) => Some(Sources::new(self.files, file, &seen_from.package)),
            Origin::Gom(file) => Some(Sources::new(self.files, file, "")),
            Origin::Runtime => None,
        };
        unit.modules.iter().for_each(|module| self.learn(module, &unit.modules));
        for path in references.paths.iter().filter(|path| !path.starts_with("java.")) {
            from.zip(module_package(path))
                .and_then(|(from, package)| self.learn_named(from, package));
            let ends = path.match_indices('.').map(|(at, _)| at);
            for (package, rest) in ends.map(|at| (&path[..at], &path[at + 1..])) {
                let name = rest.split('.').next().unwrap_or(rest);
                let near = |visible: &Sources| {
                    name.starts_with(char::is_uppercase)
                        .then(|| visible.near(&visible.folders(package), package, name))?
                };
                if self.add_generated(package, name)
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
            let is_in_project = from.is_some_and(|from| has_package(self.files, from, package));
            if self.generated.contains_key(package)
                || runtime::has_package(package)
                || is_in_project
            {
                self.add_placeholder(package);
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
        let mut unit = Unit::new(package, "$Package", Origin::Runtime);
        unit.make(&format!("package {package};\nclass $Package {{ }}\n"));
        self.closure.classes.entry(unit.qualified(&unit.name)).or_insert_with(|| Arc::new(unit));
    }
}
