import { describeType } from '../../../types/describe.js';
import { formatPath } from '../../../util/key.js';
import { isMap, isObject } from '../../../util/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { FitCheck } from '../../../types/fits.js';
import { classOfType } from '../../../types/kinds.js';
import { isSubclass, type Class } from '../../../types/lineage.js';
import { alternativesOf } from '../../../types/union.js';
import { findTypeName } from '../../type-style.js';
import { byKnownKeys, chosenBy, knowsKeys, tagOf, type UnionTag } from '../../union-choice.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { factsOf } from '../layered.js';
import { DecodeSlot } from '../slot.js';
import type { Problem } from '../problems.js';

/**
 * Reads a union: by a type name or a tag, else by the first alternative that fits as it is written,
 * else by the first that fits with conversions.
 */
export function unionReader(compiler: ReaderCompiler, union: TypeDescriptor): Read {
  const { registry } = compiler.option;
  const alternatives = alternativesOf(union);
  const tag = tagOf(registry, union);
  const untagged = alternatives.filter(
    (each) => ![...(tag?.alternatives.values() ?? [])].includes(each),
  );

  // The existing value is merged into only if it is of the same alternative.
  const readAs = (type: TypeDescriptor, slot: DecodeSlot, run: Decoding): unknown => {
    const isSame = isObject(slot.existing) && new FitCheck(false).fits(slot.existing, type);
    return compiler.readerOf(type).readValue(slot.retyped(type, isSame), run);
  };

  const named = ({ at }: DecodeSlot): TypeDescriptor | undefined =>
    alternatives.find((type) => {
      const declared = type.class && registry.codingOf(type.class);
      const cls = factsOf(at)?.cls ?? findTypeName(compiler.option, at, declared)?.cls;
      return (
        cls &&
        classOfType(type) &&
        isSubclass(cls, classOfType(type) as Class) &&
        (type.class ?? (cls === Object || cls === Array))
      );
    });

  // A patch without a tag applies to the alternative of the existing object.
  const patched = (slot: DecodeSlot, run: Decoding): TypeDescriptor | undefined => {
    const { data, existing, directive } = slot;
    if (!isMap(data) || !isObject(existing) || directive === '$replace') return undefined;
    const type = alternatives.find((each) => new FitCheck(false).fits(existing, each));
    const isItsOwn =
      type &&
      (!untagged.includes(type) || knowsKeys(compiler.option, type, run.marks.dataKeys(slot)));
    return isItsOwn ? type : undefined;
  };

  return (slot, run) => {
    const { data } = slot;
    const byName = isObject(data) || run.marks.hasClasses ? named(slot) : undefined;
    if (byName) return readAs(byName, slot, run);
    const given = tag && isMap(data) ? slot.at.getChild(tag.key) : undefined;
    const chosen = given
      ? chosenBy(tag as UnionTag, given.value)
      : (run.merges || tag) && patched(slot, run);
    if (chosen) return readAs(chosen, slot, run);
    const trial = tryEach(run, slot, isMap(data) ? untagged : alternatives);
    const type = trial.type ?? (given ? undefined : patched(slot, run));
    if (trial.type && !isObject(slot.existing)) return trial.value;
    if (type) return (trial.forget(), readAs(type, slot, run));
    if (!tag || !isMap(data)) return run.problems.add(describeFailure(run, slot, trial.nearest));
    const values = [...tag.alternatives.keys()].map(String).join(', ');
    if (given) return run.problems.mismatch(DecodeSlot.of(given, slot, union), `one of ${values}`);
    return run.problems.report('REQUIRED', `a value is required: one of ${values}`, slot.at, [
      tag.key,
    ]);
  };
}

interface Trial {
  /** The alternative that fits, if one does. */
  type?: TypeDescriptor;
  value?: unknown;
  /**
   * For the error message: the first problem of each alternative that failed inside the value
   * rather than at its top.
   */
  nearest: Problem[];
  forget(): void;
}

function tryEach(run: Decoding, slot: DecodeSlot, all: TypeDescriptor[]): Trial {
  const { problems, references, compiler, isExact: wasExact } = run;
  const { data } = slot;
  const restore = references.checkpoint();
  const { length } = problems.warnings;
  const forget = (): void => {
    restore();
    problems.warnings.length = length;
  };
  const nearest: Problem[] = [];
  for (const isExact of wasExact ? [true] : [true, false]) {
    // Without this, unions within unions would take time that grows exponentially with depth.
    const failed = isObject(data) ? failuresOf(run, data, isExact) : new Set();
    // An exact fit must know every key. Otherwise, alternatives that drop fewer keys are tried
    // first.
    const ordered =
      !isExact && isMap(data) ? byKnownKeys(compiler.option, all, run.marks.dataKeys(slot)) : all;
    for (const type of ordered.filter(
      (each) => !failed.has(each) && (!isObject(data) || each.class !== String),
    )) {
      const attempt = slot.retyped(type, false);
      run.isExact = isExact;
      references.eagerness++;
      const { value, problems: found } = problems.attempt(
        () => compiler.readerOf(type).readValue(attempt, run),
        isExact,
      );
      references.eagerness--;
      run.isExact = wasExact;
      if (found.length === 0) return { type, value, nearest, forget };
      forget();
      failed.add(type);
      if (!isExact && attempt.value !== undefined) nearest.push(found[0]);
    }
  }
  return { nearest, forget };
}

function failuresOf(run: Decoding, data: object, isExact: boolean): Set<unknown> {
  const known = (run.failures ??= new Map<unknown, Set<unknown>[]>());
  if (!known.has(data)) known.set(data, [new Set(), new Set()]);
  return (known.get(data) as Set<unknown>[])[Number(isExact)];
}

function describeFailure({ problems }: Decoding, slot: DecodeSlot, nearest: Problem[]): Problem {
  const expected = describeType(slot.type);
  if (nearest.length !== 1) return problems.mismatchAt(slot, expected);
  return () => {
    const { path = [], reason } = nearest[0]();
    return problems.mismatchAt(slot, expected, `${formatPath(path)}: ${reason}`)();
  };
}
