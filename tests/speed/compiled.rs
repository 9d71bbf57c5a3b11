//! The speed of compiled programs, beside plain Java, and beside the compiler that `TOM_COMPILER` names.

use std::path::Path;
use std::process::Command;

use crate::generate::{repeat, write};
use crate::measure::{medians, milliseconds, printed};
use crate::{client, tools};

const RUNS: usize = 5;

/// One match of 200 rules over 200 operators peels a term that is 1,000 deep.
fn wide() -> String {
    let operators = repeat(200, |n| format!(" | Op{n}(arg:T)\n"));
    let rules = repeat(200, |n| format!("Op{n}(x) -> {{ total += {n}; return `x; }}\n"));
    let cases = repeat(200, |n| format!("case {n}: whole = `Op{n}(whole); break;\n"));
    format!(
        "import wide.many.types.*;
        public class Wide {{
          %gom {{ module Many abstract syntax T = Stop() {operators} }}
          static long total;
          static T peel(T t) {{ %match(t) {{ {rules} }} return null; }}
          public static void main(String[] args) {{
            T whole = `Stop();
            long seed = 1;
            for (int i = 0; i < 1000; i++) {{ seed = seed * 48271 % 2147483647L; switch ((int) (seed % 200)) {{ {cases} }} }}
            for (int round = Integer.parseInt(args[0]); round > 0; round--) {{ for (T t = whole; t != null; t = peel(t)) {{ }} }}
            System.out.println(total);
          }}
        }}"
    )
}

/// Builds a program with the other compiler, and returns its class path. `TOM_CLASS_PATH` has that
/// compiler's runtime.
fn by_other_compiler(folder: &Path, name: &str, javac: &Path) -> Option<std::ffi::OsString> {
    let (tom, out) = (std::env::var_os("TOM_COMPILER")?, folder.join(format!("other-{name}")));
    let runtime = std::env::var_os("TOM_CLASS_PATH").unwrap_or_default();
    let class_path =
        std::env::join_paths(std::env::split_paths(&runtime).chain([out.clone()])).unwrap();
    std::fs::create_dir(&out).unwrap();
    printed(
        Command::new(tom)
            .current_dir(folder)
            .args(["-O", "-O2", "-d"])
            .arg(&out)
            .arg(format!("{name}.t")),
    );
    printed(
        Command::new(javac)
            .current_dir(&out)
            .arg("-cp")
            .arg(&class_path)
            .arg(format!("{name}.java")),
    );
    Some(class_path)
}

pub fn report() {
    let Some(javac) = tools::javac() else { return };
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    write(folder, "Plain.java", include_str!("programs/Plain.java").into());
    printed(Command::new(&javac).current_dir(folder).args(["-d", ".", "Plain.java"]));
    let walk = include_str!("programs/Walk.t");
    println!("\nCompiled programs, with the JVM's start; medians of {RUNS} runs");
    let mut speedups = Vec::new();
    for (name, text, arguments) in [
        ("Fib", include_str!("programs/Fib.t"), "5000"),
        ("Walk", walk, "20 light"),
        ("Walk", walk, "20 env"),
        ("Wide", &wide(), "5000"),
        ("Stars", include_str!("programs/Stars.t"), "50"),
        ("Rules", include_str!("programs/Rules.t"), "1000"),
    ] {
        write(folder, &format!("{name}.t"), text.into());
        printed(client::command().current_dir(folder).args([
            "build",
            "--jar",
            "ours.jar",
            &format!("{name}.t"),
        ]));
        _ = std::fs::remove_dir_all(folder.join(format!("other-{name}")));
        let java = |class_path: &std::ffi::OsStr, main: &[&str]| {
            let mut command = Command::new(javac.with_file_name("java"));
            command
                .current_dir(folder)
                .arg("-cp")
                .arg(class_path)
                .args(main)
                .args(arguments.split(' '));
            command
        };
        let mut rivals =
            vec![java("ours.jar".as_ref(), &[name]), java(".".as_ref(), &["Plain", name])];
        rivals.extend(
            by_other_compiler(folder, name, &javac).map(|class_path| java(&class_path, &[name])),
        );
        let expected = printed(&mut rivals[1]);
        let time = |command: &mut Command| {
            milliseconds(|| assert_eq!(printed(command), expected, "{name}"))
        };
        let times = medians((0..RUNS).map(|_| rivals.iter_mut().map(time).collect()));
        let speedup = times.get(2).map(|other| other / times[0]);
        let beside = speedup.map(|ratio| format!("  {ratio:.2} x as fast as the other compiler's"));
        let (ours, plain) = (times[0], times[0] / times[1]);
        println!(
            "  {name:6}{arguments:10}{ours:7.0} ms  {plain:5.2} x plain Java{}",
            beside.unwrap_or_default()
        );
        speedups.extend(speedup);
    }
    if !speedups.is_empty() {
        let mean = speedups.iter().product::<f64>().powf(1.0 / speedups.len() as f64);
        println!("  geometric mean  {mean:.2} x  (target 2)");
    }
}
