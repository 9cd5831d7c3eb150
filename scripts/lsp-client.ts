// A small editor, for the tests and the benchmark of the language server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type PublishDiagnosticsParams,
  type TextDocumentContentChangeEvent,
} from 'vscode-languageserver/node';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

interface Setting {
  cwd: string;
  env: NodeJS.ProcessEnv;
  folders?: string[];
  capabilities?: ClientCapabilities;
  flags?: string[];
  /** Flags for Node. */
  node?: string[];
}

export const uriOf = (path: string): string => pathToFileURL(path).href;

export async function startEditor({ cwd, env, folders = [cwd], capabilities = {}, flags = [], node = [] }: Setting) {
  const server = spawn(process.execPath, [...node, CLI, 'lsp', '--stdio', ...flags], { cwd, env });
  const exited = once(server, 'exit').then(([code]) => code as number | null);
  const connection = createMessageConnection(server.stdout, server.stdin);
  /** All that the server sent unasked. */
  const received: { method: string; params: unknown }[] = [];
  const versions = new Map<string, number>();
  const waiting = new Set<(published: PublishDiagnosticsParams) => void>();
  connection.onRequest((method, params) => void received.push({ method, params }));
  connection.onNotification((method, params) => {
    received.push({ method, params });
    if (method === 'textDocument/publishDiagnostics')
      for (const look of waiting) look(params as PublishDiagnosticsParams);
  });
  connection.listen();
  const workspaceFolders = folders.map((folder) => ({ uri: uriOf(folder), name: folder }));
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities, workspaceFolders });
  await connection.sendNotification('initialized', {});

  /** Sends a notification, and gives the next diagnostics for the present version of the file at `path`. */
  const notify = (method: string, params: object, path: string) =>
    new Promise<Diagnostic[]>((resolve, reject) => {
      const look = ({ uri, version, diagnostics }: PublishDiagnosticsParams) => {
        if (uri !== uriOf(path) || version !== versions.get(path)) return;
        waiting.delete(look);
        resolve(diagnostics);
      };
      waiting.add(look);
      connection.sendNotification(method, params).catch(reject);
    });

  return {
    server,
    exited,
    connection,
    received,
    notify,
    open(path: string, text: string) {
      versions.set(path, 1);
      const textDocument = { uri: uriOf(path), languageId: 'markdown', version: 1, text };
      return notify('textDocument/didOpen', { textDocument }, path);
    },
    /** `watched` is the file whose diagnostics are given. */
    edit(path: string, change: TextDocumentContentChangeEvent, watched = path) {
      versions.set(path, (versions.get(path) ?? 0) + 1);
      const textDocument = { uri: uriOf(path), version: versions.get(path) };
      return notify('textDocument/didChange', { textDocument, contentChanges: [change] }, watched);
    },
    close(path: string, watched = path) {
      versions.delete(path);
      return notify('textDocument/didClose', { textDocument: { uri: uriOf(path) } }, watched);
    },
    async quit() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      return exited;
    },
  };
}
