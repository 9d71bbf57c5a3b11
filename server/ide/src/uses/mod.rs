//! Every use of one declaration: in Tom, in Java, and in ANTLR grammars.
//!
//! A declaration is known by the location of its name, which is the same from every file.

pub mod family;
mod grammars;
mod java;

use std::sync::Arc;

use base::files::{FileId, FileKind, Text};
use base::text::{Location, Span};
use semantics::java::{DeclarationKind, Meaning};
use semantics::signature::OperatorKind;
use semantics::typing::VariableKind;
use syntax::is_tom;
use syntax::tokens::is_word_byte;

use crate::analysis::Symbol;
use crate::{Analysis, Project};

/// The declaration whose uses are wanted.
pub struct Sought {
    pub definition: Location,
    /// The other declarations that count as the same: the methods that override it, or that it overrides.
    pub relatives: Vec<Location>,
    pub name: String,
    pub role: Role,
    pub reach: Reach,
    /// The short name of the Gom module that declares it.
    pub module: Option<String>,
}

/// The part that a Tom name plays in Java.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The name never shows in Java.
    Hidden,
    Sort,
    Operator,
    /// The name is a slot of a Gom operator, or a parameter of a strategy.
    Slot,
    /// A strategy and a hook's parameter too.
    Declared,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    File,
    /// The program, with the fragments that it includes.
    Program,
    Project,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// The whole word, which ends with the name: `ConsL` for `L`, or `getleft` for `left`.
    pub span: Span,
    pub is_declaration: bool,
    /// Whether the word surely means the name. Otherwise it may just as well mean something else.
    pub is_certain: bool,
    /// Whether the word is a package, which is named after a sort in lower case.
    pub is_package: bool,
}

pub struct FileUses {
    pub text: Arc<Text>,
    pub uses: Vec<Use>,
}

impl Use {
    pub(crate) fn at(span: Span, is_certain: bool) -> Self {
        Self { span, is_declaration: false, is_certain, is_package: false }
    }
}

impl Sought {
    /// Finds what the name at an offset means. If that is a Tom symbol, it also returns the
    /// analysis that declares it.
    pub fn at(analysis: &Analysis, offset: u32) -> Option<(Self, Option<(Analysis, Symbol)>)> {
        if let Some(occurrence) = analysis.tom_occurrence_at(offset) {
            return Some((
                Self::of_symbol(analysis, occurrence.symbol)?,
                Some((analysis.clone(), occurrence.symbol)),
            ));
        }
        let java = analysis.java();
        let meaning = java.meanings().meaning(java.root().name_at(offset)?);
        let definition = meaning.locations().into_iter().next()?;
        let home = Analysis::of(analysis.files(), &definition.file).ok()?;
        let in_tom = home
            .tom_occurrence_at(definition.span.start)
            .filter(|occurrence| occurrence.span == definition.span);
        if let Some(symbol) = in_tom.map(|occurrence| occurrence.symbol) {
            return Some((Self::of_symbol(&home, symbol)?, Some((home, symbol))));
        }
        let Meaning::Declared(all) = meaning else { return None };
        let first = *all.first()?;
        let reach = match first.kind {
            DeclarationKind::Local
            | DeclarationKind::Parameter
            | DeclarationKind::TypeParameter => Reach::Program,
            DeclarationKind::Class if first.scope().kind() == semantics::java::Kind::Program => {
                Reach::Project
            }
            _ if first.is_private() || !first.is_member() => Reach::Program,
            _ => Reach::Project,
        };
        Some((
            Self {
                definition,
                relatives: vec![],
                name: first.name.text().into(),
                role: Role::Declared,
                reach,
                module: None,
            },
            None,
        ))
    }

