//! Rule files: from a text to its types, its errors and its results. It knows neither Tom nor Java.
//!
//! Each module uses only those before it:
//!
//! - `syntax`: the tree, item by item.
//! - `types`: types, unification and printing, for every system.
//! - `program`: terms with their names resolved.
//! - `derivation`: the judgments that a system derives for one item, and `written`: terms as text.
//! - `resolve`: from the tree to a program, with every error that needs no typing.
//! - `systems`: a module for each type system.
//! - `explain`: a derivation as text or as LaTeX.
//! - `eval`: reduction and erasure.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod derivation;
pub mod eval;
pub mod explain;
pub mod program;
mod resolve;
pub mod syntax;
pub mod systems;
#[cfg(test)]
mod tests;
pub mod types;
pub mod written;

use program::{ItemId, Program, System};
pub use resolve::{Imported, Module};

/// Checks a file under its own system, or under `system`. `import` finds a Gom module.
pub fn check(
    text: &str,
    system: Option<System>,
    import: &dyn Fn(&str) -> Option<Module>,
) -> Program {
    check_and_record(text, system, import, None)
}

/// Checks a file under its own system, and records the derivation of one item.
pub fn derive(text: &str, import: &dyn Fn(&str) -> Option<Module>, item: ItemId) -> Program {
    check_and_record(text, None, import, Some(item))
}

fn check_and_record(
    text: &str,
    system: Option<System>,
    import: &dyn Fn(&str) -> Option<Module>,
    explained: Option<ItemId>,
) -> Program {
    let mut program = resolve::resolve(text, &syntax::Tree::parse(text), system, import);
    program.explained = explained;
    systems::check(&mut program);
    program.diagnostics.sort_by_key(|found| found.span);
    program
}
