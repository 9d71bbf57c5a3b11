//! A file of 2 MB: what an edit costs beside opening it, and how much memory it takes.

use serde_json::json;

use crate::client::{self, Client, at, range};
use crate::generate::{method, workspace};
use crate::measure::{megabytes, milliseconds, percentile};

const BYTES: usize = 2_000_000;
const EDITS: usize = 10_000;
const BROKEN_EDITS: usize = 200;
const DISPLAYED_EDITS: usize = 20;

pub fn report() {
    let folder = tempfile::tempdir().unwrap();
    workspace(folder.path(), 0, BYTES / method(1000).len());
    let file = folder.path().join("Main.t");
    let (uri, text) = (client::url(&file), std::fs::read_to_string(&file).unwrap());
    let open = || {
        let params = json!({ "initializationOptions": { "checkProject": false } });
        let (mut client, _) = Client::start(client::command(), Some(folder.path()), params);
        (milliseconds(|| drop(client.open(&uri, &text).latest(&uri))), client)
    };
    let opening = percentile((0..5).map(|_| open().0).collect(), 50);
    println!("\nA file of {:.1} MB; opening it takes {opening:.0} ms", text.len() as f64 / 1e6);
    let row = |what: &str, samples: Vec<f64>| {
        let (median, worst) = (percentile(samples.clone(), 50), percentile(samples, 99));
        println!(
            "  {what:38} p50 {median:5.1} ms {:.3} x  p99 {worst:5.1} ms {:.3} x  (target 0.1)",
            median / opening,
            worst / opening
        );
    };

    let find = |(line, line_text): (usize, &str)| {
        line_text.find("front*, back*));").map(|column| [line, column])
    };
    let places: Vec<[usize; 2]> = text.lines().enumerate().filter_map(find).collect();
    // Something is typed into a term, and then deleted.
    let edit = |client: &mut Client, turn: usize, typed: &str| {
        let [line, column] = places[turn / 2 * 7919 % places.len()];
        let span = range([line, column], [line, column + turn % 2 * typed.len()]);
        milliseconds(|| drop(client.edit(&uri, span, [typed, ""][turn % 2]).latest(&uri)))
    };
    let (mut client, mut memory) = (open().1, Vec::new());
    let edits = (0..EDITS).map(|turn| {
        let time = edit(&mut client, turn, "q");
        memory.extend([EDITS / 10, EDITS - 1].contains(&turn).then(|| megabytes(&client, "VmRSS")));
        time
    });
    row("edit to diagnostics", edits.collect());
    for (what, slip) in
        [("a bracket", "%match(term) { node1(x -> { } }"), ("a brace", "if (depth > 0) {")]
    {
        let [line, _] = places[places.len() / 2];
        client.edit(&uri, range([line, 0], [line, 0]), &format!("{slip}\n"));
        assert!(client.latest(&uri).iter().any(|diagnostic| diagnostic["code"] == "syntax"));
        let here = |turn: usize| range([line, 0], [line, turn % 2]);
        let edits = (0..BROKEN_EDITS).map(|turn| {
            milliseconds(|| drop(client.edit(&uri, here(turn), [" ", ""][turn % 2]).latest(&uri)))
        });
        row(&format!("while {what} is left open"), edits.collect());
        client.edit(&uri, range([line, 0], [line + 1, 0]), "").latest(&uri);
    }
    let peak =
        |client: &Client| megabytes(client, "VmHWM") * f64::from(1 << 20) / text.len() as f64;
    println!(
        "  memory: {:.0} MB after {} edits, {:.0} MB after {EDITS}; peak {:.0} x the file  (target 40)",
        memory[0],
        EDITS / 10,
        memory[1],
        peak(&client)
    );
    let display = |client: &mut Client| {
        for method in ["semanticTokens/full", "documentSymbol", "foldingRange"] {
            client.request(&format!("textDocument/{method}"), at(&uri, [0, 0]));
        }
    };
    display(&mut client);
    println!("          peak {:.0} x after its colours, outline and folds", peak(&client));
    let displayed = (0..DISPLAYED_EDITS)
        .map(|turn| edit(&mut client, turn, "q") + milliseconds(|| display(&mut client)));
    println!(
        "  an edit and then all of those: p50 {:.3} x",
        percentile(displayed.collect(), 50) / opening
    );
}
