//! Starts the Java program that drives a JVM under debugging. `debugger/Debugger.java` is the other side.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use crate::{Jdk, tool};

const SOURCES: [(&str, &str); 8] = [
    ("Breakpoints.java", include_str!("../debugger/Breakpoints.java")),
    ("Debugger.java", include_str!("../debugger/Debugger.java")),
    ("Json.java", include_str!("../debugger/Json.java")),
    ("Places.java", include_str!("../debugger/Places.java")),
    ("Step.java", include_str!("../debugger/Step.java")),
    ("Terms.java", include_str!("../debugger/Terms.java")),
    ("Values.java", include_str!("../debugger/Values.java")),
    ("Variable.java", include_str!("../debugger/Variable.java")),
];

/// The running debugger. It ends its program when its input closes, also if we are killed.
pub struct Debugger {
    process: Child,
    /// The option that makes a JVM connect to it, and wait.
    pub agent_option: String,
}

impl Debugger {
    /// Returns the debugger, with its output. Each line of that is an answer or an event, in JSON.
    pub fn start(jdk: &Jdk) -> Result<(Self, BufReader<ChildStdout>), String> {
        let mut command = tool::command(jdk, "Debugger", &SOURCES)?;
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process =
            command.spawn().map_err(|error| format!("cannot start the debugger: {error}"))?;
        let mut output = BufReader::new(process.stdout.take().expect("the output is piped"));
        let port_of = |line: String| {
            Some(line.strip_prefix(r#"{"port":""#)?.strip_suffix(r#""}"#)?.to_owned())
        };
        let port = (&mut output).lines().map_while(Result::ok).find_map(port_of);
        let address = format!("127.0.0.1:{}", port.as_deref().unwrap_or_default());
        let agent_option =
            format!("-agentlib:jdwp=transport=dt_socket,server=n,suspend=y,address={address}");
        let debugger = Self { process, agent_option };
        port.map(|_| (debugger, output))
            .ok_or("the debugger cannot listen on the loopback interface".into())
    }

    pub fn ask(&mut self, number: i64, command: &str, arguments: &[String]) -> std::io::Result<()> {
        let field = |argument: &String| format!("\t{}", argument.replace(['\t', '\n', '\r'], " "));
        let line =
            format!("{number}\t{command}{}\n", arguments.iter().map(field).collect::<String>());
        self.process.stdin.as_mut().expect("the input is piped").write_all(line.as_bytes())
    }
}

impl Drop for Debugger {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
