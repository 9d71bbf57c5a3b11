//! Asks jdtls what we could not answer. If it is not ready or is slow, there is no answer.

use std::sync::Arc;
use std::time::Duration;

use base::text::Span;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::*;

use super::super::convert::is_wanted;
use super::super::spelling::path_of;
use super::super::view::View;
use super::answers::Answers;
use super::bridge::{Bridge, Jdtls};
use super::problems;
use super::shadow::{Wanted, url_of};

const PATIENCE: Duration = Duration::from_secs(5);

/// A place of the user's, in the text that jdtls has.
struct Question {
    jdtls: Arc<Jdtls>,
    answers: Answers,
    span: Span,
    /// jdtls's own, that meet the span.
    diagnostics: Vec<Value>,
}

impl Question {
    async fn at(
        bridge: &Arc<Bridge>,
        view: View,
        document: &TextDocumentIdentifier,
        range: Range,
    ) -> Option<Self> {
        let jdtls = bridge.jdtls.lock().clone()?;
        let (bridge, path) = (bridge.clone(), path_of(&document.uri));
        let prepare = move || {
            let (files, file) = view.files.seen_from(&path);
            let text = files.text(&file).ok().filter(|text| syntax::is_tom(text))?;
            let asked = view.span(&text, range);
            let wanted = Wanted::of(&files, &file).ok()?;
            let mut shadow = jdtls.shadow.lock();
            shadow.focus_on(&jdtls.connection, wanted).ok()?;
            let (root, span) = shadow.focus.as_ref()?.roots.iter().find_map(|root| {
                let start = root.unit.from_source(&file, asked.start)?;
                let end = root.unit.from_source(&file, asked.end).filter(|&end| end >= start);
                Some((root.clone(), Span { start, end: end.unwrap_or(start) }))
            })?;
            let all = problems::current(&jdtls, &shadow, &root).unwrap_or_default();
            let is_here = |diagnostic: &&Value| {
                diagnostic["severity"] == 1
                    && root.span(&diagnostic["range"]).is_some_and(|marked| marked.meets(span))
            };
            let diagnostics = all.iter().filter(is_here).cloned().collect();
            let answers = Answers { view, files, file, root, documents: shadow.documents.clone() };
            drop(shadow);
            // The focus may have been taken from a file that was waiting for its diagnostics.
            bridge.shared.files_changed.notify_one();
            Some(Self { jdtls, answers, span, diagnostics })
        };
        spawn_blocking(prepare).await.ok()?
    }

    async fn at_cursor(
        bridge: &Arc<Bridge>,
        view: View,
        at: &TextDocumentPositionParams,
    ) -> Option<Self> {
        Self::at(bridge, view, &at.text_document, Range::new(at.position, at.position)).await
    }

    /// `params` gets the document and the position.
    async fn ask(&self, method: &str, mut params: Value) -> Option<Value> {
        let root = &self.answers.root;
        params["textDocument"] = json!({ "uri": url_of(&root.path) });
        params["position"] = json!(root.position(self.span.start));
        tokio::time::timeout(PATIENCE, self.jdtls.connection.ask(method, params)).await.ok()?.ok()
    }
}

pub async fn completion(
    bridge: &Arc<Bridge>,
    view: View,
    at: &TextDocumentPositionParams,
) -> Option<CompletionResponse> {
    let question = Question::at_cursor(bridge, view, at).await?;
    let answer = question.ask("textDocument/completion", json!({})).await?;
    spawn_blocking(move || question.answers.completion(answer)).await.ok()?
}

pub async fn hover(
    bridge: &Arc<Bridge>,
    view: View,
    at: &TextDocumentPositionParams,
) -> Option<Hover> {
    let question = Question::at_cursor(bridge, view, at).await?;
    question.answers.hover(&question.ask("textDocument/hover", json!({})).await?)
}

pub async fn signature_help(
    bridge: &Arc<Bridge>,
    view: View,
    at: &TextDocumentPositionParams,
) -> Option<SignatureHelp> {
    let question = Question::at_cursor(bridge, view, at).await?;
    super::answers::signature_help(question.ask("textDocument/signatureHelp", json!({})).await?)
}

/// Asks for definitions or references. A class of a jar or of the JDK is written out, for the
/// editor to open.
pub async fn locations(
    bridge: &Arc<Bridge>,
    view: View,
    at: &TextDocumentPositionParams,
    method: &str,
    params: Value,
) -> Option<Vec<Location>> {
    let question = Question::at_cursor(bridge, view, at).await?;
    let mut found: Vec<Value> = serde_json::from_value(question.ask(method, params).await?).ok()?;
    let compiled = found
        .iter()
        .position(|change| change["uri"].as_str().is_some_and(|uri| uri.starts_with("jdt:")));
    let mut contents = None;
    if let Some(place) =
        compiled.filter(|_| method.ends_with("definition")).map(|at| found.remove(at))
    {
        contents = question
            .ask("java/classFileContents", json!({ "uri": place["uri"] }))
            .await
            .map(|text| (place, text));
    }
    let convert = move || {
        let compiled =
            contents.and_then(|(place, text)| super::answers::written_out(&place, text.as_str()?));
        found
            .iter()
            .filter_map(|place| question.answers.location(place))
            .chain(compiled)
            .collect::<Vec<_>>()
    };
    spawn_blocking(convert).await.ok().filter(|found| !found.is_empty())
}

/// Adds jdtls's quick fixes after ours. A fix that we have at hand waits only a moment for them.
pub async fn add_actions(
    bridge: &Arc<Bridge>,
    view: View,
    params: &CodeActionParams,
    ours: &mut Vec<CodeActionOrCommand>,
) {
    const MOMENT: Duration = Duration::from_secs(1);
    let is_fix = |action: &&CodeActionOrCommand| match action {
        CodeActionOrCommand::CodeAction(action) => action.kind == Some(CodeActionKind::QUICKFIX),
        CodeActionOrCommand::Command(_) => false,
    };
    let fixes = ours.iter().take_while(is_fix).count();
    let patience = if fixes == 0 { PATIENCE } else { MOMENT };
    if let Ok(Some(theirs)) = tokio::time::timeout(patience, actions(bridge, view, params)).await {
        ours.splice(fixes..fixes, theirs);
    }
}

async fn actions(
    bridge: &Arc<Bridge>,
    view: View,
    params: &CodeActionParams,
) -> Option<Vec<CodeActionOrCommand>> {
    let is_java =
        |diagnostic: &&Diagnostic| diagnostic.code == Some(NumberOrString::String("java".into()));
    let fixed = params
        .context
        .diagnostics
        .iter()
        .find(is_java)
        .filter(|_| {
            view.abilities.action_literals && is_wanted(&params.context, &CodeActionKind::QUICKFIX)
        })?
        .clone();
    let question = Question::at(bridge, view, &params.text_document, fixed.range).await?;
    let range = question.diagnostics.first()?["range"].clone();
    let context = json!({ "diagnostics": question.diagnostics, "only": ["quickfix"] });
    let answer = question
        .ask("textDocument/codeAction", json!({ "range": range, "context": context }))
        .await?;
    let convert = move || {
        Some(
            answer
                .as_array()?
                .iter()
                .filter_map(|action| question.answers.action(action, &fixed))
                .collect(),
        )
    };
    spawn_blocking(convert).await.ok()?
}
