//! Chooses the unit in which each file is read, and builds each unit once.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Analysis, Results, Unit};
use crate::signature::{IncludeGraph, Signature, Source};
use crate::text::FilePath;
use crate::workspace::Workspace;
use crate::workspace::paths::{extension, is_program};

type ByPath<T> = DashMap<FilePath, T, FxBuildHasher>;

/// Units of earlier snapshots. One is reused if its include graph comes out the same, so none is ever stale.
#[derive(Default)]
struct Cache {
    epoch: u64,
    units: ByPath<Arc<Unit>>,
}

/// The workspace at one moment. Each answer is computed when it is first asked for.
#[derive(Default)]
pub struct Snapshot {
    pub workspace: Workspace,
    /// Whether hints are worth computing.
    pub wants_hints: bool,
    cache: Arc<Cache>,
    units: ByPath<Arc<OnceLock<Arc<Unit>>>>,
    roots: ByPath<FilePath>,
    pub(super) troubles: ByPath<Arc<OnceLock<Vec<(usize, Analysis)>>>>,
}

impl Snapshot {
    pub fn new(workspace: Workspace, wants_hints: bool) -> Self {
        Self { workspace, wants_hints, ..Self::default() }
    }

    /// The next moment.
    pub fn changed(&self, change: impl FnOnce(&mut Workspace)) -> Self {
        let mut workspace = self.workspace.clone();
        change(&mut workspace);
        let epoch = workspace.epoch();
        let cache =
            if epoch == self.cache.epoch { self.cache.clone() } else { Arc::new(Cache { epoch, ..Cache::default() }) };
        Self { cache, ..Self::new(workspace, self.wants_hints) }
    }

    /// The error is why the file cannot be read.
    pub fn analyze(&self, path: &Path) -> Result<Analysis, String> {
        self.workspace.source(path).map(|source| self.analyze_source(source))
    }

    pub fn analyze_source(&self, source: Arc<Source>) -> Analysis {
        let in_context = || {
            let unit = self.kept_unit(self.workspace.source(&self.root_of(&source.path)).ok()?);
            Some(Analysis { node: unit.signature.graph.node_of(&source.path)?, unit })
        };
        let is_fragment = extension(&source.path) == "tom" && !source.is_library;
        is_fragment.then(in_context).flatten().unwrap_or_else(|| {
            // A closed program is asked about once, and keeping each would fill the memory.
            let is_kept = !is_program(&source.path)
                || self.workspace.document(&source.path).is_some()
                || self.units.contains_key(&source.path);
            Analysis { unit: if is_kept { self.kept_unit(source) } else { self.unit(source) }, node: 0 }
        })
    }

    pub(super) fn keeps(&self, root: &Path) -> bool {
        self.units.contains_key(root)
    }

    fn kept_unit(&self, root: Arc<Source>) -> Arc<Unit> {
        let cell = self.units.entry(root.path.clone()).or_default().clone();
        let build = || {
            let unit = self.unit(root.clone());
            self.cache.units.insert(root.path.clone(), unit.clone());
            unit
        };
        cell.get_or_init(build).clone()
    }

    fn unit(&self, root: Arc<Source>) -> Arc<Unit> {
        let graph = IncludeGraph::build(root.clone(), &self.workspace.resolver(&root.path));
        let earlier = self.cache.units.get(&root.path).map(|unit| unit.clone());
        earlier.filter(|unit| unit.signature.graph == graph).unwrap_or_else(|| {
            let files = graph.nodes.iter().map(|_| Results::default()).collect();
            Arc::new(Unit { signature: Signature::new(graph, extension(&root.path) != "tom"), files })
        })
    }

    /// Follows nearest includers up to a program, or as far as they go.
    fn root_of(&self, fragment: &FilePath) -> FilePath {
        let (mut chain, mut seen) = (vec![fragment.clone()], FxHashSet::from_iter([fragment.clone()]));
        let root = loop {
            let last = &chain[chain.len() - 1];
            if let Some(known) = self.roots.get(last).map(|root| root.clone()) {
                break known;
            }
            match (!is_program(last)).then(|| self.workspace.includer_of(last)).flatten() {
                Some(includer) if seen.insert(includer.clone()) => chain.push(includer),
                // Any start gives the same member of a cycle.
                Some(again) => break chain.iter().skip_while(|&path| *path != again).min().unwrap_or(last).clone(),
                None => break last.clone(),
            }
        };
        chain.into_iter().for_each(|path| _ = self.roots.insert(path, root.clone()));
        root
    }
}
