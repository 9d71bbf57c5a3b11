//! One file of a program, with what writing it needs to look up.

use std::sync::Arc;

use base::text::Span;
use rustc_hash::FxHashMap;
use semantics::java::{Bodies, Java, JavaFile, java_file};
use semantics::signature::{OperatorId, Signature, Source};
use semantics::typing::{self, Typing};
use syntax::{File, Island, Match, MatchKind, NodeKind, Scope, TermId, TermKind};

use crate::patterns::Occurrences;
use crate::program::Program;

/// javac takes exponential time over nested calls that it cannot resolve, as when an include is
/// missing. A deeper call is then taken for an unknown operator, and only its arguments are checked.
const MOST_NESTED_CALLS: u8 = 4;

/// A piece of a file that is not simply copied.
#[derive(Clone, Copy)]
pub(super) enum Construct {
    Backquote,
    Term(TermId),
    Match,
    Strategy,
    /// A pair of braces that may be the body of a class with helpers.
    Body,
    Region(NodeKind),
}

pub(crate) struct View {
    pub(super) node: usize,
    pub(crate) source: Arc<Source>,
    pub(crate) typing: Typing,
    pub(crate) occurrences: Occurrences,
    /// The tree of the file's Java. The library's files have none, since they are only mappings.
    pub(super) java: Option<Arc<JavaFile>>,
    /// The constructs, outer before inner.
    pub(super) constructs: Vec<(Span, Construct)>,
    is_tom: Vec<bool>,
    /// The stars in terms that more items follow, each with its list operator.
    splices: FxHashMap<TermId, OperatorId>,
}

impl View {
    pub(crate) fn of(program: &Program, node: usize) -> Self {
        let source = program.signature.graph.nodes[node].source.clone();
        let file = &source.syntax;
        let needs_java = !file.terms.is_empty() || file.stand_in.has_java;
        let java = needs_java.then(|| java_file(program.files, &source.id, Bodies::WithIslands));
        let typing = java.as_ref().map_or_else(Typing::default, |tree| {
            typing::infer(
                file,
                &program.signature,
                &Java::new(program.files, &program.signature, tree.clone()),
            )
            .0
        });
        let is_tom = tom_terms(program, &source, &typing);
        let splices = splices(file, &program.signature, &typing);
        let occurrences = Occurrences::of(file, &typing);
        let mut view =
            Self { node, source, typing, occurrences, java, constructs: vec![], is_tom, splices };
        view.constructs = view.find_constructs();
        view
    }

    pub(crate) fn file(&self) -> &File {
        &self.source.syntax
    }

    /// Whether a term has to be translated. Any other is Java as it stands.
    pub(super) fn is_tom(&self, term: TermId) -> bool {
        self.is_tom[term.index()]
    }

    /// Returns the list that a star such as the `X*` of `` `list(X*, y) `` is put in front of.
    pub(super) fn spliced_into(&self, term: TermId) -> Option<OperatorId> {
        self.splices.get(&term).copied()
    }

