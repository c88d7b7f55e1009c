import { stringify } from '../../syntax/stringify.js';
import { describeType } from '../../types/describe.js';
import { isObject } from '../../util/plain.js';
import { ANY, toDescriptor } from '../../types/descriptor.js';
import { targetBelow, type Target } from '../bindings/targets.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { defaultsOf } from '../merge/sources.js';
import { secretTexts } from '../secrets/texts.js';
import { variablesSource } from '../sources/variables.js';

/** A variable that can set a config value. */
export interface ListedVariable {
  name: string;
  /** The type of its value, in words. */
  type: string;
  /** The default as a variable's text. Undefined if there is none, or if the value is secret. */
  initial: string | undefined;
  description: string | undefined;
  isRequired: boolean;
  isSecret: boolean;
}

/**
 * The variables for every value that the config's type or schema names. No file and no variable is
 * read.
 */
export function listVariables(context: LoadContext): ListedVariable[] {
  const root = defaultsOf(context, toDescriptor(context.options.type ?? ANY));
  const source = variablesSource(context);
  const listed: ListedVariable[] = [];
  const visit = (owner: Target, path: string[], seen: readonly string[]): void => {
    const keys = [...new Set(owner.rules.names.map((name) => owner.rules.member(name)[0]))];
    // A type that holds itself has the same keys again.
    const signature = `${describeType(owner.rules.type)} ${keys.join()}`;
    for (const key of seen.includes(signature) ? [] : keys) {
      const { merged: given, rules } = targetBelow(owner, key) as Target;
      const { field, hint } = rules;
      if (field && (!field.isRead || field.spec.parent || (field.access === 'getter' && !given))) {
        continue;
      }
      const isGroup = !rules.isOpaque && rules.names.length > 0 && !rules.type.keyType;
      const merged = isGroup && given?.kind === 'simple' ? undefined : given;
      if (isGroup) {
        visit(
          { merged: merged ?? context.merger('file').defaultsAt(rules), rules },
          [...path, key],
          [...seen, signature],
        );
      }
      const name = isGroup ? undefined : source.nameFor?.([...path, key], root);
      if (name === undefined) continue;

      const value = merged ? merged.node.toValue() : hint?.notes.default;
      const isRequired =
        field?.spec.required === true || (value === undefined && isNeeded(owner.rules, key));
      const text =
        value == null || isRequired
          ? undefined
          : isObject(value)
            ? stringify(value, { indentFactor: 0 })
            : `${value as string}`;
      const isSecret =
        rules.hides(value ?? '') ||
        holdsSecret(context, merged, text) ||
        (!rules.isPublic && context.secretNames.hides(name, value ?? ''));
      const description = field?.spec.description ?? hint?.notes.description;
      listed.push({
        name,
        type: typeOf(rules),
        initial: isSecret ? undefined : text,
        description,
        isRequired,
        isSecret,
      });
    }
  };
  visit({ merged: root, rules: root.rules }, [], []);
  return listed;
}

function isNeeded({ type, hint }: PathRules, key: string): boolean {
  return hint?.requires(key) ?? (!type.implied && type.fields?.get(key)?.optional === false);
}

function holdsSecret(
  { secretNames }: LoadContext,
  merged: MergedValue | undefined,
  text = '',
): boolean {
  return (
    secretNames.masked(text, true) !== text ||
    (merged?.kind !== 'simple' &&
      merged !== undefined &&
      secretTexts(merged, secretNames).length > 0)
  );
}

function typeOf({ type, hint }: PathRules): string {
  if (!hint?.isTyped) return describeType(type);
  const named = [...hint.types].map((each) =>
    each === 'null' ? each : `${/^[ao]/.test(each) ? 'an' : 'a'} ${each}`,
  );
  return [...named, ...hint.values.map((value) => JSON.stringify(value))].join(' or ');
}
