//! Chooses the unit in which each file is read, and builds each unit once.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Analysis, Results, Unit};
use crate::diagnostic::Diagnostic;
use crate::signature::{IncludeGraph, Signature, Source};
use crate::syntax::has_class;
use crate::text::FilePath;
use crate::workspace::paths::{extension, is_program};
use crate::workspace::{Document, Workspace};

type ByPath<T> = DashMap<FilePath, T, FxBuildHasher>;

/// The included files of a unit that have errors, each with its node and those errors, in order.
pub(super) type Troubles = Arc<OnceLock<Vec<(usize, Analysis, Vec<Diagnostic>)>>>;

/// Units of earlier snapshots. Within one epoch, only an edit to an open file can outdate one.
#[derive(Default)]
struct Cache {
    epoch: u64,
    /// Each with the modules that open files held, since an include may resolve to one of those.
    units: ByPath<(Arc<Unit>, u64)>,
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
    open_modules: OnceLock<u64>,
    pub(super) troubles: ByPath<Troubles>,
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
        let cache = if epoch == self.cache.epoch {
            self.cache.clone()
        } else {
            Arc::new(Cache { epoch, ..Cache::default() })
        };
        Self { cache, ..Self::new(workspace, self.wants_hints) }
    }

    /// The error is why the file cannot be read.
    pub fn analyze(&self, path: &Path) -> Result<Analysis, String> {
        self.workspace.source(path).map(|source| self.analyze_source(source))
    }

    pub fn analyze_source(&self, source: Arc<Source>) -> Analysis {
        let root = || match extension(&source.path) {
            _ if source.is_library => None,
            "tom" => Some(self.root_of(&source.path)),
            // A program's extension is given to fragments too.
            "t" if !has_class(&source.text) => {
                Some(self.root_of(&self.workspace.includer_of(&source.path)?))
            }
            _ => None,
        };
        let in_context = root().and_then(|root| {
            let unit = self.kept_unit(self.workspace.source(&root).ok()?);
            Some(Analysis { node: unit.signature.graph.node_of(&source.path)?, unit })
        });
        in_context.unwrap_or_else(|| {
            // A closed program is asked about once, and keeping each would fill the memory.
            let is_kept = !is_program(&source.path)
                || self.workspace.document(&source.path).is_some()
                || self.units.contains_key(&source.path);
            Analysis {
                unit: if is_kept { self.kept_unit(source) } else { self.unit(source) },
                node: 0,
            }
        })
    }

    pub(super) fn keeps(&self, root: &Path) -> bool {
        self.units.contains_key(root)
    }

    fn kept_unit(&self, root: Arc<Source>) -> Arc<Unit> {
        let cell = self.units.entry(root.path.clone()).or_default().clone();
        let modules =
            *self.open_modules.get_or_init(|| self.workspace.fingerprint_of_open_modules());
        let is_current = |(unit, then): &(Arc<Unit>, u64)| {
            let is_unchanged = |open: &Arc<Document>| {
                unit.signature
                    .graph
                    .source_of(&open.path)
                    .is_none_or(|read| Arc::ptr_eq(read, &open.source()))
            };
            *then == modules && self.workspace.documents().all(is_unchanged)
        };
        let reuse_or_build = || {
            let earlier = self.cache.units.get(&root.path).map(|earlier| earlier.clone());
            earlier.filter(is_current).map(|(unit, _)| unit).unwrap_or_else(|| {
                let unit = self.unit(root.clone());
                self.cache.units.insert(root.path.clone(), (unit.clone(), modules));
                unit
            })
        };
        cell.get_or_init(reuse_or_build).clone()
    }

    fn unit(&self, root: Arc<Source>) -> Arc<Unit> {
        let graph = IncludeGraph::build(root.clone(), &self.workspace.resolver(&root.path));
        let files = graph.nodes.iter().map(|_| Results::default()).collect();
        Arc::new(Unit { signature: Signature::new(graph, extension(&root.path) != "tom"), files })
    }

    /// Follows nearest includers up to a program, or as far as they go.
    fn root_of(&self, fragment: &FilePath) -> FilePath {
        let (mut chain, mut seen) =
            (vec![fragment.clone()], FxHashSet::from_iter([fragment.clone()]));
        let root = loop {
            let last = &chain[chain.len() - 1];
            if let Some(known) = self.roots.get(last).map(|root| root.clone()) {
                break known;
            }
            match (!is_program(last)).then(|| self.workspace.includer_of(last)).flatten() {
                Some(includer) if seen.insert(includer.clone()) => chain.push(includer),
                // Any start gives the same member of a cycle.
                Some(again) => {
                    break chain
                        .iter()
                        .skip_while(|&path| *path != again)
                        .min()
                        .unwrap_or(last)
                        .clone();
                }
                None => break last.clone(),
            }
        };
        chain.into_iter().for_each(|path| _ = self.roots.insert(path, root.clone()));
        root
    }
}
