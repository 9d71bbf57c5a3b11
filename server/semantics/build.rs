fn main() {
    // The library is embedded by a macro, whose inputs cargo cannot see.
    println!("cargo::rerun-if-changed=library");
}
