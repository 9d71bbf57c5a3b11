//! From a pattern to a shape. What a shape cannot say, such as a repeated variable, errs on the
//! safe side.
//!
//! For example, `f(x, x)` possibly matches all that `f(_, _)` does, and surely matches nothing.

use rustc_hash::FxHashMap;

use super::super::Context;
use super::shapes::{ANY, Head, NONE, Shape, ShapeId, Shapes};
use semantics::signature::{OperatorId, OperatorKind, SortId};
use semantics::typing::VariableId;
use syntax::{Application, Rule, TermId, TermKind, is_plain_literal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The shape stands for only those terms that surely match.
    Surely,
    /// The shape stands for every term that may match.
    Possibly,
    /// As `Possibly`, and with no hand-written operator, since two of those may match one term.
    PossiblyApart,
}

pub struct Approximation<'a, 't> {
    context: &'a Context<'t>,
    shapes: &'a mut Shapes<'t>,
    /// Whether each variable is new in this rule and occurs once in its patterns.
    is_free: FxHashMap<VariableId, bool>,
}

impl Side {
    fn unsure(self) -> ShapeId {
        if self == Self::Surely { NONE } else { ANY }
    }
}

impl<'a, 't> Approximation<'a, 't> {
    pub fn new(context: &'a Context<'t>, shapes: &'a mut Shapes<'t>, rule: &Rule) -> Self {
        let mut is_free = FxHashMap::default();
        for (id, _) in context.pattern_variables(rule) {
            is_free
                .entry(id)
                .and_modify(|is_free| *is_free = false)
                .or_insert(context.typing.bindings[id].scope == rule.span);
        }
        Self { context, shapes, is_free }
    }

    /// A variable that the action narrows to a subsort tests for it.
    fn tests_nothing(&self, term: TermId, position: Option<SortId>) -> bool {
        let Some(id) = self.context.typing.bindings.of(term) else { return true };
        let hierarchy = &self.context.signature.hierarchy;
        let is_wide = self
            .context
            .typing
            .of_variable(id)
            .zip(position)
            .is_some_and(|(found, position)| hierarchy.is_subsort(position, found.sort));
        let is_alias = matches!(self.context.file[term].kind, TermKind::Alias { .. });
        self.is_free.get(&id) == Some(&true) && (is_wide || is_alias)
    }

    pub fn shape(&mut self, term: TermId, position: Option<SortId>, side: Side) -> ShapeId {
        let (file, text) = (self.context.file, self.context.text);
        match &file[term].kind {
            _ if side == Side::Surely && !self.tests_nothing(term, position) => NONE,
            TermKind::Variable { .. } | TermKind::Wildcard { .. } => ANY,
            TermKind::Alias { pattern, .. } => self.shape(*pattern, position, side),
            TermKind::Literal(_) if is_plain_literal(&text[file[term].span]) => {
                self.shapes.open_node(Head::Literal(&text[file[term].span]))
            }
            TermKind::Alternatives(literals) => {
                let alternatives =
                    literals.iter().map(|&literal| self.shape(literal, position, side)).collect();
                self.shapes.add(Shape::Or(alternatives))
            }
            TermKind::Anti(pattern) => {
                let opposite =
                    if side == Side::Surely { Side::PossiblyApart } else { Side::Surely };
                let excluded = self.shape(*pattern, position, opposite);
                self.shapes.complement(excluded, side.unsure())
            }
            TermKind::Application(application) => {
                let operators =
                    application.heads().map(|name| self.context.signature.operator(&name.text));
                let shape = |operator: Option<OperatorId>| {
                    operator.and_then(|operator| self.application(operator, application, side))
                };
                match operators.map(shape).collect::<Option<Vec<_>>>().as_deref() {
                    Some(&[only]) => only,
                    Some(alternatives) => self.shapes.add(Shape::Or(alternatives.to_vec())),
                    None => side.unsure(),
                }
            }
            _ => side.unsure(),
        }
    }

