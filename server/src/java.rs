//! Has javac judge the Java of some files, and brings what it says back to their sources.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::files::{FileId, Files};
use base::paths::folder_of;
use base::text::{Location, Span};
use codegen::{Batch, Closure, Surroundings, Unit, batches, units_of};
use ide::analysis::Findings;
use ide::java_compiler::{Compiled, JavaCompiler, ResolvedName, Target};
use ide::java_problems::{self, Kind, Problem, Symbol};
use jvm::javac::{self, Answer, Request, Standing};
use jvm::{ClassPath, Jdk};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use semantics::resolve::parser_classes;

/// How many files one run of javac takes. It bounds the memory, and leaves work for other threads.
const MOST_ROOTS: usize = 64;

/// The javac of the user's environment, which is looked for each time that it is asked.
pub struct Javac;

impl JavaCompiler for Javac {
    fn compile(&self, files: &Files, targets: &[FileId], words: &[String]) -> Option<Compiled> {
        let compiled = Jdk::find().and_then(|jdk| Plan::new(&jdk, files, targets)?.run(words));
        compiled.inspect_err(|problem| tracing::info!("javac is not asked: {problem}")).ok()
    }

    fn library_classes(
        &self,
        files: &Files,
        file: &FileId,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<String> {
        let class_path =
            ClassPath::of(files, folder_of(&files.projects().address(file))).unwrap_or_default();
        let of_jdk = jvm::platform::classes().iter().map(|class| (class.as_str(), false));
        let all = of_jdk.chain(class_path.classes().map(|class| (class, true)));
        let mut wanted: Vec<_> = all.filter(|(class, _)| is_wanted(simple_name(class))).collect();
        wanted.sort_by_key(|&(class, is_of_jar)| (simple_name(class).len(), is_of_jar, class));
        wanted.into_iter().map(|(class, _)| class.into()).collect()
    }
}

fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

/// Everything that javac is given in order to check some files.
pub struct Plan<'a> {
    jdk: &'a Jdk,
    files: &'a Files,
    targets: &'a [FileId],
    groups: Vec<Group>,
    /// Every unit of every batch, once.
    units: Vec<Arc<Unit>>,
}

/// The files that are compiled with the same options.
struct Group {
    members: Vec<FileId>,
    class_path: ClassPath,
    source_level: u32,
    parsers: Vec<String>,
    batches: Vec<Batch>,
}

impl<'a> Plan<'a> {
    pub fn new(jdk: &'a Jdk, files: &'a Files, targets: &'a [FileId]) -> Result<Self, String> {
        Self::without(jdk, files, targets, &[])
    }

    fn without(
        jdk: &'a Jdk,
        files: &'a Files,
        targets: &'a [FileId],
        unreadable: &[(PathBuf, String)],
    ) -> Result<Self, String> {
        let mut groups = BTreeMap::new();
        for file in targets {
            let address = files.projects().address(file);
            let class_path = ClassPath::of(files, folder_of(&address))?.without(unreadable);
            let source_level =
                jdk.source_level(files.projects().settings_in(folder_of(&address)).source_level)?;
            let parsers = parser_classes(files, file);
            let paths: Vec<PathBuf> = class_path.paths().map(Path::to_owned).collect();
            let key = (paths, class_path.left_out.clone(), source_level, parsers.clone());
            let group =
                Group { members: vec![], class_path, source_level, parsers, batches: vec![] };
            groups.entry(key).or_insert(group).members.push(file.clone());
        }
        let mut groups: Vec<Group> = groups.into_values().collect();
        for Group { members, class_path, batches: own_batches, .. } in &mut groups {
            let close = |file| {
                Closure::of(
                    files,
                    units_of(files, file),
                    Surroundings::of(&|class| class_path.has(class)),
                )
            };
            *own_batches = batches(members.par_iter().map(close).collect::<Vec<_>>(), MOST_ROOTS);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let units = groups.iter().flat_map(|group| &group.batches).flat_map(Batch::units);
        let units = units.filter(|unit| seen.insert(Arc::as_ptr(unit))).cloned().collect();
        Ok(Self { jdk, files, targets, groups, units })
    }

    /// A number that differs whenever a source, a setting or the list of jars does.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((self.jdk, self.request(&[])))
    }

