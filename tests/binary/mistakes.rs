//! The whole programs of `tests/mistakes.txt`, whose first lines say how a case is written.

use serde_json::Value;

use crate::Folder;

pub struct Case {
    pub name: &'static str,
    pub verdict: &'static str,
    detail: &'static str,
    pub text: &'static str,
}

pub fn cases() -> impl Iterator<Item = Case> {
    include_str!("../mistakes.txt").split("\n== ").skip(1).map(|case| {
        let (header, text) = case.split_once('\n').unwrap();
        let mut words = header.splitn(3, ' ');
        let [name, verdict, detail] = [(); 3].map(|()| words.next().unwrap_or_default());
        Case { name, verdict, detail, text }
    })
}

impl Case {
    /// What is wrong with the diagnostics of its file, if anything is.
    pub fn miss(&self, output: &str) -> Option<String> {
        let all: Value = serde_json::from_str(output).unwrap();
        let is_own =
            |found: &&Value| found["path"].as_str().unwrap().ends_with(&format!("/{}", self.name));
        let found: Vec<&Value> =
            all["diagnostics"].as_array().unwrap().iter().filter(is_own).collect();
        let errors: Vec<&Value> =
            found.iter().copied().filter(|diagnostic| diagnostic["severity"] == "error").collect();
        let (line, word) = self.detail.split_once(' ').unwrap_or((self.detail, ""));
        let is_there = |diagnostic: &&Value| {
            let mut places = diagnostic["related"].as_array().unwrap().iter().chain([*diagnostic]);
            places.any(|place| place["start"]["line"].as_u64() == line.parse().ok())
        };
        let helps = |error: &Value| match word {
            "" => error["help"].is_string(),
            _ => ["message", "label", "help"]
                .iter()
                .any(|key| error[key].as_str().is_some_and(|said| said.contains(word))),
        };
        let holds = match self.verdict {
            "clean" => {
                errors.is_empty()
                    && found.iter().all(|diagnostic| diagnostic["code"] != self.detail)
            }
            "flagged" => found.iter().any(is_there),
            "warning" => {
                found.iter().any(|diagnostic| diagnostic["code"] == word && is_there(diagnostic))
            }
            "helped" => matches!(errors[..], [only] if is_there(&only) && helps(only)),
            _ => errors.iter().any(is_there),
        };
        (!holds).then(|| format!("{} {} {}: {found:?}", self.name, self.verdict, self.detail))
    }
}

/// Each in a project of its own.
pub fn misses(cases: &[Case], arguments: &str) -> Vec<String> {
    let folder = Folder::new(&[]);
    for case in cases {
        folder.write(&format!("{0}.d/{0}", case.name), case.text);
        folder.write(&format!("{}.d/tom.toml", case.name), "");
    }
    let output = folder.run(arguments).out;
    assert!(!cases.is_empty());
    cases.iter().filter_map(|case| case.miss(&output)).collect()
}

#[test]
fn every_mistake_has_its_verdict() {
    let cases: Vec<Case> = cases().filter(|case| case.verdict != "javac").collect();
    assert_eq!(misses(&cases, "check --format json"), [""; 0]);
}
