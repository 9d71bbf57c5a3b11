//! The classes that are known without a source in the project: those of `known.txt`, and those of the
//! runtime that a program's own classes extend.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;
use syntax::java::{ClassOutline, outline_of};

use super::types::last_part;

#[derive(Debug)]
pub struct Known {
    /// The class's name, with its package.
    pub name: &'static str,
    pub is_interface: bool,
    pub is_final: bool,
    supertypes: Vec<&'static str>,
    /// The public and protected members, for a class of the runtime.
    outline: Option<&'static ClassOutline>,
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
                outline: None,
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

/// The classes of the runtime that strategies and terms extend, each read from its source at first need.
static RUNTIME: [(&str, OnceLock<Option<Known>>); 5] = [
    ("tom.library.gom.Term", OnceLock::new()),
    ("tom.library.sl.Visitable", OnceLock::new()),
    ("tom.library.sl.Strategy", OnceLock::new()),
    ("tom.library.sl.AbstractStrategy", OnceLock::new()),
    (STRATEGY_CLASS, OnceLock::new()),
];

fn read_from_runtime(name: &'static str) -> Option<Known> {
    let source = runtime::classes().find(|class| class.name == last_part(name))?;
    let outline: &'static ClassOutline = Box::leak(Box::new(outline_of(source.text)?));
    let qualified = |above: &String| {
        let names = RUNTIME.iter().map(|(name, _)| *name).chain(["java.lang.Comparable"]);
        names.into_iter().find(|name| last_part(name) == above)
    };
    Some(Known {
        name,
        is_interface: outline.is_interface,
        is_final: false,
        supertypes: outline.supertypes.iter().filter_map(qualified).collect(),
        outline: Some(outline),
    })
}

/// Lists the qualified names of the common classes of the JDK.
pub fn common_classes() -> impl Iterator<Item = &'static str> {
    KNOWN.keys().copied()
}

pub fn known(name: &str) -> Option<&'static Known> {
    match RUNTIME.iter().find(|(of_runtime, _)| *of_runtime == name) {
        Some((name, class)) => class.get_or_init(|| read_from_runtime(name)).as_ref(),
        None => KNOWN.get(name),
    }
}

/// Whether every `%strategy` inherits a field of this name, or a getter for it.
pub fn is_strategy_member(name: &str) -> bool {
    let above = std::iter::successors(known(STRATEGY_CLASS), |class| class.supertypes().next());
    above.chain(known(OBJECT)).any(|class| {
        let mut getters =
            class.methods().into_iter().flatten().filter_map(|method| method.strip_prefix("get"));
        class.fields().is_some_and(|fields| fields.contains(&name))
            || getters.any(|getter| getter == name)
    })
}

impl Known {
    pub fn supertypes(&self) -> impl Iterator<Item = &'static Known> {
        self.supertypes.iter().filter_map(|name| known(name))
    }

    /// Lists the class's methods, or returns `None` if they are unknown or differ between versions.
    pub fn methods(&self) -> Option<&'static [&'static str]> {
        match self.name {
            OBJECT => Some(&OBJECT_METHODS),
            "java.lang.Comparable" => Some(&["compareTo"]),
            "java.lang.Runnable" => Some(&["run"]),
            "java.io.Serializable" | "java.lang.Cloneable" => Some(&[]),
            _ => Some(&self.outline?.methods),
        }
    }

    pub fn fields(&self) -> Option<&'static [&'static str]> {
        match self.outline {
            Some(outline) => Some(&outline.fields),
            None if self.name == OBJECT
                || (self.is_interface && !self.name.starts_with("org.")) =>
            {
                Some(&[])
            }
            None => None,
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
