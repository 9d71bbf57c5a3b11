//! The classes of `known.txt`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Debug)]
pub struct Known {
    /// The class's name, with its package.
    pub name: &'static str,
    pub is_interface: bool,
    pub is_final: bool,
    supertypes: Vec<&'static str>,
}

static KNOWN: LazyLock<FxHashMap<&str, Known>> = LazyLock::new(|| {
    let lines = include_str!("known.txt").lines().filter(|line| !line.starts_with('#'));
    let entry = |line: &'static str| {
        let mut words = line.split_whitespace();
        let (kind, name) = (words.next()?, words.next()?);
        let supertypes = words.collect();
        Some((
            name,
            Known {
                name,
                is_interface: kind == "interface",
                is_final: kind == "final",
                supertypes,
            },
        ))
    };
    lines.filter_map(entry).collect()
});

pub const OBJECT: &str = "java.lang.Object";
pub const STRING: &str = "java.lang.String";
pub const STRATEGY_CLASS: &str = "tom.library.sl.AbstractStrategyBasic";

const OBJECT_METHODS: [&str; 9] = [
    "clone",
    "equals",
    "finalize",
    "getClass",
    "hashCode",
    "notify",
    "notifyAll",
    "toString",
    "wait",
];

/// The methods that a `%strategy` inherits.
const STRATEGY_METHODS: [&str; 19] = [
    "getAncestor",
    "getChildAt",
    "getChildCount",
    "getChildren",
    "getEnvironment",
    "getIntrospector",
    "getPosition",
    "getRoot",
    "getSubject",
    "init",
    "initSubterm",
    "setChildAt",
    "setChildren",
    "setEnvironment",
    "setIntrospector",
    "setRoot",
    "setSubject",
    "visit",
    "visitLight",
];
const STRATEGY_FIELDS: [&str; 4] = ["any", "arguments", "environment", "visitors"];

pub fn known(name: &str) -> Option<&'static Known> {
    KNOWN.get(name)
}

/// Whether every `%strategy` inherits a field of this name, or a getter for it.
pub fn is_strategy_member(name: &str) -> bool {
    STRATEGY_FIELDS.contains(&name)
        || STRATEGY_METHODS
            .iter()
            .chain(&OBJECT_METHODS)
            .any(|method| method.strip_prefix("get") == Some(name))
}

impl Known {
    pub fn supertypes(&self) -> impl Iterator<Item = &'static Known> {
        self.supertypes.iter().filter_map(|name| known(name))
    }

    /// Lists the class's methods, or returns `None` if they are unknown or differ between versions.
    pub fn methods(&self) -> Option<&'static [&'static str]> {
        match self.name {
            OBJECT => Some(&OBJECT_METHODS),
            STRATEGY_CLASS => Some(&STRATEGY_METHODS),
            "java.lang.Comparable" => Some(&["compareTo"]),
            "java.lang.Runnable" => Some(&["run"]),
            "java.io.Serializable" | "java.lang.Cloneable" => Some(&[]),
            "tom.library.sl.AbstractStrategy"
            | "tom.library.sl.Strategy"
            | "tom.library.sl.Visitable" => Some(&STRATEGY_METHODS),
            _ => None,
        }
    }

    pub fn fields(&self) -> Option<&'static [&'static str]> {
        match self.name {
            STRATEGY_CLASS | "tom.library.sl.AbstractStrategy" => Some(&STRATEGY_FIELDS),
            _ if self.name == OBJECT || (self.is_interface && !self.name.starts_with("org.")) => {
                Some(&[])
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_supertype_is_known_too() {
        let unknown =
            KNOWN.values().flat_map(|class| &class.supertypes).find(|name| known(name).is_none());
        assert_eq!(unknown, None);
    }
}
