//! A line with a warning gets `// tom-lsp: allow(code)` above it.

use super::{Offers, indentation};
use base::diagnostic::{Code, Diagnostic, Severity};
use base::text::{Edit, line_around};
use syntax::NodeKind;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    let (text, start) = (offers.analysis.text(), diagnostic.span.start);
    let line = line_around(text, start);
    // A comment in a template would be part of its text.
    let is_in_template = offers
        .analysis
        .file()
        .regions
        .iter()
        .any(|region| region.kind == NodeKind::Template && region.span.touches(line.start));
    if diagnostic.severity == Severity::Warning
        && diagnostic.code != Code::BadSuppression
        && !is_in_template
    {
        let comment =
            format!("{}// tom-lsp: allow({})\n", indentation(text, start), diagnostic.code);
        offers.add(
            &format!("Allow `{}` on this line", diagnostic.code),
            vec![Edit::insert(line.start, comment)],
        );
    }
}
