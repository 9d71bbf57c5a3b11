//! Requests that help to write or change code.

use tower_lsp::lsp_types::*;

use super::super::capabilities::Abilities;
use super::super::convert::{documentation, is_wanted};
use super::{Document, Request};
use base::files::Files;
use base::text::Span;
use ide::completion::{self, Kind};
use ide::rename::{self, Renamed};
use ide::rule_files;

/// Returns the list, and whether it has nothing for the word, so that jdtls is worth the wait.
pub fn completion(request: &Request, params: CompletionParams) -> Option<(CompletionList, bool)> {
    let (view, at) = (request.view, params.text_document_position);
    if is_include_trigger(&params.context) {
        let (_, text) = request.text_if(&at.text_document, |_| true)?;
        if !completion::is_in_include(&text, view.offset(&text, at.position)) {
            return None;
        }
    }
    // The first island of a file is completed too.
    let (document, Span { start: offset, .. }) =
        request.near_if(&at.text_document, Range::new(at.position, at.position), |text| {
            !syntax::is_perl(text)
        })?;
    let found = match &document {
        Document::Tom(analysis) => completion::complete(
            request.project(analysis.files()),
            &request.with_libraries(analysis),
            offset,
        ),
        Document::Rules(files, rules) => rule_files::completion::complete(files, rules, offset),
    };
    let range = view.range(document.text(), found.replaces);
    let is_at_a_loss = !found.has_match(document.text());
    let items = found.items.into_iter().enumerate().map(|(rank, item)| {
        let about = match &document {
            Document::Tom(analysis)
                if item.kind == Kind::Operator && !view.abilities.resolves_documentation =>
            {
                completion::operator_documentation(analysis, &item.label)
            }
            _ => None,
        };
        let snippet = item.snippet.filter(|_| view.abilities.snippets);
        let (is_snippet, text) = (snippet.is_some(), snippet.unwrap_or_else(|| item.label.clone()));
        // A range for each item would double the size of the answer, and an editor knows where a
        // plain word starts.
        let (insert_text, text_edit) = match item.kind {
            Kind::File | Kind::Construct => (None, Some(TextEdit::new(range, text).into())),
            _ => (is_snippet.then_some(text), None),
        };
        CompletionItem {
            kind: Some(match item.kind {
                Kind::Variable => CompletionItemKind::VARIABLE,
                Kind::Slot => CompletionItemKind::FIELD,
                Kind::Operator => CompletionItemKind::CONSTRUCTOR,
                Kind::Sort | Kind::Class => CompletionItemKind::CLASS,
                Kind::Module => CompletionItemKind::MODULE,
                Kind::File => CompletionItemKind::FILE,
                Kind::Construct | Kind::Keyword => CompletionItemKind::KEYWORD,
                Kind::Method => CompletionItemKind::METHOD,
            }),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            documentation: documentation(
                &about.unwrap_or(item.documentation),
                view.abilities.completion_markdown,
            ),
            sort_text: Some(format!("{rank:02}")),
            preselect: (rank == 0 && found.is_exact).then_some(true),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            // Neovim filters an item that has a range only if it has this too.
            filter_text: (item.kind == Kind::Construct).then(|| item.label.clone()),
            insert_text,
            text_edit,
            label_details: (view.abilities.label_details && !item.suffix.is_empty()).then_some(
                CompletionItemLabelDetails { detail: Some(item.suffix), description: None },
            ),
            additional_text_edits: item
                .import
                .map(|edit| vec![TextEdit::new(view.range(document.text(), edit.span), edit.text)]),
            label: item.label,
            ..Default::default()
        }
    });
    let list = CompletionList { is_incomplete: found.is_incomplete, items: items.collect() };
    Some((list, is_at_a_loss))
}

pub fn is_include_trigger(context: &Option<CompletionContext>) -> bool {
    let typed = context.as_ref().and_then(|context| context.trigger_character.as_ref());
    typed.is_some_and(|typed| super::super::capabilities::INCLUDE_TRIGGERS.contains(typed))
}

/// Completes the details of an item of the last list, which was asked for in `document`.
pub fn resolve(
    request: &Request,
    (mut item, document): (CompletionItem, Option<TextDocumentIdentifier>),
) -> CompletionItem {
    let is_operator =
        item.kind == Some(CompletionItemKind::CONSTRUCTOR) && item.documentation.is_none();
    let found = document
        .filter(|_| is_operator)
        .and_then(|document| request.near(&document, Range::default()));
    if let Some((Document::Tom(analysis), _)) = found {
        let about = completion::operator_documentation(&analysis, &item.label).unwrap_or_default();
        item.documentation = documentation(&about, request.view.abilities.completion_markdown);
    }
    item
}

pub fn signature_help(request: &Request, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let abilities = &request.view.abilities;
    let (Document::Tom(analysis), offset) =
        request.near_cursor(&params.text_document_position_params)?
    else {
        return None;
    };
    let all = ide::signature_help::signature_help(
        &request.with_libraries_unless_jdtls(&analysis),
        offset,
    );
    let signatures: Vec<_> =
        all.into_iter().filter_map(|help| signature(abilities, help)).collect();
    let active_parameter = signatures.first()?.active_parameter;
    Some(SignatureHelp { signatures, active_signature: Some(0), active_parameter })
}

