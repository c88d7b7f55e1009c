import { TDNode, visitNodes } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import {
  declaredDefaultAt,
  defaultGroupAt,
  definedHintAt,
  type Way,
} from '../bindings/group-defaults.js';
import type { MergeContext } from '../merge/merge-context.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';
import { isDeepStrictEqual } from '../node-helpers.js';
import { schemaAt } from '../schema/declared-default.js';
import type { StandardSchema } from '../schema/standard-schema.js';
import { holdsSecret } from '../secrets/texts.js';
import { dataTree } from '../sources/data.js';
import type { Assigner } from './assigner.js';
import { Current } from './current.js';
import type { Guard } from './guard.js';
import { container, wrap } from './nodes.js';
import type { Place } from './place.js';

const ADVICE = 'give a new value for it, or the whole group as { $replace: … }';

/**
 * A schema uses its default for a group only while no file has that group. So a save that adds the group
 * starts from the default, as if the file had said it.
 */
export class SchemaDefaults {
  private readonly unwritable = new Map<TDNode, () => never>();

  constructor(
    private readonly context: MergeContext,
    private readonly guard: Guard,
    private readonly assigner: Assigner,
    private readonly wayTo: (path: readonly Key[]) => Way,
  ) {}

  /** The default that a place would lose if the file had anything there. */
  inForceAt({ path, rules, own, current }: Place): MergedValue | undefined {
    // Variables and flags are laid over the default, but a higher file or `overrides` ends it.
    let first = current.merged;
    while (first?.layer === 'text') first = first.previous;
    if (!rules.hint || isGiven(own) || (isGiven(first) && first?.layer !== 'default')) {
      return undefined;
    }
    return defaultGroupAt(this.context, this.wayTo(path), rules);
  }

  /** A place as it would be if the file said its default. */
  seeded(place: Place, initial: MergedValue, change: TDNode): Place {
    if (initial.held) {
      const names = place.rules.hint?.names ?? [];
      if (names.length > 0 && names.every((name) => change.getChild(name))) return place;
      const reason = "the schema's default here is transformed, so a part cannot be changed";
      this.guard.refuse(place, `${reason}; give the whole value as { $replace: … }`);
    }
    if (initial.kind !== change.type) return place;
    const [own, node] = this.say(initial, place, this.wayTo(place.path));
    // The file's `$delete` has hidden a lower value, which must stay hidden.
    return {
      ...place,
      own,
      written: isGiven(place.lower) ? wrap('$replace', node, undefined) : node,
    };
  }

  /** What the file must say, in a group that stays, for a deleted entry to have its default again. */
  restored(group: Place, entry: Place): TDNode | undefined {
    if (!group.rules.hint || isGiven(group.lower)) return undefined;
    const initial = this.declaredAt(group.path)?.getChild(entry.path.at(-1) as Key);
    const way = this.wayTo(entry.path);
    return initial && !this.isImplied(initial, entry, way)
      ? this.say(initial, entry, way)[1]
      : undefined;
  }

  /** Refuses a new tree that still has a part of a default which must not be written. */
  check(root: TDNode): void {
    if (this.unwritable.size > 0) visitNodes(root, (node) => this.unwritable.get(node)?.());
  }

  /** The default of a group. That of an enclosing group comes before the group's own. */
  declaredAt(path: readonly Key[]): MergedValue | undefined {
    if (path.length === 0) return undefined;
    const way = this.wayTo(path);
    const key = path[path.length - 1];
    const [, rules] = way.owners[path.length - 1].rules.member(key);
    return (
      this.declaredAt(path.slice(0, -1))?.getChild(key) ?? defaultGroupAt(this.context, way, rules)
    );
  }

  // A default without the members that need no saying, and its node.
  private say(initial: MergedValue, place: Place, way: Way): [MergedValue, TDNode] {
    if (initial.held || initial.kind === 'simple') return [initial, this.leaf(initial, place)];
    const isList = initial.kind === 'array';
    const members = membersOf(initial).flatMap(([key, member]) => {
      const path = [...place.path, key];
      const at = { ...place, path, rules: member.rules, current: place.current.member(key) };
      const inner = { path, owners: [...way.owners, initial] };
      if (!isList && this.isImplied(member, at, inner)) return [];
      const [own, node] = this.say(member, at, inner);
      return { key: String(key), own, node: Object.assign(node, { key }) };
    });
    const entries = new Map(members.map(({ key, own }) => [key, own]));
    const nodes = members.map(({ node }) => node);
    return [
      isList ? initial : initial.with({ entries }),
      container(isList ? 'array' : 'map', nodes),
    ];
  }

  // Whether a member has the same default of its own, or is a secret that a variable or a flag gives.
  // The secret must be required, so that a load without the variable fails and takes no other value.
  private isImplied(member: MergedValue, { current }: Place, way: Way): boolean {
    const own = declaredDefaultAt(this.context, way);
    if (own) return isDeepStrictEqual(own.value, valueOf(member));
    const isOverridden = current.merged?.kind === 'simple' && current.merged.layer === 'text';
    return isOverridden && holdsSecret(member, this.context.secretNames) && this.isRequired(way);
  }

  // The schema itself is asked, since a JSON Schema calls a member with `catch` or `coerce` required too.
  private isRequired(way: Way): boolean {
    const defined = definedHintAt(this.context, way);
    const outcome = (schemaAt(defined) as StandardSchema | undefined)?.['~standard'].validate(
      undefined,
    );
    if (!outcome || !('then' in outcome)) return outcome?.issues !== undefined;
    outcome.then(undefined, () => undefined);
    return false;
  }

  private leaf(initial: MergedValue, place: Place): TDNode {
    const obstacle = this.obstacleTo(initial);
    if (obstacle === undefined) {
      const current = new Current(this.context);
      const blank = { ...place, current, own: undefined, lower: undefined, written: undefined };
      const { held, node } = initial;
      return this.assigner.assign(
        held ? dataTree(this.context.option, [held.value]).children[0] : node,
        blank,
      );
    }
    const node = new TDNode().setValue(null);
    const reason = `this would be lost with its group's default, and ${obstacle}; ${ADVICE}`;
    this.unwritable.set(node, () => this.guard.refuse(place, reason));
    return node;
  }

  private obstacleTo(initial: MergedValue): string | undefined {
    const { held } = initial;
    if (holdsSecret(initial, this.context.secretNames)) return 'is a secret';
    // Of the objects in a default, only a Date is sure to be read back as it was.
    return held && !(held.isInput && held.value instanceof Date) ? 'cannot be written' : undefined;
  }
}

function isGiven(merged: MergedValue | undefined): boolean {
  return merged !== undefined && merged.kind !== 'deleted';
}

function valueOf({ held, kind, node, items, entries }: MergedValue): unknown {
  if (held) return held.value;
  if (kind === 'simple') return node.value;
  return kind === 'array'
    ? items.map(valueOf)
    : Object.fromEntries([...entries].map(([key, each]) => [key, valueOf(each)]));
}
