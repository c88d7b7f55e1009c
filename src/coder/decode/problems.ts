import { createIssue, type ErrorCode, type Issue, type IssueDetails } from '../../tree/issue.js';
import type { Key } from '../../tree/key.js';
import type { Located } from '../../tree/located.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import { callbackError } from '../callback.js';
import { MASKED } from '../filter/filter.js';
import type { Written } from '../merge-rules.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { pathOfValue } from './layered.js';
import type { ReadPlace } from './place.js';
import { isSecret } from './secrecy.js';

/** A problem, which is put into words only if it counts: that may need the text to be parsed. */
export type Problem = () => Issue;

// Thrown as itself, since most of an error's cost is its stack.
const ENOUGH = new Error('there are more problems than maxIssues');

/** Where a value is, or something below it that is missing. */
export function placeOf(at: Located, below: readonly Key[] = []): IssueDetails {
  return { ...at.position(), path: [...pathOfValue(at), ...below] };
}

/** Says what was expected of a value, and what it is unless that is secret. */
export function mismatchReason(
  { type, value, text }: Written<unknown>,
  isSecret: boolean,
  expected: string,
  hint?: string,
): string {
  let got = type === 'map' ? 'an object' : 'an array';
  if (type === 'simple' && (isSecret || text === undefined)) got = isSecret ? MASKED : 'nothing';
  else if (text !== undefined) {
    got = typeof value === 'string' ? quoted(text) : quoted(text).slice(1, -1);
  }
  return `expected ${expected}, got ${got}${hint ? `; ${hint}` : ''}`;
}

/** Describes a key that its object's type does not have. */
export function unknownKey(name: string, known: Iterable<string>, details: IssueDetails): Issue {
  return createIssue('UNKNOWN_PROPERTY', `unknown property${didYouMean(name, known)}`, details);
}

/** Collects what is wrong with a document. Its reporting methods give undefined, for no value. */
export class Problems {
  /** The unknown keys, if they are wanted but are not errors. */
  readonly warnings: Problem[] = [];
  private found: Problem[] = [];

  constructor(
    private readonly option: ResolvedOption,
    private unknownKeys: 'error' | 'warn' | 'ignore',
  ) {}

  /** How many problems the current attempt has met. */
  get count(): number {
    return this.found.length;
  }

  /** Runs work, and gives its problems rather than count them. It stops when there are too many. */
  attempt(work: () => unknown, refusesUnknown = false): { value: unknown; problems: Problem[] } {
    const { found: outer, unknownKeys } = this;
    if (refusesUnknown) this.unknownKeys = 'error';
    const problems = (this.found = []);
    try {
      return { value: work(), problems };
    } catch (thrown) {
      if (thrown !== ENOUGH) throw thrown;
      return { value: undefined, problems };
    } finally {
      this.found = outer;
      this.unknownKeys = unknownKeys;
    }
  }

  /** Counts a problem. */
  add(problem: Problem): undefined {
    if (this.found.push(problem) > this.option.settings.maxIssues) throw ENOUGH;
  }

  /** Counts problems that are in words already. */
  adopt(issues: readonly Issue[]): undefined {
    for (const issue of issues) this.add(() => issue);
  }

  /** Reports a problem at a value. */
  report(code: ErrorCode, reason: string, at: Located, below?: readonly Key[]): undefined {
    return this.add(() => createIssue(code, reason, placeOf(at, below)));
  }

  /** Reports that a required value is absent. */
  missing(at: Located, below?: readonly Key[]): undefined {
    return this.report('REQUIRED', 'a value is required', at, below);
  }

  /** Reports a value that is not what its place expects. */
  mismatch(place: ReadPlace, expected: string, hint?: string): undefined {
    return this.add(this.mismatchAt(place, expected, hint));
  }

  /** The problem of a value that is not what its place expects. */
  mismatchAt(place: ReadPlace, expected: string, hint?: string): Problem {
    const { at } = place;
    return () =>
      createIssue('TYPE', mismatchReason(at, this.isSecret(place), expected, hint), placeOf(at));
  }

  /** Whether no message may show the value of a place. */
  isSecret(place: ReadPlace): boolean {
    return isSecret(this.option, place);
  }

  /** Reports what a user's code threw. */
  threw(place: ReadPlace, who: string, thrown: unknown, hasSecrets = false): undefined {
    return this.adopt(
      callbackError(who, thrown, placeOf(place.at), hasSecrets || this.isSecret(place)).issues,
    );
  }

  /** Deals with a key that the type does not have. */
  unknown(owner: Located, key: string, name: string, known: Iterable<string>): void {
    if (this.unknownKeys === 'ignore') return;
    const at = owner.child(key);
    const problem = (): Issue =>
      unknownKey(name, known, { ...at.position(true), path: pathOfValue(at) });
    if (this.unknownKeys === 'error') this.add(problem);
    else this.warnings.push(problem);
  }
}
