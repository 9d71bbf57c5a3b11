//! Rule files, on the command line and over the protocol.

use std::path::Path;

use serde_json::json;

use crate::client::{self, at};
use crate::{Folder, codes, run};

#[test]
fn each_example_is_clean_and_has_the_results_that_it_states() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples/rules");
    let checked = run(client::command(), &folder, "check --deny-warnings");
    assert_eq!(checked.error, "Checked 6 files: 0 errors, 0 warnings\n");
    for system in ["rhostk", "rhof", "urhof", "opaque", "relaxed", "rank2"] {
        let text = std::fs::read_to_string(folder.join(format!("{system}.rew"))).unwrap();
        let stated = text.lines().zip(1..).filter_map(|(line, number)| {
            Some(format!("{number}: {}\n", line.split_once("//= ")?.1))
        });
        assert_eq!(
            run(client::command(), &folder, &format!("eval {system}.rew")).out,
            stated.collect::<String>()
        );
    }
}

#[test]
fn the_commands_trace_erase_explain_compare_and_refuse() {
    let folder = Folder::new(&[
        ("id.rew", "system rhof\ndef id = 'a -> (X : 'a) -> X\neval id [int] 1\n"),
        ("bad.rew", "system rhostk\neval 1 2 // tom-lsp: allow(type-mismatch)\n"),
    ]);
    assert_eq!(folder.run("erase id.rew").out, "2: id = X -> X\n");
    assert!(
        folder
            .run("eval --trace id.rew")
            .out
            .starts_with("  (ρ)  ⟦id [int]⟧ 1\n  (σ)  ⟦let 'a << [int] in X -> X⟧ 1\n")
    );
    assert_eq!(folder.run("eval --steps 3 id.rew").out, "3: no normal form within 3 steps\n");
    assert_eq!(folder.run("eval --steps 4 id.rew").out, "3: 1\n");
    assert!(
        folder.run("explain id.rew:2").out.contains("(Term·Abs→) Γ, 'a : * ⊢ X -> X : 'a -> 'a\n")
    );
    assert!(folder.run("compare id.rew").out.contains("  ✓ rhof  forall 'a. 'a -> 'a\n"));
    assert!(
        folder
            .run("explain --latex id.rew:2")
            .out
            .contains("}{\\Gamma , \\alpha : * , \\mathit{X} : \\alpha \\vdash")
    );
    let [checked, refused, other] =
        ["check bad.rew", "eval bad.rew", "eval numbers.tom"].map(|line| folder.run(line));
    assert_eq!([checked.code, refused.code, other.code], [0, 1, 2]);
    assert!(refused.out.contains("type-mismatch") && other.error.contains("no rule file"));
}

#[test]
fn an_edit_of_the_module_rechecks_and_a_lens_that_diverges_holds_nothing_up() {
    let folder = Folder::new(&[("Term.gom", "module Term abstract syntax T = leaf()")]);
    let (mut client, uri) = (folder.serve(), folder.url("try.rew"));
    let text = "system opaque import Term\nrule loop -> loop\neval loop\neval leaf\n";
    assert_eq!(codes(&client.open(&uri, text).latest(&uri)), [""; 0]);
    let lenses = client.request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    let endless: Vec<_> =
        (0..20).map(|_| client.ask("codeLens/resolve", lenses[0].clone())).collect();
    assert!(
        client.request("textDocument/hover", at(&uri, [3, 6]))["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("leaf : T")
    );
    endless.iter().for_each(|id| client.notify("$/cancelRequest", json!({ "id": id })));
    assert_eq!(client.answer(endless[19])["error"]["code"], -32800);
    assert_eq!(client.request("codeLens/resolve", lenses[1].clone())["command"]["title"], "= leaf");

    client.open(&folder.url("Term.gom"), "module Term abstract syntax T = tip()");
    client.wait(|message| {
        message["params"]["uri"] == uri
            && message["params"]["diagnostics"][0]["code"] == "unknown-symbol"
    });
}

#[test]
fn an_error_takes_only_the_lenses_that_depend_on_it_and_a_lens_opens_its_trace() {
    let text = "system opaque\nrule id X -> X\nrule half X ->\nrule user X -> half X\neval user 1\neval id 2\n";
    let folder = Folder::new(&[("try.rew", text)]);
    let (mut client, uri) = (folder.serve(), folder.url("try.rew"));
    let lenses = client
        .open(&uri, text)
        .request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    assert_eq!(lenses.as_array().unwrap().len(), 1);
    let command = client.request("codeLens/resolve", lenses[0].clone())["command"].take();
    assert_eq!((&command["title"], &command["command"]), (&json!("= 2"), &json!("tom.showTrace")));
    let trace = client.request("tom/trace", command["arguments"][0].clone());
    assert_eq!(trace, "  (Fapp) rule 1 of id  ⟦id 2⟧\n2\n");
}
