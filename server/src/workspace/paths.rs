use std::path::{Component, Path, PathBuf};

/// Resolves `.` and `..` by the letter, since the folders of an unbuilt project may not exist.
pub fn normalize(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            Component::ParentDir if result.has_root() => {}
            other => result.push(other),
        }
    }
    result
}

/// How far `file` is from `folder`: the steps up, then the steps down.
pub fn distance(folder: &Path, file: &Path) -> (usize, usize) {
    let shared =
        folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    (folder.components().count() - shared, file.components().count() - shared)
}

/// The way from `folder` to `file`.
fn relative(folder: &Path, file: &Path) -> String {
    let (up, down) = distance(folder, file);
    let below = file.iter().skip(file.iter().count() - down).map(|part| part.to_string_lossy());
    std::iter::repeat_n("..".into(), up).chain(below).collect::<Vec<_>>().join("/")
}

/// What `from` writes to include a fragment, or the mapping that Gom generates from a module.
pub fn include_path(from: &Path, file: &Path) -> String {
    let module = file.file_stem().unwrap_or_default().to_string_lossy();
    let generated = || file.with_file_name(module.to_lowercase()).join(format!("{module}.tom"));
    let mapping = if extension(file) == "gom" { generated() } else { file.to_owned() };
    match from.parent().filter(|folder| folder.is_absolute()) {
        Some(folder) => relative(folder, &mapping),
        None => relative(file.parent().unwrap_or(file), &mapping),
    }
}

/// By bytes, since these two are asked of every file of a project again and again.
pub fn name_of(path: &Path) -> &str {
    let bytes = path.as_os_str().as_encoded_bytes();
    let name =
        bytes.rsplit(|&byte| std::path::is_separator(char::from(byte))).next().unwrap_or_default();
    str::from_utf8(name).ok().filter(|name| *name != "..").unwrap_or_default()
}

pub fn extension(path: &Path) -> &str {
    let bytes = path.as_os_str().as_encoded_bytes();
    let start = bytes
        .iter()
        .rposition(|byte| !byte.is_ascii_alphanumeric())
        .filter(|&at| bytes[at] == b'.');
    start.and_then(|dot| str::from_utf8(&bytes[dot + 1..]).ok()).unwrap_or_default()
}

/// Neither a fragment nor a Gom module.
pub fn is_program(path: &Path) -> bool {
    !matches!(extension(path), "tom" | "gom")
}

/// The root of the project that a folder outside any workspace seems to belong to.
/// Where nothing marks one, `current` will do if it holds the folder.
pub fn guess_root(folder: &Path, current: Option<&Path>) -> PathBuf {
    let home = dirs::home_dir();
    let is_shared = |above: &Path| {
        above.parent().is_none() || Some(above) == home.as_deref() || above == std::env::temp_dir()
    };
    let candidates = || folder.ancestors().take_while(|above| !is_shared(above));
    let holds = |above: &Path, names: &[&str]| names.iter().any(|name| above.join(name).exists());
    let marked =
        candidates().find(|above| holds(above, &[super::SETTINGS_FILE, ".git", ".hg", ".svn"]));
    let built = || {
        candidates().filter(|above| holds(above, &["build.xml", "pom.xml", "build.gradle"])).last()
    };
    let above_sources = || {
        candidates()
            .find(|above| above.ends_with("src"))?
            .parent()
            .filter(|above| !is_shared(above))
    };
    marked
        .or_else(built)
        .or_else(|| candidates().find(|&above| Some(above) == current))
        .or_else(above_sources)
        .unwrap_or(folder)
        .to_owned()
}
