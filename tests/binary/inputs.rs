//! Files as people save them, and files that are past a limit or are no files.

use crate::Folder;

const MAIN: &str = "// Déjà vu €\nclass Main {\n  %include { numbers.tom }\n  %include { sub/more.tom }\n  /* é */ Object o = `suc(more());\n}\n";

#[test]
fn every_way_to_save_a_file_gives_the_same_result() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{MAIN}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let windows: Vec<u8> = MAIN.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
    let texts = [
        MAIN.into(),
        format!("\u{FEFF}{MAIN}"),
        MAIN.replace('\n', "\r\n"),
        MAIN.replace('\n', "\r"),
        MAIN.replace("  ", "\t\u{c}"),
        MAIN.trim_end().into(),
        MAIN.replace("sub/", "sub\\"),
    ];
    let folder = Folder::new(&[("sub/more.tom", "%op Z more() { }")]);
    for bytes in texts.map(String::into_bytes).into_iter().chain([
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows,
    ]) {
        folder.write("Main.t", &bytes);
        assert_eq!(
            folder.run("check --format concise").out,
            "Main.t:5:27: error[sort-mismatch]: expected a `Pos`, found a `Z`\n",
            "{bytes:?}"
        );
        assert!(folder.run("check").out.contains("--> Main.t:5:27"));
    }
}

#[test]
#[cfg(unix)]
fn an_include_of_what_is_no_text_is_one_error() {
    let folder = Folder::new(&[("folder.tom/inside", ""), ("binary.tom", "\x7fELF\0\0\0\0\0\0")]);
    std::os::unix::fs::symlink("loop.tom", folder.root.join("loop.tom")).unwrap();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.root.join("pipe.tom"))
            .status()
            .unwrap()
            .success()
    );
    std::fs::File::create(folder.root.join("huge.tom")).unwrap().set_len(33 << 20).unwrap();
    for (path, reason) in [
        ("/dev/zero", "not a regular file"),
        ("pipe.tom", "not a regular file"),
        ("folder.tom", "a folder"),
        ("binary.tom", "a binary file"),
        ("loop.tom", "symbolic links"),
        ("huge.tom", "larger than 32 MB"),
    ] {
        folder.write(
            "Main.t",
            format!("class Main {{ %include {{ {path} }} %match(s) {{ hidden() -> {{ }} }} }}"),
        );
        let found = folder.run("check --format concise Main.t").out;
        assert!(
            found.lines().count() == 1
                && found.contains("error[bad-include]")
                && found.contains(reason),
            "{found}"
        );
    }
}

#[test]
fn past_a_limit_there_is_one_clear_error() {
    let folder = Folder::new(&[(
        "Deep.t",
        &format!("class Deep {{ Object o = `{}; }}", "f(".repeat(100_000)),
    )]);
    assert!(
        folder
            .run("check --format concise Deep.t")
            .out
            .contains("error[limit-exceeded]: this nests more than 10000 levels")
    );

    (0..2_001).for_each(|link| {
        folder.write(&format!("chain/{link}.tom"), format!("%include {{ {}.tom }}", link + 1))
    });
    folder.write("Chain.t", "class Chain { %include { chain/0.tom } }");
    let found = folder.run("check --format concise Chain.t").out;
    assert!(
        found.lines().count() == 2
            && found.contains("error[limit-exceeded]: includes nest more than 2000"),
        "{found}"
    );

    let huge = format!("class Huge {{ {} }}", "          \n".repeat(3_100_000));
    folder.write("Huge.t", &huge);
    assert!(folder.run("check Huge.t").out.contains("this file is larger than 32 MB"));
    assert_eq!(
        crate::codes(
            &folder.serve().open(&folder.url("Huge.t"), &huge).latest(&folder.url("Huge.t"))
        ),
        ["limit-exceeded"]
    );
}

#[test]
fn a_generated_file_of_real_size_and_depth_works() {
    let deep = format!("Object o = `{}one(){};\n", "suc(".repeat(2_000), ")".repeat(2_000));
    let folder = Folder::new(&[("Big.t", &crate::program(&(deep.repeat(420) + "`suc(zero())")))]);
    assert!(folder.root.join("Big.t").metadata().unwrap().len() > 4 << 20);
    assert_eq!(
        folder.run("check --format concise Big.t").out,
        "Big.t:422:6: error[sort-mismatch]: expected a `Pos`, found a `Z`\n"
    );
}
