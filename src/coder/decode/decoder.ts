import { TDNode } from '../../tree/node.js';
import { isObject, isPlainObject } from '../../tree/plain.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import {
  classOfType,
  describeType,
  toDescriptor,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import { findMember } from '../../types/enum.js';
import type { Field } from '../../types/field.js';
import { isSubclass, type Class } from '../../types/lineage.js';
import type { ICoder } from '../icoder.js';
import { isList, type Profile } from '../option/profile.js';
import type { Registry } from '../option/registry.js';
import type { Settings } from '../option/settings.js';
import type { Setup } from '../option/setup.js';
import { runCoder } from './context.js';
import { convert, numberHint } from './convert.js';
import { readInstance } from './instance.js';
import type { Journal } from './journal.js';
import { readList } from './list.js';
import { readMap, readPlainObject } from './maps.js';
import { Markers, type Marks } from './markers.js';
import { Problems, type NodeFacts } from './problems.js';
import { References, type Hints } from './references.js';
import { Slot } from './slot.js';
import { narrowType } from './type-name.js';

/** How one document is decoded, beyond what the option says. */
export interface DecodeMode {
  /** Whether the document is laid over what exists, so that Maps merge and `mergeArray` counts. */
  merges: boolean;
  /** Set for a tree that was put together from config layers. `$ref` and `$id` are data there. */
  layers?: NodeFacts & { classOf(node: TDNode): Class | undefined };
}

/** The reason given for an `$append` that has no list on one side. */
export const APPEND_MISUSE = '$append takes a list, and adds it to a list';

const NO_CODERS: readonly ICoder[] = [];

/**
 * Makes one pass over a tree. The other files of this folder each read one kind of thing for it.
 */
export class Decoder {
  readonly settings: Settings;
  readonly registry: Registry;
  readonly problems: Problems;
  readonly markers: Markers;
  readonly references: References;
  /** The defaults that have been merged into, so that two fields never fill the same one. */
  readonly claimed = new Set<object>();
  // Whether a simple node can skip the search for coders and type names.
  private readonly readsSimpleDirectly: boolean;
  // The real nodes behind those that `regroup` made up.
  private readonly originals = new Map<TDNode, TDNode>();

  constructor(
    readonly setup: Setup,
    readonly mode: DecodeMode,
    readonly journal: Journal,
    root: TDNode,
    hints: Hints,
  ) {
    const { settings } = setup;
    this.settings = settings;
    this.registry = setup.registry;
    this.readsSimpleDirectly = !this.registry.codesPrimitives && !mode.layers;
    const unknownKeys = settings.errorOnUnknownProperty ? 'error' : mode.layers ? 'warn' : 'ignore';
    this.problems = new Problems(unknownKeys, mode.layers);
    this.markers = new Markers(root, settings.metaKeys, !mode.layers);
    this.references = new References(this, root, hints);
  }

  /** Reads a member of the object that `outer` is filling. Undefined means that it failed. */
  member(
    outer: Slot,
    node: TDNode,
    type: TypeDescriptor,
    existing?: unknown,
    field?: Field,
  ): unknown {
    if (node.type === 'simple' && type.isDirect && this.readsSimpleDirectly) {
      const isAsWritten = node.value === null || (type.kind === 'any' && !isObject(existing));
      const value = isAsWritten ? node.value : convert(node, type.class);
      if (value !== undefined) return value;
    }
    return this.decode(new Slot(outer, node, type, existing, field));
  }

  /** Reads a slot's node, or gives the value that a reference has already made of it. */
  decode(slot: Slot): unknown {
    if (this.originals.size > 0) slot.node = this.originals.get(slot.node) ?? slot.node;
    return this.references.isTarget(slot.node) ? this.references.build(slot) : this.read(slot);
  }

  /** Reads a slot's node: its markers and wrappers first, then its type's name, then the value. */
  read(slot: Slot): unknown {
    const marks = this.markers.of(slot.node);
    if (marks?.$ref) return this.references.follow(slot);
    const directive = marks && (marks.$replace ?? marks.$append ?? marks.$delete);
    if (directive) return this.readDirective(slot, directive);
    if (isTableEntry(slot.node, marks)) return this.descend(slot, marks?.$value as TDNode);
    const type = (slot.type = slot.type.resolved);
    if (type.kind === 'wrapped' && slot.node.value !== null) return this.readWrapped(slot);
    if (type.coders.length > 0) slot.coders = type.coders;
    const body = narrowType(this, slot);
    if (!body) return undefined;
    slot.node = body;
    this.adoptClassOfExisting(slot);
    return this.readDefault(slot, NO_CODERS);
  }

