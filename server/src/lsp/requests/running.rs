//! The lenses that run and debug, the list of tests, and the offer of a skeleton. The editor does the work
//! of their commands, so the server itself never runs a program.

use base::files::{FileKind, Files, Text};
use base::text::Span;
use ide::runnables::runnables;
use ide::skeleton::skeleton;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::Request;

/// Plain Java is left to the editor's own Java tools.
fn is_ours(text: &Text) -> bool {
    syntax::is_tom(text) || (text.file.kind() != FileKind::Java && text.trim().is_empty())
}

pub fn lenses(request: &Request, document: &TextDocumentIdentifier) -> Option<Vec<CodeLens>> {
    let (files, text) = request.text_if(document, is_ours)?;
    let lens = |span: Span, title: &str, command: &str, argument: Value| CodeLens {
        range: request.view.range(&text, span),
        command: Some(Command::new(title.into(), command.into(), Some(vec![argument]))),
        data: None,
    };
    if let Some((title, edit)) = skeleton_edit(&files, &text, document) {
        return Some(vec![lens(Span::default(), title, "tom.applyEdit", json!(edit))]);
    }
    let mut lenses = Vec::new();
    for runnable in runnables(&files, &text.file) {
        let target = json!({ "uri": document.uri, "test": runnable.test });
        let (title, command) =
            if runnable.test.is_some() { ("Run Test", "tom.test") } else { ("Run", "tom.run") };
        let title = if runnable.is_class { "Run Tests" } else { title };
        lenses.extend([
            lens(runnable.span, title, command, target.clone()),
            lens(runnable.span, "Debug", "tom.debug", target),
        ]);
    }
    Some(lenses)
}

fn skeleton_edit(
    files: &Files,
    text: &Text,
    document: &TextDocumentIdentifier,
) -> Option<(&'static str, WorkspaceEdit)> {
    let (title, lines) = skeleton(files, text)?;
    let edits = vec![TextEdit::new(Range::default(), lines)];
    Some((title, WorkspaceEdit::new([(document.uri.clone(), edits)].into())))
}

pub fn skeleton_action(request: &Request, document: &TextDocumentIdentifier) -> Option<CodeAction> {
    let (files, text) = request.text_if(document, is_ours)?;
    let (title, edit) = skeleton_edit(&files, &text, document)?;
    Some(CodeAction {
        title: title.into(),
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(edit),
        ..Default::default()
    })
}

/// `tom/tests`: every test class and method of the workspace.
pub fn tests(request: &Request, (): ()) -> Vec<Value> {
    let (files, mut tests) = (&request.view.files, Vec::new());
    for listed in files.projects().project_files(None) {
        let Some(text) =
            files.text(&listed.file).ok().filter(|text| text.contains("junit") && is_ours(text))
        else {
            continue;
        };
        for runnable in
            runnables(files, &listed.file).into_iter().filter(|runnable| runnable.test.is_some())
        {
            let place = ide::Place { text: text.clone(), span: runnable.span };
            let location = request.converter(files).location(&place);
            tests.extend(location.map(|location| json!({ "name": runnable.test, "isClass": runnable.is_class, "location": location })));
        }
    }
    tests
}
