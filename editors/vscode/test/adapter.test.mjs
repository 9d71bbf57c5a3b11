// Holds every kind of message of `tom-lsp debug` to the protocol. The protocol's makers publish its schema as
// TypeScript declarations, so the messages of a session are written out as typed constants, and compiled.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';

import ts from 'typescript';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node.js';

const program = path.resolve(import.meta.dirname, '../server/tom-lsp');
const declarations = createRequire(import.meta.url).resolve('@vscode/debugprotocol').replace(/\.js$/, '');

function violations(folder, messages) {
  const capital = (word) => word[0].toUpperCase() + word.slice(1);
  const typeOf = ({ event, command, success }) => (event ? `${capital(event)}Event` : success ? `${capital(command)}Response` : 'ErrorResponse');
  const constants = messages.map((message, at) => `export const m${at}: DebugProtocol.${typeOf(message)} = ${JSON.stringify(message)};`);
  const file = path.join(folder, 'messages.ts');
  writeFileSync(file, [`import type { DebugProtocol } from ${JSON.stringify(declarations)};`, ...constants].join('\n'));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], { strict: true, types: [] }));
  return errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, ' '));
}

test('each message has the form that the protocol gives it', async (context) => {
  const folder = mkdtempSync(path.join(tmpdir(), 'tom-adapter-'));
  context.after(() => rmSync(folder, { recursive: true }));
  execFileSync(program, ['new', folder]);
  const adapter = spawn(program, ['debug']);
  context.after(() => adapter.kill());
  const [messages, arrivals, writer] = [[], new EventEmitter(), new StreamMessageWriter(adapter.stdin)];
  new StreamMessageReader(adapter.stdout).listen((message) => {
    messages.push(message);
    arrivals.emit(message.event ?? message.command, message.body);
  });
  let seq = 0;
  /** Returns the body of the response, or that of the event that is to follow it. */
  const ask = async (command, parameters, event = command) => {
    const awaited = Promise.all([once(arrivals, event), once(arrivals, command)]);
    await writer.write({ seq: ++seq, type: 'request', command, arguments: parameters });
    return (await awaited)[0][0];
  };

  const main = path.join(folder, 'Main.t');
  await ask('initialize', { adapterID: 'tom' });
  await ask('launch', { program: main }, 'initialized');
  await ask('setBreakpoints', { source: { path: main }, breakpoints: [{ line: 18 }, { line: 99 }] });
  await ask('setExceptionBreakpoints', { filters: ['uncaught'] });
  const { threadId } = await ask('configurationDone', {}, 'stopped');
  for (const step of ['stepIn', 'next']) await ask(step, { threadId }, 'stopped');
  const frameId = (await ask('stackTrace', { threadId })).stackFrames[0].id;
  const { variablesReference } = (await ask('scopes', { frameId })).scopes[0];
  await ask('variables', { variablesReference });
  for (const expression of ['e.left', 'missing']) await ask('evaluate', { frameId, expression });
  for (const command of ['threads', 'pause', 'exceptionInfo']) await ask(command, { threadId });
  await ask('stepOut', { threadId }, 'stopped');
  await ask('continue', { threadId }, 'terminated');
  for (const command of ['terminate', 'disconnect']) await ask(command, {});

  assert.equal(messages.filter((message) => message.success === false).length, 1);
  assert.deepEqual(violations(folder, messages), []);
  assert.equal(violations(folder, [{ seq: 1, type: 'event', event: 'stopped', body: {} }]).length, 1);
});
