//! Writes a plan as nested `if`s, loops and switches, with the actions at its leaves.
//!
//! An action stays in its method, so that it may `return`, `yield`, `throw` and use the locals. Only the
//! loop of a star catches a bare `break` or `continue`, as in Tom.

use base::text::Span;
use rustc_hash::FxHashMap;
use semantics::signature::{OperatorId, SortId};
use semantics::typing::VariableId;
use syntax::tokens::tokens;
use syntax::{Action, Condition, Match, Rule, TermId, TermKind};

use super::Writer;
use super::helpers::{Helper, ListHelper, OperatorHelper, Outlined};
use crate::patterns::{Lowering, action_span};
use crate::plan::{self, Node, Planner, Step, Take, Test, TooLarge, Value, ValueId, Values};
use crate::program::UNKNOWN;

/// A plan with more steps than this could pass the JVM's 64 KB for a method, so its runs of tests go
/// into methods of their own.
const MOST_STEPS_IN_PLACE: usize = 2_500;

/// In a match with more rules than this, the room in its method is not spent on unused variables.
const MOST_RULES_SHOWN: usize = 100;

/// Some rules, with what they are matched against.
pub(crate) struct Block<'b> {
    pub rules: Vec<&'b Rule>,
    /// Each subject, with its Java, its sort, and whether Java knows that sort.
    pub subjects: Vec<(String, Option<SortId>, bool)>,
    /// For a `rules` hook, the operator that is being built and the names of its slots.
    pub unbuilt: Option<(OperatorId, Vec<String>)>,
    /// For a graph rule, the Java that stands for its action. Its left side has been matched already.
    pub instead: Option<&'b dyn Fn(&mut Writer)>,
}

pub(super) struct Emitter<'e, 'a> {
    pub writer: &'e mut Writer<'a>,
    pub values: &'e Values,
    /// The locals in scope, by the values that they hold.
    pub names: FxHashMap<ValueId, String>,
    pub slots: &'e [String],
    block: &'e Block<'e>,
    is_large: bool,
    /// The labels of the anti-patterns that are open.
    refuted: Vec<String>,
}

impl<'a> Writer<'a> {
    pub(super) fn match_construct(&mut self, block: &Match) {
        let outer = self.temporaries;
        self.make_for("", block.keyword);
        self.braced(|writer| {
            let subjects = block.subjects().iter().map(|subject| {
                let sort = writer.view.typing.of_subject(subject, writer.signature());
                (writer.evaluate(subject.term, sort), sort, false)
            });
            let subjects = subjects.collect();
            writer.rules(&Block {
                rules: block.rules.iter().collect(),
                subjects,
                unbuilt: None,
                instead: None,
            });
        });
        self.temporaries = outer;
    }

    fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("${}", self.temporaries)
    }

    /// Starts the declaration of a local of a sort. Only a mapped class can be raw or cast in vain.
    fn declare(&mut self, modifier: &str, sort: Option<SortId>, name: &str) -> String {
        let is_plain = sort.is_none_or(|sort| {
            self.signature()[sort].is_gom
                || self.program.is_primitive(sort)
                || self.program.class_of(Some(sort)) == "java.lang.String"
        });
        let annotation = if is_plain {
            ""
        } else {
            r#"@java.lang.SuppressWarnings({"cast", "rawtypes", "unchecked"}) "#
        };
        format!("{annotation}{modifier}{} {name} = ", self.class(sort))
    }

    /// Computes a subject into a new local, and returns its name.
    fn evaluate(&mut self, term: TermId, sort: Option<SortId>) -> String {
        let (name, span) = (self.temporary(), self.file()[term].span);
        let class = if sort.is_some_and(|sort| self.program.is_primitive(sort)) {
            self.class(sort)
        } else {
            "java.lang.Object"
        };
        self.line_for(&format!("final {class} {name} = "), span);
        let is_java_variable =
            matches!(self.file()[term].kind, TermKind::Variable { .. }) && !self.view.is_tom(term);
        let start = self.out.end();
        self.java(span);
        // The test lets javac refuse a variable that can never have the sort.
        if is_java_variable && sort.is_some_and(|sort| self.signature()[sort].is_gom) {
            let variable = self.out.text[start as usize..].to_owned();
            self.make_for(
                &format!(" instanceof {} ? {variable} : null", self.program.class_of(sort)),
                span,
            );
        }
        self.make_for(";", span);
        name
    }

    pub fn lowering<'r>(&self, rule: &'r Rule, subjects: usize) -> Lowering<'r>
    where
        'a: 'r,
    {
        let view = self.view;
        Lowering {
            text: self.text(),
            file: view.file(),
            signature: self.signature(),
            typing: &view.typing,
            occurrences: &view.occurrences,
            rule,
            subjects,
        }
    }

    /// Writes the statements that try some rules in turn.
    pub fn rules(&mut self, block: &Block) {
        let program = self.program;
        let is_primitive = |sort| program.is_primitive(sort);
        let mut planner = Planner::new(&program.signature, &is_primitive);
        let mut names = FxHashMap::default();
        for (number, (java, sort, is_typed)) in block.subjects.iter().enumerate() {
            names.insert(
                planner.add_subject(Value::Subject(number), *sort, *is_typed),
                java.clone(),
            );
        }
        if let Some((operator, _)) = block.unbuilt {
            planner.add_subject(
                Value::Unbuilt(operator),
                program.signature.sort(&program.signature[operator].sort),
                true,
            );
        }
        let (mut nodes, mut broken) = (Vec::new(), Vec::new());
        for (number, rule) in block.rules.iter().enumerate() {
            let lowering =
                self.lowering(rule, block.subjects.len() + usize::from(block.unbuilt.is_some()));
            let lowered =
                if block.instead.is_some() { lowering.guard_alone() } else { lowering.rule() };
            match lowered.map(|lowered| planner.plan(number, &lowered)) {
                Some(Ok(planned)) => nodes.extend(planned),
                Some(Err(TooLarge)) => {
                    self.refuse(
                        rule.header,
                        "this rule has too many `||` to be compiled: split it",
                    );
                    broken.push(rule);
                }
                None => broken.push(rule),
            }
        }
        let has_break = |rule: &&Rule| self.has_word(action_span(self.file(), rule), &["break"]);
        let nodes = plan::share(
            nodes,
            &planner.values,
            &program.signature,
            !block.rules.iter().any(has_break),
        );
        let slots = block.unbuilt.as_ref().map_or(&[][..], |(_, slots)| slots);
        let is_large = count_steps(&nodes) > MOST_STEPS_IN_PLACE;
        Emitter {
            writer: self,
            values: &planner.values,
            names,
            slots,
            block,
            is_large,
            refuted: vec![],
        }
        .nodes(&nodes, false);
        broken.into_iter().for_each(|rule| self.broken_rule(rule));
    }

    fn has_word(&self, span: Span, words: &[&str]) -> bool {
        let text = self.text();
        words.iter().any(|word| text[span].contains(word))
            && tokens(text, span).any(|token| words.contains(&&text[token.span]))
    }

    /// Writes a rule that has no plan, so that its Java is still checked.
    pub(super) fn broken_rule(&mut self, rule: &Rule) {
        let hole = self.hole(rule.header);
        self.new_line();
        if let Some(label) = &rule.label {
            self.copy(label.span);
            self.make(": ");
        }
        self.make(&format!("while ({hole})"));
        self.braced(|writer| {
            for variable in writer.lowering(rule, 0).variables_in(rule.span) {
                let sort = writer.view.typing.of_variable(variable).map(|found| found.sort);
                let declaration = writer.declare("", sort, &writer.local(variable));
                writer.line(&format!("{declaration}new {UNKNOWN}();"));
            }
            for leaf in rule.condition.leaves() {
                match *leaf {
                    Condition::Match { ref subject, .. } => _ = writer.evaluate(subject.term, None),
                    Condition::Comparison { left, right, .. } => {
                        _ = [left, right].map(|side| writer.evaluate(side, None))
                    }
                    _ => {}
                }
            }
            writer.new_line();
            writer.action(rule);
        });
    }

    fn action(&mut self, rule: &Rule) {
        match rule.action {
            Action::Java { span, .. } => self.java_lines(span),
            Action::Term(term) => {
                let span = self.file()[term].span;
                self.make_for("return ", span);
                self.java(span);
                self.make_for(";", span);
            }
        }
    }
}

fn count_steps(nodes: &[Node]) -> usize {
    let of_node = |node: &Node| match node {
        Node::Step { step: Step::Show(..), next, .. } => count_steps(next),
        Node::Step { next, .. } => 1 + count_steps(next),
        Node::Switch { cases, .. } => cases.iter().map(|(_, next)| 1 + count_steps(next)).sum(),
        Node::Fire(_) | Node::Refute => 0,
    };
    nodes.iter().map(of_node).sum()
}

