//! Patterns, which the grammar reads as terms.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

use super::types::Free;
use super::{Fault, Resolver, fault};
use crate::program::*;
use crate::syntax::{Kind, Node};

#[derive(Clone, Copy)]
struct Context {
    first_variable: u32,
    scope: Span,
    is_linear: bool,
}

impl Resolver<'_> {
    /// Resolves a pattern, and leaves its variables in scope.
    pub(super) fn pattern(
        &mut self,
        node: Node,
        scope: Span,
        is_rule: bool,
    ) -> Result<Pattern, Fault> {
        let first_variable = self.program.variables.len() as u32;
        let is_linear = !is_rule || self.program.system != System::Rank2;
        let term = match node.unbracketed() {
            name if name.kind() == Kind::TypeVariable => {
                self.only_in(&[System::Rhof], name.span(), "abstraction over a type")?;
                let variable = self.bind(name, scope);
                self.add(name.span(), TermKind::Type(self.program[variable].type_.ok_or(None)?))
            }
            _ => self.subpattern(node, Context { first_variable, scope, is_linear }, false)?,
        };
        Ok(Pattern { term, variables: first_variable..self.program.variables.len() as u32 })
    }

    fn subpattern(
        &mut self,
        node: Node,
        context: Context,
        is_applied: bool,
    ) -> Result<TermId, Fault> {
        let node = node.unbracketed();
        let span = node.span();
        let bad = |message: &str| fault(Diagnostic::new(Code::BadPattern, span, message));
        let kind = match node.kind() {
            Kind::Application | Kind::Call => {
                let has_arguments = is_applied || node.children().count() > 1;
                return self.application(node, &mut |resolver, part, is_head| match part.kind() {
                    Kind::TypeArgument if !is_head => {
                        resolver.type_argument(part, Free::Bound(context.scope))
                    }
                    _ => resolver.subpattern(part, context, is_head && has_arguments),
                });
            }
            Kind::Identifier if let Some(symbol) = self.symbol(node)? => {
                match self.program[symbol].kind {
                    SymbolKind::Definition => return bad("a pattern cannot hold a `def`"),
                    _ => TermKind::Symbol(symbol),
                }
            }
            Kind::Identifier if is_applied && self.may_lack_names => return Err(None),
            _ if is_applied => return bad("only a symbol can be applied in a pattern"),
            Kind::Identifier | Kind::Wildcard if self.program.system == System::Rhof => {
                let name = self.word(node);
                return fault(
                    Diagnostic::new(
                        Code::MissingType,
                        span,
                        format!("`{name}` needs a type in `rhof`"),
                    )
                    .help(format!("write `({name} : TYPE)`")),
                );
            }
            Kind::Identifier | Kind::Wildcard => self.pattern_variable(node, context)?,
            Kind::Annotated => {
                self.only_in(&[System::Rhof], span, "types in its patterns")?;
                let [name, written] = node.parts().map(Node::unbracketed);
                let is_variable = name.kind() == Kind::Wildcard
                    || (name.kind() == Kind::Identifier && self.symbol(name)?.is_none());
                if !is_variable {
                    return bad("only a variable or `_` is given a type");
                }
                let written = Some(self.written_type(written, Free::Refused)?);
                let kind = self.pattern_variable(name, context)?;
                if let TermKind::Variable(variable) = kind {
                    self.program[variable].type_ = written;
                }
                let term = self.add(span, kind);
                self.program[term].type_ = written;
                return Ok(term);
            }
            Kind::Number | Kind::String | Kind::Stk => self.constant(node)?,
            Kind::FreeVariable => return bad("a pattern binds its variables, so none is free"),
            Kind::Abstraction => return bad("a pattern cannot hold an abstraction"),
            Kind::Let | Kind::Structure => {
                return bad("a pattern cannot hold a `let` or a structure");
            }
            _ => {
                self.only_in(&[System::Rhof], span, "types in its patterns")?;
                return bad("a type stands in a pattern as an argument, as in `f ['a]`");
            }
        };
        Ok(self.add(span, kind))
    }

    fn pattern_variable(&mut self, node: Node, context: Context) -> Result<TermKind, Fault> {
        if node.kind() == Kind::Wildcard {
            return Ok(TermKind::Wildcard);
        }
        let word = self.word(node);
        match self.variable(word).filter(|first| first.0 >= context.first_variable) {
            None => Ok(TermKind::Variable(self.bind(node, context.scope))),
            Some(first) if context.is_linear => {
                let error = Diagnostic::new(
                    Code::NonlinearPattern,
                    node.span(),
                    format!("`{word}` occurs twice in one pattern"),
                );
                fault(error.related(self.program[first].span, "first here"))
            }
            Some(first) => {
                self.note(node.span(), Meaning::Variable(first), false);
                Ok(TermKind::Variable(first))
            }
        }
    }
}