    fn application(
        &mut self,
        id: OperatorId,
        application: &Application,
        side: Side,
    ) -> Option<ShapeId> {
        let signature = self.context.signature;
        let operator = &signature[id];
        let is_apart = operator.is_gom() || self.shapes.has_siblings(Head::Operator(id));
        if application.theory.is_some()
            || operator.has_theory
            || (side == Side::PossiblyApart && !is_apart)
            || self.shapes.is_full()
        {
            return None;
        }
        if operator.is_list() {
            let cells =
                if application.by_slot { ANY } else { self.cells(id, application, None, side)? };
            return Some(self.shapes.node(Head::Operator(id), vec![cells]));
        }
        let arguments = operator.slots.iter().enumerate().map(|(position, slot)| {
            application
                .argument(position, &slot.name)
                .map_or(ANY, |argument| self.shape(argument, signature.sort(&slot.sort), side))
        });
        let arguments: Vec<ShapeId> = arguments.collect();
        let (OperatorKind::Cons { list } | OperatorKind::Empty { list }) = &operator.kind else {
            return Some(self.shapes.node(Head::Operator(id), arguments));
        };
        // The tail of a cell is a list only if its sort has no other constructor.
        let list = Head::Operator(signature.operator(list)?);
        if !self.shapes.has_siblings(list) || self.shapes.siblings(list).len() != 1 {
            return None;
        }
        let cells = match arguments[..] {
            [first, tail] => {
                let rest = match &self.shapes[tail] {
                    Shape::Node(_, cells) => *cells.first()?,
                    _ => [ANY, NONE].into_iter().find(|&plain| plain == tail)?,
                };
                self.shapes.node(Head::Cons, vec![first, rest])
            }
            _ => self.shapes.open_node(Head::Nil),
        };
        Some(self.shapes.node(list, vec![cells]))
    }

    /// The items of a list pattern, followed by `rest` or by the end of the list.
    fn cells(
        &mut self,
        list: OperatorId,
        application: &Application,
        mut rest: Option<ShapeId>,
        side: Side,
    ) -> Option<ShapeId> {
        let (file, signature) = (self.context.file, self.context.signature);
        let operator = &signature[list];
        for item in application.arguments.iter().rev().map(|argument| argument.term) {
            let inner = file.unaliased(item);
            let is_sublist = |kind: &TermKind| {
                kind.is_star()
                    || kind.application().is_some_and(|inner| inner.operator.text == operator.name)
            };
            let mut aliases = std::iter::successors(Some(item), |&term| match file[term].kind {
                TermKind::Alias { pattern, .. } => Some(pattern),
                _ => None,
            });
            let sort = signature.sort(&operator.sort);
            rest = Some(match &file[inner].kind {
                kind if is_sublist(kind)
                    && side == Side::Surely
                    && !aliases.all(|term| self.tests_nothing(term, sort)) =>
                {
                    NONE
                }
                kind if kind.is_star() => rest.map_or(ANY, |rest| self.shapes.star(rest)),
                // Where a list can be its own element, programs use a nested one in both senses.
                TermKind::Application(_)
                    if operator.is_nesting_list() && is_sublist(&file[inner].kind) =>
                {
                    return None;
                }
                TermKind::Application(sublist)
                    if is_sublist(&file[inner].kind)
                        && !sublist.by_slot
                        && sublist.theory.is_none() =>
                {
                    self.cells(list, sublist, rest, side)?
                }
                TermKind::Literal(sort) if *sort == operator.sort => return None,
                _ if is_sublist(&file[file.head_of(item)].kind) => return None,
                _ => {
                    let element =
                        self.shape(item, signature.sort(operator.element.as_ref()?), side);
                    let rest = rest.unwrap_or_else(|| self.shapes.open_node(Head::Nil));
                    self.shapes.node(Head::Cons, vec![element, rest])
                }
            });
        }
        Some(rest.unwrap_or_else(|| self.shapes.open_node(Head::Nil)))
    }
}
