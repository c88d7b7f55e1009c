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

/** Runs the `check` of a slot's field, and reports its objection. */
export function passesCheck(run: Decoding, slot: DecodeSlot, value: unknown): boolean {
  return passes(run, [{ slot, value }], () => slot.field?.spec.check?.(value as never));
}

/**
 * Runs a user's check of some values, and reports its objection at the first of them, unless the
 * objection quotes a secret. `remark` gives text that follows the objection.
 */
export function passes(
  { problems }: Decoding,
  values: readonly Checked[],
  check: () => unknown,
  remark?: () => string,
): boolean {
  const [{ slot: first }] = values;
  let objection: unknown;
  try {
    objection = check();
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
  const mayQuote = values.some(
    ({ slot, value }) =>
      (problems.isDeclaredSecret(slot) && mayContain(objection, revealed(value))) ||
      problems.namedSecrets.isQuoted(slot, objection, revealed(value)),
  );
  const reason = mayQuote ? 'this secret value fails its check' : objection;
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
