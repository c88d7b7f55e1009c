import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { JsonexError } from '../../errors/error.js';
import { realPathOf } from '../../files/path.js';
import { readBytes } from '../../files/read.js';
import { textToBytes } from '../../files/text-bytes.js';
import { checkIsRegular, writeSafely } from '../../files/write.js';
import { decodeBytes, detectEncoding } from '../../syntax/bytes.js';
import { dialectOfFile } from '../../syntax/dialect.js';
import type { ParseSettings } from '../../syntax/parse-options.js';
import { removeValue } from '../../syntax/rewrite/edit.js';
import { editTree } from '../../syntax/rewrite/edit-tree.js';
import { Layout, type RewriteOptions } from '../../syntax/rewrite/layout.js';
import { visitNodes, type TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import { isOtherFormat } from '../sources/folder.js';

/** The file that a save edits, as it was when it was read. */
export class LayerFile {
  /** Its text, with its BOM. A missing or blank file has the text of an empty layer. */
  readonly text: string;
  private readonly settings: ParseSettings;
  private readonly bytes: Uint8Array | undefined;
  private readonly encoding: string;

  constructor(
    private readonly path: string,
    context: LoadContext,
  ) {
    const extension = extname(path);
    const dialect = context.parseSettings.dialect ?? dialectOfFile(path) ?? 'jsonex';
    if (context.parserFor(extension) || isOtherFormat(extension) || dialect === 'jsonl') {
      const reason = `a ${extension} file cannot be edited; save to a JSONEX, JSON5 or JSON file that has no entry in parsers`;
      throw new JsonexError('USAGE', reason, { file: path });
    }
    checkIsRegular(path);
    this.settings = { ...context.parseSettings, file: path };
    this.bytes = this.read();
    const bytes = this.bytes ?? new Uint8Array();
    this.encoding = detectEncoding(bytes, this.settings);
    const text = decodeBytes(bytes, this.encoding, path);
    this.text = text.trim() === '' && dialect !== 'jsonex' ? `${text}{}\n` : text;
  }

  /** The text after a change to its tree. */
  edited(change: (root: TDNode) => TDNode): string {
    return editTree(this.text, change, this.rewriteOptions);
  }

  /** Whether removing a map of the text would lose a comment that removing its entries would keep. */
  hasOwnComments({ start }: TDNode): boolean {
    const options = this.rewriteOptions;
    let group: TDNode | undefined;
    visitNodes(new Layout(this.text, options).root, (node) => {
      if (node.parent && node.type === 'map' && node.start === start) group = node;
    });
    if (!group) return false;
    const marksAfter = (paths: Key[][]): number =>
      paths.reduce((text, path) => removeValue(text, path, options), this.text).split(/#|\/[/*]/)
        .length;
    return marksAfter([group.path]) < marksAfter(group.children.map(({ path }) => path));
  }

  /** Writes a text, and returns true; or returns false if someone else has changed the file. */
  replaceWith(text: string, isPrivate: boolean): boolean {
    const [before, now] = [this.bytes, this.read()];
    if (before && now ? Buffer.compare(before, now) !== 0 : before !== now) return false;
    const bytes = textToBytes(text, this.encoding, this.path);
    writeSafely(now ? this.path : realPathOf(this.path), bytes, isPrivate ? 0o600 : undefined);
    return true;
  }

  private get rewriteOptions(): RewriteOptions {
    const { file, dialect, rootType, maxInputLength, maxDepth, maxIntegerDigits } = this.settings;
    return { file, dialect, rootType, maxInputLength, maxDepth, maxIntegerDigits };
  }

  private read(): Uint8Array | undefined {
    return existsSync(this.path) ? readBytes(this.path, this.settings) : undefined;
  }
}
