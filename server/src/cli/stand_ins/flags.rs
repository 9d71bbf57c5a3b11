//! The flags of Tom's own commands, which have long names after one dash and so are not clap's kind.

use std::path::PathBuf;

use base::diagnostic::nearest;

/// The flags that only tune Tom, or that say what we find out from the program itself.
const ACCEPTED: &str = "O optimize O2 optimize2 pretty inline inlineplus newparser np newTyper nt newtyper oldtyper ot \
    verbose v debug vv wall W Wall lazyType l static noStatic genIntrospector gi multithread mt jCode j java compile \
    noSyntaxCheck noTypeCheck intermediate i eclipse fresh f strictType protected jmi visitable";

/// The flags that take a value which is of no use to us.
const ACCEPTED_WITH_VALUE: &str = "X config e encoding iname intermediateName";

/// The flags of Gom that change its classes.
const OF_GOM: &str = "termgraph tg termpointer tp nosharing ns";

const CONGRUENCES: &str = "withCongruenceStrategies wcs withSeparateCongruenceStrategies wscs";

const OTHER_HOSTS: [(&str, &str); 5] = [
    ("cCode c", "C"),
    ("camlCode camlSemantics", "Caml"),
    ("pCode pythonCode", "Python"),
    ("csCode", "C#"),
    ("aCode a", "Ada"),
];

#[derive(Default)]
pub struct Flags {
    pub inputs: Vec<PathBuf>,
    pub destination: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub package: Option<String>,
    pub gom_options: Vec<String>,
    pub has_congruences: bool,
    pub writes_nothing: bool,
    /// The text to print in place of doing any work.
    pub answer: Option<String>,
}

fn is_among(flag: &str, names: &str) -> bool {
    names.split_whitespace().any(|name| name == flag)
}

impl Flags {
    pub fn read(command: &str, words: &[String]) -> Result<Self, String> {
        let (mut flags, mut words) = (Self::default(), words.iter());
        while let Some(word) = words.next() {
            let flag = word.trim_start_matches('-');
            let mut value = || words.next().cloned().ok_or(format!("`{word}` needs a value"));
            match flag {
                _ if !word.starts_with('-') => flags.inputs.push(word.into()),
                "d" | "destdir" => flags.destination = Some(value()?.into()),
                "o" | "output" if command == "tom" => flags.output = Some(value()?.into()),
                "I" | "import" => flags.includes.extend(std::env::split_paths(&value()?)),
                "p" if command == "tom" => {}
                "p" | "package" => flags.package = Some(value()?.replace('/', ".")),
                "g" | "generator" | "grammar" if command != "tom" => _ = value()?,
                "noOutput" => flags.writes_nothing = true,
                "V" | "version" => {
                    flags.answer = Some(format!(
                        "tom-lsp {}, in place of Tom 2.10\n",
                        env!("CARGO_PKG_VERSION")
                    ))
                }
                "h" | "help" => flags.answer = Some(usage(command)),
                _ if is_among(flag, OF_GOM) => flags.gom_options.push(word.clone()),
                _ if is_among(flag, CONGRUENCES) => flags.has_congruences = true,
                _ if is_among(flag, ACCEPTED) => {}
                _ if is_among(flag, ACCEPTED_WITH_VALUE) => _ = value()?,
                _ if let Some((_, host)) =
                    OTHER_HOSTS.iter().find(|(names, _)| is_among(flag, names)) =>
                {
                    return Err(format!("`{word}` asks for {host}, and only Java is compiled"));
                }
                _ => {
                    let known = [ACCEPTED, OF_GOM, CONGRUENCES, "destdir output import package"]
                        .into_iter()
                        .flat_map(str::split_whitespace);
                    let hint =
                        nearest(flag, known).map(|near| format!("; did you mean `--{near}`?"));
                    return Err(format!(
                        "`{word}` is no flag of `{command}`{}",
                        hint.unwrap_or_default()
                    ));
                }
            }
        }
        if flags.inputs.is_empty() && flags.answer.is_none() {
            return Err(format!("name a file\n{}", usage(command).trim_end()));
        }
        Ok(flags)
    }
}

fn usage(command: &str) -> String {
    let flags = match command {
        "tom" => "[-d FOLDER] [-o FILE] [-I FOLDER] FILE.t...",
        "gom" => {
            "[-d FOLDER] [-p PACKAGE] [-I FOLDER] [--termgraph] [--nosharing] [--wcs] FILE.gom..."
        }
        _ => "[-d FOLDER] [-p PACKAGE] [-I FOLDER] FILE.gom...",
    };
    format!(
        "Usage: {command} {flags}\nFlags that only tune Tom 2.10, such as -O and --inline, are accepted too.\n"
    )
}
