//! Mistakes where Tom meets Java. Tom passes them on, and javac reports them in a generated file.

mod comparisons;
mod members;
mod names;
mod types;

use base::diagnostic::Diagnostic;
use base::text::Location;
pub use names::MOST_REPORTED;

use super::Context;
use semantics::java::Declaration;

/// Errors where the model is certain, and warnings where it is not.
pub fn check(context: &Context) -> Vec<Diagnostic> {
    let matches = context.file.matches();
    let mut found = members::check(context, &matches);
    comparisons::check(context, &matches, &mut found);
    if context.java.is_host() {
        found.extend(names::check(context));
        types::check(context, &mut found);
        types::check_neutral_elements(context, &mut found);
    }
    found
}

/// The `T x` of a declaration.
pub(super) fn typed_name(declaration: Declaration) -> Location {
    let name = declaration.name.location();
    let written = declaration.written_type().filter(|written| !written.is_made());
    Location { span: written.map_or(name.span, |written| written.span().to(name.span)), ..name }
}
