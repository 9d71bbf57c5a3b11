//! Passes messages between the streams and the service, with the remedies that tower-lsp needs.

use std::panic::AssertUnwindSafe;
use std::sync::mpsc::Sender;
use std::time::Duration;

use base::system::is_alive;
use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc::Receiver;
use tower::Service;
use tower_lsp::ClientSocket;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::frames::Frame;
use super::serialized;

/// Returns whether the client asked for a shutdown before it ended the session.
pub async fn run<S>(
    mut service: S,
    socket: ClientSocket,
    mut input: Receiver<Frame>,
    output: Sender<Vec<u8>>,
    client_process: Option<i64>,
) -> bool
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static, Error: Send>,
{
    let (mut to_client, mut from_client) = socket.split();
    let forwarded = output.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            send(&forwarded, &request);
        }
    });
    let mut was_shut_down = false;
    // A client in another container names a process that was never visible here.
    let mut clients: Vec<i64> = client_process.into_iter().filter(|&id| is_alive(id)).collect();
    loop {
        let message = match tokio::time::timeout(Duration::from_secs(1), input.recv()).await {
            Ok(Some(Ok(message))) => message,
            Ok(Some(Err(problem))) => {
                tracing::warn!("malformed message: {problem}");
                send(
                    &output,
                    &Response::from_error(
                        Id::Null,
                        Error { message: problem.into(), ..Error::parse_error() },
                    ),
                );
                continue;
            }
            Err(_) if clients.iter().copied().all(is_alive) => continue,
            Ok(None) | Err(_) => return was_shut_down,
        };
        let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
        if message.get("method").is_none()
            && (message.get("result").is_some() || message.get("error").is_some())
        {
            if let Ok(response) = serde_json::from_value(message) {
                _ = from_client.send(response).await;
            }
            continue;
        }
        let Ok(request) = serde_json::from_value::<Request>(repaired(message)) else {
            send(&output, &Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request()));
            continue;
        };
        let is_initialize = request.method() == "initialize";
        match request.method() {
            "exit" => return was_shut_down,
            "shutdown" => was_shut_down = true,
            "initialize" => {
                let named = request.params().and_then(|params| params["processId"].as_i64());
                clients.extend(named.filter(|&id| is_alive(id)));
            }
            // tower-lsp takes every such message for a notification, and gives no answer.
            method if let Some(id) = id.as_ref().filter(|_| method.starts_with("$/")) => {
                send(&output, &Response::from_error(id.clone(), Error::method_not_found()));
                continue;
            }
            _ => {}
        }
        if futures::future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
            return was_shut_down;
        }
        let (handled, output) =
            (AssertUnwindSafe(service.call(request)).catch_unwind(), output.clone());
        let is_in_order = id.is_none() || is_initialize;
        let mut answered = Box::pin(async move {
            let response = handled.await.map_or_else(
                |_| id.map(|id| Response::from_error(id, Error::internal_error())),
                |outcome| outcome.ok().flatten(),
            );
            if let Some(response) = response {
                let response = if is_initialize { with_type_hierarchy(response) } else { response };
                _ = output.send(serialized::body_of(&response));
            }
        });
        // A notification ends before the next message starts, and a request gets as far as taking
        // its snapshot.
        if is_in_order {
            answered.await;
        } else if (&mut answered).now_or_never().is_none() {
            tokio::spawn(answered);
        }
    }
}

fn send(output: &Sender<Vec<u8>>, message: &impl serde::Serialize) {
    // A client that is gone closes the input too, which ends the session.
    _ = serde_json::to_vec(message).map(|body| output.send(body));
}

/// Rewrites what clients send and the library does not expect.
fn repaired(mut message: Value) -> Value {
    if message["method"] == "shutdown" || message["method"] == "tom/javaStatus" {
        message.as_object_mut().map(|fields| fields.remove("params"));
    } else if let Some(route) = message["method"].as_str().and_then(serialized::route) {
        message["method"] = route.into();
    } else if message["method"] == "initialized" {
        message["params"] = serde_json::json!({});
    } else if let Some(Value::Object(workspace)) =
        message.pointer_mut("/params/capabilities/workspace")
    {
        // lsp-types 0.94 misspells this key.
        workspace.remove("diagnostics").map(|value| workspace.insert("diagnostic".into(), value));
    }
    message
}

/// lsp-types 0.94 has no field for this capability.
fn with_type_hierarchy(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Some(Value::Object(capabilities)) =
        result.as_mut().ok().and_then(|result| result.get_mut("capabilities"))
    {
        capabilities.insert("typeHierarchyProvider".into(), true.into());
    }
    Response::from_parts(id, result)
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tower_lsp::LspService;

    use super::super::server::Server;
    use super::*;

    async fn panic_in_handler(_: &Server) -> tower_lsp::jsonrpc::Result<()> {
        panic!("on the message thread")
    }

    async fn panic_in_analysis(server: &Server) -> tower_lsp::jsonrpc::Result<()> {
        server.answer((), |_, ()| panic!("on the blocking pool")).await
    }

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let builder = LspService::build(Server::new).custom_method("first", panic_in_handler);
        let (service, socket) = builder.custom_method("second", panic_in_analysis).finish();
        let ((input, frames), (output, bodies)) =
            (tokio::sync::mpsc::channel(8), std::sync::mpsc::channel());
        input
            .try_send(Ok(
                json!({ "jsonrpc": "2.0", "id": 0, "method": "initialize", "params": { "capabilities": {} } }),
            ))
            .unwrap();
        for (id, method) in [(1, "first"), (2, "second"), (3, "shutdown")] {
            input.try_send(Ok(json!({ "jsonrpc": "2.0", "id": id, "method": method }))).unwrap();
        }
        tokio::spawn(run(service, socket, frames, output, None));
        let read = move || {
            bodies
                .iter()
                .take(4)
                .map(|body| serde_json::from_slice(&body).unwrap())
                .collect::<Vec<Value>>()
        };
        let mut answers = tokio::task::spawn_blocking(read).await.unwrap();
        answers.sort_by_key(|answer| answer["id"].as_u64());
        assert_eq!(
            answers.iter().map(|answer| answer["error"]["code"].as_i64()).collect::<Vec<_>>(),
            [None, Some(-32603), Some(-32603), None]
        );
    }
}
