//! Paths, by the letter.

use std::cmp::Ordering;
use std::path::{Component, Path, PathBuf, Prefix};

/// Resolves `.` and `..` by the letter, since the folders of an unbuilt project may not exist. A drive
/// gets its capital letter.
pub fn normalize(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::Prefix(drive)
                if let Prefix::Disk(letter) | Prefix::VerbatimDisk(letter) = drive.kind() =>
            {
                result.push(format!("{}:", char::from(letter.to_ascii_uppercase())))
            }
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            Component::ParentDir if result.has_root() => {}
            other => result.push(other),
        }
    }
    result
}

/// By bytes, since most of these are asked of every file of a project again and again.
fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

fn is_separator(byte: u8) -> bool {
    std::path::is_separator(char::from(byte))
}

/// What is left of two normalised paths after the parts that they share.
fn apart<'p>(one: &'p Path, other: &'p Path) -> [&'p [u8]; 2] {
    let both = [one, other].map(bytes_of);
    let is_same =
        |(&one, &other): (&u8, &u8)| one == other || (is_separator(one) && is_separator(other));
    let same = both[0].iter().zip(both[1]).take_while(|&pair| is_same(pair)).count();
    let ends_part = |path: &[u8]| path.get(same).is_none_or(|&next| is_separator(next));
    let shared = match both.into_iter().all(ends_part) {
        true => same,
        false => both[0][..same].iter().rposition(|&byte| is_separator(byte)).unwrap_or(0),
    };
    both.map(|path| &path[shared..])
}

/// The order of `Path`, for two normalised ones.
pub fn compare(one: &Path, other: &Path) -> Ordering {
    let [one, other] = [one, other].map(bytes_of);
    let same = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    // A part that ends comes before one that goes on.
    let next = |path: &[u8]| path.get(same).map(|&byte| if is_separator(byte) { 0 } else { byte });
    next(one).cmp(&next(other))
}

/// How far `file` is from `folder`, both normalised: the steps up, then the steps down.
pub fn distance(folder: &Path, file: &Path) -> (usize, usize) {
    let [up, down] = apart(folder, file)
        .map(|rest| rest.split(|&byte| is_separator(byte)).filter(|part| !part.is_empty()).count());
    (up, down)
}

/// The way from `folder` to `file`.
pub fn relative(folder: &Path, file: &Path) -> String {
    let (up, down) = distance(folder, file);
    let below = file.iter().skip(file.iter().count() - down).map(|part| part.to_string_lossy());
    std::iter::repeat_n("..".into(), up).chain(below).collect::<Vec<_>>().join("/")
}

pub fn name_of(path: &Path) -> &str {
    let bytes = bytes_of(path);
    let name = bytes.rsplit(|&byte| is_separator(byte)).next().unwrap_or_default();
    str::from_utf8(name).ok().filter(|name| *name != "..").unwrap_or_default()
}

/// Returns a file's name without the extension, or the empty string if the path has no name.
pub fn stem(path: &Path) -> &str {
    name_of(path).rsplit_once('.').map_or("", |(stem, _)| stem)
}

pub fn extension(path: &Path) -> &str {
    let bytes = bytes_of(path);
    let start = bytes
        .iter()
        .rposition(|byte| !byte.is_ascii_alphanumeric())
        .filter(|&at| bytes[at] == b'.');
    start.and_then(|dot| str::from_utf8(&bytes[dot + 1..]).ok()).unwrap_or_default()
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Whether `path` is `folder` or lies below it. Both are normalised.
pub fn is_within(folder: &Path, path: &Path) -> bool {
    let folder = bytes_of(folder);
    let is_whole = |rest: &[u8]| {
        let ends = [folder.last(), rest.first()];
        ends.into_iter().any(|byte| byte.is_none_or(|&byte| is_separator(byte)))
    };
    bytes_of(path).strip_prefix(folder).is_some_and(is_whole)
}

/// The rest of `path` after `folder`. Both are normalised.
pub fn below<'p>(folder: &Path, path: &'p Path) -> Option<&'p Path> {
    is_within(folder, path).then(|| path.strip_prefix(folder).ok())?
}

/// Resolves the links, and takes the disk's spelling, in as much of a path as exists now. Nothing records what it saw.
pub fn resolve_links(path: &Path) -> PathBuf {
    // Windows would turn a mapped drive into a network path, which nothing else uses.
    if cfg!(windows) {
        return normalize(path).components().fold(PathBuf::new(), |above, part| {
            let written = above.join(part);
            crate::system::true_name(&written).map_or(written, |name| above.join(name))
        });
    }
    let resolved = path.ancestors().find_map(|above| {
        let rest = path.strip_prefix(above).ok()?;
        Some(normalize(&above.canonicalize().ok()?.join(rest)))
    });
    resolved.unwrap_or_else(|| path.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_give_the_answers_of_components() {
        let paths =
            ["/", "/a", "/a/b", "/a/bc", "/a/b/c", "/a/b/c/d.t", "/ab", "/ab/c", "/a-b", "/b/b"];
        for folder in paths.map(Path::new) {
            for file in paths.map(Path::new) {
                let shared =
                    folder.iter().zip(file).take_while(|(one, other)| one == other).count();
                let steps = (folder.iter().count() - shared, file.iter().count() - shared);
                assert_eq!(compare(folder, file), folder.cmp(file), "{folder:?} {file:?}");
                assert_eq!(distance(folder, file), steps, "{folder:?} {file:?}");
                assert_eq!(
                    is_within(folder, file),
                    file.starts_with(folder),
                    "{folder:?} {file:?}"
                );
            }
        }
    }
}
