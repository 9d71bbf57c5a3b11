//! The helpers of list operators. Those that do more than one member does are the same for Gom's lists
//! and for mapped ones, and none of them recurses.

use semantics::signature::OperatorId;

use super::{Helper, ListHelper, OperatorHelper, Writer};
use crate::program::{boxed, erased};

const JAVA_LIST: &str = "java.util.List<java.lang.Object>";

impl Writer<'_> {
    /// Returns the Java for one operation on a list.
    pub(in crate::write) fn on_list(
        &mut self,
        list: OperatorId,
        kind: ListHelper,
        arguments: &[&str],
    ) -> String {
        use ListHelper::*;
        let operator = &self.signature()[list];
        let kind = match kind {
            _ if operator.is_nesting_list() => kind,
            First => Head,
            Rest => Tail,
            AtEnd => IsEmpty,
            _ => kind,
        };
        let name = &operator.name;
        match (kind, arguments) {
            (Head, [list]) if operator.is_generated() => format!("{list}.getHead{name}()"),
            (Tail, [list]) if operator.is_generated() => format!("{list}.getTail{name}()"),
            (IsEmpty, [list]) if operator.is_generated() => format!("{list}.isEmpty{name}()"),
            _ => format!("{}({})", self.helper(Helper::List(list, kind)), arguments.join(", ")),
        }
    }

    /// Returns the Java that tests a term for an operator.
    pub(in crate::write) fn has_operator(&mut self, operator: OperatorId, term: &str) -> String {
        match &self.signature()[operator] {
            generated if generated.is_generated() => {
                format!("{term} instanceof {}", self.program.class_of_operator(generated))
            }
            _ => {
                format!("{}({term})", self.helper(Helper::Operator(operator, OperatorHelper::Is)))
            }
        }
    }

    pub(super) fn list_helper(&mut self, id: OperatorId, kind: ListHelper) {
        use ListHelper::*;
        let (operator, helper) = (&self.signature()[id], Helper::List(id, kind));
        let list = self.class_named(&operator.sort);
        let element = self.class_named(operator.element.as_deref().unwrap_or_default());
        let is_array = self.program.is_array(id);
        let (member, result, classes) = match kind {
            Empty if is_array => ("make_empty", list, vec!["int"]),
            Empty => ("make_empty", list, vec![]),
            Insert => {
                (if is_array { "make_append" } else { "make_insert" }, list, vec![element, list])
            }
            Head => ("get_head", element, vec![list]),
            Tail => ("get_tail", list, vec![list]),
            IsEmpty => ("is_empty", "boolean", vec![list]),
            Element => ("get_element", element, vec![list, "int"]),
            Size => ("get_size", "int", vec![list]),
            _ if is_array => return self.array_helper(id, kind, list, element),
            _ => return self.linked_helper(id, kind, list, element),
        };
        let cell = |prefix| {
            self.program.cell(prefix, operator).map(|cell| self.program.class_of_operator(cell))
        };
        match (kind, cell("Empty").zip(cell("Cons")).filter(|_| operator.is_generated())) {
            (Empty, Some((empty, _))) => {
                self.made_helper(helper, list, &[], &format!("return {empty}.make();"))
            }
            (Insert, Some((_, cons))) => self.made_helper(
                helper,
                list,
                &[(element, "$1"), (list, "$2")],
                &format!("return {cons}.make($1, $2);"),
            ),
            _ => self.write_member(helper, operator, (member, None), result, &classes),
        }
    }

    fn linked_helper(&mut self, id: OperatorId, kind: ListHelper, list: &str, element: &str) {
        use ListHelper::*;
        let sort = self.signature().sort(&self.signature()[id].sort);
        let mut call = |kind, arguments: &[&str]| self.on_list(id, kind, arguments);
        let (result, parameters, body) = match kind {
            First | Rest => {
                let (of_cell, of_element) = match kind {
                    First => (call(Head, &["list"]), "list".into()),
                    _ => (call(Tail, &["list"]), call(Empty, &[])),
                };
                (
                    list,
                    vec![(list, "list")],
                    format!("return {} ? {of_cell} : {of_element};", self.has_operator(id, "list")),
                )
            }
            AtEnd => {
                let (is_empty, empty) = (call(IsEmpty, &["list"]), call(Empty, &[]));
                let is_unit = match self.program.is_plain_list(&self.signature()[id]) {
                    true => String::new(),
                    false => format!(" || {}", self.equal(sort, "list", &empty)),
                };
                ("boolean", vec![(list, "list")], format!("return {is_empty}{is_unit};"))
            }
            Concat => (
                list,
                vec![(list, "list"), (list, "tail")],
                format!(
                    "if ({}) return tail;\nif ({}) return list;\nint count = 0;\nfor ({list} rest = list; !{}; rest = {}) count++;\nreturn {};",
                    call(AtEnd, &["list"]),
                    call(AtEnd, &["tail"]),
                    call(AtEnd, &["rest"]),
                    call(Rest, &["rest"]),
                    call(Prepend, &["list", "count", "tail"]),
                ),
            ),
            Prepend => {
                let is_simple = erased(element) == element && !element.contains('[');
                let (stored, cast) = if is_simple {
                    (element, String::new())
                } else {
                    ("java.lang.Object", format!("({element}) "))
                };
                (
                    list,
                    vec![(list, "list"), ("int", "count"), (list, "tail")],
                    format!(
                        "{stored}[] elements = new {stored}[count];\nfor (int i = 0; i < count; i++, list = {}) elements[i] = {};\nfor (int i = count - 1; i >= 0; i--) tail = {};\nreturn tail;",
                        call(Rest, &["list"]),
                        call(First, &["list"]),
                        call(Insert, &[&format!("{cast}elements[i]"), "tail"]),
                    ),
                )
            }
            Slice => {
                let empty = call(Empty, &[]);
                (
                    list,
                    vec![(list, "list"), ("int", "count")],
                    format!(
                        "{list} rest = list;\nfor (int i = 0; i < count; i++) rest = {};\nreturn {} ? list : {};",
                        call(Rest, &["rest"]),
                        call(AtEnd, &["rest"]),
                        call(Prepend, &["list", "count", &empty]),
                    ),
                )
            }
            Elements => (
                JAVA_LIST,
                vec![(list, "list")],
                format!(
                    "{JAVA_LIST} elements = new java.util.ArrayList<>();\nfor (; !{}; list = {}) elements.add({});\nreturn elements;",
                    call(AtEnd, &["list"]),
                    call(Rest, &["list"]),
                    call(First, &["list"]),
                ),
            ),
            _ => (
                list,
                vec![(JAVA_LIST, "elements")],
                format!(
                    "{list} list = {};\nfor (int i = elements.size() - 1; i >= 0; i--) list = {};\nreturn list;",
                    call(Empty, &[]),
                    call(Insert, &[&format!("({}) elements.get(i)", boxed(element)), "list"]),
                ),
            ),
        };
        self.made_helper(Helper::List(id, kind), result, &parameters, &body);
    }

    fn array_helper(&mut self, id: OperatorId, kind: ListHelper, list: &str, element: &str) {
        use ListHelper::*;
        let mut call = |kind, arguments: &[&str]| self.on_list(id, kind, arguments);
        let (size, length) = (call(Size, &["list"]), call(Size, &["start"]));
        let mut copy = |from: &str, start: &str, end: &str| {
            let item = call(Element, &[from, "i"]);
            format!(
                "for (int i = {start}; i < {end}; i++) result = {};",
                call(Insert, &[&item, "result"])
            )
        };
        let (result, parameters, capacity, fill) = match kind {
            // The list that is added comes first, as an element does in `make_append`.
            Concat => {
                let fill = [copy("start", "0", &length), copy("list", "0", &size)].join("\n");
                (list, vec![(list, "list"), (list, "start")], format!("{length} + {size}"), fill)
            }
            Slice => (
                list,
                vec![(list, "list"), ("int", "start"), ("int", "end")],
                "end - start".into(),
                copy("list", "start", "end"),
            ),
            Elements => {
                let body = format!(
                    "{JAVA_LIST} elements = new java.util.ArrayList<>();\nfor (int i = 0; i < {size}; i++) elements.add({});\nreturn elements;",
                    call(Element, &["list", "i"])
                );
                return self.made_helper(
                    Helper::List(id, kind),
                    JAVA_LIST,
                    &[(list, "list")],
                    &body,
                );
            }
            _ => {
                let insert = call(Insert, &[&format!("({}) element", boxed(element)), "result"]);
                (
                    list,
                    vec![(JAVA_LIST, "elements")],
                    "elements.size()".into(),
                    format!("for (java.lang.Object element : elements) result = {insert};"),
                )
            }
        };
        let body =
            format!("{list} result = {};\n{fill}\nreturn result;", call(Empty, &[&capacity]));
        self.made_helper(Helper::List(id, kind), result, &parameters, &body);
    }
}
