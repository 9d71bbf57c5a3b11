//! `tom-lsp new`

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use base::paths::name_of;

use super::print;

const FILES: [(&str, &str); 3] = [
    ("tom.toml", "# The project's settings go here. It needs none yet.\n"),
    ("Expr.gom", include_str!("template/Expr.gom")),
    ("Main.t", include_str!("template/Main.t")),
];

#[derive(clap::Args)]
pub struct Options {
    /// The project's folder. Only hidden files may be in it
    folder: PathBuf,
}

/// Finds the jars of JUnit 4 where Debian or Maven keeps them.
fn junit() -> Option<[PathBuf; 2]> {
    let of_debian =
        ["junit4.jar", "hamcrest.jar"].map(|name| Path::new("/usr/share/java").join(name));
    let of_maven = [
        "junit/junit/4.13.2/junit-4.13.2.jar",
        "org/hamcrest/hamcrest-core/1.3/hamcrest-core-1.3.jar",
    ];
    let of_maven =
        std::env::home_dir().map(|home| of_maven.map(|jar| home.join(".m2/repository").join(jar)));
    [of_debian].into_iter().chain(of_maven).find(|jars| jars.iter().all(|jar| jar.is_file()))
}

pub fn run(Options { folder }: &Options) -> Result<ExitCode, String> {
    let shown = folder.display();
    let cannot = |error: std::io::Error| format!("cannot make a project in `{shown}`: {error}");
    fs::create_dir_all(folder).map_err(cannot)?;
    if folder
        .read_dir()
        .map_err(cannot)?
        .flatten()
        .any(|entry| !name_of(&entry.path()).starts_with('.'))
    {
        return Err(format!("`{shown}` is not empty"));
    }
    let write =
        |name: &str, bytes: &[u8]| fs::File::create_new(folder.join(name))?.write_all(bytes);
    FILES.iter().try_for_each(|(name, text)| write(name, text.as_bytes())).map_err(cannot)?;
    let testing = match junit() {
        Some(jars) => {
            let copy = |jar: &PathBuf| write(&format!("lib/{}", name_of(jar)), &fs::read(jar)?);
            fs::create_dir(folder.join("lib"))
                .and_then(|()| jars.iter().try_for_each(copy))
                .map_err(cannot)?;
            write("MainTest.t", include_bytes!("template/MainTest.t")).map_err(cannot)?;
            "    tom-lsp test"
        }
        None => {
            "It has no test, since JUnit was not found. To write some, put JUnit's jars in a folder `lib` there."
        }
    };
    print(&format!(
        "Made a project in `{shown}`. There, try:\n    tom-lsp run Main.t\n{testing}\n"
    ))?;
    Ok(ExitCode::SUCCESS)
}
