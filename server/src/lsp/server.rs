//! Routes each message. A notification changes the state at once, and a request is answered from a
//! view of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;
use tokio::sync::Semaphore;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::Abilities;
use super::convert::text_position;
use super::requests::{Request, display, editing, hierarchies, lenses, navigation, running};
use super::serialized::Serialized;
use super::spelling::path_of;
use super::state::Shared;
use super::{configuration, generated_sources, java, project_check, publish, watch};
use base::files::TextChange;

pub struct Server {
    shared: Arc<Shared>,
    java: Arc<java::Bridge>,
    /// Requests past these wait without a thread, and cost nothing to cancel.
    workers: Arc<Semaphore>,
    /// Evaluations run one at a time, so that terms that diverge never take all the workers.
    evaluations: Semaphore,
    /// Tells of each save, and of each change of the settings.
    saves: tokio::sync::watch::Sender<()>,
}

pub const WORKERS: usize = 6;

/// tower-lsp cancels a request by dropping its future, which this passes on to the work.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Server {
    pub fn new(client: Client) -> Self {
        let shared = Arc::new(Shared::new(client));
        Self {
            java: Arc::new(java::Bridge::new(shared.clone())),
            shared,
            workers: Arc::new(Semaphore::new(WORKERS)),
            evaluations: Semaphore::new(1),
            saves: Default::default(),
        }
    }

    pub(super) async fn answer<P: Send + 'static, R: Send + 'static>(
        &self,
        params: P,
        handler: fn(&Request, P) -> R,
    ) -> Result<R> {
        let (view, guard) = (self.shared.view(), CancelOnDrop(Arc::default()));
        let (is_cancelled, permit) = (guard.0.clone(), self.workers.clone().acquire_owned().await);
        let (shared, has_jdtls) = (self.shared.clone(), self.java.has_jdtls());
        let work = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            let request =
                Request { view: &view, shared: &shared, is_cancelled: &is_cancelled, has_jdtls };
            handler(&request, params)
        });
        work.await
            .map_err(|panic| Error { message: panic.to_string().into(), ..Error::internal_error() })
    }

    pub async fn trace(&self, params: TextDocumentPositionParams) -> Result<Option<String>> {
        self.answer(params, lenses::trace).await
    }

    pub async fn compare_systems(&self, params: CodeLensParams) -> Result<Option<String>> {
        self.answer(params, lenses::compare_systems).await
    }

    pub async fn tests(&self, _: serde_json::Value) -> Result<Vec<serde_json::Value>> {
        self.answer((), running::tests).await
    }

    pub async fn java_status(&self) -> Result<java::Status> {
        Ok(self.java.status())
    }

    pub async fn explain(&self, params: TextDocumentPositionParams) -> Result<Option<String>> {
        self.answer(params, display::explain).await
    }

    pub async fn complete(&self, params: CompletionParams) -> Result<Serialized> {
        let (view, at) = (self.shared.view(), params.text_document_position.clone());
        *self.shared.completed.lock() = Some(at.text_document.clone());
        let may_be_java = !editing::is_include_trigger(&params.context);
        let (ours, is_at_a_loss) = self.answer(params, editing::completion).await?.unzip();
        if may_be_java
            && is_at_a_loss == Some(true)
            && let Some(theirs) = java::completion(&self.java, view, &at).await
        {
            return Ok(Serialized::of(&theirs));
        }
        Ok(Serialized::of(&ours))
    }

    pub async fn outline(&self, params: DocumentSymbolParams) -> Result<Serialized> {
        self.answer(params, |request, params| {
            Serialized::of(&navigation::document_symbols(request, params))
        })
        .await
    }

    pub async fn folds(&self, params: FoldingRangeParams) -> Result<Serialized> {
        self.answer(params, |request, params| Serialized::of(&display::folds(request, params)))
            .await
    }

    pub async fn all_tokens(&self, params: SemanticTokensParams) -> Result<Serialized> {
        self.answer(params, |request, params| Serialized::of(&display::all_tokens(request, params)))
            .await
    }
}

fn urls(folders: Vec<WorkspaceFolder>) -> Vec<Url> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

