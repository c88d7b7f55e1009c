import type { Key } from '../../util/key.js';
import { getOwn, isObject, isPlainObject, setOwn } from '../../util/plain.js';
import type { LoadContext } from '../load-context.js';
import type { KeptDefaults } from '../merge/kept-defaults.js';
import { forEachMember, type MergedValue } from '../merge/merged-value.js';
import { definedHintOf, type DeclaredDefault } from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import type { StandardSchema } from '../schema/standard-schema.js';
import { withReadyValues, type ReadyValue } from './ready-values.js';

/**
 * Puts the defaults that config has taken from a schema into the schema's input, in place. Returns the
 * schema for that input, and a function that adds a watcher's defaults which are no input to the output.
 */
export function giveDefaults(
  context: LoadContext,
  root: MergedValue,
  schema: StandardSchema,
  input: unknown,
): { schema: StandardSchema; complete: (output: unknown) => void } {
  const ready: ReadyValue[] = [];
  const outputs: [readonly Key[], unknown][] = [];
  const give = (owner: object, { path, hints }: Place, initial: DeclaredDefault): void => {
    const key = String(path.at(-1));
    if (initial.isInput) return setOwn(owner as never, key, copyOf(initial.value));
    Reflect.deleteProperty(owner, key);
    // A transform may have moved or changed the object that the value belongs in.
    if (initial.isOutput && !hints.some((hint) => hint?.isTransformed)) {
      outputs.push([path, copyOf(initial.value)]);
    }
  };
  const giveHeld = (merged: MergedValue, data: unknown, place: Place): void => {
    if (!isObject(data)) return;
    forEachMember(merged, (member, key) => {
      const inner = below(place, key, merged.rules.hint);
      const { held } = member;
      if (!held) return giveHeld(member, getOwn(data, String(key)), inner);
      if (held.isInput) return give(data, inner, held);
      const replaceBy = (token: symbol): void => setOwn(data as never, String(key), token);
      ready.push({ path: inner.path, schema: held.schema, value: copyOf(held.value), replaceBy });
    });
  };
  // Only a watcher gives the schema all its defaults, so that none is computed anew.
  const giveKept = (
    defined: SchemaHint | undefined,
    kept: KeptDefaults,
    data: unknown,
    place: Place,
  ): void => {
    // A converter may tell an absent key from its default.
    if (!defined || defined.isConverted || !(isPlainObject(data) || Array.isArray(data))) return;
    const own = Array.isArray(data) ? defined : defined.narrowedTo(Object.entries(data));
    const keys = Array.isArray(data)
      ? data.keys()
      : new Set([...Object.keys(data), ...(own?.names ?? [])]);
    for (const key of keys) {
      const [member, inner] = [own?.member(key), below(place, key, defined)];
      const initial = Object.hasOwn(data, key) ? undefined : kept.at(key).defaultAt(member);
      if (initial) give(data, inner, initial);
      giveKept(member, kept.at(key), getOwn(data, String(key)), inner);
    }
  };
  const { kept } = context.hooks;
  if (kept) giveKept(definedHintOf(schema), kept, input, TOP);
  giveHeld(root, input, TOP);
  const complete = (output: unknown): void => {
    for (const [path, value] of outputs) {
      const owner = path
        .slice(0, -1)
        .reduce((at, key) => context.option.registry.memberOf(at, key), output);
      if (isObject(owner)) Reflect.set(owner, path.at(-1) as Key, value);
    }
  };
  return { schema: withReadyValues(schema, ready), complete };
}

// The schema's constant must not be filled, frozen or handed to the program.
function copyOf(value: unknown, copies = new Map<unknown, object>()): unknown {
  if (!isPlainObject(value) && !Array.isArray(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  for (const [key, member] of Object.entries(value)) setOwn(copy, key, copyOf(member, copies));
  return copy;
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
