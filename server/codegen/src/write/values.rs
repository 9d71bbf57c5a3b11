//! The Java expressions for the values and the tests of a plan.

use base::text::Span;
use semantics::signature::{OperatorId, SortId};
use syntax::{Binding, Condition, Match, TermId};

use super::Writer;
use super::helpers::{Helper, ListHelper, OperatorHelper, SortHelper};
use super::matches::Emitter;
use crate::gom::stated_options;
use crate::plan::{Test, Value, ValueId};
use crate::program::boxed;

/// A broken program may have a cycle of subsorts.
const MOST_SUPERSORTS: usize = 10_000;

impl<'a> Writer<'a> {
    pub(super) fn is_unshared(&self, sort: SortId) -> bool {
        let Some(name) =
            self.signature()[sort].location.as_ref().filter(|_| self.signature()[sort].is_gom)
        else {
            return false;
        };
        self.program.module_of(name).is_some_and(|module| {
            stated_options(self.program.files, &name.file, module).is_unshared
        })
    }

    /// Returns the helper that compares two terms of a sort, or `None` if `==` does.
    fn equality(&mut self, sort: Option<SortId>) -> Option<String> {
        let signature = self.signature();
        let sort = sort.filter(|&sort| {
            !self.program.is_primitive(sort)
                || self.program.member_of_sort(sort, "equals").is_some()
        })?;
        let is_fresh =
            signature.operators_of(sort).first().is_some_and(|&first| signature[first].is_fresh);
        let is_shared = signature[sort].is_gom && !is_fresh && !self.is_unshared(sort);
        let is_builtin =
            self.program.is_primitive(sort) && crate::program::is_builtin(&signature[sort].name);
        (!is_shared && !is_builtin).then(|| self.helper(Helper::Sort(sort, SortHelper::Equal)))
    }

    pub(super) fn equal(&mut self, sort: Option<SortId>, one: &str, other: &str) -> String {
        match self.equality(sort) {
            Some(helper) => format!("{helper}({one}, {other})"),
            None => format!("{one} == {other}"),
        }
    }

    pub(super) fn has_sort(&mut self, term: &str, sort: SortId) -> String {
        match self.signature()[sort].is_gom {
            true => format!("{term} instanceof {}", self.class(Some(sort))),
            false => format!("{}({term})", self.helper(Helper::Sort(sort, SortHelper::HasSort))),
        }
    }

    fn joined(&self, sorts: [Option<SortId>; 2]) -> Option<SortId> {
        let join = sorts[0]
            .zip(sorts[1])
            .and_then(|(one, other)| self.signature().hierarchy.join(one, other));
        join.or(sorts[0]).or(sorts[1])
    }

    /// Returns the sort of a side of a guard. A Java variable has the sort that it has as a subject.
    fn sort_of_side(&mut self, side: TermId) -> Option<SortId> {
        let (file, typing) = (self.file(), &self.view.typing);
        if let Some(found) = typing.of_term(side) {
            return Some(found.sort);
        }
        let (name, islands) = (&file[side].kind.variable()?.text, self.islands());
        let around = islands.matches.values().filter(|block| block.span.contains(file[side].span));
        let of_rules = |block: &&'a Match| {
            let leaves = block.rules.iter().flat_map(|rule| rule.condition.leaves());
            leaves.filter_map(|leaf| match leaf {
                Condition::Match { subject, .. } => Some(subject),
                _ => None,
            })
        };
        around
            .flat_map(|block| block.subjects().iter().chain(of_rules(block)))
            .filter(|subject| file[subject.term].kind.variable().is_some_and(|it| it.text == *name))
            .filter_map(|subject| {
                Some((subject.span, typing.of_subject(subject, self.signature())?))
            })
            .max_by_key(|&(span, _)| span)
            .map(|(_, sort)| sort)
    }

    /// Writes a guard. Terms are compared as their sort says, and numbers as Java does.
    pub(super) fn comparison(&mut self, left: TermId, operator: &str, right: TermId, span: Span) {
        let sorts = [left, right].map(|side| self.sort_of_side(side));
        let mut sort = self.joined(sorts);
        // A Java variable may be declared with a class above that of the sort that is inferred for it.
        if [left, right].iter().any(|&side| !self.view.is_tom(side)) {
            let above = |&sort: &SortId| {
                self.signature()[sort]
                    .supersort
                    .as_ref()
                    .and_then(|name| self.signature().sort(name))
            };
            sort = std::iter::successors(sort, above).take(MOST_SUPERSORTS).last();
        }
        let helper = matches!(operator, "==" | "!=").then(|| self.equality(sort)).flatten();
        let [open, between, close] = match helper {
            Some(helper) => [
                format!("{}{helper}(", if operator == "!=" { "!" } else { "" }),
                ", ".into(),
                ")".into(),
            ],
            None => ["(".into(), format!(") {operator} ("), ")".into()],
        };
        self.make_for(&open, span);
        self.java(self.file()[left].span);
        self.make_for(&between, span);
        self.java(self.file()[right].span);
        self.make_for(&close, span);
    }

    /// Refuses an operator of the library that has no Java, such as those of EMF and of bytecode.
    pub(super) fn require_java(&mut self, id: OperatorId, span: Span) {
        let operator = &self.signature()[id];
        let has_no_java =
            self.program.mapping_of(operator).is_some_and(|mapping| mapping.members.is_empty());
        if has_no_java && operator.location.file.is_builtin() {
            let file = operator.location.file.name();
            let feature = if file == "ecore.tom" { "EMF" } else { "bytecode" };
            self.refuse(
                span,
                format!("`{}` of `{file}` is for {feature}, which is not compiled", operator.name),
            );
        }
    }
}