impl Emitter<'_, '_> {
    /// Writes nodes one after the other. Java refuses a statement that it sees can never be reached, so a
    /// leaf that may leave needs an `if`, unless it is `is_last` in the body of one.
    fn nodes(&mut self, nodes: &[Node], is_last: bool) {
        for (position, node) in nodes.iter().enumerate() {
            let is_last = is_last && position + 1 == nodes.len();
            if nodes.len() > 1 && self.declares(node) {
                self.writer.new_line();
                self.braced(|emitter| emitter.node(node, is_last));
            } else {
                self.node(node, is_last);
            }
        }
    }

    /// Whether a node may declare a local outside any braces of its own.
    fn declares(&self, node: &Node) -> bool {
        use Step::*;
        matches!(
            node,
            Node::Step {
                step: Keep(_)
                    | Bind(..)
                    | Show(..)
                    | EachSplit { .. }
                    | Test(plan::Test::HasSort { is_narrowing: false, .. }),
                ..
            }
        )
    }

    fn braced(&mut self, inside: impl FnOnce(&mut Self)) {
        let writer = &mut *self.writer;
        writer.make(if writer.out.text.ends_with(char::is_whitespace) { "{" } else { " {" });
        writer.indent.push_str("  ");
        inside(self);
        self.writer.indent.truncate(self.writer.indent.len() - 2);
        self.writer.line("}");
    }

    fn node(&mut self, node: &Node, is_last: bool) {
        match node {
            Node::Fire(number) => {
                let rule = self.block.rules[*number];
                self.writer.line(if is_last { "" } else { "if (true) " });
                match self.block.instead {
                    Some(action) => action(self.writer),
                    None => self.writer.action(rule),
                }
            }
            Node::Refute => {
                let label = self.refuted.last().cloned().unwrap_or_default();
                self.writer
                    .line(&format!("{}break {label};", if is_last { "" } else { "if (true) " }));
            }
            Node::Switch { value, span, cases } => self.switch(*value, *span, cases),
            Node::Step { .. } if self.is_large && self.outline_tests(node) => {}
            Node::Step { step, span, next } => self.step(step, *span, next, is_last),
        }
    }

    fn switch(&mut self, value: ValueId, span: Span, cases: &[(Vec<OperatorId>, Vec<Node>)]) {
        let term = self.value(value);
        self.writer.line_for(&format!("switch ({term}.$tag)"), span);
        self.braced(|emitter| {
            for (operators, next) in cases {
                for &operator in operators {
                    let tag =
                        emitter.writer.helper(Helper::Operator(operator, OperatorHelper::Tag));
                    emitter.writer.line(&format!("case {tag}:"));
                }
                emitter.braced(|emitter| {
                    emitter.nodes(next, false);
                    emitter.writer.line("break;");
                });
            }
        });
    }

    /// Writes what is below a step that names a value.
    fn naming(&mut self, value: ValueId, name: String, below: impl FnOnce(&mut Self)) {
        self.names.insert(value, name);
        below(self);
        self.names.remove(&value);
    }

    fn step(&mut self, step: &Step, span: Span, next: &[Node], is_last: bool) {
        match *step {
            Step::Keep(value) => {
                let name = self.keep(value, span);
                self.naming(value, name, |emitter| emitter.nodes(next, is_last));
            }
            Step::Bind(variable, value) => {
                self.bind(variable, value, span);
                self.nodes(next, is_last);
            }
            Step::Show(variable, value) => {
                if self.block.rules.len() <= MOST_RULES_SHOWN && self.is_free(variable, value) {
                    self.bind(variable, value, span);
                }
                self.nodes(next, is_last);
            }
            Step::Test(Test::Comparison(left, operator, right)) => {
                self.writer.line_for("if (", span);
                self.writer.comparison(left, operator, right, span);
                self.writer.make_for(")", span);
                self.braced(|emitter| emitter.nodes(next, true));
            }
            Step::Test(ref test) => match self.condition(test, span) {
                Some(condition) => {
                    self.writer.line_for(&format!("if ({condition})"), span);
                    self.braced(|emitter| emitter.nodes(next, true));
                }
                None => self.nodes(next, is_last),
            },
            Step::EachSplit { cursor, needs_element } => {
                let name = self.writer.temporary();
                self.naming(cursor, name.clone(), |emitter| {
                    emitter.each_split(cursor, &name, needs_element, span);
                    emitter.braced(|emitter| emitter.nodes(next, true));
                });
            }
            Step::EachChoice(choice, take) => {
                let (name, pool) = (self.writer.temporary(), self.start_of(choice));
                let choices = match take {
                    Take::One => "takeOne()".into(),
                    Take::Some(copies) => format!("takeSome({copies})"),
                    Take::All(copies) => format!("takeAll({copies})"),
                };
                self.writer.line_for(
                    &format!("for (tom.library.ac.Selection {name} : {pool}.{choices})"),
                    span,
                );
                self.naming(choice, name, |emitter| {
                    emitter.braced(|emitter| emitter.nodes(next, true))
                });
            }
            Step::Unless(ref refutation) => {
                let label = format!("unless{}", self.writer.temporary());
                self.writer.line(&format!("{label}:"));
                self.braced(|emitter| {
                    emitter.refuted.push(label);
                    emitter.writer.new_line();
                    emitter.braced(|emitter| emitter.nodes(refutation, false));
                    emitter.refuted.pop();
                    emitter.nodes(next, true);
                });
            }
            Step::Label(rule) => {
                self.writer.new_line();
                self.block.rules[rule].label.iter().for_each(|label| self.writer.copy(label.span));
                self.writer.make(":");
                self.braced(|emitter| emitter.nodes(next, is_last));
            }
        }
    }

