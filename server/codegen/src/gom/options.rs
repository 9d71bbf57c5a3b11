//! Gom's options sit in build scripts. Those of a module come from what it and `tom.toml` state, and from
//! the names that the program uses.

use base::files::{FileId, Files};
use base::paths::folder_of;
use semantics::signature::api::GomOptions;
use syntax::Module;

/// The methods that `--termgraph` gives a sort, and `--termpointer` does not.
const ONLY_WITH_TERM_GRAPHS: [&str; 6] = [
    "normalize",
    "label2path",
    "swap",
    "applyGlobalRedirection",
    "getMapFromLabelToPosition",
    "getMapFromLabelToPositionAndRemoveLabels",
];

pub(crate) fn stated_options(files: &Files, file: &FileId, module: &Module) -> GomOptions {
    let settings = files.projects().settings_in(folder_of(&files.projects().address(file)));
    let flags =
        settings.gom_options.iter().filter(|_| module.options.is_none()).map(String::as_str);
    let has_aterms = module
        .operators()
        .flat_map(|operator| operator.domain.sorts())
        .any(|sort| matches!(&*sort.text, "ATerm" | "ATermList"));
    GomOptions { has_aterms, ..GomOptions::of_module(module).union(GomOptions::of_flags(flags)) }
}

/// Returns the options that a program needs of a module, given whether it uses a name anywhere.
pub(crate) fn used_options(module: &Module, is_used: &dyn Fn(&str) -> bool) -> GomOptions {
    let is_declared = |name: &str| module.operators().any(|operator| operator.name.text == name);
    let names_graph = |sort: &syntax::SortDefinition| {
        let names = ["Lab", "Ref", "Var", "Path", "ConsPath", "EmptyPath"]
            .map(|prefix| format!("{prefix}{}", sort.name.text));
        names.iter().any(|name| is_used(name) && !is_declared(name))
    };
    let has_graphs = module.options.is_none() && module.sorts.iter().any(names_graph);
    let names_variable = |sort: &syntax::SortDefinition| {
        let name = format!("Var{}", sort.name.text);
        is_used(&name) && !is_declared(&name)
    };
    GomOptions {
        has_graphs,
        normalizes_graphs: has_graphs
            && (ONLY_WITH_TERM_GRAPHS.into_iter().any(is_used)
                || module.sorts.iter().any(names_variable)),
        has_aterms: ["toATerm", "fromTerm", "ATermConverter", "IdConverter"]
            .into_iter()
            .any(is_used),
        has_enumerations: is_used("getEnumeration"),
        is_unshared: false,
    }
}
