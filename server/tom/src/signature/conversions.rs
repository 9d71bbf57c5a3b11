//! What javac accepts between the classes of two sorts, where Tom leaves the check to it.

use super::{Signature, SortId};
use crate::syntax::java::simple_name;

const WIDENING: [&str; 7] = ["byte", "short", "char", "int", "long", "float", "double"];

/// Interfaces and abstract classes of the JDK and of Tom's runtime, which classes we cannot see may
/// extend.
const OPEN_TYPES: [&str; 22] = [
    "Object",
    "Serializable",
    "Comparable",
    "Cloneable",
    "CharSequence",
    "Number",
    "Iterable",
    "Collection",
    "List",
    "Set",
    "SortedSet",
    "Queue",
    "Deque",
    "Map",
    "SortedMap",
    "AbstractCollection",
    "AbstractList",
    "AbstractSequentialList",
    "AbstractSet",
    "AbstractMap",
    "Visitable",
    "ATerm",
];

/// The simple name, with a box taken for its primitive.
fn unboxed(class: &str) -> &str {
    match simple_name(class) {
        "Integer" => "int",
        "Character" => "char",
        "Long" => "long",
        "Double" => "double",
        "Float" => "float",
        "Boolean" => "boolean",
        other => other,
    }
}

/// Whether classes that we cannot see may well be below this one.
pub fn is_open_type(class: &str) -> bool {
    OPEN_TYPES.contains(&simple_name(class))
}

impl Signature {
    pub fn java_converts(&self, from: SortId, to: SortId) -> bool {
        let (source, target) = (unboxed(&self[from].class), unboxed(&self[to].class));
        let width = |class| WIDENING.iter().position(|&numeric| numeric == class);
        if let (Some(narrow), Some(wide)) = (width(source), width(target)) {
            return narrow <= wide;
        }
        let is_final = width(source).is_some() || matches!(source, "boolean" | "String");
        let may_extend = match target {
            _ if self[to].is_gom => false,
            "Object" | "Serializable" | "Comparable" => true,
            "CharSequence" => source == "String",
            "Number" => width(source).is_some(),
            _ => !is_final && is_open_type(target),
        };
        source == target || may_extend
    }
}
