//! The result of each `eval` of a rule file. A lens is run only when the editor shows it, and stops
//! when the editor cancels.

use std::fmt::Write;

use ide::rule_files::comparison::Comparison;
use ide::rule_files::running::{self, evaluations};
use tower_lsp::lsp_types::*;

use super::Request;

const MOST_CHARACTERS: usize = 200;

pub fn lenses(request: &Request, params: CodeLensParams) -> Option<Vec<CodeLens>> {
    let Some((_, file)) = request.rule_file(&params.text_document) else {
        return super::running::lenses(request, &params.text_document);
    };
    let data = Some(params.text_document.uri.as_str().into());
    let lens = |(span, _)| CodeLens {
        range: request.view.range(&file.text, span),
        command: None,
        data: Option::clone(&data),
    };
    Some(evaluations(&file).into_iter().map(lens).collect())
}

pub fn resolve(request: &Request, lens: CodeLens) -> CodeLens {
    if lens.command.is_some() {
        return lens;
    }
    let command = match result(request, &lens) {
        Some(title) => {
            let place = serde_json::json!({ "textDocument": { "uri": lens.data }, "position": lens.range.start });
            Command::new(title, "tom.showTrace".into(), Some(vec![place]))
        }
        None => Command::new("not run".into(), String::new(), None),
    };
    CodeLens { command: Some(command), ..lens }
}

fn result(request: &Request, lens: &CodeLens) -> Option<String> {
    let uri = serde_json::from_value(lens.data.clone()?).ok()?;
    let (_, file) = request.rule_file(&TextDocumentIdentifier::new(uri))?;
    let offset = request.view.offset(&file.text, lens.range.start);
    let outcome = running::result(&file, offset, request.is_cancelled)?;
    let whole = format!("{}{outcome}", if outcome.stop.is_none() { "= " } else { "" });
    let mut shown: String = whole.chars().take(MOST_CHARACTERS).collect();
    if shown.len() < whole.len() {
        _ = write!(shown, "… ({} characters)", whole.chars().count());
    }
    Some(shown)
}

/// `tom/compareSystems`: what each system says of a rule file.
pub fn compare_systems(request: &Request, params: CodeLensParams) -> Option<String> {
    let (files, file) = request.rule_file(&params.text_document)?;
    Some(Comparison::of(&files, &file).in_full())
}

/// `tom/trace`: the steps of the `eval` at a position.
pub fn trace(request: &Request, params: TextDocumentPositionParams) -> Option<String> {
    let (_, file) = request.rule_file(&params.text_document)?;
    running::trace(&file, request.view.offset(&file.text, params.position), request.is_cancelled)
}
