import { MASKED, type ResolvedOption, type SecretNames } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import type { Key } from '../../util/key.js';
import { detailsOf, type TDNode } from '../../tree/node.js';
import { isObject, setOwn, type PlainObject } from '../../util/plain.js';
import { revealed } from '../../util/secret.js';
import { didYouMean } from '../../util/suggest.js';
import { membersOf, mergedAt, MergedValue } from '../merge/merged-value.js';
import type { Origin } from '../merge/origin.js';
import { splitTemplate } from '../placeholders/template.js';
import { transformedAlong } from '../secrets/transforms.js';
import { unknownText } from '../unknown/values.js';
import type { EnvLines } from './env-lines.js';

/** Why a config has the value that it has at a path. Secrets are masked. */
export interface Explanation {
  value: unknown;
  origin: Origin;
  /** True for a secret that is an empty text. */
  isEmpty?: true;
  /** The values that it overrode, as they were written, the latest first. Lines of `.env` files count too. */
  overridden: { value: unknown; origin: Origin }[];
  /** Where each placeholder in it got its text, if it had any, and the `.env` lines that its variable overrode. */
  placeholders?: { text: string; origin: Origin; overridden?: Explanation['overridden'] }[];
}

/** What `explain` works from. */
export interface Evidence {
  /** The merged values after each layer, the last first. */
  history: readonly MergedValue[];
  /** The last merged values, with a schema's defaults. */
  input: MergedValue;
  value: unknown;
  masked: TDNode;
  registry: ResolvedOption['registry'];
  secretNames: SecretNames;
  envLines: EnvLines;
}

function originOf({ layer, node }: MergedValue): Origin {
  if (layer === 'default') return { default: true };
  return toOrigin(detailsOf(node, []));
}

// A value that no layer has set is a default, unless a transform may have made it from other values.
function originOfUnset(evidence: Evidence, path: readonly Key[]): Origin {
  const initial = mergedAt(evidence.input, path);
  const isKept =
    initial && (initial.kind !== 'simple' || initial.node.value === realValue(evidence, path));
  return isKept || transformedAlong(evidence.input, path).length === 0
    ? { default: true }
    : { unknown: true };
}

function realValue({ value, registry }: Evidence, path: readonly Key[]): unknown {
  return path.reduce((owner, key) => registry.memberOf(owner, key), value);
}

function toOrigin({ file, line, column, env, flag, resolver, unknown }: Origin): Origin {
  const known = Object.entries({ file, line, column, env, flag, resolver, unknown }).filter(
    ([, value]) => value !== undefined,
  );
  return known.length > 0 ? Object.fromEntries(known) : { override: true };
}

/** Explains the value at a path. */
export function explain(evidence: Evidence, path: readonly Key[]): Explanation {
  const { history, masked } = evidence;
  const winner = mergedAt(history[0], path);
  const shown = masked.getByPath(path);
  const isInMask = (): boolean =>
    realValue(evidence, path) !== undefined &&
    path.some((_, length) => masked.getByPath(path.slice(0, length))?.value === MASKED);
  if (!winner && !shown && !isInMask()) {
    const owner = mergedAt(history[0], path.slice(0, -1));
    const hint = didYouMean(
      String(path.at(-1)),
      owner && !owner.isSecret ? membersOf(owner).map(([key]) => String(key)) : [],
    );
    throw new JsonexError('PATH', `the config has no such value${hint}`, { path });
  }
  const losers = winner || shown ? losersAt(history, path, winner) : [];
  const linesUnder = (merged: MergedValue | undefined): Explanation['overridden'] => {
    const name = merged?.layer === 'text' ? merged.node.source?.origin.env : undefined;
    return name === undefined
      ? []
      : evidence.envLines(name, [merged as MergedValue, winner ?? []].flat());
  };
  const explanation: Explanation = {
    value: shown
      ? shownValue(evidence, shown, winner, path)
      : winner
        ? writtenValue(evidence, winner, winner)
        : MASKED,
    origin: winner ? originOf(winner) : originOfUnset(evidence, path),
    overridden: [
      ...linesUnder(winner),
      ...losers.flatMap((loser) => [
        { value: writtenValue(evidence, loser, winner), origin: originOf(loser) },
        ...linesUnder(loser),
      ]),
    ],
  };
  const real = revealed(realValue(evidence, path)) ?? winner?.node.value;
  if (real === '' && explanation.value !== '') explanation.isEmpty = true;
  if (winner?.placeholders) {
    explanation.placeholders = winner.placeholders.map(({ text, from, source }) => {
      const overridden = typeof source === 'string' ? evidence.envLines(source, [winner]) : [];
      return {
        text,
        origin:
          from instanceof MergedValue ? originOf(from) : from ? toOrigin(from) : { default: true },
        ...(overridden.length > 0 && { overridden }),
      };
    });
  }
  return explanation;
}

// Earlier layers count even if a later one replaced the whole object that held their value.
function losersAt(
  history: readonly MergedValue[],
  path: readonly Key[],
  winner: MergedValue | undefined,
): MergedValue[] {
  const losers = new Map<TDNode, MergedValue>();
  for (const root of history) {
    for (let at = mergedAt(root, path); at; at = at.previous) {
      if (at.node !== winner?.node && at.node !== winner?.template && !losers.has(at.node)) {
        losers.set(at.node, at);
      }
    }
  }
  // Each `$replace` starts again from the class's default, but the default is listed only once.
  const all = [...losers.values()];
  const defaults = all.filter(({ layer }) => layer === 'default');
  return [...all.filter(({ layer }) => layer !== 'default'), ...defaults.slice(-1)];
}

// What a secret overrode is likely an older secret, and so is the default in `${TOKEN:-…}`.
function writtenValue(
  evidence: Evidence,
  merged: MergedValue,
  winner: MergedValue | undefined,
): unknown {
  const { kind, node } = merged;
  if (kind === 'deleted') return undefined;
  const { value } = node;
  const { secretNames } = evidence;
  if (
    kind === 'simple' &&
    merged.needs &&
    !merged.hasFailed &&
    (merged === winner || !winner?.isSecret)
  ) {
    return unknownText(merged, secretNames);
  }
  const parts = typeof value === 'string' ? (splitTemplate(value) ?? []) : [];
  const namesSecret = parts.some(
    (part) =>
      isObject(part) && [part.name, part.text].some((name) => secretNames.hides(name, part.text)),
  );
  if (merged.isSecret || winner?.isSecret || namesSecret) return MASKED;
  if (kind === 'simple') return typeof value === 'string' ? secretNames.masked(value) : value;
  const object: PlainObject = {};
  for (const [key, member] of membersOf(merged)) {
    const value = writtenValue(evidence, member, winner?.getChild(key));
    if (value !== undefined) setOwn(object, String(key), value);
  }
  return kind === 'array' ? Object.values(object) : object;
}

// A Date or a bigint is given as itself, rather than as its text.
function shownValue(
  evidence: Evidence,
  shown: TDNode,
  winner: MergedValue | undefined,
  path: readonly Key[],
): unknown {
  if (
    shown.type !== 'simple' ||
    String(shown.value).includes(MASKED) ||
    winner?.isSecret ||
    winner?.needs
  ) {
    return shown.toValue();
  }
  const real = realValue(evidence, path);
  const isWhole =
    real != null &&
    (!isObject(real) || evidence.registry.codingOfValue(real).structure === 'value');
  return isWhole && winner ? real : shown.value;
}
