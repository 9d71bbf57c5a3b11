//! What the client can take, and what the server offers it.

use tower_lsp::lsp_types::*;

use base::text::Columns;

/// The legend of the semantic tokens, in the order of `ide::semantic_tokens::Kind`.
const TOKEN_TYPES: [SemanticTokenType; 7] = [
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::METHOD,
    SemanticTokenType::TYPE,
    SemanticTokenType::PROPERTY,
];

const TOKEN_MODIFIERS: [SemanticTokenModifier; 2] =
    [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::READONLY];

/// The server uses nothing that the client does not declare.
#[derive(Clone, Debug, Default)]
pub struct Abilities {
    pub columns: Columns,
    pub hover_markdown: bool,
    pub completion_markdown: bool,
    pub resolves_documentation: bool,
    /// Whether the client lets formatting be registered, so that it can be offered for just the
    /// files that we format.
    pub registers_formatting: bool,
    pub signature_markdown: bool,
    pub snippets: bool,
    pub label_details: bool,
    pub renames_files: bool,
    pub label_offsets: bool,
    pub related_information: bool,
    pub faded_diagnostics: bool,
    pub pulls_diagnostics: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub refreshes_tokens: bool,
    pub nested_symbols: bool,
    pub action_literals: bool,
    pub prepares_rename: bool,
    pub versioned_edits: bool,
    pub confirms_edits: bool,
    pub progress: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub java_status: bool,
    pub most_folds: Option<usize>,
}

impl Abilities {
    pub fn of(capabilities: &ClientCapabilities) -> Self {
        let declared = serde_json::to_value(capabilities).unwrap_or_default();
        let at = |path: &str| declared.pointer(path).unwrap_or(&serde_json::Value::Null);
        let has = |path: &str| !at(path).is_null() && at(path) != false;
        let lists = |path: &str, wanted: serde_json::Value| {
            at(path).as_array().is_some_and(|values| values.contains(&wanted))
        };
        let markdown = |path: &str| {
            at(path)[0] == "markdown"
                || (lists(path, "markdown".into()) && at(path)[0] != "plaintext")
        };
        // A client that cannot be told to pull again would miss a change in another file.
        let pulls_diagnostics =
            has("/textDocument/diagnostic") && has("/workspace/diagnostic/refreshSupport");
        // Clients state these with the pushed diagnostics, and read pulled ones the same way.
        let diagnostics = "/textDocument/publishDiagnostics";
        Self {
            columns: if lists("/general/positionEncodings", "utf-8".into()) {
                Columns::Utf8
            } else {
                Columns::Utf16
            },
            hover_markdown: markdown("/textDocument/hover/contentFormat"),
            resolves_documentation: lists(
                "/textDocument/completion/completionItem/resolveSupport/properties",
                "documentation".into(),
            ),
            completion_markdown: markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            signature_markdown: markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_details: has("/textDocument/completion/completionItem/labelDetailsSupport"),
            renames_files: lists("/workspace/workspaceEdit/resourceOperations", "rename".into()),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            related_information: has(&format!("{diagnostics}/relatedInformation")),
            faded_diagnostics: lists(&format!("{diagnostics}/tagSupport/valueSet"), 1.into()),
            pulls_diagnostics,

            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            confirms_edits: has("/workspace/workspaceEdit/documentChanges")
                && has("/workspace/workspaceEdit/changeAnnotationSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            registers_formatting: has("/textDocument/formatting/dynamicRegistration"),
            java_status: has("/experimental/javaStatus"),
            most_folds: at("/textDocument/foldingRange/rangeLimit")
                .as_u64()
                .map(|most| most as usize),
        }
    }

    pub fn offer(&self) -> ServerCapabilities {
        let characters = |all: &str| Some(all.chars().map(String::from).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: SemanticTokensLegend {
                token_types: TOKEN_TYPES.into(),
                token_modifiers: TOKEN_MODIFIERS.into(),
            },
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
                CodeActionKind::SOURCE_ORGANIZE_IMPORTS,
            ]),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let pulled = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        let pattern = FileOperationPattern {
            glob: "**/*.{t,gom}".into(),
            matches: Some(FileOperationPatternKind::File),
            options: None,
        };
        let renamed_files = FileOperationRegistrationOptions {
            filters: vec![FileOperationFilter { scheme: Some("file".into()), pattern }],
        };
        ServerCapabilities {
            position_encoding: Some(if self.columns == Columns::Utf8 {
                PositionEncodingKind::UTF8
            } else {
                PositionEncodingKind::UTF16
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                // Not one that may end a line, where Enter would take an item.
                trigger_characters: characters(&["`%.", INCLUDE_TRIGGERS].concat()),
                resolve_provider: Some(true),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: characters("(,[="),
                ..Default::default()
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
            definition_provider: Some(OneOf::Left(true)),
            type_definition_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            code_action_provider: self.action_literals.then(|| actions.into()),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_formatting_provider: (!self.registers_formatting).then_some(OneOf::Left(true)),
            document_range_formatting_provider: (!self.registers_formatting)
                .then_some(OneOf::Left(true)),
            implementation_provider: Some(true.into()),
            call_hierarchy_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            diagnostic_provider: self
                .pulls_diagnostics
                .then_some(DiagnosticServerCapabilities::Options(pulled)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                    will_rename: Some(renamed_files),
                    ..Default::default()
                }),
            }),
            ..Default::default()
        }
    }
}

/// The characters that open the completion list only in an `%include`. A space must not be one: VS Code
/// opens no list for a word that is begun while it waits for the answer to a trigger.
pub const INCLUDE_TRIGGERS: &str = "{/";

pub fn formatting() -> Vec<Registration> {
    let selector = ["gom", "rew", "tom", "tomlang"]
        .map(|language| serde_json::json!({ "language": language }));
    let registration = |name: &str| Registration {
        id: name.into(),
        method: format!("textDocument/{name}"),
        register_options: Some(serde_json::json!({ "documentSelector": selector })),
    };
    ["formatting", "rangeFormatting"].map(registration).into()
}
