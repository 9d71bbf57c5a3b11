//! What Fresh Gom adds to a module with atoms. The classes only describe their binders, and the runtime's
//! `Fresh` does the work.

use semantics::signature::Operator;
use semantics::signature::api::{FreshMethod, Method, Nominal, atoms};
use syntax::Binding;

use super::Generator;
use super::class::Class;

const RUNTIME: &str = "tom.library.freshgom";

impl Generator<'_> {
    fn nominal(&self, sort: &str) -> Option<Nominal> {
        Nominal::of(&self.program.signature, self.module, sort)
    }

    fn sorts_array<'s>(&self, sorts: impl Iterator<Item = &'s str>) -> String {
        format!(
            "new tom.library.gom.Sort[] {{{}}}",
            sorts.map(|sort| self.described(sort)).collect::<Vec<_>>().join(", ")
        )
    }

    pub(super) fn add_fresh_members(&self, sort: &str, class: &mut Class) {
        let (written, twin, is_raw) = match self.nominal(sort) {
            None => return,
            Some(Nominal::Atom) => return class.interfaces.push(format!("{RUNTIME}.Atom")),
            Some(Nominal::Normal { raw }) => (sort.into(), raw, false),
            Some(Nominal::Raw { normal }) => (normal.clone(), normal, true),
        };
        class.interfaces.push(format!("{RUNTIME}.Nominal"));
        let definitions =
            self.module.sorts.iter().filter(|definition| definition.name.text == written);
        let binds = self.sorts_array(
            definitions.flat_map(|definition| &definition.binds).map(|atom| atom.text.as_str()),
        );
        class.overriding("public tom.library.gom.Sort[] $binds()", &format!("return {binds};"));
        class.overriding(
            "public tom.library.gom.Sort $twinSort()",
            &format!("return {};", self.described(&twin)),
        );
        class.overriding("public boolean $isRaw()", &format!("return {is_raw};"));
        if !is_raw {
            class.overriding(
                "public boolean equals(java.lang.Object other)",
                "return alpha(other);",
            );
        }
    }

    pub(super) fn add_roles(&self, operator: &Operator, class: &mut Class) {
        if matches!(self.nominal(&operator.sort), None | Some(Nominal::Atom)) {
            return;
        }
        let letter = |slot| match self.program.binding_of(operator, slot) {
            Some(Binding::Abstraction) => 'A',
            Some(Binding::Inner) => 'I',
            Some(Binding::Outer) => 'O',
            Some(Binding::Neutral) => 'N',
            None => '.',
        };
        let roles: String = (0..operator.slots.len()).map(letter).collect();
        class.overriding("public java.lang.String $roles()", &format!("return \"{roles}\";"));
    }

    pub(super) fn fresh_body(&self, purpose: FreshMethod, method: &Method) -> String {
        let (result, first) = (
            self.java_type(&method.result),
            method.parameters.first().map(|(name, _)| name.as_str()),
        );
        let maps: String = method.parameters.iter().map(|(name, _)| format!(", {name}")).collect();
        let all_atoms = || self.sorts_array(atoms(self.module).map(|atom| atom.as_str()));
        let call = match purpose {
            FreshMethod::NewAtom => {
                let hint = first
                    .map_or("\"x\"", |name| if name == "like" { "like.gethint()" } else { name });
                format!("atom($described(), {hint})")
            }
            FreshMethod::Export => format!("export(this, {}{maps})", all_atoms()),
            FreshMethod::Convert => format!("convert(this, {}{maps})", all_atoms()),
            FreshMethod::Refresh => "refresh(this)".into(),
            FreshMethod::Rename => "rename(this, images)".into(),
            FreshMethod::Alpha => return format!("return {RUNTIME}.Fresh.areAlike(this, other);"),
            FreshMethod::Bound(atom) => {
                return format!("return {RUNTIME}.Fresh.bound(this, {});", self.described(atom));
            }
            FreshMethod::AtomsFor(atom) => {
                return format!("return {RUNTIME}.Fresh.atomsFor(this, {});", self.described(atom));
            }
        };
        format!("return ({result}) {RUNTIME}.Fresh.{call};")
    }
}
