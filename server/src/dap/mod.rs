//! `tom-lsp debug`: the Debug Adapter Protocol, on standard input and output.
//!
//! ```text
//! editor ── protocol ──> this session ── lines ──> jvm::debugger ── JDI, on loopback ──> the program
//! ```
//!
//! One thread handles, in turn, the editor's requests, the debugger's answers and the program's output. The
//! program is our child, so it ends with the session. If we are killed, the debugger ends it.

mod frames;
mod program;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc::{self, Sender};

use program::Program;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::cli::explained;

enum Input {
    Request(Value),
    EditorEnded,
    Debugger(Value),
    DebuggerEnded,
    Output(&'static str, String),
    StreamEnded,
}

/// The body of a response, or why the request failed. `None` leaves it to the debugger's answer.
type Answer = Result<Option<Value>, String>;

struct Session {
    inputs: Sender<Input>,
    /// The number of the last message that was sent.
    sent: u64,
    program: Option<Program>,
    /// The requests that the debugger has yet to answer, each with its body if that is known already.
    waiting: FxHashMap<i64, (Value, Option<Value>)>,
    /// The number that the editor gives the first line, and the first column.
    first: [u32; 2],
    ended_streams: usize,
    /// The exception that the program is stopped on.
    exception: String,
}

pub fn serve() -> ExitCode {
    let (inputs, all) = mpsc::channel();
    let from_editor = inputs.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        let mut requests = std::iter::from_fn(|| frames::read(&mut input)).map(Input::Request);
        requests
            .try_for_each(|request| from_editor.send(request))
            .and_then(|()| from_editor.send(Input::EditorEnded))
    });
    let (waiting, exception) = Default::default();
    let mut session = Session {
        inputs,
        sent: 0,
        program: None,
        waiting,
        first: [1, 1],
        ended_streams: 0,
        exception,
    };
    for input in all {
        match input {
            Input::EditorEnded => break,
            Input::Request(request) if request["command"] == "disconnect" => {
                session.program = None;
                session.respond(&request, Ok(json!({})));
                break;
            }
            Input::Request(request) => session.request(request),
            Input::Debugger(message) => session.debugger_said(message),
            Input::DebuggerEnded => session.end_program(),
            Input::Output(category, text) => session.output(category, &text),
            Input::StreamEnded => session.stream_ended(),
        }
    }
    ExitCode::SUCCESS
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": [
            { "filter": "uncaught", "label": "Uncaught Exceptions", "default": true },
            { "filter": "caught", "label": "Caught Exceptions", "default": false },
        ],
    })
}

