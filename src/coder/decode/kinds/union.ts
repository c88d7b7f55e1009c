import { formatPath } from '../../../tree/key.js';
import { isMap, isObject } from '../../../tree/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { FitCheck } from '../../../types/fits.js';
import { classOfType, describeType } from '../../../types/kinds.js';
import { isSubclass, type Class } from '../../../types/lineage.js';
import { alternativesOf } from '../../../types/union.js';
import { findTypeName } from '../../type-style.js';
import { byKnownKeys, chosenBy, knowsKeys, tagOf, type UnionTag } from '../../union-tag.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { factsOf } from '../layered.js';
import { ReadPlace } from '../place.js';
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

  // What is there is merged into only if it is of the same alternative.
  const readAs = (type: TypeDescriptor, place: ReadPlace, run: Decoding): unknown => {
    const isSame = isObject(place.existing) && new FitCheck(false).fits(place.existing, type);
    return compiler.readerOf(type).readValue(place.retyped(type, isSame), run);
  };

  const named = ({ at }: ReadPlace): TypeDescriptor | undefined =>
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

  // A patch that leaves the tag out is for the object that is there.
  const patched = (place: ReadPlace, run: Decoding): TypeDescriptor | undefined => {
    const { data, existing, directive } = place;
    if (!isMap(data) || !isObject(existing) || directive === '$replace') return undefined;
    const type = alternatives.find((each) => new FitCheck(false).fits(existing, each));
    const isItsOwn =
      type &&
      (!untagged.includes(type) || knowsKeys(compiler.option, type, run.marks.dataKeys(place)));
    return isItsOwn ? type : undefined;
  };

  return (place, run) => {
    const { data } = place;
    const byName = isObject(data) || run.marks.hasClasses ? named(place) : undefined;
    if (byName) return readAs(byName, place, run);
    const given = tag && isMap(data) ? place.at.getChild(tag.key) : undefined;
    const chosen = given
      ? chosenBy(tag as UnionTag, given.value)
      : (run.merges || tag) && patched(place, run);
    if (chosen) return readAs(chosen, place, run);
    const trial = tryEach(run, place, isMap(data) ? untagged : alternatives);
    const type = trial.type ?? (given ? undefined : patched(place, run));
    if (trial.type && !isObject(place.existing)) return trial.value;
    if (type) return (trial.forget(), readAs(type, place, run));
    if (!tag || !isMap(data)) return run.problems.add(describeFailure(run, place, trial.nearest));
    const values = [...tag.alternatives.keys()].map(String).join(', ');
    if (given) return run.problems.mismatch(ReadPlace.of(given, place, union), `one of ${values}`);
    return run.problems.report('REQUIRED', `a value is required: one of ${values}`, place.at, [
      tag.key,
    ]);
  };
}

interface Trial {
  /** The alternative that fits, if one does. */
  type?: TypeDescriptor;
  value?: unknown;
  /** The first problem of each alternative that got inside the value. */
  nearest: Problem[];
  forget(): void;
}

function tryEach(run: Decoding, place: ReadPlace, all: TypeDescriptor[]): Trial {
  const { problems, references, compiler, isExact: wasExact } = run;
  const { data } = place;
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
    // An exact fit knows every key. Otherwise, the fewer keys are lost, the better.
    const ordered =
      !isExact && isMap(data) ? byKnownKeys(compiler.option, all, run.marks.dataKeys(place)) : all;
    for (const type of ordered.filter(
      (each) => !failed.has(each) && (!isObject(data) || each.class !== String),
    )) {
      const attempt = place.retyped(type, false);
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

function describeFailure({ problems }: Decoding, place: ReadPlace, nearest: Problem[]): Problem {
  const expected = describeType(place.type);
  if (nearest.length !== 1) return problems.mismatchAt(place, expected);
  return () => {
    const { path = [], reason } = nearest[0]();
    return problems.mismatchAt(place, expected, `${formatPath(path)}: ${reason}`)();
  };
}
