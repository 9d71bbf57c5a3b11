//! Turns one rule into steps.
//!
//! The rule's work is a list of tasks, and the first one is replaced by its parts until none is left:
//!
//! ```text
//! [g(x, list(_*, y)) on s]                  s is a g
//! [x on s.l, list(_*, y) on s.r]            x is s.l
//! [list(_*, y) on s.r]                      s.r is a list
//! [_*, y from start(s.r)]                   for each cursor c with an element
//! [y from c]                                y is head(c), and next(c) is the end
//! ```
//!
//! So solutions come in the order of the text, with shorter sublists first. A task that reads a
//! variable waits for the task that binds it.

use base::text::Span;
use semantics::signature::{OperatorId, Signature, SortId};
use semantics::typing::VariableId;
use syntax::Theory;

use super::{
    Goal, Item, Node, Operand, Pattern, PatternKind, Rule, Step, Take, Test, Value, ValueId, Values,
};

/// Each `||` writes what follows it once for each side, which must end somewhere.
const MOST_COPIES: usize = 1_024;

#[derive(Debug)]
pub(crate) struct TooLarge;

pub(crate) struct Planner<'a> {
    signature: &'a Signature,
    /// Whether Java holds a sort's terms in a primitive type, which needs no test.
    is_primitive: &'a dyn Fn(SortId) -> bool,
    pub values: Values,
    /// Each subject, with the sort that it is matched at.
    subjects: Vec<(ValueId, Option<SortId>)>,
    loops: usize,
    copies: usize,
}

