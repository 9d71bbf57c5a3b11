//! Type hierarchies, call hierarchies and implementations.

use base::text::Span;
use ide::hierarchy::{self, Member};
use ide::{Analysis, Project, calls};
use tower_lsp::lsp_types::*;

use super::navigation::symbol_kind;
use super::{Request, path_of};

/// `seen_from` is kept in each item, since a sort's subsorts depend on what a file includes.
fn item(
    request: &Request,
    analysis: &Analysis,
    member: Member,
    seen_from: &Url,
) -> Option<TypeHierarchyItem> {
    let Location { uri, range: selection_range } =
        request.converter(analysis.files()).location(&member.place)?;
    Some(TypeHierarchyItem {
        name: member.name.into(),
        kind: symbol_kind(member.kind),
        tags: None,
        detail: Some(member.detail).filter(|detail| !detail.is_empty()),
        uri,
        range: request.view.range(&member.place.text, member.declaration),
        selection_range,
        data: Some(seen_from.as_str().into()),
    })
}

fn call_item(
    request: &Request,
    analysis: &Analysis,
    member: Member,
    seen_from: &Url,
) -> Option<CallHierarchyItem> {
    let TypeHierarchyItem { name, kind, detail, uri, range, selection_range, .. } =
        item(request, analysis, member, seen_from)?;
    Some(CallHierarchyItem {
        name,
        kind,
        tags: None,
        detail,
        uri,
        range,
        selection_range,
        data: None,
    })
}

/// Returns the analysis of an item's own file, which may be closed or plain Java, and the offset of its name.
fn home(request: &Request, uri: &Url, name: Range) -> Option<(Analysis, u32)> {
    let (files, file) = request.view.files.seen_from(&path_of(uri));
    let analysis = Analysis::of(&files, &file).ok()?;
    let offset = request.view.offset(analysis.version(), name.start);
    Some((analysis, offset))
}

pub fn prepare_types(
    request: &Request,
    params: TypeHierarchyPrepareParams,
) -> Option<Vec<TypeHierarchyItem>> {
    let at = params.text_document_position_params;
    let (analysis, offset) = request.cursor(&at)?;
    Some(vec![item(
        request,
        &analysis,
        hierarchy::prepare(&analysis, offset)?,
        &at.text_document.uri,
    )?])
}

fn relatives(
    request: &Request,
    asked: TypeHierarchyItem,
    of_sort: fn(&Analysis, &str) -> Vec<Member>,
    of_class: fn(Project, &Analysis, u32) -> Option<Vec<Member>>,
) -> Option<Vec<TypeHierarchyItem>> {
    let seen_from =
        asked.data.and_then(|data| serde_json::from_value(data).ok()).unwrap_or(asked.uri.clone());
    let (home, offset) = home(request, &asked.uri, asked.selection_range)?;
    let of_tom = || {
        Some(of_sort(
            &request.analysis(&TextDocumentIdentifier::new(seen_from.clone()))?,
            &asked.name,
        ))
    };
    let members = of_class(request.project(home.files()), &home, offset).or_else(of_tom)?;
    Some(
        members.into_iter().filter_map(|member| item(request, &home, member, &seen_from)).collect(),
    )
}

pub fn supertypes(
    request: &Request,
    params: TypeHierarchySupertypesParams,
) -> Option<Vec<TypeHierarchyItem>> {
    relatives(request, params.item, hierarchy::supersorts, |_, home, offset| {
        hierarchy::superclasses(home, offset)
    })
}

pub fn subtypes(
    request: &Request,
    params: TypeHierarchySubtypesParams,
) -> Option<Vec<TypeHierarchyItem>> {
    relatives(request, params.item, hierarchy::subsorts, hierarchy::subclasses)
}

pub fn implementations(
    request: &Request,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (analysis, offset) = request.cursor(&params.text_document_position_params)?;
    let places = hierarchy::implementations(request.project(analysis.files()), &analysis, offset)?;
    let converter = request.converter(analysis.files());
    Some(places.iter().filter_map(|place| converter.location(place)).collect::<Vec<_>>().into())
}

pub fn prepare_calls(
    request: &Request,
    params: CallHierarchyPrepareParams,
) -> Option<Vec<CallHierarchyItem>> {
    let at = params.text_document_position_params;
    let (analysis, offset) = request.cursor(&at)?;
    Some(vec![call_item(
        request,
        &analysis,
        calls::prepare(&analysis, offset)?,
        &at.text_document.uri,
    )?])
}

pub fn incoming_calls(
    request: &Request,
    asked: CallHierarchyItem,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let (home, offset) = home(request, &asked.uri, asked.selection_range)?;
    let call = |(caller, spans): (Member, Vec<Span>)| {
        let from_ranges =
            spans.iter().map(|&span| request.view.range(&caller.place.text, span)).collect();
        Some(CallHierarchyIncomingCall {
            from: call_item(request, &home, caller, &asked.uri)?,
            from_ranges,
        })
    };
    Some(
        calls::incoming(request.project(home.files()), &home, offset)
            .into_iter()
            .filter_map(call)
            .collect(),
    )
}

pub fn outgoing_calls(
    request: &Request,
    asked: CallHierarchyItem,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (home, offset) = home(request, &asked.uri, asked.selection_range)?;
    let call = |(callee, spans): (Member, Vec<Span>)| {
        let from_ranges =
            spans.iter().map(|&span| request.view.range(home.version(), span)).collect();
        Some(CallHierarchyOutgoingCall {
            to: call_item(request, &home, callee, &asked.uri)?,
            from_ranges,
        })
    };
    Some(calls::outgoing(&home, offset).into_iter().filter_map(call).collect())
}
