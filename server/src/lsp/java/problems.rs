//! jdtls's diagnostics: whose turn it is, and what they mean.

use std::sync::Arc;

use base::files::{FileId, Files};
use ide::java_problems::{self, Kind, Problem, Symbol};
use serde_json::Value;

use super::bridge::{Bridge, Jdtls, open_files, publish};
use super::shadow::{Document, Shadow, Wanted, marker};

/// Publishes what has come for the file in focus, and gives the focus to the next file that needs
/// it. Returns whether a turn began.
pub fn step(bridge: &Bridge, jdtls: &Jdtls, files: &Files, is_overdue: bool) -> bool {
    let files = &files.holding_nothing();
    let open = open_files(files);
    collect(bridge, jdtls, files, is_overdue);
    jdtls.shadow.lock().judged.retain(|file, _| open.contains(file));
    for file in &open {
        let wanted = match Wanted::of(files, file) {
            Ok(wanted) => wanted,
            Err(problem) => {
                bridge.shared.tell_once([problem]);
                continue;
            }
        };
        let mut shadow = jdtls.shadow.lock();
        if shadow.judged.get(file) == Some(&wanted.fingerprint) {
            continue;
        }
        // A request may have brought a newer text.
        if bridge.shared.view().files.revisions().latest != files.revisions().latest {
            return false;
        }
        let version = shadow.version;
        if let Err(error) = shadow.focus_on(&jdtls.connection, wanted) {
            bridge.shared.tell_once([format!("Cannot write the project for jdtls: {error}")]);
        }
        if shadow.focus.as_ref().is_some_and(|focus| !focus.roots.is_empty()) {
            return shadow.version != version;
        }
        drop(shadow);
        collect(bridge, jdtls, files, is_overdue);
    }
    false
}

/// What jdtls says of the latest version of a root.
pub fn current(jdtls: &Jdtls, shadow: &Shadow, root: &Document) -> Option<Arc<Vec<Value>>> {
    let all = jdtls.connection.diagnostics.lock().get(&root.path)?.clone();
    let marker = marker(shadow.version);
    all.iter()
        .any(|diagnostic| diagnostic["message"].as_str().is_some_and(|said| said.trim() == marker))
        .then_some(all)
}

fn collect(bridge: &Bridge, jdtls: &Jdtls, files: &Files, is_overdue: bool) -> Option<()> {
    let mut shadow = jdtls.shadow.lock();
    let focus = shadow.focus.as_ref().filter(|_| shadow.is_waiting())?;
    let (file, fingerprint) = (focus.file.clone(), focus.fingerprint);
    let of_root = |root: &Arc<Document>| {
        let said = current(jdtls, &shadow, root).or_else(|| is_overdue.then(Arc::default))?;
        let mut problems: Vec<Problem> =
            said.iter().filter_map(|diagnostic| problem(files, &file, root, diagnostic)).collect();
        problems.sort_by_key(|problem| problem.span);
        Some(java_problems::findings(files, &root.unit, &problems))
    };
    let found: Vec<_> = focus.roots.iter().map(of_root).collect::<Option<Vec<_>>>()?.concat();
    let was_unsettled = std::mem::take(&mut shadow.focus.as_mut()?.is_unsettled);
    if was_unsettled && !found.is_empty() {
        shadow.send(&jdtls.connection, |_| true);
        return None;
    }
    shadow.judged.insert(file.clone(), fingerprint);
    drop(shadow);
    publish(bridge, &[file], found);
    Some(())
}

/// The numbers are those of Eclipse's `IProblem`.
fn problem(files: &Files, file: &FileId, root: &Document, said: &Value) -> Option<Problem> {
    const SYNTAX: u64 = 0x4000_0000;
    if said["severity"] != 1 {
        return None;
    }
    let (span, message) = (root.span(&said["range"])?, said["message"].as_str()?);
    let code = said["code"].as_u64().or_else(|| said["code"].as_str()?.parse().ok()).unwrap_or(0);
    let written = root.unit.text.get(span.range())?;
    let is_path = || written.contains('.') || root.unit.text[span.end as usize..].starts_with('.');
    let kind = match code {
        // For a variable of a missing class, and for a method that mentions one.
        16_777_218 if !message.starts_with(written) => return None,
        16_777_543 | 67_108_984 | 134_217_857 | 16_777_540 => return None,
        16_777_218
            if is_path()
                && written.starts_with(char::is_lowercase)
                && !written.contains(char::is_uppercase) =>
        {
            Kind::Unresolved(Symbol::Package)
        }
        16_777_218 => Kind::Unresolved(Symbol::Class),
        268_435_846 if written.rsplit('.').next()?.starts_with(char::is_uppercase) => {
            Kind::Unresolved(Symbol::Class)
        }
        268_435_846 => Kind::Unresolved(Symbol::Package),
        570_425_394
            if root.unit.text[span.end as usize..].split('(').next()?.matches('.').count() > 1 =>
        {
            Kind::Unresolved(Symbol::Package)
        }
        570_425_394 | 33_554_515 | 33_554_502 => Kind::Unresolved(Symbol::Variable),
        67_108_964 => Kind::Unresolved(Symbol::Method),
        83_886_247 => Kind::NeverThrown,
        16_777_233 => Kind::Mismatch,
        _ if code & SYNTAX != 0 && code & 0x8000_0000 == 0 => Kind::Syntax,
        _ => Kind::Other,
    };
    let place = root.unit.blame(span).filter(|(text, _)| {
        text.file == *file && files.text(file).is_ok_and(|now| **now == ****text)
    });
    let is_tainted = place
        .is_some_and(|(_, place)| java_problems::may_be_inherited(files, file, place, message));
    Some(Problem { span, kind, message: message.into(), is_tainted })
}
