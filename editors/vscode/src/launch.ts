// What running, testing and debugging have in common.

import * as path from 'node:path';
import * as vscode from 'vscode';

/** The argument of the server's lenses. */
export interface Target {
  uri: string;
  test?: string | null;
}

/** A command gets a lens's target, a file from a menu, or nothing from the palette. */
export function fileOf(target: Target | vscode.Uri | undefined): vscode.Uri | undefined {
  if (target === undefined) return vscode.window.activeTextEditor?.document.uri;
  return target instanceof vscode.Uri ? target : vscode.Uri.parse(target.uri);
}

export function folderOf(file: vscode.Uri): string {
  return vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath ?? path.dirname(file.fsPath);
}

/** A command that we start reads the editor's settings from its environment. */
export function environment(): Record<string, string> {
  return { TOM_LSP_SETTINGS: JSON.stringify(vscode.workspace.getConfiguration('tom')) };
}

/** Saves all files, and returns whether the workspace's code may now run. */
export async function isReadyToRun(): Promise<boolean> {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showWarningMessage('Tom runs nothing in a workspace that is not trusted.');
    return false;
  }
  // VS Code also saves before a test, and of two saves at once one is reported as failed. A later try waits for the other.
  for (let attempt = 0; attempt < 3; attempt++) {
    if (await vscode.workspace.saveAll(false)) return true;
  }
  void vscode.window.showWarningMessage('Nothing was run, because a file could not be saved.');
  return false;
}