#[derive(Clone, Copy)]
enum Task<'r> {
    Goal(&'r Goal),
    Match(&'r Pattern, ValueId),
    /// The items of a list pattern that are left, from a cursor on.
    Items(&'r [Item], ValueId, Span),
    /// The items of an AC pattern, of which so many have been given their elements, and the pool left.
    Unordered(&'r [Item], usize, ValueId, Span),
}

/// One way through a rule, as far as it has been planned.
#[derive(Clone, Default)]
struct Path<'r> {
    /// The tasks that are left, the next one last.
    tasks: Vec<Task<'r>>,
    steps: Vec<(Step, Span)>,
    /// The steps of this path and of those that it branches from. None needs doing twice.
    done: rustc_hash::FxHashSet<Done>,
    places: Vec<(VariableId, ValueId)>,
    /// The number of the rule, if its label is yet to be placed.
    label: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Done {
    Kept(ValueId),
    Bound(VariableId),
    HasSort(ValueId, SortId),
    HasElement(ValueId),
}

impl<'r> Path<'r> {
    fn place(&self, variable: VariableId) -> Option<ValueId> {
        self.places.iter().find(|(id, _)| *id == variable).map(|&(_, place)| place)
    }

    fn test(&mut self, test: Test, span: Span) {
        self.steps.push((Step::Test(test), span));
    }

    fn bind(&mut self, variables: &[VariableId], span: Span) {
        for &variable in variables {
            if let Some(place) =
                self.place(variable).filter(|_| self.done.insert(Done::Bound(variable)))
            {
                self.steps.push((Step::Bind(variable, place), span));
            }
        }
    }

    /// The label comes as late as it can, so that other rules may share the steps before it.
    fn place_label(&mut self, span: Span) {
        self.steps.extend(self.label.take().map(|rule| (Step::Label(rule), span)));
    }

    /// Puts tasks at a position of the list, to be done in the given order.
    fn add(&mut self, at: usize, tasks: impl DoubleEndedIterator<Item = Task<'r>>) {
        self.tasks.splice(at..at, tasks.rev());
    }

    /// Chooses the task to do next. A test that lacks a variable is passed over. A task with several
    /// solutions keeps its rank among the loops, so the task that it waits for is brought forward.
    fn next_task(&self) -> Option<usize> {
        let binder = |waiting: usize| {
            self.tasks[waiting].needs().into_iter().filter(|&id| self.place(id).is_none()).find_map(
                |id| {
                    (0..self.tasks.len())
                        .rev()
                        .find(|&other| other != waiting && self.tasks[other].binds(id))
                },
            )
        };
        let is_passed_over = |&at: &usize| self.tasks[at].is_test() && binder(at).is_some();
        let first = (0..self.tasks.len()).rev().find(|at| !is_passed_over(at))?;
        // Only tasks with `||` can wait for each other in a circle.
        std::iter::successors(Some(first), |&at| binder(at)).take(self.tasks.len()).last()
    }

    fn into_nodes(self, last: Vec<Node>) -> Vec<Node> {
        self.steps
            .into_iter()
            .rev()
            .fold(last, |next, (step, span)| vec![Node::Step { step, span, next }])
    }
}

impl Task<'_> {
    fn binds(self, variable: VariableId) -> bool {
        match self {
            Self::Goal(goal) => goal.binds(variable),
            Self::Match(pattern, _) => pattern.binds(variable),
            Self::Items(items, ..) | Self::Unordered(items, ..) => {
                items.iter().any(|item| item.pattern.binds(variable))
            }
        }
    }

    /// The variables that must have their values before the task's first step.
    fn needs(self) -> Vec<VariableId> {
        let mut needs = Vec::new();
        match self {
            Self::Goal(Goal::Match(_, subject)) => needs.extend(&subject.needs),
            Self::Goal(goal @ (Goal::Comparison { .. } | Goal::Any(_))) => {
                goal.add_needs(&mut needs);
                needs.retain(|&id| !goal.binds(id));
            }
            Self::Match(pattern @ Pattern { kind: PatternKind::Not(_), .. }, _) => {
                pattern.each_variable(true, &mut |id, _| needs.push(id))
            }
            _ => {}
        }
        needs
    }

    fn is_test(self) -> bool {
        matches!(
            self,
            Self::Goal(Goal::Comparison { .. })
                | Self::Match(Pattern { kind: PatternKind::Not(_), .. }, _)
        )
    }
}

impl<'a> Planner<'a> {
    pub fn new(signature: &'a Signature, is_primitive: &'a dyn Fn(SortId) -> bool) -> Self {
        Self {
            signature,
            is_primitive,
            values: Values::default(),
            subjects: vec![],
            loops: 0,
            copies: 0,
        }
    }

    /// Adds the next subject. If `is_typed`, Java already knows that it has the sort.
    pub fn add_subject(&mut self, value: Value, sort: Option<SortId>, is_typed: bool) -> ValueId {
        let id = self.value(value, sort.filter(|&sort| is_typed || (self.is_primitive)(sort)));
        self.subjects.push((id, sort));
        id
    }

    pub fn plan(&mut self, number: usize, rule: &Rule) -> Result<Vec<Node>, TooLarge> {
        self.copies = 0;
        let label = rule.has_label.then_some(number);
        self.search(
            Path { tasks: vec![Task::Goal(&rule.condition)], label, ..Path::default() },
            Some((number, rule)),
        )
    }

    fn value(&mut self, value: Value, sort: Option<SortId>) -> ValueId {
        self.values.add(value, sort, self.signature)
    }

    fn sort_of(&self, operator: OperatorId) -> Option<SortId> {
        self.signature.sort(&self.signature[operator].sort)
    }

    /// Plans the tasks of a path. Without a rule to fire, a solution refutes an anti-pattern.
    fn search(
        &mut self,
        mut path: Path,
        rule: Option<(usize, &Rule)>,
    ) -> Result<Vec<Node>, TooLarge> {
        while let Some(at) = path.next_task() {
            match path.tasks.remove(at) {
                Task::Goal(Goal::Any(sides)) => {
                    path.place_label(rule.map_or_else(Span::default, |(_, rule)| rule.span));
                    let mut branches = Vec::new();
                    for side in sides {
                        let mut branch = Path { steps: vec![], ..path.clone() };
                        branch.tasks.insert(at, Task::Goal(side));
                        branches.extend(self.search(branch, rule)?);
                    }
                    return Ok(path.into_nodes(branches));
                }
                Task::Goal(goal) => self.goal(&mut path, at, goal),
                Task::Match(pattern, value) => self.pattern(&mut path, at, pattern, value)?,
                Task::Items(items, cursor, span) => self.items(&mut path, at, items, cursor, span),
                Task::Unordered(items, done, pool, span) => {
                    self.unordered(&mut path, at, items, done, pool, span)
                }
            }
        }
        let Some((number, rule)) = rule else { return Ok(path.into_nodes(vec![Node::Refute])) };
        self.copies += 1;
        if self.copies > MOST_COPIES {
            return Err(TooLarge);
        }
        path.bind(&rule.used, rule.span);
        for &variable in rule.variables.iter().filter(|&&id| !path.done.contains(&Done::Bound(id)))
        {
            let shown = path.place(variable).map(|place| (Step::Show(variable, place), rule.span));
            path.steps.extend(shown);
        }
        path.place_label(rule.span);
        Ok(path.into_nodes(vec![Node::Fire(number)]))
    }

    fn goal<'r>(&mut self, path: &mut Path<'r>, at: usize, goal: &'r Goal) {
        match goal {
            Goal::All(parts) | Goal::Any(parts) => path.add(at, parts.iter().map(Task::Goal)),
            Goal::Subject(number, pattern) => {
                let (subject, sort) = self.subjects[*number];
                let subject = self.narrowed(path, subject, sort, pattern.span);
                path.tasks.insert(at, Task::Match(pattern, subject));
            }
            Goal::Match(pattern, subject) => {
                let value = self.operand(path, subject);
                let value = self.narrowed(path, value, subject.sort, subject.span);
                path.tasks.insert(at, Task::Match(pattern, value));
            }
            Goal::Comparison { left, operator, right } => {
                path.bind(&left.needs, left.span);
                path.bind(&right.needs, right.span);
                path.test(
                    Test::Comparison(left.term, operator, right.term),
                    left.span.to(right.span),
                );
            }
        }
    }

    fn operand(&mut self, path: &mut Path, operand: &Operand) -> ValueId {
        if let Some(place) = operand.variable.and_then(|variable| path.place(variable)) {
            return place;
        }
        path.bind(&operand.needs, operand.span);
        let value = self.value(
            Value::Term(operand.term),
            operand.sort.filter(|&sort| (self.is_primitive)(sort)),
        );
        self.keep(path, value, operand.span);
        value
    }

    fn keep(&mut self, path: &mut Path, value: ValueId, span: Span) {
        let is_at_hand = match self.values[value] {
            Value::Subject(_) | Value::Variable(_) | Value::Split(..) => true,
            Value::Slot(of, _) => matches!(self.values[of], Value::Unbuilt(_)),
            Value::Start(..) => true,
            _ => false,
        };
        if !is_at_hand && path.done.insert(Done::Kept(value)) {
            path.steps.push((Step::Keep(value), span));
        }
    }

    /// Returns a value as one of a sort, and tests that unless its own sort says so.
    fn narrowed(
        &mut self,
        path: &mut Path,
        value: ValueId,
        sort: Option<SortId>,
        span: Span,
    ) -> ValueId {
        let is_below = |sort| {
            let hierarchy = &self.signature.hierarchy;
            self.values.sort(value).is_some_and(|known| {
                hierarchy.is_subsort(known, sort) || (self.is_primitive)(known)
            })
        };
        let Some(sort) = sort.filter(|&sort| !is_below(sort)) else { return value };
        self.keep(path, value, span);
        let narrow = self.value(Value::As(value, sort), Some(sort));
        if path.done.insert(Done::HasSort(narrow, sort)) {
            path.test(Test::HasSort { value, sort, is_narrowing: true }, span);
        }
        self.keep(path, narrow, span);
        narrow
    }

    /// Returns a value as one that may be asked for its operator. A mapping's `is_fsym` may count on
    /// its `is_sort`.
    fn inspected(
        &mut self,
        path: &mut Path,
        value: ValueId,
        operators: &[OperatorId],
        span: Span,
    ) -> ValueId {
        let mut sorts = operators.iter().map(|&operator| self.sort_of(operator));
        let joined = sorts.next().flatten().and_then(|first| {
            sorts.try_fold(first, |joined, sort| self.signature.hierarchy.join(joined, sort?))
        });
        let value = self.narrowed(path, value, joined, span);
        self.keep(path, value, span);
        let is_hand_written = operators.iter().any(|&id| !self.signature[id].is_generated());
        let is_mapped = |&sort: &SortId| is_hand_written && !(self.is_primitive)(sort);
        if let Some(sort) =
            joined.filter(|sort| is_mapped(sort) && path.done.insert(Done::HasSort(value, *sort)))
        {
            path.test(Test::HasSort { value, sort, is_narrowing: false }, span);
        }
        value
    }

    fn pattern<'r>(
        &mut self,
        path: &mut Path<'r>,
        at: usize,
        pattern: &'r Pattern,
        value: ValueId,
    ) -> Result<(), TooLarge> {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Anything => {}
            &PatternKind::Unused(id) => path.places.push((id, value)),
            &PatternKind::Variable { id, sort, is_outer } => {
                let outer = is_outer.then(|| self.value(Value::Variable(id), sort));
                match outer.or(path.place(id)) {
                    Some(earlier) => path.test(Test::Equal(earlier, value), span),
                    None => {
                        let place = self.narrowed(path, value, sort, span);
                        // Reading a binder makes new atoms, so it is done just once.
                        if self
                            .values
                            .sort(place)
                            .is_some_and(|sort| self.is_refreshed(place, sort))
                        {
                            self.keep(path, place, span);
                        }
                        path.places.push((id, place));
                    }
                }
            }
            PatternKind::Both(both) => {
                if !matches!(self.values[value], Value::Unbuilt(_)) {
                    self.keep(path, value, span);
                }
                path.add(at, both.iter().map(|part| Task::Match(part, value)));
            }
            PatternKind::Not(negated) => {
                let tasks = vec![Task::Match(negated, value)];
                let inner = Path { tasks, steps: vec![], label: None, ..path.clone() };
                let refutation = self.search(inner, None)?;
                path.steps.push((Step::Unless(refutation), span));
            }
            PatternKind::Literals(literals) => {
                if literals.len() > 1 {
                    self.keep(path, value, span);
                }
                path.test(Test::IsLiteral(value, literals.clone()), span);
            }
            PatternKind::Application { operators, arguments } => {
                self.application(path, at, operators, arguments, value, span)
            }
            PatternKind::List { operator, theory, items } => {
                let list = self.inspected(path, value, &[*operator], span);
                let takes_lone_element = match theory {
                    Some(Theory::NeutralElement) => true,
                    Some(Theory::Commutativity) => items.iter().all(|item| item.is_sublist),
                    None => false,
                };
                if !(takes_lone_element && self.signature[*operator].is_nesting_list()) {
                    path.test(Test::HasOperator(list, vec![*operator]), span);
                }
                let task = match theory {
                    Some(Theory::Commutativity) => Task::Unordered(
                        items,
                        0,
                        self.value(Value::Pool(list, *operator), None),
                        span,
                    ),
                    _ => Task::Items(items, self.value(Value::Start(list, *operator), None), span),
                };
                path.tasks.insert(at, task);
            }
        }
        Ok(())
    }

    fn is_refreshed(&self, value: ValueId, sort: SortId) -> bool {
        let operators = self.signature.operators_of(sort);
        matches!(self.values[value], Value::Slot(..) | Value::Head(_))
            && operators.first().is_some_and(|&first| self.signature[first].is_fresh)
    }

    fn application<'r>(
        &mut self,
        path: &mut Path<'r>,
        at: usize,
        operators: &[OperatorId],
        arguments: &'r [(Vec<usize>, Pattern)],
        value: ValueId,
        span: Span,
    ) {
        let unbuilt =
            if let Value::Unbuilt(operator) = self.values[value] { Some(operator) } else { None };
        let mut term = value;
        if unbuilt.is_none() {
            term = self.inspected(path, value, operators, span);
            path.test(Test::HasOperator(term, operators.to_vec()), span);
        }
        let mut tasks = Vec::new();
        for (positions, argument) in
            arguments.iter().filter(|(_, argument)| !argument.is_anything())
        {
            let all = operators.iter().copied().zip(positions.iter().copied());
            let slots: Vec<_> =
                all.filter(|&(operator, _)| unbuilt.is_none_or(|only| only == operator)).collect();
            let sort = slots.first().and_then(|&(operator, slot)| {
                self.signature.sort(&self.signature[operator].slots[slot].sort)
            });
            tasks.push(Task::Match(argument, self.value(Value::Slot(term, slots), sort)));
        }
        path.add(at, tasks.into_iter());
    }

    /// Returns the sorts of a list and of its elements.
    fn list_sorts(&self, cursor: ValueId) -> [Option<SortId>; 2] {
        let (_, list) = self.values.list_of(cursor);
        [
            self.sort_of(list),
            self.signature[list].element.as_ref().and_then(|element| self.signature.sort(element)),
        ]
    }

    fn items<'r>(
        &mut self,
        path: &mut Path<'r>,
        at: usize,
        items: &'r [Item],
        cursor: ValueId,
        span: Span,
    ) {
        let [list_sort, element_sort] = self.list_sorts(cursor);
        let Some((Item { pattern, is_sublist }, rest)) = items.split_first() else {
            return path.test(Test::AtEnd(cursor), span);
        };
        if *is_sublist && rest.is_empty() {
            return path
                .tasks
                .insert(at, Task::Match(pattern, self.value(Value::Rest(cursor), list_sort)));
        }
        self.keep(path, cursor, pattern.span);
        let (part, next) = if *is_sublist {
            self.loops += 1;
            let split = self.value(Value::Split(cursor, self.loops), None);
            let needs_element = !rest[0].is_sublist;
            path.done.extend(needs_element.then_some(Done::HasElement(split)));
            path.place_label(span);
            path.steps.push((Step::EachSplit { cursor: split, needs_element }, pattern.span));
            ((!pattern.is_anything()).then(|| self.value(Value::Slice(split), list_sort)), split)
        } else {
            if path.done.insert(Done::HasElement(cursor)) {
                path.test(Test::HasElement(cursor), pattern.span);
            }
            (
                Some(self.value(Value::Head(cursor), element_sort)),
                self.value(Value::Next(cursor), None),
            )
        };
        let first = part.map(|part| Task::Match(pattern, part));
        path.add(at, first.into_iter().chain([Task::Items(rest, next, span)]));
    }

    /// Gives out the elements of an AC list: one to each element of the pattern, then any to each star.
    /// The copies of a repeated star take their elements together.
    fn unordered<'r>(
        &mut self,
        path: &mut Path<'r>,
        at: usize,
        items: &'r [Item],
        done: usize,
        pool: ValueId,
        span: Span,
    ) {
        let variable = |item: &Item| match item.pattern.kind {
            PatternKind::Variable { id, .. } if item.is_sublist => Some(id),
            _ => None,
        };
        let mut turns: Vec<(&Item, usize)> = Vec::new();
        for item in items {
            match turns
                .iter_mut()
                .find(|(other, _)| variable(item).is_some() && variable(other) == variable(item))
            {
                Some((_, copies)) => *copies += 1,
                None => turns.push((item, 1)),
            }
        }
        turns.sort_by_key(|&(item, copies)| (item.is_sublist, copies == 1));
        let Some(&(item, copies)) = turns.get(done) else {
            return path.test(Test::IsExhausted(pool), span);
        };
        let [list_sort, element_sort] = self.list_sorts(pool);
        self.loops += 1;
        let choice = self.value(Value::Choice(pool, self.loops), None);
        let is_last = done + 1 == turns.len();
        let (take, part) = if item.is_sublist {
            let is_bare = list_sort == element_sort
                && items.iter().filter(|item| item.is_sublist).count() > 1;
            let take = if is_last { Take::All(copies) } else { Take::Some(copies) };
            (take, self.value(Value::ChosenList { choice, is_bare }, list_sort))
        } else {
            (Take::One, self.value(Value::ChosenElement(choice), element_sort))
        };
        path.place_label(span);
        path.steps.push((Step::EachChoice(choice, take), item.pattern.span));
        let next = (!is_last || !item.is_sublist).then_some(Task::Unordered(
            items,
            done + 1,
            choice,
            span,
        ));
        path.add(at, [Task::Match(&item.pattern, part)].into_iter().chain(next));
    }
}
