//! The one task that pushes diagnostics, so that none can overtake another.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::state::{Open, Shared, View};
use super::{configuration, watch};
use crate::analysis::Analysis;
use crate::text::FilePath;

struct Published {
    url: Url,
    /// `None` for a file that is not open.
    revision: Option<u64>,
    diagnostics: Vec<Diagnostic>,
    /// It changes without an edit when an included file does. Holding it also keeps its freeing off
    /// the next edit's path.
    analysis: Option<Analysis>,
}

#[derive(Default)]
struct Checked {
    own: Vec<Diagnostic>,
    included: Vec<(FilePath, Vec<Diagnostic>)>,
    /// Those that hold the file or its includes, and that no workspace folder covers.
    outer_folders: Vec<PathBuf>,
    analysis: Option<Analysis>,
}

struct Publisher {
    shared: Arc<Shared>,
    published: FxHashMap<FilePath, Published>,
    watched: FxHashSet<PathBuf>,
    /// The editor's pulled results are out of date, though it does not know.
    needs_refresh: bool,
    switches: crate::ide::inlay_hints::Switches,
}

pub async fn run(shared: Arc<Shared>) {
    let switches = shared.view().switches;
    let mut publisher = Publisher {
        shared,
        published: FxHashMap::default(),
        watched: FxHashSet::default(),
        needs_refresh: false,
        switches,
    };
    loop {
        publisher.round().await;
        publisher.shared.changed.notified().await;
    }
}

impl Publisher {
    /// Ends early if the workspace changes, since another round follows.
    async fn round(&mut self) {
        let view = self.shared.view();
        let mut documents: Vec<(&FilePath, &Open)> = view.open.iter().collect();
        documents.sort_by_key(|(_, open)| std::cmp::Reverse(open.revision));
        let mut closed = BTreeMap::new();
        for (path, open) in documents {
            let (job_view, job_path) = (view.clone(), path.clone());
            // A panic is logged by its hook, and costs this file its diagnostics.
            let checked = spawn_blocking(move || check(&job_view, &job_path))
                .await
                .ok()
                .flatten()
                .unwrap_or_default();
            let now = self.shared.view();
            if now.open.get(path).is_some_and(|current| current.revision == open.revision) {
                self.publish_open(&view, path, open, checked.own, checked.analysis).await;
            }
            if !Arc::ptr_eq(&now.snapshot, &view.snapshot) {
                return;
            }
            closed.extend(
                checked.included.into_iter().filter(|(path, _)| !view.open.contains_key(path)),
            );
            for folder in checked
                .outer_folders
                .into_iter()
                .filter(|folder| self.watched.insert(folder.clone()))
            {
                let shared = self.shared.clone();
                spawn_blocking(move || watch::watch(&shared, &folder, false));
            }
        }
        self.publish_closed(&view, closed).await;
        self.shared.tell_once(configuration::problems(&view.snapshot.workspace));
        if std::mem::take(&mut self.needs_refresh)
            | (std::mem::replace(&mut self.switches, view.switches) != view.switches)
        {
            refresh(&self.shared, &view);
        }
    }

    async fn publish_open(
        &mut self,
        view: &View,
        path: &FilePath,
        open: &Open,
        diagnostics: Vec<Diagnostic>,
        analysis: Option<Analysis>,
    ) {
        let before = self.published.get(path);
        let is_edited = before.is_none_or(|before| before.revision != Some(open.revision));
        let differs = before.is_some_and(|before| before.diagnostics != diagnostics);
        self.needs_refresh |=
            !is_edited && (differs || before.is_some_and(|before| before.analysis != analysis));
        let client = &self.shared.client;
        // What was pushed while it was closed would stay under another spelling, or beside the
        // pulled ones.
        if let Some(before) = before.filter(|before| {
            before.revision.is_none()
                && (view.abilities.pulls_diagnostics || before.url != open.url)
        }) {
            client.publish_diagnostics(before.url.clone(), vec![], None).await;
        }
        if !view.abilities.pulls_diagnostics && (is_edited || differs) {
            let version = view.snapshot.workspace.document(path).map(|document| document.version);
            client.publish_diagnostics(open.url.clone(), diagnostics.clone(), version).await;
        }
        let published = Published {
            url: open.url.clone(),
            revision: Some(open.revision),
            diagnostics,
            analysis,
        };
        let outdated = self.published.insert(path.clone(), published);
        spawn_blocking(move || drop(outdated));
    }

    /// A closed file shows its errors for as long as an open one includes it.
    async fn publish_closed(&mut self, view: &View, closed: BTreeMap<FilePath, Vec<Diagnostic>>) {
        let stale: Vec<_> = self
            .published
            .extract_if(|path, _| !view.open.contains_key(path) && !closed.contains_key(path))
            .collect();
        for (_, before) in stale
            .into_iter()
            .filter(|(_, before)| before.revision.is_none() || !view.abilities.pulls_diagnostics)
        {
            self.shared.client.publish_diagnostics(before.url, vec![], None).await;
        }
        for (path, diagnostics) in closed {
            let before = self.published.get(&path);
            let is_known = before.is_some_and(|before| {
                before.revision.is_none() && before.diagnostics == diagnostics
            });
            if let Some(url) = before
                .map(|before| before.url.clone())
                .or_else(|| view.url_of(&path))
                .filter(|_| !is_known)
            {
                self.shared
                    .client
                    .publish_diagnostics(url.clone(), diagnostics.clone(), None)
                    .await;
                self.published
                    .insert(path, Published { url, revision: None, diagnostics, analysis: None });
            }
        }
    }
}

fn check(view: &View, path: &FilePath) -> Option<Checked> {
    let analysis = view.snapshot.analyze(path).ok()?;
    let included = view.snapshot.included_errors(&analysis).into_iter();
    let sources = analysis
        .signature()
        .graph
        .nodes
        .iter()
        .map(|node| &node.source)
        .filter(|source| !source.is_library);
    let is_outer = |folder: &&std::path::Path| {
        folder.is_absolute()
            && !view.snapshot.workspace.folders().iter().any(|root| folder.starts_with(root))
    };
    Some(Checked {
        own: view.diagnostics(analysis.source(), &view.snapshot.diagnostics(&analysis)),
        included: included
            .map(|(file, errors)| {
                (file.source().path.clone(), view.diagnostics(file.source(), &errors))
            })
            .collect(),
        outer_folders: sources
            .filter_map(|source| source.path.parent())
            .filter(is_outer)
            .map(PathBuf::from)
            .collect(),
        analysis: Some(analysis),
    })
}

fn refresh(shared: &Shared, view: &View) {
    let (client, abilities) = (shared.client.clone(), view.abilities.clone());
    tokio::spawn(async move {
        if abilities.refreshes_diagnostics {
            _ = client.workspace_diagnostic_refresh().await;
        }
        if abilities.refreshes_hints {
            _ = client.inlay_hint_refresh().await;
        }
        if abilities.refreshes_tokens {
            _ = client.semantic_tokens_refresh().await;
        }
    });
}
