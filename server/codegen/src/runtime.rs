//! The classes of the runtime, as units.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Bundle;
use super::unit::{Origin, Unit};
use semantics::resolve::HEADER;

/// Nearly every program needs these packages, and they need each other.
const CORE: [&str; 2] = ["sl", "gom"];

/// The bundle of each class, by qualified name. The core is one bundle, and any other class is alone.
static BUNDLES: LazyLock<FxHashMap<SmolStr, Bundle>> = LazyLock::new(|| {
    let unit = |class: ::runtime::Class| {
        let text = format!("{HEADER} as a part of its runtime. Do not edit.\n{}", class.text);
        let mut unit = Unit::of_text(
            &format!("tom.library.{}", class.package),
            class.name,
            Origin::Runtime,
            &text,
        );
        unit.names_classes = !CORE.contains(&class.package);
        Arc::new(unit)
    };
    let (core, others): (Vec<_>, Vec<_>) =
        ::runtime::classes().map(unit).partition(|unit| !unit.names_classes);
    let bundles = others.into_iter().map(|unit| vec![unit]).chain([core]).map(Bundle::new);
    let named = |bundle: Bundle| {
        bundle.iter().map(|unit| (unit.qualified(&unit.name), bundle.clone())).collect::<Vec<_>>()
    };
    bundles.flat_map(named).collect()
});

pub(super) fn bundle(class: &str) -> Option<&'static Bundle> {
    class.starts_with("tom.library.").then(|| BUNDLES.get(class))?
}

pub(super) fn public_classes() -> impl Iterator<Item = &'static str> {
    static PUBLIC: LazyLock<Vec<String>> = LazyLock::new(|| {
        let public = ::runtime::classes().filter(|class| class.text.contains("\npublic "));
        public.map(|class| format!("tom.library.{}.{}", class.package, class.name)).collect()
    });
    PUBLIC.iter().map(String::as_str)
}

pub(super) fn has_package(package: &str) -> bool {
    package
        .strip_prefix("tom.library.")
        .is_some_and(|last| ::runtime::classes().any(|class| class.package == last))
}

/// Returns the classes of the runtime that some units need.
pub fn runtime_for(units: &[Arc<Unit>]) -> Vec<Arc<Unit>> {
    let (mut found, mut pending) = (FxHashMap::default(), units.to_vec());
    while let Some(unit) = pending.pop() {
        let references = unit.references();
        let of_path = |path: &SmolStr| path.split('.').take(4).collect::<Vec<_>>().join(".");
        let packages = references
            .wildcards
            .iter()
            .chain([&unit.package])
            .filter(|package| package.starts_with("tom.library."));
        let of_words = packages.flat_map(|package| {
            references.words.iter().map(move |word| format!("{package}.{word}"))
        });
        for class in references
            .paths
            .iter()
            .map(of_path)
            .chain(of_words)
            .filter_map(|name| bundle(&name))
            .flat_map(|bundle| bundle.iter())
        {
            pending
                .extend(found.insert(class.path(), class.clone()).is_none().then(|| class.clone()));
        }
    }
    found.into_values().collect()
}
