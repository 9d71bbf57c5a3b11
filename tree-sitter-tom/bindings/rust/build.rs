fn main() {
    let mut build = cc::Build::new();
    build.std("c11").include("src");
    for source in ["src/parser.c", "src/scanner.c", "rew/src/parser.c", "rew/src/scanner.c"] {
        build.file(source);
        println!("cargo::rerun-if-changed={source}");
    }
    build.compile("tree-sitter-tom");
}
