//! Copies Java, and hands each island in it to the part that writes that kind.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use base::files::Files;
use base::text::Span;
use rustc_hash::FxHashSet;

use super::UNKNOWN;
use super::mappings::Uses;
use super::packages::Packages;
use super::unit::Unit;
use semantics::java::{Bodies, Java, java_file};
use semantics::signature::{Signature, SortId, Source};
use semantics::typing::{self, Typing};
use syntax::tokens::tokens;
use syntax::{File, Island, Match, MatchKind, NodeKind, Scope, TermId, TermKind};

/// What the files of one signature share.
pub(super) struct Program<'a> {
    pub files: &'a Files,
    pub signature: Arc<Signature>,
    pub packages: Packages,
    /// By node of the graph.
    typings: Vec<OnceCell<Typing>>,
    pub uses: OnceCell<Uses>,
    /// The nodes that have been included.
    included: RefCell<FxHashSet<usize>>,
}

/// javac takes exponential time over nested calls that it cannot resolve, as when an include is
/// missing. A deeper call is taken for an unknown operator, and only its arguments are checked.
const MOST_NESTED_CALLS: u8 = 4;

/// What is not copied.
#[derive(Clone, Copy)]
enum Construct<'a> {
    Backquote,
    Term(TermId),
    Match(&'a Match),
    Scope(&'a Scope),
    Region(NodeKind),
}

/// Writes from one file.
pub(super) struct Writer<'a> {
    pub program: &'a Program<'a>,
    node: usize,
    pub source: &'a Source,
    pub file: &'a File,
    pub typing: &'a Typing,
    pub out: &'a mut Unit,
    /// Outer before inner.
    constructs: Rc<[(Span, Construct<'a>)]>,
    /// By term: how many Java calls of the same backquote it is in.
    depths: Vec<u8>,
}

impl<'a> Program<'a> {
    pub fn new(files: &'a Files, signature: Arc<Signature>, packages: Packages) -> Self {
        let typings = signature.graph.nodes.iter().map(|_| OnceCell::new()).collect();
        Self {
            files,
            signature,
            packages,
            typings,
            uses: OnceCell::new(),
            included: RefCell::default(),
        }
    }

    pub fn typing(&self, node: usize) -> &Typing {
        self.typings[node].get_or_init(|| {
            let source = &self.signature.graph.nodes[node].source;
            if source.syntax.terms.is_empty() {
                return Typing::default();
            }
            let tree = java_file(self.files, &source.id, Bodies::WithIslands);
            typing::infer(
                &source.syntax,
                &self.signature,
                &Java::new(self.files, &self.signature, tree),
            )
            .0
        })
    }

    /// The Java type of a sort.
    pub fn class_of(&self, sort: Option<SortId>) -> String {
        let Some(sort) = sort.map(|sort| &self.signature[sort]) else { return UNKNOWN.into() };
        if sort.is_gom {
            let package =
                sort.location.as_ref().and_then(|name| self.packages.of(&self.signature, name));
            return package
                .map_or(UNKNOWN.into(), |package| format!("{package}.types.{}", sort.name));
        }
        // It goes on one line, and must not open a comment there.
        let mut class = String::new();
        let mut end = 0;
        for token in tokens(&sort.class, Span::new(0, sort.class.len())) {
            class.extend([
                if token.span.start > end && end > 0 { " " } else { "" },
                &sort.class.as_str()[token.span],
            ]);
            end = token.span.end;
        }
        match class.as_str() {
            "" => UNKNOWN.into(),
            "String" => "java.lang.String".into(),
            _ => class,
        }
    }

    pub fn class_named(&self, sort: &str) -> String {
        self.class_of(self.signature.sort(sort))
    }
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program<'a>, node: usize, out: &'a mut Unit) -> Self {
        let source = &*program.signature.graph.nodes[node].source;
        let (file, typing) = (&source.syntax, program.typing(node));
        program.included.borrow_mut().insert(node);
        let mut writer = Self {
            program,
            node,
            source,
            file,
            typing,
            out,
            constructs: Rc::new([]),
            depths: vec![0; file.terms.len()],
        };
        // A term comes after its parts.
        for term in file.term_ids().rev().filter(|&term| !file[term].is_pattern) {
            let is_call = file[term].kind.application().is_some() && !writer.is_tom(term);
            let depth = writer.depths[term.index()] + u8::from(is_call);
            file[term].kind.each_child(|child| writer.depths[child.index()] = depth);
        }
        writer.constructs = writer.constructs().into();
        writer
    }

    fn constructs(&self) -> Vec<(Span, Construct<'a>)> {
        use NodeKind::*;
        let (file, text) = (self.file, self.text());
        let regions = file.regions.iter().filter(|region| {
            matches!(
                region.kind,
                Include
                    | Typeterm
                    | Operator
                    | ListOperator
                    | Gom
                    | Template
                    | Tracelink
                    | Resolve
                    | Unfinished
            )
        });
        let mut all: Vec<_> =
            regions.map(|region| (region.span, Construct::Region(region.kind))).collect();
        let matches =
            file.matches().into_iter().filter(|block| matches!(block.kind, MatchKind::Subjects(_)));
        all.extend(matches.map(|block| (block.span, Construct::Match(block))));
        let mut pending: Vec<&Island> = file.islands.iter().collect();
        while let Some(island) = pending.pop() {
            if let Island::Scope(scope) = island {
                pending.extend(&scope.islands);
                all.extend(
                    text[scope.span]
                        .starts_with('%')
                        .then_some((scope.span, Construct::Scope(scope))),
                );
            }
        }
        let mut quotes: Vec<u32> = file.expressions.iter().map(|span| span.start).collect();
        for term in file.term_ids().filter(|&term| !file[term].is_pattern) {
            let span = file[term].span;
            all.extend(self.is_tom(term).then_some((span, Construct::Term(term))));
            quotes.extend(
                (text[..span.start as usize].trim_end_matches('(').len() as u32).checked_sub(1),
            );
        }
        quotes.retain(|&at| text.as_bytes()[at as usize] == b'`');
        all.extend(
            quotes.into_iter().map(|at| (Span { start: at, end: at + 1 }, Construct::Backquote)),
        );
        all.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        all
    }

    /// Any other term is Java as it stands.
    pub fn is_tom(&self, term: TermId) -> bool {
        match &self.file[term].kind {
            TermKind::Variable { is_star, .. } => {
                *is_star || self.typing.of_pattern_variable(term).is_some()
            }
            TermKind::Application(call) => {
                call.by_slot
                    || call.operator.text == "xml"
                    || self.depths[term.index()] >= MOST_NESTED_CALLS
                    || self.program.signature.operator(&call.operator.text).is_some()
            }
            TermKind::Wildcard { .. } | TermKind::Xml(_) => true,
            _ => false,
        }
    }

    pub fn text(&self) -> &'a str {
        &self.source.text
    }

    pub fn copy(&mut self, span: Span) {
        self.out.copy(&self.source.text, span);
    }

    pub fn make(&mut self, text: &str) {
        self.out.make(text);
    }

    pub fn make_for(&mut self, text: &str, span: Span) {
        self.out.make_for(text, &self.source.text, span);
    }

    pub fn java(&mut self, span: Span) {
        let constructs = self.constructs.clone();
        let mut rest = &constructs[..];
        let mut copied = span.start;
        loop {
            rest = &rest[rest.partition_point(|(own, _)| own.start < copied)..];
            let Some((&(own, construct), others)) =
                rest.split_first().filter(|((own, _), _)| own.start < span.end)
            else {
                break;
            };
            rest = others;
            if own.end <= span.end {
                self.copy(Span { start: copied, end: own.start });
                self.construct(own, construct);
                copied = own.end;
            }
        }
        self.copy(Span { start: copied, end: span.end });
    }

    /// As `java`, for text that may end in a line comment.
    pub fn java_lines(&mut self, span: Span) {
        self.java(span);
        self.make(if self.text()[span].contains("//") { "\n" } else { "" });
    }

    fn construct(&mut self, span: Span, construct: Construct<'a>) {
        match construct {
            // It may be all that parts two words.
            Construct::Backquote if self.out.text.ends_with(char::is_alphanumeric) => {
                self.make(" ")
            }
            Construct::Backquote => {}
            Construct::Term(term) => self.term(term),
            Construct::Match(block) => self.match_construct(block),
            Construct::Scope(scope) => self.strategy(scope),
            Construct::Region(NodeKind::Include) => self.include(span),
            Construct::Region(NodeKind::Template) => self.template(span),
            Construct::Region(NodeKind::Tracelink | NodeKind::Resolve) => self.link(span),
            Construct::Region(NodeKind::Gom | NodeKind::Unfinished) => {}
            Construct::Region(_) => self.mapping(span),
        }
    }

    /// A file is included once. The library and Gom's mappings have no Java of the user's.
    fn include(&mut self, span: Span) {
        let nodes = &self.program.signature.graph.nodes;
        let link = nodes[self.node].links.iter().find(|link| span.contains(link.name.span));
        let Some(&target) = link.and_then(|link| link.target.as_ref().ok()) else { return };
        let node = &nodes[target];
        if !node.source.is_library
            && !node.is_compiled_apart()
            && !self.program.included.borrow().contains(&target)
        {
            Writer::new(self.program, target, self.out)
                .java_lines(Span::new(0, node.source.text.len()));
        }
    }
}
