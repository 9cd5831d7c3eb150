// Connects the protocol's messages to a session.
import { homedir } from 'node:os';
import type { ClientCapabilities, ServerCapabilities } from 'vscode-languageserver';
import { version } from '../../../package.json';
import type { AuditorOptions } from '../../commands/auditor.ts';
import { actionsAt } from './actions.ts';
import { connect } from './connect.ts';
import { hoverAt } from './hover.ts';
import { linksIn } from './links.ts';
import { Session } from './session.ts';

const INCREMENTAL_SYNC = 2;
const FILE_CHANGED = 2;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: INCREMENTAL_SYNC, save: true },
  codeActionProvider: { codeActionKinds: ['quickfix'] },
  hoverProvider: true,
  documentLinkProvider: { resolveProvider: false },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const urisOf = (folders: readonly { uri: string }[]) => folders.map(({ uri }) => uri);

export function serve(options: AuditorOptions): void {
  const { connection, documents } = connect();
  const session = new Session(connection, options, homedir());
  let client: ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    session.changeFolders(workspaceFolders ? urisOf(workspaceFolders) : rootUri ? [rootUri] : []);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'memlint', version } };
  });
  connection.onInitialized(() => {
    if (client.workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
        session.changeFolders(urisOf(added), urisOf(removed)),
      );
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    // Memory may name any file.
    const registerOptions = { watchers: [{ globPattern: '**/*' }] };
    const registrations = [{ id: 'files', method: 'workspace/didChangeWatchedFiles', registerOptions }];
    connection
      .sendRequest('client/registerCapability', { registrations })
      .catch(() => connection.console.info('The editor does not watch files, so changes show on the next save.'));
  });
  connection.onShutdown(() => session.stop());

  documents.onDidOpen(({ document }) => session.open(document));
  documents.onDidChangeContent(({ document }) => session.edit(document.uri));
  documents.onDidSave(({ document }) => session.refresh(document.uri));
  documents.onDidClose(({ document }) => session.close(document.uri));
  connection.onDidChangeWatchedFiles(({ changes }) =>
    session.changeOnDisk(changes.map(({ uri, type }) => ({ uri, isEdit: type === FILE_CHANGED }))),
  );

  connection.onCodeAction(async ({ textDocument, range, context }) => {
    if (context.only && !context.only.includes('quickfix')) return [];
    const takesVersions = client.workspace?.workspaceEdit?.documentChanges ?? false;
    return (await session.ask(textDocument.uri, (audit, file) => actionsAt(audit, file, range, takesVersions))) ?? [];
  });
  connection.onHover(({ textDocument, position }) => {
    const kind = client.textDocument?.hover?.contentFormat?.includes('markdown') === false ? 'plaintext' : 'markdown';
    return session.ask(textDocument.uri, (audit, file) => hoverAt(audit, file, position, kind));
  });
  connection.onDocumentLinks(async ({ textDocument }) => (await session.ask(textDocument.uri, linksIn)) ?? []);
  connection.listen();
}
