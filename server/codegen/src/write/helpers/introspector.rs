//! The class `LocalIntrospector` of `--genIntrospector`, through which strategies see the children of
//! mapped objects. It is written for a file that names it and does not declare it.

use base::text::Span;
use semantics::signature::{OperatorId, OperatorKind, STRATEGY};
use syntax::tokens::tokens;

use super::{Helper, ListHelper, OperatorHelper, SortHelper, Writer};
use crate::program::boxed;

const NAME: &str = "LocalIntrospector";

const COMMON_METHODS: &str = "@java.lang.Override
public int getChildCount(java.lang.Object term) {
  return getChildren(term).length;
}

@java.lang.Override
public java.lang.Object getChildAt(java.lang.Object term, int index) {
  return getChildren(term)[index];
}

@java.lang.Override
public <T$> T$ setChildAt(T$ term, int index, java.lang.Object child) {
  java.lang.Object[] children = getChildren(term);
  children[index] = child;
  return setChildren(term, children);
}";

impl Writer<'_> {
    pub(super) fn introspector(&mut self) {
        let (text, signature) = (self.text(), self.signature());
        let is_wanted = self.holders[0].place.is_some_and(|(_, body)| text[body].contains(NAME));
        if !is_wanted || !self.names_introspector() {
            return;
        }
        let operators: Vec<OperatorId> =
            signature.operators().filter(|&id| self.shows_children(id)).collect();
        let is_inner = operators.iter().any(|&id| self.program.needs_instance(id));
        self.make("\n");
        self.line(r#"@java.lang.SuppressWarnings({"cast", "rawtypes", "unchecked"})"#);
        self.line(&format!(
            "public {}class {NAME} extends tom.library.sl.VisitableIntrospector",
            if is_inner { "" } else { "static " }
        ));
        self.braced(|writer| {
            COMMON_METHODS.lines().for_each(|line| writer.line(line));
            writer.dispatch(
                "java.lang.Object[] getChildren(java.lang.Object term)",
                "super.getChildren(term)",
                &operators,
                Self::taken_apart,
            );
            let head = "<T$> T$ setChildren(T$ term, java.lang.Object[] children)";
            writer.dispatch(head, "super.setChildren(term, children)", &operators, Self::rebuilt);
        });
    }

    fn names_introspector(&self) -> bool {
        let text = self.text();
        let words: Vec<&str> =
            tokens(text, Span::new(0, text.len())).map(|token| &text[token.span]).collect();
        let before = || words.windows(2).filter(|pair| pair[1] == NAME).map(|pair| pair[0]);
        before().any(|word| word != ".") && before().all(|word| word != "class")
    }

    /// Whether an operator is a mapping that has all it takes to be taken apart and built again.
    fn shows_children(&self, id: OperatorId) -> bool {
        let operator = &self.signature()[id];
        let has = |name, slot| self.member(operator, name, slot).is_some();
        let has_slots = !operator.slots.is_empty()
            && has("make", None)
            && (0..operator.slots.len()).all(|slot| has("get_slot", Some(slot)));
        operator.kind == OperatorKind::Mapping
            && !matches!(&*operator.sort, STRATEGY | "String" | "Character")
            && has("is_fsym", None)
            && (has_slots || has("get_head", None) || has("get_element", None))
    }

    fn dispatch(
        &mut self,
        head: &str,
        otherwise: &str,
        operators: &[OperatorId],
        result: fn(&mut Self, OperatorId, &str) -> String,
    ) {
        self.make("\n");
        self.line("@java.lang.Override");
        self.line(&format!("public {head}"));
        self.braced(|writer| {
            for &id in operators {
                let Some(sort) = writer.signature().sort(&writer.signature()[id].sort) else {
                    continue;
                };
                let term = format!("({}) (java.lang.Object) term", writer.class(Some(sort)));
                let has_sort = writer.helper(Helper::Sort(sort, SortHelper::HasSort));
                let line = format!(
                    "if ({has_sort}(term) && {}) return {};",
                    writer.has_operator(id, &term),
                    result(writer, id, &term)
                );
                writer.line(&line);
            }
            writer.line(&format!("return {otherwise};"));
        });
    }

    fn taken_apart(&mut self, id: OperatorId, term: &str) -> String {
        let operator = &self.signature()[id];
        if operator.is_list() {
            return self.on_list(id, ListHelper::Elements, &[term]) + ".toArray()";
        }
        let get = |slot| {
            format!("{}({term})", self.helper(Helper::Operator(id, OperatorHelper::Get(slot))))
        };
        format!(
            "new java.lang.Object[] {{{}}}",
            (0..operator.slots.len()).map(get).collect::<Vec<_>>().join(", ")
        )
    }

    fn rebuilt(&mut self, id: OperatorId, _: &str) -> String {
        let operator = &self.signature()[id];
        let term = match operator.is_list() {
            true => self.on_list(id, ListHelper::Gather, &["java.util.Arrays.asList(children)"]),
            false => {
                let slots = operator.slots.iter().enumerate();
                let slots: Vec<_> = slots
                    .map(|(at, slot)| {
                        format!("({}) children[{at}]", boxed(self.class_named(&slot.sort)))
                    })
                    .collect();
                format!(
                    "{}({})",
                    self.helper(Helper::Operator(id, OperatorHelper::Make)),
                    slots.join(", ")
                )
            }
        };
        format!("(T$) (java.lang.Object) {term}")
    }
}
