//! The state of the session at one moment.

use std::path::PathBuf;
use std::sync::Arc;

use base::files::{FileId, Files};
use ide::analysis::{Findings, Report};
use ide::inlay_hints::Switches;
use ide::java_problems;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use tower_lsp::lsp_types::Url;

use super::capabilities::Abilities;

/// The errors of each file, as it is saved.
pub type ProjectErrors = FxHashMap<FileId, Arc<Findings>>;

/// Everything that one answer is computed from. A clone is cheap.
#[derive(Clone)]
pub struct View {
    pub files: Files,
    pub abilities: Arc<Abilities>,
    /// The client's spelling of each buffer.
    pub open: Arc<FxHashMap<PathBuf, Url>>,
    /// The path of each workspace folder, with the client's URL for it.
    pub folders: Arc<Vec<(PathBuf, Url)>>,
    pub switches: Switches,
    pub checks_project: bool,
    /// The folder to keep the generated Java in, below each workspace folder. It is empty for none.
    pub generated_sources: String,
    pub project_errors: Arc<ProjectErrors>,
    pub java: JavaOptions,
    pub java_findings: Arc<JavaFindings>,
}

impl View {
    /// Returns a file's findings together with the Java engine's. `files` is this view's, or one
    /// that is seen from some buffer.
    pub fn findings(&self, files: &Files, file: &FileId, report: &Report) -> Option<Arc<Findings>> {
        let theirs = self.java_findings.get(file).filter(|_| report.is_checked);
        let Some((theirs, text)) = theirs.zip(files.text(file).ok()) else {
            return report.own.clone();
        };
        let mut all =
            report.own.as_deref().cloned().unwrap_or_else(|| Findings::new(files, &text, vec![]));
        java_problems::merge(&mut all, &java_problems::moved(theirs, files, &text));
        Some(Arc::new(all))
    }
}

/// The Java engine's findings for each open file. Their spans count in the text that was judged,
/// which may be older than the buffer.
pub type JavaFindings = FxHashMap<FileId, Arc<Findings>>;

/// The editor's `tom.java` settings. No file of a project can set these.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq)]
#[serde(default, deny_unknown_fields)]
pub struct JavaOptions {
    enable: bool,
    /// jdtls: its folder, or the program that starts it.
    pub server: PathBuf,
    /// The seconds after which a jdtls that does not answer counts as hung.
    pub timeout: u32,
}

impl Default for JavaOptions {
    fn default() -> Self {
        Self { enable: true, server: PathBuf::new(), timeout: 120 }
    }
}

impl JavaOptions {
    /// Why no Java tool may run, if none may.
    pub fn refusal(&self) -> Option<&'static str> {
        if !is_trusted() {
            return Some("No Java tool runs in a workspace that is not trusted.");
        }
        (!self.enable).then_some("Java checking is turned off by `tom.java.enable`.")
    }
}

/// Whether the server may start Java tools and write files. An editor says no for an untrusted workspace.
pub fn is_trusted() -> bool {
    std::env::var_os("TOM_LSP_UNTRUSTED").is_none()
}
