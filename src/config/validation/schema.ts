import type { Decoded } from '../../coder/for-config.js';
import { callbackError } from '../../errors/callback.js';
import { messageOf } from '../../errors/error.js';
import { createIssue } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { detailsOf, type TDNode } from '../../tree/node.js';
import { type PlainObject } from '../../util/plain.js';
import { ANY } from '../../types/descriptor.js';
import type { MergeContext } from '../merge/merge-context.js';
import { isOnlyTouched, mergedAt, visitMerged, type MergedValue } from '../merge/merged-value.js';
import {
  keysOfComplaint,
  type Complaint,
  type Outcome,
  type Run,
  type StandardSchema,
} from '../schema/standard-schema.js';
import { decoysOf } from '../secrets/decoys.js';
import { masksMadeSecret, taintBySecrets, textsOfSecrets } from '../secrets/made-secrets.js';
import { MessageGuard } from '../secrets/messages.js';
import { holdsSecret } from '../secrets/texts.js';
import type { Steps } from '../steps.js';
import { runWithStandIns } from '../unknown/stand-ins.js';
import { holdsUnknown } from '../unknown/values.js';
import { decodeMerged } from './decode.js';
import { findDropped } from './doubts.js';
import { giveDefaults } from './given-defaults.js';

/**
 * Decodes the merged layers by a schema, and maps each complaint back to the layer that it is
 * about.
 */
export function* decodeBySchema(
  context: MergeContext,
  root: MergedValue,
  schema: StandardSchema,
  inputOf: () => MergedValue,
): Steps<Decoded> {
  const first = yield* validate(context, root, schema, inputOf);
  // If the schema's types are unknown and it refuses a variable, try the text's other reading, such
  // as a number instead of a string.
  const refusedIn = ({ issues }: Decoded): MergedValue[] =>
    issues.flatMap(({ path = [] }) => mergedAt(root, path) ?? []);
  const guesses = new Map(
    refusedIn(first)
      .filter((each) => each.otherReading)
      .map((each) => [each, each.with({})]),
  );
  if (guesses.size === 0) return first;
  for (const merged of guesses.keys()) {
    const { kind, node, entries, items } = context
      .merger('text')
      .merge(undefined, merged.otherReading as TDNode, merged.rules);
    Object.assign(merged, { kind, node, entries, items });
    if (merged.isTainted) visitMerged(merged, (each) => (each.isTainted = true));
  }
  const second = yield* validate(context, root, schema, inputOf);
  // If the other reading fails too, keep the first message: "too big" is more useful than "not a
  // number".
  const stillRefused = refusedIn(second).filter((merged) => guesses.has(merged));
  for (const merged of stillRefused) Object.assign(merged, guesses.get(merged));
  return stillRefused.length > 0 ? yield* validate(context, root, schema, inputOf) : second;
}

