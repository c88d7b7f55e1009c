import { callbackError, unknownKey, type Decoded } from '../../coder/for-config.js';
import { JsonexError } from '../../tree/error.js';
import { createIssue, type Issue } from '../../tree/issue.js';
import type { Key } from '../../tree/key.js';
import { detailsOf, detailsOfKey } from '../../tree/node.js';
import { getOwn, isObject, isPlainObject } from '../../tree/plain.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';
import { secretTexts, withoutSecrets } from '../reporting/secrets.js';

interface Complaint {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly Complaint[] };

/** As much of the Standard Schema interface (standardschema.dev, version 1) as is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** Validates a value, and maps each complaint back to the layer that wrote what it is about. */
export function validate(
  schema: StandardSchema,
  value: unknown,
  root: MergedValue,
  unknownKeys: 'error' | 'warn',
): Decoded {
  const outcome = run(schema, value);
  if (outcome.issues) {
    const secrets = secretTexts(root);
    const issues = outcome.issues.map((complaint) => toIssue(complaint, root, secrets));
    if (issues.length === 0) {
      issues.push(createIssue('VALIDATION', 'the schema refuses this config'));
    }
    return { value: undefined, issues, warnings: [] };
  }
  return { value: outcome.value, ...findDropped(root, outcome.value, unknownKeys) };
}

function run(schema: StandardSchema, value: unknown): Outcome<unknown> {
  let outcome: Outcome<unknown> | Promise<Outcome<unknown>>;
  try {
    outcome = schema['~standard'].validate(value);
  } catch (thrown) {
    throw callbackError('the schema', thrown, {});
  }
  if (!(outcome instanceof Promise)) return outcome;
  outcome.catch(() => undefined);
  const reason =
    'the schema is asynchronous, or one of its own checks threw; loadConfig cannot wait for it';
  throw new JsonexError('USAGE', reason);
}

function toIssue(
  { message, path = [] }: Complaint,
  root: MergedValue,
  secrets: readonly string[],
): Issue {
  const keys = path.map((step): Key => {
    const key = isObject(step) ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
  // A missing key is reported at the object that lacks it.
  let nearest = root;
  for (const key of keys) {
    const member = nearest.getChild(key);
    if (!member) break;
    nearest = member;
  }
  const own = nearest.isSecret ? withoutSecrets(message, secretTexts(nearest), true) : message;
  const reason = own === message ? withoutSecrets(message, secrets, false) : own;
  return createIssue('VALIDATION', reason, detailsOf(nearest.node, keys));
}

// Schemas drop the keys that they do not know without a word, so a typo would go unnoticed.
function findDropped(
  root: MergedValue,
  output: unknown,
  unknownKeys: 'error' | 'warn',
): Omit<Decoded, 'value'> {
  const found: Issue[] = [];
  const compare = (merged: MergedValue, result: unknown, path: readonly Key[]): void => {
    if (merged.kind === 'map' ? !isPlainObject(result) : !Array.isArray(result)) return;
    for (const [key, member] of membersOf(merged)) {
      const current = [...path, key];
      if (Object.hasOwn(result as object, key)) {
        compare(member, getOwn(result as object, String(key)), current);
      } else if (typeof key === 'string' && member.kind !== 'deleted') {
        found.push(
          unknownKey(key, Object.keys(result as object), detailsOfKey(member.node, current)),
        );
      }
    }
  };
  compare(root, output, []);
  return unknownKeys === 'error'
    ? { issues: found, warnings: [] }
    : { issues: [], warnings: found };
}
