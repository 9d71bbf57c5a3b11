//! Asks javac about sources that are in memory, in one JVM. `judge/Judge.java` is the other side.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Output, Stdio};

use base::text::Span;
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::jdk::{Jdk, complaint};
use crate::tool;

const JUDGE: [(&str, &str); 7] = [
    ("ClassFile.java", include_str!("../judge/ClassFile.java")),
    ("Batch.java", include_str!("../judge/Batch.java")),
    ("Errors.java", include_str!("../judge/Errors.java")),
    ("Gaps.java", include_str!("../judge/Gaps.java")),
    ("Judge.java", include_str!("../judge/Judge.java")),
    ("Names.java", include_str!("../judge/Names.java")),
    ("Unit.java", include_str!("../judge/Unit.java")),
];

#[derive(Default, Hash)]
pub struct Request<'a> {
    /// The name of each source file without `.java`, and its text. The rest refers to their positions.
    pub units: Vec<(&'a str, &'a str)>,
    pub batches: Vec<Batch<'a>>,
    /// The identifiers whose meanings are wanted.
    pub words: &'a [String],
}

/// Units that are compiled together.
#[derive(Hash)]
pub struct Batch<'a> {
    pub class_path: Vec<PathBuf>,
    pub source_level: u32,
    /// Whether the classes of the roots are wanted.
    pub is_built: bool,
    /// The units to report on.
    pub roots: Vec<usize>,
    /// The unit of each class that the roots may use, by qualified name.
    pub classes: Vec<(&'a str, usize)>,
    /// The simple names of the classes that a generator writes anew, whose members may be outdated.
    pub provisional: &'a [String],
}

#[derive(Default)]
pub struct Answer {
    pub errors: Vec<Error>,
    pub names: Vec<Name>,
    pub classes: Vec<Class>,
    /// The jars that javac cannot read, each with the reason. If there are any, nothing was compiled.
    pub unreadable: Vec<(PathBuf, String)>,
}

pub struct Class {
    pub unit: usize,
    /// The binary name, such as `a.Main$1`.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub struct Error {
    pub unit: usize,
    pub span: Span,
    pub standing: Standing,
    /// javac's code for the error, without `compiler.err.`.
    pub code: String,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Syntax,
    Sure,
    /// The error concerns a class that is not wholly known, so the real build may not have it.
    Tainted,
    /// javac crashed on the unit, or was too slow. This is not an error of the program.
    Unfinished,
}

/// An occurrence of one of the request's words, with what it means.
pub struct Name {
    pub unit: usize,
    pub span: Span,
    /// What the name means. It is `None` for a package, and for a name that does not resolve.
    pub target: Option<Target>,
    /// A supertype that is missing could declare the name too, and would then win or clash.
    pub may_be_inherited: bool,
}

pub struct Target {
    pub package: String,
    /// The class that it is or that declares it, with dots between nested classes.
    pub class: String,
    /// The name of a variable or a method. It is empty for a class.
    pub member: String,
    /// The unit that declares it, and where its name starts there.
    pub declared_at: Option<(usize, u32)>,
}

pub fn ask(jdk: &Jdk, request: &Request) -> Result<Answer, String> {
    if request.batches.is_empty() {
        return Ok(Answer::default());
    }
    let mut command = tool::command(jdk, "Judge", &JUDGE)?;
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut run = || -> io::Result<Output> {
        let mut child = command.spawn()?;
        // The judge ends when its input does, so it does not outlive us even if we are killed.
        let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        std::thread::scope(|scope| {
            // If the judge stops reading, it has ended, and says why.
            scope.spawn(|| input.write_all(&encode(request)));
            child.wait_with_output()
        })
    };
    let output = run()
        .map_err(|error| format!("cannot run `{}`: {error}", jdk.program("java").display()))?;
    if !output.status.success() {
        return Err(format!("javac failed: {}", complaint(&output)));
    }
    let mut answer = Answer::default();
    // The JVM's own logging may share the stream, so a line that is not the judge's is passed over.
    String::from_utf8_lossy(&output.stdout).lines().for_each(|line| _ = answer.read(line, request));
    Ok(answer)
}

/// The bytes of a request. A number takes four, and a text or a list starts with its length.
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

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.number(items.len());
        items.iter().for_each(|item| write(self, item));
    }
}

fn encode(request: &Request) -> Vec<u8> {
    let mut message = Message::default();
    message.list(request.words, |message, word| message.text(word));
    message.list(&request.units, |message, (name, text)| {
        message.text(name);
        message.text(text);
    });
    message.list(&request.batches, |message, batch| {
        message.list(&batch.class_path, |message, entry| message.text(&entry.to_string_lossy()));
        message.number(batch.source_level as usize);
        message.number(batch.is_built.into());
        message.list(&batch.roots, |message, &root| message.number(root));
        message.list(&batch.classes, |message, &(name, unit)| {
            message.text(name);
            message.number(unit);
        });
        message.list(batch.provisional, |message, name| message.text(name));
    });
    message.0
}

impl Answer {
    fn read(&mut self, line: &str, request: &Request) -> Option<()> {
        let offset = |unit: &str, bytes: &str| {
            let unit: usize = unit.parse().ok()?;
            Some((unit, request.units.get(unit)?.1.floor_char_boundary(bytes.parse().ok()?) as u32))
        };
        let place = |unit, start, end| {
            let ((unit, start), (_, end)) = (offset(unit, start)?, offset(unit, end)?);
            Some((unit, Span { start, end }))
        };
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["jar", path, reason] => self.unreadable.push((path.into(), reason.into())),
            ["class", unit, name, bytes] => self.classes.push(Class {
                unit: unit.parse().ok()?,
                name: name.into(),
                bytes: BASE64_STANDARD.decode(bytes).ok()?,
            }),
            ["error", unit, start, end, standing, code, ref message @ ..] => {
                let (unit, span) = place(unit, start, end)?;
                let standing = match standing {
                    "syntax" => Standing::Syntax,
                    "tainted" => Standing::Tainted,
                    "unfinished" => Standing::Unfinished,
                    _ => Standing::Sure,
                };
                let code = code.trim_start_matches("compiler.err.").into();
                self.errors.push(Error { unit, span, standing, code, message: message.join("\n") });
            }
            ["name", unit, start, end, gap, ref target @ ..] => {
                let (unit, span) = place(unit, start, end)?;
                let target = match *target {
                    [package, class, member, home, at] => Some(Target {
                        package: package.into(),
                        class: class.into(),
                        member: member.into(),
                        declared_at: offset(home, at),
                    }),
                    _ => None,
                };
                self.names.push(Name { unit, span, target, may_be_inherited: gap == "true" });
            }
            _ => {}
        }
        Some(())
    }
}
