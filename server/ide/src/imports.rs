//! The classes that a file could name, and the edits of its imports.

use base::files::FileKind;
use base::paths::{folder_of, stem};
use base::text::{Edit, Span, line_around};
use rustc_hash::FxHashSet;
use semantics::java::{Kind, Node, common_classes};
use syntax::java::top_level;
use syntax::tokens::is_word_byte;

use crate::{Analysis, Project};

/// Returns the package and the simple name of a class.
pub fn split(class: &str) -> (&str, &str) {
    class.rsplit_once('.').unwrap_or(("", class))
}

/// Lists the classes whose simple names are wanted, the likeliest first: Gom's sorts, the project's classes, the
/// runtime's, the common ones of the JDK, Gom's operators, and then all others.
pub fn classes(
    project: Project,
    analysis: &Analysis,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let files = analysis.files();
    let (mut all, of_operators) = gom_classes(analysis, is_wanted);
    let address = files.projects().address(analysis.id());
    for listed in files.projects().project_files(Some(folder_of(&address))) {
        let name = stem(&listed.file);
        if matches!(listed.file.kind(), FileKind::Tom | FileKind::Java) && is_wanted(name) {
            let top = top_level(files, &listed.file);
            // A class with no package can be named only from beside it.
            let is_in_reach =
                !top.package.is_empty() || folder_of(&listed.address) == folder_of(&address);
            let class = format!("{}.{name}", top.package).trim_start_matches('.').to_owned();
            all.extend(
                (is_in_reach && top.classes.iter().any(|declared| declared == name))
                    .then_some(class),
            );
        }
    }
    all.extend(
        codegen::runtime_classes().filter(|class| is_wanted(split(class).1)).map(String::from),
    );
    let mut common: Vec<&str> =
        common_classes().filter(|class| is_wanted(split(class).1)).collect();
    common.retain(|class| !split(class).0.contains(char::is_uppercase));
    common.sort();
    all.extend(common.into_iter().map(String::from).chain(of_operators));
    all.extend(
        project
            .compiler
            .into_iter()
            .flat_map(|compiler| compiler.library_classes(files, analysis.id(), is_wanted)),
    );
    let mut seen = FxHashSet::default();
    all.retain(|class| seen.insert(class.clone()));
    all
}

/// Lists the wanted classes of Gom's sorts, and those of its operators. A program that includes no
/// module yet gets the modules beside it, since its imports are written before its includes.
fn gom_classes(
    analysis: &Analysis,
    is_wanted: &dyn Fn(&str) -> bool,
) -> (Vec<String>, Vec<String>) {
    let files = analysis.files();
    let mut modules = codegen::modules_of(files, &analysis.signature().graph.nodes[0].source.id);
    if modules.is_empty() {
        let beside = files.projects().files_in(folder_of(&files.projects().address(analysis.id())));
        let of_gom = beside.iter().filter(|file| file.kind() == FileKind::Gom);
        modules.extend(of_gom.flat_map(|file| codegen::modules_of(files, file)));
    }
    let (mut of_sorts, mut of_operators) = (Vec::new(), Vec::new());
    for placed in modules {
        let source = semantics::resolve::source(files, &placed.file);
        let Some(module) = source.syntax.modules.get(placed.number) else { continue };
        for sort in &module.sorts {
            let (package, name) = (&placed.package, &sort.name.text);
            of_sorts.extend(is_wanted(name).then(|| format!("{package}.types.{name}")));
            let operators = sort.operators.iter().map(|operator| &operator.name.text);
            of_operators.extend(
                operators
                    .filter(|operator| is_wanted(operator))
                    .map(|operator| format!("{package}.types.{}.{operator}", name.to_lowercase())),
            );
        }
    }
    (of_sorts, of_operators)
}

/// Returns what an import names, such as `java.util.*` or `static a.B.c`.
fn imported(import: Node) -> String {
    let path: String = import
        .text()
        .trim_start_matches("import")
        .trim_end_matches(';')
        .split_whitespace()
        .collect();
    match import.child(Kind::Static) {
        Some(_) => format!("static {}", path.trim_start_matches("static")),
        None => path,
    }
}

/// The imports at the top of one file.
pub struct Imports<'a> {
    text: &'a str,
    package: String,
    package_end: Option<u32>,
    all: Vec<(Span, String)>,
}

