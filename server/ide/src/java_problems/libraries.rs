//! Tells a mistake from what a missing library, or a generator that has not run, would explain.

use base::files::{FileId, FileKind, Files};
use base::paths::folder_of;
use base::project::Reach;
use base::text::Span;
use codegen::{Unit, has_package, has_template};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::resolve::parser_classes;
use syntax::tokens::{is_word_byte, tokens};

use super::{Kind, Problem, Symbol, wording};

pub enum Verdict {
    /// The user made a mistake. The name may be a misspelling of the one given here.
    Mistake(Option<String>),
    /// The name is one slip away from this one, and yet something that is missing might declare it.
    Doubt(String),
    /// The first sign of this library in the file.
    Missing(String),
    Silent,
}

/// An import that did not resolve.
struct Import {
    span: Span,
    /// The imported name, without any `.*` at its end.
    path: String,
    is_static: bool,
    is_wildcard: bool,
    is_mistake: bool,
}

pub struct Libraries<'a> {
    files: &'a Files,
    file: &'a FileId,
    unit: &'a Unit,
    imports: Vec<Import>,
    /// How often each name failed to resolve.
    unresolved: FxHashMap<&'a str, usize>,
    /// No include is missing, which could declare anything.
    is_complete: bool,
    told: FxHashSet<String>,
}

/// How ANTLR, JavaCC and Gom's adaptor end the names of their classes.
const GENERATED: [&str; 12] = [
    "Lexer",
    "Parser",
    "Adaptor",
    "TokenTypes",
    "Tokens",
    "Listener",
    "Visitor",
    "Walker",
    "Tree",
    "Constants",
    "TokenManager",
    "ParseException",
];

/// The classes of assertions that tests import with a star. They have only methods.
const HAVE_NO_FIELDS: [&str; 5] = [
    "junit.framework.Assert",
    "org.junit.Assert",
    "org.junit.jupiter.api.Assertions",
    "org.hamcrest.CoreMatchers",
    "org.hamcrest.Matchers",
];

/// The common classes of `java.lang`, which a file may misspell at their only use.
const COMMON: [&str; 16] = [
    "String",
    "Object",
    "System",
    "Integer",
    "Boolean",
    "Character",
    "Long",
    "Double",
    "Math",
    "Exception",
    "RuntimeException",
    "StringBuilder",
    "StringBuffer",
    "Override",
    "Class",
    "Thread",
];

impl<'a> Libraries<'a> {
    pub fn new(
        files: &'a Files,
        file: &'a FileId,
        unit: &'a Unit,
        problems: &[Problem],
        is_complete: bool,
    ) -> Self {
        let (imports, unresolved, told) = Default::default();
        let mut libraries = Self { files, file, unit, imports, unresolved, is_complete, told };
        for problem in problems.iter().filter(|problem| matches!(problem.kind, Kind::Unresolved(_)))
        {
            let span = wording::focus(unit, problem);
            *libraries
                .unresolved
                .entry(unit.text.get(span.range()).unwrap_or_default())
                .or_default() += 1;
            if libraries.import_at(span).is_none() {
                libraries.imports.extend(libraries.read_import(span, problem.kind));
            }
        }
        libraries
    }

    fn import_at(&self, span: Span) -> Option<&Import> {
        self.imports.iter().find(|import| import.span.touches(span.start))
    }

    fn read_import(&self, span: Span, kind: Kind) -> Option<Import> {
        let text = self.unit.text.as_str();
        let end = span.start as usize + text.get(span.start as usize..)?.find(';')?;
        let start = text[..end].rfind("import").filter(|&start| start <= span.start as usize)?;
        let words: Vec<&str> =
            tokens(text, Span::new(start, end)).map(|token| &text[token.span]).collect();
        let is_static = words.get(1) == Some(&"static");
        let parts = &words[1 + usize::from(is_static)..];
        let is_path = words[0] == "import"
            && parts.iter().skip(1).step_by(2).all(|dot| *dot == ".")
            && parts.len() > 2;
        let whole = is_path.then(|| parts.concat())?;
        let (path, is_wildcard) =
            whole.strip_suffix(".*").map_or((whole.as_str(), false), |path| (path, true));
        let is_mistake = match path.rsplit_once('.') {
            _ if path.starts_with("java.") => true,
            // The package is there, and the class is not.
            Some((package, class))
                if kind != Kind::Unresolved(Symbol::Package) && !is_wildcard && !is_static =>
            {
                self.is_ours(package) && !self.is_generated(package, class)
            }
            _ => false,
        };
        Some(Import {
            span: Span::new(start, end),
            path: path.into(),
            is_static,
            is_wildcard,
            is_mistake,
        })
    }

    /// Whether we see all that a package holds.
    fn is_ours(&self, package: &str) -> bool {
        package.starts_with("java.")
            || package == "tom.library.sl"
            || package.split('.').any(|part| part == "types")
            || (!package.starts_with("tom.library") && has_package(self.files, self.file, package))
    }

