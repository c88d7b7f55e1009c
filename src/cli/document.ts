import { lstatSync } from 'node:fs';
import { extname } from 'node:path';
import { withLock } from '../files/lock.js';
import { readBytes, withFile } from '../files/read.js';
import { textToBytes } from '../files/text-bytes.js';
import { checkIsRegular, writeSafely } from '../files/write.js';
import { decodeBytes, detectEncoding } from '../syntax/bytes.js';
import { dialectOfFile } from '../syntax/dialect.js';
import { isBracketless } from '../syntax/gaps.js';
import { withParseDefaults } from '../syntax/parse-options.js';
import { parseTree } from '../syntax/parse.js';
import { asRecords } from '../syntax/records.js';
import { pathStart, resolvePath } from '../syntax/rewrite/edit-path.js';
import type { RewriteOptions } from '../syntax/rewrite/layout.js';
import { JsonexError } from '../errors/error.js';
import type { Key } from '../util/key.js';
import type { TDNode } from '../tree/node.js';
import { didYouMean } from '../util/suggest.js';
import { readOptionsOf, type ReadFlags } from './flags.js';
import { reportOn } from './report.js';
import { readStandardInput } from './standard-input.js';

/** How a document is read. With `create`, a file that is not there reads as empty. */
export type OpenFlags = ReadFlags & { create?: true };

/** A file, or standard input, as text. */
export class Document {
  private constructor(
    readonly options: RewriteOptions & { file: string },
    readonly text: string,
    private readonly encoding: string,
  ) {}

  /** Reads a file; `-` is standard input. */
  static async read(path: string, flags: OpenFlags): Promise<Document> {
    if (path !== '-') return Document.readFile(path, flags);
    const options = { ...readOptionsOf(flags), file: '<stdin>' };
    return Document.of(options, await readStandardInput(withParseDefaults(options)));
  }

  private static readFile(path: string, flags: OpenFlags): Document {
    const options = { ...readOptionsOf(flags), file: path };
    const isNew =
      flags.create && !withFile(path, 'read', () => lstatSync(path, { throwIfNoEntry: false }));
    return Document.of(
      options,
      isNew ? new Uint8Array() : readBytes(path, withParseDefaults(options)),
    );
  }

  private static of(options: Document['options'], bytes: Uint8Array): Document {
    const encoding = detectEncoding(bytes, options);
    const text = decodeBytes(bytes, encoding, options.file);
    reportOn(options.file, text);
    return new Document(options, text, encoding);
  }

  /** The keys that a path means, and the node there if it exists. */
  find(path: string): { root: TDNode; keys: Key[]; node: TDNode | undefined } {
    const { file, dialect } = this.options;
    const isRecords = !dialect && dialectOfFile(file) === 'jsonl';
    const tree = parseTree(this.text, this.options);
    const root = isRecords ? asRecords(tree) : tree;
    const keys = resolvePath(pathStart(root, path, isRecords), path);
    return { root, keys, node: root.getByPath(keys) };
  }

  /** The value at a path. An empty file has none. */
  valueAt(path: string): TDNode {
    const { root, keys, node } = this.find(path);
    if (node && (node.type !== 'simple' || node.value !== undefined)) return node;
    const known =
      root.getByPath(keys.slice(0, -1))?.children.map((child) => String(child.key)) ?? [];
    const reason = node
      ? 'it holds no value'
      : `no such value${didYouMean(String(keys.at(-1)), known)}`;
    throw new JsonexError('PATH', reason, { file: this.options.file, path: keys });
  }

  /**
   * Replaces a file's text with the result of `change`, in the encoding that it had. Standard input
   * goes to standard output.
   */
  static async rewrite(
    path: string,
    flags: OpenFlags,
    purpose: 'format' | 'edit' | 'fix',
    change: (document: Document) => string,
  ): Promise<void> {
    if (path === '-') {
      const input = await Document.read(path, flags);
      return void process.stdout.write(input.bytesOf(change(input)));
    }
    checkIsRegular(path);
    await withLock(path, () => {
      const document = Document.readFile(path, flags);
      const changed = change(document);
      if (changed === document.text) return;
      // A file that is fixed has been loaded as config, whatever its name.
      if (purpose !== 'fix') document.checkIsOurs(purpose);
      writeSafely(path, document.bytesOf(changed));
    });
  }

  private bytesOf(text: string): Uint8Array {
    return textToBytes(text, this.encoding, this.options.file);
  }

  // Prose, CSV and YAML often parse as JSONEX without top brackets, so parsing proves nothing.
  private checkIsOurs(purpose: 'format' | 'edit'): void {
    const { file, dialect } = this.options;
    const hasExtension = extname(file) !== '';
    if (dialect || (hasExtension && dialectOfFile(file)) || this.text.trim() === '') return;
    const root = parseTree(this.text, this.options);
    if (root.type !== 'simple' && !isBracketless(root)) return;
    // An edit is allowed here, since the user has named the file and only one entry changes.
    if (purpose === 'edit' && !hasExtension && root.type === 'map') return;
    const reason =
      'neither its name nor top brackets show that this is JSONEX, so it is left alone; to rewrite it, add --dialect jsonex';
    throw new JsonexError('FILE', reason, { file });
  }
}
