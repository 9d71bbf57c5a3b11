//! The methods that convert to and from the ATerm library's terms.

use semantics::signature::api::{Method, Purpose};

const RUNTIME: &str = "tom.library.aterms.ATerms";

/// Returns the body of `toATerm`, or for a reader what follows its `return` and its cast.
pub(super) fn body(method: &Method) -> String {
    if let Purpose::ToATerm = method.purpose {
        return format!("return {RUNTIME}.toATerm(this);");
    }
    let term = match &*method.name {
        "fromString" => format!("{RUNTIME}.FACTORY.parse(text)"),
        "fromStream" => format!("{RUNTIME}.FACTORY.readFromFile(stream)"),
        _ => "term".into(),
    };
    let converter = if method.parameters.len() > 1 {
        "converter"
    } else {
        "new tom.library.utils.IdConverter()"
    };
    format!("{RUNTIME}.fromTerm($described(), {term}, {converter});")
}
