# shellcheck shell=bash
# Lets cargo build for Windows and macOS here. Source it from the repository's root, and pass `-Zbuild-std`.
# The standard library is built from its source, since not every machine can get it from rustup.
.ci/install-tools rust-source
library=$PWD/.tools/conda/rust-source/lib/rustlib/src/rust/library
export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$library
# A folder of its own, since those variables would make cargo build everything for Linux again.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/other-systems
