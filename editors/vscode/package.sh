#!/usr/bin/env bash
# Builds tom-lsp.vsix, with the server for this platform in it. TOM_PROFILE may name a quicker profile of cargo's.
set -euo pipefail
cd "$(dirname "$0")"

[ -d node_modules ] || npm ci --ignore-scripts
profile=${TOM_PROFILE:-dist}
cargo build --profile "$profile" --locked --manifest-path ../../Cargo.toml --bin tom-lsp
target=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
program=$(node -p 'process.platform === "win32" ? "tom-lsp.exe" : "tom-lsp"')

rm -rf server
mkdir server
cp "$target/$profile/$program" server/
cp ../../LICENSE .
npm run --silent bundle
# The extension's page loads no local file, so its picture goes into its text.
node -e 'const picture = "../../docs/screenshot.png";
  const inline = "data:image/png;base64," + fs.readFileSync(picture, "base64");
  fs.writeFileSync("dist/README.md", fs.readFileSync("README.md", "utf8").replace(picture, inline));'
npx vsce package --readme-path dist/README.md --no-rewrite-relative-links --no-dependencies --allow-missing-repository --out tom-lsp.vsix \
  --target "$(node -p 'process.platform + "-" + process.arch')"
