//! The strategies `_f`, `Is_f`, `When_f` and `Make_f` that Gom derives from each operator `f`.

use semantics::signature::{Operator, STRATEGY};

use super::Generator;
use super::class::Class;
use crate::unit::Unit;

const RUNTIME: &str = "tom.library.sl";

impl Generator<'_> {
    pub(super) fn congruences(&self) -> Vec<Unit> {
        let operators = self.sorts().flat_map(|sort| self.api.operators(sort));
        let each = |operator: &Operator| {
            let prefixes =
                if operator.is_list() { &["_"][..] } else { &["_", "Is_", "When_", "Make_"] };
            prefixes.iter().map(|prefix| self.congruence(prefix, operator)).collect::<Vec<_>>()
        };
        operators.flat_map(each).collect()
    }

    fn congruence(&self, prefix: &str, operator: &Operator) -> Unit {
        let (name, term) =
            (format!("{prefix}{}", operator.name), self.program.class_of_operator(operator));
        let package = format!("{}.strategy.{}", self.placed.package, operator.sort.to_lowercase());
        let parent =
            format!("{RUNTIME}.{}", if prefix == "Make_" { "Construction" } else { "Congruence" });
        let mut class = Class::new(package, &name, "public", &parent);
        let (mode, count) = match prefix {
            "Make_" => return self.construction(operator, class),
            "_" if operator.is_list() => ("EVERY_ELEMENT", 1),
            "_" => ("PAIRWISE", operator.slots.len()),
            _ => ("WHOLE_TERM", usize::from(prefix == "When_")),
        };
        let parameters: Vec<_> =
            (1..=count).map(|number| format!("{RUNTIME}.Strategy s{number}")).collect();
        let arguments: String = (1..=count).map(|number| format!(", s{number}")).collect();
        class.member(format!(
            "public {name}({}) {{\n  super({term}.class, Mode.{mode}{arguments});\n}}",
            parameters.join(", ")
        ));
        self.with_needs(class, term)
    }

    /// `Make_f` takes a strategy for each term, and the value itself for each builtin slot.
    fn construction(&self, operator: &Operator, mut class: Class) -> Unit {
        let (mut parameters, mut strategies, mut assignments, mut arguments) =
            (vec![], vec![], String::new(), vec![]);
        let mut sort_tests = String::new();
        for slot in &operator.slots {
            let (name, of_slot) = (format!("_{}", slot.name), self.program.class_named(&slot.sort));
            if crate::program::is_builtin(&slot.sort) {
                class.member(format!("private final {of_slot} {name};\n\npublic {of_slot} get{name}() {{\n  return {name};\n}}"));
                parameters.push(format!("{of_slot} {name}"));
                assignments += &format!("  this.{name} = {name};\n");
                arguments.push(name);
            } else {
                parameters.push(format!("{RUNTIME}.{STRATEGY} {name}"));
                arguments.push(format!("({of_slot}) results[{}]", strategies.len()));
                sort_tests += &format!(
                    "if (!(results[{}] instanceof {of_slot})) return null;\n",
                    strategies.len()
                );
                strategies.push(name);
            }
        }
        class.member(format!(
            "public {}({}) {{\n  super({});\n{assignments}}}",
            class.name(),
            parameters.join(", "),
            strategies.join(", ")
        ));
        let term = self.program.class_of_operator(operator);
        class.overriding(
            "protected java.lang.Object build(java.lang.Object[] results)",
            &format!("{sort_tests}return {term}.make({});", arguments.join(", ")),
        );
        self.with_needs(class, term)
    }

    fn with_needs(&self, class: Class, term: String) -> Unit {
        let mut unit = self.write(class);
        unit.needs = vec![term.into()];
        unit
    }
}
