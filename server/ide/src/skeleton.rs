//! The first lines of a file that is still empty.

use base::files::{FileKind, Files, Text};
use base::paths::{folder_of, stem};
use syntax::java::top_level;
use syntax::tokens::{is_keyword, is_word_byte};

/// Returns a title and the text to insert, if the file is blank and its name can be that of a class.
pub fn skeleton(files: &Files, text: &Text) -> Option<(&'static str, String)> {
    let name = stem(&text.file);
    let is_name = name.starts_with(char::is_alphabetic)
        && name.bytes().all(is_word_byte)
        && !is_keyword(name);
    if !text.trim().is_empty() || !is_name {
        return None;
    }
    match text.file.kind() {
        FileKind::Gom => Some((
            "Start a module",
            format!(
                "module {name}\nimports int String\nabstract syntax\n\nTerm = leaf(value:int)\n     | node(left:Term, right:Term)\n"
            ),
        )),
        FileKind::Tom => {
            let neighbours =
                files.projects().files_in(folder_of(&files.projects().address(&text.file)));
            let packages = neighbours
                .iter()
                .filter(|file| file.kind().is_program())
                .map(|file| top_level(files, file).package.clone());
            let package = packages
                .filter(|package| !package.is_empty())
                .map(|package| format!("package {package};\n\n"))
                .next();
            let class = format!(
                "public class {name} {{\n  %include {{ string.tom }}\n\n  public static void main(String[] args) {{\n  }}\n}}\n"
            );
            Some(("Start a class", package.unwrap_or_default() + &class))
        }
        _ => None,
    }
}
