//! The classes above a class.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::java::{Field, Kind, Node, NodeId};

use super::generated::GomKey;
use super::known::{OBJECT, known};
use super::{Class, Java};

/// A class and all above it, the nearest first.
pub type Ancestry = Vec<Class>;

/// How many ancestors of a class are followed. Real hierarchies are far smaller.
const MOST_ANCESTORS: usize = 200;

/// The part of the model that finds the supertypes of classes.
#[derive(Clone, Copy)]
pub struct Hierarchy<'j> {
    pub(super) java: &'j Java<'j>,
}

#[derive(Default)]
pub(super) struct Cache {
    /// An entry is `None` while it is being found, so that a cycle of classes ends.
    ancestries: RefCell<FxHashMap<NodeId, Option<Arc<Ancestry>>>>,
    gom_ancestries: RefCell<FxHashMap<GomKey, Arc<Ancestry>>>,
}

impl<'j> Hierarchy<'j> {
    pub fn ancestry(self, class: &Class) -> Arc<Ancestry> {
        if let Class::Gom(generated) = class
            && let Some(key) = generated.key()
        {
            // None of its supertypes is the project's, so this does not come back here.
            let mut known = self.java.hierarchy.gom_ancestries.borrow_mut();
            return known.entry(key).or_insert_with(|| Arc::new(self.find_ancestry(class))).clone();
        }
        let Class::Declared(body) = class else { return Arc::new(self.find_ancestry(class)) };
        if let Some(known) = self.java.hierarchy.ancestries.borrow().get(body) {
            return known
                .clone()
                .unwrap_or_else(|| Arc::new(vec![class.clone(), Class::unseen("$")]));
        }
        self.java.hierarchy.ancestries.borrow_mut().insert(*body, None);
        let found = Arc::new(self.find_ancestry(class));
        self.java.hierarchy.ancestries.borrow_mut().insert(*body, Some(found.clone()));
        found
    }

    fn find_ancestry(self, class: &Class) -> Ancestry {
        let mut all = vec![class.clone()];
        let mut next = 0;
        while let Some(current) = all.get(next).cloned() {
            for above in self.supertypes(&current) {
                if !all.iter().any(|other| self.java.conversions().is_same(other, &above)) {
                    all.push(above);
                }
            }
            if all.len() > MOST_ANCESTORS {
                all.push(Class::unseen("$"));
                break;
            }
            next += 1;
        }
        all.extend(known(OBJECT).map(Class::Known));
        all
    }

    /// Lists the classes right above a class.
    pub fn supertypes(self, class: &Class) -> Vec<Class> {
        let body = match (self.java.libraries().body_of(class), class) {
            (Some(body), _) => body,
            (_, Class::Gom(class)) => return class.supertypes(),
            (_, Class::Known(known)) => return known.supertypes().map(Class::Known).collect(),
            _ => return vec![],
        };
        let Some(holder) = body.parent() else { return vec![] };
        let mut all: Vec<Class> = written_supertypes(holder)
            .map(|supertype| {
                self.java
                    .types()
                    .written_type(supertype)
                    .class()
                    .cloned()
                    .unwrap_or_else(|| Class::unseen("$"))
            })
            .collect();
        match holder.kind() {
            Kind::EnumDeclaration => all.extend(known("java.lang.Enum").map(Class::Known)),
            Kind::EnumConstant => {
                all.extend(holder.scopes().next().map(|scope| Class::Declared(scope.id)))
            }
            _ => {}
        }
        // A header that does not parse may name more.
        all.extend(holder.is_broken().then(|| Class::unseen("$")));
        all
    }
}

/// Lists the supertypes that the header of a class names.
pub(super) fn written_supertypes(holder: Node) -> impl Iterator<Item = Node> {
    let lists = holder
        .children()
        .filter(|part| matches!(part.kind(), Kind::SuperInterfaces | Kind::ExtendsInterfaces));
    let interfaces = lists.flat_map(Node::children).flat_map(Node::children);
    let superclass = holder.child(Kind::Superclass).and_then(|written| written.children().last());
    let anonymous =
        holder.field(Field::Type).filter(|_| holder.kind() == Kind::ObjectCreationExpression);
    superclass.into_iter().chain(anonymous).chain(interfaces)
}
