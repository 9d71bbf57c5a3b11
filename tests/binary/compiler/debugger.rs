//! `tom-lsp debug`, driven as an editor drives it.

use std::collections::VecDeque;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use super::succeeded;
use crate::{Folder, client, java};

const MAIN: &str = "import sig.types.*;
import tom.library.sl.*;
public class Main {
  %include { sig/Sig.tom }
  %include { sl.tom }
  %include { part.tom }
  static int calls;
  %strategy Bump(by:int) extends Identity() {
    visit T {
      n(i) -> { return `n(i + by); }
    }
  }
  static T pick(T t) {
    %match(t) {
      pair(n(0), _) -> { return t; }
      pair(_, a()) -> { return t; }
      pair(x, box(list(front*, n(3), rest*))) -> { calls++; }
      pair(x, _) -> {

        return `x;
      }
    }
    return null;
  }
  public static void main(String[] args) throws Exception {
    T t = `pair(n(1), box(list(a(), n(2), n(3), a())));
    pick(`pair(n(0), a()));
    T picked = pick(t);
    t = `TopDown(Bump(10)).visitLight(t);
    System.out.println(twice(Plain.length(args[0])) + \" \u{e9} \" + `checked(a()));
    String line = new java.util.Scanner(System.in).nextLine();
    throw new IllegalStateException(line);
  }
}";

const SIGNATURE: &str = "module Sig imports int abstract syntax
T = a() | n(i:int) | pair(left:T, right:T) | box(items:Ts) | checked(inside:T)
Ts = list(T*)
checked:make(given) {
  return given;
}";

struct Editor {
    adapter: Child,
    output: BufReader<ChildStdout>,
    events: VecDeque<Value>,
    sent: u64,
    thread: Value,
    folder: Folder,
}

impl Editor {
    fn start(folder: Folder) -> Self {
        let mut adapter = client::command()
            .arg("debug")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(adapter.stdout.take().unwrap());
        let mut editor =
            Self { adapter, output, events: VecDeque::new(), sent: 0, thread: Value::Null, folder };
        editor.ask("initialize", json!({ "adapterID": "tom" }));
        editor
    }

    /// Launches the sample with these breakpoints, and returns the lines that they are placed on.
    fn at(breakpoints: &[(&str, &[u32])]) -> Option<(Self, Vec<Value>)> {
        java::javac()?;
        let mut editor = Self::start(Folder::new(&[
            ("Main.t", MAIN),
            ("Sig.gom", SIGNATURE),
            ("part.tom", "static int twice(int n) {\n  return 2 * n;\n}"),
            (
                "Plain.java",
                "class Plain {\n  static int length(String text) {\n    return text.length();\n  }\n}",
            ),
        ]));
        editor.ask("launch", json!({ "program": editor.folder.path("Main.t"), "args": ["$a b"] }));
        editor.event("initialized");
        let placed =
            breakpoints.iter().flat_map(|(name, lines)| editor.break_at(name, lines)).collect();
        editor.ask("setExceptionBreakpoints", json!({ "filters": ["uncaught"] }));
        editor.ask("configurationDone", json!({}));
        Some((editor, placed))
    }

    fn break_at(&mut self, name: &str, lines: &[u32]) -> Vec<Value> {
        let wanted: Vec<_> = lines.iter().map(|line| json!({ "line": line })).collect();
        let answer = self.ask(
            "setBreakpoints",
            json!({ "source": { "path": self.folder.path(name) }, "breakpoints": wanted }),
        );
        answer["breakpoints"]
            .as_array()
            .unwrap()
            .iter()
            .map(|placed| placed["line"].clone())
            .collect()
    }

