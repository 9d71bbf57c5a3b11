//! The names that the Java which Tom writes needs for itself, though no source shows them.

use base::text::Span;
use semantics::java::{DeclarationKind, Namespace, is_strategy_member};
use syntax::MatchKind;
use syntax::tokens::tokens;

use super::{Renaming, cite};
use crate::analysis::Analysis;
use crate::uses::{Role, Use};

impl Renaming<'_> {
    /// `uses` are those of the old name in the file.
    pub(super) fn check_generated_names(
        &self,
        file: &Analysis,
        uses: &[Use],
    ) -> Result<(), String> {
        let (new, definition) = (self.new, &self.sought.definition);
        let is_strategy_parameter = self.sought.role == Role::Slot && self.sought.module.is_none();
        if uses.is_empty() || (self.sought.role != Role::Declared && !is_strategy_parameter) {
            return Ok(());
        }
        if new.starts_with("tom_") || new.starts_with("tomMatch") {
            return Err(format!("Tom keeps names such as `{new}` for the Java that it writes"));
        }
        if is_strategy_parameter && is_strategy_member(new) {
            return Err(format!("every strategy inherits a `{new}`, or a getter for one"));
        }
        let Ok(home) = Analysis::of(file.files(), &definition.file) else { return Ok(()) };
        let java = home.java();
        let declared =
            java.root().name_at(definition.span.start).and_then(|name| name.declaration());
        let Some(variable) =
            declared.filter(|declared| declared.namespace() == Some(Namespace::Variables))
        else {
            return Ok(());
        };
        if let Some(used) =
            uses.iter().find(|used| new == "introspector" && is_in_visit(file, used.span))
        {
            return Err(format!(
                "the `visit` around {} has a parameter `{new}`",
                cite(file, used.span)
            ));
        }
        if starts_generated_name(file, new) {
            return Err(format!(
                "a variable `{new}` would hide the package `{new}` from the Java that Tom writes"
            ));
        }
        if variable.kind != DeclarationKind::Field && is_named_by_mapping(file, new) {
            return Err(format!(
                "a mapping uses a `{new}`, and Tom may write its body where this one would hide that"
            ));
        }
        Ok(())
    }
}

fn is_in_visit(file: &Analysis, span: Span) -> bool {
    let mut blocks = file.file().matches().into_iter();
    blocks.any(|block| matches!(block.kind, MatchKind::Visit(_)) && block.span.contains(span))
}

/// Whether Tom writes a qualified name that starts with the word.
fn starts_generated_name(file: &Analysis, word: &str) -> bool {
    matches!(word, "java" | "tom")
        || codegen::module_packages(file.files(), file.signature())
            .iter()
            .any(|package| package.split('.').next() == Some(word))
}

/// Whether the body of a hand-written mapping has the word as a name of its own.
fn is_named_by_mapping(file: &Analysis, word: &str) -> bool {
    let sources = file.signature().graph.nodes.iter().map(|node| &node.source);
    sources.filter(|source| !source.is_library).any(|source| {
        let (text, syntax) = (&**source.text, &source.syntax);
        let of_sorts = syntax.sorts.iter().flat_map(|sort| &sort.members);
        let members =
            of_sorts.chain(syntax.operators.iter().flat_map(|operator| &operator.members));
        let is_free = |span: Span| {
            !text[..span.start as usize].ends_with('.')
                && !text[span.end as usize..].starts_with('(')
        };
        members
            .filter(|member| member.parameters.iter().all(|parameter| parameter.text != word))
            .flat_map(|member| tokens(text, member.body))
            .any(|token| &text[token.span] == word && is_free(token.span))
    })
}
