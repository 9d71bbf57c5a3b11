//! Ten times the input, in each dimension.

use std::path::Path;

use serde_json::json;
use tempfile::TempDir;

use crate::builds::{Build, builds, side_by_side, wait_for_rest};
use crate::client;
use crate::generate::{class, repeat, signature, workspace, write};
use crate::measure::{check_by, medians, megabytes};

pub fn rules(folder: &Path, count: usize) {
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

pub fn operators(folder: &Path, count: usize) {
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

/// Measures the peak memory after `Main.t` is opened, the project is checked, and every file's
/// symbols are searched.
fn peak_memory(build: &Build, folder: &Path) -> f64 {
    let main = folder.join("Main.t");
    let (uri, text) = (client::url(&main), std::fs::read_to_string(&main).unwrap());
    let capabilities = json!({ "window": { "workDoneProgress": true } });
    let mut client = build.start(folder, json!({ "capabilities": capabilities }));
    client.open(&uri, &text).latest(&uri);
    wait_for_rest(&mut client);
    client.request("workspace/symbol", json!({ "query": "leaf" }));
    megabytes(&client, "VmHWM")
}

/// A figure of each build on the smaller input, and then on the larger.
fn print_growth(what: &str, figures: &[f64], unit: &str) {
    let (small, large) = figures.split_at(figures.len() / 2);
    let [from, to] = [small, large].map(|all| side_by_side(all.iter().copied(), unit));
    println!("    {what:8}{from} to {to}: {:4.1} x", large[0] / small[0]);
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
    let builds = builds();
    for (name, generate, size) in dimensions {
        let folders = [size, 10 * size].map(|size| {
            let folder = tempfile::tempdir().unwrap();
            generate(folder.path(), size);
            folder
        });
        let each = |measure: fn(&Build, &Path) -> f64| {
            let of_builds = |folder| builds.iter().map(move |build| measure(build, folder));
            folders.iter().map(TempDir::path).flat_map(of_builds).collect()
        };
        println!("  {name}, {size} to {}", 10 * size);
        let check = |build: &Build, folder: &Path| check_by(build.command(), folder);
        print_growth("check", &medians((0..7).map(|_| each(check))), "ms");
        print_growth("memory", &medians((0..3).map(|_| each(peak_memory))), "MB");
    }
}
