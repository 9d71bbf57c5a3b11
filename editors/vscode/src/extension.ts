import * as vscode from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient/node';

import { registerDebugging } from './debugging';
import { hasIsland, isPerl, isTomProgram } from './detect';
import { registerExplanations } from './explanations';
import type { Target } from './launch';
import { needsTom, newProject, offerGeneratedSources } from './project';
import { registerRunning } from './running';
import { Server } from './server';
import { Testing } from './testing';

let running: Server | undefined;

function isTom(document: vscode.TextDocument): boolean {
  return ['tomlang', 'gom', 'rew'].includes(document.languageId) || (document.languageId === 'java' && hasIsland(document.getText()));
}

/** The `.t` files whose language was corrected. Each is corrected once, so that a user's own choice stands. */
const corrected = new WeakSet<vscode.TextDocument>();

/** By its name, a `.t` file is Perl in a folder of Perl tests, and Tom elsewhere. Returns whether its text says otherwise. */
function correctLanguage(document: vscode.TextDocument): boolean {
  if (!/\.t$/i.test(document.fileName) || corrected.has(document)) return false;
  const isTakenForTom = document.languageId === 'tomlang';
  const isWrong = isTakenForTom
    ? isPerl(document.getText())
    : ['perl', 'raku', 'plaintext'].includes(document.languageId) && isTomProgram(document.getText());
  if (isWrong) {
    corrected.add(document);
    void vscode.languages.setTextDocumentLanguage(document, isTakenForTom ? 'perl' : 'tomlang');
  }
  return isWrong;
}

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.extensionPath));
  let testing: Testing | undefined;
  const showStatus = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const isShown = document !== undefined && isTom(document);
    void vscode.commands.executeCommand('setContext', 'tom.isTomEditor', isShown);
    if (isShown) server.status.show();
    else server.status.hide();
  };
  // The server starts with the first file that is Tom or uses it, so a project of plain Java or Perl never runs it.
  const notice = (document: vscode.TextDocument): void => {
    if (!correctLanguage(document) && isTom(document)) {
      server.startOnce();
      // A project with no Tom gets no entry in the Testing view.
      testing ??= new Testing(server);
      if (document.getText().includes('junit')) void testing.discover();
    } else if (document.languageId === 'java') {
      void needsTom(document.getText()).then(async (isNeeded) => {
        if (!isNeeded) return;
        server.startOnce();
        await offerGeneratedSources(context.workspaceState);
      });
    }
    showStatus();
  };
  context.subscriptions.push(
    server.log,
    server.status,
    { dispose: () => testing?.controller.dispose() },
    ...registerRunning(server),
    ...registerDebugging(server),
    ...registerExplanations(server),
    vscode.commands.registerCommand('tom.test', (target: Target) => testing?.runTarget(target)),
    vscode.commands.registerCommand('tom.applyEdit', (edit: WorkspaceEdit) => server.applyEdit(edit)),
    vscode.commands.registerCommand('tom.newProject', () => newProject(server)),
    vscode.commands.registerCommand('tom.restart', () => server.restart()),
    vscode.commands.registerCommand('tom.showLog', () => { server.log.show(); }),
    vscode.workspace.onDidOpenTextDocument(notice),
    vscode.workspace.onDidSaveTextDocument(notice),
    vscode.window.onDidChangeActiveTextEditor(showStatus),
    vscode.workspace.onDidGrantWorkspaceTrust(() => { server.restartIfStarted(); }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration('tom.server.path')) server.restartIfStarted();
      else if (change.affectsConfiguration('tom')) server.settingsChanged();
    }),
  );
  vscode.workspace.textDocuments.forEach(notice);
  if (vscode.workspace.getConfiguration('tom').get('generatedSources') !== '') server.startOnce();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
