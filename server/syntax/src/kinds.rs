//! The grammar's names for nodes and fields, as enums.

/// Declares an enum, and `named`, which finds a variant by the grammar's name for it.
macro_rules! vocabulary {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),* }

        impl $name {
            #[cfg(test)]
            pub const NAMES: &[&str] = &[$($text),*];

            pub fn named(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use vocabulary;

vocabulary! {
    /// Every named node but a comment.
    NodeKind {
        Error "ERROR",
        AliasPattern "alias_pattern",
        AntiPattern "anti_pattern",
        Application "application",
        ApplicationPattern "application_pattern",
        AtomDefinition "atom_definition",
        Backquote "backquote",
        Block "block",
        Character "character",
        Comparison "comparison",
        Conjunction "conjunction",
        Definition "definition",
        Definitions "definitions",
        Disjunction "disjunction",
        Gom "gom",
        GomModule "gom_module",
        GomOperator "gom_operator",
        GomOption "gom_option",
        GomSlot "gom_slot",
        GraphApplication "graph_application",
        GraphLabel "graph_label",
        GraphReference "graph_reference",
        GraphRule "graph_rule",
        GraphRules "graph_rules",
        Hook "hook",
        Identifier "identifier",
        Imports "imports",
        Include "include",
        Index "index",
        Interpolation "interpolation",
        Java "java",
        JavaExpression "java_expression",
        JavaOperator "java_operator",
        JavaType "java_type",
        ListOperator "list_operator",
        ListPattern "list_pattern",
        LiteralAlternatives "literal_alternatives",
        Mapping "mapping",
        MappingMember "mapping_member",
        Match "match",
        MatchConstraint "match_constraint",
        Member "member",
        Number "number",
        Operator "operator",
        Parameters "parameters",
        Parenthesized "parenthesized",
        ParenthesizedConstraint "parenthesized_constraint",
        Path "path",
        PatternSlot "pattern_slot",
        Patterns "patterns",
        QualifiedName "qualified_name",
        RemovedConstruct "removed_construct",
        Resolve "resolve",
        RewriteRule "rewrite_rule",
        RewriteRules "rewrite_rules",
        Rule "rule",
        Rules "rules",
        Slot "slot",
        SlotApplication "slot_application",
        SlotArgument "slot_argument",
        SlotPattern "slot_pattern",
        Slots "slots",
        Sort "sort",
        SortDefinition "sort_definition",
        SourceFile "source_file",
        StarPattern "star_pattern",
        StarVariable "star_variable",
        Strategy "strategy",
        String "string",
        Subject "subject",
        Subjects "subjects",
        Template "template",
        TemplateText "template_text",
        Theory "theory",
        Tracelink "tracelink",
        Transformation "transformation",
        Typeterm "typeterm",
        Unclosed "unclosed",
        Unfinished "unfinished",
        Variable "variable",
        VariablePattern "variable_pattern",
        Visit "visit",
        Visits "visits",
        WhenGuard "when_guard",
        XmlAttribute "xml_attribute",
        XmlAttributeList "xml_attribute_list",
        XmlAttributePattern "xml_attribute_pattern",
        XmlChildList "xml_child_list",
        XmlName "xml_name",
        XmlNameAlternatives "xml_name_alternatives",
        XmlNodeKind "xml_node_kind",
        XmlNodePattern "xml_node_pattern",
        XmlNodeTerm "xml_node_term",
        XmlPattern "xml_pattern",
        XmlTerm "xml_term",
    }
}

vocabulary! {
    Field {
        Action "action",
        Alias "alias",
        Attribute "attribute",
        Binds "binds",
        Body "body",
        Child "child",
        Condition "condition",
        Default "default",
        Element "element",
        End "end",
        Guard "guard",
        Kind "kind",
        Label "label",
        Left "left",
        Name "name",
        Operator "operator",
        Parameters "parameters",
        Path "path",
        Pattern "pattern",
        Right "right",
        Scope "scope",
        Slots "slots",
        Sort "sort",
        Source "source",
        Subject "subject",
        Subjects "subjects",
        Supersort "supersort",
        Target "target",
        Term "term",
        Theory "theory",
        Traversal "traversal",
        Value "value",
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_enums_have_exactly_the_names_of_the_grammar() {
        let language = tree_sitter::Language::from(tree_sitter_tom::LANGUAGE);
        let named =
            (0..language.node_kind_count() as u16).filter(|&id| language.node_kind_is_named(id));
        let kinds =
            named.filter_map(|id| language.node_kind_for_id(id)).filter(|&kind| kind != "comment");
        let fields =
            (1..=language.field_count() as u16).filter_map(|id| language.field_name_for_id(id));
        let ours = |names: &[&'static str]| BTreeSet::from_iter(names.iter().copied());
        assert_eq!(BTreeSet::from_iter(kinds.chain(["ERROR"])), ours(NodeKind::NAMES));
        assert_eq!(BTreeSet::from_iter(fields), ours(Field::NAMES));
    }
}
