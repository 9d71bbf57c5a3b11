//! What the grammar cannot tell: an operator from a Java call, and a pattern variable from a Java
//! one.

use crate::analysis::{Analysis, Symbol};
use base::text::Span;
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

pub fn semantic_tokens(analysis: &Analysis) -> impl Iterator<Item = Token> {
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
