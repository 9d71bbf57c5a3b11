//! The lowering keeps everything that gives a program its meaning.

use crate::{Binding, File, HookKind, ListTheory, TermKind, Theory, Xml, parse};

fn lowered(text: &str) -> File {
    let file = parse(text);
    assert_eq!(file.errors, []);
    file
}

#[test]
fn xml_keeps_its_names_and_tells_attributes_from_children() {
    let text = "%match(s) { <(a|b:c) id=x>(y, #TEXT(z))</(a|b:c)> -> { } }";
    let file = lowered(text);
    let TermKind::Xml(xml) = &file.terms.last().unwrap().kind else { panic!("{file:?}") };
    let Xml::Element { names, attributes, children } = &**xml else { panic!("{xml:?}") };
    assert_eq!(names.iter().map(|name| &*name.text).collect::<Vec<_>>(), ["a", "b:c"]);
    let written = |list: &crate::XmlList| {
        (list.items.iter().map(|&item| &text[file[item].span]).collect(), list.is_explicit)
    };
    assert_eq!(
        [written(attributes), written(children)],
        [(vec!["id=x"], false), (vec!["y", "#TEXT(z)"], true)]
    );
}

#[test]
fn a_list_keeps_its_theory() {
    let file = lowered("%match(s) { l(), l?(), l??() -> { } }");
    let theories: Vec<_> = file
        .terms
        .iter()
        .filter_map(|term| term.kind.application())
        .map(|list| list.theory)
        .collect();
    assert_eq!(theories, [None, Some(Theory::NeutralElement), Some(Theory::Commutativity)]);
}

#[test]
fn a_module_keeps_its_binders_labels_and_kinds_of_hook() {
    let file = lowered(
        "module M abstract syntax T = f(a:<P>, inner b:T, outer c:T, neutral d:int, outer:T) | l(<P>*)
         l:ACU() { } sort T:graphrules(S, Fail) { x:g(y) -> g(&x) }",
    );
    let operators: Vec<_> = file.modules[0].operators().collect();
    let bindings: Vec<_> = operators[0].domain.slots().iter().map(|slot| slot.binding).collect();
    assert_eq!(
        bindings,
        [
            Some(Binding::Abstraction),
            Some(Binding::Inner),
            Some(Binding::Outer),
            Some(Binding::Neutral),
            None
        ]
    );
    assert!(operators[1].has_abstractions);
    let kinds: Vec<_> = file.modules[0].hooks.iter().map(|hook| hook.kind).collect();
    assert_eq!(
        kinds,
        [HookKind::Theory(ListTheory::AssociativeCommutativeUnit), HookKind::GraphRules]
    );
    assert!(
        matches!(&file.labels[..], [(term, label)] if label.text == "x" && file[*term].kind.application().is_some())
    );
    assert!(
        file.terms
            .iter()
            .any(|term| matches!(&term.kind, TermKind::Reference(label) if label.text == "x"))
    );
}
