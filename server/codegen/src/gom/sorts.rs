//! The class of a sort. It declares the accessors of all its operators, which fail unless an operator's
//! class overrides them.

use semantics::signature::api::{Method, Purpose};
use semantics::signature::{Operator, SortId};
use syntax::{HookKind, HookScope};

use super::class::Class;
use super::{Generator, aterms, graphs};
use crate::unit::Unit;

impl<'a> Generator<'a> {
    pub(super) fn sort_class(&'a self, id: SortId, operators: &[&Operator]) -> Unit {
        let sort = &self.program.signature[id].name;
        let above = format!("{}.{}", self.placed.package, self.abstract_name());
        let mut class = Class::named(self.program.class_of(Some(id)), "public abstract", &above);
        let name = class.name();
        class.hooks =
            self.hooks(|hook| hook.scope == Some(HookScope::Sort) && hook.target.text == *sort);
        class.member("private static tom.library.gom.Sort $sort;");
        class.member(format!(
            "protected {name}(int tag, int arity, int hash) {{\n  super(tag, arity, hash);\n}}"
        ));
        for method in self.api.of_sort(id) {
            class.member(self.method(&method, &self.sort_method(&method, sort, &name)));
        }
        let tagged = operators.iter().filter(|operator| !operator.is_list()).enumerate();
        let cases: String = tagged
            .map(|(tag, operator)| {
                format!(
                    "    case {tag}: return {}.$operator();\n",
                    self.program.class_of_operator(operator)
                )
            })
            .collect();
        class.member(format!("private static tom.library.gom.Symbol $operator(int tag) {{\n  switch (tag) {{\n{cases}    default: return null;\n  }}\n}}"));
        // The description is made at first need, since a hook's static field may ask for it early.
        class.member(format!(
            "public static synchronized tom.library.gom.Sort $described() {{\n  return $sort != null ? $sort : ($sort = new tom.library.gom.Sort(\"{sort}\", {name}::$operator));\n}}"
        ));
        class.overriding("public final tom.library.gom.Sort $sort()", "return $described();");
        self.add_fresh_members(sort, &mut class);
        let graph_rules: Vec<_> =
            class.hooks.iter().copied().filter(|hook| hook.kind == HookKind::GraphRules).collect();
        if !graph_rules.is_empty() {
            class.hooked_members = Some(Box::new(move |writer| {
                graph_rules.iter().for_each(|hook| self.graph_strategy(writer, hook))
            }));
        }
        self.write(class)
    }

    fn sort_method(&self, method: &Method, sort: &str, class: &str) -> String {
        let unsupported = |problem: String| {
            format!("throw new java.lang.UnsupportedOperationException(\"{problem}\");")
        };
        match method.purpose {
            Purpose::Is(operator) => format!("return this instanceof {};", self.program.class_of_operator(operator)),
            Purpose::Get(operator, slot) | Purpose::Set(operator, slot) => {
                unsupported(format!("This {sort} has no {}", operator.slots[slot].name))
            }
            Purpose::Elements(_) => unsupported(format!("This {sort} cannot be converted into a Collection")),
            Purpose::Length | Purpose::Reverse => {
                r#"throw new java.lang.IllegalArgumentException("This " + getClass().getName() + " is not a list");"#.into()
            }
            Purpose::Parse => format!("return ({class}) tom.library.gom.Parser.parse($described(), {});", method.parameters[0].0),
            Purpose::Graph(purpose) => graphs::body(purpose, class),
            Purpose::Fresh(purpose) => self.fresh_body(purpose, method),
            Purpose::FromATerm => format!("return ({class}) {}", aterms::body(method)),
            _ => unsupported("enumerations are not compiled".into()),
        }
    }
}
