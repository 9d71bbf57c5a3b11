// Builds tom-lsp.vsix, with the server for this platform in it. TOM_PROFILE may name a quicker profile of cargo's.
// It starts no shell, so it works on Windows too: run it with `npm run package`.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

/** @param {string} profile */
function includeServer(profile) {
  execFileSync('cargo', ['build', '--profile', profile, '--locked', '--package', 'tom-lsp'], { stdio: 'inherit' });
  const metadata = execFileSync('cargo', ['metadata', '--no-deps', '--format-version', '1'], { encoding: 'utf8' });
  const program = process.platform === 'win32' ? 'tom-lsp.exe' : 'tom-lsp';
  const built = join(JSON.parse(metadata).target_directory, profile === 'dev' ? 'debug' : profile, program);
  rmSync('server', { recursive: true, force: true });
  mkdirSync('server');
  copyFileSync(built, join('server', program));
}

/** The extension's page loads no local file, so its picture goes into its text. */
function writePage() {
  const picture = '../../docs/screenshot.png';
  const inline = `data:image/png;base64,${readFileSync(picture, 'base64')}`;
  writeFileSync('dist/README.md', readFileSync('README.md', 'utf8').replace(picture, inline));
}

process.chdir(import.meta.dirname);
includeServer(process.env.TOM_PROFILE ?? 'dist');
await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
});
writePage();
copyFileSync('../../LICENSE', 'LICENSE');
await createVSIX({
  packagePath: 'tom-lsp.vsix',
  readmePath: 'dist/README.md',
  target: `${process.platform}-${process.arch}`,
  rewriteRelativeLinks: false,
  dependencies: false,
  allowMissingRepository: true,
});
