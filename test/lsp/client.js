import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';

const RICH_CLIENT = {
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { documentationFormat: ['markdown'] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

/** Starts a language server with Node's arguments, and talks to it as an editor does. */
export async function connect(args, folder, capabilities = RICH_CLIENT) {
  const server = spawn(process.execPath, args, { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const waiting = new Map();
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(join(folder, name)).href);
  let version = 0;
  const client = {
    uriOf,
    connection,
    /** The next diagnostics of a file. */
    next: (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve)),
    /** Sends a notification about a file, and gives the diagnostics that follow. */
    notify(method, name, { text, ...more } = {}) {
      const textDocument = { uri: uriOf(name), languageId: 'jsonex', version: ++version, text };
      connection.sendNotification(`textDocument/${method}`, { textDocument, ...more });
      return new Promise((resolve) => waiting.set(textDocument.uri, resolve));
    },
    /** Opens a text in which | is the cursor, and sends a request about it. */
    async ask(method, marked, { name = 'app.jsonex', ...more } = {}) {
      const lines = marked.split('|')[0].split('\n');
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      await client.notify('didOpen', name, { text: marked.replace('|', '') });
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position,
        ...more,
      });
    },
    /** Ends the server in the usual way, and gives its exit status. */
    async close() {
      await connection.sendRequest('shutdown');
      const exit = new Promise((resolve) => server.on('exit', resolve));
      await connection.sendNotification('exit');
      return exit.finally(() => connection.dispose());
    },
  };
  return client;
}
