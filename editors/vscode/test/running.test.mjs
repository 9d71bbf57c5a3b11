// The tutorial's path, in a real VS Code.

import { after, before, test } from 'node:test';

import { eventually, find, runCommand, screenshot, startWorkbench } from './workbench.mjs';

let workbench;

before(async () => {
  workbench = await startWorkbench({});
});

after(() => workbench.stop());

const lens = (page, title) => page.locator('.codelens-decoration a', { hasText: new RegExp(`^${title}$`) }).first();
const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

async function openFile(page, name) {
  await runCommand(page, 'View: Show Explorer');
  await page.locator('.explorer-item', { hasText: new RegExp(`^${name}$`) }).click();
  await page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
}

async function clickOn(page, text) {
  const { x, y } = await find(page, text);
  await page.mouse.click(x, y);
}

test('from an empty folder to a breakpoint, and a test that fails and then passes', async (context) => {
  const page = await workbench.open(undefined, { width: 1200, height: 760 });
  context.after(() => screenshot(page, 'last'));
  await runCommand(page, 'Tom: New Project');
  await lens(page, 'Run').click();
  await shows(page, '.xterm-rows', 'is add(name("x"),num(2))');

  await clickOn(page, 'mul(num(1), x)');
  await page.keyboard.press('F9');
  await page.locator('.codicon-debug-breakpoint').first().waitFor();
  await page.keyboard.press('F5');
  const variable = page.locator('.debug-variables .monaco-list-row', { hasText: /^x\s*=\s*add\(name\("x"\),num\(2\)\)/ });
  await variable.locator('.monaco-tl-twistie').click();
  await shows(page, '.debug-variables .monaco-list-row', /^right\s*=\s*num\(2\)/);
  await shows(page, '.debug-call-stack .monaco-list-row', /Main\.simplify.*10:1/);
  await screenshot(page, 'debugging');
  await page.keyboard.press('F10');
  await shows(page, '.debug-call-stack .monaco-list-row.selected', /Main\.main.*18:1/);
  await page.keyboard.press('F5');
  await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });

  const failing = workbench.read('project/MainTest.t').replace('`num(5)', '`num(0)').replace('add(num(2), num(3))', 'mul(num(0), name("x"))');
  workbench.write('project/MainTest.t', failing);
  await openFile(page, 'MainTest.t');
  await lens(page, 'Run Tests').click();
  await shows(page, '.test-error-content-widget', 'mul(num(0),name("x"))');
  await screenshot(page, 'failing');

  // The new rule is left unsaved, since running saves it.
  await openFile(page, 'Main.t');
  await clickOn(page, 'mul(num(1), x)');
  await page.keyboard.press('End');
  await page.keyboard.insertText(' mul(num(0), _) -> { return `num(0); }');
  await runCommand(page, 'Test: Run All Tests');
  await runCommand(page, 'Testing: Focus on Test Explorer View');
  await page.locator('.test-explorer .codicon-testing-passed-icon').first().waitFor();
  await screenshot(page, 'passing');
});

test('a skeleton, input in the terminal, a link in a stack trace, and the build task', async (context) => {
  workbench.write('project/Ask.t', '');
  const page = await workbench.open('Ask.t', { width: 1200, height: 760 });
  context.after(() => screenshot(page, 'last-input'));
  await lens(page, 'Start a class').click();
  await clickOn(page, 'main(String');
  await page.keyboard.press('End');
  await page.keyboard.insertText('\nSystem.out.println("Well?");\nthrow new Error(new java.util.Scanner(System.in).next());');
  await lens(page, 'Run').click();
  await shows(page, '.xterm-rows', 'Well?');
  await page.keyboard.type('typed\n');
  await shows(page, '.xterm-rows', 'Error: typed');
  await eventually(async () => {
    const { x, y, width, height } = await page.locator('.xterm-rows span', { hasText: 'Ask.t:6' }).last().boundingBox();
    await page.mouse.move(x + width - 60, y + height / 2);
    await page.mouse.move(x + width - 30, y + height / 2, { steps: 3 });
    await page.keyboard.down('Control');
    await page.mouse.click(x + width - 30, y + height / 2, { delay: 300 });
    await page.keyboard.up('Control');
    await page.locator('#status\\.editor\\.selection', { hasText: 'Ln 6, Col 1' }).filter({ hasText: /Col 1$/ }).waitFor({ timeout: 3000 });
  });
  await page.keyboard.press('Control+Shift+B');
  await page.locator('.quick-input-list .monaco-list-row', { hasText: 'tom: build' }).click();
  await shows(page, '.xterm-rows', /Built \d+ files/);
});
