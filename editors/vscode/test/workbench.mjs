// A real VS Code, as code-server on loopback, in headless Chromium.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { chromium } from 'playwright-core';

const extension = path.resolve(import.meta.dirname, '..');
const entry = path.resolve(extension, '../../.tools/code-server/out/node/entry.js');

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Light Modern',
  'editor.minimap.enabled': false,
  'editor.fontSize': 15,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.hover.above': false,
  'editor.lightbulb.enabled': 'off',
  'files.autoSave': 'off',
  'terminal.integrated.gpuAcceleration': 'off',
  'tom.inlayHints.sorts': false,
  'chat.commandCenter.enabled': false,
};

/** Installs the `.vsix` in a fresh profile, and serves a folder with these files. */
export async function startWorkbench(files) {
  const home = mkdtempSync(path.join(tmpdir(), 'tom-vscode-'));
  const write = (name, text) => {
    mkdirSync(path.dirname(path.join(home, name)), { recursive: true });
    writeFileSync(path.join(home, name), text);
  };
  mkdirSync(path.join(home, 'project'));
  Object.entries(files).forEach(([name, text]) => write(`project/${name}`, text));
  write('data/User/settings.json', JSON.stringify(SETTINGS));

  const options = { env: { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' } };
  const profile = [entry, '--user-data-dir', `${home}/data`, '--extensions-dir', `${home}/extensions`];
  execFileSync(process.execPath, [...profile, '--install-extension', `${extension}/tom-lsp.vsix`], { ...options, stdio: 'pipe' });
  const offline = ['--disable-telemetry', '--disable-update-check', '--disable-proxy', '--disable-workspace-trust'];
  const password = crypto.randomUUID();
  const server = spawn(process.execPath, [...profile, ...offline, '--bind-addr', '127.0.0.1:0'], {
    env: { ...options.env, PASSWORD: password },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let complaints = '';
  server.stderr.on('data', (chunk) => (complaints += chunk));
  const host = await new Promise((resolve, reject) => {
    server.stdout.on('data', (chunk) => /listening on http:\/\/([\d.:]+)/.exec(chunk)?.slice(1).forEach(resolve));
    server.on('exit', (code) => reject(new Error(`code-server exited with ${code}: ${complaints}`)));
  });
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });

  return {
    write,
    read: (name) => readFileSync(path.join(home, name), 'utf8'),
    /** Opens a file of the project, or with no name just its folder. */
    async open(name, viewport = { width: 1000, height: 520 }) {
      // A context of its own, or the editors of the last test would be restored.
      await Promise.all(browser.contexts().map((context) => context.close()));
      const context = await browser.newContext({ viewport });
      context.setDefaultTimeout(90_000);
      await context.route((url) => url.host !== host, (route) => route.abort());
      await context.request.post(`http://${host}/login`, { form: { password } });
      const page = await context.newPage();
      const payload = JSON.stringify(name ? [['openFile', `vscode-remote://${host}${home}/project/${name}`]] : []);
      await page.goto(`http://${host}/?folder=${home}/project&payload=${encodeURIComponent(payload)}`);
      await page.locator(name ? `.monaco-editor[data-uri$="/${name}"] .view-line` : '.explorer-folders-view').first().waitFor();
      return page;
    },
    async stop() {
      await browser.close();
      process.kill(-server.pid, 'SIGKILL');
      await once(server, 'exit');
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** The middle of the first place where `text` is shown, and the colour there. */
export async function find(page, text) {
  const search = (wanted) => {
    for (const line of document.querySelectorAll('.editor-instance .view-line')) {
      let column = line.textContent.replaceAll('\u00a0', ' ').indexOf(wanted);
      for (const piece of column < 0 ? [] : line.querySelectorAll('span span')) {
        if (column < piece.textContent.length) {
          const range = document.createRange();
          range.setStart(piece.firstChild, column);
          range.setEnd(piece.firstChild, column + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          return { x: x + width / 2, y: y + height / 2, colour: getComputedStyle(piece).color };
        }
        column -= piece.textContent.length;
      }
    }
    return null;
  };
  return (await page.waitForFunction(search, text)).jsonValue();
}

/** Retries while the editor catches up. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + 90_000; ; await new Promise((resume) => setTimeout(resume, 300))) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The palette lists an extension's commands only if it is opened after they are known. */
export async function runCommand(page, title) {
  await eventually(async () => {
    if (await page.locator('.quick-input-widget').isVisible()) await page.keyboard.press('Escape');
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(`>${title}`, { timeout: 5000 });
    await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().waitFor({ timeout: 5000 });
  });
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

/** Only if TOM_SCREENSHOTS names a folder. */
export async function screenshot(page, name) {
  if (process.env.TOM_SCREENSHOTS) await page.screenshot({ animations: 'disabled', path: path.join(process.env.TOM_SCREENSHOTS, `${name}.png`) });
}
