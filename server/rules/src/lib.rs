//! Rule files: from a text to its types, its errors and its results. It knows neither Tom nor Java.
//!
//! Each module uses only those before it:
//!
//! - `syntax`: the tree, item by item.
//! - `types`: types, unification and printing, for every system.
//! - `program`: terms with their names resolved.
//! - `resolve`: from the tree to a program, with every error that needs no typing.
//! - `systems`: a module for each type system.
//! - `eval`: reduction and erasure.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod eval;
pub mod program;
mod resolve;
pub mod syntax;
pub mod systems;
#[cfg(test)]
mod tests;
pub mod types;

use program::{Program, System};
pub use resolve::{Imported, Module};

/// Checks a file under its own system, or under `system`. `import` finds a Gom module.
pub fn check(
    text: &str,
    system: Option<System>,
    import: &dyn Fn(&str) -> Option<Module>,
) -> Program {
    let mut program = resolve::resolve(text, &syntax::Tree::parse(text), system, import);
    systems::check(&mut program);
    program.diagnostics.sort_by_key(|found| found.span);
    program
}
