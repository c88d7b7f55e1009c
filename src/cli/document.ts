import { readBytes } from '../files/read.js';
import { textToBytes } from '../files/text-bytes.js';
import { writeSafely } from '../files/write.js';
import { decodeBytes, detectEncoding } from '../syntax/bytes.js';
import { dialectOfFile } from '../syntax/dialect.js';
import { isBracketless } from '../syntax/gaps.js';
import { withParseDefaults } from '../syntax/parse-options.js';
import { parseTree } from '../syntax/parse.js';
import { resolvePath, resolveRecordPath } from '../syntax/rewrite/edit-path.js';
import type { RewriteOptions } from '../syntax/rewrite/layout.js';
import { JsonexError } from '../tree/error.js';
import { TDNode } from '../tree/node.js';
import { didYouMean } from '../tree/suggest.js';
import { readOptionsOf, type ReadFlags } from './flags.js';
import { readStandardInput } from './standard-input.js';

/** A file, or standard input, as text. */
export class Document {
  private constructor(
    private readonly path: string,
    readonly options: RewriteOptions & { file: string },
    readonly text: string,
    private readonly encoding: string,
  ) {}

  /** Reads a file; `-` is standard input. */
  static async read(path: string, flags: ReadFlags): Promise<Document> {
    const options = { ...readOptionsOf(flags), file: path === '-' ? '<stdin>' : path };
    const settings = withParseDefaults(options);
    const bytes = path === '-' ? await readStandardInput(settings) : readBytes(path, settings);
    const encoding = detectEncoding(bytes, settings);
    return new Document(path, options, decodeBytes(bytes, encoding, options.file), encoding);
  }

  /** The value at a path. An empty file has none. */
  valueAt(path: string): TDNode {
    const { file, dialect } = this.options;
    let root = parseTree(this.text, this.options);
    const isOneRecord =
      !dialect && dialectOfFile(file) === 'jsonl' && !isBracketless(root) && root.start < root.end;
    if (isOneRecord) root = new TDNode().setChildren([root], 'array');
    const keys = (isOneRecord ? resolveRecordPath : resolvePath)(root, path);
    const node = root.getByPath(keys);
    if (node && (node.type !== 'simple' || node.value !== undefined)) return node;
    const known =
      root.getByPath(keys.slice(0, -1))?.children.map((child) => String(child.key)) ?? [];
    const reason = node
      ? 'it holds no value'
      : `no such value${didYouMean(String(keys.at(-1)), known)}`;
    throw new JsonexError('PATH', reason, { file, path: keys });
  }

  /**
   * Replaces the file's text, in the encoding that it had. Standard input goes to standard output.
   */
  save(text: string): void {
    const bytes = textToBytes(text, this.encoding, this.options.file);
    if (this.path === '-') process.stdout.write(bytes);
    else if (text !== this.text) writeSafely(this.path, bytes);
  }
}
