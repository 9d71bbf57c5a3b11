//! The files that one file reaches through `%include` and Gom's `imports`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::declare::is_private;
use super::{Source, gom};
use base::files::{FileId, Unreadable};
use base::text::Span;
use syntax::Name;

/// How long a chain of includes may be.
pub const MOST_INCLUDE_DEPTH: usize = 2_000;

/// Finds files, so that this layer needs no file system.
pub trait Resolver {
    fn include(&self, from: &Arc<Source>, path: &str) -> Result<Target, Unresolved>;
    fn import(&self, from: &Arc<Source>, module: &str) -> Result<Target, Unresolved>;
}

pub struct Target {
    pub source: Arc<Source>,
    /// The `%gom` module that is meant, or `None` for the whole file.
    pub module: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unresolved {
    NotFound,
    Unreadable(Unreadable),
    TooDeep,
}

#[derive(Debug)]
pub struct Link {
    pub name: Name,
    /// The module that has this import, or `None` for an `%include`.
    pub importer: Option<usize>,
    pub target: Result<usize, Unresolved>,
    pub target_module: Option<usize>,
}

impl Link {
    /// Gom writes the congruence strategies of `Module` into `_Module.tom`.
    pub(super) fn names_congruences(&self) -> bool {
        self.name.text.rsplit(['/', '\\']).next().is_some_and(|file| file.starts_with('_'))
    }
}

#[derive(Debug)]
pub struct Node {
    pub source: Arc<Source>,
    pub module: Option<usize>,
    /// The node and the link that reached this one first.
    pub parent: Option<(usize, Span)>,
    pub links: Vec<Link>,
    /// The nodes first reached through this one follow it, up to here.
    pub end: usize,
}

impl Node {
    /// Gom compiles a module by itself, whoever includes its mapping.
    pub fn is_compiled_apart(&self) -> bool {
        self.parent.is_some() && (self.module.is_some() || self.source.is_gom())
    }

    pub fn modules(&self) -> std::ops::Range<usize> {
        self.module.map_or(0..self.source.syntax.modules.len(), |only| only..only + 1)
    }
}

/// The files that a root reaches. The root is node 0, and a file that is reached twice counts once.
#[derive(Debug, Default)]
pub struct IncludeGraph {
    pub nodes: Vec<Node>,
    /// A program may be reached once for each of its `%gom` modules.
    by_file: FxHashMap<FileId, Vec<usize>>,
}

impl IncludeGraph {
    pub fn build(root: Arc<Source>, resolver: &dyn Resolver) -> Self {
        let mut graph = Self::default();
        graph.visit(Target { source: root, module: None }, None, 0, resolver);
        graph
    }

    /// The node for the whole file.
    pub fn node_of(&self, file: &FileId) -> Option<usize> {
        self.by_file.get(file)?.iter().copied().find(|&index| self.nodes[index].module.is_none())
    }

    pub fn source_of(&self, file: &FileId) -> Option<&Arc<Source>> {
        Some(&self.nodes[*self.by_file.get(file)?.first()?].source)
    }

    fn visit(
        &mut self,
        target: Target,
        parent: Option<(usize, Span)>,
        depth: usize,
        resolver: &dyn Resolver,
    ) -> usize {
        let Target { source, module } = target;
        let (index, known) = (self.nodes.len(), self.by_file.entry(source.id.clone()).or_default());
        if let Some(&known) =
            known.iter().find(|&&known| [None, module].contains(&self.nodes[known].module))
        {
            return known;
        }
        known.push(index);
        self.nodes.push(Node { source: source.clone(), module, parent, links: vec![], end: 0 });
        let node = &self.nodes[index];
        let (modules, is_apart) = (&source.syntax.modules, node.is_compiled_apart());
        let imports = node
            .modules()
            .flat_map(|at| modules[at].imports.iter().map(move |name| (name, Some(at))));
        let includes = source.syntax.includes.iter().filter(|name| {
            module.is_none_or(|only| modules[only].span.contains(name.span))
                && !(is_apart && is_private(&source, name.span))
        });
        for (name, importer) in imports.chain(includes.map(|name| (name, None))) {
            let found = match (importer, gom::builtin_file(&name.text)) {
                _ if depth >= MOST_INCLUDE_DEPTH => Err(Unresolved::TooDeep),
                (None, _) => resolver.include(&source, &name.text),
                (Some(_), Some(file)) => resolver.include(&source, file),
                (Some(_), None) => resolver.import(&source, &name.text),
            };
            let target_module = found.as_ref().ok().and_then(|target| target.module);
            let target = found
                .map(|target| self.visit(target, Some((index, name.span)), depth + 1, resolver));
            self.nodes[index].links.push(Link {
                name: name.clone(),
                importer,
                target,
                target_module,
            });
        }
        self.nodes[index].end = self.nodes.len();
        index
    }
}
