// Finds the server program.

import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

export interface Places {
  /** The `tom.server.path` of the user's own settings. */
  userSetting: string | undefined;
  workspaceSetting: string | undefined;
  isTrusted: boolean;
  workspaceFolder: string | undefined;
  extensionFolder: string;
  searchPath: string;
}

const PROGRAM = process.platform === 'win32' ? 'tom-lsp.exe' : 'tom-lsp';

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Throws an error that says what to do. In an untrusted workspace, nothing that the workspace names or holds is found. */
export function locateServer(places: Places): string {
  const onPath = (name: string): string[] =>
    places.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
  const setting = (places.isTrusted ? places.workspaceSetting : undefined) ?? places.userSetting ?? '';
  if (setting === '') {
    const found = [path.join(places.extensionFolder, 'server', PROGRAM), ...onPath(PROGRAM)].find(isProgram);
    if (found !== undefined) return found;
    throw new Error('The Tom server was not found. Put tom-lsp on PATH, or set tom.server.path to it.');
  }
  const named = setting.replace(/^~(?=[\\/])/, () => homedir());
  const inWorkspace = places.isTrusted && places.workspaceFolder !== undefined ? [path.join(places.workspaceFolder, named)] : [];
  const relative = path.basename(named) === named ? onPath(named) : inWorkspace;
  const found = (path.isAbsolute(named) ? [named] : relative).find(isProgram);
  if (found !== undefined) return found;
  throw new Error(`tom.server.path is "${setting}", which is no program that can be run. Correct the setting, or clear it.`);
}

/** In an untrusted workspace, the server is told to start no Java tool. */
export function serverEnvironment(own: NodeJS.ProcessEnv, isTrusted: boolean): NodeJS.ProcessEnv {
  return isTrusted ? own : { ...own, TOM_LSP_UNTRUSTED: '1' };
}