    /// Returns the start of the declaration of a local for a value.
    fn declaration(&mut self, modifier: &str, value: ValueId, name: &str) -> String {
        let signature = self.writer.signature();
        let sort = match self.values[value] {
            Value::Next(_) | Value::Split(..) => match self.values.list_of(value) {
                (_, list) if self.writer.program.is_array(list) => {
                    return format!("{modifier}int {name} = ");
                }
                (_, list) => signature.sort(&signature[list].sort),
            },
            _ => self.values.sort(value),
        };
        self.writer.declare(modifier, sort, name)
    }

    fn keep(&mut self, value: ValueId, span: Span) -> String {
        if let Value::Term(term) = self.values[value] {
            let sort = self.values.sort(value).or(self
                .writer
                .view
                .typing
                .of_term(term)
                .map(|found| found.sort));
            return self.writer.evaluate(term, sort);
        }
        let name = self.writer.temporary();
        let line = self.declaration("final ", value, &name) + &self.computed(value) + ";";
        self.writer.line_for(&line, span);
        name
    }

    fn bind(&mut self, variable: VariableId, value: ValueId, span: Span) {
        let (view, name) = (self.writer.view, self.writer.local(variable));
        let sort =
            view.typing.of_variable(variable).map(|found| found.sort).or(self.values.sort(value));
        self.writer.unbuilt.remove(&(view.node, variable));
        if let Some((split, list)) = self.unbuilt_slice(variable, value) {
            let start =
                self.writer.declare("final ", self.values.sort(value), &format!("{name}start"))
                    + &self.start_of(split);
            let count = self.value(split);
            self.writer.line_for(&format!("{start}; final int {name}count = {count}n;"), span);
            self.writer.unbuilt.insert((view.node, variable), list);
            return;
        }
        // Tom declares no local for a variable with one use, so that use cannot assign it.
        let modifier = if view.typing.bindings[variable].occurrences <= 2 { "final " } else { "" };
        let line = self.writer.declare(modifier, sort, &name) + &self.value(value) + ";";
        self.writer.line_for(&line, span);
    }

    /// Whether a variable's value is at hand, or is only read from the fields of Gom's terms.
    fn is_free(&self, variable: VariableId, value: ValueId) -> bool {
        let (program, signature) = (self.writer.program, self.writer.signature());
        let is_plain = |id: OperatorId| signature[id].is_generated() && !signature[id].is_fresh;
        self.names.contains_key(&value)
            || self.unbuilt_slice(variable, value).is_some()
            || match self.values[value] {
                Value::Slot(_, ref slots) => slots.iter().all(|&(id, _)| is_plain(id)),
                Value::Head(_) | Value::Rest(_) => {
                    let (_, list) = self.values.list_of(value);
                    is_plain(list) && program.is_plain_list(&signature[list])
                }
                _ => false,
            }
    }

    /// Whether a sublist is best left unbuilt until a use needs it. That holds if building has no effect,
    /// and if it would be built at most once: a use such as `list(X*, y)` copies its elements anyway.
    fn unbuilt_slice(&self, variable: VariableId, value: ValueId) -> Option<(ValueId, OperatorId)> {
        let Value::Slice(split) = self.values[value] else { return None };
        let (writer, (_, list)) = (&*self.writer, self.values.list_of(split));
        let (file, scope) = (writer.file(), writer.view.typing.bindings[variable].scope);
        let uses =
            writer.view.occurrences.within(file, scope).iter().filter(|(_, id)| *id == variable);
        let whole: Vec<TermId> = uses
            .map(|&(term, _)| term)
            .filter(|&term| writer.view.spliced_into(term) != Some(list))
            .collect();
        let is_once = match whole[..] {
            [_] => true,
            [_, only] => !file[only].is_pattern && !writer.has_word(scope, &["for", "while", "do"]),
            _ => false,
        };
        let has_theory =
            writer.text()[scope].contains('?') && writer.signature()[list].is_nesting_list();
        (is_once
            && !has_theory
            && !self.names.contains_key(&value)
            && writer.program.is_plain_list(&writer.signature()[list]))
        .then_some((split, list))
    }

