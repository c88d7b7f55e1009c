import type { Key } from '../../util/key.js';
import { getOwn, isObject, setOwn } from '../../util/plain.js';
import type { LoadContext } from '../load-context.js';
import { forEachMember, type MergedValue } from '../merge/merged-value.js';
import type { DeclaredDefault } from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';

/**
 * Puts the defaults that config has taken from a schema into the schema's input, in place. Returns a
 * function that adds the defaults which are no input to the output.
 */
export function giveDefaults(
  context: LoadContext,
  root: MergedValue,
  input: unknown,
): (output: unknown) => void {
  const outputs: [readonly Key[], unknown][] = [];
  const give = (owner: object, { path, hints }: Place, initial: DeclaredDefault): void => {
    const key = String(path.at(-1));
    if (initial.isInput) return setOwn(owner as never, key, initial.value);
    Reflect.deleteProperty(owner, key);
    // A transform may have moved or changed the object that the value belongs in.
    if (initial.isOutput && !hints.some((hint) => hint?.isTransformed)) {
      outputs.push([path, initial.value]);
    }
  };
  const giveHeld = (merged: MergedValue, data: unknown, place: Place): void => {
    if (!isObject(data)) return;
    forEachMember(merged, (member, key) => {
      const inner = below(place, key, merged.rules.hint);
      if (member.held) give(data, inner, member.held);
      else giveHeld(member, getOwn(data, String(key)), inner);
    });
  };
  giveHeld(root, input, TOP);
  return (output) => {
    for (const [path, value] of outputs) {
      const owner = path
        .slice(0, -1)
        .reduce((at, key) => context.option.registry.memberOf(at, key), output);
      if (isObject(owner)) Reflect.set(owner, path.at(-1) as Key, value);
    }
  };
}

// A path, with the hint of each map or list on the way.
interface Place {
  path: readonly Key[];
  hints: readonly (SchemaHint | undefined)[];
}

const TOP: Place = { path: [], hints: [] };

function below({ path, hints }: Place, key: Key, owner: SchemaHint | undefined): Place {
  return { path: [...path, key], hints: [...hints, owner] };
}
