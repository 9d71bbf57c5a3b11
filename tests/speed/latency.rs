//! One file in the editor, as the client sees it.

use std::path::Path;

use serde_json::json;

use crate::builds::{Build, builds, is_progress, side_by_side, wait_for_rest};
use crate::client::{self, Client, at, range};
use crate::measure::{bare_parse, megabytes, milliseconds, percentile};

const EDITS: usize = 10_000;
const REQUESTS: usize = 1_000;

/// The machine's speed drifts, so the builds and the yardstick take turns of this many samples.
const TURN: usize = 50;

struct Document<'a> {
    folder: &'a Path,
    uri: String,
    text: String,
}

/// Some measured times, in milliseconds.
struct Samples {
    by_build: Vec<Vec<f64>>,
    bare_parses: Vec<f64>,
}

pub fn report(folder: &Path, file: &Path) {
    let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
    println!(
        "\n{}, {} lines; the p99 to one bare parse",
        file.file_name().unwrap().display(),
        text.lines().count()
    );
    let document = Document { folder, uri: client::url(file), text };
    let (uri, builds) = (&document.uri, builds());
    let mut clients: Vec<Client> = builds.iter().map(|build| document.at_rest(build)).collect();
    let mut memory = Vec::new();
    let mut note_memory = |when: String, clients: &[Client]| {
        let resident = clients.iter().map(|client| megabytes(client, "VmRSS"));
        memory.push((when, side_by_side(resident, "MB")));
    };
    note_memory("at rest".into(), &clients);

    // Each is asked, so that their memory compares.
    let places = clients.iter_mut().map(|client| names(client, uri)).collect::<Vec<_>>().remove(0);
    let place = |number: usize| places[number * 7919 % places.len()];

    // A letter is typed at the start of a name, and then deleted.
    let edit = |client: &mut Client, number: usize| {
        let [line, column] = place(number / 2);
        let span = range([line, column], [line, column + number % 2]);
        milliseconds(|| drop(client.edit(uri, span, ["q", ""][number % 2]).latest(uri)))
    };
    let mut edits = Samples::new(builds.len());
    for count in [EDITS / 10, EDITS] {
        edits.take(count, &document, |build, all| take_turn(&mut clients[build], all, edit));
        note_memory(format!("after {count} edits"), &clients);
    }
    edits.print("edit to diagnostics", 1.0);

    for name in ["hover", "completion"] {
        let method = format!("textDocument/{name}");
        let ask = |client: &mut Client, number: usize| {
            milliseconds(|| drop(client.request(&method, at(uri, place(number)))))
        };
        let mut idle = Samples::new(builds.len());
        idle.take(REQUESTS, &document, |build, all| take_turn(&mut clients[build], all, ask));
        idle.print(name, 0.5);
        let mut busy = Samples::new(builds.len());
        busy.take(REQUESTS, &document, |build, all| document.indexing(&builds[build], all, ask));
        busy.print(&format!("{name} while indexing"), 0.5);
    }

    for client in &mut clients {
        client.request("workspace/symbol", json!({ "query": "e" }));
    }
    note_memory("after a search of symbols".into(), &clients);
    println!("  memory (target 100 MB)");
    memory.iter().for_each(|(when, figures)| println!("    {when:28}{figures}"));
}

fn take_turn(client: &mut Client, all: &mut Vec<f64>, sample: impl Fn(&mut Client, usize) -> f64) {
    (0..TURN).for_each(|_| all.push(sample(client, all.len())));
}

impl Samples {
    fn new(builds: usize) -> Self {
        Self { by_build: vec![vec![]; builds], bare_parses: vec![] }
    }

    /// Measures the builds in turn until each has `count` samples.
    fn take(
        &mut self,
        count: usize,
        document: &Document,
        mut turn: impl FnMut(usize, &mut Vec<f64>),
    ) {
        let behind = |all: &[Vec<f64>]| (0..all.len()).min_by_key(|&build| all[build].len());
        while let Some(build) = behind(&self.by_build).filter(|&at| self.by_build[at].len() < count)
        {
            self.bare_parses.push(milliseconds(|| bare_parse(document.text.as_bytes())));
            turn(build, &mut self.by_build[build]);
        }
    }

    fn print(self, what: &str, target: f64) {
        let bare = percentile(self.bare_parses, 50);
        let each = |percent| self.by_build.iter().map(move |all| percentile(all.clone(), percent));
        println!(
            "  {what:26} p50 {}  p99 {}  {:.2} x {bare:.2} ms  (target {target})",
            side_by_side(each(50), "ms"),
            side_by_side(each(99), "ms"),
            percentile(self.by_build[0].clone(), 99) / bare,
        );
    }
}

impl Document<'_> {
    /// A server that has it open, and has ended its work on the project.
    fn at_rest(&self, build: &Build) -> Client {
        let item = json!({ "snippetSupport": true, "resolveSupport": { "properties": ["documentation"] } });
        let capabilities = json!({
            "window": { "workDoneProgress": true },
            "textDocument": {
                "publishDiagnostics": { "relatedInformation": true },
                "completion": { "completionItem": item },
            },
        });
        let mut client = build.start(self.folder, json!({ "capabilities": capabilities }));
        client.open(&self.uri, &self.text).latest(&self.uri);
        wait_for_rest(&mut client);
        client
    }

    /// Starts a server, and takes samples until it has indexed the project.
    fn indexing(
        &self,
        build: &Build,
        all: &mut Vec<f64>,
        sample: impl Fn(&mut Client, usize) -> f64,
    ) {
        let capabilities = json!({ "window": { "workDoneProgress": true } });
        let mut client = build.start(self.folder, json!({ "capabilities": capabilities }));
        // The server starts when its progress token is granted.
        let token = client.wait(|message| message["method"] == "window/workDoneProgress/create");
        client.open(&self.uri, &self.text).latest(&self.uri);
        client.send(json!({ "id": token["id"], "result": null }));
        loop {
            all.push(sample(&mut client, all.len()));
            if client.passed.iter().any(|message| is_progress(message, "end")) {
                return;
            }
        }
    }
}

/// Lists the positions at which operators and variables start.
fn names(client: &mut Client, uri: &str) -> Vec<[usize; 2]> {
    let data: Vec<usize> = serde_json::from_value(
        client.request("textDocument/semanticTokens/full", at(uri, [0, 0]))["data"].take(),
    )
    .unwrap();
    let mut place = [0, 0];
    let step = |token: &[usize]| {
        place = [place[0] + token[0], token[1] + if token[0] == 0 { place[1] } else { 0 }];
        matches!(token[3], 0 | 2).then_some(place)
    };
    data.chunks(5).filter_map(step).collect()
}