    fn response(&mut self, command: &str, arguments: Value) -> Value {
        self.sent += 1;
        let text = json!({ "seq": self.sent, "type": "request", "command": command, "arguments": arguments }).to_string();
        write!(
            self.adapter.stdin.as_mut().unwrap(),
            "Content-Length: {}\r\n\r\n{text}",
            text.len()
        )
        .unwrap();
        loop {
            match client::read_frame(&mut self.output).unwrap() {
                message if message["request_seq"] == self.sent => return message,
                event => self.events.push_back(event),
            }
        }
    }

    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.response(command, arguments);
        assert_eq!(response["success"], true, "{response} after {:?}", self.events);
        response["body"].take()
    }

    fn event(&mut self, name: &str) -> Value {
        loop {
            if let Some(at) = self.events.iter().position(|event| event["event"] == name) {
                return self.events.remove(at).unwrap()["body"].take();
            }
            assert!(
                self.events.iter().all(|event| event["event"] != "terminated"),
                "no {name}: {:?}",
                self.events
            );
            self.events.push_back(client::read_frame(&mut self.output).unwrap());
        }
    }

    fn frames(&mut self) -> Vec<Value> {
        self.ask("stackTrace", json!({ "threadId": self.thread }))["stackFrames"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// Waits for the program to stop, and returns where it is.
    fn stopped(&mut self) -> String {
        self.thread = self.event("stopped")["threadId"].take();
        let top = &self.frames()[0];
        format!("{}:{}", top["source"]["name"].as_str().unwrap(), top["line"])
    }

    fn after(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": self.thread }));
        self.stopped()
    }

    fn parts(&mut self, container: &Value) -> Vec<Value> {
        let reference = json!({ "variablesReference": container["variablesReference"] });
        self.ask("variables", reference)["variables"].as_array().unwrap().clone()
    }

    fn variables(&mut self) -> Vec<Value> {
        let frame = self.frames()[0]["id"].take();
        let scope = self.ask("scopes", json!({ "frameId": frame }))["scopes"][0].take();
        self.parts(&scope)
    }

    fn evaluated(&mut self, expression: &str) -> String {
        let frame = self.frames()[0]["id"].take();
        let response =
            self.response("evaluate", json!({ "expression": expression, "frameId": frame }));
        response["body"]["result"].as_str().or(response["message"].as_str()).unwrap().into()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.adapter.stdin.take());
        _ = self.adapter.wait();
    }
}

fn shown(variables: &[Value]) -> Vec<String> {
    variables
        .iter()
        .map(|it| format!("{} = {}", it["name"].as_str().unwrap(), it["value"].as_str().unwrap()))
        .collect()
}

#[test]
fn a_breakpoint_on_a_rule_stops_when_it_fires_and_shows_the_users_names() {
    let Some((mut editor, _)) = Editor::at(&[("Main.t", &[17, 10])]) else { return };
    assert_eq!(editor.stopped(), "Main.t:17");
    let variables = editor.variables();
    let whole = "t = pair(n(1),box(list(a(),n(2),n(3),a())))";
    assert_eq!(
        shown(&variables),
        [whole, "x = n(1)", "front = list(a(),n(2))", "rest = list(a())"]
    );
    assert_eq!(shown(&editor.parts(&variables[0]))[0], "left = n(1)");
    assert_eq!(shown(&editor.parts(&variables[2])), ["[0] = a()", "[1] = n(2)"]);
    for (expression, value) in [
        ("`x.geti()", "1"),
        ("t.right.items[2]", "n(3)"),
        ("calls", "0"),
        ("t.up", "`t` has no part `up`"),
    ] {
        assert_eq!(editor.evaluated(expression), value);
    }
    assert_eq!(editor.after("continue"), "Main.t:10");
    assert_eq!(shown(&editor.variables()), ["subject = n(1)", "i = 1", "by = 10"]);
    let names: Vec<Value> = editor.frames().iter().map(|frame| frame["name"].clone()).collect();
    assert_eq!(names, ["Bump.visit T", "Main.main"]);
}

#[test]
fn steps_follow_the_users_lines() {
    let Some((mut editor, _)) = Editor::at(&[("Main.t", &[28])]) else { return };
    assert_eq!(editor.stopped(), "Main.t:28");
    for (command, line) in [
        ("stepIn", 14),
        ("next", 15),
        ("next", 16),
        ("next", 17),
        ("next", 18),
        ("stepOut", 28),
        ("next", 29),
    ] {
        assert_eq!(editor.after(command), format!("Main.t:{line}"));
    }
    // The way to the strategy leads through its constructor, Gom's classes and the runtime.
    let places: Vec<String> = (0..6).map(|_| editor.after("stepIn")).collect();
    assert!(
        places.contains(&"Main.t:10".into())
            && places.iter().all(|place| place.starts_with("Main.t")),
        "{places:?}"
    );
}

