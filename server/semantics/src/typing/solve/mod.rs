//! Solves a constraint set. A type is a pair of a sort and a decoration, ordered part by part, so
//! each is solved alone.
//!
//! For example, `α = Seq^conc` becomes `α = Seq` among the sorts and `α = conc` among the
//! decorations. A conflict of sorts is a type error, and one of decorations a pattern that never
//! matches.

mod forest;

pub use forest::{Bound, Conflict, Fact, Failure, Step};
use forest::{Forest, Solver};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Constraint, Force, Host, Operand, Reason, Relation, Type, TypeVariable};
use crate::signature::{Hierarchy, OperatorId, Signature, SortId};

impl Forest for &Hierarchy {
    type Value = SortId;

    fn is_below(&self, value: SortId, of: SortId) -> bool {
        self.is_subsort(value, of)
    }

    fn join(&self, one: SortId, other: SortId) -> Option<SortId> {
        Hierarchy::join(self, one, other)
    }

    fn root(&self, value: SortId) -> SortId {
        Hierarchy::root(self, value)
    }
}

/// The order of decorations is one tree: `?`, with every operator right below it.
struct Decorations;

pub type Decoration = Option<OperatorId>;

impl Forest for Decorations {
    type Value = Decoration;

    fn is_below(&self, value: Decoration, of: Decoration) -> bool {
        of.is_none() || value == of
    }

    fn join(&self, one: Decoration, other: Decoration) -> Option<Decoration> {
        Some(one.filter(|_| one == other))
    }

    fn root(&self, _: Decoration) -> Decoration {
        None
    }
}

/// Whether the solver tells how it got there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Kept,
    Dropped,
}

/// Constraints are named by their place in the set.
#[derive(Default)]
pub struct Solution {
    /// If the variables were numbered anew for the solver.
    numbers: Option<FxHashMap<TypeVariable, TypeVariable>>,
    sorts: Vec<Option<Fact<SortId>>>,
    decorations: Vec<Decoration>,
    pub conflicts: Vec<(usize, Conflict<SortId>)>,
    pub clashes: Vec<(usize, Conflict<Decoration>)>,
    /// Arguments of a constructed list that had to be read the other way.
    pub reread: Vec<usize>,
    /// Each with the constraint that led to it. Empty unless asked for.
    pub steps: Vec<(usize, Step<SortId>)>,
}

impl Solution {
    fn place_of(&self, variable: TypeVariable) -> Option<usize> {
        self.numbers
            .as_ref()
            .map_or(Some(&variable), |numbers| numbers.get(&variable))
            .map(|number| number.index())
    }

    pub fn type_of(&self, variable: TypeVariable) -> Option<Type> {
        let place = self.place_of(variable)?;
        Some(Type { sort: self.sorts[place]?.value, decoration: self.decorations[place] })
    }

    /// The constraint that decided the sort.
    pub fn cause_of(&self, variable: TypeVariable) -> Option<usize> {
        Some(self.sorts[self.place_of(variable)?]?.cause as usize)
    }
}

/// Solves constraints that mention few of a file's variables. It takes memory for those variables
/// alone, and returns them.
pub fn solve_part(
    constraints: &[Constraint],
    signature: &Signature,
    host: &dyn Host,
) -> (Solution, Vec<TypeVariable>) {
    let mut numbers = FxHashMap::with_capacity_and_hasher(constraints.len(), FxBuildHasher);
    let mut variables = Vec::with_capacity(constraints.len());
    let mut number = |variable| {
        *numbers.entry(variable).or_insert_with(|| {
            variables.push(variable);
            TypeVariable(variables.len() as u32 - 1)
        })
    };
    let renumber = |constraint: &Constraint| {
        let left = number(constraint.left);
        let right = if let Operand::Variable(other) = constraint.right {
            Operand::Variable(number(other))
        } else {
            constraint.right
        };
        Constraint { left, right, ..*constraint }
    };
    let dense: Vec<Constraint> = constraints.iter().map(renumber).collect();
    let mut solution = solve(&dense, variables.len(), signature, host, Steps::Dropped);
    let places = solution
        .conflicts
        .iter_mut()
        .map(|(_, conflict)| &mut conflict.at)
        .chain(solution.clashes.iter_mut().map(|(_, clash)| &mut clash.at));
    places.for_each(|at| *at = variables[at.index()]);
    (Solution { numbers: Some(numbers), ..solution }, variables)
}

pub fn solve(
    constraints: &[Constraint],
    variables: usize,
    signature: &Signature,
    host: &dyn Host,
    steps: Steps,
) -> Solution {
    let mut solution = Solution::default();
    let accepted = solve_sorts(constraints, variables, signature, host, steps, &mut solution);
    solve_decorations(constraints, accepted, variables, &mut solution);
    for (index, constraint) in constraints
        .iter()
        .enumerate()
        .filter(|(_, constraint)| constraint.relation == Relation::Comparable)
    {
        let conflict = incomparable(constraint, index, &solution, signature, host);
        solution.conflicts.extend(conflict.map(|conflict| (index, conflict)));
    }
    solution
}

