import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';

import { eventually, find, runCommand, screenshot, startWorkbench } from './workbench.mjs';

const example = (name) => readFileSync(new URL(`../../../docs/examples/${name}`, import.meta.url), 'utf8');

const MAIN = `class Simplify {
  %include { numbers.tom }

  static Z simplify(Z term) {
    %match(term) {
      plus(x, zero())      -> { return \`x; }
      when(x, x)           -> { return \`x; }
      sum(xs*, zero(), y*) -> { return \`sum(xs*, y*); }
    }
    return term;
  }
}
`;

const DRAW = `import shape.types.*;
class Draw {
  %include { shape/Shape.tom }
  private int twice(int n) { return 2 * n; }
  Figure grow(Figure f) { return \`square(twice(1)); }
  int size(Figure f) { return f.getside(); }
  boolean test(Figure other) { return other; }
}
`;

const WORDS = `class Words {
  %include { string.tom }
  void collect(String word, java.util.List<String> list) {
    %match(word) {
      concString(_, rest*) -> {
        list.clear();
      }
    }
  }
}
`;

// What is typed goes between the two.
const TYPED = ['class Typed { %include { numbers.tom }\nZ f(Z term) {\n%match(term) {\n', '\n}\nreturn term;\n}\n}\n'];

// Its lines end after a bracket, a comma, and variables that start as operators do.
const RULE = `plus(
su,
plus(s, ze
)
) && ze != su
-> { return \`plus(s
, su
); }`;

// The editor has closed each bracket, and put the first one's partner on a line of its own.
const MOVES = { ')': ['ArrowRight'], '}': ['ArrowRight'], '↓': ['ArrowDown', 'End'] };
const KEYS = RULE.replace(')\n)', ')↓');

// The colours of the light theme.
const KEYWORD = 'rgb(175, 0, 219)';
const TYPE = 'rgb(38, 127, 153)';
const METHOD = 'rgb(121, 94, 38)';
const NUMBER = 'rgb(9, 134, 88)';
const STRING = 'rgb(163, 21, 21)';

let workbench;

before(async () => {
  workbench = await startWorkbench({
    'numbers.tom': example('numbers.tom'),
    'Expr.gom': example('expressions/Expr.gom'),
    'Simplify.t': MAIN,
    'Island.java': 'class Island {\n  %include { numbers.tom }\n  String s = "%match(s)";\n  Object o = `suc(zero());\n}\n',
    'Shape.gom': 'module Shape imports int\nabstract syntax\nFigure = square(side:int)\n',
    'Draw.t': DRAW,
    'try.rew': 'system rhostk\nimport Shape\ndef side = square N -> N\neval side (square 42)\n',
    'Words.t': WORDS,
    'Typed.t': TYPED.join(''),
    'Fast.t': 'class Fast {\n  %include { sl.tom } %include { shape/Shape.tom }\n  %strategy S() extends Identity() {\n\n  }\n}\n',
    'Slow.t': 'class Slow { %include { int.tom } void f(int count) {\n\n} }\n',
    'Area.java': 'import shape.types.*;\nclass Area { int of(Figure f) { return f.getside(); } }\n',
    'Untidy.gom': 'module Untidy abstract syntax T=a( )|b()',
    't/other.t': 'use strict;\n',
    'basic.t': 'use strict;\nmy %op = (a => `ls`);\n',
  });
});

after(() => workbench.stop());

const language = (page) => page.locator('#status\\.editor\\.mode');
const hasColour = (page, text, colour) => eventually(async () => assert.equal((await find(page, text)).colour, colour, text));

async function hover(page, text, expected) {
  await eventually(async () => {
    const { x, y } = await find(page, text);
    await page.mouse.move(x, y - 120);
    await page.mouse.move(x, y, { steps: 3 });
    await page.locator('.monaco-hover:visible', { hasText: expected }).first().waitFor({ timeout: 3000 });
  });
}

test('a squiggle, a hover, an explanation and a fix', async () => {
  const page = await workbench.open('Simplify.t');
  await page.locator('.squiggly-error').waitFor();
  assert.match(await language(page).innerText(), /Tom \(Java\)/);
  await page.locator('[id$="tom.status"]').waitFor();
  await hasColour(page, '%match', KEYWORD);
  await hasColour(page, 'return term', KEYWORD);
  await hover(page, 'xs*, zero', /xs\*:\sZ\^sum/);
  await hover(page, 'plus(x', 'plus(');
  await eventually(async () => {
    const pieces = page.locator('.monaco-hover:visible .monaco-tokenized-source span');
    assert.ok(new Set(await pieces.evaluateAll((all) => all.map((piece) => piece.className))).size > 1);
  });
  await screenshot(page, 'hover');

  await page.keyboard.press('Control+b');
  await hover(page, 'x)           ->', 'cannot be both');
  await screenshot(page, 'screenshot');

  const { x, y } = await find(page, 'x, x)');
  await page.mouse.dblclick(x, y);
  await runCommand(page, 'Tom: Explain This Rule');
  await find(page, 'would have to be both');
  await screenshot(page, 'explain');
  await page.keyboard.type('_');
  await page.locator('.squiggly-error').waitFor({ state: 'detached' });

  await runCommand(page, 'Tom: Restart Server');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('1');
  await page.locator('.squiggly-error').waitFor();
});

