//! The editor's settings and workspace folders.

use std::path::PathBuf;
use std::sync::Arc;

use base::files::Files;
use base::paths::folder_of;
use base::project::{Configuration, Settings};
use semantics::signature::standard;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::lsp_types::{ConfigurationItem, Url};

use super::spelling::path_of;
use super::state::Shared;

/// Takes the `tom` section, or an object that holds it.
pub fn set_settings(shared: &Shared, settings: Value) {
    let section = settings.get("tom").cloned().unwrap_or(settings);
    if section.is_object()
        && shared.update(|state| std::mem::replace(&mut state.settings, section.clone()) != section)
    {
        set_folders(shared, |_| {});
    }
}

pub fn add_folders(shared: &Shared, urls: Vec<Url>) {
    remove_folders(shared, &urls);
    let added = urls.into_iter().map(|url| (path_of(&url), url));
    set_folders(shared, |folders| folders.extend(added.filter(|(path, _)| path.is_absolute())));
}

pub fn remove_folders(shared: &Shared, urls: &[Url]) {
    set_folders(shared, |folders| {
        folders.retain(|(path, _)| urls.iter().all(|url| path_of(url) != *path))
    });
}

/// The settings are read again, since their paths are relative to the folders.
fn set_folders(shared: &Shared, change: impl FnOnce(&mut Vec<(PathBuf, Url)>)) {
    shared.update(|state| {
        let view = &mut state.view;
        change(Arc::make_mut(&mut view.folders));
        let folders: Vec<PathBuf> = view.folders.iter().map(|(path, _)| path.clone()).collect();
        shared.watcher.add_trees(&folders);
        let mut settings = Settings::from_editor(&state.settings, &folders);
        view.switches = setting(&state.settings, "inlayHints", &mut settings).unwrap_or_default();
        view.checks_project =
            setting(&state.settings, "checkProject", &mut settings).unwrap_or(true);
        view.generated_sources =
            setting(&state.settings, "generatedSources", &mut settings).unwrap_or_default();
        view.java = setting(&state.settings, "java", &mut settings).unwrap_or_default();
        view.files.configure(Configuration::new(folders, settings));
    });
}

/// Reads a setting that only an editor has. A bad value is added to the problems.
fn setting<T: DeserializeOwned>(section: &Value, key: &str, settings: &mut Settings) -> Option<T> {
    let value = section.get(key).filter(|value| !value.is_null())?;
    T::deserialize(value).map_err(|error| settings.problems.push(format!("`{key}`: {error}"))).ok()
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

/// What is wrong with `TOM_HOME`, the editor's settings, each `tom.toml` in use, and the listings.
pub fn problems(files: &Files) -> Vec<String> {
    let Configuration { folders, overrides, .. } = files.configuration();
    let open = files.projects().open_files();
    let in_use = folders
        .iter()
        .map(PathBuf::as_path)
        .chain(open.iter().map(|open| folder_of(&open.address)));
    let mut problems: Vec<String> =
        in_use.flat_map(|folder| files.projects().settings_in(folder).problems.clone()).collect();
    problems.extend(
        overrides.problems.iter().map(|problem| format!("In the `tom` settings: {problem}")),
    );
    problems.extend(standard::problem().map(String::from));
    problems.extend(files.projects().listing_problems());
    problems
}
