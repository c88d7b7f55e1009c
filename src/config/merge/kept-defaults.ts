import type { ResolvedOption } from '../../coder/for-config.js';
import type { MergeArray } from '../../types/spec.js';
import { addTo, isSameList } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { defaultAt, type DeclaredDefault } from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { membersOf, type MergedValue } from './merged-value.js';
import { snapshotOf, type Restore } from './snapshot.js';

/**
 * The defaults that a watcher's loads have made at one config path and below. A default may be
 * computed, as a random secret is, so a later load takes the first load's.
 */
export class KeptDefaults {
  // By prototype.
  private instances = new Map<unknown, { args: readonly unknown[]; restore: Restore }>();
  private declared = new Map<SchemaHint | undefined, DeclaredDefault | undefined>();
  private members = new Map<Key, KeptDefaults>();
  // For a list: what tells each item from the others.
  private written: string[] = [];

  /** The defaults of a member. */
  at(key: Key): KeptDefaults {
    const member = this.members.get(key) ?? new KeptDefaults();
    this.members.set(key, member);
    return member;
  }

  /** Gives a new instance, before any layer is decoded into it, the defaults of the first that was made here. */
  restore(option: ResolvedOption, instance: object, args: readonly unknown[]): void {
    const prototype: unknown = Object.getPrototypeOf(instance);
    const known = this.instances.get(prototype);
    // A constructor may compute its defaults from its arguments.
    if (known && isSameList(known.args, args)) known.restore(instance);
    else this.instances.set(prototype, { args, restore: snapshotOf(option.registry, instance) });
  }

  /** A schema's default here, as it was first made. */
  defaultAt(defined: SchemaHint | undefined): DeclaredDefault | undefined {
    if (!this.declared.has(defined)) this.declared.set(defined, defaultAt(defined));
    return this.declared.get(defined);
  }

  /** Lets the defaults of each list's items follow those items to their new indexes. */
  follow(merged: MergedValue): void {
    const { kind, items, rules } = merged;
    // In a tuple, the index says what an item is.
    const isTuple = rules.type.kind === 'tuple' || rules.isPositional || rules.hint?.isTuple;
    if (kind === 'array' && !isTuple) {
      this.followItems(items.map((item) => identityOf(item, rules.mergeArray)));
    }
    for (const [key, member] of membersOf(merged)) {
      if (member.kind !== 'simple') this.at(key).follow(member);
    }
  }

  /** A copy for the next load, so that a load that fails changes nothing. */
  copy(): KeptDefaults {
    return Object.assign(new KeptDefaults(), {
      instances: new Map(this.instances),
      declared: new Map(this.declared),
      members: new Map([...this.members].map(([key, member]) => [key, member.copy()])),
      written: this.written,
    });
  }

  // An item is the old item with the same identity. An edited item cannot be told from a new item.
  private followItems(written: string[]): void {
    const indexes = new Map<string, number[]>();
    this.written.forEach((text, index) => addTo(indexes, text, index));
    const sources = written.map((text) => indexes.get(text)?.shift());
    this.members = new Map(
      sources.map((source, index) => [
        index,
        source === undefined ? new KeptDefaults() : this.at(source),
      ]),
    );
    this.written = written;
  }
}

function identityOf(item: MergedValue, policy: MergeArray): string {
  const key = typeof policy === 'object' && item.getChild(item.rules.member(policy.key)[0]);
  return writtenText(key && key.layer !== 'default' ? key : item);
}

function writtenText(merged: MergedValue): string {
  if (merged.kind === 'simple') return JSON.stringify(String(merged.node.value));
  const members = membersOf(merged).filter(([, { layer }]) => layer !== 'default');
  return `{${members
    .map(([key, each]) => JSON.stringify(key) + writtenText(each))
    .sort()
    .join()}}`;
}
