//! What Tom, Gom or ANTLR wrote is not searched, not edited, and never wins over its source.

use serde_json::json;

use crate::client::at;
use crate::{Folder, java};

const MODULE: &str = "module Lang abstract syntax\nExp = Zero() | Neg(e:Exp)";
const MAIN: &str =
    "import lang.types.*;\nclass Main { %include { lang/Lang.tom } Exp e = `Neg(Zero()); }";

/// A build in place, as far as it matters here: the names and the places of its files.
const OUTPUT: [(&str, &str); 5] = [
    (
        "Main.java",
        "import lang.types.*;\nclass Main { Exp e = lang.types.exp.Neg.make(lang.types.exp.Zero.make()); }",
    ),
    (
        "lang/Lang.tom",
        "%typeterm Exp { implement { lang.types.Exp } }\n%op Exp Zero() { make() { lang.types.exp.Zero.make() } }",
    ),
    ("lang/LangAbstractType.java", "package lang; public abstract class LangAbstractType { }"),
    (
        "lang/types/Exp.java",
        "package lang.types; public abstract class Exp extends lang.LangAbstractType { }",
    ),
    (
        "lang/types/exp/Zero.java",
        "package lang.types.exp; public class Zero extends lang.types.Exp { public static Zero make() { return null; } }",
    ),
];

#[test]
fn references_and_rename_keep_to_the_sources() {
    for output_folder in ["", "old/build/"] {
        let folder = Folder::new(&[("Lang.gom", MODULE), ("Main.t", MAIN)]);
        OUTPUT
            .iter()
            .for_each(|(name, text)| folder.write(&format!("{output_folder}{name}"), text));
        let (mut client, uri) = (folder.serve(), folder.url("Lang.gom"));
        let mut params = at(&uri, [1, 7]);
        (params["context"], params["newName"]) =
            (json!({ "includeDeclaration": true }), "Nil".into());
        let references =
            client.open(&uri, MODULE).request("textDocument/references", params.clone());
        assert_eq!(references.as_array().unwrap().len(), 2, "{output_folder}: {references}");
        let changes = client.request("textDocument/rename", params)["changes"].take();
        let edited: Vec<&String> = changes.as_object().unwrap().keys().collect();
        assert_eq!(edited, [&uri, &folder.url("Main.t")]);
        assert_eq!(folder.run("check --format concise").out, "");
    }
}

#[test]
fn the_projects_own_jar_does_not_hide_a_new_operator() {
    let Some(_) = java::javac() else { return };
    let main = MAIN.replace("Exp e =", "boolean b = `Zero().isNeg(); Exp e =");
    let folder = Folder::new(&[("Lang.gom", MODULE), ("Main.t", &main)]);
    folder.write("target/lang.jar", java::jar(&OUTPUT[2..]));
    assert_eq!(folder.run("check --java --format concise").out, "");
}

#[test]
fn a_grammar_wins_over_an_old_parser() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[
        ("src/calc/Sum.g", "grammar Sum;\n@header { package calc; }\nold : 'a' ;\nfresh : 'b' ;"),
        (
            "src/calc/Read.t",
            "package calc; class Read { %include { int.tom } void f(SumParser p) { p.fresh(); } }",
        ),
        (
            "backup/calc/SumParser.java",
            "package calc; public class SumParser { public void old() { } }",
        ),
    ]);
    assert_eq!(folder.run("check --java").code, 0);
}
