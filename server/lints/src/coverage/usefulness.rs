//! Finds terms that a query matches and no row does, after Maranget's *Warnings for pattern
//! matching*.
//!
//! Stars make shapes cyclic. A search that meets its own state again stops there: a smallest
//! witness never does that.
//!
//! With `Nat = zero() | suc(Nat)`, the rows `zero()` and `suc(zero())`, and the query `_`, the
//! search tries each operator in turn. A row covers `zero()`. Under `suc` the only row left is
//! `zero()`, which misses `suc(_)`. So the witness is `suc(suc(_))`.

use rustc_hash::FxHashSet;

use super::shapes::{ANY, Head, Shape, ShapeId, Shapes};

/// A row of the matrix has one shape for each column. The column to look at next comes last.
pub type Row = Vec<ShapeId>;

#[derive(Clone, Debug)]
pub enum Witness<'t> {
    Any,
    /// The witness is any literal but the ones listed.
    Other(Vec<&'t str>),
    Node(Head<'t>, Vec<Witness<'t>>),
}

#[derive(Debug)]
pub struct OutOfBudget;

type Found<'t> = Result<Vec<Vec<Witness<'t>>>, OutOfBudget>;

const MOST_DEPTH: usize = 10_000;

pub struct Search<'a, 't> {
    shapes: &'a Shapes<'t>,
    /// How many more shapes may be copied or compared.
    budget: &'a mut usize,
    open: FxHashSet<(Vec<Row>, Row)>,
    depth: usize,
}

impl<'a, 't> Search<'a, 't> {
    pub fn new(shapes: &'a Shapes<'t>, budget: &'a mut usize) -> Self {
        Self { shapes, budget, open: FxHashSet::default(), depth: 0 }
    }