test('Java is coloured, completed, renamed and followed', async () => {
  const page = await workbench.open('Draw.t');
  const click = async (text) => {
    const { x, y } = await find(page, text);
    await page.mouse.click(x - 2, y);
  };
  await hasColour(page, 'square(twice', TYPE);
  await hasColour(page, 'twice(1)', METHOD);

  await click('ther; }');
  await page.keyboard.press('Control+ArrowRight');
  await page.keyboard.type('.iss');
  await page.locator('.suggest-widget .monaco-list-row', { hasText: 'issquare' }).first().waitFor();
  await page.keyboard.press('Enter');
  await find(page, 'other.issquare(');

  await click('wice(1)');
  await page.keyboard.press('F2');
  await page.locator('.rename-box input:visible').fill('doubled');
  await page.keyboard.press('Enter');
  await find(page, 'int doubled(int n)');

  await click('tside()');
  await page.keyboard.press('F12');
  await page.locator('.monaco-editor[data-uri$="/Shape.gom"] .view-line').first().waitFor();
});

test('a rule file is coloured, typed, run and compared', async () => {
  const page = await workbench.open('try.rew');
  await hasColour(page, 'def', KEYWORD);
  await page.locator('.codelens-decoration', { hasText: /=\s42/ }).waitFor();
  await hover(page, 'side (square', /side\s:\sFigure\s->\sint/);
  await hasColour(page, 'square 42', NUMBER);
  await page.locator('.codelens-decoration a', { hasText: /=\s42/ }).click();
  await find(page, '⟦side (square 42)⟧');
  await runCommand(page, 'Tom: Compare Type Systems');
  await find(page, 'missing-type');
  await page.keyboard.press('Control+End');
  await page.keyboard.type('eval 7');
  await find(page, '5: eval 7');
  await screenshot(page, 'rules');
  await runCommand(page, 'File: Revert File');
});

test('Gom is highlighted', async () => {
  const page = await workbench.open('Expr.gom');
  await hasColour(page, 'abstract', KEYWORD);
  await hasColour(page, 'int)', TYPE);
});

test('a Java file stays Java, and its islands are checked', async () => {
  const page = await workbench.open('Island.java');
  await page.locator('.squiggly-error').waitFor();
  assert.equal((await language(page).innerText()).trim(), 'Java');
  await hasColour(page, '%include', KEYWORD);
  await hasColour(page, '%match', STRING);
});

test('a rule that is typed key by key is what was typed', async () => {
  const page = await workbench.open('Typed.t');
  await page.locator('[id$="tom.status"]', { hasText: 'javac' }).waitFor();
  await page.keyboard.press('Control+Home');
  for (let line = 0; line < 3; line++) await page.keyboard.press('ArrowDown');
  const list = page.locator('.suggest-widget.visible');
  await eventually(async () => {
    await page.keyboard.press('Control+Space');
    await list.getByText('plus').first().waitFor({ timeout: 3000 });
  });
  await page.keyboard.press('Escape');
  for (const [at, key] of [...KEYS].entries()) {
    // Time for a list to open, as it has for someone who types. After a name, one must.
    await page.waitForTimeout(key === '\n' ? 1000 : 150);
    if (key === '\n' && /\w/.test(KEYS[at - 1])) await list.waitFor();
    if (key in MOVES) for (const move of MOVES[key]) await page.keyboard.press(move);
    else await page.keyboard.type(key);
  }
  await page.keyboard.press('Control+s');
  const lines = (text) => text.split('\n').map((line) => line.trim()).filter((line) => line !== '');
  await eventually(() => assert.deepEqual(lines(workbench.read('project/Typed.t')), lines(TYPED.join(RULE))));

  await page.keyboard.press('Control+Home');
  await page.keyboard.press('End');
  await page.keyboard.type(' %include {');
  await page.locator('.suggest-widget .monaco-list-row', { hasText: 'shape/Shape.tom' }).first().waitFor();
});

