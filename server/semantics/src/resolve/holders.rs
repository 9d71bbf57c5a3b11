//! The files that may hold a Gom module, going by their names.

use std::path::PathBuf;

use base::files::{FileKind, Query};
use base::paths::{folder_of, name_of, stem};
use base::project::{Listed, Reach};

pub struct Holders {
    modules: Vec<Listed>,
    /// The programs, sorted by their owners' names in lower case.
    programs: Vec<Listed>,
}

/// The files that may hold a module, below the root of a listing.
pub static HOLDERS: Query<PathBuf, Holders> = Query::new(|files, root| {
    let listing = files.projects().listing(root, Reach::Sources);
    let all = listing.files.iter().filter(|listed| may_hold_module(listed, "")).cloned();
    let (mut programs, modules): (Vec<_>, _) =
        all.partition(|listed| listed.file.kind().is_program());
    programs.sort_by_cached_key(|listed| owner_of(listed).to_ascii_lowercase());
    Holders { modules, programs }
});

impl Holders {
    /// Lists the programs for which `may_hold_module` is true.
    pub fn under(&self, owner: &str) -> impl Iterator<Item = &Listed> {
        let lower = owner.to_ascii_lowercase();
        let first =
            self.programs.partition_point(|listed| owner_of(listed).to_ascii_lowercase() < lower);
        let programs =
            self.programs[first..].iter().take_while(move |listed| may_hold_module(listed, owner));
        self.modules.iter().chain(programs)
    }
}

/// The class or the folder under which Gom files its output.
fn owner_of(listed: &Listed) -> &str {
    if listed.file.kind().is_program() {
        stem(&listed.address)
    } else {
        name_of(folder_of(&listed.address))
    }
}

pub fn is_owner(listed: &Listed, owner: &str) -> bool {
    owner_of(listed).eq_ignore_ascii_case(owner)
}

/// Whether a program's name allows it to hold a module of `owner`. If the owner is empty, any
/// program may.
pub fn may_hold_module(listed: &Listed, owner: &str) -> bool {
    match listed.file.kind() {
        FileKind::Gom => true,
        kind => kind.is_program() && (owner.is_empty() || is_owner(listed, owner)),
    }
}
