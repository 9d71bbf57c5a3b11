// Starts `tom-lsp debug`, also where there is no launch.json.

import * as vscode from 'vscode';

import { environment, fileOf, folderOf, isReadyToRun } from './launch';
import type { Target } from './launch';
import { run } from './running';
import type { Server } from './server';

interface Launch extends vscode.DebugConfiguration {
  program?: string;
  args?: string[];
  cwd?: string;
  classPath?: string[];
  test?: string;
  noDebug?: boolean;
}

function launchOf(file: vscode.Uri, test?: string | null): Launch {
  return { type: 'tom', request: 'launch', name: 'Tom', program: file.fsPath, cwd: folderOf(file), ...(test ? { test } : {}) };
}

export async function debug(file: vscode.Uri, test?: string | null): Promise<boolean> {
  return (await isReadyToRun()) && vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), launchOf(file, test));
}

async function targetsIn(file: vscode.Uri): Promise<Target[]> {
  await vscode.workspace.openTextDocument(file);
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', file);
  return lenses.filter((lens) => lens.command?.command === 'tom.debug').map((lens) => lens.command?.arguments?.[0] as Target);
}

/** F5 runs the file's `main`, or else its tests. In a file with neither, it runs the project's `main`. */
async function chooseLaunch(): Promise<Launch | undefined> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const here = active ? await targetsIn(active) : [];
  const chosen = here.find((target) => !target.test) ?? here[0];
  if (active && chosen) return launchOf(active, chosen.test);
  const programs: vscode.Uri[] = [];
  for (const file of await vscode.workspace.findFiles('**/*.t', undefined, 500)) {
    if (/\bvoid\s+main\s*\(/.test(new TextDecoder().decode(await vscode.workspace.fs.readFile(file)))) programs.push(file);
  }
  if (programs.length === 0) void vscode.window.showInformationMessage('No Tom file here has a main method.');
  const items = programs.map((file) => ({ label: vscode.workspace.asRelativePath(file), file }));
  const picked = items.length > 1 ? await vscode.window.showQuickPick(items, { title: 'Which program?' }) : items[0];
  return picked && launchOf(picked.file);
}

export function registerDebugging(server: Server): vscode.Disposable[] {
  const provider: vscode.DebugConfigurationProvider = {
    async resolveDebugConfiguration(folder, written: Launch) {
      if (!(await isReadyToRun())) return undefined;
      const chosen = written.program === undefined ? await chooseLaunch() : { cwd: folder?.uri.fsPath };
      return chosen && { ...chosen, ...written };
    },
    // Without the debugger a program gets a terminal, where it can read its input.
    async resolveDebugConfigurationWithSubstitutedVariables(_, launch: Launch) {
      if (!launch.noDebug || launch.test !== undefined || launch.classPath !== undefined || launch.program === undefined) return launch;
      await run(server, vscode.Uri.file(launch.program), launch.args, launch.cwd);
      return undefined;
    },
  };
  return [
    vscode.commands.registerCommand('tom.debug', async (target?: Target | vscode.Uri) => {
      const file = fileOf(target);
      if (file) await debug(file, target && 'test' in target ? target.test : undefined);
    }),
    vscode.debug.registerDebugConfigurationProvider('tom', provider),
    vscode.debug.registerDebugAdapterDescriptorFactory('tom', {
      createDebugAdapterDescriptor: ({ workspaceFolder }) =>
        new vscode.DebugAdapterExecutable(server.program(), ['debug'], { env: environment(), ...(workspaceFolder ? { cwd: workspaceFolder.uri.fsPath } : {}) }),
    }),
  ];
}
