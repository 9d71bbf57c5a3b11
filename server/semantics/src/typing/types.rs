//! Decorated sorts: section 2.1 of the paper.

use crate::signature::{OperatorId, Signature, SortId};

/// `s^g`, or `s^?` without a decoration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub sort: SortId,
    pub decoration: Option<OperatorId>,
}

impl Type {
    pub fn plain(sort: SortId) -> Self {
        Self { sort, decoration: None }
    }

    /// `s^g <: t^h` when `s` is `t` or below it, and `g = h` or `h = ?`.
    pub fn is_subtype(self, of: Type, signature: &Signature) -> bool {
        signature.hierarchy.is_subsort(self.sort, of.sort)
            && (of.decoration.is_none() || self.decoration == of.decoration)
    }

    /// Prints the type, and leaves `^?` out.
    pub fn show(self, signature: &Signature) -> String {
        let sort = &signature[self.sort].name;
        self.decoration.map_or_else(
            || sort.to_string(),
            |operator| format!("{sort}^{}", signature[operator].name),
        )
    }
}
