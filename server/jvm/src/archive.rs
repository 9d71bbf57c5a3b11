//! Reads and writes jars.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

pub const MANIFEST: &str = "META-INF/MANIFEST.MF";

/// The files of a jar, by their paths in it.
pub type Entries = BTreeMap<String, Vec<u8>>;

/// Reads the entries of a jar whose paths are wanted.
pub fn read(jar: &Path, is_wanted: impl Fn(&str) -> bool) -> io::Result<Entries> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(jar)?))?;
    let names: Vec<String> =
        archive.file_names().filter(|name| is_wanted(name)).map(String::from).collect();
    let entry = |name: String| {
        let mut bytes = Vec::new();
        archive.by_name(&name)?.read_to_end(&mut bytes)?;
        Ok((name, bytes))
    };
    names.into_iter().map(entry).collect()
}

/// Returns the bytes of a jar. They depend on nothing but the entries.
pub fn to_bytes(entries: &Entries, is_compressed: bool) -> io::Result<Vec<u8>> {
    let method =
        if is_compressed { CompressionMethod::Deflated } else { CompressionMethod::Stored };
    let options = SimpleFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::default());
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    // Some readers look for the manifest only at the start.
    for (name, bytes) in entries
        .get_key_value(MANIFEST)
        .into_iter()
        .chain(entries.iter().filter(|(name, _)| *name != MANIFEST))
    {
        jar.start_file(name, options)?;
        jar.write_all(bytes)?;
    }
    Ok(jar.finish()?.into_inner())
}

/// Returns the text of a manifest. A line may have at most 72 bytes, and goes on after a space.
pub fn manifest(attributes: &[(&str, String)]) -> Vec<u8> {
    let mut text = String::from("Manifest-Version: 1.0\r\n");
    for (name, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
        let line = format!("{name}: {value}");
        let mut rest = line.as_str();
        while !rest.is_empty() {
            let (start, after) = rest.split_at(rest.floor_char_boundary(70));
            text.extend([start, "\r\n", if after.is_empty() { "" } else { " " }]);
            rest = after;
        }
    }
    text.into_bytes()
}