impl Session {
    fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        frames::write(&message);
    }

    fn event(&mut self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }

    /// Shows our own words in the editor's console, which takes no colours.
    fn tell(&mut self, text: &str) {
        self.output("console", &anstream::adapter::strip_str(text).to_string());
    }

    fn respond(&mut self, request: &Value, outcome: Result<Value, String>) {
        let mut response = json!({ "type": "response", "request_seq": request["seq"], "command": request["command"], "success": outcome.is_ok() });
        response["body"] = outcome.unwrap_or_else(|message| {
            response["message"] = message.into();
            json!({})
        });
        self.send(response);
    }

    fn request(&mut self, request: Value) {
        if !request["seq"].is_i64() || !request["command"].is_string() {
            return self.tell("A message that is no request was passed over.\n");
        }
        let answer = self.answer(&request).transpose();
        let is_launched = request["command"] == "launch" && matches!(answer, Some(Ok(_)));
        answer.into_iter().for_each(|outcome| self.respond(&request, outcome));
        // Breakpoints are asked for only now, when the build can say which lines have code.
        if is_launched {
            self.event("initialized", json!({}));
        }
    }

    fn answer(&mut self, request: &Value) -> Answer {
        let arguments = &request["arguments"];
        let field = |name: &str| {
            arguments[name].as_str().map_or_else(|| arguments[name].to_string(), String::from)
        };
        let is_debugged = self.program.as_ref().is_some_and(|program| program.debugger.is_some());
        match request["command"].as_str().unwrap_or_default() {
            "initialize" => {
                self.first = ["linesStartAt1", "columnsStartAt1"]
                    .map(|name| u32::from(arguments[name] != false));
                Ok(Some(capabilities()))
            }
            "launch" => self.launch(arguments),
            "terminate" => {
                self.end_program();
                Ok(Some(json!({})))
            }
            "setBreakpoints" => self.set_breakpoints(request),
            "threads" if !is_debugged => Ok(Some(json!({ "threads": [] }))),
            "configurationDone" | "setExceptionBreakpoints" if !is_debugged => Ok(Some(json!({}))),
            "setExceptionBreakpoints" => {
                let filters: Vec<String> =
                    serde_json::from_value(arguments["filters"].clone()).unwrap_or_default();
                self.pass_on(request, &filters, None)
            }
            "exceptionInfo" => {
                let (class, message) =
                    self.exception.split_once(": ").unwrap_or((&self.exception, ""));
                Ok(Some(
                    json!({ "exceptionId": class, "description": message, "breakMode": "always" }),
                ))
            }
            "evaluate" if arguments["frameId"].is_null() && arguments["context"] == "repl" => {
                self.type_line(&field("expression"))
            }
            "evaluate" if arguments["frameId"].is_null() => {
                Err("choose a stack frame first".into())
            }
            "evaluate" => self.pass_on(request, &[field("frameId"), field("expression")], None),
            "configurationDone" | "threads" | "continue" => self.pass_on(request, &[], None),
            "stackTrace" | "next" | "stepIn" | "stepOut" | "pause" => {
                self.pass_on(request, &[field("threadId")], None)
            }
            "scopes" => self.pass_on(request, &[field("frameId")], None),
            "variables" => self.pass_on(request, &[field("variablesReference")], None),
            other => Err(format!("`{other}` is not supported")),
        }
    }

    fn launch(&mut self, arguments: &Value) -> Answer {
        if self.program.is_some() || self.ended_streams > 0 {
            return Err("a session launches one program".into());
        }
        let launch = serde_json::from_value(arguments.clone())
            .map_err(|error| format!("cannot launch: {error}"))?;
        match Program::launch(launch, &self.inputs) {
            Ok(program) => self.program = Some(program),
            Err(failure) => {
                let text = explained(failure);
                self.tell(&text);
                let last = text.rsplit("error: ").next().unwrap_or_default();
                return Err(last.trim_end().into());
            }
        }
        Ok(Some(json!({})))
    }

    /// What is typed in the console while the program runs is its input.
    fn type_line(&mut self, line: &str) -> Answer {
        let input = self.program.as_mut().and_then(|program| program.process.stdin.as_mut());
        writeln!(input.ok_or("no program is running")?, "{line}")
            .map_err(|error| error.to_string())?;
        Ok(Some(json!({ "result": "", "variablesReference": 0 })))
    }

    fn pass_on(&mut self, request: &Value, arguments: &[String], body: Option<Value>) -> Answer {
        let debugger = self.program.as_mut().and_then(|program| program.debugger.as_mut());
        let number = request["seq"].as_i64().unwrap_or_default();
        let command = request["command"].as_str().unwrap_or_default();
        debugger
            .ok_or("no program is being debugged")?
            .ask(number, command, arguments)
            .map_err(|_| "the program has ended")?;
        self.waiting.insert(number, (request.clone(), body));
        Ok(None)
    }

    fn set_breakpoints(&mut self, request: &Value) -> Answer {
        let (arguments, shift) = (&request["arguments"], 1 - self.first[0]);
        let program = self.program.as_ref().filter(|program| program.debugger.is_some());
        let name = program
            .zip(arguments["source"]["path"].as_str())
            .and_then(|(program, path)| program.name_of(Path::new(path)));
        let placed = |wanted: &Value| {
            program?.line_with_code(
                name?,
                u32::try_from(wanted["line"].as_u64()?).ok()?.saturating_add(shift),
            )
        };
        let lines: Vec<Option<u32>> =
            arguments["breakpoints"].as_array().into_iter().flatten().map(placed).collect();
        let reason = if name.is_some() {
            "There is no code on this line."
        } else {
            "This file is not part of the program."
        };
        let shown = |line: &Option<u32>| match line {
            Some(line) => json!({ "verified": true, "line": line - shift }),
            None => json!({ "verified": false, "message": reason }),
        };
        let body = json!({ "breakpoints": Value::from_iter(lines.iter().map(shown)) });
        let Some(name) = name.cloned() else { return Ok(Some(body)) };
        let fields: Vec<String> =
            [name].into_iter().chain(lines.iter().flatten().map(u32::to_string)).collect();
        self.pass_on(request, &fields, Some(body))
    }

    fn debugger_said(&mut self, mut message: Value) {
        if message["stopped"].is_object() {
            self.exception = message["stopped"]["text"].as_str().unwrap_or_default().into();
            return self.event("stopped", message["stopped"].take());
        }
        let Some((request, known)) =
            message["request"].as_i64().and_then(|number| self.waiting.remove(&number))
        else {
            return;
        };
        if let Some(error) = message["error"].as_str() {
            return self.respond(&request, Err(error.into()));
        }
        let mut body = known.unwrap_or_else(|| message["body"].take());
        for frame in body.get_mut("stackFrames").and_then(Value::as_array_mut).into_iter().flatten()
        {
            let path = self
                .program
                .as_ref()
                .zip(frame["source"]["path"].as_str())
                .and_then(|(program, name)| program.path_of(name));
            let path = path.unwrap_or_default();
            frame["source"] =
                json!({ "name": base::paths::name_of(&path), "path": path.display().to_string() });
            frame["line"] =
                (frame["line"].as_u64().unwrap_or(1) + u64::from(self.first[0]) - 1).into();
            frame["column"] = self.first[1].into();
        }
        self.respond(&request, Ok(body));
    }

    /// Ends the program. Its streams then close, which tells the editor.
    fn end_program(&mut self) {
        self.program.iter_mut().for_each(|program| _ = program.process.kill());
    }

    fn stream_ended(&mut self) {
        self.ended_streams += 1;
        let Some(mut program) = self.program.take_if(|_| self.ended_streams == 2) else { return };
        let code = program.process.wait().ok().and_then(|status| status.code()).unwrap_or(1);
        program.test_summary().iter().for_each(|summary| self.tell(summary));
        for (request, _) in std::mem::take(&mut self.waiting).into_values() {
            self.respond(&request, Err("the program has ended".into()));
        }
        self.event("exited", json!({ "exitCode": code }));
        self.event("terminated", json!({}));
    }
}