    fn is_generated(&self, package: &str, class: &str) -> bool {
        if has_template(self.files, self.file, &self.unit.package, package, class)
            || parser_classes(self.files, self.file).iter().any(|parser| parser == class)
        {
            return true;
        }
        let has_grammar = || {
            let address = self.files.projects().address(self.file);
            let listings =
                self.files.projects().listings(Some(folder_of(&address)), Reach::Sources);
            listings
                .iter()
                .flat_map(|listing| &listing.files)
                .any(|listed| listed.file.kind() == FileKind::Grammar)
        };
        GENERATED.iter().any(|ending| class.ends_with(ending))
            && (self.unit.text.contains("antlr")
                || self.unit.text.contains("ParseException")
                || has_grammar())
    }

    /// A name that does resolve, and is one slip away from one that fails in just one place.
    fn slip(&self, name: &str) -> Option<String> {
        let is_near = |known: &&str| {
            !self.unresolved.contains_key(known) && strsim::osa_distance(name, known) == 1
        };
        let is_own = |known: &&str| {
            !known.contains('$')
                && self
                    .imports
                    .iter()
                    .all(|import| import.path.split('.').all(|part| part != *known))
        };
        let mut known =
            self.unit.words().chain(COMMON).filter(|known| known.len().abs_diff(name.len()) <= 1);
        (self.unresolved.get(name) == Some(&1))
            .then(|| known.find(|word| is_near(word) && is_own(word)).map(String::from))?
    }

    fn tell(&mut self, library: &str) -> Verdict {
        // The parts of `org.junit` are one library.
        let is_domain = |first: &str| first.len() <= 3 || first == "javax";
        let parts: Vec<&str> = library.split('.').collect();
        let root = parts[..(1 + usize::from(is_domain(parts[0]))).min(parts.len())].join(".");
        if self.told.insert(root) { Verdict::Missing(library.into()) } else { Verdict::Silent }
    }

    pub fn judge(&mut self, problem: &Problem, span: Span) -> Verdict {
        if let Some(import) = self.import_at(span) {
            return match (import.is_mistake, problem.kind) {
                (true, Kind::Unresolved(_)) => Verdict::Mistake(None),
                (false, Kind::Unresolved(_)) => self.tell(&import.path.clone()),
                _ => Verdict::Silent,
            };
        }
        let has_gaps = !self.is_complete || !self.unresolved.is_empty();
        match problem.kind {
            Kind::Syntax => Verdict::Mistake(None),
            Kind::Unresolved(symbol) => self.judge_name(symbol, span, problem.is_tainted),
            Kind::Inaccessible => self.tell(wording::missing_class(problem)),
            Kind::NeverThrown if has_gaps => Verdict::Silent,
            _ if problem.is_tainted => Verdict::Silent,
            _ => Verdict::Mistake(None),
        }
    }

    fn judge_name(&mut self, symbol: Symbol, span: Span, is_tainted: bool) -> Verdict {
        let text = self.unit.text.as_str();
        let name = text.get(span.range()).unwrap_or_default();
        let before = text[..span.start as usize].trim_end();
        let is_comment = before.rsplit('\n').next().is_some_and(|line| line.contains("//"))
            && !text[..span.start as usize].ends_with('.');
        let qualifier = before.strip_suffix('.').filter(|_| !is_comment).map(|rest| {
            let start = rest
                .bytes()
                .rposition(|byte| !is_word_byte(byte) && byte != b'.')
                .map_or(0, |at| at + 1);
            &rest[start..]
        });
        let near = self.slip(name);
        if let Some(qualifier) = qualifier {
            return match symbol {
                Symbol::Class
                    if qualifier.starts_with(char::is_lowercase)
                        && (!self.is_ours(qualifier) || self.is_generated(qualifier, name)) =>
                {
                    self.tell(&format!("{qualifier}.{name}"))
                }
                _ if is_tainted => Verdict::Silent,
                _ => Verdict::Mistake(None),
            };
        }
        let is_class = symbol == Symbol::Class
            || (name.starts_with(char::is_uppercase) && symbol != Symbol::Method);
        if symbol == Symbol::Package && !is_class && name != "java" {
            if let Some(near) = near {
                return Verdict::Doubt(near);
            }
            let rest = &text[span.start as usize..];
            let path = &rest[..rest
                .bytes()
                .position(|byte| !is_word_byte(byte) && byte != b'.')
                .unwrap_or(rest.len())];
            return self.tell(path);
        }
        if self
            .imports
            .iter()
            .any(|import| !import.is_wildcard && import.path.rsplit('.').next() == Some(name))
        {
            return Verdict::Silent;
        }
        // A name that nothing is selected from is no class.
        let is_variable = symbol == Symbol::Variable
            && !text[span.end as usize..].trim_start().starts_with(['.', ':']);
        let may_declare = |import: &Import| match import.is_static {
            true => !(is_variable && HAVE_NO_FIELDS.contains(&import.path.as_str())),
            false => is_class && !is_variable,
        };
        let is_open = self.imports.iter().any(|import| import.is_wildcard && may_declare(import));
        // A library's `EObject` or `Graph` is no slip for `Object` or `graph`.
        match near.filter(|near| !is_open || near.chars().next() == name.chars().next()) {
            _ if is_tainted => Verdict::Silent,
            Some(near) if is_open || !self.is_complete => Verdict::Doubt(near),
            None if is_open || !self.is_complete => Verdict::Silent,
            _ if is_class && self.is_generated(&self.unit.package, name) => self.tell(name),
            near => Verdict::Mistake(near),
        }
    }
}
