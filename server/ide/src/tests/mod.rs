//! Tests of the features, each on a fixture with `$0` for the cursor.

mod actions;
mod completion;
mod display;
mod java;
mod java_editing;
mod navigation;
mod rename;
mod rule_files;

const GOM: &str = "
//- Term.gom
module Term imports int
abstract syntax
// A term.
T = a() // The *first* <b>constant</b>.
  | f(x:T, n:int)
  | g(x:T)
L = list(T*)
";

/// A class that includes the mapping of `GOM`.
fn with_gom(body: &str) -> crate::fixture::Fixture {
    crate::fixture::Fixture::new(&format!(
        "//- Main.t\nclass Main {{ %include {{ term/Term.tom }} {body} }}{GOM}"
    ))
}
