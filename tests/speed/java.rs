//! `check --java` against javac alone on the same Java, and an edit with jdtls running.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::client::{self, Client, range};
use crate::generate::{class, method, repeat, signature, write};
use crate::measure::{milliseconds, percentile};
use crate::tools;

const PROGRAMS: usize = 200;
const RUNS: usize = 5;

pub fn report() {
    let folder = tempfile::tempdir().unwrap();
    signature(folder.path(), 100);
    let named = |name: &str, methods| {
        class(&repeat(methods, method)).replace("class Main", &format!("class {name}"))
    };
    (0..PROGRAMS).for_each(|n| {
        write(folder.path(), &format!("Program{n}.t"), named(&format!("Program{n}"), 30))
    });
    if let Some(javac) = tools::javac() {
        check(folder.path(), &javac);
    }
    if let Some(jdtls) = tools::jdtls() {
        write(folder.path(), "Main.t", named("Main", 300));
        edits(folder.path(), &jdtls);
    }
}

fn check(folder: &Path, javac: &Path) {
    let expanded = tempfile::tempdir().unwrap();
    let mut expand = client::command();
    assert!(
        expand
            .args(["expand", "--into"])
            .args([expanded.path(), folder])
            .status()
            .unwrap()
            .success()
    );
    let mut alone = Command::new(javac);
    alone.current_dir(expanded.path()).args([
        "-proc:none",
        "-implicit:none",
        "-nowarn",
        "-sourcepath",
        ".",
        "-d",
        ".",
    ]);
    // As much as we ask of it: no class is written.
    alone
        .args(["-XDshould-stop.ifError=FLOW", "-XDshould-stop.ifNoError=FLOW"])
        .args((0..PROGRAMS).map(|n| format!("Program{n}.java")));
    let mut ours = client::command();
    ours.args(["check", "--java"]).arg(folder);
    let time = |command: &mut Command| {
        milliseconds(|| {
            command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
        })
    };
    assert!(ours.output().unwrap().status.success(), "the generated programs have errors");
    let (alone, ours): (Vec<f64>, Vec<f64>) =
        (0..RUNS).map(|_| (time(&mut alone), time(&mut ours))).unzip();
    let [alone, ours] = [alone, ours].map(|times| percentile(times, 50));
    println!("\n{PROGRAMS} programs; medians of {RUNS} runs");
    println!("  javac alone   {alone:8.1} ms");
    println!("  check --java  {ours:8.1} ms  {:.2} x  (target 1.2)", ours / alone);
}

/// Two servers take turns, so that both meet the same machine. Each burst of keys is followed by a
/// pause in which jdtls gets the new text, and the next comes while it works.
fn edits(folder: &Path, jdtls: &Path) {
    let uri = client::url(&folder.join("Main.t"));
    let text = std::fs::read_to_string(folder.join("Main.t")).unwrap();
    let start = |java| {
        let params = json!({ "capabilities": { "experimental": { "javaStatus": true } }, "initializationOptions": { "java": java } });
        let (mut client, _) = Client::start(tools::trusting(), Some(folder), params);
        client.open(&uri, &text).latest(&uri);
        client
    };
    let mut clients = [start(json!({ "enable": false })), start(json!({ "server": jdtls }))];
    clients[1].wait(|message| message["params"]["engine"] == "jdtls");
    let pause = |milliseconds| std::thread::sleep(std::time::Duration::from_millis(milliseconds));
    let mut times = [vec![], vec![]];
    for _ in 0..4 {
        for (client, times) in clients.iter_mut().zip(&mut times) {
            for turn in 0..400 {
                let edit = || drop(client.edit(&uri, range([7, 0], [7, 0]), " ").latest(&uri));
                times.push(milliseconds(edit));
                pause(if turn % 40 == 39 { 600 } else { 0 });
            }
            pause(3_000);
        }
    }
    let [without, with] =
        times.map(|times| [50, 99].map(|percent| percentile(times.clone(), percent)));
    println!(
        "  edit to diagnostics without jdtls  p50 {:.2} ms  p99 {:.2} ms",
        without[0], without[1]
    );
    println!(
        "  with jdtls, to that                p50 {:.2} x  p99 {:.2} x  (target 1)",
        with[0] / without[0],
        with[1] / without[1]
    );
}
