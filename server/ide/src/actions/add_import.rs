//! `List<String> names;` becomes `import java.util.List; … List<String> names;`.

use base::diagnostic::{Code, Diagnostic};
use syntax::tokens::is_identifier;

use super::Offers;
use crate::imports::{self, Imports};

const MOST_OFFERED: usize = 5;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    let analysis = offers.analysis;
    let name = &analysis.text()[diagnostic.span];
    let may_be_class = name.starts_with(char::is_uppercase) && is_identifier(name);
    if !may_be_class
        || !matches!(diagnostic.code, Code::Java | Code::UnknownName | Code::MissingLibrary)
    {
        return;
    }
    let java = analysis.java_at(diagnostic.span.start);
    let Some(imports) = Imports::of(analysis, java.root()) else { return };
    let classes = imports::classes(offers.project, analysis, &|simple| simple == name);
    if !classes.iter().any(|class| imports.has(class)) {
        for class in classes.iter().filter(|class| imports.can_add(class)).take(MOST_OFFERED) {
            offers.add(&format!("Import `{class}`"), vec![imports.adding(class)]);
        }
    }
}
