import {
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { complete } from './completion.js';
import { findDefinition } from './definition.js';
import { diagnosticsOf } from './diagnostics.js';
import { hover } from './hover.js';
import { foldsOf, formattingOf } from './layout.js';
import { DocumentView } from './view.js';

const connection = createConnection(process.stdin, process.stdout);
const documents = new TextDocuments(TextDocument);
const stale = new Set<string>();
let canWatch = false;

// Keystrokes that have arrived together are answered once.
function refresh(uris: readonly string[]): void {
  if (stale.size === 0) setImmediate(publish);
  for (const uri of uris) stale.add(uri);
}

function publish(): void {
  for (const uri of stale) {
    stale.delete(uri);
    const document = documents.get(uri);
    const diagnostics = document ? diagnosticsOf(document) : [];
    void connection.sendDiagnostics({ uri, version: document?.version, diagnostics });
  }
}

function onDocument<P extends { textDocument: TextDocumentIdentifier }, R>(
  answer: (view: DocumentView, params: P) => R,
): (params: P) => R | null {
  return (params) => {
    const document = documents.get(params.textDocument.uri);
    return document ? answer(new DocumentView(document), params) : null;
  };
}

connection.onInitialize(({ capabilities }) => {
  canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  return {
    serverInfo: { name: 'jsonex' },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      completionProvider: { triggerCharacters: ['"', "'", ':', ' '] },
      hoverProvider: true,
      documentFormattingProvider: true,
      documentSymbolProvider: true,
      foldingRangeProvider: true,
      definitionProvider: true,
    },
  };
});
connection.onInitialized(() => {
  const watchers = [{ globPattern: '**/*schema*.json' }];
  if (canWatch) {
    void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  }
});

documents.onDidChangeContent(({ document }) => refresh([document.uri]));
documents.onDidClose(({ document }) => refresh([document.uri]));
// The file that has changed may be the schema of any other.
documents.onDidSave(() => refresh(documents.keys()));
connection.onDidChangeWatchedFiles(() => refresh(documents.keys()));

connection.onCompletion(onDocument((view, { position }) => complete(view, position)));
connection.onHover(onDocument((view, { position }) => hover(view, position)));
connection.onDefinition(onDocument((view, { position }) => findDefinition(view, position)));
connection.onDocumentFormatting(onDocument((view, { options }) => formattingOf(view, options)));
connection.onDocumentSymbol(onDocument((view) => view.symbols()));
connection.onFoldingRanges(onDocument(foldsOf));

documents.listen(connection);
connection.listen();
