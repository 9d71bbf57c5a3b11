//! The program of a `launch`: its build, its process, and the lines that it can stop on.

use std::collections::BTreeSet;
use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;

use base::files::{FileId, Files};
use jvm::Jdk;
use jvm::debugger::Debugger;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::Input;
use crate::build::tests::TestRun;
use crate::build::{Builder, Built, Failure};
use crate::cli::{self, Libraries};

/// A breakpoint on a line with no code moves down, by at most so many lines.
const FARTHEST_MOVE: u32 = 10;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    program: PathBuf,
    #[serde(default)]
    args: Vec<String>,
    cwd: Option<PathBuf>,
    #[serde(default)]
    class_path: Vec<String>,
    /// The test class or method to run in place of `main`.
    test: Option<String>,
    #[serde(default)]
    no_debug: bool,
}

pub struct Program {
    files: Files,
    pub process: Child,
    pub debugger: Option<Debugger>,
    tests: Option<TestRun>,
    /// Each source of the build, by the path that its classes name, with the lines that have code.
    sources: FxHashMap<String, (FileId, BTreeSet<u32>)>,
}

impl Program {
    /// Builds the program and starts it. Under the debugger, it waits before its first line.
    pub fn launch(launch: Launch, inputs: &Sender<Input>) -> Result<Self, Failure> {
        let folder = launch.cwd.as_deref().map(cli::absolute).transpose()?;
        let path = [cli::absolute(&folder.clone().unwrap_or_default().join(&launch.program))?];
        let mut libraries = Libraries::default();
        let in_folder = |entry: &String| folder.clone().unwrap_or_default().join(entry).into();
        libraries.class_path.extend(launch.class_path.iter().map(in_folder));
        let files = libraries.workspace(&path)?;
        let (file, jdk) = (cli::run::program_at(&files, &path[0])?, Jdk::find()?);
        let builder = Builder::new(&files, &jdk, &file)?;
        let (sources, arguments, tests) = match &launch.test {
            Some(name) => {
                let tests = builder.build_tests(&[file], Some(name))?;
                (sources_of(&files, &tests.built), tests.arguments.clone(), Some(tests))
            }
            None => builder
                .build_main(&file)
                .map(|(built, arguments)| (sources_of(&files, &built), arguments, None))?,
        };
        let mut java = Command::new(jdk.program("java"));
        let (debugger, answers) =
            (!launch.no_debug).then(|| Debugger::start(&jdk)).transpose()?.unzip();
        java.args(debugger.iter().map(|debugger| &debugger.agent_option));
        // The output is read as UTF-8. The properties have other names before Java 19.
        java.args(
            ["stdout", "stderr", "sun.stdout", "sun.stderr"]
                .map(|stream| format!("-D{stream}.encoding=UTF-8")),
        );
        java.args(arguments).args(launch.args.iter().filter(|_| tests.is_none()));
        java.current_dir(folder.as_deref().unwrap_or(base::paths::folder_of(&path[0])));
        java.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process =
            java.spawn().map_err(|error| format!("cannot start the program: {error}"))?;
        forward(process.stdout.take().expect("the output is piped"), "stdout", inputs.clone());
        forward(process.stderr.take().expect("the errors are piped"), "stderr", inputs.clone());
        if let Some(answers) = answers {
            let inputs = inputs.clone();
            std::thread::spawn(move || {
                let lines = answers.lines().map_while(Result::ok);
                let mut all =
                    lines.filter_map(|line| serde_json::from_str(&line).ok()).map(Input::Debugger);
                all.try_for_each(|input| inputs.send(input))
                    .and_then(|()| inputs.send(Input::DebuggerEnded))
            });
        }
        Ok(Self { files, process, debugger, tests, sources })
    }

    /// Returns the path by which the classes name a file, if it is part of the program.
    pub fn name_of(&self, path: &Path) -> Option<&String> {
        let wanted = self.files.identify(path);
        self.sources.iter().find(|(_, (file, _))| *file == wanted).map(|(name, _)| name)
    }

    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        self.sources.get(name).map(|(file, _)| self.files.projects().address(file).to_path_buf())
    }

    /// Returns the line that a breakpoint stops on.
    pub fn line_with_code(&self, name: &str, line: u32) -> Option<u32> {
        self.sources.get(name)?.1.range(line..=line.saturating_add(FARTHEST_MOVE)).next().copied()
    }

    /// Returns what `test` would print, if the program ran tests.
    pub fn test_summary(&self) -> Option<String> {
        self.tests.as_ref().map(|tests| cli::test::summary(&self.files, &tests.results()))
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn sources_of(files: &Files, built: &Built) -> FxHashMap<String, (FileId, BTreeSet<u32>)> {
    let units = built.closure.units();
    let source =
        |file: &FileId| (files.projects().short_address(file), (file.clone(), BTreeSet::new()));
    let mut sources: FxHashMap<_, _> =
        units.iter().flat_map(|unit| unit.sources()).map(|text| source(&text.file)).collect();
    let classes = jvm::archive::read(&built.jar, |name| !name.starts_with("tom/library/"))
        .unwrap_or_default();
    for (name, line) in
        classes.values().filter_map(|bytes| jvm::class_file::user_lines(bytes)).flatten()
    {
        sources.entry(name).and_modify(|(_, lines)| _ = lines.insert(line));
    }
    sources
}

/// Passes on what the program prints as soon as it is printed, in whole characters.
fn forward(mut stream: impl Read + Send + 'static, category: &'static str, inputs: Sender<Input>) {
    std::thread::spawn(move || {
        let (mut chunk, mut pending) = ([0; 8192], Vec::new());
        while let Some(count) = stream.read(&mut chunk).ok().filter(|&count| count > 0) {
            pending.extend(&chunk[..count]);
            let cut =
                std::str::from_utf8(&pending).err().filter(|error| error.error_len().is_none());
            let rest = pending.split_off(cut.map_or(pending.len(), |error| error.valid_up_to()));
            _ = inputs
                .send(Input::Output(category, String::from_utf8_lossy(&pending).into_owned()));
            pending = rest;
        }
        inputs.send(Input::StreamEnded)
    });
}
