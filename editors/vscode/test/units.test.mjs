import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';

import { buildSync } from 'esbuild';

async function load(name) {
  const entryPoints = [path.join(import.meta.dirname, '../src', name)];
  const [bundle] = buildSync({ entryPoints, bundle: true, write: false, platform: 'node', format: 'esm' }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
}

const { hasIsland, isTomProgram } = await load('detect.ts');
const { locateServer, serverEnvironment } = await load('locate.ts');

test('only an untrusted workspace is told to start no Java tool', () => {
  assert.deepEqual(serverEnvironment({ A: 'a' }, true), { A: 'a' });
  assert.deepEqual(serverEnvironment({ A: 'a' }, false), { A: 'a', TOM_LSP_UNTRUSTED: '1' });
});

test('an untrusted workspace never chooses the server', () => {
  const [folder, program] = [path.dirname(process.execPath), path.basename(process.execPath)];
  const places = { workspaceFolder: folder, extensionFolder: '/none', searchPath: '.' };
  for (const setting of [{ workspaceSetting: process.execPath }, { userSetting: `./${program}` }]) {
    assert.equal(locateServer({ ...places, ...setting, isTrusted: true }), process.execPath);
    assert.throws(() => locateServer({ ...places, ...setting, isTrusted: false }), /tom\.server\.path/);
  }
  assert.equal(locateServer({ ...places, userSetting: program, searchPath: folder, isTrusted: false }), process.execPath);
});

test('Tom is told from Perl and from plain Java', () => {
  assert.deepEqual(['// c\npackage a;\nclass A { }', '%include { a.tom }'].map(isTomProgram), [true, true]);
  assert.deepEqual(['# c\nuse strict;\nmy %op = `ls`;', 'package A;\nuse B;\nclass A { }', ''].map(isTomProgram), [false, false, false]);
  assert.deepEqual(['x = `f();', 'x = "`"; // %match(s)', 'n %op;'].map(hasIsland), [true, false, false]);
});
