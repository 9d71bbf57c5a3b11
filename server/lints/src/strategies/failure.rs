//! Whether a strategy can fail, from its term. Whatever cannot be seen may fail.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Context;
use semantics::java::{DeclarationKind, Field, Kind, Node};
use semantics::signature::{Operator, OperatorKind, Source, library};
use syntax::{File, Island, TermId, TermKind};

pub struct Strategies<'a> {
    pub context: &'a Context<'a>,
    /// Whether each `%strategy` is known never to fail, by its name.
    declared: RefCell<FxHashMap<&'a str, bool>>,
}

/// How many times a Java variable is followed to the term that it holds.
const MOST_STEPS: usize = 64;

impl<'a> Strategies<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, declared: RefCell::default() }
    }

    fn operator(&self, file: &File, term: TermId) -> Option<(&'a Operator, Vec<TermId>)> {
        let signature = self.context.signature;
        let call = file[term].kind.application().filter(|call| !call.by_slot)?;
        let operator = &signature[signature.operator(&call.operator.text)?];
        let parts = || call.arguments.iter().map(|argument| argument.term).collect();
        (operator.sort == semantics::signature::STRATEGY).then(|| (operator, parts()))
    }

    fn source(&self, operator: &Operator) -> Option<&'a Source> {
        self.context.signature.graph.source_of(&operator.location.file).map(|source| &**source)
    }

    fn is_standard(&self, operator: &Operator) -> bool {
        let is_library =
            |source: &Source| source.is_library || library::has_file_named(source.id.name());
        operator.kind == OperatorKind::Mapping && self.source(operator).is_some_and(is_library)
    }

    /// The name and the arguments, if the library declares the operator.
    pub fn combinator(&self, term: TermId) -> Option<(&'a str, Vec<TermId>)> {
        let (operator, parts) = self.operator(self.context.file, term)?;
        self.is_standard(operator).then_some((&operator.name, parts))
    }

    /// Returns the name of a recursion variable: the `"x"` of `MuVar("x")`.
    pub fn variable(&self, term: TermId) -> Option<&'a str> {
        let ("MuVar", parts) = self.combinator(term)? else { return None };
        let name = &self.context.file[*parts.first()?];
        matches!(name.kind, TermKind::Literal("String")).then(|| &self.context.text[name.span])
    }

    /// The term that a Java expression is, or that a local variable holds throughout.
    pub fn term_of(&self, expression: Node) -> Option<TermId> {
        let (java, file) = (self.context.java, self.context.file);
        let mut value = expression.unbracketed();
        if value.kind() == Kind::Identifier && !java.is_tom_name(value) {
            let lookup = java.members().variable(java.node(value.id));
            let variable = lookup
                .found
                .first()?
                .declaration()
                .filter(|declared| declared.kind == DeclarationKind::Local)?;
            value = variable
                .initializer()
                .filter(|_| !variable.scope().assigns(variable.name.text()))?
                .unbracketed();
        }
        let name = value.field(Field::Name).filter(|&name| java.is_tom_name(name))?.span();
        file.term_ids().find(|&term| {
            file[term].kind.application().is_some_and(|call| call.operator.span == name)
        })
    }

    pub fn cannot_fail(&self, term: TermId) -> bool {
        self.is_total(self.context.file, term, &mut Vec::new(), &mut { MOST_STEPS })
    }

    /// `bound` are the variables of the recursions around it, which are assumed not to fail.
    fn is_total(
        &self,
        file: &File,
        term: TermId,
        bound: &mut Vec<&'a str>,
        steps: &mut usize,
    ) -> bool {
        let is_own_file = std::ptr::eq(file, self.context.file);
        if let TermKind::Variable { name, is_star: false } = &file[term].kind {
            let node = (is_own_file && *steps > 0)
                .then(|| self.context.java.root().name_at(name.span.start));
            *steps = steps.saturating_sub(1);
            let held = node.flatten().and_then(|node| self.term_of(node));
            return held.is_some_and(|held| self.is_total(file, held, bound, steps));
        }
        let Some((operator, parts)) = self.operator(file, term) else { return false };
        if operator.kind == OperatorKind::Strategy {
            return self.is_declared_total(operator);
        }
        let mut total = |part: &TermId| self.is_total(file, *part, bound, steps);
        match (operator.name.as_str(), &parts[..]) {
            _ if !self.is_standard(operator) => false,
            (
                "Identity"
                | "Try"
                | "Repeat"
                | "BuiltinRepeat"
                | "Innermost"
                | "Outermost"
                | "TopDownCollect"
                | "TopDownStopOnSuccess",
                _,
            ) => true,
            (
                "Sequence"
                | "SequenceId"
                | "ChoiceId"
                | "All"
                | "AllSeq"
                | "OneId"
                | "TopDown"
                | "BottomUp"
                | "BuiltinTopDown"
                | "BuiltinBottomUp"
                | "OnceTopDown"
                | "OnceBottomUp"
                | "OnceTopDownId"
                | "OnceBottomUpId"
                | "RepeatId"
                | "BuiltinRepeatId"
                | "InnermostId"
                | "InnermostIdSeq"
                | "OutermostId"
                | "TopDownIdStopOnSuccess",
                [_, ..],
            ) => parts.iter().all(total),
            ("Choice", _) => parts.iter().any(total),
            ("IfThenElse", [_, one, other]) => total(one) && total(other),
            ("MuVar", _) if is_own_file => {
                self.variable(term).is_some_and(|name| bound.contains(&name))
            }
            ("mu" | "Mu", &[variable, body]) if is_own_file => {
                let Some(name) = self.variable(variable) else { return false };
                bound.push(name);
                let is_total = self.is_total(file, body, bound, steps);
                bound.pop();
                is_total
            }
            _ => false,
        }
    }

    fn is_declared_total(&self, operator: &'a Operator) -> bool {
        if let Some(&known) = self.declared.borrow().get(&*operator.name) {
            return known;
        }
        self.declared.borrow_mut().insert(&operator.name, false);
        let is_total = self.judge(operator).unwrap_or(false);
        self.declared.borrow_mut().insert(&operator.name, is_total);
        is_total
    }

    /// A `%strategy` fails through its default, or where an action throws.
    fn judge(&self, operator: &Operator) -> Option<bool> {
        let (java, source) = (self.context.java, self.source(operator)?);
        let file = &source.syntax;
        let default = file.islands.iter().find_map(|island| match island {
            Island::Scope(scope) if scope.span == operator.declaration => scope.default,
            _ => None,
        })?;
        if file.is_broken(operator.declaration)
            || !self.is_total(file, default, &mut Vec::new(), &mut 0)
        {
            return Some(false);
        }
        let is_own_file = std::ptr::eq(file, self.context.file);
        let root = if is_own_file { java.root() } else { java.whole_tree(&source.id) };
        let class = root.name_at(operator.location.span.start)?.parent()?;
        Some(!class.descendants().any(|node| self.may_throw(node)))
    }

    fn may_throw(&self, node: Node) -> bool {
        let java = self.context.java;
        let name = node.field(Field::Name).filter(|_| node.kind() == Kind::MethodInvocation);
        let Some(name) = name.filter(|name| !name.is_made()) else {
            return node.is_broken() || node.kind() == Kind::ThrowStatement;
        };
        let is_plain = node.field(Field::Object).is_none();
        if is_plain && self.context.signature.operator(name.text()).is_some() {
            return false;
        }
        let called = java.expressions().overloads(java.node(node.id)).found;
        let declares =
            |declared: semantics::java::Declaration| declared.holder.child(Kind::Throws).is_some();
        matches!(name.text(), "visit" | "visitLight" | "setStatus" | "exit")
            || (is_plain && called.is_empty())
            || called.iter().filter_map(|method| method.declaration()).any(declares)
    }

    /// The place where `body` is sure to call the recursion `variable`, without going down.
    pub fn surely_calls(&self, body: TermId, variable: &str) -> Option<TermId> {
        let (name, parts) = self.combinator(body)?;
        let reached = match name {
            "MuVar" => return (self.variable(body) == Some(variable)).then_some(body),
            "Try" | "Choice" => 1,
            "Sequence" => 1 + parts.iter().take_while(|&&part| self.cannot_fail(part)).count(),
            _ => 0,
        };
        parts.iter().take(reached).find_map(|&part| self.surely_calls(part, variable))
    }
}
