//! Turns a Javadoc comment into Markdown: `Adds {@code n} to <b>it</b>.` becomes ``Adds `n` to **it**.``

/// Returns the Markdown for an HTML tag, or `None` if the text is no tag that Javadoc uses.
fn of_tag(tag: &str) -> Option<&'static str> {
    let name = tag.split_whitespace().next()?.trim_end_matches('/').to_ascii_lowercase();
    Some(match name.as_str() {
        "li" => "\n- ",
        "pre" | "/pre" => "\n```\n",
        other => match other.trim_start_matches('/') {
            "p" | "br" | "ul" | "ol" | "h1" | "h2" | "h3" | "h4" | "tr" | "blockquote" => "\n\n",
            "code" | "tt" => "`",
            "b" | "strong" => "**",
            "i" | "em" => "*",
            "a" | "li" | "span" | "div" | "table" | "td" | "th" | "sup" | "sub" | "u" => "",
            _ => return None,
        },
    })
}

/// Returns the text of an inline tag such as `{@code x}`, and what follows it.
fn inline_tag(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let (end, _) =
        Some(text).filter(|_| text.starts_with("{@"))?.char_indices().find(|&(_, character)| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        })?;
    let inside = text[..end].split_once(char::is_whitespace).map_or("", |(_, inside)| inside);
    Some((inside.trim().trim_start_matches('#'), &text[end + 1..]))
}

/// All that is no markup stays text, so a comment can add no link and no picture.
pub fn markdown(comment: &str) -> String {
    const ENTITIES: [(&str, &str); 5] =
        [("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&"), ("&quot;", "\""), ("&nbsp;", " ")];
    let (mut out, mut rest) = (String::new(), comment);
    // The markup that opened the code that we are in. Inside code, nothing is escaped.
    let mut code = "";
    while let Some(first) = rest.chars().next() {
        let tag = rest.strip_prefix('<').and_then(|after| after.split_once('>'));
        let starts_line = comment[..comment.len() - rest.len()].ends_with('\n') || out.is_empty();
        if let Some((markup, after)) = tag.and_then(|(tag, after)| Some((of_tag(tag)?, after))) {
            if code.is_empty() || code == markup {
                code = if code.is_empty() && markup.contains('`') { markup } else { "" };
                out += markup;
            }
            rest = after;
        } else if let Some((inside, after)) = inline_tag(rest) {
            let quote = if code.is_empty() && !inside.is_empty() { "`" } else { "" };
            out += &format!(
                "{quote}{}{quote}",
                inside.replace('`', "'").replace('\n', if code.len() > 1 { "\n" } else { " " })
            );
            rest = after;
        } else if first == '@' && starts_line && code.is_empty() {
            let end = 1 + rest[1..].find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len() - 1);
            out += &format!("\n*{}*", &rest[..end]);
            rest = &rest[end..];
        } else {
            let entity = ENTITIES.into_iter().find(|(entity, _)| rest.starts_with(entity));
            let (written, text) =
                entity.unwrap_or((&rest[..first.len_utf8()], &rest[..first.len_utf8()]));
            let needs_escape =
                code.is_empty() && ("\\`*_[]<>#|&~$".contains(text) || rest.starts_with("://"));
            out += if needs_escape { "\\" } else { "" };
            out += if text == "`" && !code.is_empty() { "'" } else { text };
            rest = &rest[written.len()..];
        }
    }
    (out + code).trim().into()
}
