//! Which variable each name means, and the errors that need no sorts.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Bindings, Host, HostVariable, Variable, VariableId, VariableKind};
use crate::signature::Signature;
use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use syntax::tokens::is_keyword;
use syntax::{
    Action, Condition, File, Island, Match, MatchKind, Name, Parameters, Rule, Scope, Subject,
    TermId, TermKind,
};

impl Bindings {
    pub fn resolve(
        file: &File,
        signature: &Signature,
        host: &dyn Host,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let bindings = Self {
            variables: vec![],
            by_term: vec![None; file.terms.len()],
            shadowed: vec![],
            starts: vec![],
        };
        let mut scopes = Scopes {
            file,
            signature,
            host,
            errors,
            bindings,
            names: Names::default(),
            subjects: Names::default(),
        };
        for island in file.islands.chunks(1) {
            scopes.bindings.starts.push(scopes.bindings.variables.len() as u32);
            scopes.islands(island);
        }
        scopes.bindings.variables.shrink_to_fit();
        scopes.bindings
    }
}

/// Nested scopes in one map, with what each entry hides.
#[derive(Default)]
struct Names {
    visible: FxHashMap<SmolStr, VariableId>,
    hidden: Vec<(SmolStr, Option<VariableId>)>,
}

impl Names {
    fn enter(&mut self, name: &SmolStr, id: VariableId) {
        self.hidden.push((name.clone(), self.visible.insert(name.clone(), id)));
    }

    fn leave(&mut self, mark: usize) {
        for (name, outer) in self.hidden.drain(mark..).rev() {
            match outer {
                Some(outer) => self.visible.insert(name, outer),
                None => self.visible.remove(&name),
            };
        }
    }
}

struct Scopes<'a> {
    file: &'a File,
    signature: &'a Signature,
    host: &'a dyn Host,
    errors: &'a mut Vec<Diagnostic>,
    bindings: Bindings,
    names: Names,
    subjects: Names,
}

