//! Meta-quotes: `%[n = @a + 1@]%` becomes `("n = " + (a + 1))`.

use base::text::Span;
use syntax::NodeKind;

use super::Writer;
use crate::literals::quoted;

/// A class holds no string constant of more than 65,535 bytes, and a character takes up to three.
const MOST_CONSTANT_BYTES: usize = 20_000;

impl Writer<'_> {
    pub(super) fn template(&mut self, span: Span) {
        let (text, regions) = (self.text(), &self.file().regions);
        let end = span.end - if text[span].ends_with("]%") && span.len() >= 4 { 2 } else { 0 };
        let inside =
            regions[regions.partition_point(|region| region.span.start <= span.start)..].iter();
        let parts = inside
            .take_while(|region| span.contains(region.span))
            .filter(|region| region.kind == NodeKind::Interpolation);
        let mut written = span.start + 2;
        self.make_for("(", span);
        for part in parts.map(|region| region.span).filter(|part| part.len() > 2) {
            // An interpolation may hold a template of its own.
            if part.start >= written {
                self.template_text(Span { start: written, end: part.start });
                self.make_for(" + (", part);
                self.java_lines(Span {
                    start: part.start + 1,
                    end: text.floor_char_boundary(part.end as usize - 1) as u32,
                });
                self.make_for(") + ", part);
                written = part.end;
            }
        }
        self.template_text(Span { start: written, end: end.max(written) });
        self.make_for(")", span);
    }

    /// Writes a literal for each line, so that the Java has the lines of the source.
    fn template_text(&mut self, span: Span) {
        let (text, mut start, mut bytes) = (&self.text()[span], span.start, 0);
        let lines = text
            .split_inclusive('\n')
            .chain((text.is_empty() || text.ends_with('\n')).then_some(""));
        for (number, line) in lines.enumerate() {
            if number > 0 {
                self.line("    + ");
            }
            let unescaped = line.replace("@@", "@");
            let (mut rest, mut literals) = (unescaped.as_str(), Vec::new());
            while literals.is_empty() || !rest.is_empty() {
                let (piece, after) = rest.split_at(rest.floor_char_boundary(MOST_CONSTANT_BYTES));
                bytes += piece.len();
                // A call keeps javac from folding the whole into one constant.
                literals.push(
                    quoted(piece) + if bytes > MOST_CONSTANT_BYTES { ".toString()" } else { "" },
                );
                rest = after;
            }
            self.make_for(&literals.join(" + "), Span::empty(start));
            start += line.len() as u32;
        }
    }
}
