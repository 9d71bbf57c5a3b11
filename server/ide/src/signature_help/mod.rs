//! The slots of the operator, or the parameters of the method, whose arguments are being typed.

mod java;

use super::Markup;
use crate::analysis::Analysis;
use semantics::signature::Operator;
use syntax::cursor::{Call, Site};

pub struct SignatureHelp {
    pub label: String,
    /// Each is a part of the label, after the opening bracket.
    pub parameters: Vec<String>,
    pub active: Option<usize>,
    pub documentation: Markup,
}

/// Lists what the call around an offset may mean, the likeliest first.
pub fn signature_help(analysis: &Analysis, offset: u32) -> Vec<SignatureHelp> {
    let methods = java::overloads(analysis, offset);
    if methods.is_empty() { Vec::from_iter(of_operator(analysis, offset)) } else { methods }
}

fn of_operator(analysis: &Analysis, offset: u32) -> Option<SignatureHelp> {
    let Site::Term(site) = analysis.source().site_at(offset) else { return None };
    let signature = analysis.signature();
    let (call, id) = site
        .calls
        .iter()
        .rev()
        .find_map(|call| Some((call, signature.operator(&call.operator)?)))?;
    let operator = &signature[id];
    Some(SignatureHelp {
        label: operator.to_string(),
        parameters: operator.parameters(),
        active: if operator.is_list() { Some(0) } else { active_slot(call, operator) },
        documentation: super::hover::operator_docs(signature, id, Markup::default()),
    })
}

pub(crate) fn active_slot(call: &Call, operator: &Operator) -> Option<usize> {
    match call.by_slot {
        true => operator.slot(call.slot.as_ref()?),
        false => Some(call.commas).filter(|&at| at < operator.slots.len()),
    }
}
