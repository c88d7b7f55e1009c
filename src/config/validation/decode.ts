import {
  decodeData,
  Layered,
  type Decoded,
  type LayeredFacts,
  type ListChange,
} from '../../coder/for-config.js';
import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { setOwn, type PlainObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Class } from '../../types/lineage.js';
import type { LoadContext } from '../load-context.js';
import { forEachMember, memberOf, membersOf, type MergedValue } from '../merge/merged-value.js';

/**
 * Decodes the merged layers, once. The class's defaults are not written out, since not every default
 * can be; the facts of each value say what becomes of them.
 */
export function decodeMerged(
  { option, defaults }: LoadContext,
  root: MergedValue,
  type: TypeDescriptor,
): Decoded {
  const facts = new Facts(root, false);
  const at = new Layered(facts.toData(), facts);
  return decodeData(option, { at, type, defaults: defaults.instanceOf(root.rules.coding) });
}

class Facts implements LayeredFacts {
  readonly node: TDNode;
  readonly isSecret: boolean;
  readonly cls: Class | undefined;
  readonly replaces: boolean;
  // A coder gets the merged value as it is, and knows nothing of what lay beneath.
  private readonly isOpaque: boolean;
  private items: [Key, MergedValue][] | undefined = undefined;

  constructor(
    private readonly merged: MergedValue,
    isInOpaque: boolean,
  ) {
    this.node = merged.node;
    this.isSecret = merged.isSecret;
    this.cls = merged.cls;
    this.isOpaque = isInOpaque || merged.rules.isOpaque;
    this.replaces = !this.isOpaque && merged.kind !== 'simple' && merged.replaces;
  }

  get change(): ListChange | undefined {
    if (this.isOpaque) return undefined;
    const targets = this.decodedItems().map(([, item]) => item.defaultIndex);
    return { targets, removed: new Set(this.merged.removedDefaults) };
  }

  keys(): string[] {
    return membersOf(this.merged).flatMap(([key, member]) =>
      this.isDecoded(member) ? String(key) : [],
    );
  }

  member(key: Key): [Key, Facts] | undefined {
    const { merged } = this;
    const [own, member] =
      merged.kind === 'array'
        ? (this.decodedItems()[key as number] ?? [])
        : [key, memberOf(merged, key)];
    return member && [own as Key, new Facts(member, this.isOpaque)];
  }

  toData(): unknown {
    const { kind, node } = this.merged;
    const dataOf = (member: MergedValue): unknown => new Facts(member, this.isOpaque).toData();
    if (kind === 'deleted') return { $delete: true };
    if (kind === 'simple') return node.value;
    if (kind === 'array') return this.decodedItems().map(([, item]) => dataOf(item));
    const data: PlainObject = {};
    forEachMember(
      this.merged,
      (member, key) => this.isDecoded(member) && setOwn(data, key as string, dataOf(member)),
    );
    return data;
  }

  private decodedItems(): [Key, MergedValue][] {
    return (this.items ??= membersOf(this.merged).filter(([, item]) => this.isDecoded(item)));
  }

  private isDecoded({ layer, isWrittenOut, kind }: MergedValue): boolean {
    return (layer !== 'default' || isWrittenOut) && !(this.isOpaque && kind === 'deleted');
  }
}
