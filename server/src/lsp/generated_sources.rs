//! Keeps the folder of `tom.generatedSources` filled, so that the user's Java tools see the classes of Tom and Gom.

use std::path::{Component, Path};
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch::Receiver;

use super::background::in_background;
use super::state::Shared;
use super::view::is_trusted;
use crate::cli::expand::write_out;

/// Several files may be saved together, and new settings take a round trip to arrive.
const SETTLING: Duration = Duration::from_millis(300);

pub async fn run(shared: Arc<Shared>, mut saves: Receiver<()>) {
    loop {
        tokio::time::sleep(SETTLING).await;
        saves.mark_unchanged();
        let view = shared.view();
        let (into, folders, saved) =
            (view.generated_sources.clone(), view.folders.clone(), view.files.as_saved());
        drop(view);
        if !into.is_empty() && is_trusted() {
            let fill = move || {
                if !Path::new(&into).components().all(|part| matches!(part, Component::Normal(_))) {
                    return vec!["it must name a folder inside the workspace folder".into()];
                }
                let fill_in = |(root, _): &(std::path::PathBuf, _)| {
                    write_out(&saved, root, &root.join(&into), true).err()
                };
                folders.iter().filter_map(fill_in).collect()
            };
            let problems: Vec<String> = in_background(fill).await.unwrap_or_default();
            shared.tell_once(
                problems.into_iter().map(|problem| format!("`tom.generatedSources`: {problem}")),
            );
        }
        if saves.changed().await.is_err() {
            return;
        }
    }
}
