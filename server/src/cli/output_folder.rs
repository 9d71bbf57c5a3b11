//! Writes generated files into a folder of the user's, and harms nothing else in it.
//!
//! A ledger in the folder has the hash of each file that we wrote. Only a file that still has its hash is
//! replaced, or removed once it is no longer generated.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path};

use base::paths::folder_of;
use jvm::archive::Entries;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

const LEDGER: &str = ".tom-lsp-files";

/// Writes a file so that it appears whole or not at all.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let folder = Some(folder_of(path))
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Unlike a temporary file, this one gets the usual permissions.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    write(draft.as_file_mut())?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Returns the first part of a path that Windows keeps for a device, such as `Aux.java` or `con`.
fn device_name<'p>(folder: &Path, path: &'p str) -> Option<&'p str> {
    // Which names those are depends on the version, so the system is asked.
    let is_device = |part: &&str| {
        std::path::absolute(folder.join(part))
            .is_ok_and(|whole| whole.to_string_lossy().starts_with(r"\\.\"))
    };
    path.split('/').filter(|_| cfg!(windows)).find(is_device)
}

/// Fails if a folder cannot hold some paths: a device's name, or both `box` and `Box` where case is ignored.
pub fn check_names<'p>(
    folder: &Path,
    paths: impl Iterator<Item = &'p String>,
) -> Result<(), String> {
    let paths: Vec<&String> = paths.collect();
    if let Some(name) = paths.iter().find_map(|path| device_name(folder, path)) {
        return Err(format!(
            "Windows allows no file or folder named `{name}`, so nothing is written: rename that sort, operator or module, or build a jar"
        ));
    }
    let mut seen = FxHashMap::default();
    let Some((one, other)) =
        paths.into_iter().find_map(|path| Some((seen.insert(path.to_lowercase(), path)?, path)))
    else {
        return Ok(());
    };
    let probe = fs::create_dir_all(folder)
        .and_then(|()| tempfile::Builder::new().prefix("case").tempfile_in(folder));
    let ignores_case = probe
        .is_ok_and(|probe| folder.join(base::paths::name_of(probe.path()).to_uppercase()).exists());
    match ignores_case {
        true => Err(format!(
            "`{}` cannot hold both `{one}` and `{other}`: rename one of them, or build a jar",
            folder.display()
        )),
        false => Ok(()),
    }
}

fn ledger_line(path: &str, bytes: &[u8]) -> String {
    format!("{:032x} {path}", xxh3_128(bytes))
}

/// Makes a folder hold these files, and no other that we wrote before.
pub fn fill(folder: &Path, entries: &Entries) -> Result<(), String> {
    let cannot = |error: io::Error| format!("cannot write into `{}`: {error}", folder.display());
    check_names(folder, entries.keys())?;
    let old: BTreeSet<String> = fs::read_to_string(folder.join(LEDGER))
        .unwrap_or_default()
        .lines()
        .map(String::from)
        .collect();
    let is_ours = |path: &str| {
        fs::read(folder.join(path)).is_ok_and(|bytes| old.contains(&ledger_line(path, &bytes)))
    };
    let is_current = |(path, bytes): &(&String, &Vec<u8>)| {
        fs::read(folder.join(path)).is_ok_and(|there| there == **bytes)
    };
    let (current, changed): (Vec<_>, Vec<_>) = entries.iter().partition(is_current);
    if let Some((path, _)) = changed
        .iter()
        .find(|(path, _)| folder.join(path).symlink_metadata().is_ok() && !is_ours(path))
    {
        return Err(format!(
            "`{}` was not written by tom-lsp, or has been edited since, so nothing is written",
            folder.join(path).display()
        ));
    }
    // A file that was there before us stays the user's, even if it has the same text.
    let claimed = changed.iter().chain(current.iter().filter(|(path, _)| is_ours(path)));
    let new: BTreeSet<String> = claimed.map(|(path, bytes)| ledger_line(path, bytes)).collect();
    let record = |lines: Vec<&String>| {
        write_whole(&folder.join(LEDGER), |file| {
            lines.iter().try_for_each(|line| writeln!(file, "{line}"))
        })
    };
    // Until all is written the ledger has both versions, so that a run that is killed can be repeated.
    record(old.union(&new).collect()).map_err(cannot)?;
    let is_inside =
        |path: &&str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    for path in old.iter().filter_map(|line| Some(line.split_once(' ')?.1)).filter(is_inside) {
        if !entries.contains_key(path) && is_ours(path) {
            fs::remove_file(folder.join(path)).map_err(cannot)?;
        }
    }
    changed
        .par_iter()
        .try_for_each(|(path, bytes)| write_whole(&folder.join(path), |file| file.write_all(bytes)))
        .map_err(cannot)?;
    record(new.iter().collect()).map_err(cannot)
}
