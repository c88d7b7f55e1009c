import { MASKED, type SecretSearch } from '../../coder/for-config.js';
import type { Environment } from '../environment/environment.js';
import type { MergeContext } from '../merge/merge-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { Origin } from '../merge/origin.js';
import { holdsSecret } from '../secrets/texts.js';

/** Gives the overridden `.env` lines of a variable that `users` got their values from, secrets masked. */
export type EnvLines = (
  name: string,
  users: readonly MergedValue[],
) => { value: string; origin: Origin }[];

/** The `EnvLines` of a load. */
export function envLinesOf(
  { secretNames, setByVariables }: MergeContext,
  variables: Environment,
  secrets: () => SecretSearch,
): EnvLines {
  return (name, users) =>
    variables.overriddenLines(name).map(({ text, origin, isTwin }) => {
      const set = setByVariables.flatMap(([each, merged]) => (each === name ? merged : []));
      const isSecretIn = (user: MergedValue): boolean =>
        user.kind === 'map' ||
        user.isSecret ||
        user.rules.hides(text) ||
        (user.kind === 'array' && holdsSecret(user, secretNames));
      // An overridden line is never parsed, so an object or a `${…}` in it may hold any secret.
      const isHidden =
        isTwin ||
        text.includes('{') ||
        secretNames.hides(name, text, users[0].rules.isChoice) ||
        [...users, ...set].some(isSecretIn) ||
        secrets().isIn(text);
      return { value: isHidden ? MASKED : secretNames.masked(text, true), origin };
    });
}
