//! Turns the solver's failures into errors that mark the subterm, name both sorts and point at the
//! other place.

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::solve::{Conflict, Fact, Solution};
use super::{Bindings, Constraint, Host, Origin, Reason, Type, VariableKind, type_variable};
use crate::signature::Signature;
use base::diagnostic::{Code, Diagnostic, Fix, a};
use base::text::{Edit, Span};
use syntax::{File, Island, Name};

pub struct Reporter<'a> {
    pub file: &'a File,
    pub signature: &'a Signature,
    pub host: &'a dyn Host,
    pub bindings: &'a Bindings,
    pub constraints: &'a [Constraint],
    pub solution: &'a Solution,
}

impl Reporter<'_> {
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let signature = self.signature;
        let sorts = self.solution.conflicts.iter().map(|(index, conflict)| {
            (
                *index,
                Code::SortMismatch,
                named(conflict, |fact| signature[fact.value].name.to_string()),
            )
        });
        let stars = self.solution.clashes.iter().filter(|(index, conflict)| {
            let reason = |index: usize| self.constraints[index].origin.reason;
            let is_star = |fact: Fact<_>| matches!(reason(fact.cause as usize), Reason::Star(_));
            reason(*index) != Reason::Pattern && (is_star(conflict.old) || is_star(conflict.new))
        });
        let lists = stars.map(|(index, conflict)| {
            let sort = self.solution.type_of(conflict.at).map(|found| found.sort);
            let show = |fact: Fact<_>| {
                sort.map(|sort| Type { sort, decoration: fact.value }.show(signature))
                    .unwrap_or_default()
            };
            (*index, Code::ListMismatch, named(conflict, show))
        });
        // One wrong place can be at odds with many right ones. A declaration is never the wrong
        // one.
        let mut blamed = FxHashSet::default();
        let mut is_new = |cause: u32| {
            matches!(
                self.constraints[cause as usize].origin.reason,
                Reason::DeclaredSubject | Reason::Parameter
            ) || blamed.insert(cause)
        };
        let fresh =
            sorts.chain(lists).filter(|(_, _, [old, new])| is_new(old.cause) & is_new(new.cause));
        fresh
            .map(|(index, code, facts)| self.mismatch(&self.constraints[index], code, facts))
            .collect()
    }

    fn mismatch(
        &self,
        failed: &Constraint,
        code: Code,
        mut facts: [Fact<String>; 2],
    ) -> Diagnostic {
        let span = failed.origin.span;
        let origin = |fact: &Fact<String>| self.constraints[fact.cause as usize].origin;
        let is_found = |fact: &Fact<String>| {
            let origin = origin(fact);
            origin.reason.is_intrinsic()
                && (span.contains(origin.span) || origin.reason == Reason::Parameter)
        };
        // What the marked term itself says comes second.
        if (is_found(&facts[0]), span.contains(origin(&facts[0]).span))
            > (is_found(&facts[1]), span.contains(origin(&facts[1]).span))
        {
            facts.swap(0, 1);
        }
        let (other, latest) = (a(&facts[0].value), a(&facts[1].value));
        let variable = failed.origin.term.and_then(|term| self.file[term].kind.variable());
        let message = match (failed.origin.reason, variable) {
            (Reason::Comparison, _) => format!("{other} cannot be compared with {latest}"),
            (Reason::Alias, Some(name)) => {
                format!("`{}` cannot be both {other} and {latest}", name.text)
            }
            (Reason::Pattern, _) if is_found(&facts[1]) => {
                format!("{latest} pattern cannot match {other}")
            }
            _ if is_found(&facts[1]) => format!("expected {other}, found {latest}"),
            (_, Some(name)) => format!("`{}` cannot be both {other} and {latest}", name.text),
            (_, None) => format!("this cannot be both {other} and {latest}"),
        };
        let mut error = Diagnostic::new(code, span, message);
        for fact in facts.iter().rev() {
            let cause = &self.constraints[fact.cause as usize];
            let text = cause.describe(self.signature);
            error = match cause.origin.span == span {
                true if error.label.is_none() => error.label(text),
                true => error.related(cause.origin.because, text),
                false => error.related(cause.origin.span, text),
            };
        }
        if failed.origin.reason == Reason::Pattern
            && !error.related.iter().any(|related| related.span.meets(failed.origin.because))
        {
            error = error.related(failed.origin.because, "both apply to this subject");
        }
        let [one, other] = [&facts[0].value, &facts[1].value];
        self.suggest_extends(&mut error, one, other)
            .or_else(|| self.suggest_extends(&mut error, other, one));
        error
    }

    /// Tom does not look at the classes, so it has to be told what Java knows.
    fn suggest_extends(&self, error: &mut Diagnostic, below: &str, above: &str) -> Option<()> {
        let signature = self.signature;
        let (sort, of) = (signature.sort(below)?, signature.sort(above)?);
        let place = signature[sort].location.as_ref()?;
        let is_free = !signature[sort].is_gom
            && signature[sort].supersort.is_none()
            && !signature.graph.source_of(&place.file)?.is_library;
        let is_new = !signature.hierarchy.are_comparable(sort, of);
        if !is_free || !is_new || !self.host.is_subclass(sort, of) {
            return None;
        }
        error.help = Some(format!(
            "Java takes {} for {}, and Tom needs to be told: `%typeterm {below} extends {above}`",
            a(below),
            a(above)
        ));
        let mapping = self
            .file
            .sorts
            .iter()
            .find(|mapping| mapping.name.span == place.span && mapping.name.text == below);
        error.fixes.extend(mapping.map(|mapping| Fix {
            title: format!("Make `{below}` extend `{above}`"),
            edits: vec![Edit::insert(mapping.name.span.end, format!(" extends {above}"))],
        }));
        Some(())
    }

    /// One error for each outermost match with a variable of no sort, unless `unknown` may be the
    /// cause.
    pub fn uninferred(&self, islands: Range<usize>, unknown: &[Span]) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let mut covered = Span::default();
        let subjects = LazyCell::new(|| self.subjects());
        let excused = LazyCell::new(|| {
            unknown
                .iter()
                .chain(&self.file.broken)
                .map(|&span| self.outermost(span))
                .collect::<FxHashSet<_>>()
        });
        for (id, variable) in self
            .bindings
            .of_islands(islands)
            .filter(|(_, variable)| variable.kind == VariableKind::Pattern)
        {
            let Name { text: name, span } = &variable.name;
            if covered.contains(*span)
                || self.solution.type_of(type_variable(self.file, id)).is_some()
            {
                continue;
            }
            covered = self.outermost(*span);
            if !excused.contains(&covered) {
                let error = Diagnostic::new(
                    Code::CannotInfer,
                    *span,
                    format!("cannot infer the sort of `{name}`"),
                )
                .help("write the subject's sort before it: `%match(Sort s)`, or `x << Sort s`");
                let matched = subjects
                    .range(..=span.start)
                    .next_back()
                    .filter(|(_, origin)| origin.span.contains(*span));
                errors.push(matched.into_iter().fold(error, |error, (_, origin)| {
                    error.related(origin.because, "nothing gives this subject a sort")
                }));
            }
        }
        errors
    }

    fn outermost(&self, inner: Span) -> Span {
        let span_of = |island: &Island| match island {
            Island::Match(block) => block.span,
            Island::Scope(scope) => scope.span,
            Island::Term(term) => self.file[*term].span,
        };
        let islands = &self.file.islands;
        let before = islands
            [..islands.partition_point(|island| span_of(island).start <= inner.start)]
            .last();
        before.map(span_of).filter(|outer| outer.contains(inner)).unwrap_or(inner)
    }

    /// For each pattern that is matched against a subject, by where it starts: that subject.
    fn subjects(&self) -> BTreeMap<u32, Origin> {
        let origins = self.constraints.iter().map(|constraint| constraint.origin);
        origins
            .filter(|origin| origin.reason == Reason::Pattern)
            .map(|origin| (origin.span.start, origin))
            .collect()
    }
}

fn named<V: Copy>(conflict: &Conflict<V>, show: impl Fn(Fact<V>) -> String) -> [Fact<String>; 2] {
    [conflict.old, conflict.new].map(|fact| Fact { value: show(fact), cause: fact.cause })
}