impl Emitter<'_, '_> {
    /// Returns the local that holds a value, or else the expression that computes it.
    pub(super) fn value(&mut self, id: ValueId) -> String {
        match self.names.get(&id) {
            Some(name) => name.clone(),
            None => self.computed(id),
        }
    }

    pub(super) fn computed(&mut self, id: ValueId) -> String {
        let values = self.values;
        match values[id] {
            Value::Variable(variable) => self.writer.local(variable),
            Value::Subject(_) | Value::Term(_) | Value::Split(..) | Value::Choice(..) => {
                unreachable!("a step names it first")
            }
            Value::Unbuilt(_) => format!("realMake({})", self.slots.join(", ")),
            Value::As(of, sort) => {
                format!("(({}) {})", self.writer.class(Some(sort)), self.value(of))
            }
            Value::Slot(of, ref slots) if matches!(values[of], Value::Unbuilt(_)) => {
                self.slots[slots[0].1].clone()
            }
            Value::Slot(of, ref slots) => {
                let term = self.value(of);
                self.slot(&term, values.sort(of), slots)
            }
            Value::Pool(list, operator) => {
                let list = self.value(list);
                format!(
                    "new tom.library.ac.Selection({})",
                    self.writer.on_list(operator, ListHelper::Elements, &[&list])
                )
            }
            Value::ChosenElement(choice) => {
                format!(
                    "(({}) {}.part().get(0))",
                    boxed(self.writer.class(values.sort(id))),
                    self.value(choice)
                )
            }
            Value::ChosenList { choice, is_bare } => {
                let part = format!("{}.part()", self.value(choice));
                let list =
                    self.writer.on_list(values.list_of(choice).1, ListHelper::Gather, &[&part]);
                let class = self.writer.class(values.sort(id));
                if is_bare {
                    format!("({part}.size() == 1 ? ({class}) {part}.get(0) : {list})")
                } else {
                    list
                }
            }
            Value::Start(..)
            | Value::Next(_)
            | Value::Head(_)
            | Value::Rest(_)
            | Value::Slice(_) => self.of_cursor(id),
        }
    }

    fn slot(&mut self, term: &str, sort: Option<SortId>, slots: &[(OperatorId, usize)]) -> String {
        let signature = self.writer.signature();
        let (mut reads, mut tests) = (Vec::new(), Vec::new());
        for &(id, slot) in slots {
            let (operator, term) = (&signature[id], self.as_sort_of(id, term, sort));
            reads.push(match operator.is_generated() {
                true => {
                    format!("{term}.get{}(){}", operator.slots[slot].name, self.refresh(id, slot))
                }
                false => format!(
                    "{}({term})",
                    self.writer.helper(Helper::Operator(id, OperatorHelper::Get(slot)))
                ),
            });
            tests.push(id);
        }
        let last = reads.pop().unwrap_or_default();
        if reads.iter().all(|read| *read == last) {
            return last;
        }
        let choices: String = tests
            .iter()
            .zip(reads)
            .map(|(&id, read)| format!("{} ? {read} : ", self.has_operator(id, term, sort)))
            .collect();
        format!("({choices}{last})")
    }

    /// Casts a term to an operator's sort, where `(f|g)` has only shown it to be of a sort above.
    fn as_sort_of(&mut self, operator: OperatorId, term: &str, sort: Option<SortId>) -> String {
        match self.narrower_sort(operator, sort) {
            Some(narrow) => format!("(({}) {term})", self.writer.class(Some(narrow))),
            None => term.into(),
        }
    }

    fn narrower_sort(&self, operator: OperatorId, known: Option<SortId>) -> Option<SortId> {
        let signature = self.writer.signature();
        let sort = signature.sort(&signature[operator].sort)?;
        (known? != sort && signature.hierarchy.is_subsort(sort, known?)).then_some(sort)
    }

