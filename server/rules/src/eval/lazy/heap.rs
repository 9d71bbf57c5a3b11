//! The cells of a lazy evaluation, which can be taken back to an earlier state.

use crate::program::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place(u32);

/// The innermost of a chain of scopes.
pub type Environment = Option<u32>;

#[derive(Clone, Copy)]
pub enum Cell {
    Suspended(TermId, Environment),
    /// A variable of this `let`, whose pattern is not matched yet, with the subject.
    Projection(TermId, VariableId, Place, Environment),
    Alias(Place),
    /// A symbol, a literal or an abstraction.
    Head(TermId, Environment),
    /// A value and one more argument.
    Applied {
        head: TermId,
        count: u32,
        function: Place,
        argument: Place,
    },
}

struct Scope {
    variables: std::ops::Range<u32>,
    /// The cell of the first argument. The other arguments follow it.
    first: u32,
    outer: Environment,
}

#[derive(Default)]
pub struct Heap {
    cells: Vec<Cell>,
    scopes: Vec<Scope>,
    trail: Vec<(Place, Cell)>,
}

#[derive(Clone, Copy)]
pub struct Mark([usize; 3]);

impl Heap {
    pub fn add(&mut self, cell: Cell) -> Place {
        self.cells.push(cell);
        Place(self.cells.len() as u32 - 1)
    }

    /// Returns the cell at a place, after following any aliases, and the place where that cell is.
    pub fn get(&self, mut place: Place) -> (Place, Cell) {
        while let Cell::Alias(next) = self.cells[place.0 as usize] {
            place = next;
        }
        (place, self.cells[place.0 as usize])
    }

    /// A cell that is newer than the last mark goes with it, and so needs no note.
    pub fn set(&mut self, place: Place, cell: Cell, last: Option<Mark>) {
        let old = std::mem::replace(&mut self.cells[place.0 as usize], cell);
        self.trail.extend(
            last.is_some_and(|Mark([cells, ..])| (place.0 as usize) < cells)
                .then_some((place, old)),
        );
    }

    pub fn size(&self) -> usize {
        self.cells.len() + self.trail.len()
    }

    pub fn mark(&self) -> Mark {
        Mark([self.cells.len(), self.scopes.len(), self.trail.len()])
    }

    pub fn restore(&mut self, Mark([cells, scopes, trail]): Mark) {
        self.trail.drain(trail..).rev().for_each(|(place, old)| self.cells[place.0 as usize] = old);
        self.cells.truncate(cells);
        self.scopes.truncate(scopes);
    }

    /// A scope for the variables of a pattern. `cell` is given each, and the new environment.
    pub fn extend(
        &mut self,
        outer: Environment,
        pattern: &Pattern,
        cell: impl Fn(VariableId, Environment) -> Cell,
    ) -> Environment {
        if pattern.variables.is_empty() {
            return outer;
        }
        let inner = Some(self.scopes.len() as u32);
        self.scopes.push(Scope {
            variables: pattern.variables.clone(),
            first: self.cells.len() as u32,
            outer,
        });
        self.cells.extend(pattern.variables().map(|variable| cell(variable, inner)));
        inner
    }

    pub fn look_up(&self, environment: Environment, variable: VariableId) -> Option<Place> {
        let scope_at = |at: Environment| Some(&self.scopes[at? as usize]);
        let scope = std::iter::successors(scope_at(environment), |scope| scope_at(scope.outer))
            .find(|scope| scope.variables.contains(&variable.0))?;
        Some(Place(scope.first + variable.0 - scope.variables.start))
    }

    /// Lists the arguments of a value, the last one first.
    pub fn arguments(&self, value: Place) -> impl Iterator<Item = Place> {
        let step = |place: Place| {
            if let Cell::Applied { function, argument, .. } = self.get(place).1 {
                Some((function, argument))
            } else {
                None
            }
        };
        std::iter::successors(step(value), move |(function, _)| step(*function))
            .map(|(_, argument)| argument)
    }

