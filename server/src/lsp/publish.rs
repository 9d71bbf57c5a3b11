//! The one task that pushes diagnostics, so that none can overtake another.
//!
//! Each round does the open files, the last edited first, and then the closed ones. A closed file
//! shows the errors that an open one finds by including it, or else those of the project's check.

use std::path::Path;
use std::sync::Arc;

use base::files::{FileId, OpenBuffer};
use ide::analysis::Findings;
use ide::analysis::live::{self, Basis};
use ide::inlay_hints::Switches;
use rustc_hash::FxHashMap;
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::configuration;
use super::convert::Converter;
use super::state::Shared;
use super::view::View;

struct Publisher {
    shared: Arc<Shared>,
    open: FxHashMap<Arc<Path>, ShownOpen>,
    closed: FxHashMap<FileId, ShownClosed>,
    /// The layout at the last whole round. URLs and settings change only with it.
    layout: u64,
    /// The editor's pulled results are out of date, though it does not know.
    needs_refresh: bool,
    switches: Switches,
}

struct ShownOpen {
    url: Url,
    stamp: u64,
    diagnostics: Vec<Diagnostic>,
    /// What the diagnostics were based on. It changes without an edit when an included file does.
    basis: Option<Basis>,
}

struct ShownClosed {
    url: Url,
    diagnostics: Vec<Diagnostic>,
    findings: Arc<Findings>,
}

#[derive(Default)]
struct Checked {
    own: Vec<Diagnostic>,
    included: Vec<Arc<Findings>>,
    file: Option<FileId>,
    basis: Option<Basis>,
}

pub async fn run(shared: Arc<Shared>) {
    let mut publisher = Publisher {
        switches: shared.view().switches,
        shared,
        open: FxHashMap::default(),
        closed: FxHashMap::default(),
        layout: 0,
        needs_refresh: false,
    };
    loop {
        publisher.round().await;
        publisher.shared.changed.notified().await;
    }
}

impl Publisher {
    /// Ends early if the files change, since another round follows.
    async fn round(&mut self) {
        let view = self.shared.view();
        self.clear_closed_buffers(&view).await;
        let mut buffers: Vec<&Arc<OpenBuffer>> = view.files.buffers().all().collect();
        buffers.sort_by_key(|buffer| std::cmp::Reverse(buffer.stamp));
        let mut included = Vec::new();
        for buffer in buffers {
            let (job_view, path) = (view.clone(), buffer.path.clone());
            // A panic is logged by its hook, and costs this file its diagnostics.
            let mut checked =
                spawn_blocking(move || check(&job_view, &path)).await.unwrap_or_default();
            included.push((buffer.path.clone(), std::mem::take(&mut checked.included)));
            let now = self.shared.view().files;
            if now.buffers().at(&buffer.path).is_some_and(|current| current.stamp == buffer.stamp) {
                self.publish_open(&view, buffer, checked).await;
            }
            if now.revisions().latest != view.files.revisions().latest {
                return;
            }
        }
        // Which includer's word counts must not depend on the order of edits.
        included.sort_by(|(one, _), (other, _)| one.cmp(other));
        self.publish_closed(&view, included.into_iter().flat_map(|(_, errors)| errors).collect())
            .await;
        if std::mem::replace(&mut self.layout, view.files.revisions().layout) != self.layout {
            let files = view.files.clone();
            self.shared.tell_once(
                spawn_blocking(move || configuration::problems(&files)).await.unwrap_or_default(),
            );
        }
        let has_new_switches =
            std::mem::replace(&mut self.switches, view.switches) != view.switches;
        if std::mem::take(&mut self.needs_refresh) || has_new_switches {
            refresh(&self.shared, &view);
        }
        self.shared.pushed.send_replace(view.project_errors);
    }

    async fn clear(&self, url: Url) {
        self.shared.client.publish_diagnostics(url, vec![], None).await;
    }

    async fn clear_closed_buffers(&mut self, view: &View) {
        let gone: Vec<_> = self
            .open
            .extract_if(|path, shown| view.open.get(&**path) != Some(&shown.url))
            .collect();
        for (_, shown) in gone.into_iter().filter(|_| !view.abilities.pulls_diagnostics) {
            self.clear(shown.url).await;
        }
    }

