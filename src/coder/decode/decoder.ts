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
import { isList, type ClassCoding } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { runCoder } from './context.js';
import { convert, numberHint } from './convert.js';
import { readInstance } from './instance.js';
import type { Journal } from './journal.js';
import { readList } from './list.js';
import { readMap, readPlainObject } from './maps.js';
import { Markers, type Marks } from './markers.js';
import { Problems, type NodeFacts } from './problems.js';
import { References, type Hints } from './references.js';
import { ReadPlace } from './place.js';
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
  readonly settings: ResolvedSettings;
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
    readonly option: ResolvedOption,
    readonly mode: DecodeMode,
    readonly journal: Journal,
    root: TDNode,
    hints: Hints,
  ) {
    const { settings } = option;
    this.settings = settings;
    this.registry = option.registry;
    this.readsSimpleDirectly = !this.registry.codesPrimitives && !mode.layers;
    const unknownKeys = settings.errorOnUnknownProperty ? 'error' : mode.layers ? 'warn' : 'ignore';
    this.problems = new Problems(unknownKeys, mode.layers);
    this.markers = new Markers(root, settings.metaKeys, !mode.layers);
    this.references = new References(this, root, hints);
  }

  /** Reads a member of the object that `outer` is filling. Undefined means that it failed. */
  member(
    outer: ReadPlace,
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
    return this.decode(new ReadPlace(outer, node, type, existing, field));
  }

  /** Reads a place's node, or gives the value that a reference has already made of it. */
  decode(place: ReadPlace): unknown {
    if (this.originals.size > 0) place.node = this.originals.get(place.node) ?? place.node;
    return this.references.isTarget(place.node) ? this.references.build(place) : this.read(place);
  }

  /** Reads a place's node: its markers and wrappers first, then its type's name, then the value. */
  read(place: ReadPlace): unknown {
    const marks = this.markers.of(place.node);
    if (marks?.$ref) return this.references.follow(place);
    const directive = marks && (marks.$replace ?? marks.$append ?? marks.$delete);
    if (directive) return this.readDirective(place, directive);
    if (isTableEntry(place.node, marks)) return this.descend(place, marks?.$value as TDNode);
    const type = (place.type = place.type.resolved);
    if (type.kind === 'wrapped' && place.node.value !== null) return this.readWrapped(place);
    if (type.coders.length > 0) place.coders = type.coders;
    const body = narrowType(this, place);
    if (!body) return undefined;
    place.node = body;
    this.adoptClassOfExisting(place);
    return this.readDefault(place, NO_CODERS);
  }

  /** Reads with the next coder that has not had its turn, or else by the type's structure. */
  readDefault(place: ReadPlace, used: readonly ICoder[]): unknown {
    const { node, type } = place;
    const cls = classOfType(type) ?? naturalClass(node);
    const coding = cls && this.registry.codingOf(cls);
    const coder = this.registry.nextCoder(place.coders, type, coding, node.value === null, used);
    if (coder) return runCoder(this, coder, place, [...used, coder]);
    if (node.value === null || (type.kind === 'any' && node.type === 'simple')) return node.value;
    if (type.members) return this.readEnum(place, type.members);
    place.coding = coding;
    switch (coding?.structure) {
      case 'plain':
        return readPlainObject(this, place);
      case 'array':
      case 'set':
        return readList(this, place, coding);
      case 'map':
        return readMap(this, place, coding);
      case 'instance':
        return readInstance(this, place, coding);
      default: {
        const hint = cls === Number ? numberHint(node) : undefined;
        return convert(node, cls) ?? this.problems.mismatch(place, describeType(type), hint);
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

  private descend(place: ReadPlace, node: TDNode): unknown {
    place.node = node;
    return this.decode(place);
  }

  private readDirective(place: ReadPlace, directive: TDNode): unknown {
    const { key } = directive;
    if (key === '$delete') {
      const reason =
        'write key: {$delete: true}, alone; in a list that merges by key, beside that key';
      return this.problems.report('TYPE', `misplaced $delete; ${reason}`, place.node);
    }
    if (place.node.children.length > 1) {
      return this.problems.report('TYPE', `${key} must be the only key of its object`, place.node);
    }
    if (key === '$append') {
      const { existing } = place;
      const isOntoList =
        existing == null || isList(this.registry.codingOfValue(existing).structure);
      if (directive.type !== 'array' || !isOntoList) {
        return this.problems.report('TYPE', APPEND_MISUSE, place.node);
      }
    }
    place.directive = key as ReadPlace['directive'];
    return this.descend(place, directive);
  }

  private readWrapped(place: ReadPlace): unknown {
    const { key, args } = place.type;
    const [inner, extra] = place.node.type === 'map' ? this.markers.dataOf(place.node) : [];
    if (!inner || extra || this.markers.dataKey(inner) !== key) {
      return this.problems.mismatch(place, `an object whose one key is ${quoted(String(key))}`);
    }
    place.type = args[0];
    return this.descend(place, inner);
  }

  private readEnum(place: ReadPlace, members: ReadonlyMap<string, unknown>): unknown {
    const { node, type } = place;
    const isSimple = node.text !== undefined;
    const member = isSimple
      ? (findMember(members, node.value) ?? findMember(members, node.text) ?? type.fallback)
      : undefined;
    if (member !== undefined) return member;
    const names = [...members.keys()];
    const hint = place.isSecret ? '' : didYouMean(node.text ?? '', names).slice(2);
    return this.problems.mismatch(place, `one of ${names.join(', ')}`, hint);
  }

  // Where the text names no type, what the place holds now says what it is.
  private adoptClassOfExisting(place: ReadPlace): void {
    const { existing, type, node } = place;
    if (place.isNamed || !isObject(existing) || isPlainObject(existing)) return;
    if (place.directive === '$replace' && !place.isPinned) return;
    const coding = this.registry.codingOfValue(existing);
    const adopts =
      type.kind === 'any'
        ? suits(coding, node)
        : type.class &&
          type.class !== coding.cls &&
          coding.structure === 'instance' &&
          isSubclass(coding.cls, type.class);
    if (adopts) place.type = toDescriptor(coding.cls);
  }
}

function suits({ structure }: ClassCoding, node: TDNode): boolean {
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
