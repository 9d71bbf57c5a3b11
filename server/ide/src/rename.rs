//! Renames a symbol everywhere, or says why not.

use super::references::{is_local, known_files, occurrences_of};
use super::{FileEdits, Project, source_of};
use crate::analysis::{Analysis, Symbol};
use crate::edits::{applied, check_safe};
use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, Files};
use base::paths::folder_of;
use base::project::Reach;
use base::text::{Columns, Edit, Location, Span};
use tom::signature::{Operator, OperatorKind};
use tom::syntax::java::is_keyword;
use tom::syntax::tokens::is_identifier;
use tom::syntax::{Island, Parameters};
use tom::typing::{Variable, VariableKind};

pub struct Renamed {
    pub files: Vec<FileEdits>,
    /// What is left to the user.
    pub notice: Option<String>,
}

struct Renaming<'a> {
    definition: Location,
    old: &'a str,
    new: &'a str,
}

/// The part of the name under the cursor that would change: the `L` of `ConsL`.
pub fn prepare(analysis: &Analysis, offset: u32) -> Result<Span, String> {
    let occurrence = analysis.occurrence_at(offset).ok_or("there is no Tom name here")?;
    let name = &analysis.text()[occurrence.span];
    match occurrence.symbol {
        Symbol::Link(_) => return Err("rename the file and its module instead".into()),
        Symbol::JavaCall | Symbol::JavaVariable => return Err(format!("`{name}` is a Java name")),
        Symbol::Variable(id)
            if matches!(analysis.typing().bindings[id].kind, VariableKind::JavaSubject { .. }) =>
        {
            return Err(format!("`{name}` is a Java name"));
        }
        _ => {}
    }
    let is_ours = |definition: &Location| {
        source_of(analysis, definition).is_some_and(|source| !source.is_library)
    };
    let declared = analysis.definition(occurrence.symbol).filter(is_ours);
    let declared = declared.ok_or(format!("`{name}` belongs to Tom's standard library"))?;
    Some(suffix(occurrence.span, declared.span.len()))
        .filter(|span| !span.is_empty())
        .ok_or(format!("`{name}` is a name that Tom generates"))
}

fn suffix(span: Span, length: u32) -> Span {
    Span { start: span.end - length.min(span.len()), end: span.end }
}

pub fn rename(
    project: Project,
    analysis: &Analysis,
    offset: u32,
    new: &str,
) -> Result<Renamed, String> {
    let old = &analysis.text()[prepare(analysis, offset)?];
    if !is_identifier(new) || is_keyword(new) {
        return Err(format!(
            "`{new}` is not a valid name: it must be a letter, then letters, digits or `_`, and no Java keyword"
        ));
    }
    let symbol =
        analysis.occurrence_at(offset).map(|occurrence| occurrence.symbol).filter(|_| old != new);
    let Some((symbol, definition)) =
        symbol.and_then(|symbol| Some((symbol, analysis.definition(symbol)?)))
    else {
        return Ok(Renamed { files: vec![], notice: None });
    };
    let renaming = Renaming { definition, old, new };
    let visit = |file: &Analysis| {
        renaming
            .check(file)
            .map(|()| FileEdits { text: file.version().clone(), edits: renaming.edits(file) })
    };
    let mut files: Vec<FileEdits> = match is_local(analysis, symbol) {
        true => vec![visit(analysis)?],
        false => {
            check_listed(analysis)?;
            let also = known_files(analysis, &renaming.definition);
            let is_wanted = |text: &str| text.contains(old) || text.contains(new);
            let visit = |file: &FileId| Some(visit(&Analysis::of(project.files, file).ok()?));
            let visited = project.scan(analysis.id(), &also, is_wanted, visit);
            visited.into_iter().collect::<Result<_, _>>()?
        }
    };
    files.retain(|file| !file.edits.is_empty());
    check_safe(project.files, &files)?;
    verify(project.files, &files)?;
    Ok(Renamed { files, notice: notice(analysis, symbol, old) })
}

