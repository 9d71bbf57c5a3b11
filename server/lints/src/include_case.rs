//! Warns of an include that is found only because the disk ignores the case of names.

use base::diagnostic::{Code, Diagnostic};
use base::files::FileKind;
use base::system::{IGNORES_CASE, differ_in_case_only};
use base::text::Edit;
use syntax::Match;

use crate::Context;

pub fn check(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let nodes = &context.signature.graph.nodes;
    let here = nodes.iter().find(|node| {
        IGNORES_CASE && std::ptr::eq::<syntax::File>(&node.source.syntax, context.file)
    });
    for link in here.iter().flat_map(|node| &node.links).filter(|link| link.importer.is_none()) {
        let target = link.target.as_ref().ok().map(|&target| &nodes[target].source.id);
        // The mapping of a Gom module is no file, so it has no spelling on the disk.
        let Some(target) =
            target.filter(|target| target.kind() != FileKind::Gom && link.target_module.is_none())
        else {
            continue;
        };
        let mut parts: Vec<&str> = link.name.text.split(['/', '\\']).collect();
        for (written, real) in
            parts.iter_mut().rev().zip(target.iter().rev().filter_map(|part| part.to_str()))
        {
            if differ_in_case_only(written, real) {
                *written = real;
            }
        }
        let right = parts.join("/");
        if right != link.name.text.replace('\\', "/") {
            let message = format!(
                "the file is spelt `{right}`, so this include fails where case matters, as on Linux"
            );
            let warning = Diagnostic::new(Code::IncludeCase, link.name.span, message);
            found.push(
                warning.fix(format!("Change to `{right}`"), Edit::replace(link.name.span, right)),
            );
        }
    }
}
