//! The one-line programs of `tests/cases.txt`.

use crate::client::at;
use crate::{Folder, program};

/// The column of the first place where `name` is a variable.
fn column_of(code: &str, name: &str) -> usize {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_variable = |&at: &usize| {
        !code[..at].ends_with(|c| is_word(c) || "%`.".contains(c))
            && !code[at + name.len()..].starts_with(|c| is_word(c) || "([=:".contains(c))
    };
    code.match_indices(name).map(|(at, _)| at).find(is_variable).unwrap()
}

pub struct Case {
    pub program: String,
    /// The program's third line, which is what the case is about.
    code: &'static str,
    verdict: &'static str,
}

pub fn cases() -> impl Iterator<Item = Case> {
    let lines = include_str!("../cases.txt").lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    std::iter::from_fn(move || {
        let (place, code) = lines.next()?.split_once(' ').unwrap();
        let body = match place {
            "statement" => format!("void f(Object s, Object t) {{\n{code}\n}}"),
            _ => format!("\n{code}"),
        };
        Some(Case { program: program(&body), code, verdict: lines.next().unwrap() })
    })
}

#[test]
fn every_case_has_its_verdict() {
    let folder = Folder::new(&[]);
    let (mut client, uri) = (folder.serve(), folder.url("Case.t"));
    assert_eq!(cases().count(), 164);
    client.open(&uri, "");
    for Case { program, code, verdict } in cases() {
        let found = client.edit(&uri, serde_json::Value::Null, &program).latest(&uri);
        let of_severity = |severity| {
            found
                .iter()
                .filter(|found| found["severity"] == severity)
                .map(|found| found["code"].as_str().unwrap())
                .collect::<Vec<_>>()
        };
        let words: Vec<&str> = verdict.split('#').next().unwrap().split_whitespace().collect();
        assert_eq!(of_severity(1), if words[0] == "error" { &words[1..] } else { &[] }, "{code}");
        assert!(words[0] != "warning" || of_severity(2).contains(&words[1]), "{code}");
        for (name, sort) in words.iter().filter_map(|word| word.split_once(':')) {
            let hover = client.request(
                "textDocument/hover",
                at(&uri, [2, column_of(code, name.trim_end_matches('*'))]),
            );
            let shown = hover["contents"]["value"].as_str().unwrap().lines().nth(1).unwrap();
            assert_eq!(
                if sort.contains('^') { shown } else { shown.split('^').next().unwrap() },
                format!("{name}: {sort}"),
                "{code}"
            );
        }
    }
}
