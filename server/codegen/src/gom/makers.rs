//! An operator's `make`, which passes its arguments through the hooks in the order of the text.
//!
//! Each hook is a method that returns, or else falls through to the next. The last is `realMake`, which
//! only shares. A list's theory is a hook like the others:
//!
//! | Theory | `make(head, tail)` |
//! |---|---|
//! | `FL`, the default where elements have the list's sort | flattens `head`, and ends every list with an empty one |
//! | `AU` | flattens `head`, and drops the unit on either side |
//! | `AC`, `ACU` | as `FL` and `AU`, and keeps the elements in order |

use semantics::signature::Operator;
use syntax::{Hook, HookKind, HookScope, ListTheory, Rule};

use super::Generator;
use super::class::Class;
use crate::write::{Block, Writer};

enum Stage<'a> {
    Java(&'a Hook),
    Rules(&'a Hook),
    /// `is_after_hook` says that the user's hooks must see each step of the flattening.
    Theory {
        theory: ListTheory,
        list: &'a Operator,
        is_after_hook: bool,
    },
    /// The term that an `AU` or `ACU` hook gives for the empty list.
    Unit(&'a Hook),
}

impl<'a> Generator<'a> {
    fn stages(&self, operator: &'a Operator) -> Vec<Stage<'a>> {
        let list = self.list_of(operator);
        let (target, is_cons) =
            (list.unwrap_or(operator), list.is_some() && !operator.slots.is_empty());
        let text = &self.program.signature.graph.nodes[0].source.text;
        let mut stages = Vec::new();
        for hook in &self.module.hooks {
            let is_for_it = matches!(hook.scope, None | Some(HookScope::Operator))
                && hook.target.text == target.name;
            stages.extend(match hook.kind {
                HookKind::Rules => hook
                    .rewrites
                    .iter()
                    .any(|head| [&operator.name, &target.name].contains(&head))
                    .then_some(Stage::Rules(hook)),
                _ if !is_for_it => None,
                HookKind::Make | HookKind::MakeInsert | HookKind::MakeEmpty => {
                    let fits = hook.parameters.len() == operator.slots.len()
                        && (hook.kind == HookKind::Make) == list.is_none();
                    fits.then_some(Stage::Java(hook))
                }
                HookKind::Theory(theory) if is_cons && target.is_nesting_list() => {
                    Some(Stage::Theory { theory, list: target, is_after_hook: !stages.is_empty() })
                }
                HookKind::Theory(theory) if theory.has_unit() && list.is_some() => {
                    (syntax::tokens::tokens(text, hook.body).count() > 2)
                        .then_some(Stage::Unit(hook))
                }
                _ => None,
            });
        }
        if stages.is_empty() && is_cons && target.is_nesting_list() {
            stages.push(Stage::Theory {
                theory: ListTheory::Flattened,
                list: target,
                is_after_hook: false,
            });
        }
        stages.retain(|stage| !matches!(stage, Stage::Theory { theory: ListTheory::Free, .. }));
        stages
    }

    pub(super) fn add_makers(&'a self, operator: &'a Operator, class: &mut Class<'a>) {
        let (stages, name, parameters) =
            (self.stages(operator), class.name(), self.parameters(operator));
        let sharing = self.sharing(operator, class).replace('\n', "\n  ");
        let head = if stages.is_empty() {
            format!("public static {name} make")
        } else {
            format!("private static {name} realMake")
        };
        class.member(format!("{head}({parameters}) {{\n  {sharing}\n}}"));
        match &stages[..] {
            [] => {}
            // Most lists have only this, and so need none of the user's text.
            &[Stage::Theory { theory, list, .. }] => {
                let sort = self.program.class_named(&operator.sort);
                let body = self.theory(theory, list, false).replace('\n', "\n  ");
                class.member(format!("public static {sort} make({sort} head, {sort} tail) {{\n  {body}\n  return realMake(head, tail);\n}}"));
            }
            _ => {
                class.hooked_members =
                    Some(Box::new(move |writer| self.write_stages(writer, operator, &stages)))
            }
        }
    }

    fn write_stages(&self, writer: &mut Writer, operator: &Operator, stages: &[Stage]) {
        let name_of = |number: usize| match number {
            0 => "make".to_owned(),
            _ if number == stages.len() => "realMake".into(),
            _ => format!("make${number}"),
        };
        for (number, stage) in stages.iter().enumerate() {
            let names: Vec<String> = match stage {
                Stage::Java(hook) => {
                    hook.parameters.iter().map(|name| name.text.to_string()).collect()
                }
                Stage::Theory { .. } => vec!["head".into(), "tail".into()],
                _ => operator.slots.iter().map(|slot| format!("_{}", slot.name)).collect(),
            };
            let (visibility, sort) = (
                if number == 0 { "public" } else { "private" },
                self.program.class_named(&operator.sort),
            );
            writer.make("\n");
            writer.line(&format!("{visibility} static {sort} {}(", name_of(number)));
            for (position, (slot, name)) in operator.slots.iter().zip(&names).enumerate() {
                writer.make(&format!(
                    "{}{} ",
                    if position > 0 { ", " } else { "" },
                    self.program.class_named(&slot.sort)
                ));
                match stage {
                    Stage::Java(hook) => writer.copy(hook.parameters[position].span),
                    _ => writer.make(name),
                }
            }
            writer.make(")");
            writer.braced(|writer| {
                self.write_stage(writer, operator, stage, &names);
                writer.line(&format!("return {}({});", name_of(number + 1), names.join(", ")));
            });
        }
    }

    fn write_stage(
        &self,
        writer: &mut Writer,
        operator: &Operator,
        stage: &Stage,
        names: &[String],
    ) {
        match *stage {
            Stage::Java(hook) => {
                writer.line("if (true) ");
                writer.java_lines(hook.body);
            }
            Stage::Unit(hook) => {
                writer.line("if (true) return ");
                writer.java_lines(writer.inside_braces(hook.body));
                writer.make_for(";", hook.body);
            }
            Stage::Theory { theory, list, is_after_hook } => {
                self.theory(theory, list, is_after_hook).lines().for_each(|line| writer.line(line))
            }
            Stage::Rules(hook) => {
                let Some(block) = writer.islands().matches.get(&hook.span.start).copied() else {
                    return;
                };
                let rules = block
                    .rules
                    .iter()
                    .filter(|rule| self.rewrites(writer.file(), rule, operator))
                    .collect();
                let unbuilt =
                    self.program.signature.operator(&operator.name).map(|id| (id, names.to_vec()));
                writer.rules(&Block { rules, subjects: vec![], unbuilt, instead: None });
            }
        }
    }

    /// Whether a rule's left side is for an operator. That of a list is for its empty cell if it has no
    /// argument, and else for the other.
    fn rewrites(&self, file: &syntax::File, rule: &Rule, operator: &Operator) -> bool {
        let left = rule.condition.conjuncts()[0].patterns().first();
        let Some(left) = left.and_then(|&left| file[file.unaliased(left)].kind.application())
        else {
            return false;
        };
        let list = self
            .list_of(operator)
            .filter(|_| left.arguments.is_empty() == operator.slots.is_empty());
        left.heads().any(|head| {
            head.text == operator.name || list.is_some_and(|list| head.text == list.name)
        })
    }

    /// Returns the statements that keep `head` and `tail` in a theory's normal form.
    fn theory(&self, theory: ListTheory, list: &Operator, is_after_hook: bool) -> String {
        let (sort, name, any_cell) = (
            self.program.class_named(&list.sort),
            &list.name,
            self.program.class_of_operator(list),
        );
        let empty = format!("{}.make()", self.cell_class("Empty", list));
        let mut lines = Vec::new();
        if theory.has_unit() {
            lines.push(format!(
                "if (head == {empty}) return tail;\nif (tail == {empty}) return head;"
            ));
        }
        lines.push(match is_after_hook {
            true => format!("if (head.isEmpty{name}()) return tail;\nif (head.isCons{name}()) return make(head.getHead{name}(), make(head.getTail{name}(), tail));"),
            false => format!(
                "if (head instanceof {any_cell}) {{\n  java.lang.Object[] elements = head.$arguments();\n  \
                 for (int i = elements.length - 1; i >= 0; i--) tail = make(({sort}) elements[i], tail);\n  return tail;\n}}"
            ),
        });
        if !theory.has_unit() {
            lines.push(format!("if (!(tail instanceof {any_cell}) && tail != {empty}) return make(head, make(tail, {empty}));"));
        }
        if theory.is_commutative() {
            let first = format!("(tail.isCons{name}() ? tail.getHead{name}() : tail)");
            lines.push(format!(
                "java.util.ArrayDeque<{sort}> smaller = null;\n\
                 for (; tail != {empty} && head.compareTo({first}) > 0; tail = tail.isCons{name}() ? tail.getTail{name}() : {empty}) {{\n  \
                 if (smaller == null) smaller = new java.util.ArrayDeque<>();\n  smaller.push({first});\n}}\n\
                 if (smaller != null) {{\n  tail = make(head, tail);\n  for ({sort} element : smaller) tail = make(element, tail);\n  return tail;\n}}"
            ));
        }
        lines.join("\n")
    }
}
