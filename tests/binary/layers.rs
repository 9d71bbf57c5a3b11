//! The crates depend on each other only as the architecture page says.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

/// Each inner crate, with those that it may use.
const LAYERS: [(&str, &[&str]); 9] = [
    ("base", &[]),
    ("syntax", &["base"]),
    ("runtime", &[]),
    ("semantics", &["base", "runtime", "syntax"]),
    ("lints", &["base", "syntax", "semantics"]),
    ("codegen", &["base", "runtime", "syntax", "semantics"]),
    ("rules", &["base"]),
    ("ide", &["base", "syntax", "semantics", "lints", "codegen", "rules"]),
    ("jvm", &["base"]),
];

#[test]
fn each_crate_uses_only_the_layers_below_it() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version", "1"]);
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    for (layer, allowed) in LAYERS {
        let package = packages.iter().find(|package| package["name"] == format!("tom-lsp-{layer}"));
        let dependencies = package.unwrap()["dependencies"].as_array().unwrap();
        let names: BTreeSet<&str> = dependencies
            .iter()
            .filter(|dependency| dependency["kind"] != "dev")
            .filter_map(|dependency| dependency["name"].as_str())
            .collect();
        for inner in names.iter().filter_map(|name| name.strip_prefix("tom-lsp-")) {
            assert!(allowed.contains(&inner), "`{layer}` uses `{inner}`");
        }
        assert!(!names.contains("tower-lsp"), "`{layer}` knows the protocol");
        let parses = ["syntax", "rules"].contains(&layer);
        assert_eq!(names.contains("tree-sitter"), parses, "tree-sitter in `{layer}`");
    }
}
