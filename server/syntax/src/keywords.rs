//! The words that start an island after a percent sign.
//!
//! The grammar's scanner and the editors' plug-ins cannot read this list, so a test compares theirs with it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The island is a statement, which declares nothing: `%match`.
    Statement,
    Declaration,
    /// An expression that only a model transformation has, and that declares a name.
    Link,
    /// Older versions of Tom had it.
    Removed,
}

pub struct Keyword {
    pub name: &'static str,
    pub role: Role,
    /// How the construct is written, or what to write in place of a removed one.
    pub form: &'static str,
}

const fn keyword(name: &'static str, role: Role, form: &'static str) -> Keyword {
    Keyword { name, role, form }
}

pub const KEYWORDS: [Keyword; 15] = [
    keyword("match", Role::Statement, "%match(subject) { pattern -> { … } }"),
    keyword("include", Role::Declaration, "%include { file.tom }"),
    keyword("gom", Role::Declaration, "%gom { module M abstract syntax … }"),
    keyword(
        "strategy",
        Role::Declaration,
        "%strategy Name() extends Identity() { visit Sort { … } }",
    ),
    keyword("typeterm", Role::Declaration, "%typeterm Sort { implement { Class } }"),
    keyword("op", Role::Declaration, "%op Sort name(slot:Sort) { … }"),
    keyword("oplist", Role::Declaration, "%oplist Sort name(Element*) { … }"),
    keyword("oparray", Role::Declaration, "%oparray Sort name(Element*) { … }"),
    keyword("transformation", Role::Declaration, "%transformation Name(…) { definition … }"),
    keyword("tracelink", Role::Link, "%tracelink(name:Sort, term)"),
    keyword("resolve", Role::Link, "%resolve(source:Sort, target:Sort)"),
    keyword(
        "rule",
        Role::Removed,
        "write the rules in a Gom hook, `module M:rules() { … }`, or in a `%strategy`",
    ),
    keyword(
        "vas",
        Role::Removed,
        "declare the signature with `%gom { module M abstract syntax … }`",
    ),
    keyword(
        "typelist",
        Role::Removed,
        "declare the sort with `%typeterm`, and move its list functions to `%oplist`",
    ),
    keyword(
        "typearray",
        Role::Removed,
        "declare the sort with `%typeterm`, and move its array functions to `%oparray`",
    ),
];

/// Finds a keyword by its name, without the percent sign.
pub fn named(word: &str) -> Option<&'static Keyword> {
    KEYWORDS.iter().find(|keyword| keyword.name == word)
}

impl Keyword {
    /// Whether today's Tom has this construct where a statement or a member may stand.
    pub fn starts_statement(&self) -> bool {
        matches!(self.role, Role::Statement | Role::Declaration)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_grammar_has_exactly_these() {
        let language = tree_sitter::Language::from(tree_sitter_tom::LANGUAGE);
        let tokens =
            (0..language.node_kind_count() as u16).filter_map(|id| language.node_kind_for_id(id));
        let words =
            tokens.filter_map(|token| token.strip_prefix('%')).filter(|word| word.len() > 1);
        assert_eq!(
            BTreeSet::from_iter(words),
            KEYWORDS.iter().map(|keyword| keyword.name).collect()
        );
    }

    #[test]
    fn the_scanner_and_the_editors_know_each() {
        let copies = [
            ("tree-sitter-tom/src/scanner.c", true),
            ("editors/vscode/src/detect.ts", false),
            ("editors/nvim/lua/tom/detect.lua", false),
        ];
        for (path, has_links) in copies {
            let text =
                std::fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR")))
                    .unwrap();
            for keyword in KEYWORDS.iter().filter(|keyword| has_links || keyword.role != Role::Link)
            {
                let mut listed = text.split(['"', '\'', '|', ':', ')']);
                assert!(listed.any(|word| word == keyword.name), "{path} lacks {}", keyword.name);
            }
        }
    }
}
