//! Compiles the bundles that have changed, in one run of javac, and joins all classes in one jar.
//!
//! A bundle's classes are kept under the hash of its own text and of every bundle that it can reach. So an
//! edit rebuilds the file and those that depend on it, and the runtime is built once for each JDK.

use std::hash::Hash;
use std::path::{Path, PathBuf};

use base::files::Files;
use codegen::{Closure, Origin, Unit};
use jvm::archive::Entries;
use jvm::class_file::{Origins, relocate};
use jvm::javac::{self, Request};
use rustc_hash::FxHashMap;
use semantics::signature::standard;
use xxhash_rust::xxh3::Xxh3;

use super::{Builder, Failure, errors};

pub(super) fn hash(value: impl Hash) -> u128 {
    let mut hasher = Xxh3::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

/// Returns where a unit's lines come from. Those of Tom's library count as nobody's.
pub(super) fn origins(files: &Files, unit: &Unit) -> Origins {
    if !unit.has_copies() {
        return Origins::default();
    }
    let described = unit.sources().iter().map(|text| {
        (
            text.file.name().to_owned(),
            files.projects().short_address(&text.file),
            text.lines().line_of(text.len() as u32) + 1,
        )
    });
    let is_library: Vec<bool> =
        unit.sources().iter().map(|text| standard::contains(&text.file)).collect();
    let lines =
        unit.line_origins().into_iter().map(|origin| origin.filter(|&(file, _)| !is_library[file]));
    Origins { files: described.collect(), lines: lines.collect(), tests: unit.test_lines() }
}

impl Builder<'_> {
    /// Returns the key of each bundle of a closure.
    fn keys(&self, closure: &Closure) -> Vec<u128> {
        let of_unit = |unit: &Unit| hash((unit.path(), &unit.text, origins(self.files, unit)));
        let texts: Vec<u128> = closure
            .bundles
            .iter()
            .map(|(bundle, _)| hash(bundle.iter().map(|unit| of_unit(unit)).collect::<Vec<_>>()))
            .collect();
        let tools = hash((env!("CARGO_PKG_VERSION"), self.jdk, self.source_level));
        let libraries =
            hash((self.class_path.paths().collect::<Vec<_>>(), self.class_path.stamps()));
        let key = |first: usize| {
            let (mut reached, mut pending) = (vec![false; texts.len()], vec![first]);
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut reached[next], true) {
                    pending.extend(&closure.bundles[next].1);
                }
            }
            let mut all: Vec<u128> = texts
                .iter()
                .zip(reached)
                .filter_map(|(text, is_reached)| is_reached.then_some(*text))
                .collect();
            all.sort();
            let bundle = &closure.bundles[first].0;
            let is_core = bundle.len() > 1 && bundle[0].origin == Origin::Runtime;
            hash((texts[first], all, tools, (!is_core).then_some(libraries)))
        };
        (0..texts.len()).map(key).collect()
    }

    /// Returns the jar of all the classes of a closure.
    pub(super) fn compile(&self, closure: &Closure) -> Result<PathBuf, Failure> {
        let keys = self.keys(closure);
        let whole = hash(("whole", &keys));
        if let Some(jar) = self.store.find(whole).filter(|jar| {
            jvm::archive::read(jar, |_| false)
                .inspect_err(|_| _ = std::fs::remove_file(jar))
                .is_ok()
        }) {
            return Ok(jar);
        }
        let mut parts: Vec<Option<Entries>> =
            keys.iter().map(|&key| self.store.read(key)).collect();
        let stale: Vec<usize> =
            (0..parts.len()).filter(|&position| parts[position].is_none()).collect();
        for (position, entries) in self.run_javac(closure, &stale)? {
            self.store.put(keys[position], &entries)?;
            parts[position] = Some(entries);
        }
        self.store.tidy();
        Ok(self.store.put(whole, &parts.into_iter().flatten().flatten().collect())?)
    }

    /// Compiles some bundles, with the others as sources to read. Returns the entries of each.
    fn run_javac(
        &self,
        closure: &Closure,
        stale: &[usize],
    ) -> Result<FxHashMap<usize, Entries>, Failure> {
        let bundles = closure.bundles.iter().enumerate();
        let units: Vec<(usize, &Unit)> = bundles
            .flat_map(|(position, (bundle, _))| bundle.iter().map(move |unit| (position, &**unit)))
            .collect();
        let numbers: FxHashMap<*const Unit, usize> =
            units.iter().map(|&(_, unit)| std::ptr::from_ref(unit)).zip(0..).collect();
        let mut parts: FxHashMap<usize, Entries> =
            stale.iter().map(|&position| (position, Entries::new())).collect();
        let roots: Vec<usize> =
            (0..units.len()).filter(|&number| parts.contains_key(&units[number].0)).collect();
        tracing::info!("compiling {} of {} Java files", roots.len(), units.len());
        let ask = |class_path: &jvm::ClassPath| {
            let batch = javac::Batch {
                class_path: class_path.paths().map(Path::to_owned).collect(),
                source_level: self.source_level,
                is_built: true,
                roots: roots.clone(),
                classes: closure
                    .classes
                    .iter()
                    .map(|(name, unit)| (name.as_str(), numbers[&std::sync::Arc::as_ptr(unit)]))
                    .collect(),
                provisional: &[],
            };
            let texts =
                units.iter().map(|(_, unit)| (unit.name.as_str(), unit.text.as_str())).collect();
            javac::ask(
                self.jdk,
                &Request {
                    units: texts,
                    batches: Vec::from_iter((!roots.is_empty()).then_some(batch)),
                    words: &[],
                },
            )
        };
        let mut answer = ask(&self.class_path)?;
        if !answer.unreadable.is_empty() {
            answer = ask(&self.class_path.without(&answer.unreadable))?;
        }
        if !answer.errors.is_empty() {
            return Err(errors::of_javac(self.files, &|number| units[number].1, answer.errors));
        }
        if answer.classes.is_empty() && roots.iter().any(|&root| !units[root].1.classes.is_empty())
        {
            return Err(Failure::Trouble("javac wrote no class, and gave no reason".into()));
        }
        let mut known = FxHashMap::default();
        for class in answer.classes {
            let (position, unit) = units[class.unit];
            let relocated = relocate(
                &class.bytes,
                known.entry(class.unit).or_insert_with(|| origins(self.files, unit)),
            );
            let (bytes, further_files) = relocated
                .map_or((class.bytes, String::new()), |done| (done.bytes, done.further_files));
            let entries = parts.entry(position).or_default();
            entries.insert(class.name.replace('.', "/") + ".class", bytes);
            if !further_files.is_empty() {
                entries.insert(
                    format!("META-INF/tom/{}.lines", class.name),
                    further_files.into_bytes(),
                );
            }
        }
        Ok(parts)
    }
}