    /// Frees what the roots do not lead to. The cells keep their order, so the marks and the scopes still hold.
    pub fn collect(&mut self, mut visit_roots: impl FnMut(&mut dyn FnMut(Pointer))) {
        let (mut is_cell_alive, mut is_scope_alive) =
            (vec![false; self.cells.len()], vec![false; self.scopes.len()]);
        let (mut places, mut environments) = (Vec::new(), Vec::new());
        let note = |pointer: Pointer, places: &mut Vec<Place>, environments: &mut Vec<u32>| {
            match pointer {
                Pointer::Place(place) => places.push(*place),
                Pointer::Environment(environment) => environments.extend(*environment),
                Pointer::Mark(_) => {}
            }
        };
        visit_roots(&mut |pointer| note(pointer, &mut places, &mut environments));
        self.visit_trail(&mut |pointer| note(pointer, &mut places, &mut environments));
        loop {
            if let Some(Place(at)) = places.pop() {
                if !std::mem::replace(&mut is_cell_alive[at as usize], true) {
                    self.cells[at as usize]
                        .visit(&mut |pointer| note(pointer, &mut places, &mut environments));
                }
            } else if let Some(at) = environments.pop() {
                if !std::mem::replace(&mut is_scope_alive[at as usize], true) {
                    let Scope { variables, first, outer } = &self.scopes[at as usize];
                    places.extend((*first..).take(variables.len()).map(Place));
                    environments.extend(*outer);
                }
            } else {
                break;
            }
        }
        let (new_cells, new_scopes) =
            (compact(&mut self.cells, &is_cell_alive), compact(&mut self.scopes, &is_scope_alive));
        let mut update = |pointer: Pointer| match pointer {
            Pointer::Place(Place(at)) => *at = new_cells[*at as usize],
            Pointer::Environment(environment) => {
                *environment = environment.map(|at| new_scopes[at as usize])
            }
            Pointer::Mark(Mark([cells, scopes, _])) => {
                (*cells, *scopes) = (new_cells[*cells] as usize, new_scopes[*scopes] as usize);
            }
        };
        visit_roots(&mut update);
        self.visit_trail(&mut update);
        self.cells.iter_mut().for_each(|cell| cell.visit(&mut update));
        for scope in &mut self.scopes {
            scope.first = new_cells[scope.first as usize];
            update(Pointer::Environment(&mut scope.outer));
        }
    }

    fn visit_trail(&mut self, visit: &mut dyn FnMut(Pointer)) {
        for (place, old) in &mut self.trail {
            visit(Pointer::Place(place));
            old.visit(visit);
        }
    }
}

/// Keeps the entries that are alive. Returns the new position for each old one, and for the end.
fn compact<T>(all: &mut Vec<T>, is_alive: &[bool]) -> Vec<u32> {
    let mut flags = is_alive.iter();
    all.retain(|_| flags.next() == Some(&true));
    let counts = is_alive.iter().scan(0, |count, &is_kept| {
        *count += u32::from(is_kept);
        Some(*count)
    });
    [0].into_iter().chain(counts).collect()
}

/// A reference into the heap, which a collection follows and then updates.
pub enum Pointer<'a> {
    Place(&'a mut Place),
    Environment(&'a mut Environment),
    Mark(&'a mut Mark),
}

impl Cell {
    fn visit(&mut self, visit: &mut dyn FnMut(Pointer)) {
        match self {
            Self::Suspended(_, environment) | Self::Head(_, environment) => {
                visit(Pointer::Environment(environment))
            }
            Self::Projection(_, _, subject, environment) => {
                visit(Pointer::Place(subject));
                visit(Pointer::Environment(environment));
            }
            Self::Alias(target) => visit(Pointer::Place(target)),
            Self::Applied { function, argument, .. } => {
                [function, argument].into_iter().map(Pointer::Place).for_each(visit)
            }
        }
    }
}
