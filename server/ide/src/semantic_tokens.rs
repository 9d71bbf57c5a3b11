//! What the grammar cannot tell: an operator from a Java call, and a pattern variable from a Java
//! one. In the Java around them, it tells types, methods, fields and locals apart.

use crate::analysis::{Analysis, Symbol};
use base::text::Span;
use semantics::java::{Declaration, DeclarationKind, Field, Java, Kind as JavaKind, Node};
use semantics::signature::STRATEGY;
use semantics::typing::VariableKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    PatternVariable,
    JavaVariable,
    Parameter,
    Operator,
    Strategy,
    JavaCall,
    Sort,
    Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: Kind,
    pub is_declaration: bool,
}

/// Lists the tokens in the order of the text.
pub fn semantic_tokens(analysis: &Analysis) -> impl Iterator<Item = Token> {
    let java = analysis.java();
    let names = java.root().descendants().filter(|node| node.kind().is_name() && !node.is_made());
    let mut all: Vec<Token> =
        of_tom(analysis).chain(names.filter_map(|name| of_java(&java, name))).collect();
    all.sort_by_key(|token| token.span.start);
    all.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    all.into_iter()
}

fn of_java(java: &Java, name: Node) -> Option<Token> {
    let (declared, parent) = (name.declaration(), name.parent()?);
    let is_capitalised = name.text().starts_with(char::is_uppercase);
    let of_declaration = |declaration: Declaration| match declaration.kind {
        DeclarationKind::Local => Kind::JavaVariable,
        DeclarationKind::Parameter => Kind::Parameter,
        DeclarationKind::Field | DeclarationKind::EnumConstant => Kind::Slot,
        DeclarationKind::Method => Kind::JavaCall,
        _ => Kind::Sort,
    };
    let kind = match (declared, name.role()) {
        (Some(declaration), _) => of_declaration(declaration),
        _ if matches!(
            parent.kind(),
            JavaKind::ScopedIdentifier | JavaKind::ScopedTypeIdentifier
        ) =>
        {
            is_capitalised.then_some(Kind::Sort)?
        }
        _ if name.kind() == JavaKind::TypeIdentifier => {
            (name.text() != "var").then_some(Kind::Sort)?
        }
        (_, Some(Field::Name)) => {
            (parent.kind() == JavaKind::MethodInvocation).then_some(Kind::JavaCall)?
        }
        (_, Some(Field::Field)) => return None,
        _ => match java.members().variable(name).found.first() {
            Some(member) => of_declaration(member.declaration()?),
            None => (is_capitalised && name.role() == Some(Field::Object)).then_some(Kind::Sort)?,
        },
    };
    Some(Token { span: name.span(), kind, is_declaration: declared.is_some() })
}

fn of_tom(analysis: &Analysis) -> impl Iterator<Item = Token> {
    analysis.occurrences().iter().filter_map(|occurrence| {
        let kind = match occurrence.symbol {
            Symbol::Variable(id) => match analysis.typing().bindings[id].kind {
                VariableKind::Pattern => Kind::PatternVariable,
                VariableKind::JavaSubject { .. } => Kind::JavaVariable,
                VariableKind::Parameter { .. } => Kind::Parameter,
            },
            Symbol::Operator(id) if analysis.signature()[id].sort == STRATEGY => Kind::Strategy,
            Symbol::Operator(_) => Kind::Operator,
            Symbol::Sort(_) => Kind::Sort,
            Symbol::Slot(..) => Kind::Slot,
            Symbol::JavaCall => Kind::JavaCall,
            Symbol::JavaVariable
                if syntax::tokens::is_keyword(&analysis.text()[occurrence.span]) =>
            {
                return None;
            }
            Symbol::JavaVariable => Kind::JavaVariable,
            Symbol::Link(_) => return None,
        };
        Some(Token { span: occurrence.span, kind, is_declaration: occurrence.is_declaration })
    })
}
