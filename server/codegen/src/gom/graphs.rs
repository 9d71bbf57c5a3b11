//! What term graphs add: the methods between labels and pointers, and a strategy for each `graphrules`.
//!
//! The two sides of a graph rule become `Shape`s, which the runtime matches and builds. Its condition is
//! compiled as any rule's is.

use semantics::signature::api::GraphMethod;
use syntax::{Action, Hook, Rule, TermId, TermKind};

use super::Generator;
use crate::program::boxed;
use crate::write::{Block, Writer};

const RUNTIME: &str = "tom.library.graph";

pub(super) fn body(purpose: GraphMethod, sort: &str) -> String {
    let call = match purpose {
        GraphMethod::Normalize => "normalized()",
        GraphMethod::WithPaths => "withPaths()",
        GraphMethod::WithLabels => "withLabels()",
        GraphMethod::Swap => "swapped(one, other)",
        GraphMethod::Redirect => "redirected(one, other)",
        GraphMethod::LabelPositions => {
            return format!("return new {RUNTIME}.Graph(this).labelPositions();");
        }
        GraphMethod::PointerAlong => {
            return format!("return ({sort}) {RUNTIME}.Pointer.along($described(), path);");
        }
    };
    format!("return ({sort}) new {RUNTIME}.Graph(this).{call};")
}

impl Generator<'_> {
    pub(super) fn graph_strategy(&self, writer: &mut Writer, hook: &Hook) {
        let ([name, default], Some(block)) =
            (&hook.parameters[..], writer.islands().matches.get(&hook.span.start).copied())
        else {
            return;
        };
        writer.make("\n");
        writer.line("public static tom.library.sl.Strategy ");
        writer.copy(name.span);
        writer.make("()");
        writer.braced(|writer| {
            writer.line(&format!(
                "return new {RUNTIME}.GraphStrategy($described(), new tom.library.sl.{}())",
                default.text
            ));
            writer.braced(|writer| {
                writer.line("@java.lang.Override");
                writer.line("protected boolean $rewrite(Attempt $attempt)");
                writer.braced(|writer| {
                    block
                        .rules
                        .iter()
                        .for_each(|rule| self.graph_rule(writer, rule, &hook.target.text));
                    writer.line("return false;");
                });
            });
            writer.make(";");
        });
    }

    fn graph_rule(&self, writer: &mut Writer, rule: &Rule, sort: &str) {
        let (&[left], &Action::Term(right)) =
            (rule.condition.conjuncts()[0].patterns(), &rule.action)
        else {
            return;
        };
        let (Some(left_shape), Some(right_shape)) =
            (self.shape(writer, left, sort), self.shape(writer, right, sort))
        else {
            return writer.refuse(rule.span, "this graph rule is not compiled: it has a star, or something that is no operator of Gom");
        };
        writer.line_for(&format!("if ($attempt.matches({left_shape}))"), rule.header);
        writer.braced(|writer| {
            let has_condition = rule.condition.conjuncts().len() > 1;
            for variable in writer
                .lowering(rule, 0)
                .variables_in(rule.header)
                .into_iter()
                .filter(|_| has_condition)
            {
                let typing = &writer.view.typing;
                let (name, class) = (
                    &typing.bindings[variable].name.text,
                    self.program.class_of(typing.of_variable(variable).map(|found| found.sort)),
                );
                writer.line_for(
                    &format!(
                        "final {class} {} = ({}) $attempt.valueOf(\"{name}\");",
                        writer.local(variable),
                        boxed(class)
                    ),
                    rule.header,
                );
            }
            let span = writer.file()[right].span;
            let replace = |writer: &mut Writer| {
                writer.make_for(
                    &format!("{{ $attempt.replaceBy({right_shape}); return true; }}"),
                    span,
                )
            };
            writer.rules(&Block {
                rules: vec![rule],
                subjects: vec![],
                unbuilt: None,
                instead: Some(&replace),
            });
        });
    }

    /// `sort` is that of the term's place.
    fn shape(&self, writer: &Writer, term: TermId, sort: &str) -> Option<String> {
        let (file, signature) = (writer.file(), &self.program.signature);
        let inner = match &file[term].kind {
            TermKind::Variable { name, is_star: false } => format!("variable(\"{}\")", name.text),
            TermKind::Wildcard { is_star: false } => "variable(\"_\")".into(),
            TermKind::Literal(_) => format!(
                "builtin(({}) {})",
                self.program.class_named(sort),
                &writer.text()[file[term].span]
            ),
            TermKind::Reference(label) => {
                format!("reference({}, \"{}\")", self.described(sort), label.text)
            }
            TermKind::Application(call) => {
                let operator = Some(&signature[signature.operator(&call.operator.text)?])
                    .filter(|operator| operator.is_generated())?;
                let sort_of = |at: usize| {
                    operator.element.as_ref().or(operator.slots.get(at).map(|slot| &slot.sort))
                };
                let arguments = call.arguments.iter().enumerate();
                let arguments: Option<String> = arguments
                    .map(|(at, argument)| {
                        Some(format!(", {}", self.shape(writer, argument.term, sort_of(at)?)?))
                    })
                    .collect();
                format!(
                    "operator({}, \"{}\"{})",
                    self.described(&operator.sort),
                    operator.name,
                    arguments?
                )
            }
            _ => return None,
        };
        let labels = file.labels.iter().filter(|(labelled, _)| *labelled == term);
        Some(labels.fold(format!("{RUNTIME}.Shape.{inner}"), |shape, (_, label)| {
            format!("{RUNTIME}.Shape.labelled(\"{}\", {shape})", label.text)
        }))
    }
}
