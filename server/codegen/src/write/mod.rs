//! Writes the Java of a Tom file. The user's Java is copied, and each island is handed to its module.
//!
//! | Tom | Java | Module |
//! |---|---|---|
//! | `%match` | nested tests and loops, from a plan | `matches`, `values` |
//! | `` `f(x, g()) `` | `make$f(x$, make$g())` | `terms`, `expressions` |
//! | `%[…]%` | a concatenation | `templates` |
//! | `%strategy` | a nested class | `strategies` |
//! | a mapping, a Gom operator | helper methods at the end of the class, if they are used | `helpers` |
//! | `%include` | the fragment's own Java | here |
//!
//! Every made name has a dollar, so none clashes with the user's. A pattern variable `x` is `x$`.

mod expressions;
mod helpers;
mod instance;
mod matches;
mod strategies;
mod templates;
mod terms;
mod transformations;
mod values;
mod view;

use std::rc::Rc;

use base::diagnostic::{Code, Diagnostic};
use base::text::{Span, line_around};
pub(crate) use helpers::Holder;
pub(crate) use instance::needing_instance;
pub(crate) use matches::Block;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::signature::{OperatorId, Signature};
use semantics::typing::VariableId;
use syntax::tokens::{TokenKind, tokens};
use syntax::{File, HookKind, Name, NodeKind};
pub(crate) use view::View;
use view::{Construct, Islands};

use crate::program::{Program, UNKNOWN};
use crate::unit::Unit;