fn project<V>(operand: Operand, part: impl Fn(Type) -> V) -> Operand<V> {
    match operand {
        Operand::Variable(variable) => Operand::Variable(variable),
        Operand::Ground(ground) => Operand::Ground(part(ground)),
    }
}

/// Solves the sorts, and returns the constraints that hold.
fn solve_sorts(
    constraints: &[Constraint],
    variables: usize,
    signature: &Signature,
    host: &dyn Host,
    steps: Steps,
    solution: &mut Solution,
) -> Vec<usize> {
    let mut solver = Solver::new(&signature.hierarchy, variables);
    solver.steps = (steps == Steps::Kept).then(Vec::new);
    let mut order: Vec<usize> = (0..constraints.len())
        .filter(|&index| constraints[index].relation != Relation::Comparable)
        .collect();
    order.sort_by_key(|&index| constraints[index].force.turn());
    let mut informed: Option<Vec<bool>> = None;
    order.retain(|&index| {
        let Constraint { mut left, mut relation, mut right, force, .. } = constraints[index];
        if force == Force::Fallback {
            // Judged before any of them is added, so that their order does not matter.
            let has_sort = |variable| solver.bound(TypeVariable(variable), Bound::Kin).is_some();
            let informed =
                informed.get_or_insert_with(|| (0..variables as u32).map(has_sort).collect());
            match (informed[left.index()], right) {
                (true, Operand::Ground(_)) => return false,
                (true, Operand::Variable(other)) if informed[other.index()] => return false,
                // Several may inform one variable, which then takes their join.
                (true, Operand::Variable(_)) => relation = Relation::Subtype,
                (false, Operand::Variable(other)) if informed[other.index()] => {
                    (left, relation, right) = (other, Relation::Subtype, Operand::Variable(left));
                }
                (false, _) => {}
            }
        }
        let right = project(right, |ground| ground.sort);
        let outcome = solver.add(left, right, relation == Relation::Equal, index as u32);
        if let Err(conflict) = outcome {
            let converts = |conflict: Conflict<SortId>, to| host.converts(conflict.old.value, to);
            let is_excused = match (force, right) {
                (Force::Java | Force::ListArgument { .. }, Operand::Ground(needed))
                    if converts(conflict, needed) =>
                {
                    true
                }
                (Force::ListArgument { otherwise }, _) => {
                    let second = solver.add(left, Operand::Ground(otherwise), false, index as u32);
                    let is_reread =
                        second.map_or_else(|conflict| converts(conflict, otherwise), |()| true);
                    solution.reread.extend(is_reread.then_some(index));
                    is_reread
                }
                _ => force == Force::Fallback,
            };
            solution.conflicts.extend((!is_excused).then_some((index, conflict)));
        }
        solution.steps.extend(
            solver.steps.iter_mut().flat_map(|steps| steps.drain(..)).map(|step| (index, step)),
        );
        outcome.is_ok()
    });
    solution.sorts = solver.finish();
    order
}

/// A decoration without an upper bound stays `?`: a Java subject can have any operator, whatever
/// its patterns have.
fn solve_decorations(
    constraints: &[Constraint],
    mut accepted: Vec<usize>,
    variables: usize,
    solution: &mut Solution,
) {
    // A clash in a match, or between aliases, is no error, so those come last and give way.
    accepted.retain(|&index| {
        let Constraint { relation, right, force, is_on_sorts, .. } = constraints[index];
        let is_trivial = relation == Relation::Subtype && matches!(right, Operand::Ground(_));
        !is_on_sorts && !is_trivial && force != Force::Fallback
    });
    accepted.sort_by_key(|&index| {
        [Reason::Pattern, Reason::Alias].map(|late| constraints[index].origin.reason == late)
    });
    let mut solver = Solver::new(Decorations, variables);
    for index in accepted {
        let Constraint { left, relation, right, .. } = constraints[index];
        let outcome = solver.add(
            left,
            project(right, |ground| ground.decoration),
            relation == Relation::Equal,
            index as u32,
        );
        solution.clashes.extend(outcome.err().map(|conflict| (index, conflict)));
    }
    let upper =
        |variable| solver.bound(TypeVariable(variable), Bound::Upper).and_then(|fact| fact.value);
    solution.decorations = (0..variables as u32).map(upper).collect();
}

fn incomparable(
    constraint: &Constraint,
    index: usize,
    solution: &Solution,
    signature: &Signature,
    host: &dyn Host,
) -> Option<Conflict<SortId>> {
    let new = solution.sorts[constraint.left.index()]?;
    let old = match constraint.right {
        Operand::Variable(variable) => solution.sorts[variable.index()]?,
        Operand::Ground(ground) => Fact { value: ground.sort, cause: index as u32 },
    };
    let are_comparable = signature.hierarchy.are_comparable(old.value, new.value)
        || host.converts(old.value, new.value)
        || host.converts(new.value, old.value);
    (!are_comparable).then_some(Conflict {
        failure: Failure::IncomparableUppers,
        at: constraint.left,
        old,
        new,
    })
}
