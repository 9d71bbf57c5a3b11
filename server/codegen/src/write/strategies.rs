//! A `%strategy` becomes a nested class, with a field for each parameter and a method for each sort that
//! it visits. The runtime's `RuleStrategy` applies the default where no rule returns.

use semantics::signature::STRATEGY;
use syntax::{Island, Match, MatchKind, Name, OperatorKeyword, OperatorMapping, Scope, Slot};

use super::{Block, Writer};

const RUNTIME: &str = "tom.library.sl";

/// The parameters of a visit have the names that Tom gives them, since programs use those.
const SUBJECT: &str = "tom__arg";

impl Writer<'_> {
    pub(super) fn strategy(&mut self, scope: &Scope) {
        let Some(mapping) = self.file().operator_at(scope.span) else {
            self.hole(scope.span);
            return;
        };
        if mapping.keyword == OperatorKeyword::Transformation {
            return self.transformation(scope, mapping);
        }
        let id = self.signature().operator(&mapping.name.text);
        let modifier =
            if id.is_some_and(|id| self.program.needs_instance(id)) { "" } else { "static " };
        let slots: Vec<&Slot> =
            mapping.domain.slots().iter().filter(|slot| !slot.name.text.is_empty()).collect();
        let visits = visits_by_sort(scope);
        let mut sorts =
            slots.iter().map(|slot| &slot.sort).chain(visits.iter().map(|(sort, _)| *sort));
        if sorts.any(|name| {
            self.signature().sort(&name.text).is_some_and(|sort| !self.signature()[sort].is_gom)
        }) {
            self.make(r#"@java.lang.SuppressWarnings("rawtypes") "#);
        }
        self.make_for(&format!("public {modifier}class "), mapping.name.span);
        self.copy(mapping.name.span);
        self.make(&format!(" extends {RUNTIME}.RuleStrategy"));
        self.braced(|writer| {
            writer.fields(&slots);
            writer.constructor(scope, mapping, &slots);
            writer.children(&slots);
            writer.choose_visit(&visits);
            visits.iter().for_each(|(sort, blocks)| writer.visit(sort, blocks));
        });
    }

    pub(super) fn fields(&mut self, slots: &[&Slot]) {
        for slot in slots {
            let (class, name) = (self.class_named(&slot.sort.text), &slot.name.text);
            self.line(&format!("private {class} "));
            self.copy(slot.name.span);
            self.make(";");
            self.line_for(
                &format!("public {class} get{name}() {{ return {name}; }}"),
                slot.name.span,
            );
        }
    }

    fn constructor(&mut self, scope: &Scope, mapping: &OperatorMapping, slots: &[&Slot]) {
        let parameters: Vec<_> = slots
            .iter()
            .map(|slot| format!("{} {}", self.class_named(&slot.sort.text), slot.name.text))
            .collect();
        self.make("\n");
        self.line_for(
            &format!("public {}({})", mapping.name.text, parameters.join(", ")),
            mapping.name.span,
        );
        self.braced(|writer| {
            writer.line_for("super(", mapping.name.span);
            match scope.default {
                Some(default) => writer.java(writer.file()[default].span),
                None => writer.make(&format!("new {RUNTIME}.Identity()")),
            }
            writer.make(");");
            slots.iter().for_each(|slot| writer.line(&format!("this.{0} = {0};", slot.name.text)));
        });
    }

    /// The parameters that are strategies are children too, after the default, so that `mu` reaches them.
    fn children(&mut self, slots: &[&Slot]) {
        let children: Vec<&str> = slots
            .iter()
            .filter(|slot| slot.sort.text == STRATEGY)
            .map(|slot| &*slot.name.text)
            .collect();
        if children.is_empty() {
            return;
        }
        let numbered = || children.iter().zip(1..);
        let gets: String =
            numbered().map(|(name, index)| format!("$index == {index} ? this.{name} : ")).collect();
        let sets: String = numbered()
            .map(|(name, index)| {
                format!("if ($index == {index}) this.{name} = ({RUNTIME}.Strategy) $child; else ")
            })
            .collect();
        self.make("\n");
        self.line(&format!(
            "@java.lang.Override public int getChildCount() {{ return {}; }}",
            children.len() + 1
        ));
        self.line(&format!("@java.lang.Override public {RUNTIME}.Visitable getChildAt(int $index) {{ return {gets}super.getChildAt($index); }}"));
        self.line(&format!("@java.lang.Override public {RUNTIME}.Visitable setChildAt(int $index, {RUNTIME}.Visitable $child)"));
        self.braced(|writer| {
            writer.line(&format!("{sets}super.setChildAt($index, $child);"));
            writer.line("return this;");
        });
    }

    fn choose_visit(&mut self, visits: &[(&Name, Vec<&Match>)]) {
        self.make("\n");
        self.line(r#"@java.lang.Override @java.lang.SuppressWarnings("unchecked")"#);
        self.line(&format!("protected java.lang.Object $rewrite(java.lang.Object $term, {RUNTIME}.Introspector introspector) throws {RUNTIME}.VisitFailure"));
        self.braced(|writer| {
            for (name, _) in visits {
                let Some(sort) = writer.signature().sort(&name.text) else { continue };
                let (test, class) = (writer.has_sort("$term", sort), writer.class(Some(sort)));
                let cast =
                    if class == "java.lang.Object" { String::new() } else { format!("({class}) ") };
                writer.line(&format!("if ({test})"));
                writer.braced(|writer| {
                    writer.line("boolean[] $isLeft = {false};");
                    writer.line(&format!(
                        "java.lang.Object $result = visit_{}({cast}$term, introspector, $isLeft);",
                        name.text
                    ));
                    writer.line("return $isLeft[0] ? $NO_RULE : $result;");
                });
            }
            writer.line("return $NO_RULE;");
        });
    }

    /// Writes the method for one sort. It sets `$isLeft[0]` if no rule returns.
    fn visit(&mut self, name: &Name, blocks: &[&Match]) {
        let sort = self.signature().sort(&name.text);
        let class = self.class(sort);
        self.make("\n");
        self.line_for(
            &format!("private {class} visit_{}({class} {SUBJECT}, {RUNTIME}.Introspector introspector, boolean[] $isLeft) throws {RUNTIME}.VisitFailure", name.text),
            name.span,
        );
        self.braced(|writer| {
            let rules = blocks.iter().flat_map(|block| &block.rules).collect();
            let outer = writer.temporaries;
            writer.rules(&Block {
                rules,
                subjects: vec![(SUBJECT.into(), sort, true)],
                unbuilt: None,
                instead: None,
            });
            writer.temporaries = outer;
            writer.line("$isLeft[0] = true;");
            writer.line(&format!("return {SUBJECT};"));
        });
    }
}

fn visits_by_sort(scope: &Scope) -> Vec<(&Name, Vec<&Match>)> {
    let mut visits: Vec<(&Name, Vec<&Match>)> = Vec::new();
    for island in &scope.islands {
        let Island::Match(block @ Match { kind: MatchKind::Visit(sort), .. }) = island else {
            continue;
        };
        match visits.iter_mut().find(|(earlier, _)| earlier.text == sort.text) {
            Some((_, blocks)) => blocks.push(block),
            None => visits.push((sort, vec![block])),
        }
    }
    visits
}
