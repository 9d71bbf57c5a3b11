#!/usr/bin/env bash
# Installs the extension's dependencies if they are missing, and builds tom-lsp.vsix.
set -euo pipefail
cd "$(dirname "$0")"
[ -d node_modules ] || npm ci --ignore-scripts
npm run --silent package