impl<'a> Imports<'a> {
    /// Returns `None` for a fragment or a module, which has no imports of its own.
    pub fn of(analysis: &'a Analysis, root: Node) -> Option<Self> {
        let of_kind =
            |kind| root.children().filter(move |child| child.kind() == kind && !child.is_made());
        root.file.is_compilation_unit().then(|| Self {
            text: analysis.text(),
            package: root.package().into(),
            package_end: of_kind(Kind::PackageDeclaration).next().map(|package| package.span().end),
            all: of_kind(Kind::ImportDeclaration)
                .map(|import| (import.span(), imported(import)))
                .collect(),
        })
    }

    pub fn has(&self, class: &str) -> bool {
        let (package, _) = split(class);
        let covers = |path: &str| path == class || path.strip_suffix(".*") == Some(package);
        ["java.lang", &self.package].contains(&package)
            || self.all.iter().any(|(_, path)| covers(path))
    }

    /// Whether a class is in sight, or some import names its package or a class in it.
    pub fn has_package_of(&self, class: &str) -> bool {
        let package = format!("{}.", split(class).0);
        let is_inside = |path: &str| path.trim_start_matches("static ").starts_with(&package);
        self.has(class) || self.all.iter().any(|(_, path)| is_inside(path))
    }

    /// Whether a class can be imported: it has a package, and no other import has its simple name.
    pub fn can_add(&self, class: &str) -> bool {
        let (package, name) = split(class);
        !package.is_empty() && self.all.iter().all(|(_, path)| split(path).1 != name)
    }

    /// Returns the edit that adds an import, in alphabetical order if the others are.
    pub fn adding(&self, class: &str) -> Edit {
        let line_end = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        let later =
            self.all.iter().find(|(_, path)| !path.starts_with("static ") && path.as_str() > class);
        match (later, self.all.last(), self.package_end) {
            (Some((span, _)), ..) => Edit::insert(span.start, format!("import {class};{line_end}")),
            (_, Some((last, _)), _) => Edit::insert(last.end, format!("{line_end}import {class};")),
            (.., Some(end)) => Edit::insert(end, format!("{line_end}{line_end}import {class};")),
            _ => Edit::insert(0, format!("import {class};{line_end}{line_end}")),
        }
    }

    /// Returns the edit that sorts the imports, and drops those that are repeated or unused. Imports with
    /// comments among them are left alone. An import with a star stays, since a library may be behind it.
    pub fn organized(&self, analysis: &Analysis) -> Option<Edit> {
        let span = self.all.first()?.0.to(self.all.last()?.0);
        let is_blank = |pair: &[(Span, String)]| {
            self.text[pair[0].0.end as usize..pair[1].0.start as usize].trim().is_empty()
        };
        let last_line = &self.text[Span { start: span.end, ..line_around(self.text, span.end) }];
        if !self.all.windows(2).all(is_blank)
            || self.text[span].contains('/')
            || last_line.contains('/')
        {
            return None;
        }
        // An included file is part of the class, and may be all that uses an import.
        let included =
            analysis.signature().graph.nodes.iter().filter(|node| node.source.id != *analysis.id());
        let texts = included
            .map(|node| &**node.source.text)
            .chain([&self.text[span.end as usize..], &self.text[..span.start as usize]]);
        let words: FxHashSet<&[u8]> =
            texts.flat_map(|text| text.as_bytes().split(|&byte| !is_word_byte(byte))).collect();
        let is_used = |path: &&str| {
            path.ends_with('*')
                || !analysis.signature().is_complete
                || words.contains(split(path).1.as_bytes())
        };
        let mut kept: Vec<&str> =
            self.all.iter().map(|(_, path)| path.as_str()).filter(is_used).collect();
        kept.sort_by_key(|path| (!path.starts_with("static "), *path));
        kept.dedup();
        let groups =
            kept.chunk_by(|one, other| one.starts_with("static ") == other.starts_with("static "));
        let lines = |group: &[&str]| {
            group.iter().map(|path| format!("import {path};")).collect::<Vec<_>>().join("\n")
        };
        let new = groups.map(lines).collect::<Vec<_>>().join("\n\n");
        (new != self.text[span].replace("\r\n", "\n")).then(|| Edit::replace(span, new))
    }
}
