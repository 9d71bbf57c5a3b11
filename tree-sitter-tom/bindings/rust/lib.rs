//! The Tom and Gom grammar for [tree-sitter](https://tree-sitter.github.io).
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_tom::LANGUAGE.into()).unwrap();
//! let tree = parser.parse("%match(n) { suc(m) -> { return `m; } }", None).unwrap();
//! assert_eq!(tree.root_node().child(0).unwrap().kind(), "match");
//! ```

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_tom() -> *const ();
    fn tree_sitter_tom_rew() -> *const ();
}

/// The grammar, for `.t`, `.tom` and `.gom` files alike.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_tom) };

/// The kinds of node and their fields, as JSON.
pub const NODE_TYPES: &str = include_str!("../../src/node-types.json");

/// The query that highlights the islands.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");

/// Hands the text around the islands to a Java grammar.
pub const INJECTIONS_QUERY: &str = include_str!("../../queries/injections.scm");

/// Scopes pattern variables to their rule.
pub const LOCALS_QUERY: &str = include_str!("../../queries/locals.scm");

/// Marks what an editor can fold.
pub const FOLDS_QUERY: &str = include_str!("../../queries/folds.scm");

/// The grammar of rule files, `.rew`.
pub const LANGUAGE_REW: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_tom_rew) };

/// The query that highlights a rule file.
pub const REW_HIGHLIGHTS_QUERY: &str = include_str!("../../rew/queries/highlights.scm");

/// Marks what an editor can fold in a rule file.
pub const REW_FOLDS_QUERY: &str = include_str!("../../rew/queries/folds.scm");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn java_after_a_variable_is_one_token_in_a_reparse_too() {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&LANGUAGE.into()).unwrap();
        for text in ["use(`xs[i + 1]);", "use(`n * m);", "use(`x. y);", "%[@`xs[0] + 1@]%"] {
            let fresh = parser.parse(text, None).unwrap();
            let reparsed = parser.parse(text, Some(&fresh)).unwrap();
            assert_eq!(reparsed.root_node().to_sexp(), fresh.root_node().to_sexp(), "{text}");
        }
    }

    #[test]
    fn the_abi_suits_older_editors() {
        assert_eq!(tree_sitter::Language::from(LANGUAGE).abi_version(), 14);
        assert_eq!(tree_sitter::Language::from(LANGUAGE_REW).abi_version(), 14);
    }

    #[test]
    fn every_query_compiles_and_captures() {
        for source in [HIGHLIGHTS_QUERY, INJECTIONS_QUERY, LOCALS_QUERY, FOLDS_QUERY] {
            let query = tree_sitter::Query::new(&LANGUAGE.into(), source).unwrap();
            assert!(!query.capture_names().is_empty());
        }
        for source in [REW_HIGHLIGHTS_QUERY, REW_FOLDS_QUERY] {
            let query = tree_sitter::Query::new(&LANGUAGE_REW.into(), source).unwrap();
            assert!(!query.capture_names().is_empty());
        }
    }
}
