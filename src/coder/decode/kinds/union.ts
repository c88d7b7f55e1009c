import { changeIssue } from '../../../errors/issue.js';
import { describeType } from '../../../types/describe.js';
import { formatPath, type Key } from '../../../util/key.js';
import { isMap, isObject } from '../../../util/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { FitCheck } from '../../../types/fits.js';
import { classOfType, itemType } from '../../../types/kinds.js';
import { isSubclass, type Class } from '../../../types/lineage.js';
import { alternativesOf } from '../../../types/union.js';
import { likelyAlternatives } from '../../choice/shape.js';
import { findTypeName } from '../../choice/type-style.js';
import {
  chooseAlternative,
  countKnownKeys,
  tagOf,
  type OldAlternative,
} from '../../choice/union-choice.js';
import { MASKED } from '../../filter/filter.js';
import { membersAt } from '../../member/lookup.js';
import { hasMembers, isList, keysOf } from '../../registry/class-coding.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { keptIfUnchanged } from '../keep/unchanged.js';
import { factsOf } from '../layered.js';
import type { Problem } from '../problems.js';
import { DecodeSlot } from '../slot.js';

// `C:\data` is a valid URL too, with the scheme `c`. In a union with `t.path`, it is a path.
const DRIVE_PATH = /^[a-z]:[\\/]/i;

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

  const besidePath = alternatives.some(({ constraint }) => constraint?.isPath)
    ? alternatives.filter((each) => each.class !== URL)
    : undefined;

  const tags = [...(tag?.alternatives.keys() ?? [])].map(String).join(', ');

  // The existing value is merged into only if it is of the same alternative.
  const readAs = (
    type: TypeDescriptor,
    slot: DecodeSlot,
    run: Decoding,
    merges?: boolean,
  ): unknown => {
    const isSame =
      merges ?? (isObject(slot.existing) && new FitCheck(false, true).fits(slot.existing, type));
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

  const oldOf = ({ existing, directive }: DecodeSlot): OldAlternative | undefined => {
    const actual =
      isObject(existing) && directive !== '$replace' && registry.codingOfValue(existing);
    if (!actual || !hasMembers(actual.structure) || isList(actual.structure)) return undefined;
    const [type] = likelyAlternatives(compiler.option, alternatives, existing);
    return type && { type, keys: keysOf(existing, actual) };
  };

  const holdsSingleObject = ({ existing }: DecodeSlot): boolean =>
    isObject(existing) && !isList(registry.codingOfValue(existing).structure);

  const readUntagged = (
    slot: DecodeSlot,
    run: Decoding,
    types: TypeDescriptor[],
    old?: OldAlternative,
  ): unknown => {
    const trial = tryEach(run, slot, types);
    if (trial.type && !isObject(slot.existing)) return trial.value;
    const type = trial.type ?? old?.type;
    if (type) {
      return (
        trial.forget(),
        readAs(type, slot, run, isMap(slot.data) ? type === old?.type : undefined)
      );
    }
    if (!tag || !isMap(slot.data)) {
      return run.problems.add(describeFailure(run, slot, trial));
    }
    return run.problems.report('REQUIRED', `a value is required: one of ${tags}`, slot.at, [
      tag.key,
    ]);
  };

  return (slot, run) => {
    const { data } = slot;
    const byName = isObject(data) || run.marks.hasClasses ? named(slot) : undefined;
    if (byName) return readAs(byName, slot, run);
    if (!isMap(data)) {
      // An earlier alternative may take the text of the old value too, as String takes a Date's.
      const kept = run.hasTarget && holdsSingleObject(slot) && keptIfUnchanged(run, slot);
      if (kept) return kept.value;
      const isPath = besidePath && typeof data === 'string' && DRIVE_PATH.test(data);
      return readUntagged(slot, run, isPath ? besidePath : alternatives);
    }
    const old = oldOf(slot);
    if (!tag && !old) return readUntagged(slot, run, alternatives);
    const outline = { keys: run.marks.dataKeys(slot), valueAt: (key: string) => data[key] };
    const { types, tagKey, merges } = chooseAlternative(
      compiler.option,
      alternatives,
      tag,
      outline,
      old,
    );
    if (tagKey !== undefined) {
      if (types.length > 0) return readAs(types[0], slot, run, merges || undefined);
      const trial = tryEach(run, slot, untagged);
      if (trial.type) return (trial.forget(), readAs(trial.type, slot, run));
      return run.problems.mismatch(
        DecodeSlot.of(slot.at.child(tagKey), slot, union),
        `one of ${tags}`,
      );
    }
    const keepsOld =
      merges && keepsValues(slot.existing as object, old as OldAlternative, types[0]);
    // Outside a merge, a default is filled only if no alternative takes the map as it is.
    const isCertain = tag ? true : run.merges && keepsOld && takesSimpleValues(run, slot, types[0]);
    if (keepsOld && isCertain) return readAs(types[0], slot, run, true);
    return readUntagged(slot, run, untagged, keepsOld && types[0] === old?.type ? old : undefined);
  };
}

