//! The sorts above and below a sort, as one file sees them.

use smol_str::SmolStr;

use super::{Place, place};
use crate::analysis::Analysis;
use base::text::Span;
use semantics::signature::SortId;

pub struct Member {
    pub name: SmolStr,
    pub place: Place,
    pub declaration: Span,
}

fn member(analysis: &Analysis, id: SortId) -> Option<Member> {
    let sort = &analysis.signature()[id];
    Some(Member {
        name: sort.name.clone(),
        place: place(analysis, sort.location.as_ref()?)?,
        declaration: sort.declaration,
    })
}

pub fn prepare(analysis: &Analysis, offset: u32) -> Option<Member> {
    member(analysis, super::navigation::sort_at(analysis, offset)?)
}

pub fn supersorts(analysis: &Analysis, name: &str) -> Vec<Member> {
    let signature = analysis.signature();
    signature
        .sort(name)
        .and_then(|sort| member(analysis, signature.hierarchy.parent(sort)?))
        .into_iter()
        .collect()
}

pub fn subsorts(analysis: &Analysis, name: &str) -> Vec<Member> {
    let signature = analysis.signature();
    let is_child = |sort: &SortId| {
        signature.hierarchy.parent(*sort).is_some_and(|parent| signature[parent].name == name)
    };
    signature.sorts().filter(is_child).filter_map(|sort| member(analysis, sort)).collect()
}
