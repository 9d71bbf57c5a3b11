//! Requests that lead somewhere.

use tower_lsp::lsp_types::*;

use super::super::convert::Converter;
use super::{Document, Request};
use base::files::Text;
use ide::rule_files;
use ide::{Place, navigation, references, symbols};
use syntax::outline::{Declared, Kind, Outline, flatten};

pub fn definition(
    request: &Request,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (document, offset) = request.place(&params.text_document_position_params)?;
    let places = match &document {
        Document::Tom(analysis) => {
            navigation::definitions(&request.with_libraries_unless_jdtls(analysis), offset)
        }
        Document::Rules(files, rules) => {
            Vec::from_iter(rule_files::names::definition(files, rules, offset))
        }
    };
    let mut locations: Vec<Location> = places
        .iter()
        .filter_map(|place| request.converter(document.files()).location(place))
        .collect();
    if locations.len() > 1 { Some(locations.into()) } else { locations.pop().map(Into::into) }
}

pub fn type_definition(
    request: &Request,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (analysis, offset) = request.cursor(&params.text_document_position_params)?;
    request
        .converter(analysis.files())
        .location(&navigation::type_definition(&analysis, offset)?)
        .map(Into::into)
}

pub fn references(request: &Request, params: ReferenceParams) -> Option<Vec<Location>> {
    let (document, offset) = request.place(&params.text_document_position)?;
    let (project, with_declarations) =
        (request.project(document.files()), params.context.include_declaration);
    let places = match &document {
        Document::Tom(analysis) => {
            references::references(project, analysis, offset, with_declarations)?
        }
        Document::Rules(_, rules) => {
            rule_files::names::references(project, rules, offset, with_declarations)?
        }
    };
    Some(
        places
            .iter()
            .filter_map(|place| request.converter(document.files()).location(place))
            .collect(),
    )
}

pub fn highlights(
    request: &Request,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let at = &params.text_document_position_params;
    let (document, offset) = match request.near_cursor(at)? {
        (Document::Tom(near), offset) if !references::stays_in_body(&near, offset) => {
            request.place(at)?
        }
        near => near,
    };
    let uses = match &document {
        Document::Tom(analysis) => references::highlights(analysis, offset),
        Document::Rules(_, rules) => rule_files::names::highlights(rules, offset),
    };
    let highlights = uses.into_iter().map(|occurrence| DocumentHighlight {
        range: request.view.range(document.text(), occurrence.span),
        kind: Some(if occurrence.is_declaration {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    });
    Some(highlights.collect())
}

pub fn links(request: &Request, params: DocumentLinkParams) -> Option<Vec<DocumentLink>> {
    let view = request.view;
    // Includes are all in the skeleton.
    let (Document::Tom(analysis), _) = request.near(&params.text_document, Range::default())?
    else {
        return None;
    };
    let link = |(span, target): (_, Place)| DocumentLink {
        range: view.range(analysis.version(), span),
        target: view.url_of(analysis.files(), &target.text.file),
        tooltip: None,
        data: None,
    };
    Some(navigation::links(&analysis).into_iter().map(link).collect())
}

/// Converts a symbol's kind, using only the kinds that every client knows.
pub fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Module => SymbolKind::MODULE,
        Kind::Sort | Kind::Class => SymbolKind::CLASS,
        Kind::Operator | Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Strategy => SymbolKind::FUNCTION,
        Kind::Slot | Kind::Field => SymbolKind::FIELD,
        Kind::Hook | Kind::Method => SymbolKind::METHOD,
        Kind::Interface => SymbolKind::INTERFACE,
        Kind::Enum => SymbolKind::ENUM,
        Kind::Match => SymbolKind::NAMESPACE,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn nested_symbol(request: &Request, text: &Text, entry: Outline) -> DocumentSymbol {
    DocumentSymbol {
        name: entry.name.into(),
        detail: Some(entry.detail).filter(|detail| !detail.is_empty()),
        kind: symbol_kind(entry.kind),
        range: request.view.range(text, entry.span),
        selection_range: request.view.range(text, entry.name_span),
        children: Some(
            entry.children.into_iter().map(|child| nested_symbol(request, text, child)).collect(),
        ),
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn flat_symbol(converter: Converter, place: &Place, entry: &Declared) -> Option<SymbolInformation> {
    let container_name = Some(entry.parent.to_string()).filter(|parent| !parent.is_empty());
    let (name, kind, location) =
        (entry.name.to_string(), symbol_kind(entry.kind), converter.location(place)?);
    Some(SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None })
}

pub fn document_symbols(
    request: &Request,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let (files, text, entries) = match request.rule_file(&params.text_document) {
        Some((files, rules)) => (files, rules.text.clone(), rule_files::display::outline(&rules)),
        None => {
            let (files, text) = request.text_if(&params.text_document, syntax::is_tom)?;
            let entries = ide::analysis::live::outline(&files, &text.file)?;
            (files, text, entries)
        }
    };
    if request.view.abilities.nested_symbols {
        let nested = entries.into_iter().map(|entry| nested_symbol(request, &text, entry));
        return Some(DocumentSymbolResponse::Nested(nested.collect()));
    }
    let symbol = |entry: &Declared| {
        flat_symbol(
            request.converter(&files),
            &Place { text: text.clone(), span: entry.span },
            entry,
        )
    };
    Some(DocumentSymbolResponse::Flat(
        flatten(&entries, &Default::default()).iter().filter_map(symbol).collect(),
    ))
}

pub fn workspace_symbols(
    request: &Request,
    params: WorkspaceSymbolParams,
) -> Option<Vec<SymbolInformation>> {
    let files = &request.view.files;
    let found = symbols::search(request.project(files), &params.query);
    let converter = Converter { view: request.view, files };
    Some(found.iter().filter_map(|(place, entry)| flat_symbol(converter, place, entry)).collect())
}
