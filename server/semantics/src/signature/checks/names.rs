//! Names that Gom does not read, or that javac refuses in the classes that Gom writes.

use base::diagnostic::{Code, Diagnostic};

use crate::signature::builtin_file;
use syntax::{Module, Name};

const GOM_KEYWORDS: [&str; 9] =
    ["module", "imports", "public", "private", "abstract", "syntax", "sort", "operator", "binds"];

/// Each with the version of Java from which no class may have that name.
const RESTRICTED: [(&str, u32); 5] =
    [("var", 10), ("yield", 14), ("record", 16), ("sealed", 17), ("permits", 17)];

/// Whether Java reserves a word. It has reserved `_` since version 9.
fn is_keyword(word: &str) -> bool {
    word == "_" || syntax::tokens::is_keyword(word)
}

/// Whether some version of Java refuses a word as the name of a class, though it is no keyword.
pub fn is_restricted(word: &str) -> bool {
    RESTRICTED.iter().any(|(restricted, _)| *restricted == word)
}

/// Lists the names of a module that become Java classes.
fn classes(module: &Module) -> impl Iterator<Item = &Name> {
    let sorts = module.sorts.iter().map(|sort| &sort.name);
    sorts.chain(module.operators().map(|operator| &operator.name))
}

pub fn reserved_names(module: &Module) -> Vec<Diagnostic> {
    let error = |name: &Name, problem: &str| {
        Diagnostic::new(Code::ReservedName, name.span, format!("`{}` {problem}", name.text))
    };
    let of_gom = |name: &Name| {
        let is_taken = GOM_KEYWORDS.contains(&&*name.text);
        is_taken.then(|| error(name, "is a keyword of Gom").help("choose another name"))
    };
    let of_class = |name: &Name| {
        let is_sort = module.sorts.iter().any(|sort| sort.name.span == name.span);
        match &*name.text {
            builtin if is_sort && builtin_file(builtin).is_some() => Some(
                error(name, "is a builtin sort, so it cannot have operators")
                    .help(format!("wrap it in a sort of your own: `T = value(v:{builtin})`")),
            ),
            keyword if is_keyword(keyword) => Some(
                error(name, "is a keyword of Java, and Gom would name a class so")
                    .help("start it with a capital, or choose another name"),
            ),
            _ => of_gom(name),
        }
    };
    // A sort's operators go in a package that has its name in small letters, and so does a module.
    let of_package = |name: &Name| {
        let package = name.text.rsplit('.').next().unwrap_or_default().to_lowercase();
        let problem = format!("would give the package `{package}`, which is a keyword of Java");
        is_keyword(&package).then(|| error(name, &problem).help("choose another name"))
    };
    let is_suspect = |name: &&Name| {
        is_keyword(&name.text)
            || GOM_KEYWORDS.contains(&&*name.text)
            || builtin_file(&name.text).is_some()
    };
    let mut errors: Vec<Diagnostic> =
        classes(module).filter(is_suspect).filter_map(of_class).collect();
    let filled =
        module.sorts.iter().filter(|sort| !sort.operators.is_empty()).map(|sort| &sort.name);
    errors.extend(
        filled.chain([&module.name]).filter(|name| !is_suspect(name)).filter_map(of_package),
    );
    let slots = module.operators().flat_map(|operator| operator.domain.slots());
    errors.extend(slots.filter_map(|slot| match &*slot.name.text {
        "Class" => Some(error(&slot.name, "would give `getClass`, which every Java object has")),
        _ => of_gom(&slot.name),
    }));
    errors
}

/// The names that were fine when Tom was written, and that the project's version of Java refuses.
pub fn restricted_names(
    module: &Module,
    source_level: Option<u32>,
) -> impl Iterator<Item = Diagnostic> {
    classes(module).filter_map(move |name| {
        let applies = |version: u32| source_level.is_none_or(|level| level >= version);
        let (word, version) =
            RESTRICTED.iter().find(|(word, version)| *word == name.text && applies(*version))?;
        let message =
            format!("from Java {version} on, no class may be named `{word}`, and Gom writes one");
        let help = format!("rename it, or say `source-level = {}` in `tom.toml`", version - 1);
        Some(Diagnostic::new(Code::RestrictedName, name.span, message).help(help))
    })
}
