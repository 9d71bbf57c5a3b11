//! Annotated source excerpts.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Entry, Source, lines, printable};
use base::diagnostic::Severity;
use base::text::{Span, line_around};

/// A longer line is generated, and takes long to lay out.
const LONGEST_LINE: u32 = 2_000;

/// Places this close share an excerpt.
const NEARBY_LINES: u32 = 40;

pub fn render(entry: &Entry) -> String {
    let Entry { source, diagnostic, related } = entry;
    let is_printable =
        |source: &Source, span: Span| line_around(source.text, span.start).len() <= LONGEST_LINE;
    if !is_printable(source, diagnostic.span) {
        return lines::concise(entry) + "\n";
    }
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::INFO,
    };
    let line = |span: Span| source.text.lines().line_of(span.start);
    let related = related.iter().filter(|(file, related)| is_printable(file, related.span));
    let (near, far): (Vec<_>, Vec<_>) = related.partition(|(file, related)| {
        file.path == source.path
            && line(related.span).abs_diff(line(diagnostic.span)) <= NEARBY_LINES
    });
    let mut marks = vec![(AnnotationKind::Primary, diagnostic.span, diagnostic.label.as_deref())];
    marks.extend(
        near.iter()
            .map(|(_, related)| (AnnotationKind::Context, related.span, Some(&*related.message))),
    );
    let group = Group::with_title(
        level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name()),
    )
    .element(excerpt(source, &marks))
    .elements(far.iter().map(|(file, related)| {
        excerpt(file, &[(AnnotationKind::Context, related.span, Some(&*related.message))])
    }))
    .elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));
    Renderer::styled().render(&[group]) + "\n"
}

/// Cuts a source down to the marked lines and those between them, each ending in a plain line feed.
fn excerpt(
    source: &Source,
    marks: &[(AnnotationKind, Span, Option<&str>)],
) -> Snippet<'static, Annotation<'static>> {
    let (text, lines) = (&**source.text, source.text.lines());
    let rows = marks.iter().map(|(_, span, _)| lines.line_of(span.start));
    let (first, last) = (rows.clone().min().unwrap_or(0), rows.max().unwrap_or(0));
    let (mut shown, mut starts) = (String::new(), Vec::new());
    for line in (first..=last).filter_map(|row| lines.line(text, row)) {
        starts.push((line, shown.len()));
        shown.extend([&text[line], "\n"]);
    }
    let annotations = marks.iter().map(|&(kind, span, label)| {
        let (line, start) = starts[(lines.line_of(span.start) - first) as usize];
        let [from, to] = [span.start, span.end]
            .map(|offset| start + (offset.min(line.end) - line.start) as usize);
        kind.span(from..to).label(label.map(printable))
    });
    Snippet::source(shown.clone())
        .line_start(first as usize + 1)
        .path(printable(&source.path))
        .annotations(annotations)
}
