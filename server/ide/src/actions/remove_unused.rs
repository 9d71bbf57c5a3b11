//! `plus(a, b) -> { }` becomes `plus(_, _) -> { }`, throughout the file.

use super::Offers;
use base::diagnostic::{Code, Diagnostic};

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic, all: &[Diagnostic]) {
    if diagnostic.code == Code::UnusedVariable {
        let unused = all.iter().filter(|other| other.code == Code::UnusedVariable);
        let edits: Vec<_> =
            unused.flat_map(|other| &other.fixes).flat_map(|fix| fix.edits.clone()).collect();
        if edits.len() > 1 {
            offers.add("Remove every unused variable in this file", edits);
        }
    }
}
