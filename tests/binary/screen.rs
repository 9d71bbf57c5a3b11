//! The diagnostics that an editor would show.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::Client;

/// The diagnostics on the screen, by URL. A file with none is left out.
pub type Shown = BTreeMap<String, Value>;

pub struct Screen {
    pub client: Client,
    pub shown: Shown,
    /// The version that each open file was last answered for.
    versions: BTreeMap<String, Value>,
    finished_checks: usize,
}

/// What makes the server tell when its check of the project ends.
pub fn with_progress() -> Value {
    json!({ "capabilities": {
        "window": { "workDoneProgress": true },
        "textDocument": { "publishDiagnostics": { "relatedInformation": true } },
    }})
}

impl Screen {
    pub fn new(client: Client) -> Self {
        Self { client, shown: Shown::new(), versions: BTreeMap::new(), finished_checks: 0 }
    }

    /// Returns `false` if the server falls silent first.
    #[must_use]
    pub fn comes_to(&mut self, holds: impl Fn(&Self) -> bool) -> bool {
        while !(self.client.passed.is_empty() && holds(self)) {
            let Some(message) = self.client.next() else { return false };
            let params = &message["params"];
            if message["method"] == "textDocument/publishDiagnostics" {
                let uri = params["uri"].as_str().unwrap().to_owned();
                self.versions.insert(uri.clone(), params["version"].clone());
                self.shown.insert(uri, params["diagnostics"].clone());
                self.shown.retain(|_, diagnostics| *diagnostics != json!([]));
            }
            let is_check =
                params["token"].as_str().is_some_and(|token| token.starts_with("tom-lsp/check/"));
            self.finished_checks += usize::from(is_check && params["value"]["kind"] == "end");
        }
        true
    }

    /// Waits for one more check of the project than has been seen to end.
    pub fn finish_check(&mut self) {
        let before = self.finished_checks;
        assert!(self.comes_to(|screen| screen.finished_checks > before));
    }

    pub fn has_answered(&self, uri: &str, version: i64) -> bool {
        self.versions.get(uri).is_some_and(|answered| *answered == version)
    }

    /// `name: code` for each error, in order.
    pub fn errors(&self) -> Vec<String> {
        let of_file = |(uri, diagnostics): (&String, &Value)| {
            let name = uri.rsplit('/').next().unwrap().to_owned();
            let errors =
                diagnostics.as_array().unwrap().iter().filter(|found| found["severity"] == 1);
            errors
                .map(|found| format!("{name}: {}", found["code"].as_str().unwrap()))
                .collect::<Vec<_>>()
        };
        self.shown.iter().flat_map(of_file).collect()
    }

    #[track_caller]
    pub fn expect(&mut self, errors: &[&str]) {
        assert!(self.comes_to(|screen| screen.errors() == errors), "{:?}", self.errors());
    }
}
