// The only file that imports code of the protocol's packages, so that they load for `lsp` alone. Others import types.
import { type Connection, createConnection, TextDocuments } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

export function connect(): { connection: Connection; documents: TextDocuments<TextDocument> } {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);
  return { connection, documents };
}
