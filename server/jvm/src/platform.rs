//! The classes of the JDK itself, read from its archives with no JVM.
//!
//! `ct.sym` has a class file for each class and for each version in which it changed, such as
//! `89A/java.base/java/util/List.sig`, or in Java 8 `META-INF/sym/rt.jar/java/util/List.class`.
//! Many JDKs also come with their sources, in `src.zip`.

use std::fs::File;
use std::io::{BufReader, Read};
use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use crate::Jdk;
use crate::class_file::outline;
use crate::class_path::open;

struct Archive {
    zip: Mutex<ZipArchive<BufReader<File>>>,
    /// The number of the newest entry of each class, by a path such as `java/util/Map$Entry`.
    numbers: FxHashMap<String, usize>,
}

/// Splits the name of an entry into the folders before its package and the path of its class.
fn split(entry: &str) -> Option<(&str, &str)> {
    let start_of = |top: &str| match entry.starts_with(&top[1..]) {
        true => Some(0),
        false => entry.find(top).map(|slash| slash + 1),
    };
    let (folders, file) =
        entry.split_at(["/java/", "/javax/", "/org/"].into_iter().filter_map(start_of).min()?);
    Some((folders, file.split_once('.')?.0))
}

impl Archive {
    /// Opens the first of some files of the JDK's `lib` folder that can be read.
    fn open(names: &[&str]) -> Option<Self> {
        let jdk = Jdk::find().ok()?;
        let zip = names.iter().find_map(|name| open(&jdk.library(name)).ok())?;
        let numbered =
            (0..zip.len()).filter_map(|number| Some((split(zip.name_for_index(number)?)?, number)));
        let mut entries: Vec<_> = numbered.collect();
        // The first folder has a character for each version, and later versions have later characters.
        entries.sort_by_key(|((folders, _), _)| {
            folders.split('/').next().and_then(|it| it.bytes().max())
        });
        let numbers =
            entries.into_iter().map(|((_, path), number)| (path.into(), number)).collect();
        Some(Self { zip: Mutex::new(zip), numbers })
    }

    fn read(&self, path: &str) -> Option<Vec<u8>> {
        let (number, mut bytes) = (*self.numbers.get(path)?, Vec::new());
        self.zip.lock().ok()?.by_index(number).ok()?.read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}

static COMPILED: LazyLock<Option<Archive>> = LazyLock::new(|| Archive::open(&["ct.sym"]));

/// Lists the top-level classes of the JDK's public packages, in order.
pub fn classes() -> &'static [String] {
    static CLASSES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let paths = COMPILED.iter().flat_map(|archive| archive.numbers.keys());
        let mut classes: Vec<String> = paths
            .filter(|path| !path.contains(['$', '-']))
            .map(|path| path.replace('/', "."))
            .collect();
        classes.sort();
        classes
    });
    &CLASSES
}

/// Returns the source of a top-level class or, if the JDK has no sources, its declarations.
pub fn source_of(class: &str) -> Option<String> {
    // Java 8 keeps its sources one folder higher.
    static SOURCES: LazyLock<Option<Archive>> =
        LazyLock::new(|| Archive::open(&["src.zip", "../src.zip"]));
    classes().binary_search_by(|known| known.as_str().cmp(class)).ok()?;
    let source = SOURCES.as_ref().and_then(|sources| sources.read(&class.replace('.', "/")));
    source
        .and_then(|bytes| String::from_utf8(bytes).ok())
        .or_else(|| outline(class, &|path| COMPILED.as_ref()?.read(path)))
}
