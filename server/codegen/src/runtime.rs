//! The signatures of Tom's runtime, for a project that has neither its jar nor its sources.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::unit::{Origin, Unit};

/// By qualified name.
static CLASSES: LazyLock<FxHashMap<SmolStr, Arc<Unit>>> = LazyLock::new(|| {
    let mut package = "";
    let mut classes = FxHashMap::default();
    for paragraph in include_str!("runtime.txt").split("\n\n").filter(|own| !own.starts_with('#')) {
        if let Some(name) = paragraph.strip_prefix("package ") {
            package = name.trim_end_matches(';');
            continue;
        }
        let mut words =
            paragraph.split([' ', '<']).skip_while(|word| !matches!(*word, "class" | "interface"));
        let mut unit = Unit::new(package, words.nth(1).unwrap_or_default(), Origin::Runtime);
        unit.make(&format!("package {package};\n{paragraph}\n"));
        classes.insert(unit.qualified(&unit.name), Arc::new(unit));
    }
    classes
});

pub(super) fn class(qualified: &str) -> Option<&'static Arc<Unit>> {
    CLASSES.get(qualified)
}

pub(super) fn has_package(package: &str) -> bool {
    package == "tom.library.sl"
}
