// Keeps a slow answer from acting on a word that the user has already finished.

import * as vscode from 'vscode';

/**
 * Gives the answer, or nothing as soon as a key ends the word. While VS Code waits it keeps the last list open,
 * so Enter after `Expr)` would take an item and drop the bracket. And it would reuse a late list for the next
 * word, which would then get none.
 */
export async function unlessWordEnds<T>(document: vscode.TextDocument, answer: vscode.ProviderResult<T>): Promise<T | null | undefined> {
  let listener: vscode.Disposable | undefined;
  const ended = new Promise<undefined>((resolve) => {
    listener = vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.document === document && event.contentChanges.some(({ text }) => /[^\p{L}\p{N}_$]/u.test(text))) resolve(undefined);
    });
  });
  try {
    return await Promise.race([answer, ended]);
  } finally {
    listener?.dispose();
  }
}
