//! All the Tom of one file, as the lowering leaves it.

use std::ops::Index;

use base::diagnostic::{Code, Diagnostic};
use base::files::MOST_BYTES;
use base::text::Span;
use smol_str::SmolStr;

use crate::{
    Body, Island, Match, Module, NodeKind, OperatorMapping, SortMapping, StandIn, Term, TermId,
    TermKind, is_in_body, tokens,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub text: SmolStr,
    pub span: Span,
}

/// All the Tom constructs of one file.
#[derive(Debug, Default)]
pub struct File {
    pub terms: Vec<Term>,
    /// The labels of graph rules, as in `l:f(x)`, each with the term that it names.
    pub labels: Vec<(TermId, Name)>,
    /// The outermost islands that hold terms.
    pub islands: Vec<Island>,
    pub includes: Vec<Name>,
    pub sorts: Vec<SortMapping>,
    /// The mapped operators and the strategies, in the order of their ends.
    pub operators: Vec<OperatorMapping>,
    pub modules: Vec<Module>,
    /// Sorts named by `%tracelink` and `%resolve`.
    pub linked_sorts: Vec<Name>,
    /// The source and target sorts of each `%resolve`.
    pub resolves: Vec<[Name; 2]>,
    pub stand_in: StandIn,
    /// Islands that stand for a Java expression, in order.
    pub expressions: Vec<Span>,
    /// Constructs and blocks, outer before inner.
    pub regions: Vec<Region>,
    /// The bodies that were parsed by themselves, or left empty.
    pub bodies: Vec<Body>,
    pub errors: Vec<Diagnostic>,
    /// Half-typed text, in which nothing more is worth reporting.
    pub broken: Vec<Span>,
    /// A syntax error may hide a declaration.
    pub may_hide_declarations: bool,
    /// A brace of the Java has no partner. A fragment may leave that to its includer.
    pub(crate) lost_java_brace: Option<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub kind: NodeKind,
    pub span: Span,
}

impl Index<TermId> for File {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }
}

impl File {
    /// Finds the operator whose whole declaration is `span`.
    pub fn operator_at(&self, span: Span) -> Option<&OperatorMapping> {
        let first = self.operators.partition_point(|mapping| mapping.span.end < span.end);
        let mut ending =
            self.operators[first..].iter().take_while(|mapping| mapping.span.end == span.end);
        ending.find(|mapping| mapping.span == span)
    }

    /// The grammar reads a text that does not start as Gom as if it were Java.
    pub fn require_module(&mut self, text: &str) {
        let first = tokens::tokens(text, Span::new(0, text.len())).next();
        let first = first.map_or(Span::default(), |token| token.span);
        let is_limited = self.errors.iter().any(|error| error.code == Code::LimitExceeded);
        let is_read_as_java = self.errors.is_empty() || &text[first] != "module";
        if self.modules.is_empty() && is_read_as_java && !is_limited {
            let error = Diagnostic::new(
                Code::Syntax,
                first,
                "a Gom file starts with `module Name`, then `abstract syntax`",
            )
            .help("write `module M abstract syntax Sort = …`, with no braces and no `;`");
            *self = Self { errors: vec![error], may_hide_declarations: true, ..Self::default() };
        }
    }

    pub(crate) fn require_balance(&mut self) {
        if let Some(lost) = self.lost_java_brace.take() {
            self.may_hide_declarations = true;
            self.broken.push(Span { end: u32::MAX, ..lost.span });
            self.errors.push(lost);
        }
    }

    pub(crate) fn too_large() -> Self {
        Self::past_limit(
            Span::empty(0),
            &format!("this file is larger than {} MB", MOST_BYTES >> 20),
        )
    }

    pub(crate) fn past_limit(span: Span, limit: &str) -> Self {
        let error = Diagnostic::new(
            Code::LimitExceeded,
            span,
            format!("{limit}, so the file is not analysed"),
        );
        Self { errors: vec![error], may_hide_declarations: true, ..Self::default() }
    }

    pub fn term_ids(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.terms.len() as u32).map(TermId)
    }

    /// Visits a term and those below it, outer first. Islands inside Java blocks are not entered.
    pub fn walk_term(&self, id: TermId, visit: &mut impl FnMut(TermId, &TermKind)) {
        let kind = &self[id].kind;
        visit(id, kind);
        kind.each_child(|child| self.walk_term(child, visit));
    }

    /// Every `%match`, `visit`, `definition` and `rules` hook, nested ones too, in order.
    pub fn matches(&self) -> Vec<&Match> {
        let in_terms = self.terms.iter().filter_map(|term| match &term.kind {
            TermKind::Java { islands, .. } => Some(islands),
            _ => None,
        });
        let mut pending: Vec<&Island> = in_terms.chain([&self.islands]).flatten().collect();
        let mut found = Vec::new();
        while let Some(island) = pending.pop() {
            match island {
                Island::Match(block) => {
                    pending.extend(block.rules.iter().flat_map(|rule| rule.action.islands()));
                    found.push(block);
                }
                Island::Scope(scope) => pending.extend(&scope.islands),
                Island::Term(_) => {}
            }
        }
        found.sort_by_key(|block| block.span.start);
        found
    }

    /// Notes that an error may have spoilt a declaration, unless it is in a body, which declares
    /// nothing.
    pub(crate) fn may_hide_declaration(&mut self, error: Span) {
        self.may_hide_declarations |= !is_in_body(&self.bodies, error.start);
    }

    pub fn is_broken(&self, span: Span) -> bool {
        self.broken.iter().any(|broken| broken.meets(span))
    }
}
