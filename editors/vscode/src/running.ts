// Running and building in a terminal. A task starts its process with no shell.

import * as path from 'node:path';
import * as vscode from 'vscode';

import { environment, fileOf, folderOf, isReadyToRun } from './launch';
import type { Target } from './launch';
import type { Server } from './server';

interface Definition extends vscode.TaskDefinition {
  arguments: string[];
}

class FrameLink extends vscode.TerminalLink {
  constructor(start: number, readonly folders: string[], readonly file: string, readonly line: number) {
    super(start, `${file}:${String(line)}`.length);
  }
}

const FRAME = /at ([\p{L}\p{N}_$.]+)\.[^.(]+\(([^():]+\.(?:t|tom|gom|java)):(\d+)\)/u;

function task(server: Server, definition: Definition, name: string, scope: vscode.Task['scope'], cwd: string | undefined): vscode.Task {
  const execution = new vscode.ProcessExecution(server.program(), definition.arguments, { ...(cwd === undefined ? {} : { cwd }), env: environment() });
  return new vscode.Task(definition, scope ?? vscode.TaskScope.Workspace, name, 'tom', execution, '$tom');
}

export async function run(server: Server, file: vscode.Uri, programArguments: string[] = [], cwd = folderOf(file)): Promise<void> {
  if (!(await isReadyToRun())) return;
  const definition = { type: 'tom', arguments: ['run', file.fsPath, '--', ...programArguments] };
  const running = task(server, definition, `run ${path.basename(file.fsPath)}`, vscode.workspace.getWorkspaceFolder(file), cwd);
  running.presentationOptions = { focus: true, clear: true, echo: false };
  await vscode.tasks.executeTask(running);
}

function buildTasks(server: Server): vscode.Task[] {
  return (vscode.workspace.workspaceFolders ?? []).map((folder) => {
    const build = task(server, { type: 'tom', arguments: ['build'] }, 'build', folder, folder.uri.fsPath);
    build.group = vscode.TaskGroup.Build;
    return build;
  });
}

function frameLinks({ line }: vscode.TerminalLinkContext): FrameLink[] {
  const [whole, className, file, number] = FRAME.exec(line) ?? [];
  if (whole === undefined || className === undefined || file === undefined || /^(?:java|tom\.library)\./.test(className)) return [];
  return [new FrameLink(line.lastIndexOf(`${file}:`), className.split('.').slice(0, -1), file, Number(number))];
}

/** A frame names no folder, so a file in the folders of the class's package is preferred. */
async function openFrame({ folders, file, line }: FrameLink): Promise<void> {
  const found = await vscode.workspace.findFiles(`**/${file}`);
  const uri = found.find((candidate) => candidate.path.endsWith(['', ...folders, file].join('/'))) ?? found[0];
  if (uri) await vscode.window.showTextDocument(uri, { selection: new vscode.Range(line - 1, 0, line - 1, 0) });
}

export function registerRunning(server: Server): vscode.Disposable[] {
  return [
    vscode.commands.registerCommand('tom.run', async (target?: Target | vscode.Uri) => {
      const file = fileOf(target);
      if (file) await run(server, file);
    }),
    vscode.tasks.registerTaskProvider('tom', {
      provideTasks: () => buildTasks(server),
      resolveTask: (written) => task(server, written.definition as Definition, written.name, written.scope, undefined),
    }),
    vscode.window.registerTerminalLinkProvider({ provideTerminalLinks: frameLinks, handleTerminalLink: openFrame }),
  ];
}
