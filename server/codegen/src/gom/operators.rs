//! The class of an operator that has slots, or of one cell of a list.

use semantics::signature::{Operator, OperatorKind, Slot};
use syntax::{HookKind, HookScope};

use super::Generator;
use super::class::Class;
use crate::program::{boxed, is_builtin};
use crate::unit::Unit;

const VISITABLE: &str = "tom.library.sl.Visitable";

fn each_slot(
    operator: &Operator,
    separator: &str,
    write: impl Fn(usize, &Slot) -> String,
) -> String {
    operator
        .slots
        .iter()
        .enumerate()
        .map(|(at, slot)| write(at, slot))
        .collect::<Vec<_>>()
        .join(separator)
}

impl<'a> Generator<'a> {
    /// Returns the list operator that an operator is a cell of.
    pub(super) fn list_of(&self, cell: &Operator) -> Option<&'a Operator> {
        let name = match &cell.kind {
            OperatorKind::Cons { list } | OperatorKind::Empty { list } => list.as_str(),
            OperatorKind::TermGraph => {
                cell.name.strip_prefix("Cons").or(cell.name.strip_prefix("Empty"))?
            }
            _ => return None,
        };
        Some(&self.program.signature[self.program.signature.operator(name)?])
    }

    /// Returns the parameters for an operator's slots, which have the names of its fields.
    pub(super) fn parameters(&self, operator: &Operator) -> String {
        each_slot(operator, ", ", |_, slot| {
            format!("{} _{}", self.program.class_named(&slot.sort), slot.name)
        })
    }

    pub(super) fn operator_class(&'a self, operator: &'a Operator, tag: usize) -> Unit {
        let (program, list) = (self.program, self.list_of(operator));
        let sort = program.class_named(&operator.sort);
        let parent = list.map_or(sort.into(), |list| program.class_of_operator(list));
        let mut class = Class::named(&program.class_of_operator(operator), "public final", &parent);
        let name = class.name();
        // A list's other hooks are in its own class, but its cells hold Java that needs its imports.
        class.hooks = self.hooks(|hook| {
            let is_of = |target: &Operator| {
                matches!(hook.scope, None | Some(HookScope::Operator))
                    && hook.target.text == target.name
            };
            is_of(operator) || (hook.kind == HookKind::Import && list.is_some_and(is_of))
        });
        class.member(format!("public static final int $TAG = {tag};"));
        if !operator.slots.is_empty() {
            class.member(each_slot(operator, "\n", |_, slot| {
                format!("private final {} _{};", program.class_named(&slot.sort), slot.name)
            }));
        }
        class.member(format!(
            "private {name}(int hash{}{}) {{\n  super($TAG, {}, hash);\n{}}}",
            if operator.slots.is_empty() { "" } else { ", " },
            self.parameters(operator),
            operator.slots.len(),
            each_slot(operator, "", |_, slot| format!("  this._{0} = _{0};\n", slot.name)),
        ));
        self.add_makers(operator, &mut class);
        self.add_accessors(operator, &mut class);
        self.add_reflection(operator, &mut class, list.is_some());
        self.add_roles(operator, &mut class);
        self.write(class)
    }

    /// Returns the statements that give the one term with these slots. No hook runs.
    pub(super) fn sharing(&self, operator: &Operator, class: &mut Class) -> String {
        let name = class.name();
        let seed = operator
            .name
            .bytes()
            .fold(17i32, |hash, byte| hash.wrapping_mul(0x0100_0193) ^ i32::from(byte));
        if operator.slots.is_empty() {
            class.member(format!("private static {name} $only;"));
            let new = format!("({name}) tom.library.gom.Sharing.add(new {name}($mix({seed}, 0)))");
            return format!("{name} only = $only;\nreturn only != null ? only : ($only = {new});");
        }
        let mixes = each_slot(operator, "", |_, slot| {
            format!("hash = $mix(hash, {});\n", self.hash_of(slot))
        });
        // Programs compare the strings of terms with `==`, which Tom lets them do.
        let arguments = each_slot(operator, ", ", |_, slot| {
            format!("_{}{}", slot.name, if slot.sort == "String" { ".intern()" } else { "" })
        });
        let new = format!("new {name}(hash, {arguments})");
        if self.api.options.is_unshared {
            return format!("int hash = {seed};\n{mixes}return {new};");
        }
        format!(
            "int hash = {seed};\n{mixes}tom.library.gom.Term known = tom.library.gom.Sharing.find(hash);\n\
             if (known instanceof {name} && {}) {{\n  return ({name}) known;\n}}\n\
             return ({name}) tom.library.gom.Sharing.add({new});",
            self.has_slots(operator, &format!("(({name}) known)")),
        )
    }

    fn hash_of(&self, Slot { name, sort, .. }: &Slot) -> String {
        match sort.as_str() {
            "int" | "char" => format!("_{name}"),
            "long" | "float" | "double" | "boolean" => format!("{}.hashCode(_{name})", boxed(sort)),
            _ if is_builtin(sort) => format!("_{name}.hashCode()"),
            _ => format!("_{name}.$hash"),
        }
    }

    /// Returns the test that another term has the slots that the names of the fields have.
    fn has_slots(&self, operator: &Operator, other: &str) -> String {
        each_slot(operator, " && ", |_, Slot { name, sort, .. }| match sort.as_str() {
            "String" => format!("{other}._{name}.equals(_{name})"),
            "float" | "double" => format!("{}.compare({other}._{name}, _{name}) == 0", boxed(sort)),
            _ => format!("{other}._{name} == _{name}"),
        })
    }

    fn add_accessors(&self, operator: &Operator, class: &mut Class) {
        let sort = self.program.class_named(&operator.sort);
        for (changed, Slot { name, sort: of_slot, .. }) in operator.slots.iter().enumerate() {
            let value = self.program.class_named(of_slot);
            class.overriding(&format!("public {value} get{name}()"), &format!("return _{name};"));
            let slots = each_slot(operator, ", ", |at, slot| {
                if at == changed { "value".into() } else { format!("_{}", slot.name) }
            });
            class.overriding(
                &format!("public {sort} set{name}({value} value)"),
                &format!("return make({slots});"),
            );
        }
    }

    /// Adds what the runtime needs to print, parse, share and traverse the operator's terms.
    fn add_reflection(&self, operator: &Operator, class: &mut Class, is_cell: bool) {
        let (program, name) = (self.program, class.name());
        class.overriding(
            "public java.lang.String symbolName()",
            &format!("return \"{}\";", operator.name),
        );
        let last = operator.slots.len().saturating_sub(1);
        let choices = each_slot(operator, " : ", |at, slot| match at == last {
            true => format!("(java.lang.Object) _{}", slot.name),
            false => format!("index == {at} ? (java.lang.Object) _{}", slot.name),
        });
        let slot = if choices.is_empty() {
            "throw new java.lang.IndexOutOfBoundsException();".into()
        } else {
            format!("return {choices};")
        };
        class.overriding("public java.lang.Object $slot(int index)", &slot);
        let same = self.has_slots(operator, &format!("(({name}) other)"));
        let twin = format!(
            "return other instanceof {name}{}{same};",
            if same.is_empty() { "" } else { " && " }
        );
        class.overriding("protected boolean $isTwin(tom.library.gom.Term other)", &twin);
        if !is_cell {
            let children = each_slot(operator, ", ", |at, slot| match is_builtin(&slot.sort) {
                true => {
                    format!("({}) $builtin(children[{at}])", boxed(program.class_named(&slot.sort)))
                }
                false => format!("({}) children[{at}]", program.class_named(&slot.sort)),
            });
            class.overriding(
                &format!("public {VISITABLE} setChildren({VISITABLE}[] children)"),
                &format!("return make({children});"),
            );
        }
        let arguments = each_slot(operator, ", ", |at, slot| {
            format!("({}) slots[{at}]", boxed(program.class_named(&slot.sort)))
        });
        let sorts = each_slot(operator, "", |_, slot| format!(", {}", self.described(&slot.sort)));
        class.member(format!(
            "public static tom.library.gom.Symbol $operator() {{\n  return new tom.library.gom.Symbol(\"{}\", slots -> make({arguments}){sorts});\n}}",
            operator.name
        ));
    }
}
