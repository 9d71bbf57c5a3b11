//! The forest of sorts. Each subtree is an interval, so a subsort test takes constant time.

use super::SortId;

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    parent: Option<SortId>,
    root: u32,
    first: u32,
    last: u32,
}

#[derive(Debug, Default)]
pub struct Hierarchy {
    places: Vec<Place>,
    /// One sort from each cycle of `extends`. Its own `extends` is ignored.
    pub cycles: Vec<SortId>,
}

impl Hierarchy {
    pub fn new(mut parents: Vec<Option<SortId>>) -> Self {
        let cycles = break_cycles(&mut parents);
        let mut children = vec![Vec::new(); parents.len()];
        let mut pending = Vec::new();
        for (sort, parent) in parents.iter().enumerate() {
            match parent {
                Some(parent) => children[parent.0 as usize].push(sort),
                None => pending.push((sort, sort, false)),
            }
        }
        let mut places = vec![Place::default(); parents.len()];
        let mut clock = 0;
        while let Some((sort, root, is_done)) = pending.pop() {
            if is_done {
                places[sort].last = clock;
                continue;
            }
            clock += 1;
            places[sort] =
                Place { parent: parents[sort], root: root as u32, first: clock, last: clock };
            pending.push((sort, root, true));
            pending.extend(children[sort].iter().map(|&child| (child, root, false)));
        }
        Self { places, cycles }
    }

    pub fn parent(&self, sort: SortId) -> Option<SortId> {
        self.places[sort.0 as usize].parent
    }

    pub fn root(&self, sort: SortId) -> SortId {
        SortId(self.places[sort.0 as usize].root)
    }

    /// Every sort is a subsort of itself.
    pub fn is_subsort(&self, sort: SortId, of: SortId) -> bool {
        let above = self.places[of.0 as usize];
        (above.first..=above.last).contains(&self.places[sort.0 as usize].first)
    }

    pub fn are_comparable(&self, one: SortId, other: SortId) -> bool {
        self.is_subsort(one, other) || self.is_subsort(other, one)
    }

    /// The sort, then those above it.
    pub fn ancestors(&self, sort: SortId) -> impl Iterator<Item = SortId> {
        std::iter::successors(Some(sort), |&sort| self.parent(sort))
    }

    pub fn join(&self, one: SortId, other: SortId) -> Option<SortId> {
        if self.is_subsort(one, other) {
            return Some(other);
        }
        self.ancestors(one).find(|&above| self.is_subsort(other, above))
    }
}

fn break_cycles(parents: &mut [Option<SortId>]) -> Vec<SortId> {
    let mut reached_from = vec![usize::MAX; parents.len()];
    let mut cycles = Vec::new();
    for start in 0..parents.len() {
        let mut sort = start;
        while reached_from[sort] == usize::MAX {
            reached_from[sort] = start;
            let Some(parent) = parents[sort] else { break };
            if reached_from[parent.0 as usize] == start {
                parents[sort] = None;
                cycles.push(SortId(sort as u32));
            }
            sort = parent.0 as usize;
        }
    }
    cycles
}
