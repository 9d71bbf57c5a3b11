//! `eval` against Maude, on the same first-order programs.
//!
//! Each program is the body of a rule file, with one item on a line and every call written `f(A, B)`. That form is
//! Maude's too, so the translation goes line by line.

use std::collections::BTreeSet;
use std::process::{Command, Stdio};

use crate::client;
use crate::measure::{medians, milliseconds, printed};

const NUMBERS: &str = include_str!("rules/numbers.rules");
const PROGRAMS: [(&str, &str); 3] = [
    ("fibonacci", include_str!("rules/fibonacci.rules")),
    ("sorting", include_str!("rules/sorting.rules")),
    ("trees", include_str!("rules/trees.rules")),
];
const SYSTEMS: [&str; 2] = ["opaque", "rank2"];

/// All terms get one sort, which spares Maude the work of sorts that we do not do at run time either.
fn in_maude(program: &str) -> String {
    let items: Vec<(&str, &str)> =
        program.lines().filter_map(|line| line.split_once(' ')).collect();
    let of_kind = |kinds: &'static [&str]| {
        items.iter().filter(|(kind, _)| kinds.contains(kind)).map(|&(_, text)| text)
    };
    let mut lines = vec!["fmod M is sort T .".to_owned()];
    for (names, declared) in of_kind(&["con", "fun"]).filter_map(|text| text.split_once(" : ")) {
        let arguments = "T ".repeat(declared.matches("->").count());
        lines.push(format!("ops {} : {arguments}-> T .", names.replace(',', "")));
    }
    let letters = of_kind(&["rule"]).flat_map(|rule| rule.split(|it: char| !it.is_alphabetic()));
    let variables: BTreeSet<&str> =
        letters.filter(|word| word.starts_with(char::is_uppercase)).collect();
    lines.extend(variables.iter().map(|variable| format!("var {variable} : T .")));
    for rule in of_kind(&["rule"]) {
        let keyword = if rule.contains("<==") { "ceq" } else { "eq" };
        let equation = rule.replace("<==", "if").replace("==", "=").replace("->", "=");
        lines.push(format!("{keyword} {equation} ."));
    }
    lines.push("endfm set show command off . set show stats off .".into());
    lines.extend(of_kind(&["eval"]).map(|term| format!("reduce {term} .")));
    lines.join("\n") + "\nquit\n"
}

/// Lists the symbols of a printed result, since the two differ in their brackets.
fn symbols(output: &str) -> Vec<String> {
    let result =
        output.lines().find_map(|line| line.split_once(": ")).expect("a result is printed");
    result.1.split(['(', ')', ',', ' ']).filter(|word| !word.is_empty()).map(String::from).collect()
}

pub fn report() {
    if Command::new("maude").arg("--version").output().is_err() {
        return println!("\nMaude is not installed, so `eval` is not compared with it");
    }
    println!("\n`eval` to Maude; medians of 5 runs");
    let folder = tempfile::tempdir().unwrap();
    for (name, rules) in PROGRAMS {
        let program = format!("{NUMBERS}{rules}");
        let command_on = |mut command: Command, arguments: &[&str], file: &str, text: String| {
            std::fs::write(folder.path().join(file), text).unwrap();
            command.args(arguments).arg(file).current_dir(&folder).stdin(Stdio::null());
            command
        };
        // Maude recurses as deep as a term is, so it needs more than the default stack.
        let flags = ["-c", "ulimit -s hard; exec maude -no-banner -no-wrap -batch \"$0\""];
        let mut commands =
            vec![command_on(Command::new("bash"), &flags, "m.maude", in_maude(&program))];
        commands.extend(SYSTEMS.map(|system| {
            let (file, text) = (format!("{system}.rew"), format!("system {system}\n{program}"));
            command_on(client::command(), &["eval", "--steps", "1000000000"], &file, text)
        }));
        let results: Vec<_> = commands.iter_mut().map(|it| symbols(&printed(it))).collect();
        assert!(results.iter().all(|result| *result == results[0]), "{name}: the results differ");
        let times = medians((0..5).map(|_| {
            commands.iter_mut().map(|command| milliseconds(|| _ = printed(command))).collect()
        }));
        print!("  {name:10} Maude {:7.1} ms", times[0]);
        for (system, time) in SYSTEMS.iter().zip(&times[1..]) {
            print!("  {system} {:.2} x", time / times[0]);
        }
        println!("  (target 1)");
    }
}