fn refusal(reason: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error {
        code: ErrorCode::ServerError(REQUEST_FAILED),
        message: format!("Cannot rename: {reason}").into(),
        data: None,
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(&params.capabilities);
        let capabilities = abilities.offer();
        self.shared.update(|state| state.view.abilities = Arc::new(abilities));
        watch::start(&self.shared);
        let listed = params.workspace_folders.filter(|folders| !folders.is_empty());
        configuration::add_folders(
            &self.shared,
            listed.map_or(Vec::from_iter(params.root_uri), urls),
        );
        configuration::set_settings(
            &self.shared,
            params.initialization_options.unwrap_or_default(),
        );
        // The task first runs after this answer is sent, since it is on this same thread.
        tokio::spawn(publish::run(self.shared.clone()));
        let server_info = Some(ServerInfo {
            name: "tom-lsp".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (shared, abilities) = (self.shared.clone(), self.shared.view().abilities);
        if abilities.configuration {
            configuration::pull(&shared);
        }
        if abilities.watches_files {
            tokio::spawn(watch::register(shared.clone()));
        }
        if abilities.registers_formatting {
            let client = shared.client.clone();
            tokio::spawn(async move {
                client.register_capability(super::capabilities::formatting()).await
            });
        }
        tokio::spawn(java::run(self.java.clone()));
        tokio::spawn(generated_sources::run(shared.clone(), self.saves.subscribe()));
        tokio::spawn(project_check::run(shared));
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        let path = path_of(&uri);
        self.shared.update(|state| {
            state.view.files.open(&path, version, &text);
            Arc::make_mut(&mut state.view.open).insert(path, uri);
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let changes = params.content_changes.iter().map(|change| TextChange {
            range: change.range.map(|range| [range.start, range.end].map(text_position)),
            text: &change.text,
        });
        let is_open = self.shared.update(|state| {
            let columns = state.view.abilities.columns;
            state.view.files.edit(&path_of(&uri), version, changes, columns)
        });
        if !is_open {
            tracing::warn!("an edit to {uri}, which is not open, is ignored");
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let path = path_of(&params.text_document.uri);
        self.shared.saved.lock().push(path.clone());
        self.shared.disk_changed(|disk| disk.touch_spelled(&path));
        self.shared.layout_changed.notify_one();
        self.java.saved();
        self.saves.send_replace(());
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let path = path_of(&params.text_document.uri);
        self.shared.update(|state| {
            Arc::make_mut(&mut state.view.open).remove(&path);
            state.view.files.close(&path);
            Arc::make_mut(&mut state.view.java_findings).retain(|file, _| **file != *path);
        });
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths = params.changes.iter().map(|change| path_of(&change.uri));
        self.shared.disk_changed(|disk| paths.filter(|path| disk.touch_spelled(path)).count() > 0);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get("tom") {
            None if self.shared.view().abilities.configuration => configuration::pull(&self.shared),
            _ => configuration::set_settings(&self.shared, params.settings),
        }
        self.saves.send_replace(());
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        configuration::remove_folders(&self.shared, &urls(params.event.removed));
        configuration::add_folders(&self.shared, urls(params.event.added));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.answer(params, display::diagnostics).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let (view, at) = (self.shared.view(), params.text_document_position_params.clone());
        Ok(match self.answer(params, display::hover).await? {
            None => java::hover(&self.java, view, &at).await,
            ours => ours,
        })
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (view, at) = (self.shared.view(), params.text_document_position_params.clone());
        Ok(match self.answer(params, navigation::definition).await? {
            None => java::locations(&self.java, view, &at, "textDocument/definition", json!({}))
                .await
                .map(Into::into),
            ours => ours,
        })
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer(params, navigation::type_definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let context = json!({ "context": params.context });
        let (view, at) = (self.shared.view(), params.text_document_position.clone());
        Ok(match self.answer(params, navigation::references).await? {
            None => {
                java::locations(&self.java, view, &at, "textDocument/references", context).await
            }
            ours => ours,
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer(params, navigation::highlights).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.answer(params, navigation::links).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.answer(params, navigation::workspace_symbols).await
    }

    async fn prepare_type_hierarchy(
        &self,
        params: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.answer(params, hierarchies::prepare_types).await
    }

    async fn supertypes(
        &self,
        params: TypeHierarchySupertypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.answer(params, hierarchies::supertypes).await
    }

    async fn subtypes(
        &self,
        params: TypeHierarchySubtypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.answer(params, hierarchies::subtypes).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(params, display::inlay_hints).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.answer(params, display::tokens_in_range).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(params, display::selections).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(params, lenses::lenses).await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        let _turn = self.evaluations.acquire().await;
        self.answer(lens, lenses::resolve).await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        let document = self.shared.completed.lock().clone();
        self.answer((item, document), editing::resolve).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let (view, at) = (self.shared.view(), params.text_document_position_params.clone());
        Ok(match self.answer(params, editing::signature_help).await? {
            None => java::signature_help(&self.java, view, &at).await,
            ours => ours,
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (view, asked) = (self.shared.view(), params.clone());
        let mut all = self.answer(params, editing::actions).await?;
        if let Some(ours) = &mut all {
            java::add_actions(&self.java, view, &asked, ours).await;
        }
        Ok(all)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer((params.text_document, None), editing::format).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.answer((params.text_document, Some(params.range)), editing::format).await
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.answer(params, editing::files_renamed).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer(params, hierarchies::implementations).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.answer(params, hierarchies::prepare_calls).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.answer(params.item, hierarchies::incoming_calls).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.answer(params.item, hierarchies::outgoing_calls).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer(params, editing::prepare_rename).await?.transpose().map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (edit, notice) =
            self.answer(params, editing::rename).await?.transpose().map_err(refusal)?.unzip();
        notice.into_iter().flatten().for_each(|notice| self.shared.tell(MessageType::INFO, notice));
        Ok(edit)
    }
}