    /// Writes the head of the loop of a star. A linked list's loop counts in `$1n`, for the sublist.
    fn each_split(&mut self, cursor: ValueId, name: &str, needs_element: bool, span: Span) {
        let (list, operator) = self.values.list_of(cursor);
        let start = self.declaration("", cursor, name) + &self.start_of(cursor);
        if self.writer.program.is_array(operator) {
            let list = self.value(list);
            let size = self.writer.on_list(operator, ListHelper::Size, &[&list]);
            return self.writer.line_for(
                &format!(
                    "for ({start}; {name} {} {size}; {name}++)",
                    if needs_element { "<" } else { "<=" }
                ),
                span,
            );
        }
        let (at_end, rest) =
            (self.at_end(cursor), self.writer.on_list(operator, ListHelper::Rest, &[name]));
        let is_counted = !needs_element || self.values.find(&Value::Slice(cursor)).is_some();
        if is_counted {
            self.writer.line_for(&format!("int {name}n = 0;"), span);
        }
        let head = match (needs_element, is_counted) {
            (true, false) => format!("for ({start}; !{at_end}; {name} = {rest})"),
            (true, true) => format!("for ({start}; !{at_end}; {name} = {rest}, {name}n++)"),
            (false, _) => format!(
                "for ({start}; {name}n >= 0; {name}n = {at_end} ? -1 : {name}n + 1, {name} = {name}n < 0 ? {name} : {rest})"
            ),
        };
        self.writer.line_for(&head, span);
    }

    /// In a large plan, replaces a run of tests that only one rule has by a call. Returns whether it did.
    fn outline_tests(&mut self, first: &Node) -> bool {
        let (values, signature) = (self.values, self.writer.signature());
        let reads_outer_variable = |test: &Test| matches!(*test, Test::Equal(one, _) if matches!(values[one], Value::Variable(_)));
        let (mut tests, mut below, mut last_span) =
            (Vec::new(), std::slice::from_ref(first), Span::default());
        while let [Node::Step { step, span, next }] = below {
            match step {
                Step::Keep(value)
                    if values.is_stable(*value)
                        && !matches!(values[*value], Value::As(..) | Value::Unbuilt(_)) => {}
                Step::Test(
                    test @ (Test::HasOperator(..)
                    | Test::IsLiteral(..)
                    | Test::AtEnd(_)
                    | Test::HasElement(_)
                    | Test::Equal(..)),
                ) if test.is_stable(values, signature) && !reads_outer_variable(test) => {
                    tests.push(test)
                }
                _ => break,
            }
            (below, last_span) = (next, *span);
        }
        if tests.len() < 2 {
            return false;
        }
        let conditions: Vec<String> =
            tests.into_iter().filter_map(|test| self.condition(test, last_span)).collect();
        let body = conditions.join(" && ");
        let words: Vec<&str> = tokens(&body, Span::new(0, body.len()))
            .map(|token| &body.as_str()[token.span])
            .collect();
        let locals = self.names.iter().map(|(&value, name)| (name.clone(), value));
        let mut parameters: Vec<(String, ValueId)> =
            locals.filter(|(name, _)| words.contains(&name.as_str())).collect();
        parameters.sort_by(|one, other| one.0.cmp(&other.0));
        let mut declared: Vec<String> = parameters
            .iter()
            .map(|(name, value)| {
                self.declaration("", *value, name).trim_end_matches(" = ").to_owned()
            })
            .collect();
        let mut arguments: Vec<String> = parameters.into_iter().map(|(name, _)| name).collect();
        if let Some((operator, slots)) = &self.block.unbuilt {
            let classes = signature[*operator]
                .slots
                .iter()
                .map(|slot| self.writer.program.class_named(&slot.sort));
            declared.extend(classes.zip(slots).map(|(class, name)| format!("{class} {name}")));
            arguments.extend(slots.iter().cloned());
        }
        self.writer.outlined += 1;
        let name = format!("matches${}", self.writer.outlined);
        self.writer.outline(Outlined::Text(format!(
            "boolean {name}({}) {{ return {body}; }}",
            declared.join(", ")
        )));
        self.writer.line_for(&format!("if ({name}({}))", arguments.join(", ")), last_span);
        self.braced(|emitter| emitter.nodes(below, true));
        true
    }
}
