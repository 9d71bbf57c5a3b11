//! The speed of the compiler: generating Java, running with nothing changed, and growth.

use std::path::Path;
use std::process::Command;

use crate::generate::{class, method, repeat, signature, write};
use crate::measure::{check, medians, milliseconds, printed};
use crate::{client, scaling, tools};

const RUNS: usize = 7;

/// Times the generation of one file's Java. It is printed, so that the disk is left out.
fn expand(folder: &Path, file: &str) -> f64 {
    milliseconds(|| drop(printed(client::command().current_dir(folder).args(["expand", file]))))
}

fn generating() {
    let (folder, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    signature(folder.path(), 100);
    for n in 0..200 {
        let text = class(&repeat(30, |number| method(30 * n + number)))
            .replace("class Main", &format!("class Program{n}"));
        write(folder.path(), &format!("Program{n}.t"), text);
    }
    let into = |run: usize| {
        let mut command = client::command();
        command.args(["expand", "--into"]).args([&out.path().join(run.to_string()), folder.path()]);
        milliseconds(|| drop(printed(&mut command)))
    };
    let times = medians((0..RUNS).map(|run| vec![check(folder.path()), into(run)]));
    println!(
        "  expand --into of 200 programs  {:7.1} ms  {:.2} x check  (target 2)",
        times[1],
        times[1] / times[0]
    );
}

fn running_again() {
    let Some(javac) = tools::javac() else { return };
    let (folder, jars) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples/expressions"),
        tempfile::tempdir().unwrap(),
    );
    let jar = jars.path().join("all.jar");
    printed(
        client::command().current_dir(&folder).args(["build", "Simplify.t", "--jar"]).arg(&jar),
    );
    let (mut ours, mut alone) = (client::command(), Command::new(javac.with_file_name("java")));
    ours.current_dir(&folder).args(["run", "Simplify.t"]);
    alone.arg("-cp").arg(&jar).arg("Simplify");
    let time = |command: &mut Command| milliseconds(|| drop(printed(command)));
    let times = medians((0..5 * RUNS).map(|_| vec![time(&mut alone), time(&mut ours)]));
    println!(
        "  a second run                   {:7.1} ms  {:.2} x java   (target 1.3)",
        times[1],
        times[1] / times[0]
    );
}

pub fn report() {
    println!("\nThe compiler");
    generating();
    running_again();
    type Dimension = (&'static str, fn(&Path, usize), &'static str, usize);
    let dimensions: [Dimension; 2] = [
        ("rules", scaling::rules, "Main.t", 2_000),
        ("operators", scaling::operators, "Term.gom", 500),
    ];
    for (name, generate, file, size) in dimensions {
        let folders = [size, 10 * size].map(|size| {
            let folder = tempfile::tempdir().unwrap();
            generate(folder.path(), size);
            folder
        });
        let times = medians(
            (0..RUNS).map(|_| folders.iter().map(|folder| expand(folder.path(), file)).collect()),
        );
        println!(
            "  {name:9} {size:5} to ten times   {:7.1} ms  {:.1} x       (target 12)",
            times[1],
            times[1] / times[0]
        );
    }
}
