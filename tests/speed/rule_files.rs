//! Rule files of the size of those in the Rewrite Engines Competition.

use std::fmt::Write;
use std::process::Stdio;

use crate::client;
use crate::measure::{check, milliseconds, percentile};

const NUMBERS: &str = "type n con z : n con s : n -> n
fun plus : n -> n -> n rule plus(z, Y) -> Y rule plus(s(X), Y) -> s(plus(X, Y))
fun fib : n -> n rule fib(z) -> z rule fib(s(z)) -> s(z)
rule fib(s(s(X))) -> plus(fib(s(X)), fib(X))\n";

fn numeral(value: usize, base: &str) -> String {
    format!("{}{base}{}", "s(".repeat(value), ")".repeat(value))
}

fn program(system: &str, items: usize) -> String {
    let mut text = format!("system {system} {NUMBERS}");
    for at in 0..items / 3 {
        let (small, large) = (numeral(at % 200, "X"), numeral(300 + at % 300, "z"));
        _ = writeln!(text, "fun f{at} : n -> n\nrule f{at}(z) -> {large}");
        _ = writeln!(text, "rule f{at}(s({small})) -> plus(f{at}(X), f{}(X))", at / 2);
    }
    text
}

fn median(run: impl Fn() -> f64) -> f64 {
    percentile((0..5).map(|_| run()).collect(), 50)
}

fn bare_parse(text: &str) -> f64 {
    median(|| {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_tom::LANGUAGE_REW.into()).unwrap();
        milliseconds(|| _ = std::hint::black_box(parser.parse(text, None).unwrap()))
    })
}

pub fn report() {
    println!("\nRule files; medians of 5 runs");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.rew");
    for system in ["opaque", "relaxed", "rank2"] {
        let [small, large] = [900, 9_000].map(|items| program(system, items));
        let [tenth, whole] = [&small, &large].map(|text| {
            std::fs::write(&path, text).unwrap();
            assert!(client::command().arg("check").arg(&path).output().unwrap().status.success());
            median(|| check(&path))
        });
        let bare = bare_parse(&large);
        println!(
            "  {system:8} check of {:.1} MB {whole:7.1} ms  {:.2} x a bare parse (target 3), {:.1} x a tenth of it (target 12)",
            large.len() as f64 / 1e6,
            whole / bare,
            whole / tenth
        );
        std::fs::write(&path, format!("system {system} {NUMBERS} eval fib({})", numeral(18, "z")))
            .unwrap();
        let evaluated = median(|| {
            let mut command = client::command();
            command.arg("eval").arg(&path).stdin(Stdio::null());
            milliseconds(|| {
                assert_eq!(
                    command.output().unwrap().stdout.split(|&byte| byte == b's').count(),
                    2585
                )
            })
        });
        println!(
            "  {system:8} eval of fib(18) {evaluated:7.1} ms  {:.2} x that bare parse",
            evaluated / bare
        );
    }
}
