//! Bare names in Java: variables, methods, classes and keywords, and what a package holds.

use base::text::{Span, line_around};
use rustc_hash::FxHashSet;
use semantics::java::{Java, Kind as JavaKind, Namespace, Node};
use syntax::tokens::{KEYWORDS, TokenKind, is_keyword, tokens};

use super::java::{MARKER, distinct, finished_with, item};
use super::{Item, Kind, MOST_ITEMS, shorten};
use crate::imports::{self, Imports, split};
use crate::{Analysis, Project};

const PRIMITIVES: [&str; 9] =
    ["boolean", "byte", "char", "double", "float", "int", "long", "short", "void"];

/// These words are of no use where only a declaration can start.
const ONLY_IN_CODE: [&str; 22] = [
    "assert",
    "break",
    "case",
    "catch",
    "continue",
    "do",
    "else",
    "false",
    "finally",
    "for",
    "if",
    "instanceof",
    "new",
    "null",
    "return",
    "super",
    "switch",
    "this",
    "throw",
    "true",
    "try",
    "while",
];

/// After these words only a class can come.
const BEFORE_CLASSES: [&str; 5] = ["new", "extends", "implements", "throws", "instanceof"];

/// Returns what comes before the word, if the cursor is in an import: the `java.` of `import java.ut`.
pub fn import_path(text: &str, start: u32) -> Option<&str> {
    let line = text[Span { end: start, ..line_around(text, start) }].rsplit(';').next()?;
    let path = line.trim_start().strip_prefix("import ")?.trim_start();
    Some(path.strip_prefix("static ").unwrap_or(path).trim_start())
}

/// Returns the `java.util.` of `java.util.Li`, if the words before an offset are spelt as a package is.
pub fn package_before(text: &str, start: u32) -> Option<&str> {
    let before = &text[..start as usize];
    let path =
        &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c)).len()..];
    (path.starts_with(char::is_lowercase) && !path.contains(char::is_uppercase)).then_some(path)
}

/// Lists the packages and classes right below a path, which is empty or ends with a dot.
pub fn in_package(project: Project, analysis: &Analysis, path: &str) -> Vec<Item> {
    let (classes, mut seen) =
        (imports::classes(project, analysis, &|_| true), FxHashSet::default());
    let next_part = |class: &'_ String| {
        let rest = class.strip_prefix(path).filter(|_| class.contains('.'))?;
        let (part, kind) = rest
            .split_once('.')
            .map_or((rest, Kind::Class), |(package, _)| (package, Kind::Module));
        seen.insert(part.to_owned()).then(|| Item::new(part, kind, ""))
    };
    classes.iter().filter_map(next_part).collect()
}

/// Returns the token before an offset on its line, and whether it ends a type, so that a new name follows.
fn previous(text: &str, offset: u32) -> (&str, bool) {
    let Some(last) = tokens(text, Span { end: offset, ..line_around(text, offset) }).last() else {
        return ("", false);
    };
    let word = &text[last.span];
    let is_tight =
        !text[..last.span.start as usize].ends_with([' ', '-']) && last.span.end < offset;
    let ends_type = match last.kind {
        TokenKind::Word => {
            (!is_keyword(word) && word != "yield")
                || PRIMITIVES.contains(&word)
                || matches!(word, "class" | "interface" | "enum" | "package")
        }
        _ => matches!(word, ">" | "]") && is_tight,
    };
    (word, ends_type)
}

/// Whether only a type can stand where a name does. The start of a statement may become a call.
fn is_only_type(name: Node) -> bool {
    name.kind() == JavaKind::TypeIdentifier
        && name.parent().is_some_and(|parent| {
            matches!(
                parent.kind(),
                JavaKind::FormalParameter | JavaKind::FieldDeclaration | JavaKind::TypeArguments
            )
        })
}