function* validate(
  context: MergeContext,
  root: MergedValue,
  schema: StandardSchema,
  inputOf: () => MergedValue,
): Steps<Decoded> {
  const plain = decodeMerged(context, root, ANY);
  if (plain.issues.length > 0) return plain;
  const { schema: adapted, complete } = giveDefaults(context, root, schema, plain.value);
  const runOn = (merged: MergedValue, data: unknown, unchecked?: Key[][]): Steps<Run> =>
    context.hooks.allowsUnset && holdsUnknown(merged)
      ? runWithStandIns(merged, data, (each) => run(adapted, each), unchecked)
      : run(adapted, data);
  context.unchecked.length = 0;
  const outcome = yield* runOn(root, plain.value, context.unchecked);
  if (isValid(outcome)) {
    complete(outcome.value);
    const secretTexts = textsOfSecrets(outcome.value);
    taintBySecrets(root, outcome.value, secretTexts);
    const dropped = findDropped(root, outcome.value);
    const [issues, warnings] = context.option.settings.errorOnUnknownProperty
      ? [dropped, []]
      : [[], dropped];
    return {
      value: outcome.value,
      issues: [...issues, ...masksMadeSecret(root, secretTexts)],
      warnings,
    };
  }
  const input = inputOf();
  const hasSecrets = holdsSecret(input, context.secretNames);
  // A schema may transform a secret before it quotes it, so searching the message is not enough. A
  // message is safe if the schema gives the same message for fake secrets.
  const decoys: Run[] = hasSecrets ? [] : [outcome];
  for (const decoy of hasSecrets ? decoysOf(input, context.secretNames) : []) {
    decoys.push(...(yield* tryDecoy(runOn(decoy, decodeMerged(context, decoy, ANY).value))));
  }
  const harmless = new Set(decoys.flatMap(messagesOf));
  const guard = new MessageGuard(input, context.secretNames, harmless);
  if ('thrown' in outcome) {
    const cause = hasSecrets ? guard.redact(messageOf(outcome.thrown), []) : outcome.thrown;
    const error = callbackError('the schema', cause, {}, !harmless.has(messageOf(outcome.thrown)));
    if (!context.hooks.allowsErrors) throw error;
    return { value: undefined, issues: error.issues, warnings: [] };
  }
  const issues = (outcome.issues ?? []).map((complaint) => {
    const { message } = complaint;
    const keys = keysOfComplaint(complaint);
    const merged = mergedAt(root, keys);
    // A missing key is reported at the object that lacks it.
    const nearest = merged ?? nearestTo(root, keys);
    const isUnrelated = merged?.kind === 'map' && isOnlyTouched(merged);
    return createIssue(
      'VALIDATION',
      guard.mayQuote(message, keys, nearest)
        ? describeSafely(complaint)
        : guard.redact(message, keys),
      isUnrelated ? { path: keys } : detailsOf(nearest.node, keys),
    );
  });
  if (issues.length === 0) issues.push(createIssue('VALIDATION', 'the schema refuses this config'));
  return { value: undefined, issues, warnings: [] };
}

function nearestTo(owner: MergedValue, [key, ...rest]: readonly Key[]): MergedValue {
  const member = key === undefined ? undefined : owner.getChild(key);
  return member ? nearestTo(member, rest) : owner;
}

function isValid(outcome: Run): outcome is { value: unknown } {
  return !('thrown' in outcome) && !outcome.issues;
}

function messagesOf(outcome: Run): string[] {
  return 'thrown' in outcome
    ? [messageOf(outcome.thrown)]
    : (outcome.issues ?? []).map(({ message }) => message);
}

function* run(schema: StandardSchema, value: unknown): Steps<Run> {
  let outcome: Outcome<unknown> | Promise<Outcome<unknown>>;
  try {
    outcome = schema['~standard'].validate(value);
  } catch (thrown) {
    return { thrown };
  }
  if (!('then' in outcome)) return outcome;
  const promise = outcome.then(undefined, (thrown: unknown) => ({ thrown }));
  return (yield {
    promise,
    reason: 'the schema is asynchronous',
    instead: () => thrownByZod(schema, value),
  }) as Run;
}

// If a function of the user's throws, zod's `validate` tries again asynchronously, and gives a promise.
function thrownByZod(schema: StandardSchema, value: unknown): Run | undefined {
  try {
    // Compiled parsers do not say clearly that they have met a promise.
    (schema as { safeParse?(value: unknown, context: object): unknown }).safeParse?.(value, {
      jitless: true,
    });
    return undefined;
  } catch (thrown) {
    return /synchronous parse/.test(messageOf(thrown)) ? undefined : { thrown };
  }
}

function* tryDecoy(steps: Steps<Run>): Steps<Run[]> {
  try {
    return [yield* steps];
  } catch {
    // A check that only a decoy makes throw says nothing about the real config.
    return [];
  }
}

// zod and valibot name the rule that failed, and what it expects. Those come from the schema alone.
function describeSafely(complaint: Complaint): string {
  const { code, type, format, expected } = complaint as unknown as PlainObject;
  const rule = [format ?? code ?? type, expected]
    .filter((part) => typeof part === 'string')
    .join(', expected ');
  return `the schema refuses this value${rule && ` (${rule})`}; its message is left out, since it may quote a secret`;
}
