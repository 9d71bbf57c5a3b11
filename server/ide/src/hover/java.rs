//! A Java name: its declaration, or the Gom declaration that it is generated from.

use base::diagnostic::a;
use base::text::Span;
use semantics::java::{Declaration, DeclarationKind, Field, Java, Kind, Meaning, Type};
use semantics::typing::VariableId;

use crate::markup::header;
use crate::{Analysis, Markup};

pub fn hover(analysis: &Analysis, offset: u32) -> Option<(Span, Markup)> {
    let java = analysis.java_at(offset);
    let name = java.root().name_at(offset)?;
    let markup = match java.meanings().meaning(name) {
        Meaning::Declared(all) => {
            let headers: Vec<String> =
                all.iter().map(|&declared| header(&java, declared)).collect();
            let first = *all.first()?;
            let markup = Markup::default().code(headers.join("\n")).prose(place(&java, first));
            markup.commented(&first.name.file.source, first.holder.span())
        }
        Meaning::Generated(generated) => {
            let source = semantics::resolve::source(analysis.files(), &generated.source.file);
            let is_declared = |span: &Span| span.contains(generated.source.span);
            let sorts = || source.syntax.modules.iter().flat_map(|module| &module.sorts);
            let operator = sorts()
                .flat_map(|sort| &sort.operators)
                .map(|operator| operator.span)
                .find(is_declared);
            let declaration = operator.or_else(|| sorts().map(|sort| sort.span).find(is_declared));
            let markup =
                Markup::default().code(generated.declaration).prose([generated.explanation]);
            declaration.into_iter().fold(markup, |markup, span| markup.commented(&source, span))
        }
        Meaning::Elsewhere | Meaning::Unknown => return None,
    };
    Some((name.span(), markup))
}

fn place(java: &Java, declaration: Declaration) -> Option<String> {
    let what = match declaration.kind {
        DeclarationKind::Local => "A local variable",
        DeclarationKind::Parameter => "A parameter",
        DeclarationKind::Field => "A field",
        DeclarationKind::EnumConstant => "A constant",
        DeclarationKind::Method => "A method",
        DeclarationKind::Class if declaration.scope().kind() == Kind::Program => {
            let package = declaration.name.package();
            return (!package.is_empty()).then(|| format!("In the package `{package}`."));
        }
        DeclarationKind::Class | DeclarationKind::Constructor | DeclarationKind::TypeParameter => {
            return None;
        }
    };
    let class = declaration
        .scope()
        .parent()
        .filter(|_| declaration.is_member())
        .and_then(|class| class.field(Field::Name));
    let owner = class.filter(|name| !name.is_made()).map(|name| format!(" of `{}`", name.text()));
    let declared_type = java.types().declared_type(declaration);
    let sort = java
        .types()
        .sorts_of(&declared_type)
        .first()
        .map(|&sort| format!(" Its type implements the sort `{}`.", java.signature[sort].name));
    Some(format!("{what}{}.{}", owner.unwrap_or_default(), sort.unwrap_or_default()))
}

/// A Java variable that is matched.
pub fn subject(analysis: &Analysis, id: VariableId, span: Span) -> Markup {
    let (signature, java) = (analysis.signature(), analysis.java_at(span.start));
    let name = &analysis.text()[span];
    let inferred = analysis.typing().of_variable(id).map(|found| found.sort);
    let java_type = java
        .root()
        .name_at(span.start)
        .map_or(Type::Unknown, |name| java.expressions().type_of(name));
    let implemented = java.types().sorts_of(&java_type);
    let declared =
        inferred.filter(|sort| implemented.contains(sort)).or(implemented.first().copied());
    let declaration = match (&java_type, declared) {
        (Type::Unknown, _) => "A Java variable.".to_owned(),
        (_, Some(sort)) => format!(
            "A Java variable of type `{}`, which implements `{}`.",
            java.types().show(&java_type),
            signature[sort].name
        ),
        (_, None) => format!("A Java variable of type `{}`.", java.types().show(&java_type)),
    };
    let matched = inferred
        .filter(|_| inferred != declared)
        .map(|sort| format!("Its patterns match it as {}.", a(&signature[sort].name)));
    let head = declared
        .or(inferred)
        .map_or_else(|| name.to_owned(), |sort| format!("{name}: {}", signature[sort].name));
    Markup::default().code(head).prose(std::iter::once(declaration).chain(matched))
}
