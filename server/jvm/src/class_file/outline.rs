//! Writes what other classes can use of a compiled class as Java: its declarations, without bodies.

use super::signatures::{Imports, Signature, clause};
use super::{Attribute, Class, Member, Reader};

const PUBLIC: usize = 0x1;
const PROTECTED: usize = 0x4;
const STATIC: usize = 0x8;
const FINAL: usize = 0x10;
const VARIADIC: usize = 0x80;
const INTERFACE: usize = 0x200;
const ABSTRACT: usize = 0x400;
const SYNTHETIC: usize = 0x1000;

struct Outliner<'a> {
    read: &'a dyn Fn(&str) -> Option<Vec<u8>>,
    imports: Imports,
}

/// Outlines a top-level class. `read` gives a class file by a path such as `java/util/Map$Entry`.
pub fn outline(class: &str, read: &dyn Fn(&str) -> Option<Vec<u8>>) -> Option<String> {
    let (package, name) = class.rsplit_once('.').unwrap_or(("", class));
    let mut outliner = Outliner { read, imports: Imports::from([(name.into(), class.into())]) };
    let declaration = outliner.class(&class.replace('.', "/"), None)?.join("\n");
    let mut header = String::from("// These declarations were read from a compiled class.\n");
    if !package.is_empty() {
        header += &format!("package {package};\n\n");
    }
    let mut imports: Vec<String> = outliner.imports.into_values().collect();
    imports.retain(|import| import.rsplit_once('.').is_some_and(|(home, _)| home != package));
    imports.sort();
    header.extend(imports.iter().map(|import| format!("import {import};\n")));
    Some(format!("{header}\n{declaration}\n"))
}

fn is_usable(flags: usize) -> bool {
    flags & (PUBLIC | PROTECTED) != 0 && flags & SYNTHETIC == 0
}

fn modifiers(flags: usize) -> String {
    let all =
        [(PUBLIC, "public "), (PROTECTED, "protected "), (STATIC, "static "), (FINAL, "final ")];
    all.into_iter().filter(|(flag, _)| flags & flag != 0).map(|(_, word)| word).collect()
}

impl<'b> Class<'b> {
    fn attribute<'a>(&self, among: &'a [Attribute], name: &str) -> Option<&'a [u8]> {
        let is_named = |it: &&Attribute| self.constants.get(it.name) == Some(&name.as_bytes());
        among.iter().find(is_named).map(|attribute| &attribute.bytes[..])
    }

    /// Returns the path of the class whose number is in the first two of some bytes.
    fn path(&self, number: &[u8]) -> Option<&'b str> {
        self.text(self.constants.get(Reader(number).number(2)?)?)
    }

    /// Writes a list of class numbers as a signature would.
    fn as_signature(&self, numbers: &[u8]) -> String {
        numbers
            .chunks(2)
            .filter_map(|number| self.path(number))
            .map(|path| format!("L{path};"))
            .collect()
    }

    fn generic_signature(&self, among: &[Attribute]) -> Option<&'b str> {
        self.text(self.attribute(among, "Signature")?)
    }
}

impl Outliner<'_> {
    /// Returns the lines of a class. The flags of a nested one are kept by the class around it.
    fn class(&mut self, path: &str, nested_flags: Option<usize>) -> Option<Vec<String>> {
        let bytes = (self.read)(path)?;
        let class = Class::read(&bytes)?;
        let mut reader = Reader(class.middle);
        let flags = nested_flags.unwrap_or(reader.number(2)?);
        let superclass = &reader.take(4)?[2..];
        let interfaces = reader.number(2).and_then(|count| reader.take(2 * count))?;
        let erased = class.as_signature(&[superclass, interfaces].concat());
        let rest = class.generic_signature(&class.attributes).unwrap_or(&erased);
        let mut signature = Signature { rest, imports: &mut self.imports };
        let parameters = signature.type_parameters()?;
        let supertypes = signature.types_until(' ')?;
        let (superclass, interfaces) = supertypes.split_at(supertypes.len().min(1));
        let superclass = if superclass == ["Object"] { &[] } else { superclass };
        let (keyword, above) = match flags & INTERFACE {
            0 => (
                "class",
                clause("extends", superclass, "") + &clause("implements", interfaces, ", "),
            ),
            _ => ("interface", clause("extends", interfaces, ", ")),
        };
        let name = path.rsplit(['/', '$']).next()?;
        let header = format!("{}{keyword} {name}{parameters}{above} {{", modifiers(flags));

        let members = reader.members()?;
        let members = members.iter().chain(&class.methods);
        let mut inside: Vec<String> =
            members.filter_map(|member| self.member(&class, name, member)).collect();
        let nested =
            class.attribute(&class.attributes, "InnerClasses").and_then(|all| all.get(2..));
        for entry in nested.unwrap_or_default().chunks_exact(8) {
            let (inner, flags) = (class.path(entry)?, Reader(&entry[6..]).number(2)?);
            let is_own = inner.rsplit_once('$').is_some_and(|(outer, _)| outer == path);
            if is_own && is_usable(flags) {
                inside.extend(self.class(inner, Some(flags)).into_iter().flatten());
            }
        }
        let inside = inside.into_iter().map(|line| format!("  {line}"));
        Some([header].into_iter().chain(inside).chain(["}".into()]).collect())
    }

    fn member(&mut self, class: &Class, class_name: &str, member: &Member) -> Option<String> {
        let flags = Reader(member.head).number(2).filter(|&flags| is_usable(flags))?;
        let (name, modifiers) = (class.text(&member.head[2..])?, modifiers(flags));
        let mut rest = class
            .generic_signature(&member.attributes)
            .or(class.text(&member.head[4..]))?
            .to_owned();
        if !rest.contains('^')
            && let Some(thrown) = class.attribute(&member.attributes, "Exceptions")
        {
            rest += &class.as_signature(thrown.get(2..)?);
        }
        let mut signature = Signature { rest: &rest, imports: &mut self.imports };
        let generic = signature.type_parameters()?;
        if !signature.skip('(') {
            return Some(format!("{modifiers}{} {name};", signature.next_type()?));
        }
        let mut parameters = signature.types_until(')')?;
        if let Some(last) = parameters.last_mut().filter(|_| flags & VARIADIC != 0) {
            *last = format!("{}...", last.strip_suffix("[]")?);
        }
        let named = |(number, written)| format!("{written} arg{number}");
        let parameters = parameters.iter().enumerate().map(named).collect::<Vec<_>>().join(", ");
        let (result, thrown) =
            (signature.next_type()?, clause("throws", &signature.types_until(' ')?, ", "));
        // The one abstract method of an interface gives a lambda the types of its parameters.
        let modifiers = modifiers + if flags & ABSTRACT == 0 { "" } else { "abstract " };
        let space = if generic.is_empty() { "" } else { " " };
        Some(match name {
            "<init>" => {
                format!("{modifiers}{generic}{space}{class_name}({parameters}){thrown} {{}}")
            }
            _ => format!("{modifiers}{generic}{space}{result} {name}({parameters}){thrown};"),
        })
    }
}