/// Writes one unit.
pub(crate) struct Writer<'a> {
    pub program: &'a Program<'a>,
    pub out: &'a mut Unit,
    /// The file that is being copied from.
    pub view: &'a View,
    islands: FxHashMap<usize, Rc<Islands<'a>>>,
    /// The nodes of the graph that have been included.
    included: FxHashSet<usize>,
    /// The classes that are open, the outermost first.
    holders: Vec<Holder<'a>>,
    /// The parameters of the mapping member that is being copied. Its body may write `$t` for `t`.
    parameters: &'a [Name],
    /// The variables whose sublists are not built, but kept as a start and a length.
    unbuilt: FxHashMap<(usize, VariableId), OperatorId>,
    /// The margin of a new line.
    pub indent: String,
    /// The number of the last temporary. Nested matches go on counting.
    temporaries: usize,
    /// The number of the last helper that holds a part of a large construct.
    outlined: usize,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program<'a>, out: &'a mut Unit) -> Self {
        Self {
            program,
            out,
            view: program.view(0),
            islands: FxHashMap::default(),
            included: [0].into_iter().collect(),
            holders: vec![],
            parameters: &[],
            unbuilt: FxHashMap::default(),
            indent: String::new(),
            temporaries: 0,
            outlined: 0,
        }
    }

    pub fn text(&self) -> &'a str {
        &self.view.source.text
    }

    pub fn file(&self) -> &'a File {
        self.view.file()
    }

    pub fn signature(&self) -> &'a Signature {
        &self.program.signature
    }

    pub fn islands(&mut self) -> Rc<Islands<'a>> {
        let view = self.view;
        self.islands.entry(view.node).or_insert_with(|| Rc::new(view.islands())).clone()
    }

    /// Writes from another file of the program.
    fn in_node<T>(&mut self, node: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.view, self.program.view(node));
        let result = write(self);
        self.view = outer;
        result
    }

    pub fn copy(&mut self, mut span: Span) {
        let text = &self.view.source.text;
        let is_parameter = |word: &str| {
            self.parameters.iter().any(|name| word.strip_prefix('$') == Some(&name.text))
        };
        let words = (!self.parameters.is_empty()).then(|| tokens(text, span)).into_iter().flatten();
        for word in
            words.filter(|word| word.kind == TokenKind::Word && is_parameter(&text[word.span]))
        {
            self.out.copy(text, Span { end: word.span.start, ..span });
            span.start = word.span.start + 1;
        }
        self.out.copy(text, span);
    }

    /// Writes text that stands for nothing of the user's.
    pub fn make(&mut self, text: &str) {
        self.out.make(text);
    }

    /// Writes text whose errors, and whose line in a stack trace, are those of a span.
    pub fn make_for(&mut self, text: &str, span: Span) {
        self.out.make_for(text, &self.view.source.text, span);
    }

    pub fn new_line(&mut self) {
        self.out.make("\n");
        self.out.make(&self.indent);
    }

    pub fn line(&mut self, text: &str) {
        self.new_line();
        self.make(text);
    }

    /// Starts a line of ours that stands for a span. A breakpoint on the span's line prefers the user's Java.
    pub fn line_for(&mut self, text: &str, span: Span) {
        self.new_line();
        self.out.tests.push(self.out.end());
        self.make_for(text, span);
    }

    /// Ends the current line with a brace, writes more lines one level further in, and closes the brace.
    pub fn braced(&mut self, inside: impl FnOnce(&mut Self)) {
        self.make(if self.out.text.ends_with(char::is_whitespace) { "{" } else { " {" });
        self.indent.push_str("  ");
        inside(self);
        self.indent.truncate(self.indent.len() - 2);
        self.line("}");
    }

    /// Writes with the margin of the source line that holds an offset.
    fn aligned(&mut self, offset: u32, write: impl FnOnce(&mut Self)) {
        // A whole program may be on one line, which must not be searched for each island.
        let near = &self.text()
            [self.text().floor_char_boundary(offset.saturating_sub(200) as usize)..offset as usize];
        let line = &near[line_around(near, near.len() as u32)];
        let margin = line[..line.len() - line.trim_start_matches([' ', '\t']).len()].to_owned();
        let outer = std::mem::replace(&mut self.indent, margin);
        write(self);
        self.indent = outer;
    }

    /// Notes that something cannot be compiled, which stops a build.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>) {
        self.out.holes.push((
            self.view.source.text.clone(),
            Diagnostic::new(Code::NotCompiled, span, message),
        ));
    }

    /// Refuses a construct that has an error, and returns an expression that Java takes for any type.
    fn hole(&mut self, span: Span) -> String {
        self.refuse(span, "this has an error, so it cannot be compiled");
        format!("new {UNKNOWN}()")
    }

    /// Copies Java, and translates the islands in it.
    pub fn java(&mut self, span: Span) {
        let constructs = &self.view.constructs;
        let mut rest =
            &constructs[constructs.partition_point(|(place, _)| place.start < span.start)..];
        let mut copied = span.start;
        while let Some((&(place, construct), others)) =
            rest.split_first().filter(|((next, _), _)| next.start < span.end)
        {
            rest = others;
            if place.end <= span.end {
                self.copy(Span { start: copied, end: place.start });
                self.construct(place, construct);
                copied = place.end;
                rest = &rest[rest.partition_point(|(inner, _)| inner.start < copied)..];
            }
        }
        self.copy(Span { start: copied, end: span.end });
    }

    /// Does what `java` does, for text that may end in a line comment.
    pub fn java_lines(&mut self, span: Span) {
        self.java(span);
        if self.text()[span].rsplit(['\n', '\r']).next().is_some_and(|last| last.contains("//")) {
            self.new_line();
        }
    }

    fn construct(&mut self, span: Span, construct: Construct) {
        match construct {
            // A backquote may be all that parts two words.
            Construct::Backquote if self.out.text.ends_with(char::is_alphanumeric) => {
                self.make(" ")
            }
            Construct::Backquote => {}
            Construct::Term(term) => self.term(term),
            Construct::Match => {
                let block = self.islands().matches[&span.start];
                self.aligned(span.start, |writer| writer.match_construct(block));
            }
            Construct::Strategy => {
                let scope = self.islands().scopes.get(&span.start).copied();
                self.aligned(span.start, |writer| {
                    scope.into_iter().for_each(|scope| writer.strategy(scope))
                });
            }
            Construct::Body => self.class_body(span),
            Construct::Region(NodeKind::Template) => self.template(span),
            Construct::Region(NodeKind::Tracelink | NodeKind::Resolve) => self.link(span),
            Construct::Region(NodeKind::Unfinished) => _ = self.hole(span),
            Construct::Region(NodeKind::Include) => self.follow_links(&|link| span.contains(link)),
            Construct::Region(NodeKind::Gom) => {
                let modules = &self.file().modules;
                modules
                    .iter()
                    .filter(|module| span.contains(module.span))
                    .for_each(|module| self.mapping_hooks(module));
            }
            Construct::Region(_) => {}
        }
    }

    /// Includes the files that some of the current file's links lead to. Each is included once.
    fn follow_links(&mut self, is_meant: &dyn Fn(Span) -> bool) {
        let nodes = &self.signature().graph.nodes;
        let links = nodes[self.view.node].links.iter().filter(|link| is_meant(link.name.span));
        for &target in links.filter_map(|link| link.target.as_ref().ok()) {
            let (node, syntax) = (&nodes[target], &nodes[target].source.syntax);
            if !self.included.insert(target) {
                continue;
            }
            self.in_node(target, |writer| match node.is_compiled_apart() {
                true => syntax.modules[node.modules()]
                    .iter()
                    .for_each(|module| writer.mapping_hooks(module)),
                false if syntax.stand_in.has_java || !syntax.modules.is_empty() => {
                    writer.new_line();
                    writer.java_lines(Span::new(0, node.source.text.len()));
                    writer.new_line();
                }
                false => writer.follow_links(&|_| true),
            });
        }
    }

    /// Writes what a module and its imports add to their mappings.
    fn mapping_hooks(&mut self, module: &syntax::Module) {
        self.follow_links(&|link| module.imports.iter().any(|import| import.span == link));
        for hook in module.hooks.iter().filter(|hook| hook.kind == HookKind::Mapping) {
            self.java_lines(self.inside_braces(hook.body));
        }
    }

    /// Returns a block without its braces. The closing one may be missing.
    pub fn inside_braces(&self, block: Span) -> Span {
        let is_closed = block.len() > 1 && self.text()[block].ends_with('}');
        Span { start: block.end.min(block.start + 1), end: block.end - u32::from(is_closed) }
    }

    /// Returns the Java name of a pattern variable.
    pub fn local(&self, variable: VariableId) -> String {
        self.view.typing.bindings[variable].name.text.replace('-', "$") + "$"
    }
}
