//! The builds that are measured side by side.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::client::{self, Client};

pub struct Build {
    program: PathBuf,
}

/// Lists the builds to measure: ours, and then the one that `TOM_BASELINE` names.
pub fn builds() -> Vec<Build> {
    let ours = client::command().get_program().to_owned();
    let programs = [ours].into_iter().chain(std::env::var_os("TOM_BASELINE"));
    programs.map(|program| Build { program: program.into() }).collect()
}

impl Build {
    pub fn command(&self) -> Command {
        client::command_of(&self.program)
    }

    pub fn start(&self, folder: &Path, params: Value) -> Client {
        Client::start(self.command(), Some(folder), params).0
    }
}

pub fn is_progress(message: &Value, kind: &str) -> bool {
    message["method"] == "$/progress" && message["params"]["value"]["kind"] == kind
}

/// Waits until a server that shows its progress has been idle for a second. How many jobs it has
/// depends on the build.
pub fn wait_for_rest(client: &mut Client) {
    let mut running = 0;
    while let Some(message) =
        if running > 0 { client.next() } else { client.next_within(Duration::from_secs(1)) }
    {
        running += i32::from(is_progress(&message, "begin"));
        running -= i32::from(is_progress(&message, "end"));
    }
}

/// Prints one figure for each of the builds. A baseline's figure is followed by the ratio of ours
/// to it.
pub fn side_by_side(figures: impl IntoIterator<Item = f64>, unit: &str) -> String {
    let mut figures = figures.into_iter();
    let ours = figures.next().expect("our build is always measured");
    let digits = if ours < 10.0 { 2 } else { 1 };
    let beside = |theirs| format!(" (baseline {theirs:6.digits$}, {:.2} x)", ours / theirs);
    format!("{ours:6.digits$} {unit}{}", figures.map(beside).collect::<String>())
}