    fn of_symbol(analysis: &Analysis, symbol: Symbol) -> Option<Self> {
        let (signature, definition) = (analysis.signature(), analysis.definition(symbol)?);
        let source = crate::source_of(analysis, &definition)?;
        let mut modules = source.syntax.modules.iter();
        let module = modules.find(|module| module.span.contains(definition.span));
        let names_sort = module.is_some_and(|module| {
            module.sorts.iter().any(|sort| sort.name.span == definition.span)
        });
        let names_operator = module.is_some_and(|module| {
            module.operators().any(|operator| operator.name.span == definition.span)
        });
        let (role, reach) = match symbol {
            Symbol::Variable(id) => match analysis.typing().bindings[id].kind {
                // A strategy's parameter is also a slot, which other files can name.
                VariableKind::Parameter { .. } if module.is_none() => (Role::Slot, Reach::Project),
                VariableKind::Parameter { .. } => (Role::Declared, Reach::File),
                _ => (Role::Hidden, Reach::File),
            },
            _ if names_sort => (Role::Sort, Reach::Project),
            _ if names_operator => (Role::Operator, Reach::Project),
            Symbol::Slot(id, _) if signature[id].kind != OperatorKind::Mapping => {
                (Role::Slot, Reach::Project)
            }
            Symbol::Operator(id) if signature[id].kind == OperatorKind::Strategy => {
                (Role::Declared, Reach::Project)
            }
            _ => (Role::Hidden, Reach::Project),
        };
        let name = source.text[definition.span].rsplit('.').next().unwrap_or_default().to_owned();
        Some(Self {
            definition,
            relatives: vec![],
            name,
            role,
            reach,
            module: module.map(|module| module.short_name().to_owned()),
        })
    }

    /// The same declaration after a rename. `moved` tells where the name at a place then is.
    pub fn renamed(&self, name: &str, moved: impl Fn(&Location) -> Location) -> Self {
        let (definition, relatives) =
            (moved(&self.definition), self.relatives.iter().map(moved).collect());
        Self { definition, relatives, name: name.into(), module: self.module.clone(), ..*self }
    }

    pub fn declarations(&self) -> impl Iterator<Item = &Location> {
        [&self.definition].into_iter().chain(&self.relatives)
    }

    /// Whether the text imports all sorts of the declaration's module.
    pub fn is_imported_by(&self, text: &str) -> bool {
        self.module
            .as_ref()
            .is_some_and(|module| text.contains(&format!("{}.types.*", module.to_lowercase())))
    }

    /// Each word of a text that Tom or Gom could have made from the name.
    pub fn words<'t>(&'t self, text: &'t str) -> impl Iterator<Item = Span> + 't {
        let package = self.name.to_lowercase();
        let spellings = [
            Some(self.name.clone()),
            (self.role == Role::Sort && package != self.name).then_some(package),
        ];
        spellings.into_iter().flatten().filter(|name| !name.is_empty()).flat_map(move |name| {
            let starts: Vec<usize> = memchr::memmem::find_iter(text.as_bytes(), &name).collect();
            starts.into_iter().filter_map(move |start| {
                let (bytes, end) = (text.as_bytes(), start + name.len());
                let prefix = bytes[..start]
                    .iter()
                    .rev()
                    .take(LONGEST_PREFIX)
                    .take_while(|&&byte| is_word_byte(byte))
                    .count();
                let is_whole = bytes.get(end).is_none_or(|&next| !is_word_byte(next));
                (is_whole && is_generated_prefix(text.get(start - prefix..start)?))
                    .then(|| Span::new(start - prefix, end))
            })
        })
    }

    /// Lists the uses in one file, in the order of the text.
    pub fn uses_in(&self, analysis: &Analysis) -> Vec<Use> {
        let in_tom = analysis.occurrences().iter().filter(|occurrence| {
            !analysis.is_java(occurrence.symbol)
                && analysis.definition(occurrence.symbol).as_ref() == Some(&self.definition)
        });
        let mut all: Vec<Use> = in_tom
            .map(|occurrence| Use {
                is_declaration: occurrence.is_declaration,
                ..Use::at(occurrence.span, true)
            })
            .collect();
        if self.role != Role::Hidden {
            all.extend(java::uses(self, analysis));
        }
        all.sort_by_key(|found| found.span.start);
        all.dedup_by_key(|found| found.span.start);
        all
    }

