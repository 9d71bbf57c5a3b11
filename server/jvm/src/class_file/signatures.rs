//! Turns the types in a class file, such as `Ljava/util/List<TE;>;`, into Java's `List<E>`.

use std::collections::BTreeMap;

/// The classes that are written by their simple names, each with its qualified name.
pub type Imports = BTreeMap<String, String>;

/// Reads a signature from left to right. A descriptor is a signature without type arguments.
pub struct Signature<'a> {
    pub rest: &'a str,
    pub imports: &'a mut Imports,
}

impl<'a> Signature<'a> {
    /// Passes over a character if it comes next, and returns whether it did.
    pub fn skip(&mut self, character: char) -> bool {
        self.rest.strip_prefix(character).map(|rest| self.rest = rest).is_some()
    }

    fn name(&mut self) -> Option<&'a str> {
        let (name, rest) = self.rest.split_at(self.rest.find([';', '<', '.', ':'])?);
        self.rest = rest;
        Some(name)
    }

    /// Reads types up to a closing character, or else to the end.
    pub fn types_until(&mut self, closing: char) -> Option<Vec<String>> {
        let mut types = Vec::new();
        while !self.skip(closing) && !self.rest.is_empty() {
            types.push(self.next_type()?);
        }
        Some(types)
    }

    pub fn next_type(&mut self) -> Option<String> {
        let (tag, rest) = self.rest.split_at_checked(1)?;
        self.rest = rest;
        Some(match tag {
            "B" => "byte".into(),
            "C" => "char".into(),
            "D" => "double".into(),
            "F" => "float".into(),
            "I" => "int".into(),
            "J" => "long".into(),
            "S" => "short".into(),
            "V" => "void".into(),
            "Z" => "boolean".into(),
            "*" => "?".into(),
            "+" => format!("? extends {}", self.next_type()?),
            "-" => format!("? super {}", self.next_type()?),
            "[" => format!("{}[]", self.next_type()?),
            "^" => self.next_type()?,
            "T" => self.name().filter(|_| self.skip(';'))?.into(),
            "L" => self.class()?,
            _ => return None,
        })
    }

    fn class(&mut self) -> Option<String> {
        let path = self.name()?;
        let mut written = self.imported(path);
        while !self.skip(';') {
            written += &match self.skip('<') {
                true => format!("<{}>", self.types_until('>')?.join(", ")),
                false => format!(".{}", self.skip('.').then(|| self.name())??),
            };
        }
        Some(written)
    }

    /// Returns the shortest name for a path such as `java/util/Map$Entry`, and imports its class.
    fn imported(&mut self, path: &str) -> String {
        let (top, nested) = path.split_at(path.find('$').unwrap_or(path.len()));
        let qualified = top.replace('/', ".");
        let simple = top.rsplit('/').next().unwrap_or(top);
        let owner = self.imports.entry(simple.into()).or_insert_with(|| qualified.clone());
        format!(
            "{}{}",
            if *owner == qualified { simple } else { &qualified },
            nested.replace('$', ".")
        )
    }

    /// Reads the type parameters of a class or a method. The result is empty if there are none.
    pub fn type_parameters(&mut self) -> Option<String> {
        if !self.skip('<') {
            return Some(String::new());
        }
        let mut parameters = Vec::new();
        while !self.skip('>') {
            let (name, mut bounds) =
                (self.name().filter(|_| self.rest.starts_with(':'))?, Vec::new());
            while self.skip(':') {
                // The first bound is left empty if the others are interfaces.
                if !self.rest.starts_with(':') {
                    bounds.push(self.next_type()?);
                }
            }
            bounds.retain(|bound| bound != "Object");
            parameters.push(format!("{name}{}", clause("extends", &bounds, " & ")));
        }
        Some(format!("<{}>", parameters.join(", ")))
    }
}

/// Returns a clause such as ` throws A, B`, which is empty if there are no types.
pub fn clause(keyword: &str, types: &[String], separator: &str) -> String {
    if types.is_empty() { String::new() } else { format!(" {keyword} {}", types.join(separator)) }
}
