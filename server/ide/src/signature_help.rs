use super::Markup;
use super::cursor::{Site, site_at};
use crate::analysis::Analysis;

pub struct SignatureHelp {
    pub label: String,
    /// Each is a part of the label, after the opening bracket.
    pub parameters: Vec<String>,
    pub active: Option<usize>,
    pub documentation: Markup,
}

pub fn signature_help(analysis: &Analysis, offset: u32) -> Option<SignatureHelp> {
    let Site::Term(site) = site_at(analysis.source(), offset) else { return None };
    let signature = analysis.signature();
    let (call, id) = site
        .calls
        .iter()
        .rev()
        .find_map(|call| Some((call, signature.operator(call.operator)?)))?;
    let operator = &signature[id];
    Some(SignatureHelp {
        label: operator.to_string(),
        parameters: operator.parameters(),
        active: if operator.is_list() { Some(0) } else { call.active_slot(operator) },
        documentation: super::hover::operator_docs(signature, id, Markup::default()),
    })
}
