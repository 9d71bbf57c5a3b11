//! Ten times the input, in each dimension.

use std::path::Path;

use serde_json::json;

use crate::client::{self, Client};
use crate::generate::{class, repeat, signature, workspace, write};
use crate::measure::{check, megabytes, percentile};

fn rules(folder: &Path, count: usize) {
    signature(folder, 10);
    let rules = repeat(count, |n| format!("node{}(x, {n}, _) -> {{ return `x; }}\n", n % 10));
    write(folder, "Main.t", class(&format!("T f(T term) {{ %match(term) {{\n{rules}}} }}")));
}

fn elements(folder: &Path, count: usize) {
    signature(folder, 10);
    let items = repeat(count, |n| format!("x{n},\n"));
    write(
        folder,
        "Main.t",
        class(&format!(
            "L f(L all) {{ %match(all) {{ list({items}_*) -> {{ return `list({items}leaf()); }} }} }}"
        )),
    );
}

fn operators(folder: &Path, count: usize) {
    signature(folder, count);
    write(
        folder,
        "Main.t",
        class("T f(T term) { %match(term) { node0(x, _, _) -> { return `x; } } }"),
    );
}

fn includes(folder: &Path, count: usize) {
    for n in 0..count {
        let next =
            if n + 1 < count { format!("%include {{ part{}.tom }}", n + 1) } else { String::new() };
        write(
            folder,
            &format!("part{n}.tom"),
            format!("{next}\n%typeterm S{n} {{ implement {{ S{n} }} }}\n%op S{n} f{n}(x:S0) {{ }}"),
        );
    }
    write(folder, "Main.t", "class Main { %include { part0.tom } }".into());
}

fn subsorts(folder: &Path, count: usize) {
    let sorts = repeat(count, |n| {
        format!(
            "%typeterm S{} extends S{n} {{ implement {{ S{0} }} }} %op S{0} f{n}(x:S{n}) {{ }}\n",
            n + 1
        )
    });
    let rules = repeat(count, |n| format!("f{}(x) -> {{ use(`f0(x)); }}\n", count - 1 - n));
    write(
        folder,
        "Main.t",
        format!(
            "class Main {{ %typeterm S0 {{ implement {{ S0 }} }}\n{sorts} void f(S0 s) {{ %match(s) {{\n{rules}}} }} }}"
        ),
    );
}

/// The time of `check`, and the server's peak memory with `Main.t` open and every file's symbols
/// searched.
fn cost(generate: fn(&Path, usize), size: usize) -> (f64, f64) {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), size);
    let (main, (mut client, _)) = (
        folder.path().join("Main.t"),
        Client::start(client::command(), Some(folder.path()), json!({})),
    );
    client
        .open(&client::url(&main), &std::fs::read_to_string(&main).unwrap())
        .latest(&client::url(&main));
    client.request("workspace/symbol", json!({ "query": "leaf" }));
    (percentile((0..7).map(|_| check(folder.path())).collect(), 50), megabytes(&client, "VmHWM"))
}

pub fn report() {
    println!("\nTen times the input (target 12 x)");
    type Dimension = (&'static str, fn(&Path, usize), usize);
    let dimensions: [Dimension; 6] = [
        ("files", |folder, count| workspace(folder, count, 10), 200),
        ("rules in a match", rules, 2_000),
        ("elements in a list", elements, 5_000),
        ("operators", operators, 5_000),
        ("include chain", includes, 190),
        ("subsort chain", subsorts, 1_000),
    ];
    for (name, generate, size) in dimensions {
        let [(time, memory), (more_time, more_memory)] =
            [size, 10 * size].map(|size| cost(generate, size));
        print!(
            "  {name:19} {size:5} to {:5}: {time:6.1} to {more_time:6.1} ms {:5.1} x;",
            10 * size,
            more_time / time
        );
        println!(" {memory:3.0} to {more_memory:3.0} MB {:4.1} x", more_memory / memory);
    }
}
