//! Programs whose meaning is plain, and that Tom 2.10 or its Gom refuses. They are warnings, since
//! another version of Tom may take them.

mod backquotes;
mod declarations;
mod modules;
mod patterns;
mod subjects;
mod terms;

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

use super::Context;
use syntax::{Match, MatchKind};

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let mut refusals = Vec::new();
    for block in matches {
        match block.kind {
            MatchKind::GraphRewrite => continue,
            MatchKind::Rewrite => modules::check_rules(context, block, &mut refusals),
            _ => terms::check_outside_backquotes(context, block, &mut refusals),
        }
        subjects::check(context, block, &mut refusals);
        patterns::check(context, block, &mut refusals);
    }
    backquotes::check(context, &mut refusals);
    declarations::check(context, &mut refusals);
    context.file.modules.iter().for_each(|module| modules::check(context, module, &mut refusals));
    found.extend(refusals.into_iter().filter(|warning| context.is_sound(warning.span)));
}

fn refused(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::CompilerRejects, span, format!("Tom 2.10 refuses {what}"))
}
