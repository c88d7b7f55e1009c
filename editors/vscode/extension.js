import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

let client;

/** Starts the language server that is packed with the extension, in the editor's own Node. */
export function activate(context) {
  const server = {
    module: context.asAbsolutePath('language-server.cjs'),
    transport: TransportKind.stdio,
  };
  client = new LanguageClient('jsonex', 'JSONEX', server, {
    documentSelector: [{ language: 'jsonex' }],
  });
  return client.start();
}

/** Stops it. */
export function deactivate() {
  return client?.stop();
}