    /// Visits each file that may use it or that holds `also`, in order of path.
    pub fn in_each_file<T: Send>(
        &self,
        project: Project,
        from: &Analysis,
        also: Option<&str>,
        visit: impl Fn(&Analysis) -> T + Sync,
    ) -> Vec<T> {
        let included = from
            .signature()
            .graph
            .nodes
            .iter()
            .map(|node| &node.source)
            .filter(|source| !source.is_library);
        // These are searched even if the project does not list them.
        let mut known: Vec<FileId> = included
            .map(|source| source.id.clone())
            .chain([self.definition.file.clone()])
            .collect();
        let is_wanted = |text: &Text| {
            let has_other = also.is_some_and(|other| text.contains(other));
            match text.file.kind() {
                FileKind::Grammar | FileKind::Rules => false,
                FileKind::Java if !is_tom(text) => {
                    self.role != Role::Hidden
                        && (self.words(text).next().is_some()
                            || (has_other
                                && (self.role == Role::Declared || self.is_imported_by(text))))
                }
                _ => {
                    (text.contains(&self.name) || has_other || self.words(text).next().is_some())
                        && is_tom(text)
                }
            }
        };
        let visit_file = |file: &FileId| Some(visit(&Analysis::of(project.files, file).ok()?));
        match self.reach {
            Reach::File => vec![visit(from)],
            Reach::Program => {
                known.sort();
                known.dedup();
                known
                    .iter()
                    .filter(|file| {
                        project.files.text(file).is_ok_and(|text| text.contains(&self.name))
                    })
                    .filter_map(visit_file)
                    .collect()
            }
            Reach::Project => project.scan(from.id(), &known, is_wanted, visit_file),
        }
    }

    pub fn uses_in_rule_files(&self, project: Project, from: &Analysis) -> Vec<FileUses> {
        if self.module.is_none() {
            return vec![];
        }
        // One that does not name it may yet have the name that a rename would give it.
        let is_wanted =
            |text: &Text| text.file.kind() == FileKind::Rules && text.contains("import");
        project.scan(from.id(), &[], is_wanted, |file| {
            let file = crate::rule_files::RuleFile::of(project.files, file)?;
            Some(FileUses {
                uses: file.uses_of_import(&self.definition, &self.name),
                text: file.text.clone(),
            })
        })
    }

    pub fn uses_in_grammars(&self, project: Project, from: &Analysis) -> Vec<FileUses> {
        if self.module.is_none() || matches!(self.role, Role::Hidden | Role::Declared) {
            return vec![];
        }
        let is_wanted = |text: &Text| {
            text.file.kind() == FileKind::Grammar && self.words(text).next().is_some()
        };
        project.scan(from.id(), &[], is_wanted, |file| {
            let text = project.files.text(file).ok()?;
            Some(FileUses { uses: grammars::uses(self, project.files, &text), text })
        })
    }
}

/// Longer than any that is generated.
const LONGEST_PREFIX: usize = 32;

/// Whether Gom may put a prefix before a name, such as the `getHead` of `getHeadL`. The empty
/// prefix counts.
fn is_generated_prefix(prefix: &str) -> bool {
    const PARTS: [&str; 20] = [
        "$",
        "_",
        "Is_",
        "Make_",
        "When_",
        "is",
        "get",
        "set",
        "Collection",
        "Cons",
        "Empty",
        "Head",
        "Tail",
        "Raw",
        "Lab",
        "Ref",
        "Var",
        "Path",
        "label",
        "term",
    ];
    prefix.is_empty()
        || PARTS.iter().filter_map(|part| prefix.strip_prefix(part)).any(is_generated_prefix)
}