test('lists come while keys are typed 50 ms apart', async (context) => {
  const page = await workbench.open('Fast.t');
  context.after(() => screenshot(page, 'last-typing'));
  await page.locator('[id$="tom.status"]', { hasText: 'javac' }).waitFor();
  await page.keyboard.press('Control+Home');
  for (let line = 0; line < 3; line++) await page.keyboard.press('ArrowDown');
  const steps = [['visit Fig', 'Figure'], [' { squ', 'square'], ['side) -> { StringBuil', 'StringBuilder']];
  for (const [keys, name] of steps) {
    await page.keyboard.type(keys, { delay: 50 });
    await page.locator('.suggest-widget.visible .monaco-list-row', { hasText: name }).first().waitFor();
    // In a pattern, a word in lower case may be a new variable, so it comes first.
    if (name === 'square') await page.keyboard.press('ArrowDown');
    await page.locator('.suggest-widget.visible .monaco-list-row.focused', { hasText: name }).waitFor();
    await page.keyboard.press('Tab');
  }
  await find(page, 'visit Figure { square(side)');
  await page.keyboard.press('Control+Home');
  await page.keyboard.press('End');
  await page.keyboard.type(' %include { ', { delay: 50 });
  await page.keyboard.press('Escape');
  await page.keyboard.type('numb', { delay: 50 });
  await page.locator('.suggest-widget.visible .monaco-list-row', { hasText: 'numbers.tom' }).first().waitFor();
  await page.keyboard.press('Escape');
  await runCommand(page, 'File: Revert File');
});

test('plain Java that uses a module starts the server, and is told of its slots', async () => {
  await hover(await workbench.open('Area.java'), 'getside', 'side');
});

test('a module is formatted, and the extension and its files have their pictures', async () => {
  const page = await workbench.open('Untidy.gom');
  await page.locator('[id$="tom.status"]', { hasText: 'javac' }).waitFor();
  await runCommand(page, 'Format Document');
  await find(page, 'T = a() | b()');
  await page.locator('.explorer-item.tomlang-lang-file-icon', { hasText: 'Draw.t' }).waitFor();
  await page.locator('.explorer-item', { hasText: /^t$/ }).click();
  await page.locator('.explorer-item.perl-lang-file-icon', { hasText: 'other.t' }).waitFor();
  await screenshot(page, 'icons');

  await runCommand(page, 'Extensions: Show Enabled Extensions');
  await page.locator('.extension-list-item', { hasText: 'Tom and Gom' }).click();
  const isLoaded = (image) => image.naturalWidth > 200;
  await eventually(async () => assert.ok(await page.locator('.extension-editor img.icon').evaluate(isLoaded)));
  const picture = page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('img');
  await eventually(async () => assert.ok(await picture.evaluate(isLoaded)));
  await screenshot(page, 'page');
});

test('a Perl test is not taken over', async () => {
  const page = await workbench.open('basic.t');
  // Once the extension has answered, it has seen the file.
  await runCommand(page, 'Tom: Explain This Rule');
  await page.locator('.notification-list-item', { hasText: 'Put the cursor in a Tom rule' }).first().waitFor();
  assert.match(await language(page).innerText(), /Perl|Raku/);
});

test('jdtls completes in an action, and its error appears and clears', async () => {
  const jdtls = new URL('../../../.tools/jdtls', import.meta.url).pathname;
  workbench.write('data/Machine/settings.json', JSON.stringify({ 'tom.java.server': jdtls }));
  const page = await workbench.open('Words.t');
  await page.locator('[id$="tom.status"]', { hasText: /jdtls\s*$/ }).waitFor();
  const { x, y } = await find(page, 'clear');
  await page.mouse.click(x, y);
  await page.keyboard.press('End');
  const suggests = (name) => eventually(async () => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+Space');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: name }).first().waitFor({ timeout: 6000 });
  });
  await page.keyboard.type(' list.add(list.stream().map(s -> `rest).findAny().get().lengt');
  await suggests('length()');
  await page.keyboard.press('Enter');
  await page.keyboard.press('End');
  await page.keyboard.type(';');
  await hover(page, 'add(list.stream()', 'is not applicable');
  await screenshot(page, 'java');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type(' + word');
  await page.locator('.squiggly-error').waitFor({ state: 'detached' });
  workbench.write('data/Machine/settings.json', '{}');
});

test('a slow server loses neither a key nor a list', async () => {
  workbench.write('project/.vscode/settings.json', JSON.stringify({ 'tom.server.path': `${import.meta.dirname}/slow-server.mjs` }));
  const page = await workbench.open('Slow.t');
  await page.locator('[id$="tom.status"]', { hasText: 'javac' }).waitFor();
  const row = (name) => page.locator('.suggest-widget.visible .monaco-list-row', { hasText: name }).first();
  await page.keyboard.press('Control+Home');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.type('cou', { delay: 50 });
  await row('count').waitFor();
  await page.keyboard.type('nt++;\n', { delay: 200 });
  await find(page, 'count++;');
  await page.keyboard.type('Object o = new ArrayDeq', { delay: 50 });
  await row('ArrayDeque').waitFor();
  await page.keyboard.press('Escape');
  await runCommand(page, 'File: Revert File');
});

test('a missing or crashing server gets a message that says what to do', async () => {
  for (const [program, advice] of [['/no/such/tom-lsp', 'Correct the setting'], ['false', 'The log may say why']]) {
    workbench.write('project/.vscode/settings.json', JSON.stringify({ 'tom.server.path': program }));
    const page = await workbench.open('Expr.gom');
    await page.locator('.notification-list-item', { hasText: advice }).first().waitFor();
  }
});