impl Scopes<'_> {
    fn declare(&mut self, name: &Name, kind: VariableKind, scope: Span) -> VariableId {
        let id = VariableId(self.bindings.variables.len() as u32);
        self.bindings.variables.push(Variable {
            name: name.clone(),
            kind,
            is_star: false,
            scope,
            occurrences: 0,
            is_bound: true,
        });
        let names = if matches!(kind, VariableKind::JavaSubject { .. }) {
            &mut self.subjects
        } else {
            &mut self.names
        };
        names.enter(&name.text, id);
        id
    }

    fn bind(&mut self, term: TermId, id: VariableId) {
        self.bindings.by_term[term.index()] = Some(id);
        self.bindings.variables[id.index()].occurrences += 1;
    }

    fn islands(&mut self, islands: &[Island]) {
        for island in islands {
            let marks = (self.names.hidden.len(), self.subjects.hidden.len());
            match island {
                Island::Term(term) => self.term(*term),
                Island::Match(block) => self.block(block),
                Island::Scope(scope) => self.scope(scope),
            }
            self.names.leave(marks.0);
            self.subjects.leave(marks.1);
        }
    }

    fn scope(&mut self, scope: &Scope) {
        let signature = self.signature;
        let parameters: Vec<(&Name, &SmolStr)> = match &scope.parameters {
            Parameters::Declared(slots) => {
                slots.iter().map(|slot| (&slot.name, &slot.sort.text)).collect()
            }
            Parameters::OfHook { operator, names } => {
                let sorts: Vec<&SmolStr> =
                    match signature.operator(&operator.text).map(|id| &signature[id]) {
                        Some(list) if list.is_list() => {
                            list.element.iter().chain([&list.sort]).collect()
                        }
                        operator => operator
                            .iter()
                            .flat_map(|operator| &operator.slots)
                            .map(|slot| &slot.sort)
                            .collect(),
                    };
                if sorts.len() == names.len() { names.iter().zip(sorts).collect() } else { vec![] }
            }
        };
        for (name, sort) in parameters {
            if !name.text.is_empty() {
                self.declare(
                    name,
                    VariableKind::Parameter { sort: signature.sort(sort) },
                    scope.span,
                );
            }
        }
        scope.default.iter().for_each(|&default| self.term(default));
        self.islands(&scope.islands);
    }

    fn block(&mut self, block: &Match) {
        block.subjects().iter().for_each(|subject| self.subject(subject, block.span, block.span));
        for rule in &block.rules {
            let mark = self.names.hidden.len();
            self.rule(rule, block);
            self.names.leave(mark);
        }
    }

    /// A Java variable is one subject throughout a rule, or throughout a match whose header names
    /// it.
    fn subject(&mut self, subject: &Subject, scope: Span, block: Span) {
        self.term(subject.term);
        if let (TermKind::Variable { name, .. }, None) =
            (&self.file[subject.term].kind, self.bindings.of(subject.term))
        {
            let like = self.subjects.visible.get(&name.text).copied();
            let same = like.filter(|&id| [scope, block].contains(&self.bindings[id].scope));
            let id = same
                .unwrap_or_else(|| self.declare(name, VariableKind::JavaSubject { like }, scope));
            self.bind(subject.term, id);
        }
    }

    fn rule(&mut self, rule: &Rule, block: &Match) {
        let first = self.bindings.variables.len();
        let bound = self.patterns(&rule.condition, rule.span);
        let declared = first..self.bindings.variables.len();
        let leaves = rule.condition.leaves();
        for leaf in &leaves {
            match leaf {
                Condition::Match { subject, .. } => self.subject(subject, rule.span, block.span),
                Condition::Comparison { left, right, .. } => {
                    [left, right].into_iter().for_each(|&side| self.term(side))
                }
                _ => {}
            }
        }
        self.errors.extend(super::cycles::circular_match(
            self.file,
            &self.bindings,
            &leaves,
            rule.span,
        ));
        self.bindings.variables[declared.clone()]
            .iter_mut()
            .for_each(|variable| variable.is_bound = false);
        for id in bound.into_iter().filter(|id| declared.contains(&id.index())) {
            self.bindings.variables[id.index()].is_bound = true;
        }
        match &rule.action {
            Action::Java { islands, .. } => self.islands(islands),
            Action::Term(term) => {
                self.term(*term);
                if matches!(block.kind, MatchKind::Rewrite) {
                    self.check_right_side(*term, rule);
                }
            }
        }
    }

    /// Returns the variables that have a value whenever the condition holds.
    fn patterns(&mut self, condition: &Condition, rule: Span) -> Vec<VariableId> {
        let mut bound = Vec::new();
        match condition {
            Condition::All(parts) => {
                parts.iter().for_each(|part| bound.extend(self.patterns(part, rule)))
            }
            Condition::Any(parts) => {
                let sides: Vec<FxHashSet<_>> = parts
                    .iter()
                    .map(|part| self.patterns(part, rule).into_iter().collect())
                    .collect();
                bound.extend(
                    sides
                        .iter()
                        .take(1)
                        .flatten()
                        .filter(|id| sides.iter().all(|side| side.contains(id))),
                );
            }
            leaf => leaf
                .patterns()
                .iter()
                .for_each(|&pattern| self.pattern(pattern, rule, None, &mut bound)),
        }
        bound
    }

    fn pattern(
        &mut self,
        term: TermId,
        rule: Span,
        anti: Option<Span>,
        bound: &mut Vec<VariableId>,
    ) {
        let kind = &self.file[term].kind;
        if let Some(name) = kind.variable() {
            let is_shared = |id: &VariableId| {
                self.bindings[*id].kind == VariableKind::Pattern && self.bindings[*id].is_bound
            };
            let id = self.names.visible.get(&name.text).copied().filter(is_shared).unwrap_or_else(
                || {
                    let id = self.declare(name, VariableKind::Pattern, rule);
                    self.bindings.variables[id.index()].is_star = kind.is_star();
                    id
                },
            );
            self.bind(term, id);
            match (anti, kind) {
                (Some(anti), TermKind::Alias { .. }) => {
                    let message = format!(
                        "the alias `{}` is under `!`, so it can never have a value",
                        name.text
                    );
                    let error = Diagnostic::new(Code::AliasUnderAnti, name.span, message);
                    self.errors
                        .push(error.related(anti, "this matches only when what follows does not"));
                    bound.push(id);
                }
                (Some(_), _) => {}
                (None, _) => bound.push(id),
            }
        }
        let start = self.file[term].span.start;
        let anti =
            anti.or(matches!(kind, TermKind::Anti(_)).then_some(Span { start, end: start + 1 }));
        kind.each_child(|child| self.pattern(child, rule, anti, bound));
    }

    fn term(&mut self, term: TermId) {
        let kind = &self.file[term].kind;
        if let Some((name, &id)) =
            kind.variable().and_then(|name| Some((name, self.names.visible.get(&name.text)?)))
        {
            let variable = &self.bindings[id];
            // A Java local hides a parameter.
            let is_other = |found| matches!(found, HostVariable::Declared(found) if found != Some(variable.name.span));
            if variable.kind != VariableKind::Pattern && is_other(self.host.variable(name)) {
                return;
            }
            if !variable.is_bound {
                if matches!(self.host.variable(name), HostVariable::Declared(_)) {
                    self.bindings.shadowed.push((term, id));
                    return;
                }
                let error = Diagnostic::new(
                    Code::UnboundVariable,
                    name.span,
                    format!("`{}` has no value here", name.text),
                )
                .related(
                    variable.name.span,
                    "it occurs only under `!`, or not on every side of `||`",
                );
                self.errors.push(error);
                self.bindings.variables[id.index()].is_bound = true;
            }
            self.bind(term, id);
        }
        kind.each_child(|child| self.term(child));
        if let TermKind::Java { islands, .. } = kind {
            self.islands(islands);
        }
    }

    /// A Gom rule has no Java variables around it.
    fn check_right_side(&mut self, term: TermId, rule: &Rule) {
        let is_java = |name: &Name| {
            is_keyword(&name.text) || matches!(self.host.variable(name), HostVariable::Declared(_))
        };
        match &self.file[term].kind {
            TermKind::Variable { name, .. }
                if self.bindings.of(term).is_none() && !is_java(name) =>
            {
                let message = format!("`{}` is not bound by the left side of this rule", name.text);
                let error = Diagnostic::new(Code::UnboundVariable, name.span, message)
                    .related(rule.header, "the left side");
                self.errors.push(
                    error.suggest(&name.text, self.names.visible.keys().map(SmolStr::as_str)),
                );
            }
            TermKind::Application(application) => application
                .arguments
                .iter()
                .for_each(|argument| self.check_right_side(argument.term, rule)),
            _ => {}
        }
    }
}
