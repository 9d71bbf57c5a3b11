//! Finds the strategies and mappings that need the instance of the class around them.
//!
//! Tom makes all of them static, or with `--noStatic` none. That option sits in a build script, so each is
//! decided by itself. It needs the instance if its Java may use a member of one, or builds an operator that
//! does. One that is built in a static place cannot have it, and javac then reports the use.

use base::text::Span;
use rustc_hash::FxHashSet;
use semantics::java::{DeclarationKind, Field, Java, Kind, Namespace, Node};
use semantics::signature::{OperatorId, OperatorKind, Signature};
use syntax::File;

use crate::program::Program;

struct Declaration {
    operator: OperatorId,
    span: Span,
    /// The operators that its Java builds or matches.
    uses: Vec<OperatorId>,
}

pub(crate) fn needing_instance(program: &Program) -> FxHashSet<OperatorId> {
    let signature = &program.signature;
    let (mut needing, mut static_ones, mut declarations) =
        (FxHashSet::default(), FxHashSet::default(), Vec::new());
    let is_users = |number: &usize| {
        !signature.graph.nodes[*number].source.is_library
            && !signature.graph.nodes[*number].is_compiled_apart()
    };
    let nodes: Vec<usize> = (0..signature.graph.nodes.len()).filter(is_users).collect();
    let Some(root) = program.view(0).java.clone() else { return needing };
    let java = Java::new(program.files, signature, root);
    for &node in &nodes {
        let source = &signature.graph.nodes[node].source;
        let declared = declarations_in(&source.syntax, signature);
        let tree = (!declared.is_empty()).then(|| java.whole_tree(&source.id));
        for name in tree
            .iter()
            .flat_map(|tree| tree.descendants())
            .filter(|node| matches!(node.kind(), Kind::Identifier | Kind::This))
        {
            let around = declared
                .get(declared.partition_point(|declaration| declaration.span.end <= name.start()));
            let around = around.filter(|around| {
                around.span.start <= name.start() && !needing.contains(&around.operator)
            });
            needing.extend(
                around
                    .filter(|around| may_use_instance(&java, name, around.span))
                    .map(|around| around.operator),
            );
        }
        declarations.extend(declared);
    }
    if needing.is_empty() {
        return needing;
    }
    for view in nodes.iter().map(|&node| program.view(node)) {
        let is_static = |offset| {
            view.java.as_ref().is_some_and(|java| is_in_static_member(java.root().covering(offset)))
        };
        let uses = uses_in(view.file(), signature, Span::new(0, view.source.text.len()));
        static_ones
            .extend(uses.filter(|&(_, offset)| is_static(offset)).map(|(operator, _)| operator));
    }
    spread(&mut static_ones, |known| {
        let users = declarations.iter().filter(|declaration| known.contains(&declaration.operator));
        users.flat_map(|user| user.uses.clone()).collect()
    });
    needing.retain(|operator| !static_ones.contains(operator));
    spread(&mut needing, |known| {
        let users =
            declarations.iter().filter(|user| user.uses.iter().any(|used| known.contains(used)));
        users.map(|user| user.operator).collect()
    });
    needing
}

/// Adds to a set until a rule gives nothing new.
fn spread(
    set: &mut FxHashSet<OperatorId>,
    more: impl Fn(&FxHashSet<OperatorId>) -> Vec<OperatorId>,
) {
    let mut size = usize::MAX;
    while std::mem::replace(&mut size, set.len()) != set.len() {
        set.extend(more(set));
    }
}

fn declarations_in(file: &File, signature: &Signature) -> Vec<Declaration> {
    let mut uses: Vec<_> = uses_in(file, signature, Span { start: 0, end: u32::MAX }).collect();
    uses.sort_by_key(|&(_, offset)| offset);
    let declaration = |mapping: &syntax::OperatorMapping| {
        let [start, end] = [mapping.span.start, mapping.span.end]
            .map(|edge| uses.partition_point(|&(_, offset)| offset < edge));
        let uses = uses[start..end].iter().map(|&(operator, _)| operator).collect();
        Some(Declaration {
            operator: signature.operator(&mapping.name.text)?,
            span: mapping.span,
            uses,
        })
    };
    file.operators.iter().filter_map(declaration).collect()
}

/// Lists the uses of strategies and mapped operators in a span, each with its offset.
fn uses_in(
    file: &File,
    signature: &Signature,
    span: Span,
) -> impl Iterator<Item = (OperatorId, u32)> {
    let names =
        file.terms.iter().filter_map(|term| term.kind.application()).flat_map(|call| call.heads());
    let found = names.filter(move |name| span.contains(name.span));
    let found = found.filter_map(|name| Some((signature.operator(&name.text)?, name.span.start)));
    found.filter(|&(id, _)| {
        matches!(signature[id].kind, OperatorKind::Strategy | OperatorKind::Mapping)
    })
}

fn is_in_static_member(inner: Node) -> bool {
    let mut members = inner
        .ancestors()
        .filter(|above| !above.kind().declares_class() || above.parent() != Some(inner.root()));
    members.any(|above| above.has_modifier(Kind::Static))
}

/// Whether a name in a declaration may mean a member of the instance around that declaration.
fn may_use_instance(java: &Java, name: Node, declaration: Span) -> bool {
    let Some(parent) = name.parent().filter(|_| !name.is_made()) else { return false };
    let namespace = match (parent.kind(), name.role()) {
        (Kind::FieldAccess, Some(Field::Field)) => return name.kind() == Kind::This,
        _ if name.kind() == Kind::This => return false,
        (Kind::MethodInvocation, Some(Field::Name)) if parent.field(Field::Object).is_none() => {
            Namespace::Methods
        }
        (_, Some(Field::Name)) => return false,
        _ => Namespace::Variables,
    };
    let lookup = java.members().lookup(name, name.text(), namespace);
    let is_of_instance = |found: semantics::java::Declaration| {
        let is_outside =
            found.name.root() != name.root() || !declaration.contains(found.name.span());
        let is_constant =
            found.kind == DeclarationKind::Field && found.scope().kind() == Kind::InterfaceBody;
        matches!(found.kind, DeclarationKind::Field | DeclarationKind::Method)
            && is_outside
            && !is_constant
            && !found.holder.is_made()
            && !found.holder.has_modifier(Kind::Static)
    };
    let mut found = lookup.found.iter().map(|member| member.declaration());
    !lookup.found.is_empty() && found.all(|member| member.is_some_and(is_of_instance))
}
