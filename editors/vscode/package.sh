#!/usr/bin/env bash
# Builds tom-lsp.vsix, with the server for this platform in it.
set -euo pipefail
cd "$(dirname "$0")"

[ -d node_modules ] || npm ci --ignore-scripts
cargo build --release --locked --manifest-path ../../Cargo.toml --bin tom-lsp
target=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
program=$(node -p 'process.platform === "win32" ? "tom-lsp.exe" : "tom-lsp"')

rm -rf server
mkdir server
cp "$target/release/$program" server/
cp ../../LICENSE .
npm run --silent bundle
npx vsce package --no-dependencies --allow-missing-repository --out tom-lsp.vsix \
  --target "$(node -p 'process.platform + "-" + process.arch')"
