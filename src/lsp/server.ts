import {
  createConnection,
  MarkupKind,
  TextDocuments,
  TextDocumentSyncKind,
  type TextDocumentClientCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { keepOnlySchemas } from '../checking/schema-file.js';
import { complete } from './completion.js';
import { findDefinition } from './definition.js';
import { diagnose } from './diagnostics.js';
import { hover } from './hover.js';
import { foldsOf, formattingOf } from './layout.js';
import { DocumentView } from './view.js';
import { WatchedFiles } from './watched-files.js';

const connection = createConnection(process.stdin, process.stdout);
const documents = new TextDocuments(TextDocument);
const stale = new Set<string>();
// The schemas and base files that each open document depends on.
const filesByDocument = new Map<string, readonly string[]>();
let diagnosesUnderway = 0;
let client: TextDocumentClientCapabilities = {};
let watched = new WatchedFiles(connection);

// Keystrokes that have arrived together are answered once.
function refresh(uris: readonly string[]): void {
  if (stale.size === 0) setImmediate(publish);
  for (const uri of uris) stale.add(uri);
}

function publish(): void {
  for (const uri of stale) {
    stale.delete(uri);
    publishOne(uri).catch((error: unknown) => connection.console.error(String(error)));
  }
}

async function publishOne(uri: string): Promise<void> {
  const document = documents.get(uri);
  const version = document?.version;
  diagnosesUnderway++;
  const { diagnostics, files } = await Promise.resolve(
    document ? diagnose(document) : { diagnostics: [], files: [] },
  ).finally(() => diagnosesUnderway--);
  // The document has changed while its schema was loading, and is diagnosed again.
  if (documents.get(uri) !== document || document?.version !== version) return;
  if (document) filesByDocument.set(uri, files);
  else filesByDocument.delete(uri);
  const used = new Set([...filesByDocument.values()].flat());
  watched.update(used);
  // A diagnosis that is underway has not yet said which schema it uses.
  if (diagnosesUnderway === 0) keepOnlySchemas(used);
  await connection.sendDiagnostics({ uri, version, diagnostics });
}

function markupFor(formats: readonly MarkupKind[] | undefined): MarkupKind {
  return formats?.includes(MarkupKind.Markdown) ? MarkupKind.Markdown : MarkupKind.PlainText;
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
  client = capabilities.textDocument ?? {};
  watched = new WatchedFiles(connection, capabilities.workspace?.didChangeWatchedFiles);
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

documents.onDidChangeContent(({ document }) => refresh([document.uri]));
documents.onDidClose(({ document }) => refresh([document.uri]));
// The file that has changed may be the schema of any other.
documents.onDidSave(() => refresh(documents.keys()));
connection.onDidChangeWatchedFiles(() => refresh(documents.keys()));

connection.onCompletion(
  onDocument((view, { position }) =>
    complete(view, position, markupFor(client.completion?.completionItem?.documentationFormat)),
  ),
);
connection.onHover(
  onDocument((view, { position }) => hover(view, position, markupFor(client.hover?.contentFormat))),
);
connection.onDefinition(onDocument((view, { position }) => findDefinition(view, position)));
connection.onDocumentFormatting(onDocument((view, { options }) => formattingOf(view, options)));
connection.onDocumentSymbol(
  onDocument((view) =>
    view.symbols(client.documentSymbol?.hierarchicalDocumentSymbolSupport === true),
  ),
);
connection.onFoldingRanges(onDocument(foldsOf));

documents.listen(connection);
connection.listen();
