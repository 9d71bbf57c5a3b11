//! What typing needs to know of the Java around the islands.

use base::text::Span;

use crate::java::{Answer, Java, Namespace};
use crate::signature::SortId;
use syntax::Name;

pub trait Host {
    /// Whether Java may take a term of one sort for the other.
    fn converts(&self, from: SortId, to: SortId) -> bool;
    /// Whether the class of one sort is surely below that of the other.
    fn is_subclass(&self, sort: SortId, of: SortId) -> bool;

    /// What a name in a backquote would mean as a Java variable.
    fn variable(&self, name: &Name) -> HostVariable;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HostVariable {
    /// The variable is declared. The span is its name in the declaration, if that is in this file.
    Declared(Option<Span>),
    Absent,
    Unknown,
}

impl Host for Java<'_> {
    fn converts(&self, from: SortId, to: SortId) -> bool {
        self.conversions().sort_converts(from, to)
    }

    fn is_subclass(&self, sort: SortId, of: SortId) -> bool {
        let [class, above] = [sort, of].map(|sort| self.types().class_of(sort));
        class.class().is_some()
            && above.class().is_some()
            && self.conversions().is_assignable(&class, &above) == Answer::Yes
    }

    fn variable(&self, name: &Name) -> HostVariable {
        let lookup = self.members().lookup(
            self.root().covering(name.span.start),
            &name.text,
            Namespace::Variables,
        );
        match lookup.found.first() {
            Some(found) => {
                let declared =
                    found.declaration().filter(|declared| declared.name.root() == self.root());
                HostVariable::Declared(declared.map(|declared| declared.name.span()))
            }
            None if lookup.is_sure => HostVariable::Absent,
            None => HostVariable::Unknown,
        }
    }
}
