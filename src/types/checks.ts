import { JsonexError } from '../errors/error.js';
import { is, rule } from '../errors/setting-rules.js';
import { quoted } from '../util/printable.js';
import { didYouMean } from '../util/suggest.js';

/** A rule between the fields of an object, such as that a certificate needs its key. */
export interface Check<Values = never, Name = string> {
  /** The properties that the rule reads. Its issue has the path of the first. */
  fields: readonly Name[];
  /** Gets just those fields. Returns an error message, or undefined if they are fine. */
  check(values: Values): string | undefined;
}

/** The checks of an object `T`. Each item of `Names` has the fields of a check, which must be `Known`. */
export type ChecksOf<T, Names extends readonly unknown[], Known = keyof T> = {
  [I in keyof Names]: Check<Pick<T, Names[I] & keyof T>, Names[I]> & { fields: readonly Known[] };
};

const FIELDS = rule(
  'a list of one or more property names',
  (value) => is.listOf(is.string).accepts(value) && (value as string[]).length > 0,
);

/** Accepts a list of checks. */
export const CHECKS_RULE = is.listOf(
  is.settings({ fields: FIELDS, check: is.function }, 'check setting', ['fields', 'check']),
);

/** Throws if a check names a field that its object lacks, since the check would never see a value. */
export function assertKnownFields(
  checks: readonly Check[],
  known: readonly string[],
  owner: string,
): void {
  assertHasFields(
    owner,
    known,
    checks.flatMap(({ fields }) => fields),
    'check',
  );
}

/** Throws for the first name that is not known, as in `User has no field "nmae" to check`. */
export function assertHasFields(
  owner: string,
  known: readonly string[],
  names: readonly string[],
  purpose: string,
): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known) || '; if it has no default, declare it';
  throw new JsonexError('USAGE', `${owner} has no field ${quoted(unknown)} to ${purpose}${hint}`);
}
