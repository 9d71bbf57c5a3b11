//! Puts one of Gom's classes together from our members and the user's hooks.

use base::text::Span;
use syntax::{Hook, HookKind};

use super::Generator;
use crate::unit::{Origin, Unit};
use crate::write::{Holder, Writer};
use semantics::resolve::HEADER;

pub(super) struct Class<'a> {
    package: String,
    name: String,
    modifiers: &'static str,
    parent: String,
    pub interfaces: Vec<String>,
    /// The hooks for this class, of any kind.
    pub hooks: Vec<&'a Hook>,
    members: String,
    /// Writes the members that hold the user's Java or rules.
    #[allow(clippy::type_complexity)]
    pub hooked_members: Option<Box<dyn Fn(&mut Writer) + 'a>>,
}

impl Class<'_> {
    pub fn new(package: String, name: &str, modifiers: &'static str, parent: &str) -> Self {
        let (interfaces, hooks, members) = Default::default();
        Self {
            package,
            name: name.into(),
            modifiers,
            parent: parent.into(),
            interfaces,
            hooks,
            members,
            hooked_members: None,
        }
    }

    /// Makes the class of a qualified name.
    pub fn named(qualified: &str, modifiers: &'static str, parent: &str) -> Self {
        let (package, name) = qualified.rsplit_once('.').unwrap_or(("", qualified));
        Self::new(package.into(), name, modifiers, parent)
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// Adds a member, which is written without a margin.
    pub fn member(&mut self, java: impl AsRef<str>) {
        java.as_ref().lines().for_each(|line| self.members.extend(["\n  ", line]));
        self.members.push('\n');
    }

    pub fn overriding(&mut self, head: &str, body: &str) {
        self.member(format!(
            "@java.lang.Override\n{head} {{\n  {}\n}}",
            body.replace('\n', "\n  ")
        ));
    }
}

impl Generator<'_> {
    pub(super) fn write(&self, class: Class) -> Unit {
        let mut unit =
            Unit::new(&class.package, &class.name, Origin::Gom(self.placed.file.clone()));
        unit.modules = self.program.packages.all().to_vec();
        unit.make(&format!(
            "{HEADER} from {}. Do not edit.\npackage {};\n",
            self.placed.file.name(),
            class.package
        ));
        let head = format!("\n{} class {} extends {}", class.modifiers, class.name, class.parent);
        let ours = if class.interfaces.is_empty() {
            String::new()
        } else {
            format!(" implements {}", class.interfaces.join(", "))
        };
        let has_java = |hook: &&Hook| {
            matches!(hook.kind, HookKind::Import | HookKind::Interface | HookKind::Block)
        };
        unit.names_classes = class.hooks.iter().any(has_java) || class.hooked_members.is_some();
        if !unit.names_classes {
            unit.make(&format!("{head}{ours} {{{}}}\n", class.members));
            return unit;
        }
        let mut writer = Writer::new(self.program, &mut unit);
        let [imports, interfaces, blocks] =
            [HookKind::Import, HookKind::Interface, HookKind::Block].map(|kind| {
                let whole = class
                    .hooks
                    .iter()
                    .filter(|hook| hook.kind == kind && !writer.file().is_broken(hook.span));
                let insides = whole.map(|hook| writer.inside_braces(hook.body));
                insides
                    .filter(|&span| syntax::tokens::tokens(writer.text(), span).next().is_some())
                    .collect::<Vec<Span>>()
            });
        for span in imports {
            writer.new_line();
            writer.java_lines(span);
        }
        writer.make(&(head + &ours));
        for (number, span) in interfaces.into_iter().enumerate() {
            writer.make(if number == 0 && ours.is_empty() { " implements " } else { ", " });
            writer.java_lines(span);
        }
        writer.make(" {");
        writer.indent = "  ".into();
        writer.with_holder(Holder::of_gom(), "  ", false, |writer| {
            // A hook's own method comes second, so that javac blames a duplicate on it.
            writer.make(&class.members);
            for span in blocks {
                writer.new_line();
                writer.java_lines(span);
            }
            class.hooked_members.iter().for_each(|write| write(writer));
            writer.make("\n");
        });
        writer.make("}\n");
        unit
    }
}
