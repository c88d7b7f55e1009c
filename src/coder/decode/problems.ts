import { createIssue, type ErrorCode, type Issue, type IssueDetails } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import type { Located } from '../../tree/located.js';
import { quoted } from '../../util/printable.js';
import { didYouMean, SuggestionBudget } from '../../util/suggest.js';
import { callbackError } from '../../errors/callback.js';
import { MASKED } from '../filter/filter.js';
import type { Written } from '../data/written.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { pathOfValue } from './layered.js';
import type { NamedSecrets } from './named-secrets.js';
import { isSecret } from './secrecy.js';
import type { DecodeSlot } from './slot.js';

/**
 * A problem whose message is built lazily, since finding its position may need the text to be
 * parsed, and a union may discard it.
 */
export type Problem = () => Issue;

// Thrown to stop at `maxIssues`. The error is made only once, since capturing a stack trace is slow.
const ENOUGH = new Error('there are more problems than maxIssues');

/** The position of a value, or of a missing key below it. */
export function positionOf(at: Located, below: readonly Key[] = []): IssueDetails {
  return { ...at.position(), path: [...pathOfValue(at), ...below] };
}

/** The message for a wrong value: what was expected, and the value itself unless it is secret. */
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
export function unknownKey(
  name: string,
  known: Iterable<string>,
  details: IssueDetails,
  budget: SuggestionBudget,
): Issue {
  return createIssue(
    'UNKNOWN_PROPERTY',
    `unknown property${didYouMean(name, known, budget)}`,
    details,
  );
}

/**
 * Collects the problems of a document. Its reporting methods return undefined, which a reader
 * returns to signal failure.
 */
export class Problems {
  /** The unknown keys, if they are reported as warnings. */
  readonly warnings: Problem[] = [];
  private found: Problem[] = [];
  private suggestions: SuggestionBudget | undefined = undefined;

  constructor(
    private readonly option: ResolvedOption,
    private unknownKeys: 'error' | 'warn' | 'ignore',
    readonly namedSecrets: NamedSecrets,
  ) {}

  /** How many problems the current attempt has met. */
  get count(): number {
    return this.found.length;
  }

  /**
   * Runs work, and returns its problems instead of adding them to this collection. The work stops
   * at `maxIssues`.
   */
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

  /** Adds a problem. */
  add(problem: Problem): undefined {
    if (this.found.push(problem) > this.option.settings.maxIssues) throw ENOUGH;
  }

  /** Adds issues whose messages are already built. */
  adopt(issues: readonly Issue[]): undefined {
    for (const issue of issues) this.add(() => issue);
  }

  /** Reports a problem at a value. */
  report(code: ErrorCode, reason: string, at: Located, below?: readonly Key[]): undefined {
    return this.add(() => createIssue(code, reason, positionOf(at, below)));
  }

  /** Reports that a required value is absent. */
  missing(at: Located, below?: readonly Key[]): undefined {
    return this.report('REQUIRED', 'a value is required', at, below);
  }

  /** Reports a value that is not what its slot expects. */
  mismatch(slot: DecodeSlot, expected: string, hint?: string): undefined {
    return this.add(this.mismatchAt(slot, expected, hint));
  }

  /** The problem of a value that is not what its slot expects. */
  mismatchAt(slot: DecodeSlot, expected: string, hint?: string): Problem {
    const { at } = slot;
    return () =>
      createIssue('TYPE', mismatchReason(at, this.isSecret(slot), expected, hint), positionOf(at));
  }

  /** Whether no message may show the value of a slot. */
  isSecret(slot: DecodeSlot): boolean {
    return this.isDeclaredSecret(slot) || this.namedSecrets.has(slot);
  }

  /** Whether a value is secret for more than its name, so that no error of a user's code is kept. */
  isDeclaredSecret(slot: DecodeSlot): boolean {
    return isSecret(this.option, slot);
  }

  /** Reports what a user's code threw. */
  threw(slot: DecodeSlot, who: string, thrown: unknown, hasSecrets = false): undefined {
    const mayQuote =
      hasSecrets || this.isDeclaredSecret(slot) || this.namedSecrets.isQuoted(slot, thrown);
    return this.adopt(callbackError(who, thrown, positionOf(slot.at), mayQuote).issues);
  }

  /** Ignores, warns of or reports a key that the type does not have, as the settings say. */
  unknown(owner: Located, key: string, name: string, known: Iterable<string>): void {
    if (this.unknownKeys === 'ignore') return;
    const at = owner.child(key);
    const problem = (): Issue =>
      unknownKey(
        name,
        known,
        { ...at.position(true), path: [...pathOfValue(at.parent ?? owner), at.key ?? key] },
        (this.suggestions ??= new SuggestionBudget()),
      );
    if (this.unknownKeys === 'error') this.add(problem);
    else this.warnings.push(problem);
  }
}
