//! The declaration that a Java name refers to, by Java's scoping rules.

use tree_sitter::{Node, Tree};

use base::text::Span;

pub struct Declared {
    pub name: Span,
    pub written_type: Span,
}

pub fn find(tree: &Tree, text: &str, name: &str, offset: u32) -> Option<Declared> {
    let offset = offset as usize;
    let target = tree.root_node().descendant_for_byte_range(offset, offset)?;
    let scopes: Vec<Node> = std::iter::successors(Some(tree.root_node()), |scope| {
        scope.child_with_descendant(target).filter(|_| *scope != target)
    })
    .collect();
    let is_type_variable = |written: &Node| {
        let parameters = scopes
            .iter()
            .filter_map(|scope| scope.child_by_field_name("type_parameters"))
            .flat_map(children);
        parameters
            .flat_map(children)
            .any(|variable| text.get(variable.byte_range()) == text.get(written.byte_range()))
    };
    for &scope in scopes.iter().rev() {
        if scope.is_error() {
            return None;
        }
        let is_class =
            matches!(scope.kind(), "class_body" | "interface_body" | "enum_body_declarations");
        let visible = children(scope).filter(|child| is_class || child.end_byte() <= offset);
        let mut declarators = visible.flat_map(|child| declarators(scope, child));
        if let Some((declared, written)) =
            declarators.find(|(declared, _)| text.get(declared.byte_range()) == Some(name))
        {
            return written
                .filter(|written| !is_type_variable(written))
                .map(|written| Declared { name: span(declared), written_type: span(written) });
        }
        // An inherited field may hide the variables further out.
        let inherits = |class: Node| {
            class.kind() == "object_creation_expression"
                || class.child_by_field_name("superclass").is_some()
        };
        if is_class && scope.parent().is_some_and(inherits) {
            return None;
        }
    }
    None
}

/// The names that `node` declares in `scope`, each with its type where that is written in full.
fn declarators<'t>(scope: Node<'t>, node: Node<'t>) -> Vec<(Node<'t>, Option<Node<'t>>)> {
    let typed = |holder: Node<'t>, declarator: Node<'t>| {
        let is_array = declarator.child_by_field_name("dimensions").is_some();
        Some((
            declarator.child_by_field_name("name")?,
            holder.child_by_field_name("type").filter(|_| !is_array),
        ))
    };
    match node.kind() {
        "local_variable_declaration" | "field_declaration" | "constant_declaration" => {
            let declared = children(node).filter(|child| child.kind() == "variable_declarator");
            declared.filter_map(|declarator| typed(node, declarator)).collect()
        }
        "formal_parameter" | "catch_formal_parameter" | "resource" => {
            typed(node, node).into_iter().collect()
        }
        "spread_parameter" => {
            children(node).filter_map(|declarator| typed(node, declarator)).collect()
        }
        "formal_parameters"
        | "resource_specification"
        | "inferred_parameters"
        | "switch_block_statement_group" => {
            children(node).flat_map(|child| declarators(node, child)).collect()
        }
        "identifier" if matches!(scope.kind(), "lambda_expression" | "inferred_parameters") => {
            vec![(node, None)]
        }
        "identifier" if scope.kind() == "enhanced_for_statement" => {
            typed(scope, scope).into_iter().collect()
        }
        _ => vec![],
    }
}

pub(super) fn children(node: Node) -> impl Iterator<Item = Node> {
    node.named_children(&mut node.walk()).collect::<Vec<_>>().into_iter()
}

fn span(node: Node) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}
