//! Terms, and which system has which.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

use super::types::Free;
use super::{Fault, Resolver, fault};
use crate::program::System::{Opaque, Rank2, Relaxed, Rhof, Rhostk, Urhof};
use crate::program::*;
use crate::syntax::{Kind, MOST_NESTING, Node};

impl Resolver<'_> {
    pub(super) fn add(&mut self, span: Span, kind: TermKind) -> TermId {
        self.program.terms.push(Term { span, kind, type_: None });
        TermId(self.program.terms.len() as u32 - 1)
    }

    pub(super) fn term(&mut self, node: Node) -> Result<TermId, Fault> {
        let node = node.unbracketed();
        let span = node.span();
        let kind = match node.kind() {
            Kind::Identifier => self.name(node)?,
            Kind::Application | Kind::Call => {
                return self
                    .application(node, &mut |resolver, part, _| resolver.term_or_type(part));
            }
            Kind::Structure => {
                self.only_in(&[Rhostk, Rhof, Urhof], span, "structures")?;
                TermKind::Structure(
                    node.children().map(|member| self.term(member)).collect::<Result<_, _>>()?,
                )
            }
            Kind::Abstraction => {
                let [pattern, body] = node.parts();
                let (pattern, body) = self.binding(pattern, body, span)?;
                TermKind::Abstraction(pattern, body)
            }
            Kind::FreeVariable => self.free_variable(node)?,
            Kind::Let => self.delayed_match(node)?,
            Kind::Wildcard => {
                return fault(Diagnostic::new(
                    Code::UnboundVariable,
                    span,
                    "`_` has no value: it stands only in a pattern",
                ));
            }
            Kind::Annotated | Kind::TypeVariable | Kind::TypeArgument => {
                self.only_in(&[Rhof], span, "types in its terms")?;
                let message = match node.kind() {
                    Kind::Annotated => "only a variable of a pattern is given a type",
                    _ => {
                        "a type is no term: it is passed as in `f ['a]`, and bound as in `'a -> …`"
                    }
                };
                return fault(Diagnostic::new(Code::Syntax, span, message));
            }
            _ => self.constant(node)?,
        };
        Ok(self.add(span, kind))
    }

    fn term_or_type(&mut self, node: Node) -> Result<TermId, Fault> {
        if node.kind() == Kind::TypeArgument {
            self.type_argument(node, Free::Refused)
        } else {
            self.term(node)
        }
    }

    pub(super) fn type_argument(&mut self, node: Node, free: Free) -> Result<TermId, Fault> {
        self.only_in(&[Rhof], node.span(), "type arguments")?;
        let written = self.written_type(node.parts::<1>()[0], free)?;
        Ok(self.add(node.span(), TermKind::Type(written)))
    }

    /// Resolves a literal or `stk`.
    pub(super) fn constant(&mut self, node: Node) -> Result<TermKind, Fault> {
        let word = self.word(node);
        match node.kind() {
            Kind::Stk => {
                self.only_in(&[Rhostk, Rhof, Urhof], node.span(), "`stk`").map(|()| TermKind::Stk)
            }
            Kind::String => Ok(TermKind::Literal(word.into(), self.plain_type("String"))),
            _ => {
                // `007` matches `7`.
                let spelling = word
                    .parse::<i128>()
                    .map_or(word.into(), |number| smol_str::ToSmolStr::to_smolstr(&number));
                Ok(TermKind::Literal(spelling, self.plain_type("int")))
            }
        }
    }

    /// `part` is also told whether it is given the head.
    pub(super) fn application(
        &mut self,
        node: Node,
        part: &mut dyn FnMut(&mut Self, Node, bool) -> Result<TermId, Fault>,
    ) -> Result<TermId, Fault> {
        // Each argument puts the head one level deeper.
        let count = node.children().count();
        self.depth += count - 1;
        if self.depth > MOST_NESTING {
            return fault(Diagnostic::new(
                Code::LimitExceeded,
                node.span(),
                format!("this nests more than {MOST_NESTING} levels deep"),
            ));
        }
        let [head] = node.parts();
        let mut applied = part(self, head, true)?;
        for (at, argument) in node.children().enumerate().skip(1) {
            let span = if at + 1 == count { node.span() } else { head.span().to(argument.span()) };
            let argument = part(self, argument, false)?;
            applied = self.add(span, TermKind::Application(applied, argument));
            self.depth -= 1;
        }
        Ok(applied)
    }

    pub(super) fn symbol(&mut self, node: Node) -> Result<Option<SymbolId>, Fault> {
        let word = self.word(node);
        let Some(&symbol) = self.term_names.get(word) else {
            if word.starts_with(|first: char| first.is_ascii_uppercase()) {
                return Ok(None);
            }
            let error = Diagnostic::new(
                Code::UnknownSymbol,
                node.span(),
                format!("unknown symbol `{word}`"),
            );
            return self.unknown(
                error.help("declare it, or start it with a capital to make it a variable"),
                self.term_names.keys().map(|name| name.as_str()),
            );
        };
        self.note(node.span(), Meaning::Symbol(symbol), false);
        Ok(Some(symbol))
    }

    fn name(&mut self, node: Node) -> Result<TermKind, Fault> {
        let (word, span) = (self.word(node), node.span());
        if let Some(symbol) = self.symbol(node)? {
            let declared = &self.program[symbol];
            let is_in_rule = self.text[self.program[self.item].span].starts_with("rule");
            let is_in_def = self.text[self.program[self.item].span].starts_with("def");
            return match declared.declared.filter(|_| declared.kind == SymbolKind::Definition) {
                Some((item, place)) if is_in_rule || (is_in_def && item >= self.item) => {
                    let reason = if is_in_rule {
                        "a rule cannot use a `def`"
                    } else {
                        "a `def` sees only earlier ones"
                    };
                    fault(
                        Diagnostic::new(
                            Code::UnknownSymbol,
                            span,
                            format!("`{word}` cannot be used here: {reason}"),
                        )
                        .related(place, "defined here"),
                    )
                }
                _ => Ok(TermKind::Symbol(symbol)),
            };
        }
        let Some(variable) = self.variable(word) else {
            let bound =
                self.in_scope.iter().filter(|(_, all)| !all.is_empty()).map(|(name, _)| *name);
            let error =
                Diagnostic::new(Code::UnboundVariable, span, format!("no pattern binds `{word}`"));
            return self.unknown(
                error,
                bound.chain(
                    self.term_names.keys().map(|name| name.as_str()).filter(|_| word.len() > 1),
                ),
            );
        };
        self.program[variable].first_use.get_or_insert(span);
        self.note(span, Meaning::Variable(variable), false);
        Ok(TermKind::Variable(variable))
    }

    /// `?X` is bound by nothing, so its type is a part of the term's principal pair.
    fn free_variable(&mut self, node: Node) -> Result<TermKind, Fault> {
        self.only_in(&[Rank2], node.span(), "open terms")?;
        let item = self.program[self.item].span;
        if !self.text[item].starts_with("eval") {
            let message = "only the term of an `eval` may have a free variable";
            return fault(Diagnostic::new(Code::UnboundVariable, node.span(), message));
        }
        Ok(TermKind::Variable(match self.variable(self.word(node)) {
            Some(known) => {
                self.note(node.span(), Meaning::Variable(known), false);
                known
            }
            None => self.bind(node, item),
        }))
    }

    /// A pattern, and the body in which its variables are seen.
    fn binding(
        &mut self,
        pattern: Node,
        body: Node,
        whole: Span,
    ) -> Result<(Pattern, TermId), Fault> {
        if !self.is_variable(pattern) {
            self.only_in(
                &[Rhostk, Rhof, Urhof, Opaque, Relaxed],
                pattern.span(),
                "abstraction over a pattern",
            )?;
        }
        let pattern = self.pattern(pattern, Span { start: body.span().start, ..whole }, false)?;
        let body = self.term(body)?;
        // A `forall` in the pattern has unbound its own.
        let bound: Vec<_> = pattern
            .variables()
            .filter(|&variable| self.variable(&self.program[variable].name) == Some(variable))
            .collect();
        self.unbind(bound.into_iter());
        Ok((pattern, body))
    }

    /// Whether a pattern is a plain variable. A pattern that is refused for some other reason
    /// counts too, so that it gets only one error.
    fn is_variable(&self, pattern: Node) -> bool {
        let pattern = pattern.unbracketed();
        match pattern.kind() {
            Kind::Identifier => !self.term_names.contains_key(self.word(pattern)),
            kind => matches!(kind, Kind::Wildcard | Kind::Annotated | Kind::TypeVariable),
        }
    }

    fn delayed_match(&mut self, node: Node) -> Result<TermKind, Fault> {
        let [keyword, pattern, subject, body] = node.parts();
        let is_variable = self.is_variable(pattern);
        let (systems, what, is_polymorphic): (&[System], _, _) = match self.word(keyword) {
            "let" => (&[Rhostk, Rhof, Urhof, Opaque, Rank2], "`let`", true),
            "let_m" if is_variable => (&[Opaque, Relaxed], "`let_m`", false),
            "let_m" => (&[Opaque], "`let_m` with a pattern", false),
            "let_pm" => (&[Opaque], "`let_pm`", is_variable),
            _ => (&[Opaque], "`let_p`", true),
        };
        self.only_in(systems, keyword.span(), what)?;
        let subject = self.term_or_type(subject)?;
        let (pattern, body) = self.binding(pattern, body, node.span())?;
        Ok(TermKind::Let { pattern, subject, body, is_polymorphic })
    }
}
