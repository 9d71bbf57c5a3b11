// The Testing view. The server lists the tests, and `tom-lsp test --json` runs them.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as vscode from 'vscode';

import { debug } from './debugging';
import { environment, folderOf, isReadyToRun } from './launch';
import type { Target } from './launch';
import type { Server } from './server';

interface Result {
  name: string;
  outcome: 'passed' | 'failed' | 'skipped';
  message: string;
  path: string | null;
  line: number | null;
}

const idOf = (uri: vscode.Uri, name: string): string => `${uri.toString()} ${name}`;
const nameOf = (item: vscode.TestItem): string => item.id.slice(item.id.lastIndexOf(' ') + 1);
const all = (items: vscode.TestItemCollection): vscode.TestItem[] => [...items].map(([, item]) => item);

function failureOf(result: Result): vscode.TestMessage {
  const [, expected, actual] = /expected: ?<(.*)> but was: ?<(.*)>$/.exec(result.message) ?? [];
  const message = expected === undefined ? new vscode.TestMessage(result.message) : vscode.TestMessage.diff(result.message, expected, actual ?? '');
  if (result.path !== null && result.line !== null) {
    message.location = new vscode.Location(vscode.Uri.file(result.path), new vscode.Position(result.line - 1, 0));
  }
  return message;
}

export class Testing {
  readonly controller = vscode.tests.createTestController('tom', 'Tom');

  constructor(private readonly server: Server) {
    this.controller.resolveHandler = () => this.discover();
    this.controller.refreshHandler = () => this.discover();
    this.controller.createRunProfile('Run', vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
    this.controller.createRunProfile('Debug', vscode.TestRunProfileKind.Debug, async (request) => {
      const [item] = request.include ?? all(this.controller.items);
      if (item?.uri) await debug(item.uri, nameOf(item));
    }, true);
  }

  async discover(): Promise<void> {
    const classes = new Map<string, vscode.TestItem>();
    for (const { name, isClass, location } of await this.server.tests()) {
      const dot = name.lastIndexOf('.');
      const item = this.controller.createTestItem(idOf(location.uri, name), name.slice(dot + 1).replaceAll('$', '.'), location.uri);
      item.range = location.range;
      if (isClass) classes.set(item.id, item);
      else classes.get(idOf(location.uri, name.slice(0, dot)))?.children.add(item);
    }
    this.controller.items.replace([...classes.values()]);
  }

  /** Runs the test of a lens. */
  async runTarget(target: Target): Promise<void> {
    await this.discover();
    const id = idOf(vscode.Uri.parse(target.uri), target.test ?? '');
    const items = all(this.controller.items).flatMap((item) => [item, ...all(item.children)]).filter((item) => item.id === id);
    await this.run(new vscode.TestRunRequest(items));
  }

  private async run(request: vscode.TestRunRequest, token?: vscode.CancellationToken): Promise<void> {
    if (!(await isReadyToRun())) return;
    const run = this.controller.createTestRun(request);
    const stop = new AbortController();
    for (const cancelled of [run.token, token]) cancelled?.onCancellationRequested(() => { stop.abort(); });
    try {
      for (const item of request.include ?? all(this.controller.items)) {
        if (item.uri && !request.exclude?.includes(item)) await this.runItem(run, item, item.uri, stop.signal);
      }
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    } finally {
      run.end();
    }
  }

  private async runItem(run: vscode.TestRun, item: vscode.TestItem, file: vscode.Uri, signal: AbortSignal): Promise<void> {
    const methods = item.children.size > 0 ? all(item.children) : [item];
    methods.forEach((method) => { run.started(method); });
    const options = { cwd: folderOf(file), env: { ...process.env, ...environment() }, signal };
    const child = spawn(this.server.program(), ['test', '--json', '--only', nameOf(item), file.fsPath], options);
    child.stdin.end();
    let [json, printed] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (json += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      printed += text;
      run.appendOutput(text.replace(/\r?\n/g, '\r\n'));
    });
    await once(child, 'close');
    const results = json === '' ? [] : (JSON.parse(json) as { tests: Result[] }).tests;
    for (const method of methods) {
      // A parameterised test has a result for each of its cases.
      const ofMethod = results.filter((result) => result.name.replace(/[[(].*/, '') === nameOf(method));
      const failures = (ofMethod.length > 0 ? ofMethod : results).filter((result) => result.outcome === 'failed').map(failureOf);
      if (json === '') run.errored(method, new vscode.TestMessage(printed));
      else if (failures.length > 0) run.failed(method, failures);
      else if (ofMethod.some((result) => result.outcome === 'passed')) run.passed(method);
      else run.skipped(method);
    }
  }
}
