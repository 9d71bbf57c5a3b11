//! The names of tree-sitter-java that the model tells apart.

use crate::kinds::vocabulary;

vocabulary! {
    Kind {
        Error "ERROR",
        // Any other named node, and an operator.
        Other "",
        // These two are the only keywords that are kept.
        Static "static",
        Private "private",
        AnnotatedType "annotated_type",
        Annotation "annotation",
        AnnotationTypeBody "annotation_type_body",
        AnnotationTypeDeclaration "annotation_type_declaration",
        AnnotationTypeElementDeclaration "annotation_type_element_declaration",
        ArgumentList "argument_list",
        ArrayAccess "array_access",
        ArrayCreationExpression "array_creation_expression",
        ArrayInitializer "array_initializer",
        ArrayType "array_type",
        AssignmentExpression "assignment_expression",
        Asterisk "asterisk",
        BinaryExpression "binary_expression",
        Block "block",
        BooleanType "boolean_type",
        BreakStatement "break_statement",
        CastExpression "cast_expression",
        CatchClause "catch_clause",
        CatchFormalParameter "catch_formal_parameter",
        CatchType "catch_type",
        CharacterLiteral "character_literal",
        ClassBody "class_body",
        ClassDeclaration "class_declaration",
        CompactConstructorDeclaration "compact_constructor_declaration",
        ConstantDeclaration "constant_declaration",
        ConstructorBody "constructor_body",
        ConstructorDeclaration "constructor_declaration",
        ContinueStatement "continue_statement",
        DecimalIntegerLiteral "decimal_integer_literal",
        Dimensions "dimensions",
        DoStatement "do_statement",
        ElementValueArrayInitializer "element_value_array_initializer",
        ElementValuePair "element_value_pair",
        EnhancedForStatement "enhanced_for_statement",
        EnumBody "enum_body",
        EnumBodyDeclarations "enum_body_declarations",
        EnumConstant "enum_constant",
        EnumDeclaration "enum_declaration",
        ExpressionStatement "expression_statement",
        ExtendsInterfaces "extends_interfaces",
        False "false",
        FieldAccess "field_access",
        FieldDeclaration "field_declaration",
        FinallyClause "finally_clause",
        FloatingPointType "floating_point_type",
        ForStatement "for_statement",
        FormalParameter "formal_parameter",
        FormalParameters "formal_parameters",
        GenericType "generic_type",
        Identifier "identifier",
        IfStatement "if_statement",
        ImportDeclaration "import_declaration",
        InferredParameters "inferred_parameters",
        InstanceofExpression "instanceof_expression",
        IntegralType "integral_type",
        InterfaceBody "interface_body",
        InterfaceDeclaration "interface_declaration",
        LabeledStatement "labeled_statement",
        LambdaExpression "lambda_expression",
        LocalVariableDeclaration "local_variable_declaration",
        MarkerAnnotation "marker_annotation",
        MethodDeclaration "method_declaration",
        MethodInvocation "method_invocation",
        MethodReference "method_reference",
        Modifiers "modifiers",
        NullLiteral "null_literal",
        ObjectCreationExpression "object_creation_expression",
        PackageDeclaration "package_declaration",
        ParenthesizedExpression "parenthesized_expression",
        Program "program",
        RecordDeclaration "record_declaration",
        RecordPatternComponent "record_pattern_component",
        Resource "resource",
        ReturnStatement "return_statement",
        ScopedIdentifier "scoped_identifier",
        ScopedTypeIdentifier "scoped_type_identifier",
        SpreadParameter "spread_parameter",
        StringLiteral "string_literal",
        Super "super",
        SuperInterfaces "super_interfaces",
        Superclass "superclass",
        SwitchBlock "switch_block",
        SwitchBlockStatementGroup "switch_block_statement_group",
        SwitchExpression "switch_expression",
        SwitchLabel "switch_label",
        SwitchRule "switch_rule",
        SynchronizedStatement "synchronized_statement",
        TernaryExpression "ternary_expression",
        This "this",
        ThrowStatement "throw_statement",
        Throws "throws",
        True "true",
        TryStatement "try_statement",
        TryWithResourcesStatement "try_with_resources_statement",
        TypeArguments "type_arguments",
        TypeIdentifier "type_identifier",
        TypeList "type_list",
        TypeParameter "type_parameter",
        TypeParameters "type_parameters",
        TypePattern "type_pattern",
        UpdateExpression "update_expression",
        VariableDeclarator "variable_declarator",
        WhileStatement "while_statement",
        Wildcard "wildcard",
        YieldStatement "yield_statement",
    }
}

vocabulary! {
    Field {
        Alternative "alternative",
        Arguments "arguments",
        Array "array",
        Body "body",
        Condition "condition",
        Consequence "consequence",
        Declarator "declarator",
        Dimensions "dimensions",
        Element "element",
        Field "field",
        Key "key",
        Left "left",
        Name "name",
        Object "object",
        Operator "operator",
        Parameters "parameters",
        Right "right",
        Scope "scope",
        Type "type",
        Value "value",
    }
}

impl Kind {
    pub fn declares_class(self) -> bool {
        use Kind::*;
        matches!(
            self,
            ClassDeclaration
                | InterfaceDeclaration
                | EnumDeclaration
                | RecordDeclaration
                | AnnotationTypeDeclaration
        )
    }

    pub fn is_class_body(self) -> bool {
        matches!(
            self,
            Self::ClassBody | Self::InterfaceBody | Self::EnumBody | Self::AnnotationTypeBody
        )
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Identifier | Self::TypeIdentifier)
    }

    /// What is declared directly below it is seen nowhere else, unless as a member.
    pub(super) fn is_scope(self) -> bool {
        use Kind::*;
        let is_callable =
            matches!(self, MethodDeclaration | ConstructorDeclaration | LambdaExpression);
        let is_block =
            matches!(self, Program | Block | ConstructorBody | SwitchBlock | CatchClause);
        let is_header =
            matches!(self, ForStatement | EnhancedForStatement | TryWithResourcesStatement);
        is_callable || is_block || is_header || self.declares_class() || self.is_class_body()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_has_each_name() {
        let language = tree_sitter::Language::from(tree_sitter_java::LANGUAGE);
        let has = |name| {
            [true, false].iter().any(|&is_named| language.id_for_node_kind(name, is_named) != 0)
        };
        assert_eq!(Kind::NAMES.iter().find(|name| !name.is_empty() && !has(name)), None);
        assert_eq!(
            Field::NAMES.iter().find(|name| language.field_id_for_name(name).is_none()),
            None
        );
    }
}
