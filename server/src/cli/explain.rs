//! `tom-lsp explain`

use std::path::Path;
use std::process::ExitCode;

use super::{Includes, absolute, documentation, print, workspace};
use base::diagnostic::Code;
use base::text::{Columns, Position, Span};
use ide::explain::explain;
use ide::rule_files::{RuleFile, display};
use rules::explain::Style;

#[derive(clap::Args)]
pub struct Options {
    /// `FILE:LINE` or `FILE:LINE:COLUMN` of a rule, or a diagnostic code such as `sort-mismatch`
    #[arg(value_name = "FILE:LINE|CODE")]
    what: String,
    /// Print the derivation of an item of a rule file as LaTeX
    #[arg(long)]
    latex: bool,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let text = match split_number(&options.what) {
        Some((rest, last)) => match split_number(rest) {
            Some((file, line)) => derivation(file, line, Some(last), options)?,
            None => derivation(rest, last, None, options)?,
        },
        None if Path::new(&options.what).is_file() => {
            return Err(format!("name the line of a rule, as in `{}:12`", options.what));
        }
        None => {
            let code: Code = options.what.parse()?;
            format!(
                "{code} (by default: {})\n\n{}\n",
                code.default_severity().name(),
                documentation(code)
            )
        }
    };
    print(&text).map(|()| ExitCode::SUCCESS)
}

fn split_number(text: &str) -> Option<(&str, u32)> {
    let (rest, number) = text.rsplit_once(':')?;
    Some((rest, number.parse().ok()?))
}

fn derivation(
    file: &str,
    line: u32,
    column: Option<u32>,
    options: &Options,
) -> Result<String, String> {
    let path = absolute(Path::new(file))?;
    let files = workspace(std::slice::from_ref(&path), &options.includes)?;
    files
        .projects()
        .settings_in(base::paths::folder_of(&path))
        .problems
        .first()
        .map_or(Ok(()), Err)?;
    let (id, unreadable) =
        (files.identify(&path), |reason| super::selection::cannot_read(Path::new(file), &reason));
    let text = &files.text(&id).map_err(unreadable)?;
    let lines = text.lines();
    let whole = line
        .checked_sub(1)
        .and_then(|row| lines.line(text, row))
        .ok_or(format!("`{file}` has no line {line}"))?;
    let at = |column: u32| {
        Span::empty(lines.offset(
            text,
            Position { line: line - 1, column: column.saturating_sub(1) },
            Columns::Characters,
        ))
    };
    let place = column.map_or(whole, at);
    let found = match RuleFile::of(&files, &id) {
        Some(rules) => display::explain(
            &files,
            &rules,
            place,
            if options.latex { Style::Latex } else { Style::Text },
        ),
        None if options.latex => {
            return Err("`--latex` is for rule files, whose names end in `.rew`".into());
        }
        None => explain(&ide::Analysis::of(&files, &id).map_err(unreadable)?, place),
    };
    found.ok_or(format!("there is no rule on line {line} of `{file}`"))
}
