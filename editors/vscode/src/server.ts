// The life of the server process, and its status item.

import * as vscode from 'vscode';
import { CloseAction, ErrorAction, LanguageClient, State } from 'vscode-languageclient/node';
import type { CloseHandlerResult, LanguageClientOptions, Location, StaticFeature, WorkspaceEdit } from 'vscode-languageclient/node';

import { unlessWordEnds } from './completion';
import { locateServer, serverEnvironment } from './locate';

const MOST_RESTARTS = 3;

const STATUS: Record<State, [text: string, tooltip: string]> = {
  [State.Starting]: ['$(sync~spin) Tom', 'The Tom server is starting'],
  [State.Running]: ['$(check) Tom', 'The Tom server is running'],
  [State.Stopped]: ['$(error) Tom', 'The Tom server is not running'],
};

export interface Test {
  /** A class, or a class and a method with a dot between them. */
  name: string;
  isClass: boolean;
  location: vscode.Location;
}

interface JavaStatus {
  engine: 'none' | 'javac' | 'starting' | 'jdtls';
  /** What it gives, or what would add more. */
  message: string;
}

const ENGINES: Record<JavaStatus['engine'], string> = { none: 'no Java', javac: 'javac', starting: 'jdtls…', jdtls: 'jdtls' };

/** Asks the server to say which Java engine it has. */
const JAVA_STATUS: StaticFeature = {
  fillClientCapabilities: (capabilities) => {
    capabilities.experimental = { javaStatus: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

export class Server {
  readonly log = vscode.window.createOutputChannel('Tom');
  readonly status = vscode.window.createStatusBarItem('tom.status', vscode.StatusBarAlignment.Right);
  private client: LanguageClient | undefined;
  private java: JavaStatus | undefined;
  private hasStarted = false;
  /** Starts and stops take turns. */
  private turn = Promise.resolve();

  constructor(private readonly extensionFolder: string) {
    this.status.name = 'Tom server';
    this.status.command = 'tom.showLog';
    this.show(State.Stopped);
  }

  startOnce(): void {
    if (!this.hasStarted) void this.restart();
  }

  restartIfStarted(): void {
    if (this.hasStarted) void this.restart();
  }

  restart(): Promise<void> {
    this.hasStarted = true;
    this.turn = this.turn.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => void this.complain(error instanceof Error ? error.message : String(error)));
    });
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.isRunning()) await client.dispose().catch((error: unknown) => { this.log.appendLine(String(error)); });
  }

  /** The server then asks for the settings. */
  settingsChanged(): void {
    if (this.client?.isRunning()) void this.client.sendNotification('workspace/didChangeConfiguration', { settings: null });
  }

  async askForText(method: string, params: object): Promise<string | null> {
    await this.turn;
    return this.client?.isRunning() ? this.client.sendRequest<string | null>(method, params) : null;
  }

  async tests(): Promise<Test[]> {
    this.startOnce();
    await this.turn;
    const client = this.client;
    if (!client?.isRunning()) return [];
    const listed = await client.sendRequest<(Omit<Test, 'location'> & { location: Location })[]>('tom/tests', {});
    return listed.map((test) => ({ ...test, location: client.protocol2CodeConverter.asLocation(test.location) }));
  }

  async applyEdit(edit: WorkspaceEdit): Promise<void> {
    if (this.client) await vscode.workspace.applyEdit(await this.client.protocol2CodeConverter.asWorkspaceEdit(edit));
  }

  /** Returns the path of `tom-lsp`, or throws an error that says what to do. */
  program(): string {
    const setting = vscode.workspace.getConfiguration('tom').inspect<string>('server.path');
    return locateServer({
      userSetting: setting?.globalValue,
      workspaceSetting: setting?.workspaceValue,
      isTrusted: vscode.workspace.isTrusted,
      workspaceFolder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      extensionFolder: this.extensionFolder,
      searchPath: process.env.PATH ?? '',
    });
  }

  private async start(): Promise<void> {
    const command = this.program();
    this.log.appendLine(`Starting ${command}`);
    this.client = new LanguageClient('tom', 'Tom', { command, args: ['--stdio'], options: { env: serverEnvironment(process.env, vscode.workspace.isTrusted) } }, this.options());
    this.java = undefined;
    this.client.registerFeature(JAVA_STATUS);
    this.client.onNotification('tom/javaStatus', (java: JavaStatus) => {
      this.java = java;
      this.show(State.Running);
    });
    this.client.onDidChangeState(({ newState }) => { this.show(newState); });
    await this.client.start().catch(() => {
      throw new Error(`The Tom server ${command} did not start. The log may say why; tom.server.path can name another.`);
    });
  }

  private options(): LanguageClientOptions {
    let restarts = 0;
    const closed = (): CloseHandlerResult => {
      if (restarts++ < MOST_RESTARTS) return { action: CloseAction.Restart, handled: true };
      void this.complain('The Tom server keeps crashing. The log may say why; restart it when the cause is gone.');
      return { action: CloseAction.DoNotRestart, handled: true };
    };
    const languages = ['tomlang', 'gom', 'rew', 'java'];
    return {
      documentSelector: languages.flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme }))),
      initializationOptions: () => vscode.workspace.getConfiguration('tom'),
      outputChannel: this.log,
      initializationFailedHandler: () => false,
      errorHandler: { error: () => ({ action: ErrorAction.Continue, handled: true }), closed },
      middleware: {
        provideCompletionItem: (document, position, context, token, next) => unlessWordEnds(document, next(document, position, context, token)),
        provideRenameEdits: async (document, position, name, token, next) => {
          const edit = await next(document, position, name, token);
          // The server read these from the disk, so its edits would miss their places.
          const isUnseen = (open: vscode.TextDocument): boolean => open.isDirty && !languages.includes(open.languageId);
          const unsaved = vscode.workspace.textDocuments.find((open) => isUnseen(open) && edit?.has(open.uri));
          if (unsaved) throw new Error(`Save ${vscode.workspace.asRelativePath(unsaved.uri)} first: the rename changes it too.`);
          return edit;
        },
        // An editor takes one provider's tokens for a file, and in Java they should be the Java extension's.
        provideDocumentSemanticTokens: (document, token, next) => (document.languageId === 'java' ? null : next(document, token)),
        provideDocumentRangeSemanticTokens: (document, range, token, next) => (document.languageId === 'java' ? null : next(document, range, token)),
      },
    };
  }

  private show(state: State): void {
    const [text, tooltip] = STATUS[state];
    const java = state === State.Running ? this.java : undefined;
    this.status.text = java ? `${text} · ${ENGINES[java.engine]}` : text;
    this.status.tooltip = java ? `${tooltip}. ${java.message}` : tooltip;
  }

  private async complain(message: string): Promise<void> {
    this.show(State.Stopped);
    this.log.appendLine(message);
    const commands = new Map([['Open Settings', 'workbench.action.openSettings'], ['Show Log', 'tom.showLog'], ['Restart', 'tom.restart']]);
    const command = commands.get((await vscode.window.showErrorMessage(message, ...commands.keys())) ?? '');
    if (command !== undefined) await vscode.commands.executeCommand(command, 'tom.server.path');
  }
}
