//! The editor's settings and workspace folders.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::ConfigurationItem;

use super::state::Shared;
use crate::ide::inlay_hints::Switches;
use crate::workspace::{SETTINGS_FILE, Settings, standard};

/// Takes the `tom` section, or an object that holds it.
pub fn set_settings(shared: &Shared, settings: Value) {
    let section = settings.get("tom").cloned().unwrap_or(settings);
    if section.is_object()
        && shared.update(|state| std::mem::replace(&mut state.settings, section.clone()) != section)
    {
        set_folders(shared, |_| {});
    }
}

/// The settings are read again, since their paths are relative to the folders.
pub fn set_folders(shared: &Shared, change: impl FnOnce(&mut Vec<PathBuf>)) {
    shared.update(|state| {
        let mut folders = state.view.snapshot.workspace.folders().to_vec();
        change(&mut folders);
        let mut settings = Settings::from_editor(&state.settings, &folders);
        let hints = state.settings.get("inlayHints").filter(|hints| !hints.is_null());
        let switches = hints.map(Switches::deserialize).transpose();
        state.view.switches = switches
            .map_err(|error| settings.problems.push(format!("`inlayHints`: {error}")))
            .ok()
            .flatten()
            .unwrap_or_default();
        state.change_workspace(|workspace| workspace.configure(folders, settings));
    });
}

/// From a task of its own, because tower-lsp panics if a handler that awaits the client is
/// cancelled.
pub fn pull(shared: &Arc<Shared>) {
    let shared = shared.clone();
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some("tom".into()) };
        if let Some(section) = shared
            .client
            .configuration(vec![item])
            .await
            .ok()
            .and_then(|mut sections| sections.pop())
        {
            set_settings(&shared, section);
        }
    });
}

/// What is wrong with `TOM_HOME`, the editor's settings, and each `tom.toml` in use.
pub fn problems(workspace: &crate::workspace::Workspace) -> Vec<String> {
    let roots =
        workspace.folders().iter().map(|folder| workspace.settings(&folder.join(SETTINGS_FILE)));
    let files =
        roots.chain(workspace.documents().map(|document| workspace.settings(&document.path)));
    let of_editor = workspace
        .overrides()
        .problems
        .iter()
        .map(|problem| format!("In the `tom` settings: {problem}"));
    files
        .flat_map(|settings| settings.problems.clone())
        .chain(of_editor)
        .chain(standard::problem().map(String::from))
        .collect()
}
