//! The class of a list operator, above those of its two cells. To strategies and to Java's collections, a
//! list has its elements for children.

use semantics::signature::api::{Method, Purpose};
use semantics::signature::{Operator, OperatorKind};
use syntax::HookScope;

use super::class::Class;
use super::{Generator, graphs};
use crate::program::{UNKNOWN, boxed, is_builtin};
use crate::unit::Unit;

const LISTS: &str = "tom.library.gom.Lists";
const VISITABLE: &str = "tom.library.sl.Visitable";

impl<'a> Generator<'a> {
    /// Returns the class of the cell `Empty` or `Cons` of a list.
    pub(super) fn cell_class(&self, prefix: &str, list: &Operator) -> String {
        self.program
            .cell(prefix, list)
            .map_or(UNKNOWN.into(), |cell| self.program.class_of_operator(cell))
    }

    pub(super) fn list_class(&self, list: &'a Operator) -> Unit {
        let (program, element_sort) = (self.program, list.element.as_deref().unwrap_or_default());
        let (sort, element) =
            (program.class_named(&list.sort), boxed(program.class_named(element_sort)));
        let mut class = Class::named(&program.class_of_operator(list), "public abstract", sort);
        let (name, is_pointer) = (class.name(), list.kind == OperatorKind::TermGraph);
        class.hooks = self.hooks(|hook| {
            matches!(hook.scope, None | Some(HookScope::Operator)) && hook.target.text == list.name
        });
        class.interfaces.push(if is_pointer {
            "tom.library.graph.Pointer".into()
        } else {
            format!("tom.library.gom.ListTerm<{element}>")
        });
        class.member(format!(
            "protected {name}(int tag, int arity, int hash) {{\n  super(tag, arity, hash);\n}}"
        ));
        class.member(format!(
            "private static {sort} $of(java.lang.Object[] elements) {{\n  {}\n}}",
            self.folding(list, &format!("({element}) ")).replace('\n', "\n  ")
        ));
        for method in self.api.of_operator(list) {
            class.member(self.method(&method, &self.list_method(&method, list)));
        }
        class.overriding(
            &format!("public java.util.Collection<{element}> getCollection{}()", list.name),
            "return getCollection();",
        );
        class.overriding("public int length()", &format!("return {LISTS}.length(this);"));
        class.overriding(
            &format!("public {sort} reverse()"),
            &format!("return $of({LISTS}.reversed(this));"),
        );
        class.overriding(
            "public final boolean $isCellOfSameList(java.lang.Object term)",
            &format!("return term instanceof {name};"),
        );
        // A pointer is a leaf.
        let children = if is_pointer {
            format!("new {VISITABLE}[0]")
        } else {
            format!("{LISTS}.children(this)")
        };
        class.overriding(
            "public int getChildCount()",
            if is_pointer { "return 0;" } else { "return length();" },
        );
        class.overriding(
            &format!("public {VISITABLE} getChildAt(int index)"),
            &format!("return {LISTS}.child(this, index);"),
        );
        class.overriding(
            &format!("public {VISITABLE}[] getChildren()"),
            &format!("return {children};"),
        );
        let rebuilt = match is_builtin(element_sort) {
            _ if is_pointer => "return this;",
            true => {
                "return $of(java.util.Arrays.stream(children).map(child -> $builtin(child)).toArray());"
            }
            false => "return $of(children);",
        };
        class.overriding(
            &format!("public {VISITABLE} setChildren({VISITABLE}[] children)"),
            rebuilt,
        );
        self.write(class)
    }

    /// Returns the statements that build the list of the array `elements`.
    fn folding(&self, list: &Operator, cast: &str) -> String {
        format!(
            "{} list = {}.make();\nfor (int i = elements.length - 1; i >= 0; i--) {{\n  list = {}.make({cast}elements[i], list);\n}}\nreturn list;",
            self.program.class_named(&list.sort),
            self.cell_class("Empty", list),
            self.cell_class("Cons", list),
        )
    }

    fn list_method(&self, method: &Method, list: &Operator) -> String {
        match method.purpose {
            Purpose::FromArray => self.folding(list, ""),
            Purpose::Append => format!("return $of({LISTS}.appended(this, element));"),
            Purpose::Graph(purpose) => graphs::body(purpose, self.program.class_named(&list.sort)),
            _ => "return new java.util.ArrayList<>(this);".into(),
        }
    }
}
