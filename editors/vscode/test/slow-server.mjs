#!/usr/bin/env node
// The real server, with each request for completion held back, as on a busy machine.

import { spawn } from 'node:child_process';

import rpc from 'vscode-jsonrpc/node.js';

const DELAY = 1500;

const server = spawn(new URL('../server/tom-lsp', import.meta.url).pathname, { stdio: ['pipe', 'inherit', 'inherit'] });
const writer = new rpc.StreamMessageWriter(server.stdin);
new rpc.StreamMessageReader(process.stdin).listen((message) => {
  if (message.method === 'textDocument/completion') setTimeout(() => writer.write(message), DELAY);
  else writer.write(message);
});
process.stdin.on('end', () => server.stdin.end());
server.on('exit', (code) => process.exit(code));