fn signature(
    abilities: &Abilities,
    help: ide::signature_help::SignatureHelp,
) -> Option<SignatureInformation> {
    // Past the last parameter, none is marked.
    let active_parameter = Some(help.active.unwrap_or(help.parameters.len()) as u32);
    let mut start = abilities.columns.count(help.label.split('(').next()?) + 1;
    let parameters = help.parameters.into_iter().map(|parameter| {
        let offsets = [start, start + abilities.columns.count(&parameter)];
        start = offsets[1] + ", ".len() as u32;
        let label = if abilities.label_offsets {
            ParameterLabel::LabelOffsets(offsets)
        } else {
            ParameterLabel::Simple(parameter)
        };
        ParameterInformation { label, documentation: None }
    });
    let (parameters, documentation) = (
        Some(parameters.collect()),
        documentation(&help.documentation, abilities.signature_markdown),
    );
    Some(SignatureInformation { label: help.label, documentation, parameters, active_parameter })
}

pub fn actions(request: &Request, params: CodeActionParams) -> Option<CodeActionResponse> {
    let view = request.view;
    if !view.abilities.action_literals {
        return None;
    }
    if let Some(action) = super::running::skeleton_action(request, &params.text_document) {
        return Some(vec![action.into()]);
    }
    let (document, within) = request.near(&params.text_document, params.range)?;
    let (files, _) = &view.files.seen_from(&super::path_of(&params.text_document.uri));
    let only = params.context.only.as_deref().unwrap_or_default();
    let organizes =
        !only.is_empty() && is_wanted(&params.context, &CodeActionKind::SOURCE_ORGANIZE_IMPORTS);
    let actions = match &document {
        Document::Tom(_) if organizes => {
            let whole = request.analysis(&params.text_document)?;
            Vec::from_iter(ide::actions::organize_imports(request.project(whole.files()), &whole))
        }
        Document::Tom(analysis) => {
            let (report, _) = ide::analysis::live::report(files, analysis.id());
            let findings = view.findings(files, analysis.id(), &report);
            let diagnostics = findings.as_ref().map_or(&[][..], |findings| &findings.diagnostics);
            ide::actions::for_diagnostics(request.project(files), analysis, diagnostics, within)
        }
        Document::Rules(_, rules) => rule_files::names::fixes(files, rules, within),
    };
    let actions = actions.into_iter().filter_map(|action| {
        let kind = if organizes {
            CodeActionKind::SOURCE_ORGANIZE_IMPORTS
        } else if action.fixes.is_some() {
            CodeActionKind::QUICKFIX
        } else {
            CodeActionKind::REFACTOR_REWRITE
        };
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            kind: Some(Some(kind).filter(|kind| is_wanted(&params.context, kind))?),
            title: action.title,
            diagnostics: action.fixes.map(|fixed| {
                let findings = ide::analysis::Findings::new(files, document.text(), vec![fixed]);
                request.converter(document.files()).diagnostics(Some(&findings))
            }),
            edit: Some(
                request.converter(document.files()).workspace_edit(&[(&[action.file], None)]),
            ),
            ..Default::default()
        }))
    });
    Some(actions.collect())
}

/// A refusal is silent, since many format on every save, and a syntax error is already marked.
pub fn format(
    request: &Request,
    (document, range): (TextDocumentIdentifier, Option<Range>),
) -> Option<Vec<TextEdit>> {
    let (files, text) = request.text_if(&document, |_| true)?;
    let mut edits = ide::format::format(&files, &text).ok()?;
    if let Some(span) = range.map(|range| request.view.span(&text, range)) {
        // The gap before a line starts on the line above.
        let start = base::text::line_around(&text, span.start).start;
        edits.retain(|edit| (start..=span.end).contains(&edit.span.end));
    }
    Some(
        edits
            .into_iter()
            .map(|edit| TextEdit::new(request.view.range(&text, edit.span), edit.text))
            .collect(),
    )
}

/// Returns the edits that let a class or a module follow the file that the user is renaming.
pub fn files_renamed(request: &Request, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let [renamed] = &params.files[..] else { return None };
    let [old, new] = [&renamed.old_uri, &renamed.new_uri]
        .map(|uri| Url::parse(uri).ok().map(|url| super::path_of(&url)));
    let (files, file) = request.view.files.seen_from(&old?);
    let renamed = rename::following_file(request.project(&files), &file, &new?)?;
    let (edit, _) = hand_over(request, &files, &Renamed { moved: None, ..renamed }).ok()?;
    Some(edit)
}

/// Converts a finished rename for the client, unless the user has edited its files since asking.
fn hand_over(
    request: &Request,
    files: &Files,
    renamed: &Renamed,
) -> Result<(WorkspaceEdit, Option<String>), String> {
    renamed.check_current(&request.shared.view().files)?;
    request.converter(files).renaming(renamed)
}

/// The error is the reason for a refusal.
pub fn prepare_rename(
    request: &Request,
    params: TextDocumentPositionParams,
) -> Option<Result<PrepareRenameResponse, String>> {
    let (document, offset) = request.place(&params)?;
    let prepared = match &document {
        Document::Tom(analysis) => rename::prepare(analysis, offset)?,
        Document::Rules(_, rules) => rule_files::names::prepare(rules, offset)?,
    };
    Some(
        prepared
            .map(|span| PrepareRenameResponse::Range(request.view.range(document.text(), span))),
    )
}

/// Returns the edits of a rename, with a notice for the user.
pub fn rename(
    request: &Request,
    params: RenameParams,
) -> Option<Result<(WorkspaceEdit, Option<String>), String>> {
    let (document, offset) = request.place(&params.text_document_position)?;
    let project = request.project(document.files());
    let renamed = match &document {
        Document::Tom(analysis) => rename::rename(project, analysis, offset, &params.new_name),
        Document::Rules(_, rules) => {
            rule_files::names::rename(project, rules, offset, &params.new_name)
        }
    };
    Some(renamed.and_then(|renamed| hand_over(request, document.files(), &renamed)))
}
