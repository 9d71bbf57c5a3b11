//! Classes that need not be in sight yet, and what a package holds.

use base::text::{Span, line_around};
use rustc_hash::FxHashSet;
use semantics::java::{Java, common_classes};

use super::{Item, Kind, MOST_ITEMS};
use crate::imports::{self, Imports, split};
use crate::{Analysis, Project};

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

/// Whether a class starts with what is typed. Only the first letter must be in the same case.
fn starts_with(name: &str, typed: &str) -> bool {
    name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        && name.bytes().next() == typed.bytes().next()
}

/// Whether each capital that is typed starts the next word of a name, as in `HM` or `HaMa` for `HashMap`.
fn is_abbreviated(name: &str, typed: &str) -> bool {
    let mut rest = name.chars();
    typed.chars().enumerate().all(|(at, letter)| match at > 0 && letter.is_uppercase() {
        true => rest.find(|next| next.is_uppercase()) == Some(letter),
        false => rest.next() == Some(letter),
    })
}

/// Lists the classes that fit what is typed. One that is not in sight comes with its import.
pub fn items(project: Project, analysis: &Analysis, java: &Java, typed: &str) -> Vec<Item> {
    if !typed.starts_with(char::is_uppercase) {
        return vec![];
    }
    let fits = |name: &str| starts_with(name, typed) || is_abbreviated(name, typed);
    let imports = Imports::of(analysis, java.root());
    let mut all = imports::classes(project, analysis, &fits);
    let is_in_sight = |class: &str| {
        imports
            .as_ref()
            .map_or(!class.starts_with("java") || split(class).0 == "java.lang", |it| it.has(class))
    };
    all.retain(|class| is_in_sight(class) || imports.as_ref().is_some_and(|it| it.can_add(class)));
    // A sort of the program is likely, though it may still lack its import.
    let is_sort = |class: &str| analysis.signature().sort(split(class).1).is_some();
    // Among the other likely ones the shortest comes first, so `Se` gives `Set`.
    all.sort_by_cached_key(|class| {
        let is_likely = imports.as_ref().map_or(is_in_sight(class), |it| it.has_package_of(class))
            || common_classes().any(|common| common == class);
        let length = if is_likely { split(class).1.len() } else { usize::MAX };
        (!is_sort(class), length, !is_in_sight(class))
    });
    all.truncate(MOST_ITEMS);
    let of_class = |class: &String| {
        let (package, name) = split(class);
        let import = imports.as_ref().filter(|_| !is_in_sight(class)).map(|it| it.adding(class));
        Item { suffix: format!(" {package}"), import, ..Item::new(name, Kind::Class, class) }
    };
    all.iter().map(of_class).collect()
}
