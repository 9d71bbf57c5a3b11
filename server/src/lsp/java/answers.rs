//! Brings jdtls's answers back through the source map. What mentions or touches text that we made
//! is left out.

use std::path::PathBuf;
use std::sync::Arc;

use base::files::{FileId, Files};
use base::text::{Edit, Span};
use ide::{FileEdits, Place};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::super::convert::Converter;
use super::super::view::View;
use super::shadow::{Document, path_of};

pub struct Answers {
    pub view: View,
    pub files: Files,
    /// The file that was asked about. The next field is the unit that holds the place.
    pub file: FileId,
    pub root: Arc<Document>,
    pub documents: FxHashMap<PathBuf, Arc<Document>>,
}

/// Each name that we make has a dollar after its start, but for a few.
fn is_made(text: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    text.split(|c| !is_word(c)).any(|word| {
        matches!(word, "$Unknown" | "$Package" | "$T" | "tom__arg")
            || word
                .rfind('$')
                .is_some_and(|at| at > 0 && word[at + 1..].bytes().all(|c| c.is_ascii_digit()))
    })
}

impl Answers {
    fn converter(&self) -> Converter<'_> {
        Converter { view: &self.view, files: &self.files }
    }

    /// jdtls gives all its changes as one edit, from the first to the last.
    fn edit(&self, document: &Document, edit: &Value) -> Option<Vec<FileEdits>> {
        let (span, new) = (document.span(&edit["range"])?, edit["newText"].as_str()?);
        let in_source = |change: Edit| {
            let Span { start, end } = change.span;
            let moved = Span { start: span.start + start, end: span.start + end };
            let (text, mut place) = document.unit.to_source(moved)?;
            if place.is_empty() && text[..place.start as usize].ends_with('`') {
                place = Span::empty(place.start - 1);
            }
            (text.file == self.file && !is_made(&change.text)).then(|| FileEdits {
                text: text.clone(),
                edits: vec![Edit::replace(place, change.text)],
            })
        };
        base::text::changes(document.unit.text.get(span.range())?, new)
            .into_iter()
            .map(in_source)
            .collect()
    }

    fn own_range(&self, range: &Value) -> Option<Range> {
        let (text, span) = self.root.unit.to_source(self.root.span(range)?)?;
        (text.file == self.file).then(|| self.view.range(text, span))
    }

    pub fn completion(&self, mut answer: Value) -> Option<CompletionResponse> {
        let is_incomplete = answer["isIncomplete"] == true;
        let items: Vec<Value> = serde_json::from_value(answer["items"].take()).ok()?;
        let items = items.into_iter().filter_map(|item| self.item(item)).collect();
        Some(CompletionList { is_incomplete, items }.into())
    }

    fn item(&self, mut item: Value) -> Option<CompletionItem> {
        if is_made(item["label"].as_str()?) {
            return None;
        }
        if !item["textEdit"].is_null() {
            item["textEdit"]["range"] = json!(self.own_range(&item["textEdit"]["range"])?);
        }
        // A fragment cannot hold the imports of its program.
        let imports = item["additionalTextEdits"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|edit| self.edit(&self.root, edit))
            .flatten()
            .map(|FileEdits { text, edits }| {
                TextEdit::new(self.view.range(&text, edits[0].span), edits[0].text.clone())
            });
        item["additionalTextEdits"] = json!(imports.collect::<Vec<_>>());
        // The fields that were just removed are for jdtls alone.
        let whole = serde_json::from_value(item).ok()?;
        Some(CompletionItem { data: None, command: None, ..whole })
    }

    pub fn hover(&self, answer: &Value) -> Option<Hover> {
        let contents = &answer["contents"];
        let parts = contents.as_array().map_or(std::slice::from_ref(contents), Vec::as_slice);
        let is_markdown = self.view.abilities.hover_markdown;
        let show = |part: &Value| match (part["value"].as_str(), part["language"].as_str()) {
            (Some(code), Some(language)) if is_markdown => {
                Some(format!("```{language}\n{code}\n```"))
            }
            (value, _) => value.or(part.as_str()).filter(|text| !text.is_empty()).map(String::from),
        };
        // A local's line ends with the method that holds it, which may be ours.
        let cut = |text: String| match text
            .split_once(" - ")
            .filter(|(_, method)| is_made(method) || method.contains(".visit_"))
        {
            Some((before, rest)) => {
                format!("{before}{}", rest.find('\n').map_or("", |end| &rest[end..]))
            }
            None => text,
        };
        let value = parts.iter().filter_map(show).map(cut).collect::<Vec<_>>().join("\n\n");
        let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        (!value.is_empty() && !is_made(&value)).then_some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: None,
        })
    }

    pub fn location(&self, place: &Value) -> Option<Location> {
        let document = self.documents.get(&path_of(&place["uri"])?)?;
        let span = document.span(&place["range"])?;
        let (text, span) =
            document.unit.blame(span).filter(|_| document.unit.is_copied(span.start))?;
        self.converter().location(&Place { text: text.clone(), span })
    }

    /// Only if each of its edits falls in the user's text of the file that was asked about.
    pub fn action(&self, action: &Value, fixed: &Diagnostic) -> Option<CodeActionOrCommand> {
        let edit = if action["edit"].is_null() {
            &action["command"]["arguments"][0]
        } else {
            &action["edit"]
        };
        let mut all = Vec::new();
        for (url, edits) in edit["changes"].as_object()? {
            let document = self.documents.get(&path_of(&url.as_str().into())?)?;
            for edit in edits.as_array()? {
                all.extend(self.edit(document, edit)?);
            }
        }
        let title = action["title"].as_str().filter(|title| !all.is_empty() && !is_made(title))?;
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: title.into(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![fixed.clone()]),
            edit: Some(self.converter().workspace_edit(&[(&all, None)])),
            ..Default::default()
        }))
    }
}

pub fn signature_help(answer: Value) -> Option<SignatureHelp> {
    let is_ours = |signature: &SignatureInformation| {
        signature.label.contains("Object... parts")
            || signature.label.starts_with("use(Object value)")
    };
    let help: SignatureHelp = serde_json::from_value(answer).ok()?;
    (!help.signatures.is_empty() && !help.signatures.iter().any(is_ours)).then_some(help)
}

/// The source of a compiled class, or what jdtls makes of it, as a file in the cache folder.
pub fn written_out(place: &Value, text: &str) -> Option<Location> {
    let class = place["uri"].as_str()?.split('?').next()?.rsplit('/').next()?;
    let name: String = class.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let path = crate::library_classes::written_out(&name, text)?;
    Some(Location::new(
        Url::from_file_path(path).ok()?,
        serde_json::from_value(place["range"].clone()).ok()?,
    ))
}