// Whether an alternative takes the simple values of a patch. Two alternatives may differ only in those.
function takesSimpleValues(run: Decoding, slot: DecodeSlot, type: TypeDescriptor): boolean {
  const { compiler, problems } = run;
  const read = (): void => {
    for (const at of slot.at.children.filter(
      (child) => child.type === 'simple' && child.value !== MASKED,
    )) {
      const [member] = membersAt(compiler.option, type, at.key as Key);
      if (member) compiler.readerOf(member.type).read(DecodeSlot.of(at, slot, member.type), run);
    }
  };
  return problems.attempt(read).problems.length === 0;
}

// Whether an object's values suit the wider alternative that it grows into.
function keepsValues(existing: object, old: OldAlternative, type: TypeDescriptor): boolean {
  const check = new FitCheck(false);
  return (
    type === old.type ||
    Object.entries(existing).every(([key, value]) => check.fits(value, itemType(type, key)))
  );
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
  /** The problems of each alternative that has failed even with conversions. */
  failures: Map<TypeDescriptor, Problem[]>;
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
  const failures: Trial['failures'] = new Map();
  for (const isExact of wasExact ? [true] : [true, false]) {
    // Without this, unions within unions would take time that grows exponentially with depth.
    const failed = isObject(data) ? failuresOf(run, data, isExact) : new Set();
    // An exact fit must know every key. Otherwise, alternatives that drop fewer keys are tried
    // first.
    const ordered =
      !isExact && isMap(data)
        ? chooseAlternative(compiler.option, all, undefined, {
            keys: run.marks.dataKeys(slot),
            valueAt: (key) => data[key],
          }).types
        : all;
    for (const type of ordered.filter(
      (each) => !failed.has(each) && (!isObject(data) || each.class !== String),
    )) {
      const attempt = slot.retyped(type, false);
      run.isExact = isExact;
      references.waitingCallers++;
      const { value, problems: found } = problems.attempt(
        () => compiler.readerOf(type).readValue(attempt, run),
        isExact,
      );
      references.waitingCallers--;
      run.isExact = wasExact;
      const meant = found.length === 0 && breachOfMeant(run, slot, type, failures);
      if (found.length === 0 && !meant) return { type, value, nearest, failures, forget };
      forget();
      if (meant) return { nearest: [meant], failures, forget };
      failed.add(type);
      if (!isExact) failures.set(type, found);
      if (!isExact && attempt.value !== undefined) nearest.push(found[0]);
    }
  }
  return { nearest, failures, forget };
}

// A map that only breaks a rule of its alternative must not become another alternative that drops its keys.
function breachOfMeant(
  { compiler, marks }: Decoding,
  slot: DecodeSlot,
  type: TypeDescriptor,
  failures: Trial['failures'],
): Problem | undefined {
  if (failures.size === 0 || !isMap(slot.data)) return undefined;
  const known = (each: TypeDescriptor): number =>
    countKnownKeys(compiler.option, each, marks.dataKeys(slot));
  return [...failures].find(
    ([failed, found]) => known(failed) > known(type) && found.every(isBreach),
  )?.[1][0];
}

function isBreach(problem: Problem): boolean {
  return problem().code === 'VALIDATION';
}

function failuresOf(run: Decoding, data: object, isExact: boolean): Set<unknown> {
  const known = (run.failures ??= new Map<unknown, Set<unknown>[]>());
  if (!known.has(data)) known.set(data, [new Set(), new Set()]);
  return (known.get(data) as Set<unknown>[])[Number(isExact)];
}

function describeFailure(
  { problems }: Decoding,
  slot: DecodeSlot,
  { nearest, failures }: Trial,
): Problem {
  const expected = describeType(slot.type);
  const mismatch = problems.mismatchAt(slot, expected);
  if (!isObject(slot.data)) {
    // A simple value that has the type of one alternative is told the rule that it breaks.
    return () => {
      const breaches = [...failures.values()].flat().filter(isBreach);
      if (breaches.length !== 1) return mismatch();
      const { rule, limit, reason } = breaches[0]();
      return changeIssue(mismatch(), { rule, limit }, reason);
    };
  }
  if (nearest.length !== 1) return mismatch;
  return () => {
    const { path = [], reason } = nearest[0]();
    return problems.mismatchAt(slot, expected, `${formatPath(path)}: ${reason}`)();
  };
}
