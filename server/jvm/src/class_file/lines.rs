//! Makes a class file name the user's file and lines in place of the generated Java's.
//!
//! A class has one `SourceFile`. If several files feed it, the lines of each further file are numbered on
//! from the end of the one before, and a source map (JSR 45) tells debuggers so. The map's
//! vendor section lists the code that only tests patterns, which a breakpoint passes over.

use std::fmt::Write;

use super::{Attribute, Class, Reader, write_attributes};

/// Where the lines of one generated file come from.
#[derive(Default, Hash)]
pub struct Origins {
    /// Each of the user's files: its name, its path below the source root, and its number of lines.
    pub files: Vec<(String, String, u32)>,
    /// For each generated line, the position of a file and a line of it. Lines count from 0.
    pub lines: Vec<Option<(usize, u32)>>,
    /// The generated lines that test a pattern or bind its variables, in order.
    pub tests: Vec<u32>,
}

impl Origins {
    /// Whether the lines come from more than one file.
    pub fn is_mixed(&self) -> bool {
        let mut files = self.lines.iter().flatten().map(|(file, _)| file);
        files.next().is_some_and(|first| files.any(|file| file != first))
    }
}

pub struct Relocated {
    pub bytes: Vec<u8>,
    /// A line for each further file, with the number that its lines are counted on from, and its name.
    pub further_files: String,
}

impl Class<'_> {
    /// Replaces the number of each line, or drops it. `new_line` also gets the method's name and descriptor,
    /// and the index of the line's code. Returns `None` if the class is malformed.
    fn renumber(
        &mut self,
        mut new_line: impl FnMut(usize, &str, usize) -> Option<u16>,
    ) -> Option<()> {
        let is_named = |attribute: &&mut Attribute, name: &str| {
            self.constants.get(attribute.name) == Some(&name.as_bytes())
        };
        let text =
            |bytes| Some(String::from_utf8_lossy(self.constants.get(Reader(bytes).number(2)?)?));
        for method in &mut self.methods {
            let name = text(&method.head[2..])?.into_owned() + &text(&method.head[4..])?;
            let Some(code) =
                method.attributes.iter_mut().find(|attribute| is_named(attribute, "Code"))
            else {
                continue;
            };
            let mut reader = Reader(code.bytes.get(4..)?);
            let length = reader.number(4)?;
            reader.take(length)?;
            let handlers = reader.number(2)?;
            reader.take(8 * handlers)?;
            let start = code.bytes.len() - reader.0.len();
            let mut inner = reader.attributes()?;
            for table in inner.iter_mut().filter(|attribute| is_named(attribute, "LineNumberTable"))
            {
                let entries = table.bytes.get(2..)?.chunks_exact(4);
                let renumbered = entries.filter_map(|entry| {
                    let (index, line) = (Reader(entry).number(2)?, Reader(&entry[2..]).number(2)?);
                    Some([&entry[..2], &new_line(line, &name, index)?.to_be_bytes()].concat())
                });
                let kept: Vec<Vec<u8>> = renumbered.collect();
                table.bytes =
                    (kept.len() as u16).to_be_bytes().into_iter().chain(kept.concat()).collect();
            }
            code.bytes.truncate(start);
            write_attributes(&inner, &mut code.bytes);
        }
        Some(())
    }
}

/// Returns a class with the user's lines, or `None` if it has none of them.
pub fn relocate(bytes: &[u8], origins: &Origins) -> Option<Relocated> {
    let origin = |line: usize| *origins.lines.get(line.checked_sub(1)?)?;
    let (mut feeding, mut tests) = (Vec::new(), String::new());
    Class::read(bytes)?.renumber(|line, method, index| {
        if origin(line).is_some() && origins.tests.binary_search(&(line as u32 - 1)).is_ok() {
            _ = writeln!(tests, "{method} {index}");
        }
        feeding.extend(origin(line).map(|(file, _)| file));
        None
    })?;
    feeding.sort();
    feeding.dedup();
    let start_of = |file| {
        feeding
            .iter()
            .take_while(|&&earlier| earlier != file)
            .map(|&earlier| origins.files[earlier].2)
            .sum::<u32>()
    };
    let mut class = Class::read(bytes)?;
    class.renumber(|line, _, _| {
        origin(line).and_then(|(file, line)| u16::try_from(start_of(file) + line + 1).ok())
    })?;
    // The JVM's own UTF-8 differs beyond the first plane.
    let name = origins.files[*feeding.first()?].0.replace(|c: char| c.len_utf16() > 1, "?");
    let source_file = class
        .attributes
        .iter_mut()
        .find(|attribute| class.constants.get(attribute.name) == Some(&&b"SourceFile"[..]))?;
    source_file.bytes = (class.constants.len() as u16).to_be_bytes().into();
    let (mut files, mut lines, mut further_files) = (String::new(), String::new(), String::new());
    for (&file, number) in feeding.iter().zip(1..) {
        let ((name, path, count), start) = (&origins.files[file], start_of(file));
        _ = writeln!(files, "+ {number} {name}\n{path}");
        _ = writeln!(lines, "1#{number},{count}:{}", start + 1);
        if number > 1 {
            _ = writeln!(further_files, "{start} {name}");
        }
    }
    let map = format!("SMAP\n{name}\nTom\n*S Tom\n*F\n{files}*L\n{lines}*V\ntom-lsp\n{tests}*E\n")
        .replace(|c: char| c.len_utf16() > 1, "?");
    class.attributes.push(Attribute { name: class.constants.len() + 1, bytes: map.into_bytes() });
    Some(Relocated { bytes: class.write(&[&name, "SourceDebugExtension"])?, further_files })
}

/// Lists the user's lines that a relocated class has code for, each with the path of its file. Lines count
/// from 1.
pub fn user_lines(bytes: &[u8]) -> Option<Vec<(String, u32)>> {
    let mut class = Class::read(bytes)?;
    let is_map = |attribute: &&Attribute| {
        class.constants.get(attribute.name) == Some(&&b"SourceDebugExtension"[..])
    };
    let map = String::from_utf8_lossy(&class.attributes.iter().find(is_map)?.bytes).into_owned();
    let (files, lines) = map.split_once("*F\n")?.1.split_once("*L\n")?;
    let starts = lines.lines().map_while(|line| line.split_once(':')?.1.parse::<u32>().ok());
    let files: Vec<(&str, u32)> = files.lines().skip(1).step_by(2).zip(starts).collect();
    let mut found = Vec::new();
    class.renumber(|line, _, _| {
        let (path, start) = files.iter().rfind(|(_, start)| *start <= line as u32)?;
        found.push((path.to_string(), line as u32 - start + 1));
        None
    })?;
    Some(found)
}
