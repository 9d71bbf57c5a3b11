//! The Language Server Protocol: conversion and scheduling. Knows nothing of the typing rules.

mod background;
mod capabilities;
mod configuration;
mod convert;
mod frames;
mod generated_sources;
mod indexing;
mod java;
mod project_check;
mod publish;
mod renaming;
mod requests;
mod serialized;
mod server;
mod session;
mod spelling;
mod state;
mod view;
mod watch;

use std::process::ExitCode;

use tower_lsp::LspService;

use server::Server;
use syntax::STACK_SIZE;

/// Serves an editor. If `client` is given, the server ends when that process does.
pub fn serve(client: Option<i64>) -> ExitCode {
    let level = std::env::var("TOM_LSP_LOG")
        .ok()
        .and_then(|level| level.parse().ok())
        .unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level).init();
    // One thread passes messages. All analysis runs on the blocking pool.
    let mut builder = tokio::runtime::Builder::new_current_thread();
    // Each thread keeps a heap of its own. Beyond the requests, some are needed for diagnostics and
    // for watching.
    builder.enable_time().thread_stack_size(STACK_SIZE).max_blocking_threads(server::WORKERS + 4);
    let runtime = match builder.build() {
        Ok(runtime) => runtime,
        Err(error) => {
            tracing::error!("cannot start: {error}");
            return ExitCode::from(2);
        }
    };
    let (output, writer) = frames::write_to(std::io::stdout());
    let was_shut_down = runtime.block_on(async {
        let (service, socket) = LspService::build(Server::new)
            .custom_method("tom/explain", Server::explain)
            .custom_method("tom/compareSystems", Server::compare_systems)
            .custom_method("tom/trace", Server::trace)
            .custom_method("tom/tests", Server::tests)
            .custom_method("tom/javaStatus", Server::java_status)
            .custom_method(serialized::COMPLETION, Server::complete)
            .custom_method(serialized::OUTLINE, Server::outline)
            .custom_method(serialized::FOLDS, Server::folds)
            .custom_method(serialized::TOKENS, Server::all_tokens)
            .finish();
        session::run(service, socket, frames::read_from(std::io::stdin()), output, client).await
    });
    // Neither an analysis in progress nor a client that has stopped reading may delay the exit.
    runtime.shutdown_background();
    _ = writer.recv_timeout(std::time::Duration::from_secs(1));
    ExitCode::from(u8::from(!was_shut_down))
}