    fn request<'r>(&'r self, words: &'r [String]) -> Request<'r> {
        let numbers: FxHashMap<_, _> = self.units.iter().map(Arc::as_ptr).zip(0..).collect();
        let number = |unit: &Arc<Unit>| numbers[&Arc::as_ptr(unit)];
        let batches = self.groups.iter().flat_map(|group| {
            group.batches.iter().map(|batch| javac::Batch {
                class_path: group.class_path.paths().map(Path::to_owned).collect(),
                source_level: group.source_level,
                is_built: false,
                roots: batch.roots.iter().map(number).collect(),
                classes: batch
                    .classes
                    .iter()
                    .map(|(name, unit)| (name.as_str(), number(unit)))
                    .collect(),
                provisional: &group.parsers,
            })
        });
        let units = self.units.iter().map(|unit| (unit.name.as_str(), unit.text.as_str()));
        Request { units: units.collect(), batches: batches.collect(), words }
    }

    /// What javac says of the files and of the fragments that they include, and what it takes each
    /// of `words` for.
    pub fn run(&self, words: &[String]) -> Result<Compiled, String> {
        let answer = javac::ask(self.jdk, &self.request(words))?;
        if answer.unreadable.is_empty() {
            return Ok(self.read(answer));
        }
        let rest = Plan::without(self.jdk, self.files, self.targets, &answer.unreadable)?;
        let answer = javac::ask(self.jdk, &rest.request(words))?;
        match answer.unreadable.first() {
            Some((jar, reason)) => Err(format!("javac cannot read `{}`: {reason}", jar.display())),
            None => Ok(rest.read(answer)),
        }
    }

    fn read(&self, answer: Answer) -> Compiled {
        let mut by_unit: BTreeMap<usize, Vec<Problem>> = BTreeMap::new();
        for error in answer.errors {
            by_unit.entry(error.unit).or_default().push(problem(error));
        }
        let of_unit = |(unit, mut problems): (usize, Vec<Problem>)| {
            problems.sort_by_key(|problem| problem.span);
            java_problems::findings(self.files, &self.units[unit], &problems)
        };
        let mut findings: Vec<Findings> = by_unit.into_par_iter().flat_map_iter(of_unit).collect();
        findings.extend(self.notes_on_jars());
        Compiled {
            findings,
            names: answer.names.into_iter().filter_map(|name| self.resolved(name)).collect(),
        }
    }

    /// One note for each jar that is left out, on the first file that would have had it.
    fn notes_on_jars(&self) -> Vec<Findings> {
        let mut first_users = BTreeMap::new();
        for group in &self.groups {
            for (jar, reason) in &group.class_path.left_out {
                first_users.entry(jar).or_insert((&group.members[0], reason));
            }
        }
        let note = |(jar, (file, reason)): (&PathBuf, (_, &String))| {
            java_problems::unreadable_jar(self.files, file, jar, reason)
        };
        first_users.into_iter().filter_map(note).collect()
    }

    /// Takes a name back to its source. Returns `None` if the user did not write it, or if it does
    /// not resolve.
    fn resolved(&self, name: javac::Name) -> Option<ResolvedName> {
        let (text, span) = self.units[name.unit].to_source(name.span)?;
        let javac::Target { package, class, member, declared_at } = name.target?;
        let written = declared_at.and_then(|(unit, start)| {
            self.units.get(unit)?.to_source(Span { start, end: start + 1 })
        });
        let target = match written {
            Some((home, declared)) => Target::Written(home.file.clone(), declared.start),
            None => Target::Foreign {
                package,
                class,
                member: Some(member).filter(|member| !member.is_empty()),
            },
        };
        Some(ResolvedName {
            at: Location::new(&text.file, span),
            target,
            may_be_inherited: name.may_be_inherited,
        })
    }
}

pub fn problem(javac::Error { span, standing, code, message, .. }: javac::Error) -> Problem {
    let named = message.split_once("symbol:").and_then(|(_, rest)| rest.split_whitespace().next());
    let kind = match code.as_str() {
        code if code == "invalid.yield"
            || code.starts_with("restricted.type")
            || code.contains("underscore") =>
        {
            Kind::OlderJava
        }
        _ if standing == Standing::Syntax => Kind::Syntax,
        _ if standing == Standing::Unfinished => Kind::Unfinished,
        "doesnt.exist" => Kind::Unresolved(Symbol::Package),
        code if code.starts_with("cant.resolve") || code == "import.static.not.found" => {
            Kind::Unresolved(match named {
                Some("method") => Symbol::Method,
                Some("variable") => Symbol::Variable,
                _ => Symbol::Class,
            })
        }
        "cant.access" => Kind::Inaccessible,
        "except.never.thrown.in.try" => Kind::NeverThrown,
        "prob.found.req" => Kind::Mismatch,
        _ => Kind::Other,
    };
    Problem { span, kind, message, is_tainted: standing == Standing::Tainted }
}
