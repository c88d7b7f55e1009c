import { JsonexError } from '../../../errors/error.js';
import { createIssue, type IssueDetails } from '../../../errors/issue.js';
import { isObject } from '../../../util/plain.js';
import { revealed } from '../../../util/secret.js';
import type { Decoding } from '../decoding.js';
import { positionOf } from '../problems.js';
import type { DecodeSlot } from '../slot.js';

/** A value that a user's check reads. */
export interface Checked {
  slot: DecodeSlot;
  value: unknown;
}

interface Checker {
  check(argument: never): unknown;
  fields?: readonly string[];
}

/** Runs the `check` of a slot's field, and reports its objection. */
export function passesCheck(run: Decoding, slot: DecodeSlot, value: unknown): boolean {
  const { spec } = slot.field ?? {};
  return !spec?.check || passes(run, spec as Checker, value, [{ slot, value }]);
}

/**
 * Runs a user's check of some values, and reports its objection at the first of them, unless the
 * objection quotes a secret. `remark` gives text that follows the objection.
 */
export function passes(
  { problems }: Decoding,
  checker: Checker,
  argument: unknown,
  values: readonly Checked[],
  remark?: () => string,
): boolean {
  const [{ slot: first }] = values;
  let objection: unknown;
  try {
    objection = checker.check(argument as never);
  } catch (thrown) {
    const hasSecrets = values.some(
      ({ slot }) => problems.isDeclaredSecret(slot) || problems.namedSecrets.isQuoted(slot, thrown),
    );
    return problems.threw(first, 'the check', thrown, hasSecrets) ?? false;
  }
  if (objection === undefined) return true;
  const position = (): IssueDetails => positionOf(first.at);
  if (typeof objection !== 'string') {
    const reason = 'a check must give a message, or undefined for a value that is fine';
    throw new JsonexError('USAGE', reason, position());
  }
  // A message that stands in the function's source is the same for every value, even if a user's
  // password is one of its words. A declared secret's own check may name the value that it refuses.
  const isConstant = checker.check.toString().includes(objection);
  const quotes = ({ slot, value }: Checked): boolean =>
    problems.isDeclaredSecret(slot)
      ? !(isConstant && checker.fields) && mayContain(objection, revealed(value))
      : !isConstant && problems.namedSecrets.isQuoted(slot, objection, revealed(value));
  const unquoted = checker.fields
    ? 'this value fails a check, whose message would quote a secret'
    : 'this secret value fails its check';
  const reason = values.some(quotes) ? unquoted : objection;
  problems.add(() =>
    createIssue('VALIDATION', reason + (remark?.() ?? ''), { ...position(), rule: 'check' }),
  );
  return false;
}

function mayContain(message: string, value: unknown): boolean {
  if (isObject(value)) return true;
  const text = `${(value as string | undefined) ?? ''}`.trim().toLowerCase();
  return text !== '' && message.toLowerCase().includes(text);
}
