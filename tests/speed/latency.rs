//! One file in the editor, as the client sees it.

use std::cell::RefCell;
use std::path::Path;

use serde_json::{Value, json};

use crate::client::{self, Client, at, range};
use crate::measure::{bare_parse, megabytes, milliseconds, percentile};

const EDITS: usize = 10_000;
const REQUESTS: usize = 1_000;

fn start(folder: &Path, uri: &str, text: &str) -> Client {
    let capabilities = json!({
        "window": { "workDoneProgress": true },
        "textDocument": { "publishDiagnostics": { "relatedInformation": true }, "completion": { "completionItem": { "snippetSupport": true, "resolveSupport": { "properties": ["documentation"] } } } },
    });
    let (mut client, _) =
        Client::start(client::command(), Some(folder), json!({ "capabilities": capabilities }));
    client.open(uri, text).latest(uri);
    client
}

fn is_progress(message: &Value, kind: &str) -> bool {
    message["method"] == "$/progress" && message["params"]["value"]["kind"] == kind
}

/// Where each operator and variable starts.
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

pub fn report(folder: &Path, file: &Path) {
    let (uri, text) =
        (client::url(file), String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned());
    // The machine's speed drifts, so the yardstick is taken between the samples.
    let yardsticks = RefCell::new(Vec::new());
    let take_yardstick = |turn: usize| {
        yardsticks
            .borrow_mut()
            .extend(turn.is_multiple_of(50).then(|| milliseconds(|| bare_parse(text.as_bytes()))));
    };
    let row = |what: &str, samples: Vec<f64>, target: f64| {
        let bare = percentile(yardsticks.take(), 50);
        let (count, median, worst) =
            (samples.len(), percentile(samples.clone(), 50), percentile(samples, 99));
        println!(
            "  {what:28} p50 {median:5.2} ms  p99 {worst:5.2} ms  {:.2} x {bare:.2} ms  (target {target}; {count} samples)",
            worst / bare
        );
    };
    println!(
        "\n{}, {} lines; the p99 to one bare parse",
        file.file_name().unwrap().display(),
        text.lines().count()
    );

    let mut client = start(folder, &uri, &text);
    // The project is indexed, and then checked.
    (0..2).for_each(|_| drop(client.wait(|message| is_progress(message, "end"))));
    let indexed = megabytes(&client, "VmRSS");
    let places = names(&mut client, &uri);
    let place = |turn: usize| places[turn * 7919 % places.len()];
    let ask = |client: &mut Client, method: &str, turn| {
        take_yardstick(turn);
        milliseconds(|| drop(client.request(method, at(&uri, place(turn)))))
    };

    // A letter is typed at the start of a name, and then deleted.
    let (mut edits, mut memory) = (Vec::new(), Vec::new());
    for turn in 0..EDITS {
        take_yardstick(turn);
        let [line, column] = place(turn / 2);
        let (span, typed) = (range([line, column], [line, column + turn % 2]), ["q", ""][turn % 2]);
        edits.push(milliseconds(|| drop(client.edit(&uri, span, typed).latest(&uri))));
        memory.extend([EDITS / 10, EDITS - 1].contains(&turn).then(|| megabytes(&client, "VmRSS")));
    }
    row("edit to diagnostics", edits, 1.0);
    for (name, method) in
        [("hover", "textDocument/hover"), ("completion", "textDocument/completion")]
    {
        row(name, (0..REQUESTS).map(|turn| ask(&mut client, method, turn)).collect(), 0.5);
        row(
            &format!("{name} while indexing"),
            while_indexing(folder, &uri, &text, |client, turn| ask(client, method, turn)),
            0.5,
        );
    }
    client.request("workspace/symbol", json!({ "query": "e" }));
    println!(
        "  memory: {indexed:.0} MB indexed, {:.0} MB after {} edits, {:.0} MB after {EDITS}",
        memory[0],
        EDITS / 10,
        memory[1]
    );
    println!(
        "          {:.0} MB after a search of every file's symbols  (target 100)",
        megabytes(&client, "VmRSS")
    );
}

/// Indexing is soon over, so it is started again and again.
fn while_indexing(
    folder: &Path,
    uri: &str,
    text: &str,
    ask: impl Fn(&mut Client, usize) -> f64,
) -> Vec<f64> {
    let mut samples = Vec::new();
    for _ in 0..200 {
        let capabilities = json!({ "window": { "workDoneProgress": true } });
        let (mut client, _) =
            Client::start(client::command(), Some(folder), json!({ "capabilities": capabilities }));
        // The server starts when its progress token is granted.
        let token = client.wait(|message| message["method"] == "window/workDoneProgress/create");
        client.open(uri, text).latest(uri);
        client.send(json!({ "id": token["id"], "result": null }));
        while !client.passed.iter().any(|message| is_progress(message, "end")) {
            samples.push(ask(&mut client, samples.len()));
        }
        if samples.len() >= REQUESTS {
            break;
        }
    }
    samples
}
