//! `tom-lsp build`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use base::diagnostic::counted;
use base::paths::{folder_of, relative};
use jvm::Jdk;
use jvm::archive::{self, Entries, MANIFEST};

use super::selection::buildable;
use super::{Libraries, absolute_all, output_folder};
use crate::build::{Builder, Failure, groups};

/// The attribute by which we know a jar that we may replace.
const CREATOR: (&str, &str) = ("Created-By", "tom-lsp");

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write the classes, with the runtime's, into this folder
    #[arg(long, value_name = "FOLDER")]
    into: Option<PathBuf>,
    /// Write them into this jar, which `java -jar` runs if there is just one `main`
    #[arg(long, value_name = "FILE")]
    jar: Option<PathBuf>,
    #[command(flatten)]
    libraries: Libraries,
}

pub fn run(options: &Options) -> Result<ExitCode, Failure> {
    let paths = absolute_all(&options.paths)?;
    let (files, jdk) = (options.libraries.workspace(&paths)?, Jdk::find()?);
    let targets = buildable(&files, &paths)?;
    let groups = groups(&files, &targets);
    let is_written = options.into.is_some() || options.jar.is_some();
    if groups.is_empty() {
        return Err(Failure::Trouble("there is no `.t`, `.gom` or `.java` file to build".into()));
    } else if groups.len() > 1 && is_written {
        let [one, other] = [0, 1].map(|group| files.projects().short_address(&groups[group][0]));
        return Err(format!("`{other}` cannot share an output with `{one}` and its neighbours: they have classes of one name, or different class paths").into());
    }
    for group in &groups {
        let builder = Builder::new(&files, &jdk, &group[0])?;
        let built = builder.build(group, &[])?;
        let classes = || {
            archive::read(&built.jar, |_| true)
                .map_err(|error| format!("cannot read `{}`: {error}", built.jar.display()))
        };
        if let Some(folder) = &options.into {
            output_folder::fill(folder, &classes()?)?;
        }
        if let Some(jar) = &options.jar {
            let mains: Vec<String> =
                group.iter().flat_map(|file| built.main_classes(file)).collect();
            let main =
                if mains.len() == 1 || group.len() == 1 { mains.into_iter().next() } else { None };
            write_jar(jar, classes()?, main, builder.class_path.paths())?;
        }
    }
    anstream::eprintln!("Built {}", counted(targets.len(), "file"));
    Ok(ExitCode::SUCCESS)
}

fn write_jar<'p>(
    jar: &Path,
    mut entries: Entries,
    main: Option<String>,
    libraries: impl Iterator<Item = &'p Path>,
) -> Result<(), String> {
    let cannot = |error: std::io::Error| format!("cannot write `{}`: {error}", jar.display());
    let is_ours = || {
        jvm::manifest_of(jar).is_some_and(|manifest| {
            manifest.lines().any(|line| line.split_once(": ") == Some(CREATOR))
        })
    };
    if jar.symlink_metadata().is_ok() && !is_ours() {
        return Err(format!(
            "`{}` was not written by tom-lsp, so it is left as it is",
            jar.display()
        ));
    }
    let jar = &base::paths::normalize(&std::path::absolute(jar).map_err(cannot)?);
    let url = |library: &Path| {
        let path = relative(folder_of(jar), library)
            .replace('%', "%25")
            .replace(' ', "%20")
            .replace('#', "%23");
        if library.is_dir() { path + "/" } else { path }
    };
    let class_path =
        libraries.filter(|library| library != jar).map(url).collect::<Vec<_>>().join(" ");
    let attributes = [
        (CREATOR.0, CREATOR.1.into()),
        ("Main-Class", main.unwrap_or_default()),
        ("Class-Path", class_path),
    ];
    entries.insert(MANIFEST.into(), archive::manifest(&attributes));
    let bytes = archive::to_bytes(&entries, true).map_err(cannot)?;
    output_folder::write_whole(jar, |file| file.write_all(&bytes)).map_err(cannot)
}