    fn spend(&mut self, cost: usize) -> Result<(), OutOfBudget> {
        let left = self.budget.checked_sub(cost).filter(|_| self.depth < MOST_DEPTH);
        *self.budget = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfBudget)
    }

    pub fn covers<'r>(
        &mut self,
        rows: impl Iterator<Item = &'r Row>,
        query: &Row,
    ) -> Result<bool, OutOfBudget> {
        let shapes = self.shapes;
        let differ = |(&one, &other): (&ShapeId, &ShapeId)| matches!((&shapes[one], &shapes[other]), (Shape::Node(a, _), Shape::Node(b, _)) if a != b);
        let mut relevant = Vec::new();
        for row in rows {
            self.spend(row.len())?;
            relevant.extend((!row.iter().zip(query).any(differ)).then(|| row.clone()));
        }
        Ok(!relevant.is_empty() && self.uncovered(relevant, query.clone(), 1)?.is_empty())
    }

    /// Finds at most `most` terms that match `query` and none of the rows. Each has its columns in
    /// the order of a row.
    pub fn uncovered(&mut self, rows: Vec<Row>, query: Row, most: usize) -> Found<'t> {
        self.spend(1 + (rows.len() + 1) * query.len())?;
        if most == 0 || rows.iter().any(|row| row.iter().all(|&shape| shape == ANY)) {
            return Ok(vec![]);
        }
        if query.is_empty() {
            return Ok(vec![vec![]]);
        }
        let mut expanded = Vec::new();
        rows.into_iter().try_for_each(|row| self.expand(row, &mut expanded))?;
        expanded.sort_unstable();
        expanded.dedup();
        let mut queries = Vec::new();
        self.expand(query, &mut queries)?;
        let mut found = Vec::new();
        self.depth += 1;
        for query in queries {
            let is_cell = expanded
                .iter()
                .chain([&query])
                .any(|row| matches!(self.head(row), Some(Head::Cons)));
            let state = is_cell.then(|| (expanded.clone(), query.clone()));
            if state.clone().is_none_or(|state| self.open.insert(state)) {
                found.extend(self.split(&expanded, &query, most - found.len())?);
                state.iter().for_each(|state| _ = self.open.remove(state));
            }
        }
        self.depth -= 1;
        Ok(found)
    }

    /// Adds a row to `rows`, once for each alternative in its next column.
    fn expand(&mut self, row: Row, rows: &mut Vec<Row>) -> Result<(), OutOfBudget> {
        let (shapes, last) = (self.shapes, row.len() - 1);
        let Shape::Or(alternatives) = &shapes[row[last]] else {
            rows.push(row);
            return Ok(());
        };
        let mut pending: Vec<ShapeId> = alternatives.iter().rev().copied().collect();
        while let Some(shape) = pending.pop() {
            self.spend(row.len())?;
            match &shapes[shape] {
                Shape::Or(inner) => pending.extend(inner.iter().rev()),
                _ => rows.push(row[..last].iter().copied().chain([shape]).collect()),
            }
        }
        Ok(())
    }

    fn head(&self, row: &Row) -> Option<Head<'t>> {
        match self.shapes[*row.last()?] {
            Shape::Node(head, _) => Some(head),
            _ => None,
        }
    }

    /// The row for the terms that have this head, or without one for the terms whose head no row
    /// names.
    fn specialize(&self, row: &Row, head: Option<Head>) -> Option<Row> {
        let (last, rest) = row.split_last()?;
        match &self.shapes[*last] {
            Shape::Node(row_head, arguments) => (Some(*row_head) == head)
                .then(|| rest.iter().chain(arguments.iter().rev()).copied().collect()),
            _ => Some(
                rest.iter()
                    .copied()
                    .chain(std::iter::repeat_n(ANY, head.map_or(0, |head| self.shapes.arity(head))))
                    .collect(),
            ),
        }
    }

    fn below(
        &mut self,
        rows: &[Row],
        query: &Row,
        head: Option<Head<'t>>,
        most: usize,
    ) -> Found<'t> {
        self.spend(rows.len())?;
        let rows = rows.iter().filter_map(|row| self.specialize(row, head)).collect();
        let mut found =
            self.uncovered(rows, self.specialize(query, head).unwrap_or_default(), most)?;
        for (witness, head) in found.iter_mut().filter_map(|witness| Some((witness, head?))) {
            let arguments =
                witness.drain(witness.len() - self.shapes.arity(head)..).rev().collect();
            witness.push(Witness::Node(head, arguments));
        }
        Ok(found)
    }

    fn split(&mut self, rows: &[Row], query: &Row, most: usize) -> Found<'t> {
        if let Some(head) = self.head(query) {
            return self.below(rows, query, Some(head), most);
        }
        let mut named: Vec<Head> = rows.iter().filter_map(|row| self.head(row)).collect();
        named.sort_unstable();
        named.dedup();
        let siblings = named
            .iter()
            .find(|&&head| self.shapes.has_siblings(head))
            .map(|&head| self.shapes.siblings(head));
        self.spend(siblings.as_ref().map_or(0, Vec::len))?;
        let literals = named
            .iter()
            .filter_map(|head| if let Head::Literal(text) = head { Some(*text) } else { None });
        let unnamed: Vec<Witness> = match &siblings {
            Some(all) => {
                let open = |&head: &Head<'t>| {
                    Witness::Node(head, vec![Witness::Any; self.shapes.arity(head)])
                };
                all.iter().filter(|head| named.binary_search(head).is_err()).map(open).collect()
            }
            None if named.is_empty() => vec![Witness::Any],
            None => vec![Witness::Other(literals.collect())],
        };
        let mut found = Vec::new();
        if !unnamed.is_empty() {
            let rests = self.below(rows, query, None, most)?;
            // Rows that cover the other heads cover the named ones too.
            if rests.is_empty() {
                return Ok(found);
            }
            let joined = unnamed.iter().flat_map(|first| {
                rests.iter().map(move |rest| rest.iter().chain([first]).cloned().collect())
            });
            found.extend(joined.take(most));
        }
        for head in named
            .into_iter()
            .filter(|head| siblings.is_none() || self.shapes.has_siblings(*head))
            .collect::<Vec<_>>()
        {
            if found.len() < most {
                found.extend(self.below(rows, query, Some(head), most - found.len())?);
            }
        }
        Ok(found)
    }
}