impl Renaming<'_> {
    fn edits(&self, file: &Analysis) -> Vec<Edit> {
        let in_tom = occurrences_of(file, &self.definition)
            .into_iter()
            .map(|occurrence| suffix(occurrence.span, self.old.len() as u32));
        let java = file.source().java();
        let parameters =
            self.variables(file).filter(|variable| variable.kind != VariableKind::Pattern);
        let in_java = parameters.flat_map(|parameter| {
            java.variable_words(parameter.scope, |word| word == self.old).collect::<Vec<_>>()
        });
        in_tom.chain(in_java).map(|span| Edit::replace(span, self.new)).collect()
    }

    fn variables<'a>(&'a self, file: &'a Analysis) -> impl Iterator<Item = &'a Variable> {
        let variables =
            file.typing().bindings.variables.iter().filter(|_| *file.id() == self.definition.file);
        variables.filter(|variable| variable.name.span == self.definition.span)
    }

    fn check(&self, file: &Analysis) -> Result<(), String> {
        self.variables(file).try_for_each(|variable| self.check_variable(file, variable))?;
        self.check_hidden_parameter(file)?;
        let signature = file.signature();
        let renamed = |name: &str| {
            format!("{}{}", &name[..name.len().saturating_sub(self.old.len())], self.new)
        };
        let taken = |what: &str, name: &str| {
            Err(format!("{what} `{name}` already exists in {}", file.id().name()))
        };
        for sort in signature
            .sorts()
            .map(|sort| &signature[sort])
            .filter(|sort| sort.location.as_ref() == Some(&self.definition))
        {
            if signature.sort(&renamed(&sort.name)).is_some() {
                return taken("a sort", &renamed(&sort.name));
            }
        }
        for operator in
            signature.operators().chain(signature.optional_operators()).map(|id| &signature[id])
        {
            if operator.location == self.definition {
                let name = renamed(&operator.name);
                signature.operator(&name).map_or(Ok(()), |_| taken("an operator", &name))?;
                self.check_capture(file, operator, &name)?;
            } else if operator.slots.iter().any(|slot| {
                slot.span == self.definition.span && operator.location.file == self.definition.file
            }) && operator.slot(self.new).is_some()
            {
                return Err(format!("`{}` already has a slot `{}`", operator.name, self.new));
            }
        }
        Ok(())
    }

    fn check_variable(&self, file: &Analysis, variable: &Variable) -> Result<(), String> {
        let (signature, new) = (file.signature(), self.new);
        let is_variable = |symbol| matches!(symbol, Symbol::Variable(_) | Symbol::JavaVariable);
        let inside = file
            .occurrences()
            .iter()
            .filter(|other| is_variable(other.symbol) && variable.scope.contains(other.span))
            .map(|other| other.span);
        let around = file
            .typing()
            .bindings
            .variables
            .iter()
            .filter(|other| other.scope.contains(variable.scope))
            .map(|other| other.name.span);
        let java = file.source().java();
        let in_java = java.variable_words(variable.scope, |word| {
            word == new && variable.kind != VariableKind::Pattern
        });
        if let Some(other) =
            inside.chain(around).chain(in_java).find(|&span| &file.text()[span] == new)
        {
            return Err(format!(
                "`{}` would be captured by the variable `{new}` at {}",
                self.old,
                cite(file, other)
            ));
        }
        match signature.operator(new).filter(|&id| signature[id].is_constant()) {
            Some(_) => Err(format!("`{new}` would be mistaken for the constant `{new}()`")),
            None => Ok(()),
        }
    }

    /// Where a Java local hides a parameter, we cannot tell which of the two a name means.
    fn check_hidden_parameter(&self, file: &Analysis) -> Result<(), String> {
        let declares = |island: &Island| matches!(island, Island::Scope(scope) if matches!(&scope.parameters, Parameters::Declared(slots) if slots.iter().any(|slot| slot.name.span == self.definition.span)));
        let is_hidden = *file.id() == self.definition.file
            && file.file().islands.iter().any(declares)
            && self.variables(file).next().is_none();
        if is_hidden {
            Err(format!("a Java variable in the strategy is also named `{}`", self.old))
        } else {
            Ok(())
        }
    }

    fn check_capture(
        &self,
        file: &Analysis,
        operator: &Operator,
        name: &str,
    ) -> Result<(), String> {
        let captured =
            file.occurrences().iter().filter(|other| &file.text()[other.span] == name).find_map(
                |other| match other.symbol {
                    Symbol::JavaCall => Some(("Java call", other.span)),
                    Symbol::Variable(_) if operator.is_constant() && other.is_declaration => {
                        Some(("variable", other.span))
                    }
                    _ => None,
                },
            );
        captured.map_or(Ok(()), |(what, span)| {
            Err(format!("`{name}` would capture the {what} at {}", cite(file, span)))
        })
    }
}

/// A rename that missed some files would break them.
fn check_listed(analysis: &Analysis) -> Result<(), String> {
    let address = analysis.files().address(analysis.id());
    let listings = analysis.files().listings(Some(folder_of(&address)), Reach::Sources);
    match listings.iter().find(|listing| listing.is_cut) {
        Some(cut) => Err(format!("`{}` has too many files to search them all", cut.root.display())),
        None => Ok(()),
    }
}

fn cite(file: &Analysis, span: Span) -> String {
    format!(
        "{}:{}",
        file.id().name(),
        file.source().position(span.start, Columns::Characters).line + 1
    )
}

/// A last guard, for whatever the checks above do not foresee: the edited files must get no new
/// error.
fn verify(before: &Files, edited: &[FileEdits]) -> Result<(), String> {
    let after = applied(before, edited);
    let count = |errors: &[Diagnostic], code: Code| {
        errors.iter().filter(|error| error.code == code).count()
    };
    edited.iter().try_for_each(|FileEdits { text, .. }| {
        let analysis = |files| Analysis::of(files, &text.file).map_err(|reason| reason.to_string());
        let (old, new) = (analysis(before)?, analysis(&after)?);
        match new
            .errors()
            .iter()
            .find(|error| count(new.errors(), error.code) > count(old.errors(), error.code))
        {
            Some(error) => Err(format!(
                "it would cause an error at {}: {}",
                cite(&new, error.span),
                error.message
            )),
            None => Ok(()),
        }
    })
}

fn notice(analysis: &Analysis, symbol: Symbol, old: &str) -> Option<String> {
    let signature = analysis.signature();
    let generator = match symbol {
        Symbol::Sort(id) => signature[id].is_gom.then_some("Gom")?,
        Symbol::Operator(id) | Symbol::Slot(id, _) => match signature[id].kind {
            OperatorKind::Mapping { .. } => return None,
            OperatorKind::Strategy => "Tom",
            _ => "Gom",
        },
        _ => return None,
    };
    Some(format!(
        "Java code that uses the classes and methods which {generator} generates from `{old}` is left to you to update."
    ))
}
