import { JsonexError } from '../../errors/error.js';
import { isOpaque, nameOfOpaque, toData } from '../../tree/data.js';
import { Budget, limitError } from '../../errors/limits.js';
import { Located } from '../../tree/located.js';
import { describeType } from '../../types/describe.js';
import { builtinTagOf, hasEntries, isPromise } from '../../util/builtin-kinds.js';
import { REAL_DATE } from '../../util/libraries/fake-timers.js';
import { isObject } from '../../util/plain.js';
import { isSecret } from '../../util/secret.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { FitCheck } from '../../types/fits.js';
import { isTransparent } from '../../types/kinds.js';
import { classOf, isSubclass } from '../../types/lineage.js';
import { isSecretType } from '../../types/secret-type.js';
import { isListType } from '../member/lookup.js';
import type { Decoding } from './decoding.js';
import { dropBlanks } from './form.js';
import type { DecodeSlot } from './slot.js';
import { positionOf } from './problems.js';

// `fromPlain` may be given objects that are no plain data, such as a Date, a Set or a File. The
// data has what `JSON.stringify` would write for each, and the originals are kept beside it.

/**
 * The value of a slot whose data was made from an object: that object, or undefined after a problem.
 * Gives nothing if the slot's data is to be read, which for a Map or a Set is now its entries.
 */
export function takeOriginal(
  run: Decoding,
  slot: DecodeSlot,
  original: object,
): { value: unknown } | undefined {
  const { registry, settings } = run.compiler.option;
  const { type, data } = slot;
  if (!slot.outer && isPromise(original) && type.class !== Promise) {
    throw new JsonexError('USAGE', 'a promise cannot be decoded; await it first');
  }
  if (isTransparent(type)) return undefined;
  if (isSecret(original) && isSecretType(type)) {
    const reason = `expected ${describeType(type)} that keeps its rules, got a Secret that does not`;
    const fits = new FitCheck(settings.strict).fits(original, type);
    return { value: fits ? original : run.problems.report('TYPE', reason, slot.at) };
  }
  const { cls, structure, coders, builtin } = registry.codingOfValue(original);
  const isCollection = isOpaque(original) && (structure === 'map' || structure === 'set');
  if (isCollection && type.class && registry.codingOf(type.class).structure === structure) {
    slot.at = locateEntries(run, slot.at, original as Iterable<unknown>);
    return undefined;
  }
  if (
    type.kind === 'any' &&
    (!isOpaque(original) || ArrayBuffer.isView(original) || isSecret(original))
  ) {
    return type.coders.length === 0 ? { value: original } : undefined;
  }
  const isUncoded = type.coders.length === 0 && coders[0] === builtin?.coder;
  // Whether an object keeps its state outside its properties, as a File does.
  const isFieldless = (): boolean =>
    isOpaque(original) ||
    (!('toJSON' in original) && registry.codingOf(cls).layout.spec.fields.size === 0);
  const isKept =
    isUncoded &&
    isSubclass(cls, type.class ?? Function) &&
    (structure === 'value' || !isObject(data) || isFieldless());
  if (isKept && settings.strict && isInvalidDate(original)) {
    return { value: run.problems.mismatch(slot, 'a valid date') };
  }
  if (isKept) return { value: original };
  const isSingle = settings.singleAsList && isListType(run.compiler.option, type) && !isCollection;
  // The data of a promise or a Request is empty, which would be read as all defaults.
  const isUnreadable =
    isOpaque(original) ||
    (isUncoded &&
      !('toJSON' in original) &&
      !hasEntries(original) &&
      builtinTagOf(original) !== 'Object');
  if (hasEntries(original) && isObject(data)) dropBlanks(run, slot);
  return isUnreadable && !isSingle ? { value: refuse(run, slot.at, original, type) } : undefined;
}

/**
 * Reports each opaque object, such as a File, in data that is about to be used unchanged. Returns
 * true if there is none.
 */
export function holdsNoOpaque(run: Decoding, at: Located): boolean {
  const { originals, problems } = run;
  if (!originals) return true;
  const before = problems.count;
  for (const child of at.children) {
    const original = originals.get(at.value)?.get(child.key);
    if (original && isOpaque(original)) refuse(run, child, original, ANY);
    else holdsNoOpaque(run, child);
  }
  return problems.count === before;
}

/**
 * Whether some data was made from an object other than a Date, or holds such data. It then does not show
 * the whole value.
 */
export function holdsOriginal(run: Decoding, at: Located): boolean {
  if (!run.originals) return false;
  const original = run.originals.get(at.parent?.value)?.get(at.key);
  if (original) return classOf(original) !== REAL_DATE;
  return at.children.some((child) => holdsOriginal(run, child));
}

function refuse(
  { problems }: Decoding,
  at: Located,
  original: object,
  type: TypeDescriptor,
): undefined {
  const got = nameOfOpaque(original);
  const reason =
    type.kind === 'any' || type.kind === 'json'
      ? `${got} is not plain data; declare its type`
      : `expected ${describeType(type)}, got ${got}`;
  return problems.report('TYPE', reason, at);
}

function isInvalidDate(value: object): boolean {
  const { isLuxonDateTime, isValid } = value as { isLuxonDateTime?: boolean; isValid?: boolean };
  return isLuxonDateTime
    ? !isValid
    : isSubclass(classOf(value), REAL_DATE) && Number.isNaN((value as Date).getTime());
}

// A Set's items, or a Map's `[key, value]` pairs.
function locateEntries(
  { compiler, marks, originals }: Decoding,
  at: Located,
  entries: Iterable<unknown>,
): Located {
  const { settings } = compiler.option;
  if (at.path.length > settings.maxDepth) {
    throw limitError('maxDepth', settings.maxDepth, 'nested too deeply', positionOf(at));
  }
  const data = toData([...entries], new Budget(settings), { originals, locate: () => at.path });
  marks.expectAny();
  return new Located(data, at.key, at.parent);
}