#[test]
fn breakpoints_work_in_every_kind_of_file_and_move_to_code() {
    let wanted: [(&str, &[u32]); 5] = [
        ("Main.t", &[19]),
        ("Plain.java", &[3]),
        ("part.tom", &[2]),
        ("Sig.gom", &[5]),
        ("numbers.tom", &[3]),
    ];
    let Some((mut editor, placed)) = Editor::at(&wanted) else { return };
    assert_eq!(placed, [json!(20), json!(3), json!(2), json!(5), Value::Null]);
    assert_eq!(editor.stopped(), "Main.t:20");
    for (place, variable) in
        [("Plain.java:3", "text = \"$a b\""), ("part.tom:2", "n = 4"), ("Sig.gom:5", "given = a()")]
    {
        assert_eq!(editor.after("continue"), place);
        assert_eq!(shown(&editor.variables()), [variable]);
    }
}

#[test]
fn output_input_a_pause_an_exception_and_the_exit_code() {
    let Some((mut editor, _)) = Editor::at(&[]) else { return };
    let mut printed = String::new();
    while !printed.ends_with("a()\n") && !printed.ends_with("a()\r\n") {
        printed += editor.event("output")["output"].as_str().unwrap();
    }
    assert!(printed.trim_end().ends_with("8 \u{e9} a()"), "{printed}");
    let threads = editor.ask("threads", json!({}))["threads"].take();
    assert_eq!(threads[0]["name"], "main");
    editor.thread = threads[0]["id"].clone();
    assert!(["Main.t:30", "Main.t:31"].contains(&editor.after("pause").as_str()));
    editor.ask("evaluate", json!({ "expression": "typed", "context": "repl" }));
    assert_eq!(editor.after("continue"), "Main.t:32");
    assert_eq!(
        editor.ask("exceptionInfo", json!({ "threadId": editor.thread }))["description"],
        "typed"
    );
    editor.ask("continue", json!({ "threadId": editor.thread }));
    assert_eq!(editor.event("exited")["exitCode"], 1);
    editor.event("terminated");
}

#[test]
fn no_program_outlives_a_killed_adapter() {
    let Some((mut editor, _)) = Editor::at(&[("Main.t", &[28])]) else { return };
    editor.stopped();
    crate::processes::assert_children_end_with(&mut editor.adapter, 2);
}

#[test]
fn a_program_with_errors_and_wrong_requests_are_refused() {
    let Some(_) = java::javac() else { return };
    let mut editor =
        Editor::start(Folder::new(&[("Main.t", &crate::program("Object o = `suc();"))]));
    let launch = json!({ "program": "Main.t", "cwd": editor.folder.root });
    for (command, arguments, words) in [
        ("next", json!({ "threadId": 1 }), "no program"),
        ("attach", json!({}), "not supported"),
        ("launch", json!({}), "`program`"),
        ("launch", launch, "nothing was built"),
    ] {
        let response = editor.response(command, arguments);
        assert!(
            response["success"] == false && response["message"].as_str().unwrap().contains(words),
            "{response}"
        );
    }
    assert!(editor.event("output")["output"].as_str().unwrap().contains("error[arity]"));
}

#[test]
fn one_test_can_be_debugged() {
    let Some(_) = java::libraries("junit4") else { return };
    let folder = Folder::new(&[]);
    succeeded(folder.run("new made"));
    let mut editor = Editor::start(folder);
    editor.ask(
        "launch",
        json!({ "program": editor.folder.path("made/MainTest.t"), "test": "MainTest.addsNumbers" }),
    );
    editor.break_at("made/Main.t", &[11]);
    editor.ask("configurationDone", json!({}));
    assert_eq!(editor.stopped(), "Main.t:11");
    assert_eq!(shown(&editor.variables())[1..], ["a = 2", "b = 3"]);
    editor.ask("continue", json!({ "threadId": editor.thread }));
    assert_eq!(editor.event("exited")["exitCode"], 0);
    assert!(editor.events.iter().any(|event| event["body"]["output"] == "1 passed, 0 failed\n"));
}
