import type { Outdated } from '../../config/moved/outdated.js';
import { renamePlaceholders } from '../../config/moved/placeholders.js';
import { detailsAt } from '../../errors/issue.js';
import { DEFAULT_LIMITS } from '../../errors/limits.js';
import type { Source } from '../../errors/source.js';
import type { RewriteOptions } from '../../syntax/rewrite/layout.js';
import { changeKeys } from '../../syntax/rewrite/move.js';
import type { Splice } from '../../syntax/rewrite/splice.js';
import type { TDNode } from '../../tree/node.js';
import { formatPath, type Key } from '../../util/key.js';

/** The old spellings of one file, gathered from the loads of all profiles. */
export class FileFix {
  /** The names under which the loads have read the file. */
  readonly names = new Set<string>();
  private readonly renamed = new Map<number, string>();
  private readonly moved = new Map<number, Key[]>();
  private readonly emptied = new Set<number>();
  private readonly values = new Map<number, Splice>();
  private readonly notes = new Map<string, number>();

  constructor(readonly source: Source) {}

  /** Adds what one load has found to the fix of each file. `fixOf` gives none for a layer that is no file. */
  static gather(
    { entries, emptied, placeholders, aliases }: Outdated,
    fixOf: (node: TDNode) => FileFix | undefined,
  ): void {
    const pathOf = (node: TDNode): Key[] =>
      node.parent ? [...pathOf(node.parent), aliases.get(node) ?? (node.key as Key)] : [];
    for (const [node, key] of aliases) {
      // A group that was made for a moved entry has that entry's place.
      if (
        entries.some(
          (each) => each.node.source === node.source && each.node.keyStart === node.keyStart,
        )
      ) {
        continue;
      }
      fixOf(node)?.renamed.set(node.keyStart, key);
      fixOf(node)?.note(node.keyStart, String(node.key), key);
    }
    for (const { node, from, to, isInPlace } of entries) {
      const path = pathOf(node);
      if (isInPlace) fixOf(node)?.renamed.set(node.keyStart, path.at(-1) as string);
      else fixOf(node)?.moved.set(node.keyStart, path);
      fixOf(node)?.note(node.keyStart, formatPath(from), formatPath(to));
    }
    for (const node of emptied) fixOf(node)?.emptied.add(node.keyStart);
    for (const [node, names] of placeholders) fixOf(node)?.addPlaceholders(node, names);
  }

  /** A line for each change, in written order. */
  get lines(): string[] {
    return [...this.notes].sort((a, b) => a[1] - b[1]).map(([line]) => line);
  }

  /** The file's text with the new spellings. */
  rewrite(options: RewriteOptions): string {
    const { renamed, moved, emptied, values } = this;
    return changeKeys(
      this.source.text,
      { renamed, moved, emptied, values: [...values.values()] },
      options,
    );
  }

  private addPlaceholders({ start, end, value }: TDNode, names: ReadonlyMap<string, string>): void {
    const written = this.source.text.slice(start, end);
    const text = renamePlaceholders(written, DEFAULT_LIMITS.maxDepth, (name) => names.get(name));
    // A name that is written with escapes is not found in the source.
    this.values.set(start, { start, end, text: text === written ? JSON.stringify(value) : text });
    for (const [from, to] of names) this.note(start, `\${${from}}`, `\${${to}}`);
  }

  private note(offset: number, from: string, to: string): void {
    const { file, line } = detailsAt(this.source, offset);
    this.notes.set(`${[file, line].filter(Boolean).join(':')}: ${from} -> ${to}`, offset);
  }
}
