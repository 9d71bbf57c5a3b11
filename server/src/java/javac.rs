//! Runs javac on batches of units, in one JVM. `Judge.java` is the other side, and says what is sent.

use std::hash::BuildHasher;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::Arc;

use base::text::Span;
use ide::java_problems::{Kind, Problem, Symbol};
use rustc_hash::FxHashMap;
use tom::projection::{Batch, Unit};

use super::{ClassPath, Jdk, cache_folder};

const JUDGE: &str = include_str!("Judge.java");

/// The folder of its classes. It is compiled once for each JDK.
fn judge(jdk: &Jdk) -> Result<PathBuf, String> {
    let javac = jdk.program("javac");
    let version = rustc_hash::FxBuildHasher.hash_one((
        JUDGE,
        &javac,
        javac.metadata().and_then(|own| own.modified()).ok(),
    ));
    let folder = cache_folder("judge")?.join(format!("{version:016x}"));
    if folder.is_dir() {
        return Ok(folder);
    }
    // Another run may be compiling it too, so it appears whole or not at all.
    let draft =
        folder.with_extension(format!("{}-{:?}", std::process::id(), std::thread::current().id()));
    let run = || {
        std::fs::create_dir_all(&draft)?;
        std::fs::write(draft.join("Judge.java"), JUDGE)?;
        jdk.command("javac", &draft)
            .args(["-proc:none", "-encoding", "UTF-8", "Judge.java"])
            .output()
    };
    let output = run().map_err(|error| format!("cannot run `{}`: {error}", javac.display()))?;
    if !output.status.success() || std::fs::rename(&draft, &folder).is_err() {
        _ = std::fs::remove_dir_all(&draft);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    folder.is_dir().then_some(folder).ok_or(format!(
        "`{}` does not work: {}",
        javac.display(),
        said.trim()
    ))
}

#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn number(&mut self, number: usize) {
        self.0.extend((number as u32).to_be_bytes());
    }

    fn text(&mut self, text: &str) {
        self.number(text.len());
        self.0.extend(text.as_bytes());
    }
}

/// With the units, in the order of their numbers.
fn request(jobs: &[(Arc<ClassPath>, Batch)]) -> (Vec<u8>, Vec<&Arc<Unit>>) {
    let (mut units, mut numbers) = (Vec::new(), FxHashMap::default());
    for unit in jobs.iter().flat_map(|(_, batch)| batch.units()) {
        numbers.entry(Arc::as_ptr(unit)).or_insert_with(|| {
            units.push(unit);
            units.len() - 1
        });
    }
    let mut message = Message::default();
    message.number(units.len());
    for unit in &units {
        message.text(&unit.name);
        message.text(&unit.text);
    }
    message.number(jobs.len());
    for (class_path, batch) in jobs {
        message.number(class_path.entries.len());
        class_path.entries.iter().for_each(|entry| message.text(&entry.to_string_lossy()));
        message.number(batch.roots.len());
        batch.roots.iter().for_each(|root| message.number(numbers[&Arc::as_ptr(root)]));
        message.number(batch.classes.len());
        for (name, unit) in &batch.classes {
            message.text(name);
            message.number(numbers[&Arc::as_ptr(unit)]);
        }
    }
    (message.0, units)
}

pub type Judged = Vec<(Arc<Unit>, Vec<Problem>)>;

pub fn compile(jdk: &Jdk, jobs: &[(Arc<ClassPath>, Batch)]) -> Result<Judged, String> {
    if jobs.is_empty() {
        return Ok(vec![]);
    }
    let (folder, (message, units)) = (judge(jdk)?, request(jobs));
    let mut command = jdk.command("java", &folder);
    command.args([
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-XX:-UsePerfData",
        "-cp",
        ".",
        "Judge",
    ]);
    let cannot = |error| format!("cannot run `{}`: {error}", jdk.program("java").display());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(cannot)?;
    let (Some(mut input), Some(output), Some(mut errors)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        return Err("javac has no streams".into());
    };
    let (lines, said) = std::thread::scope(|scope| {
        let said = scope.spawn(move || {
            let mut said = Vec::new();
            _ = errors.read_to_end(&mut said);
            said
        });
        // If it stops reading, it has ended, and says why.
        _ = input.write_all(&message);
        let lines: Vec<String> = BufReader::new(output).lines().map_while(Result::ok).collect();
        (lines, said.join().unwrap_or_default())
    });
    // The judge ends when its input does, so it does not outlive us even if we are killed.
    drop(input);
    if !child.wait().map_err(cannot)?.success() {
        return Err(format!(
            "javac failed: {}",
            String::from_utf8_lossy(&said).lines().take(3).collect::<Vec<_>>().join(" ")
        ));
    }
    let mut by_unit: FxHashMap<usize, Vec<Problem>> = FxHashMap::default();
    for (unit, problem) in lines.iter().filter_map(|line| problem(line, &units)) {
        by_unit.entry(unit).or_default().push(problem);
    }
    let sorted = |(unit, mut problems): (usize, Vec<Problem>)| {
        problems.sort_by_key(|problem| problem.span);
        (units[unit].clone(), problems)
    };
    Ok(by_unit.into_iter().map(sorted).collect())
}

fn problem(line: &str, units: &[&Arc<Unit>]) -> Option<(usize, Problem)> {
    let [unit, start, end, flag, code, message] = line.splitn(6, '\t').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let unit: usize = unit.parse().ok()?;
    let text = &units.get(unit)?.text;
    let offset = |bytes: &str| bytes.parse().ok().map(|bytes| text.floor_char_boundary(bytes));
    let message = message.replace('\t', "\n");
    let named = message.split_once("symbol:").and_then(|(_, rest)| rest.split_whitespace().next());
    let kind = match code.trim_start_matches("compiler.err.") {
        _ if flag == "syntax" => Kind::Syntax,
        _ if flag == "unfinished" => Kind::Unfinished,
        "doesnt.exist" => Kind::Unresolved(Symbol::Package),
        code if code.starts_with("cant.resolve") || code == "import.static.not.found" => {
            Kind::Unresolved(match named {
                Some("method") => Symbol::Method,
                Some("variable") => Symbol::Variable,
                _ => Symbol::Class,
            })
        }
        "non-static.cant.be.ref" => Kind::NotStatic,
        "except.never.thrown.in.try" => Kind::NeverThrown,
        "prob.found.req" => Kind::Mismatch,
        _ => Kind::Other,
    };
    Some((
        unit,
        Problem {
            span: Span::new(offset(start)?, offset(end)?),
            kind,
            message,
            is_tainted: flag == "tainted",
        },
    ))
}
