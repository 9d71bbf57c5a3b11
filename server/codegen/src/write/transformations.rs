//! Model transformations are not compiled. Their Java is written all the same, so that it is checked.

use base::text::Span;
use syntax::{Island, OperatorMapping, Scope, Slot};

use super::Writer;
use crate::program::UNKNOWN;

const REFUSAL: &str = "`%transformation` and its links are not compiled";

impl Writer<'_> {
    pub(super) fn transformation(&mut self, scope: &Scope, mapping: &OperatorMapping) {
        self.refuse(mapping.name.span, REFUSAL);
        let slots: Vec<&Slot> =
            mapping.domain.slots().iter().filter(|slot| !slot.name.text.is_empty()).collect();
        // A transformation may have the name of the class around it.
        self.make(&format!(
            "public abstract class {}$ extends tom.library.sl.AbstractStrategy",
            mapping.name.text
        ));
        self.braced(|writer| {
            writer.fields(&slots);
            for (number, island) in scope.islands.iter().enumerate() {
                let Island::Match(block) = island else { continue };
                writer.line(&format!(
                    "{UNKNOWN} definition${number}({UNKNOWN} tom__arg, tom.library.sl.Introspector introspector) throws tom.library.sl.VisitFailure"
                ));
                writer.braced(|writer| {
                    block.rules.iter().for_each(|rule| writer.broken_rule(rule));
                    writer.line("return tom__arg;");
                });
            }
        });
    }

    /// `%tracelink(x:T, term)` declares `x`, and `%resolve` gives an element of the target.
    pub(super) fn link(&mut self, span: Span) {
        self.refuse(span, REFUSAL);
        let (file, text) = (self.file(), self.text());
        let sort = file.linked_sorts.iter().rfind(|sort| span.contains(sort.span));
        let class = self.class_named(sort.map_or("", |sort| &sort.text));
        let terms = file.term_ids().filter(|&term| span.contains(file[term].span));
        let term = terms.max_by_key(|&term| file[term].span.len());
        let Some((name, term)) = syntax::tokens::tokens(text, span).nth(3).zip(term) else {
            return self.make(&format!("new {UNKNOWN}()"));
        };
        self.make(&format!("{class} "));
        self.copy(name.span);
        self.make(&format!(" = ({class}) "));
        self.java(file[term].span);
        self.make(";");
    }
}
