//! XML notation, as the operators of `TNode` that it stands for.
//!
//! `<a id=x>p q</a>` is `ElementNode[Name="a", AttrList=concTNode(_*, AttributeNode[Name="id", Value=x], _*),
//! ChildList=concTNode(_*, p, _*, q, _*)]`. A list in parentheses gets no `_*`. Attributes are kept in the
//! order of their names.

use base::text::Span;
use semantics::signature::{OperatorId, Signature};
use smol_str::format_smolstr;
use syntax::{File, Name, TermId, TermKind, Xml, XmlList};

use super::Lowering;
use crate::plan::{Item, Pattern, PatternKind};

/// An XML node as an application, for patterns and for terms alike.
pub(crate) struct XmlNode<'x> {
    pub operator: OperatorId,
    /// The names that the slot `Name` may have.
    pub names: &'x [Name],
    /// The slots that hold strings.
    pub strings: Vec<(&'static str, TermId)>,
    /// The slots that hold lists, each with its items and whether they are all written.
    pub lists: Vec<(&'static str, Vec<TermId>, bool)>,
}

pub(crate) fn xml_node<'x>(
    file: &File,
    signature: &Signature,
    xml: &'x Xml,
) -> Option<XmlNode<'x>> {
    let node = |operator, names, strings, lists| {
        Some(XmlNode { operator: signature.operator(operator)?, names, strings, lists })
    };
    match xml {
        Xml::Element { names, attributes, children } => {
            let lists = vec![
                ("AttrList", by_name(file, attributes), attributes.is_explicit),
                ("ChildList", children.items.clone(), children.is_explicit),
            ];
            node("ElementNode", names, vec![], lists)
        }
        Xml::Attribute { name, value } => {
            node("AttributeNode", std::slice::from_ref(name), vec![("Value", *value)], vec![])
        }
        Xml::Node { kind, data } => match (&*kind.text, &data[..]) {
            ("#TEXT", &[data]) => node("TextNode", &[], vec![("Data", data)], vec![]),
            ("#COMMENT", &[data]) => node("CommentNode", &[], vec![("Data", data)], vec![]),
            ("#PROCESSING-INSTRUCTION", &[target, data]) => node(
                "ProcessingInstructionNode",
                &[],
                vec![("Target", target), ("Data", data)],
                vec![],
            ),
            _ => None,
        },
    }
}

/// Sorts the named attributes. A variable among them keeps its place.
fn by_name(file: &File, attributes: &XmlList) -> Vec<TermId> {
    let name = |item: TermId| match &file[file.unaliased(item)].kind {
        TermKind::Xml(xml) if let Xml::Attribute { name, .. } = &**xml => Some(name.text.clone()),
        _ => None,
    };
    let mut named: Vec<TermId> =
        attributes.items.iter().copied().filter(|&item| name(item).is_some()).collect();
    named.sort_by_key(|&item| name(item));
    let mut named = named.into_iter();
    attributes
        .items
        .iter()
        .map(|&item| name(item).and_then(|_| named.next()).unwrap_or(item))
        .collect()
}

impl Lowering<'_> {
    pub(super) fn xml(&self, xml: &Xml, span: Span) -> Option<PatternKind> {
        let node = xml_node(self.file, self.signature, xml)?;
        let slot = |name| Some(vec![self.signature[node.operator].slot(name)?]);
        let mut arguments = Vec::new();
        if node.names.iter().any(|name| name.text != "_") {
            let names =
                node.names.iter().map(|name| format_smolstr!("\"{}\"", name.text)).collect();
            arguments.push((slot("Name")?, Pattern { kind: PatternKind::Literals(names), span }));
        }
        for &(name, value) in &node.strings {
            arguments.push((slot(name)?, self.pattern(value, self.signature.sort("String"))?));
        }
        for (name, terms, is_explicit) in
            node.lists.iter().filter(|(_, terms, is_explicit)| *is_explicit || !terms.is_empty())
        {
            let operator = self.signature.operator("concTNode")?;
            let mut items = Vec::new();
            terms.iter().try_for_each(|&term| self.add_item(operator, term, &mut items))?;
            let items = if *is_explicit { items } else { with_gaps(items, span) };
            arguments.push((
                slot(name)?,
                Pattern { kind: PatternKind::List { operator, theory: None, items }, span },
            ));
        }
        Some(PatternKind::Application { operators: vec![node.operator], arguments })
    }
}

/// Puts `_*` around each element, except beside a star.
fn with_gaps(items: Vec<Item>, span: Span) -> Vec<Item> {
    let gap = || Item { pattern: Pattern { kind: PatternKind::Anything, span }, is_sublist: true };
    let mut all: Vec<Item> = Vec::new();
    for item in items {
        if !item.is_sublist && all.last().is_none_or(|last| !last.is_sublist) {
            all.push(gap());
        }
        all.push(item);
    }
    if all.last().is_none_or(|last| !last.is_sublist) {
        all.push(gap());
    }
    all
}
