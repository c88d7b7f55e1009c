import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  DidChangeWatchedFilesNotification,
  type Connection,
  type DidChangeWatchedFilesClientCapabilities,
  type Disposable,
  type FileSystemWatcher,
} from 'vscode-languageserver';

/** Has the client watch the schemas and base files that the open documents use. */
export class WatchedFiles {
  private readonly registrations = new Map<string, Promise<Disposable | undefined>>();

  constructor(
    private readonly connection: Connection,
    private readonly client: DidChangeWatchedFilesClientCapabilities = {},
  ) {}

  /** Sets the files to watch. */
  update(wanted: ReadonlySet<string>): void {
    if (!this.client.dynamicRegistration) return;
    for (const [file, registration] of this.registrations) {
      if (wanted.has(file)) continue;
      this.registrations.delete(file);
      void registration.then((each) => each?.dispose());
    }
    for (const file of wanted) {
      if (this.registrations.has(file)) continue;
      const watchers = [this.watcherOf(file)];
      // If the client refuses, saving a file still refreshes the others.
      const registration = this.connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers })
        .catch(() => undefined);
      this.registrations.set(file, registration);
    }
  }

  // Only a relative pattern reaches a file outside the workspace.
  private watcherOf(file: string): FileSystemWatcher {
    const pattern = basename(file).replace(/[*[\]{}]/g, '?');
    const baseUri = pathToFileURL(dirname(file)).href;
    return {
      globPattern: this.client.relativePatternSupport ? { baseUri, pattern } : `**/${pattern}`,
    };
  }
}
