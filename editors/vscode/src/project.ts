// Setting a project up: a new one, and the folder of generated sources.

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as vscode from 'vscode';

import type { Server } from './server';

const OFFERED = 'hasOfferedGeneratedSources';

async function isEmpty(folder: vscode.Uri): Promise<boolean> {
  return (await vscode.workspace.fs.readDirectory(folder)).every(([name]) => name.startsWith('.'));
}

/** Fills the open folder if it is empty, and else asks for another. */
export async function newProject(server: Server): Promise<void> {
  const open = vscode.workspace.workspaceFolders?.[0]?.uri;
  const dialog = { canSelectFiles: false, canSelectFolders: true, title: 'Choose an empty folder for the project' };
  const folder = open && (await isEmpty(open)) ? open : (await vscode.window.showOpenDialog(dialog))?.[0];
  if (!folder) return;
  await promisify(execFile)(server.program(), ['new', folder.fsPath]).catch((error: unknown) => {
    throw new Error((error as { stderr?: string }).stderr ?? String(error));
  });
  if (folder === open) await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, 'Main.t'));
  else await vscode.commands.executeCommand('vscode.openFolder', folder);
}

/** Whether a Java file names a Gom module's package, or the class of a `.t` file. */
export async function needsTom(text: string): Promise<boolean> {
  const files = await vscode.workspace.findFiles('**/*.{t,gom}', undefined, 500);
  const words = new Set(text.split(/[^\p{L}\p{N}_]+/u));
  return files.some(({ path }) => {
    const name = path.slice(path.lastIndexOf('/') + 1, path.lastIndexOf('.'));
    return path.endsWith('.gom') ? text.includes(`${name.toLowerCase()}.types.`) : /^\p{Lu}/u.test(name) && words.has(name);
  });
}

export async function offerGeneratedSources(memory: vscode.Memento): Promise<void> {
  const settings = vscode.workspace.getConfiguration('tom');
  const isSettled = memory.get(OFFERED) === true || settings.get('generatedSources') !== '';
  const wouldHelp = vscode.workspace.isTrusted && vscode.extensions.getExtension('redhat.java') !== undefined;
  if (isSettled || !wouldHelp) return;
  await memory.update(OFFERED, true);
  const question = 'This file uses classes of Tom or Gom, which the Java extension cannot see. Keep their Java in the folder "generated"?';
  if ((await vscode.window.showInformationMessage(question, 'Keep It There', 'No')) !== 'Keep It There') return;
  await settings.update('generatedSources', 'generated', vscode.ConfigurationTarget.Workspace);
  const java = vscode.workspace.getConfiguration('java.project');
  const roots = java.get<string[]>('sourcePaths') ?? [];
  if (roots.length > 0) await java.update('sourcePaths', [...roots, 'generated'], vscode.ConfigurationTarget.Workspace);
}