  /** Reads with the next coder that has not had its turn, or else by the type's structure. */
  readDefault(slot: Slot, used: readonly ICoder[]): unknown {
    const { node, type } = slot;
    const cls = classOfType(type) ?? naturalClass(node);
    const profile = cls && this.registry.profileOf(cls);
    const coder = this.registry.nextCoder(slot.coders, type, profile, node.value === null, used);
    if (coder) return runCoder(this, coder, slot, [...used, coder]);
    if (node.value === null || (type.kind === 'any' && node.type === 'simple')) return node.value;
    if (type.members) return this.readEnum(slot, type.members);
    slot.profile = profile;
    switch (profile?.structure) {
      case 'plain':
        return readPlainObject(this, slot);
      case 'array':
      case 'set':
        return readList(this, slot, profile);
      case 'map':
        return readMap(this, slot, profile);
      case 'instance':
        return readInstance(this, slot, profile);
      default: {
        const hint = cls === Number ? numberHint(node) : undefined;
        return convert(node, cls) ?? this.problems.mismatch(slot, describeType(type), hint);
      }
    }
  }

  /** Makes up a map or array of nodes that lie elsewhere, as unwrapping and positions need. */
  regroup(place: TDNode, type: 'map' | 'array', entries: readonly [string, TDNode][]): TDNode {
    const group = Object.assign(new TDNode().takePlace(place), {
      key: place.key,
      parent: place.parent,
    }).setType(type);
    for (const [key, node] of entries) {
      // A value that is its owner's whole node must not be taken for the owner by a reference.
      const original = node === place ? this.twinOf(node) : (this.originals.get(node) ?? node);
      this.originals.set(group.append(key, this.twinOf(node)), original);
    }
    this.markers.examine(group);
    return group;
  }

  private twinOf(node: TDNode): TDNode {
    const { type, key, value, children, parent } = node;
    const twin = Object.assign(new TDNode().takePlace(node), {
      type,
      key,
      value,
      children,
      parent,
    });
    this.markers.examine(twin);
    return twin;
  }

  private descend(slot: Slot, node: TDNode): unknown {
    slot.node = node;
    return this.decode(slot);
  }

  private readDirective(slot: Slot, directive: TDNode): unknown {
    const { key } = directive;
    if (key === '$delete') {
      const reason =
        'write key: {$delete: true}, alone; in a list that merges by key, beside that key';
      return this.problems.report('TYPE', `misplaced $delete; ${reason}`, slot.node);
    }
    if (slot.node.children.length > 1) {
      return this.problems.report('TYPE', `${key} must be the only key of its object`, slot.node);
    }
    if (key === '$append') {
      const { existing } = slot;
      const isOntoList =
        existing == null || isList(this.registry.profileOfValue(existing).structure);
      if (directive.type !== 'array' || !isOntoList) {
        return this.problems.report('TYPE', APPEND_MISUSE, slot.node);
      }
    }
    slot.directive = key as Slot['directive'];
    return this.descend(slot, directive);
  }

  private readWrapped(slot: Slot): unknown {
    const { key, args } = slot.type;
    const [inner, extra] = slot.node.type === 'map' ? this.markers.dataOf(slot.node) : [];
    if (!inner || extra || this.markers.dataKey(inner) !== key) {
      return this.problems.mismatch(slot, `an object whose one key is ${quoted(String(key))}`);
    }
    slot.type = args[0];
    return this.descend(slot, inner);
  }

  private readEnum(slot: Slot, members: ReadonlyMap<string, unknown>): unknown {
    const { node, type } = slot;
    const isSimple = node.text !== undefined;
    const member = isSimple
      ? (findMember(members, node.value) ?? findMember(members, node.text) ?? type.fallback)
      : undefined;
    if (member !== undefined) return member;
    const names = [...members.keys()];
    const hint = slot.isSecret ? '' : didYouMean(node.text ?? '', names).slice(2);
    return this.problems.mismatch(slot, `one of ${names.join(', ')}`, hint);
  }

  // Where the text names no type, what the place holds now says what it is.
  private adoptClassOfExisting(slot: Slot): void {
    const { existing, type, node } = slot;
    if (slot.isNamed || !isObject(existing) || isPlainObject(existing)) return;
    if (slot.directive === '$replace' && !slot.isPinned) return;
    const profile = this.registry.profileOfValue(existing);
    const adopts =
      type.kind === 'any'
        ? suits(profile, node)
        : type.class &&
          type.class !== profile.cls &&
          profile.structure === 'instance' &&
          isSubclass(profile.cls, type.class);
    if (adopts) slot.type = toDescriptor(profile.cls);
  }
}

function suits({ structure }: Profile, node: TDNode): boolean {
  if (structure === 'value') return true;
  return node.type === (isList(structure) ? 'array' : 'map');
}

function naturalClass({ type, value }: TDNode): Class | undefined {
  if (type !== 'simple') return type === 'map' ? Object : Array;
  return value == null ? undefined : value.constructor;
}

// In the table of `flatten`, what is not an object is written `{$id, $value}`.
function isTableEntry(node: TDNode, marks: Marks | undefined): boolean {
  return marks?.$id !== undefined && marks.$value !== undefined && node.children.length === 2;
}
