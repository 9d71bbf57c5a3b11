// What is shown beside a file: a derivation, a trace, or the comparison of the type systems.

import * as vscode from 'vscode';
import type { TextDocumentPositionParams } from 'vscode-languageclient/node';

import type { Server } from './server';

const EXPLANATION = 'tom-explanation';
/** The query of such a URI is the rule file, so that the comparison can follow its edits. */
const COMPARISON = 'tom-comparison';
const SETTLING_MILLISECONDS = 300;

async function showBeside(uri: vscode.Uri): Promise<void> {
  const document = await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), 'tom-report');
  await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
}

async function showText(title: string, text: string | null | undefined, ifNone: string): Promise<void> {
  if (text) await showBeside(vscode.Uri.from({ scheme: EXPLANATION, path: `/${title}`, query: text }));
  else void vscode.window.showInformationMessage(ifNone);
}

function comparisonOf(document: vscode.TextDocument): vscode.Uri {
  return vscode.Uri.from({ scheme: COMPARISON, path: '/Systems', query: document.uri.toString() });
}

export function registerExplanations(server: Server): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let timer: NodeJS.Timeout | undefined;
  return [
    vscode.commands.registerCommand('tom.explain', async () => {
      const editor = vscode.window.activeTextEditor;
      const place = editor && { textDocument: { uri: editor.document.uri.toString() }, position: { line: editor.selection.active.line, character: editor.selection.active.character } };
      await showText('Derivation', place && (await server.askForText('tom/explain', place)), 'Put the cursor in a Tom rule to explain it.');
    }),
    vscode.commands.registerCommand('tom.showTrace', async (place: TextDocumentPositionParams) => {
      await showText('Trace', await server.askForText('tom/trace', place), 'This `eval` cannot be run.');
    }),
    vscode.commands.registerCommand('tom.compareSystems', async () => {
      const document = vscode.window.activeTextEditor?.document;
      if (document?.languageId === 'rew' && !document.isUntitled) await showBeside(comparisonOf(document));
      else void vscode.window.showInformationMessage('Open a saved rule file (.rew) to compare the systems on it.');
    }),
    vscode.workspace.registerTextDocumentContentProvider(EXPLANATION, { provideTextDocumentContent: (uri) => uri.query }),
    vscode.workspace.registerTextDocumentContentProvider(COMPARISON, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) => server.askForText('tom/compareSystems', { textDocument: { uri: uri.query } }),
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId !== 'rew') return;
      clearTimeout(timer);
      timer = setTimeout(() => { changed.fire(comparisonOf(document)); }, SETTLING_MILLISECONDS);
    }),
  ];
}
