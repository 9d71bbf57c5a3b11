//! Matches, strategies and their rules.

use base::text::Span;

use super::terms::erased;
use super::writer::Writer;
use super::{HELPER, UNKNOWN};
use semantics::java::{Bodies, Kind, java_file};
use syntax::{
    Action, Condition, Island, Match, MatchKind, Name, Parameters, Rule, Scope, Subject, TermId,
    TermKind,
};

const RUNTIME: &str = "tom.library.sl";

impl Writer<'_> {
    pub(super) fn match_construct(&mut self, block: &Match) {
        self.make_for("{ ", block.keyword);
        block.subjects().iter().for_each(|subject| self.subject(subject));
        block.rules.iter().for_each(|rule| self.rule(rule));
        self.make("\n}");
    }

    /// A subject is cast to the class of a Gom sort, so javac refuses one of an unrelated class.
    fn subject(&mut self, subject: &Subject) {
        let signature = &self.program.signature;
        let sort =
            self.typing.of_subject(subject, signature).filter(|&sort| signature[sort].is_gom);
        let (Some(sort), TermKind::Variable { .. }) = (sort, &self.file[subject.term].kind) else {
            return self.evaluate(subject.term);
        };
        self.make(&format!("{HELPER}.use(({}) ", self.program.class_of(Some(sort))));
        self.java(self.file[subject.term].span);
        self.make("); ");
    }

    fn evaluate(&mut self, term: TermId) {
        self.make(&format!("{HELPER}.use("));
        self.java(self.file[term].span);
        self.make("); ");
    }

    pub(super) fn rule(&mut self, rule: &Rule) {
        let (file, bindings) = (self.file, &self.typing.bindings);
        let leaves = rule.condition.leaves();
        let (mut variables, mut numbers, mut loops) = (Vec::new(), Vec::new(), false);
        for &pattern in leaves.iter().flat_map(|leaf| leaf.patterns()) {
            file.walk_term(pattern, &mut |term, kind| {
                variables.extend(bindings.of(term).filter(|&id| bindings[id].is_own_to(rule.span)));
                numbers.extend(
                    matches!(kind, TermKind::Literal("int" | "long")).then_some(file[term].span),
                );
                loops |= kind.has_many_matches();
            });
        }
        variables.sort();
        variables.dedup();
        self.make("\n");
        // Tom keeps the label only of a rule that starts with patterns.
        if let (Some(label), Some(Condition::Patterns(_))) = (&rule.label, leaves.first()) {
            self.copy(label.span);
            self.make(": ");
        }
        self.make(&format!("{} ({HELPER}.test()) {{ ", if loops { "while" } else { "if" }));
        for variable in variables.into_iter().filter(|&id| !bindings[id].name.text.contains('-')) {
            let class =
                self.program.class_of(self.typing.of_variable(variable).map(|own| own.sort));
            // Tom declares no local for a variable with one use, so that use cannot assign it.
            let modifier = if bindings[variable].occurrences <= 2 { "final " } else { "" };
            self.make(&format!("{modifier}{class} {} = {HELPER}.any(); ", self.local(variable)));
        }
        // A short one cannot be out of range.
        for number in numbers.into_iter().filter(|number| number.len() > 9) {
            self.make(&format!("{HELPER}.use("));
            self.copy(number);
            self.make("); ");
        }
        for leaf in leaves {
            match *leaf {
                Condition::Match { ref subject, .. } => self.subject(subject),
                Condition::Comparison { left, right, .. } => {
                    [left, right].into_iter().for_each(|side| self.evaluate(side))
                }
                _ => {}
            }
        }
        match rule.action {
            Action::Java { span, .. } => self.java_lines(span),
            Action::Term(term) => {
                self.make("return ");
                self.java(file[term].span);
                self.make(";");
            }
        }
        self.make(" }");
    }

    /// A transformation too, whose definitions have no sort.
    pub(super) fn strategy(&mut self, scope: &Scope) {
        let program = self.program;
        let mapping = self.file.operator_at(scope.span);
        let (Some(mapping), Parameters::Declared(slots)) = (mapping, &scope.parameters) else {
            return;
        };
        let start = self.out.end();
        self.make_for("public static class ", mapping.name.span);
        self.copy(mapping.name.span);
        // A transformation may have the name of the class around it.
        let suffix = if self.text()[scope.span].starts_with("%transformation") { "$" } else { "" };
        self.make(&format!("{suffix} extends {RUNTIME}.AbstractStrategyBasic {{\n"));
        let slots = || {
            slots
                .iter()
                .filter(|slot| !slot.name.text.is_empty())
                .map(|slot| (&slot.name, program.class_named(&slot.sort.text)))
        };
        for (name, class) in slots() {
            self.make(&format!("private {class} "));
            self.copy(name.span);
            self.make(&format!("; public native {class} get{}();\n", name.text));
        }
        let parameters: Vec<String> =
            slots().map(|(name, class)| format!("{class} {}", name.text)).collect();
        self.make(&format!(
            "public {}{suffix}({}) {{ super(",
            mapping.name.text,
            parameters.join(", ")
        ));
        match scope.default {
            Some(default) => self.java(self.file[default].span),
            None => self.make("null"),
        }
        self.make("); }\n");
        self.make(&format!("public native <$T> $T visitLight($T term, {RUNTIME}.Introspector introspector) throws {RUNTIME}.VisitFailure;\n"));
        for (number, island) in scope.islands.iter().enumerate() {
            match island {
                Island::Match(block @ Match { kind: MatchKind::Visit(sort), .. }) => {
                    self.visit(block, Some(sort), number)
                }
                Island::Match(block) => self.visit(block, None, number),
                _ => {}
            }
        }
        self.make("}");
        if !self.is_built_statically(&mapping.name) {
            self.out.may_be_inner.push(Span { start, end: self.out.end() });
        }
    }

    /// The parameters have the names that Tom gives them, since programs use those.
    fn visit(&mut self, block: &Match, sort: Option<&Name>, number: usize) {
        let class = sort.map_or(UNKNOWN.into(), |sort| self.program.class_named(&sort.text));
        let name =
            sort.map_or(format!("definition${number}"), |sort| format!("visit_{}", sort.text));
        self.make(&format!(
            "public {class} {name}({class} tom__arg, {RUNTIME}.Introspector introspector) throws {RUNTIME}.VisitFailure {{ "
        ));
        if let Some(sort) = sort {
            // A strategy is given objects, so it cannot visit a primitive type.
            self.make_for(
                &format!(
                    "if ({HELPER}.<java.lang.Object>term() instanceof {}) {{ }}",
                    erased(&class)
                ),
                sort.span,
            );
        }
        block.rules.iter().for_each(|rule| self.rule(rule));
        self.make("\nreturn tom__arg; }\n");
    }

    /// Then the build cannot be one with `--noStatic`.
    fn is_built_statically(&self, strategy: &Name) -> bool {
        let tree = java_file(self.program.files, &self.source.id, Bodies::WithIslands);
        let calls = self
            .file
            .terms
            .iter()
            .filter(|term| !term.is_pattern)
            .filter_map(|term| term.kind.application());
        calls.filter(|call| call.operator.text == strategy.text).any(|call| {
            let inner = tree.root().covering(call.operator.span.start);
            inner.ancestors().any(|above| above.has_modifier(Kind::Static))
        })
    }
}
