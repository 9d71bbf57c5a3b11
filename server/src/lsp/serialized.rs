//! Answers that grow with the file, or come with each key. tower-lsp turns each answer into a
//! `serde_json::Value`, which is slow and takes twenty times the room of its text, so these pass
//! through it as one string.

use serde::Serialize;
use serde_json::json;
use tower_lsp::jsonrpc::Response;

pub const COMPLETION: &str = "serialized/completion";
pub const OUTLINE: &str = "serialized/outline";
pub const FOLDS: &str = "serialized/folds";
pub const TOKENS: &str = "serialized/tokens";

/// The name that such a request is routed by, since tower-lsp's own routes cannot be replaced.
pub fn route(method: &str) -> Option<&'static str> {
    match method {
        "textDocument/completion" => Some(COMPLETION),
        "textDocument/documentSymbol" => Some(OUTLINE),
        "textDocument/foldingRange" => Some(FOLDS),
        "textDocument/semanticTokens/full" => Some(TOKENS),
        _ => None,
    }
}

#[derive(Serialize)]
pub struct Serialized {
    #[serde(rename = "$serialized")]
    text: String,
}

impl Serialized {
    pub fn of(answer: &impl Serialize) -> Self {
        Self { text: serde_json::to_string(answer).expect("the protocol's types are JSON") }
    }
}

/// The body of the message, with a serialized answer put in its place.
pub fn body_of(response: &Response) -> Vec<u8> {
    match response.result().and_then(|result| result["$serialized"].as_str()) {
        Some(text) => {
            format!(r#"{{"jsonrpc":"2.0","id":{},"result":{text}}}"#, json!(response.id())).into()
        }
        None => Serialized::of(response).text.into(),
    }
}