    /// Indexes the matches and the scopes of the file by where they start.
    pub(crate) fn islands(&self) -> Islands<'_> {
        let file = self.file();
        let mut scopes = FxHashMap::default();
        let mut pending: Vec<&Island> = file.islands.iter().collect();
        while let Some(island) = pending.pop() {
            match island {
                Island::Scope(scope) => {
                    pending.extend(&scope.islands);
                    scopes.insert(scope.span.start, scope);
                }
                Island::Match(block) => {
                    pending.extend(block.rules.iter().flat_map(|rule| rule.action.islands()))
                }
                Island::Term(_) => {}
            }
        }
        Islands {
            matches: file.matches().into_iter().map(|block| (block.span.start, block)).collect(),
            scopes,
        }
    }

    fn find_constructs(&self) -> Vec<(Span, Construct)> {
        use NodeKind::*;
        let (file, text) = (self.file(), &**self.source.text);
        let (mut all, mut outer_end) = (Vec::new(), 0);
        for region in &file.regions {
            let construct = match region.kind {
                Block if region.span.start >= outer_end => Construct::Body,
                Strategy | Transformation => Construct::Strategy,
                Include | Typeterm | Operator | ListOperator | Gom | Template | Tracelink
                | Resolve | Unfinished => Construct::Region(region.kind),
                _ => continue,
            };
            outer_end = outer_end.max(region.span.end);
            all.push((region.span, construct));
            if matches!(region.kind, Include | Typeterm | Operator | ListOperator | Strategy) {
                all.extend(
                    self.class_around(region.span.start).map(|body| (body, Construct::Body)),
                );
            }
        }
        let matches =
            file.matches().into_iter().filter(|block| matches!(block.kind, MatchKind::Subjects(_)));
        all.extend(matches.map(|block| (block.span, Construct::Match)));
        let mut quotes: Vec<u32> = file.expressions.iter().map(|span| span.start).collect();
        for term in file.term_ids().filter(|&term| !file[term].is_pattern) {
            let span = file[term].span;
            all.extend(self.is_tom(term).then_some((span, Construct::Term(term))));
            let before = text[..span.start as usize]
                .trim_end_matches(|c: char| c == '(' || c.is_whitespace());
            quotes.extend((before.len() as u32).checked_sub(1));
        }
        quotes.retain(|&at| text.as_bytes()[at as usize] == b'`');
        all.extend(
            quotes.into_iter().map(|at| (Span { start: at, end: at + 1 }, Construct::Backquote)),
        );
        all.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        all.dedup_by_key(|(span, _)| *span);
        all
    }

    /// Returns the body of the innermost class that the user wrote around an offset.
    fn class_around(&self, offset: u32) -> Option<Span> {
        let scopes = self.java.as_ref()?.root().covering(offset).scopes();
        let mut bodies = scopes.filter(|scope| scope.kind().is_class_body());
        let body = bodies.find(|body| body.parent().is_some_and(|class| !class.is_made()))?.span();
        self.source.text[body].starts_with('{').then_some(body)
    }
}

pub(crate) struct Islands<'f> {
    pub matches: FxHashMap<u32, &'f Match>,
    pub scopes: FxHashMap<u32, &'f Scope>,
}

fn tom_terms(program: &Program, source: &Source, typing: &Typing) -> Vec<bool> {
    let (file, signature) = (&source.syntax, &program.signature);
    let mut is_tom = vec![false; file.terms.len()];
    let mut calls_around = vec![0; file.terms.len()];
    // A term comes after its parts.
    for term in file.term_ids().rev().filter(|&term| !file[term].is_pattern) {
        let (kind, depth) = (&file[term].kind, calls_around[term.index()]);
        is_tom[term.index()] = match kind {
            TermKind::Variable { is_star, .. } => {
                *is_star || typing.of_pattern_variable(term).is_some()
            }
            TermKind::Application(call) => match signature.operator(&call.operator.text) {
                // A mapping with no member at all stands for the method of its name.
                Some(id) => {
                    let is_bare = program.mapping_of(&signature[id]).is_some_and(|mapping| {
                        mapping.keyword == syntax::OperatorKeyword::Op && mapping.members.is_empty()
                    });
                    !is_bare || program.is_of_library(&signature[id].location)
                }
                None => {
                    let holds_xml = || {
                        call.arguments
                            .iter()
                            .any(|argument| matches!(file[argument.term].kind, TermKind::Xml(_)))
                    };
                    (call.by_slot && !call.arguments.is_empty())
                        || (call.operator.text == "xml" && holds_xml())
                        || (depth >= MOST_NESTED_CALLS && !signature.is_complete)
                }
            },
            TermKind::Literal("String") => source.text[file[term].span].starts_with('\''),
            TermKind::Wildcard { .. } | TermKind::Xml(_) => true,
            _ => false,
        };
        let is_call = kind.application().is_some() && !is_tom[term.index()];
        kind.each_child(|child| calls_around[child.index()] = depth.saturating_add(is_call.into()));
    }
    is_tom
}

fn splices(file: &File, signature: &Signature, typing: &Typing) -> FxHashMap<TermId, OperatorId> {
    let mut found = FxHashMap::default();
    for call in
        file.terms.iter().filter(|term| !term.is_pattern).filter_map(|term| term.kind.application())
    {
        let stars = call
            .arguments
            .iter()
            .rev()
            .skip(1)
            .map(|argument| argument.term)
            .filter(|&term| file[term].kind.is_star());
        for star in stars.filter(|star| !typing.reread.contains(star)) {
            found.extend(signature.operator(&call.operator.text).map(|list| (star, list)));
        }
    }
    found
}
