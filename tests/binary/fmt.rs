//! `fmt`, and formatting in an editor.

use serde_json::json;

use crate::Folder;
use crate::client::{self, Client, at, range};

const UNTIDY: &str = "module M abstract syntax // déjà\r\nT=a()";
const TIDY: &str = "module M\r\nabstract syntax // déjà\r\nT = a()\r\n";

#[test]
fn each_encoding_is_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::new(&[("A.t", "class  A { }")]);
        let file = folder.root.join("M.gom");
        std::fs::write(&file, encode(UNTIDY)).unwrap();
        for (arguments, code, out, text) in [
            ("fmt --check", 1, "M.gom\n", UNTIDY),
            ("fmt", 0, "M.gom\n", TIDY),
            ("fmt --check", 0, "", TIDY),
        ] {
            let output = folder.run(arguments);
            assert_eq!((output.code, &*output.out), (code, out), "{}", output.error);
            assert_eq!(std::fs::read(&file).unwrap(), encode(text));
        }
    }
}

#[test]
fn what_cannot_be_formatted_is_left_alone() {
    let mixed = [b"\xEF\xBB\xBF", UNTIDY.as_bytes(), b" // \xE9"].concat();
    for (name, bytes, code, reason) in [
        ("M.gom", &b"module  M\nabstract syntax T = f(x:"[..], 1, "syntax error on line 2"),
        ("M.gom", &mixed, 2, "mixes two encodings"),
        ("A.java", b"class  A { }", 2, "only"),
    ] {
        let folder = Folder::new(&[]);
        std::fs::write(folder.root.join(name), bytes).unwrap();
        let output = folder.run(&format!("fmt {name}"));
        assert!(output.code == code && output.error.contains(reason), "{}", output.error);
        assert_eq!(std::fs::read(folder.root.join(name)).unwrap(), bytes);
    }
}

#[cfg(unix)]
#[test]
fn a_link_and_a_mode_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new(&[("real/M.gom", UNTIDY)]);
    let (real, link) = (folder.root.join("real/M.gom"), folder.root.join("M.gom"));
    symlink(&real, &link).unwrap();
    for (mode, code, text) in [(0o444, 2, UNTIDY), (0o664, 0, TIDY)] {
        std::fs::set_permissions(&real, PermissionsExt::from_mode(mode)).unwrap();
        assert_eq!(folder.run("fmt M.gom").code, code);
        assert_eq!(std::fs::read_to_string(&real).unwrap(), text);
        assert!(link.is_symlink() && real.metadata().unwrap().permissions().mode() & 0o777 == mode);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn extended_attributes_such_as_an_access_list_are_kept() {
    let folder = Folder::new(&[("M.gom", UNTIDY)]);
    let file = folder.path("M.gom");
    // Some file systems have no extended attributes.
    if rustix::fs::setxattr(&file, "user.mark", b"kept", rustix::fs::XattrFlags::empty()).is_ok() {
        assert_eq!(folder.run("fmt").code, 0);
        assert_eq!(rustix::fs::getxattr(&file, "user.mark", &mut [0; 8]), Ok(4));
        assert_eq!(std::fs::read_to_string(&file).unwrap(), TIDY);
    }
}

#[test]
fn an_editor_gets_edits_of_white_space() {
    let folder = Folder::new(&[]);
    let (mut client, _) = Client::start(client::command(), Some(&folder.root), json!({}));
    for (name, text, edits) in [
        ("a.rew", "eval  \"é\"\n", json!([{ "range": range([0, 4], [0, 6]), "newText": " " }])),
        ("b.rew", "eval  (", json!(null)),
    ] {
        let mut params = at(&folder.url(name), [0, 0]);
        params["options"] = json!({ "tabSize": 4, "insertSpaces": true });
        assert_eq!(
            client.open(&folder.url(name), text).request("textDocument/formatting", params),
            edits
        );
    }
}