pub fn items(project: Project, analysis: &Analysis, word: Span, typed: &str) -> Vec<Item> {
    let (before, is_new_name) = previous(analysis.text(), word.start);
    let keywords = KEYWORDS.iter().filter(|keyword| {
        !typed.is_empty() && keyword.starts_with(typed) && !matches!(**keyword, "const" | "goto")
    });
    let mut keywords: Vec<Item> =
        keywords.map(|keyword| Item::new(*keyword, Kind::Keyword, "")).collect();
    if is_new_name {
        keywords.retain(|keyword| {
            BEFORE_CLASSES[1..].contains(&keyword.label.as_str()) && typed.len() > 2
        });
        return keywords;
    }
    let has_brackets = analysis.text()[word.end as usize..].starts_with('(');
    let of_model = |java: &Java| {
        let visible = |namespace| {
            let mut all: Vec<_> = distinct(java.members().visible(word.start, namespace)).collect();
            shorten(&mut all, typed, |candidate| &candidate.name);
            all.into_iter().filter_map(|candidate| item(java, candidate))
        };
        let mut items = Vec::new();
        let is_declaration = java.root().name_at(word.start).is_some_and(is_only_type);
        if !BEFORE_CLASSES.contains(&before) && !is_declaration {
            let methods = visible(Namespace::Methods)
                .map(|it| Item { snippet: it.snippet.filter(|_| !has_brackets), ..it });
            items.extend(visible(Namespace::Variables).chain(methods));
        }
        items.extend(visible(Namespace::Types));
        (items, classes(project, analysis, java, typed), is_declaration)
    };
    // A word that is half typed seldom parses, so it is finished as a statement, or as a declaration.
    let java = analysis.java_at(word.start);
    let [field, parameter] = [";", ""].map(|end| format!(" {MARKER}{end}"));
    let mut endings = ["();", "();}", "()", "());", &field, &parameter];
    if syntax::body_at(&analysis.file().bodies, word.start).is_none() {
        // Outside a method, a declaration is the likelier.
        endings.rotate_right(2);
    }
    let parses =
        |java: &Java| java.root().name_at(word.start).is_some_and(|name| !name.is_broken());
    let finished =
        |ending| finished_with(analysis, word, ending, |java| parses(java).then(|| of_model(java)));
    let repaired = (!parses(&java)).then(|| endings.into_iter().find_map(finished));
    let (mut items, classes, is_declaration) =
        repaired.flatten().unwrap_or_else(|| of_model(&java));
    items.retain(|item| item.label != MARKER);
    keywords.retain(|keyword| !is_declaration || !ONLY_IN_CODE.contains(&keyword.label.as_str()));
    items.extend(keywords.into_iter().filter(|_| !BEFORE_CLASSES.contains(&before)));
    items.extend(classes);
    items
}

/// Lists the classes that start with what is typed. One that is not in sight comes with its import.
fn classes(project: Project, analysis: &Analysis, java: &Java, typed: &str) -> Vec<Item> {
    if !typed.starts_with(char::is_uppercase) {
        return vec![];
    }
    let is_begun =
        |name: &str| name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
    let imports = Imports::of(analysis, java.root());
    let mut all = imports::classes(project, analysis, &is_begun);
    let is_in_sight = |class: &str| {
        imports
            .as_ref()
            .map_or(!class.starts_with("java") || split(class).0 == "java.lang", |it| it.has(class))
    };
    all.retain(|class| is_in_sight(class) || imports.as_ref().is_some_and(|it| it.can_add(class)));
    // A sort of the program is likely, though it may still lack its import.
    let is_sort = |class: &str| analysis.signature().sort(split(class).1).is_some();
    all.sort_by_cached_key(|class| !is_in_sight(class) && !is_sort(class));
    all.truncate(MOST_ITEMS);
    let of_class = |class: &String| {
        let (package, name) = split(class);
        let import = imports.as_ref().filter(|_| !is_in_sight(class)).map(|it| it.adding(class));
        Item { suffix: format!(" {package}"), import, ..Item::new(name, Kind::Class, class) }
    };
    all.iter().map(of_class).collect()
}
