fn main() {
    // The sources are embedded by a macro, whose inputs cargo cannot see.
    println!("cargo::rerun-if-changed=java");
}
