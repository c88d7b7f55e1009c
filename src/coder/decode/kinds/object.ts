import { peek } from '../../../types/members.js';
import { addNew } from '../../../util/collections.js';
import { JsonexError } from '../../../errors/error.js';
import { LocatedKey } from '../../../tree/located.js';
import { oncePerShape } from '../../../util/memo.js';
import { getOwn, isMap, isObject, setOwn, type PlainObject } from '../../../util/plain.js';
import { fieldKey, UNKNOWN, type TypeDescriptor } from '../../../types/descriptor.js';
import { itemType } from '../../../types/kinds.js';
import { isNullable } from '../../../types/union.js';
import { unescapeKey } from '../../data/meta-keys.js';
import { heldBy } from '../checks/held.js';
import { ObjectChecks } from '../checks/object-checks.js';
import { plansOfObject } from '../checks/plan.js';
import {
  readMember,
  type Decoding,
  type Read,
  type Reader,
  type ReaderCompiler,
} from '../decoding.js';
import { baseOf, baseOfCollection, needsCopy, save } from '../existing.js';
import { compareMembers } from '../keep/members.js';
import { positionOf } from '../problems.js';
import { DecodeSlot } from '../slot.js';

// A map's keys, matched to properties. An entry without a reader is an unknown key.
interface Match {
  entries: { key: string; property: string; reader: Reader | undefined }[];
  /** Whether each required property is among them. */
  isWhole: boolean;
  /** Whether every key is known, and is its own property. */
  keepsKeys: boolean;
}

// The object being filled starts out as `base`, as a copy of the data, or empty.
interface Filling {
  match: Match;
  base: object | undefined;
  isCopyOfData: boolean;
}

/** Reads a plain object: a record, a `t.object`, or one of no declared type. */
export function objectReader(compiler: ReaderCompiler, type: TypeDescriptor): Read {
  const { ignoreCase, metaKeys, strict } = compiler.option.settings;
  const readers =
    type.fields && new Map([...type.fields].map(([key, each]) => [key, compiler.readerOf(each)]));
  // A plain default accepts any key. Under `strict` it accepts only its own keys, unless it is
  // empty.
  const fields = !type.implied || (strict && type.fields?.size) ? type.fields : undefined;
  const other = fields ? undefined : compiler.readerOf(type.fields ? UNKNOWN : itemType(type, ''));
  const required = [...(fields ?? [])].flatMap(([key, each]) =>
    each.optional || (type.implied && each === UNKNOWN) ? [] : key,
  );
  // A partial may lack a required key, but may not have null for it.
  const nonNull = [...(type.whole?.fields ?? [])].flatMap(([key, each]) =>
    each.optional || required.includes(key) || !fields?.has(key) ? [] : key,
  );
  const readKeys = type.keyType && keysReader(compiler, type.keyType);
  const isDeclared = type.fields !== undefined && !type.implied;
  const plans = plansOfObject(type);
  const findBase = type.kind === 'record' ? baseOfCollection : baseOf;

  const matchKeys = oncePerShape((keys): Match => {
    const entries = keys.map((key) => {
      const property = fieldKey(type, metaKeys ? unescapeKey(key) : key, ignoreCase);
      return { key, property, reader: readers?.get(property) ?? other };
    });
    const isWhole = required.every((name) => entries.some(({ property }) => property === name));
    const keepsKeys =
      !readKeys && entries.every(({ key, property, reader }) => reader && key === property);
    return { entries, isWhole, keepsKeys };
  });

  const fill = (slot: DecodeSlot, run: Decoding, { match, base, isCopyOfData }: Filling): void => {
    const { marks, problems } = run;
    const data = slot.data as PlainObject;
    const object = slot.value as PlainObject;
    const { entries: named, isWhole } = match;
    const entries = readKeys ? readKeys(slot, run, named) : named;
    const comparison = run.hasTarget ? compareMembers(run, slot) : undefined;
    for (const [property, value] of comparison?.kept ?? []) {
      const isGiven = entries.some(
        (each) => each.property === property && !comparison?.unchanged.has(each.key),
      );
      if (!isGiven) setOwn(object, property, value);
    }
    const guards = slot.holdsLookalike
      ? compiler.option.registry.codingOfValue(object).layout
      : undefined;
    const checks = plans.length > 0 || guards ? new ObjectChecks(run, slot) : undefined;
    let hasGaps = !isWhole;
    for (const { key, property, reader } of entries) {
      if (guards?.isGuarded(property) || comparison?.unchanged.has(key)) continue;
      const existing = base && memberIn(slot, property);
      const given = data[key];
      if (!reader || typeof existing === 'function') {
        problems.unknown(slot.at, key, marks.nameOf(key), fields?.keys() ?? []);
      } else if (marks.deletes(slot, key, given, reader)) {
        save(run, slot, object);
        delete object[property];
        hasGaps = true;
      } else {
        const value = readMember(run, slot, key, given, reader, existing);
        if (slot.isLive) run.journal.saveProperty(object, property);
        if (value !== undefined && !(isCopyOfData && value === given)) {
          setOwn(object, property, value);
        }
        hasGaps ||= value === null;
      }
      checks?.note(property, slot.at.child(key));
    }
    if (hasGaps) {
      checkPresent(
        run,
        slot,
        [...required, ...nonNull.filter((name) => data[name] === null)],
        entries,
        checks,
      );
    }
    checks?.finish(plans, base ? heldBy(compiler.option.registry, { value: object, type }) : []);
    if (base && Object.isFrozen(base)) Object.freeze(object);
  };

  return (slot, run) => {
    if (!isMap(slot.data)) return run.problems.mismatch(slot, 'an object');
    // An instance that stands for a `t.object` is patched in place.
    slot.holdsLookalike =
      slot.isLive &&
      isDeclared &&
      isObject(slot.existing) &&
      compiler.option.registry.codingOfValue(slot.existing).structure === 'instance';
    const base = findBase(run, slot, Object);
    const isFrozen = base !== undefined && Object.isFrozen(base);
    if (isFrozen && slot.isPinned) {
      return run.problems.report('TYPE', 'the target is frozen', slot.at);
    }
    const match = matchKeys(run.marks.dataKeys(slot));
    // The engine copies an object much faster than it adds keys. A reference could see the undecoded values.
    const isCopyOfData =
      !base && match.keepsKeys && !run.marks.hasDirectives && slot.tag === undefined;
    const start = isCopyOfData ? slot.data : base;
    const object = base && !isFrozen && !needsCopy(slot, base) ? base : { ...start };
    return run.references.fill(slot, object, fill, run, { match, base, isCopyOfData });
  };
}

