//! A small client that drives the real binary over its standard streams.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

/// How long to wait before a test counts as hung. It measures nothing.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    inbox: Receiver<Value>,
    /// What arrived while something else was awaited.
    pub passed: VecDeque<Value>,
    last_id: u64,
    /// The version that was sent with the latest opening or edit.
    pub version: i64,
}

pub fn command() -> Command {
    command_of(env!("CARGO_BIN_EXE_tom-lsp").as_ref())
}

/// A build of the binary, apart from the user's own Tom, cache and Java tools.
pub fn command_of(program: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .env("TOM_LSP_UNTRUSTED", "1")
        .env_remove("TOM_HOME")
        .env_remove("CLICOLOR_FORCE")
        .env("XDG_CACHE_HOME", std::path::absolute(env!("CARGO_TARGET_TMPDIR")).unwrap());
    command
}

pub fn url(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

pub fn range(start: [usize; 2], end: [usize; 2]) -> Value {
    json!({ "start": { "line": start[0], "character": start[1] }, "end": { "line": end[0], "character": end[1] } })
}

/// Panics on anything that is no frame, so that stray output fails every test.
pub fn read_frame(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body =
        vec![0; header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

impl Client {
    /// Fills in what `params` leaves out of `initialize`. Returns the server's capabilities too.
    pub fn start(mut command: Command, root: Option<&Path>, mut params: Value) -> (Self, Value) {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, inbox) = channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_frame(&mut output))
                .try_for_each(|message| sender.send(message))
        });
        let mut client = Self { process, inbox, passed: VecDeque::new(), last_id: 0, version: 0 };
        params["rootUri"] = json!(root.map(url));
        if params["capabilities"].is_null() {
            params["capabilities"] = json!({ "textDocument": {
                "hover": { "contentFormat": ["markdown"] },
                "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            }});
        }
        let capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        (client, capabilities)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    pub fn answer(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut answer = self.answer(id);
        assert_eq!(answer["error"], Value::Null, "{method}");
        answer["result"].take()
    }

    /// The first such message that no earlier wait took. The server's own requests are answered
    /// with null.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(message) =
            self.passed.iter().position(&is_wanted).and_then(|at| self.passed.remove(at))
        {
            return message;
        }
        loop {
            let message = self
                .inbox
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|error| panic!("{error}, after {:?}", self.passed.back()));
            if is_wanted(&message) {
                return message;
            }
            self.agree(&message);
            self.passed.push_back(message);
        }
    }

    /// The oldest message that no wait took. `None` if the server stays silent.
    pub fn next(&mut self) -> Option<Value> {
        self.next_within(PATIENCE)
    }

    pub fn next_within(&mut self, patience: Duration) -> Option<Value> {
        if let Some(message) = self.passed.pop_front() {
            return Some(message);
        }
        let message = self.inbox.recv_timeout(patience).ok()?;
        self.agree(&message);
        Some(message)
    }

    fn agree(&mut self, message: &Value) {
        if !message["method"].is_null() && !message["id"].is_null() {
            self.send(json!({ "id": message["id"], "result": null }));
        }
    }

    /// The next diagnostics for `uri` that satisfy `is_wanted`, which sees the notification's
    /// parameters.
    pub fn published(&mut self, uri: &str, is_wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let is_push = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
        };
        let mut message = self.wait(|message| is_push(message) && is_wanted(&message["params"]));
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    pub fn latest(&mut self, uri: &str) -> Vec<Value> {
        let version = self.version;
        self.published(uri, |params| params["version"] == version)
    }

    pub fn open(&mut self, uri: &str, text: &str) -> &mut Self {
        self.version += 1;
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "tom", "version": self.version, "text": text } }),
        );
        self
    }

    /// A null range replaces the whole text.
    pub fn edit(&mut self, uri: &str, range: Value, text: &str) -> &mut Self {
        self.version += 1;
        let document = json!({ "uri": uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": text }] }),
        );
        self
    }
}

/// The parameters of a request at a position.
pub fn at(uri: &str, [line, character]: [usize; 2]) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The text after the protocol's edits. Its columns must be those of ASCII.
pub fn apply(text: &str, edits: &[Value]) -> String {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let mut edits: Vec<&Value> = edits.iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut edited = text.to_owned();
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        edited.replace_range(range, edit["newText"].as_str().unwrap());
    }
    edited
}
