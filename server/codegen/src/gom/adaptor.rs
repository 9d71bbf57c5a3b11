//! What `gomantlradaptor` writes for `Name.gom`: the token of each operator, for a grammar's `tokenVocab`,
//! and the class `NameAdaptor`, which turns ANTLR's trees into terms.

use base::files::{FileId, Files};
use base::paths::stem;
use semantics::resolve;
use semantics::signature::{Operator, OperatorKind, Signature};

use crate::packages::{Packages, Placed};
use crate::program::Program;
use crate::unit::{Origin, Unit};
use semantics::resolve::HEADER;

/// ANTLR keeps the types below this for itself.
const FIRST_TYPE: usize = 10;

/// Lists the operators of a module and of its imports, in the order of their token types.
fn operators(signature: &Signature) -> Vec<&Operator> {
    signature
        .operators()
        .map(|id| &signature[id])
        .filter(|operator| operator.kind == OperatorKind::Constructor)
        .collect()
}

pub fn tokens_file(files: &Files, module: &FileId) -> String {
    let signature = resolve::signature(files, module);
    operators(&signature)
        .iter()
        .zip(FIRST_TYPE..)
        .map(|(operator, number)| format!("{}={number}\n", operator.name))
        .collect()
}

/// Returns the adaptor of a module, in a given package. `known` are the modules whose packages are settled.
pub fn adaptor(files: &Files, module: &FileId, package: &str, known: &[Placed]) -> Unit {
    let signature = resolve::signature(files, module);
    let program = Program::new(files, signature.clone(), Packages::infer(files, &signature, known));
    let by_sort = operators(&signature);
    let tables = by_sort.chunk_by(|one, other| one.sort == other.sort).map(|operators| {
        let names: Vec<&str> = operators.iter().map(|operator| operator.name.as_str()).collect();
        format!(
            "\n      .with({}.$described(), \"{}\")",
            program.class_named(&operators[0].sort),
            names.join(" ")
        )
    });
    let name = format!("{}Adaptor", stem(module));
    let text = format!(
        "{HEADER} from {file}. Do not edit.
package {package};

public final class {name} {{
  private static final tom.library.antlr.TreeReader READER = new tom.library.antlr.TreeReader({FIRST_TYPE}){tables};

  private {name}() {{}}

  public static tom.library.gom.Term getTerm(org.antlr.runtime.tree.Tree tree) {{
    return READER.read(tree);
  }}
}}
",
        file = module.name(),
        tables = tables.collect::<String>(),
    );
    let mut unit = Unit::of_text(package, &name, Origin::Gom(module.clone()), &text);
    unit.modules = program.packages.all().to_vec();
    unit
}
