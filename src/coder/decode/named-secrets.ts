import { LocatedKey } from '../../tree/located.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { ANY } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { heldValues } from '../../types/members.js';
import { valueTypes } from '../../types/union.js';
import { MASKED } from '../filter/filter.js';
import { Scope } from '../filter/scope.js';
import { SecretNames } from '../filter/secret-names.js';
import { Secrecy } from '../member/secrecy.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { convert } from './convert.js';
import { factsOf, pathOfValue } from './layered.js';
import { secrecyAt } from './secrecy.js';
import { DecodeSlot } from './slot.js';

// `JSON.parse` quotes only this much of a longer text.
const QUOTED_LENGTH = 10;
// Enough for `error.issues[0].input`.
const LEVELS_OF_ERROR = 3;

let usualNames: Scope | undefined;

/** Keeps the values under config's usual secret names out of messages. It affects nothing else. */
export class NamedSecrets {
  /** `above` has the keys that lead to the document, if that is an item of a stream. */
  constructor(
    private readonly option: ResolvedOption,
    private readonly above: readonly Key[] = [],
  ) {}

  /** Whether the value of a slot is secret by a name on its path. */
  has(slot: DecodeSlot): boolean {
    const { option } = this;
    const { at, outer } = slot;
    if (at instanceof LocatedKey && outer) return this.has(outer);
    if (at.value == null) return false;
    const scope = (usualNames ??= Scope.root(new SecretNames().filters, []));
    const masks = [secrecyAt(option, slot, scope).mask];
    for (let each: DecodeSlot | undefined = slot; each; each = each.outer) {
      // Config has its own `secretNames` among the option's filters.
      if (factsOf(each.at)) return false;
      const names = this.otherNames(each);
      if (names.length === 0) continue;
      const { mask } = names.reduce(
        (secrecy, key) => secrecy.member(key),
        Secrecy.root(option, ANY, scope),
      );
      masks.push(mask && (each.data === slot.data ? mask : () => MASKED));
    }
    // An amount or a flag may come as text, as from a query string.
    const [value = at.value] = valueTypes(slot.type).map((type) => convert(at, classOfType(type)));
    return masks.some((mask) => mask && [value, at.value].every((each) => mask(each) === MASKED));
  }

  /** Whether a message or an error from a user's code quotes such a value, at a slot or below it. */
  isQuoted(slot: DecodeSlot, report: unknown, decoded: unknown = slot.data): boolean {
    const said = textsIn(report, LEVELS_OF_ERROR).join('\n').toLowerCase();
    const search = (each: DecodeSlot, value: unknown): boolean => {
      const { at } = each;
      if (isObject(at.value)) {
        return at.children.some((child) => search(DecodeSlot.of(child, each, ANY), child.value));
      }
      const texts = [at.text ?? '', ...textsIn(value, 0)];
      return (
        typeof value !== 'boolean' && texts.some((text) => quotes(said, text)) && this.has(each)
      );
    };
    return search(slot, decoded);
  }

  // The names that `secrecyAt` does not see: those above the root, and the key of a Map's pair.
  private otherNames({ outer, at, key, field }: DecodeSlot): Key[] {
    if (!outer) return [...this.above, ...pathOfValue(at)];
    return !field && typeof key === 'string' && typeof at.key === 'number' ? [key] : [];
  }
}

function textsIn(value: unknown, levels: number): string[] {
  if (!isObject(value)) return [String(value)];
  const { stack } = value as Error;
  return (levels > 0 ? heldValues(value) : []).flatMap((each) =>
    each === stack ? [] : textsIn(each, levels - 1),
  );
}

function quotes(message: string, secret: string): boolean {
  const text = secret.trim().toLowerCase();
  // A short text turns up inside other words by chance.
  if (text.length < 4 && /^\w*$/.test(text)) {
    return text !== '' && message.split(/\W/).includes(text);
  }
  const ends = [text.slice(0, QUOTED_LENGTH), text.slice(-QUOTED_LENGTH)];
  return ends.some((end) =>
    [end, JSON.stringify(end).slice(1, -1)].some((spelling) => message.includes(spelling)),
  );
}
