//! The result of each `eval` of a rule file. A lens is run only when the editor shows it, and stops
//! when the editor cancels.

use std::fmt::Write;

use ide::rule_files::display::{compare, evaluations};
use rules::eval::{DEFAULT_STEPS, Options, evaluate};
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
    let title = result(request, &lens).unwrap_or_else(|| "not run".into());
    CodeLens { command: Some(Command::new(title, String::new(), None)), ..lens }
}

fn result(request: &Request, lens: &CodeLens) -> Option<String> {
    let uri = serde_json::from_value(lens.data.clone()?).ok()?;
    let (_, file) = request.rule_file(&TextDocumentIdentifier::new(uri))?;
    let offset = request.view.offset(&file.text, lens.range.start);
    let (_, term) = evaluations(&file).into_iter().find(|(span, _)| span.start == offset)?;
    let options = Options { steps: DEFAULT_STEPS, is_cancelled: request.is_cancelled, trace: None };
    let whole = evaluate(&file.program, term, &options)
        .map_or_else(|stop| stop.to_string(), |result| format!("= {result}"));
    let mut shown: String = whole.chars().take(MOST_CHARACTERS).collect();
    if shown.len() < whole.len() {
        _ = write!(shown, "… ({} characters)", whole.chars().count());
    }
    Some(shown)
}

/// `tom/compareSystems`: what each system says of a rule file.
pub fn compare_systems(request: &Request, params: CodeLensParams) -> Option<String> {
    let (files, file) = request.rule_file(&params.text_document)?;
    Some(compare(&files, &file, usize::MAX) + "\n")
}
