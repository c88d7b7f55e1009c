import { percentDecoded } from '../../../util/key.js';
import type { Located } from '../../../tree/located.js';
import { toKeys } from '../../../tree/path.js';
import type { PlainObject } from '../../../util/plain.js';
import { quoted } from '../../../util/printable.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Marks } from '../marks.js';

/** What an earlier pass learned about a reference's target: its type, and its existing value. */
export interface Hint {
  type: TypeDescriptor;
  existing?: unknown;
}

/** The targets of a document's references. Maps and arrays are identified by their parsed data. */
export interface Targets {
  /** For each `$ref` map, what it leads to, or why it leads nowhere. */
  addresses: Map<unknown, Located | string>;
  /** Every map or array that is the target of a reference. */
  hints: Map<unknown, Hint | undefined>;
}

/** Follows every `$ref` of a document. */
export function resolveAddresses(root: Located, marks: Marks): Targets {
  const ids = new Map<string | undefined, Located[]>();
  for (const map of marks.identified) {
    const id = map.child('$id');
    const text = Number.isInteger(id.value) ? String(id.value) : id.text;
    ids.set(text, [map, ...(ids.get(text)?.slice(0, 1) ?? [])]);
  }

  const locate = (reference: Located): Located | string => {
    const map = reference.value as PlainObject;
    const address = map.$ref;
    if (typeof address !== 'string') return '$ref must be a string';
    if (Object.keys(map).some((key) => key !== '$ref' && key !== '$value' && key !== '$id')) {
      return '$ref must be the only key of its object';
    }
    const isId = /^#[^/]/.test(address);
    const [target, twin] = isId
      ? (ids.get(address.slice(1)) ?? [])
      : [follow(root, reference, address)];
    if (twin) return `two objects have the $id that ${quoted(address)} names`;
    if (target && isId) marks.useId(target);
    return target ?? `the reference ${quoted(address)} leads nowhere in this document`;
  };

  const addresses: Targets['addresses'] = new Map();
  const hints: Targets['hints'] = new Map();
  for (const start of marks.references) {
    // A reference may lead to another.
    const chain = new Set<unknown>();
    let at: Located | string = start;
    while (typeof at !== 'string' && at.getChild('$ref')) {
      if (chain.has(at.value)) at = 'this reference leads only back to itself';
      else at = (chain.add(at.value) && addresses.get(at.value)) || locate(at);
    }
    for (const reference of chain) addresses.set(reference, at);
    if (typeof at !== 'string' && at.type !== 'simple') hints.set(at.value, undefined);
  }
  return { addresses, hints };
}

// `../../` climbs from the reference itself, and may go on with keys; `/a/0` starts at the root.
function follow(root: Located, reference: Located, address: string): Located | undefined {
  const pointer = address.replace(/^#/, '');
  if (pointer === '' || pointer.startsWith('/')) {
    const decoded =
      pointer === address ? undefined : root.getByPath(toKeys(percentDecoded(pointer)));
    return decoded ?? root.getByPath(toKeys(pointer));
  }
  if (!pointer.startsWith('.')) return undefined;
  let at: Located | undefined = reference;
  for (const key of toKeys(`/${pointer.replace(/\/$/, '')}`)) {
    if (key === '..') at = at?.parent;
    else if (key !== '.') at = at?.getChild(key);
  }
  return at;
}
