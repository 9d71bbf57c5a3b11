//! JSON-RPC with a child process.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tokio::sync::{Notify, oneshot, watch};

use super::super::frames::{self, Frame};

pub struct Connection {
    child: Mutex<Child>,
    output: mpsc::Sender<Vec<u8>>,
    input: tokio::sync::Mutex<tokio::sync::mpsc::Receiver<Frame>>,
    last_id: AtomicU64,
    /// One stays until it is answered, even if nobody waits any more, so that a hang shows.
    unanswered: Mutex<FxHashMap<u64, (Instant, oneshot::Sender<Value>)>>,
    is_ready: Notify,
    last_error_line: watch::Receiver<String>,
    /// The latest diagnostics that jdtls has sent, by path.
    pub diagnostics: Mutex<FxHashMap<std::path::PathBuf, Arc<Vec<Value>>>>,
    pub has_diagnostics: Notify,
}

impl Connection {
    /// To be called on a thread that lives as long as the server, since the child ends with it.
    pub fn spawn(mut command: Command) -> Result<Self, String> {
        tie_to_parent(&mut command);
        let spawned =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.map_err(|error| {
            format!("cannot run `{}`: {error}", command.get_program().display())
        })?;
        let streams = child.stdin.take().zip(child.stdout.take());
        let (input, output) = streams.ok_or("it has no streams")?;
        let errors = BufReader::new(child.stderr.take().ok_or("it has no streams")?);
        let (sender, last_error_line) = watch::channel(String::new());
        std::thread::spawn(move || {
            let lines = errors.split(b'\n').map_while(Result::ok);
            let lines = lines.map(|line| String::from_utf8_lossy(&line).trim().to_owned());
            lines.filter(|line| !line.is_empty()).for_each(|line| _ = sender.send(line));
        });
        Ok(Self {
            child: Mutex::new(child),
            output: frames::write_to(input).0,
            input: frames::read_from(output).into(),
            last_id: AtomicU64::new(0),
            unanswered: Mutex::default(),
            is_ready: Notify::new(),
            last_error_line,
            diagnostics: Mutex::default(),
            has_diagnostics: Notify::new(),
        })
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        _ = self.output.send(message.to_string().into_bytes());
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The result is null for an error. If the receiver is dropped, the answer is.
    pub fn ask(&self, method: &str, params: Value) -> oneshot::Receiver<Value> {
        let id = self.last_id.fetch_add(1, Ordering::Relaxed);
        let (sender, answer) = oneshot::channel();
        self.unanswered.lock().insert(id, (Instant::now(), sender));
        self.send(json!({ "id": id, "method": method, "params": params }));
        answer
    }

    /// Returns when the project has been imported.
    pub async fn initialize(&self, params: Value) {
        _ = self.ask("initialize", params).await;
        self.notify("initialized", json!({}));
        // An import that never ends is a hang too.
        self.unanswered.lock().insert(u64::MAX, (Instant::now(), oneshot::channel().0));
        self.is_ready.notified().await;
        self.unanswered.lock().remove(&u64::MAX);
    }

    /// Reads what the child sends, until it ends or hangs. Returns which.
    pub async fn failure(&self, patience: Duration) -> String {
        let mut input = self.input.lock().await;
        loop {
            match tokio::time::timeout(Duration::from_millis(500), input.recv()).await {
                Ok(Some(Ok(message))) => self.receive(message),
                Ok(None) => {
                    let ended = self
                        .end()
                        .map_or("it ended".into(), |status| format!("it ended with {status}"));
                    let said = self.last_words().await;
                    return if said.is_empty() {
                        ended
                    } else {
                        format!("{ended}, and said: {said}")
                    };
                }
                Ok(Some(Err(_))) | Err(_) => {}
            }
            let mut unanswered = self.unanswered.lock();
            if unanswered.values().any(|(since, _)| since.elapsed() > patience) {
                unanswered.clear();
                return format!("it did not answer for {} s", patience.as_secs());
            }
        }
    }

    /// The last line that the child wrote to standard error. A child of its own may still hold that
    /// stream open, so the end of it is not awaited for long.
    async fn last_words(&self) -> String {
        let mut line = self.last_error_line.clone();
        let closed = async { while line.changed().await.is_ok() {} };
        _ = tokio::time::timeout(Duration::from_millis(500), closed).await;
        self.last_error_line.borrow().clone()
    }

    fn receive(&self, mut message: Value) {
        let (id, mut params) = (message["id"].take(), message["params"].take());
        match message["method"].as_str() {
            None => {
                let waiting = id.as_u64().and_then(|id| self.unanswered.lock().remove(&id));
                waiting
                    .into_iter()
                    .for_each(|(_, sender)| _ = sender.send(message["result"].take()));
            }
            Some(_) if !id.is_null() => self.send(json!({ "id": id, "result": null })),
            Some("language/status") if params["type"] == "ServiceReady" => {
                self.is_ready.notify_one()
            }
            Some("textDocument/publishDiagnostics") => {
                let found =
                    serde_json::from_value(params["diagnostics"].take()).unwrap_or_default();
                self.diagnostics.lock().extend(
                    super::shadow::path_of(&params["uri"]).map(|path| (path, Arc::new(found))),
                );
                self.has_diagnostics.notify_one();
            }
            Some("window/logMessage") => tracing::debug!("jdtls: {}", params["message"]),
            Some(_) => {}
        }
    }

    pub fn end(&self) -> Option<std::process::ExitStatus> {
        let mut child = self.child.lock();
        self.unanswered.lock().clear();
        _ = child.kill();
        child.wait().ok()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.end();
    }
}

/// Makes jdtls end with this process, and give way to the editor and to us. On macOS jdtls
/// ends when its input closes or the process that it was told of is gone.
fn tie_to_parent(command: &mut Command) {
    #[cfg(target_os = "linux")]
    #[allow(unsafe_code, reason = "both are plain system calls, which are safe after a fork")]
    unsafe {
        use rustix::process::{Signal, nice, set_parent_process_death_signal};
        std::os::unix::process::CommandExt::pre_exec(command, || {
            _ = nice(10);
            Ok(set_parent_process_death_signal(Some(Signal::KILL))?)
        });
    }
    #[cfg(not(target_os = "linux"))]
    let _ = command;
}
