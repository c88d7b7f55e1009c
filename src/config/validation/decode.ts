import {
  decodeData,
  Layered,
  type Decoded,
  type LayeredFacts,
  type ListChange,
} from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { setOwn } from '../../util/plain.js';
import { Secret } from '../../util/secret.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Class } from '../../types/lineage.js';
import type { KeptDefaults } from '../merge/kept-defaults.js';
import type { MergeContext } from '../merge/merge-context.js';
import { forEachMember, membersOf, visitMerged, type MergedValue } from '../merge/merged-value.js';
import { holdsUnknown, isUnreadable } from '../unknown/values.js';

/**
 * Decodes the merged layers, once. The class's defaults are not written out, since not every
 * default can be; the facts of each value say what becomes of them.
 */
export function decodeMerged(
  context: MergeContext,
  root: MergedValue,
  type: TypeDescriptor,
): Decoded {
  const { option, defaults, hooks } = context;
  const facts = new Facts(root, false, context, hooks.kept);
  const found = { isUnmarked: true };
  const at = new Layered(toPlainData(root, false, found), facts);
  return decodeData(option, {
    ...found,
    at,
    type,
    defaults: defaults.instanceOf(root.rules.coding),
  });
}

class Facts implements LayeredFacts {
  readonly node: TDNode;
  readonly cls: Class | undefined;
  readonly replaces: boolean;
  // A coder gets the merged value as it is, and knows nothing of what lay beneath.
  private readonly isReadWhole: boolean;
  private items: [Key, MergedValue][] | undefined = undefined;

  constructor(
    private readonly merged: MergedValue,
    isInsideWhole: boolean,
    private readonly context: MergeContext,
    private readonly kept: KeptDefaults | undefined,
  ) {
    this.node = merged.node;
    this.cls = chosenClass(merged);
    this.isReadWhole = isInsideWhole || merged.rules.isReadWhole;
    this.replaces = !this.isReadWhole && merged.kind !== 'simple' && merged.replaces;
  }

  get isSecret(): boolean {
    const { value } = this.node;
    return (
      this.merged.isSecret ||
      (typeof value === 'string' && this.context.secretNames.masked(value, true) !== value)
    );
  }

  get hasFailed(): boolean {
    let hasFailed = false;
    visitMerged(this.merged, (each) => void (hasFailed ||= each.hasFailed === true));
    return hasFailed || holdsUnknown(this.merged);
  }

  get isUnknown(): boolean {
    return isUnreadable(this.merged);
  }

  get change(): ListChange | undefined {
    if (this.isReadWhole) return undefined;
    const targets = this.decodedItems().map(([, item]) => item.defaultIndex);
    return { targets, removed: new Set(this.merged.removedDefaults) };
  }

  onNew(instance: object, args: readonly unknown[]): void {
    this.kept?.restore(this.context.option, instance, args);
  }

  keys(): string[] {
    return membersOf(this.merged).flatMap(([key, member]) =>
      isDecoded(member, this.isReadWhole) ? String(key) : [],
    );
  }

  member(key: Key): [Key, Facts] | undefined {
    const { merged } = this;
    const [own, member] =
      merged.kind === 'array'
        ? (this.decodedItems()[key as number] ?? [])
        : [key, merged.getChild(key)];
    return member && [own, new Facts(member, this.isReadWhole, this.context, this.kept?.at(own))];
  }

  private decodedItems(): [Key, MergedValue][] {
    return (this.items ??= membersOf(this.merged).filter(([, item]) =>
      isDecoded(item, this.isReadWhole),
    ));
  }
}

// A Secret of the overrides stays a Secret, unless a type or a schema asks for its value.
function chosenClass({ cls, node, rules }: MergedValue): Class | undefined {
  return node.isSecret && rules.declared.kind === 'any' && !rules.hint?.isTyped ? Secret : cls;
}

function isDecoded({ layer, isWrittenOut, kind }: MergedValue, isInsideWhole: boolean): boolean {
  return (layer !== 'default' || isWrittenOut) && !(isInsideWhole && kind === 'deleted');
}

function toPlainData(
  merged: MergedValue,
  isInsideWhole: boolean,
  found: { isUnmarked: boolean },
): unknown {
  const { kind, node, rules } = merged;
  if (chosenClass(merged) || kind === 'deleted') found.isUnmarked = false;
  if (kind === 'deleted') return { $delete: true };
  // An object takes none of the decoder's shortcuts for simple values, which do not ask the facts.
  if (kind === 'simple') return merged.needs ? {} : node.value;
  const isReadWhole = isInsideWhole || rules.isReadWhole;
  const data = kind === 'map' ? {} : [];
  forEachMember(merged, (member, key) => {
    if (!isDecoded(member, isReadWhole)) return;
    const value = toPlainData(member, isReadWhole, found);
    if (Array.isArray(data)) return void (data as unknown[]).push(value);
    if ((key as string).startsWith('$')) found.isUnmarked = false;
    setOwn(data, key as string, value);
  });
  return data;
}