    fn has_operator(&mut self, operator: OperatorId, term: &str, sort: Option<SortId>) -> String {
        let narrow = self.as_sort_of(operator, term, sort);
        let test = self.writer.has_operator(operator, &narrow);
        match self.narrower_sort(operator, sort) {
            Some(narrow) => format!("{} && {test}", self.writer.has_sort(term, narrow)),
            None => test,
        }
    }

    /// Fresh Gom renames the bound atoms each time that a pattern opens an abstraction.
    fn refresh(&self, id: OperatorId, slot: usize) -> &'static str {
        let operator = &self.writer.signature()[id];
        let is_raw = operator.name.contains("Raw") && !operator.base_name().contains("Raw");
        let is_abstraction =
            self.writer.program.binding_of(operator, slot) == Some(Binding::Abstraction);
        if is_abstraction && !is_raw { ".refresh()" } else { "" }
    }

    /// A cursor is the rest of a linked list, or an index into an array.
    fn of_cursor(&mut self, id: ValueId) -> String {
        let values = self.values;
        let (list, operator) = values.list_of(id);
        let (list, from) = (self.value(list), values.parent(id).expect("a cursor has a list"));
        let is_array = self.writer.program.is_array(operator);
        if let Value::Start(..) = values[id] {
            return if is_array { "0".into() } else { list };
        }
        let cursor = self.value(from);
        let (kind, arguments) = match (&values[id], is_array) {
            (Value::Next(_), true) => return format!("{cursor} + 1"),
            (Value::Next(_), false) => (ListHelper::Rest, vec![cursor]),
            (Value::Head(_), true) => (ListHelper::Element, vec![list, cursor]),
            (Value::Head(_), false) => {
                return self.writer.on_list(operator, ListHelper::First, &[&cursor])
                    + self.refresh(operator, 0);
            }
            (Value::Rest(_), true) => {
                let size = self.writer.on_list(operator, ListHelper::Size, &[&list]);
                (ListHelper::Slice, vec![list, cursor, size])
            }
            (Value::Rest(_), false) => return cursor,
            (_, true) => (ListHelper::Slice, vec![list, self.start_of(from), cursor]),
            (_, false) => (ListHelper::Slice, vec![self.start_of(from), format!("{cursor}n")]),
        };
        self.writer.on_list(
            operator,
            kind,
            &arguments.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }

    /// Returns the cursor that a loop started at.
    pub(super) fn start_of(&mut self, split: ValueId) -> String {
        self.value(self.values.parent(split).expect("a loop has a start"))
    }

    pub(super) fn at_end(&mut self, cursor: ValueId) -> String {
        let ((list, operator), cursor) = (self.values.list_of(cursor), self.value(cursor));
        if !self.writer.program.is_array(operator) {
            return self.writer.on_list(operator, ListHelper::AtEnd, &[&cursor]);
        }
        let list = self.value(list);
        format!("({cursor} >= {})", self.writer.on_list(operator, ListHelper::Size, &[&list]))
    }

    /// Returns the condition of a test, or `None` if it always holds or is the user's Java.
    pub(super) fn condition(&mut self, test: &Test, span: Span) -> Option<String> {
        let values = self.values;
        let any = |tests: Vec<String>| {
            if tests.len() == 1 { tests.concat() } else { format!("({})", tests.join(" || ")) }
        };
        Some(match *test {
            Test::HasSort { sort, is_narrowing: false, .. }
                if !self.writer.signature()[sort].is_gom
                    && self.writer.program.member_of_sort(sort, "is_sort").is_none() =>
            {
                return None;
            }
            Test::HasSort { value, sort, .. } => {
                let term = self.value(value);
                self.writer.has_sort(&term, sort)
            }
            Test::HasOperator(value, ref operators) => {
                let term = self.value(value);
                operators.iter().for_each(|&operator| self.writer.require_java(operator, span));
                any(operators
                    .iter()
                    .map(|&operator| self.has_operator(operator, &term, values.sort(value)))
                    .collect())
            }
            Test::IsLiteral(value, ref literals) => {
                let term = self.value(value);
                let test = |literal: &str| {
                    if literal.starts_with('"') {
                        format!("{literal}.equals({term})")
                    } else {
                        format!("{term} == {literal}")
                    }
                };
                any(literals.iter().map(|literal| test(literal)).collect())
            }
            Test::Equal(one, other) => {
                let sort = self.writer.joined([values.sort(one), values.sort(other)]);
                let [one, other] = [one, other].map(|value| self.value(value));
                self.writer.equal(sort, &one, &other)
            }
            Test::AtEnd(cursor) => self.at_end(cursor),
            Test::HasElement(cursor) => format!("!{}", self.at_end(cursor)),
            Test::IsExhausted(pool) => format!("{}.isExhausted()", self.value(pool)),
            Test::Comparison(..) => return None,
        })
    }
}