    async fn publish_open(&mut self, view: &View, buffer: &OpenBuffer, checked: Checked) {
        let Some(url) = view.open.get(&*buffer.path) else { return };
        let before = self.open.get(&buffer.path);
        let is_edited = before.is_none_or(|before| before.stamp != buffer.stamp);
        let differs = before.is_some_and(|before| before.diagnostics != checked.own);
        self.needs_refresh |=
            !is_edited && (differs || before.is_some_and(|before| before.basis != checked.basis));
        if before.is_none() {
            // What was pushed while it was closed would stay under another spelling, or beside the
            // pulled ones.
            let file = checked.file.as_ref();
            let is_replaced =
                |other: &FileId, shown: &mut ShownClosed| shown.url == *url || Some(other) == file;
            let replaced: Vec<_> = self.closed.extract_if(is_replaced).collect();
            for (_, shown) in replaced
                .into_iter()
                .filter(|(_, shown)| view.abilities.pulls_diagnostics || shown.url != *url)
            {
                self.clear(shown.url).await;
            }
        }
        if !view.abilities.pulls_diagnostics && (is_edited || differs) {
            self.shared
                .client
                .publish_diagnostics(url.clone(), checked.own.clone(), Some(buffer.version))
                .await;
        }
        let shown = ShownOpen {
            url: url.clone(),
            stamp: buffer.stamp,
            diagnostics: checked.own,
            basis: checked.basis,
        };
        self.open.insert(buffer.path.clone(), shown);
    }

    async fn publish_closed(&mut self, view: &View, included: Vec<Arc<Findings>>) {
        let all = view.project_errors.values().chain(&included);
        let closed = all.filter(|findings| view.files.buffers().of(&findings.text.file).is_none());
        let wanted: FxHashMap<&FileId, &Arc<Findings>> =
            closed.map(|findings| (&findings.text.file, findings)).collect();
        let is_shown = |findings: &Arc<Findings>| {
            let shown = self
                .closed
                .get(&findings.text.file)
                .filter(|_| self.layout == view.files.revisions().layout);
            shown.is_some_and(|shown| Arc::ptr_eq(&shown.findings, findings))
        };
        let changed: Vec<Arc<Findings>> =
            wanted.values().copied().filter(|findings| !is_shown(findings)).cloned().collect();
        let mut outdated: FxHashMap<Url, Vec<Diagnostic>> = FxHashMap::default();
        let gone = self.closed.extract_if(|file, _| !wanted.contains_key(file));
        outdated.extend(gone.map(|(_, shown)| (shown.url, shown.diagnostics)));
        let replaced =
            changed.iter().filter_map(|findings| self.closed.remove(&findings.text.file));
        outdated.extend(replaced.map(|shown| (shown.url, shown.diagnostics)));
        for shown in convert_closed(view, changed).await {
            if outdated.remove(&shown.url).is_none_or(|before| before != shown.diagnostics) {
                self.shared
                    .client
                    .publish_diagnostics(shown.url.clone(), shown.diagnostics.clone(), None)
                    .await;
            }
            self.closed.insert(shown.findings.text.file.clone(), shown);
        }
        for url in outdated.into_keys() {
            self.clear(url).await;
        }
    }
}

fn check(view: &View, path: &Path) -> Checked {
    let (files, file) = view.files.seen_from(path);
    let (report, basis) = live::report(&files, &file);
    Checked {
        own: Converter { view, files: &files }
            .diagnostics(view.findings(&files, &file, &report).as_deref()),
        included: report.included.clone(),
        file: report.is_checked.then_some(file),
        basis,
    }
}

async fn convert_closed(view: &View, changed: Vec<Arc<Findings>>) -> Vec<ShownClosed> {
    if changed.is_empty() {
        return vec![];
    }
    let view = view.clone();
    let convert = move |findings: Arc<Findings>| {
        let url = view.url_of(&view.files, &findings.text.file)?;
        // The check may be behind a link that has come to stand where this file was.
        if view.open.contains_key(&super::spelling::path_of(&url)) {
            return None;
        }
        let diagnostics =
            Converter { view: &view, files: &view.files }.diagnostics(Some(&findings));
        Some(ShownClosed { url, diagnostics, findings })
    };
    spawn_blocking(move || changed.into_iter().filter_map(convert).collect())
        .await
        .unwrap_or_default()
}

fn refresh(shared: &Shared, view: &View) {
    let (client, abilities) = (shared.client.clone(), view.abilities.clone());
    tokio::spawn(async move {
        if abilities.pulls_diagnostics {
            _ = client.workspace_diagnostic_refresh().await;
        }
        if abilities.refreshes_hints {
            _ = client.inlay_hint_refresh().await;
        }
        if abilities.refreshes_lenses {
            _ = client.code_lens_refresh().await;
        }
        if abilities.refreshes_tokens {
            _ = client.semantic_tokens_refresh().await;
        }
    });
}
