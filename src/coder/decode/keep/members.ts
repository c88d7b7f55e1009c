import type { TDNode } from '../../../tree/node.js';
import { isMapObject } from '../../../util/builtin-kinds.js';
import { isObject, isPlainObject, type PlainObject } from '../../../util/plain.js';
import { classOf, isSubclass } from '../../../types/lineage.js';
import { peek } from '../../../types/members.js';
import { findTypeName } from '../../choice/type-style.js';
import { unescapeKey } from '../../data/meta-keys.js';
import { signatureOf } from '../../data/signature.js';
import type { ClassCoding } from '../../registry/class-coding.js';
import type { Decoding } from '../decoding.js';
import { holdsOriginal } from '../originals.js';
import { secrecyAt } from '../secrecy.js';
import type { DecodeSlot } from '../slot.js';
import { formerOf, writtenFormAt } from './former.js';

/** How a map of the document differs from what was written for the old object at its place. */
export interface Comparison {
  /** The keys that need no reading, since they have the very data that was written for them. */
  unchanged: ReadonlySet<string>;
  /**
   * If a new object takes the old object's place: the old values that it keeps unless the document gives
   * others, by their properties. Those are the values that were hidden, or that are unchanged.
   */
  kept: ReadonlyMap<string, unknown>;
}

/**
 * Compares a slot's map with the old object. That is needed in an edited item of a list, whose hidden
 * values would be lost, and where what is written is not the value itself, as with `get` or `toJSON`.
 */
export function compareMembers(
  run: Decoding,
  slot: DecodeSlot,
  hasGet = false,
): Comparison | undefined {
  const isEdited = run.hasEditedItems && slot.isInFormerItem && !slot.isLive;
  const former = isEdited ? formerOf(run, slot) : slot.existing;
  if (!isObject(former)) return undefined;
  const coding = slot.coding as ClassCoding;
  const isAltered = hasGet || isWrittenAltered(run, slot, former);
  const isComparable = isEdited
    ? isPlainObject(former) ||
      (coding.structure !== 'plain' && isSubclass(classOf(former), coding.cls))
    : isAltered && slot.keepsOldValues && (slot.holdsLookalike || classOf(former) === coding.cls);
  const node = isComparable && writtenFormAt(run, slot, former);
  const written = node && membersOf(run, node, coding);
  if (!written) return undefined;

  const data = slot.data as PlainObject;
  const isUnchanged = (key: string): boolean =>
    written.has(unescapeKey(key)) &&
    signatureOf(written.get(unescapeKey(key))?.toValue()) === signatureOf(data[key]) &&
    !holdsOriginal(run, slot.at.child(key));
  const unchanged = new Set(isAltered ? Object.keys(data).filter(isUnchanged) : []);
  const kept = valuesOf(former, coding).filter(([property]) => {
    const { layout } = coding;
    const name = layout.backedField(property)?.name ?? layout.nameOf(property);
    return !written.has(name) || unchanged.has(name) || layout.isGuarded(property);
  });
  return { unchanged, kept: new Map(isEdited ? kept : []) };
}

function isWrittenAltered(run: Decoding, slot: DecodeSlot, former: object): boolean {
  const { option } = run.compiler;
  const { layout, filters } = slot.coding as ClassCoding;
  // `asArray` has null in the position of a hidden field.
  if (layout.spec.asArray || typeof peek(former, 'toJSON') === 'function') return true;
  return (
    option.registry.hasFilterFunctions &&
    secrecyAt(option, slot, option.rootScope).scope.enter(filters).hasCallbacks
  );
}

// The members that were written for an object, by their names.
function membersOf(
  run: Decoding,
  node: TDNode,
  coding: ClassCoding,
): Map<string, TDNode> | undefined {
  const { layout } = coding;
  const { asArray, asValue } = layout.spec;
  const body = findTypeName(run.compiler.option, node, coding)?.body ?? node;
  if (asValue !== undefined) return new Map([[layout.fieldOf(asValue)?.name as string, body]]);
  if (body.type === 'map') {
    return new Map(body.children.map((each) => [unescapeKey(each.key as string), each]));
  }
  const isPositional = asArray && body.type === 'array';
  return isPositional
    ? new Map(body.children.map((each, i) => [layout.positions[i]?.name, each]))
    : undefined;
}

// The values of an old object that an object of a class can take. A backing property comes before
// its accessor, so that the setter need not run.
function valuesOf(former: object, { structure, layout, cls }: ClassCoding): [string, unknown][] {
  if (isMapObject(former)) {
    return [...former].filter((entry): entry is [string, unknown] => typeof entry[0] === 'string');
  }
  const fields = [...layout.described.values()].filter(({ access }) => access !== 'getter');
  const isOfClass = (property: string): boolean =>
    layout.roleOf(property) !== 'ormState' &&
    !layout.described.get(property)?.spec.parent &&
    (structure === 'plain' ||
      classOf(former) === cls ||
      isPlainObject(former) ||
      layout.fieldOf(property) !== undefined);
  return [...new Set([...Object.keys(former), ...fields.map(({ property }) => property)])]
    .filter(isOfClass)
    .map((property): [string, unknown] => [property, peek(former, property)])
    .filter(([, value]) => value !== undefined && typeof value !== 'function');
}