// Gives each entry of a record the property that its key decodes to, and drops an entry with a bad
// key.
function keysReader(
  compiler: ReaderCompiler,
  keyType: TypeDescriptor,
): (slot: DecodeSlot, run: Decoding, entries: Match['entries']) => Match['entries'] {
  const reader = compiler.readerOf(keyType);
  return (slot, run, entries) => {
    const seen = new Set<string>();
    return entries.flatMap((entry) => {
      const at = new LocatedKey(entry.property, slot.at.child(entry.key));
      const key = reader.read(DecodeSlot.of(at, slot, keyType), run);
      if (key === undefined) return [];
      if (typeof key !== 'string' && typeof key !== 'number') {
        throw new JsonexError(
          'USAGE',
          'the keys of t.record must be strings or numbers; use t.map for others',
          positionOf(at),
        );
      }
      if (addNew(seen, String(key))) return { ...entry, property: String(key) };
      return run.problems.report('TYPE', 'an earlier key means the same as this one', at) ?? [];
    });
  };
}

// An instance may have the field behind a getter.
function memberIn({ value, holdsLookalike }: DecodeSlot, key: string): unknown {
  const isInherited = holdsLookalike && !(key in Object.prototype);
  return isInherited ? peek(value as object, key) : getOwn(value as object, key);
}

function checkPresent(
  { marks, problems }: Decoding,
  slot: DecodeSlot,
  required: string[],
  entries: Match['entries'],
  checks: ObjectChecks | undefined,
): void {
  const { at } = slot;
  for (const name of required) {
    const value = memberIn(slot, name);
    const type = itemType(slot.type, name);
    if (value === null ? isNullable(type.resolved) : value !== undefined) continue;
    const key = entries.find(({ property }) => property === name)?.key;
    const given = key === undefined ? undefined : at.child(key);
    if (!given) problems.missing(at, [name]);
    // Any other given value has failed to decode, and that problem has been reported.
    else if (value === null || marks.deletes(slot, key as string, given.value, { type })) {
      problems.missing(given);
    }
    checks?.note(name);
  }
}
