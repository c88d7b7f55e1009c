import { JsonexError } from '../../tree/error.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import type { ClassLayout } from '../../types/class-layout.js';
import type { Field } from '../../types/field.js';
import { isMetaKey, unescapeKey } from '../meta-keys.js';
import type { Encoding } from './encoding.js';
import { prefixOfItem, type WritePlace } from './place.js';

/** Throws for a key that would be written twice, since one of the values would be lost. */
export function failCollision(place: WritePlace, key: string): never {
  const reason = `two values would be written under the key ${quoted(key)}; rename or prefix one`;
  throw new JsonexError('TYPE', reason, { path: place.path });
}

/** Throws if a place's node has a key twice. */
export function checkUniqueKeys(place: WritePlace): void {
  const seen = new Set<unknown>();
  for (const { key } of place.hold().children) {
    if (seen.has(key)) failCollision(place, String(key));
    seen.add(key);
  }
}

/** Replaces the field that was just written with its own entries, or with those of its items. */
export function unwrap(run: Encoding, place: WritePlace, layout: ClassLayout, field: Field): void {
  const owner = place.hold();
  const node = owner.children[owner.children.length - 1];
  // A mask or a cut stays under the field's name.
  if (node.type === 'simple' && node.value !== null) return;
  const fail = (why: string): never => {
    throw new JsonexError('TYPE', `cannot be unwrapped: ${why}`, {
      path: [...place.path, field.name],
    });
  };
  owner.dropLast();
  const { metaKeys } = run.settings;
  (node.type === 'array' ? node.children : [node]).forEach((part, index) => {
    if (part.type !== 'map' && part.value !== null) fail('its items are not objects');
    const prefix = prefixOfItem(field.prefix as string, index);
    for (const entry of part.children) {
      const key = entry.key as string;
      if (metaKeys && prefix === '' && isMetaKey(key)) fail(`its ${key} needs a prefix`);
      const name = prefix === '' && metaKeys ? unescapeKey(key) : prefix + key;
      // Even if that field is absent here, decoding would give it the value.
      if (layout.table.byName.has(name)) failCollision(place, name);
      owner.append(run.writtenKey(name), entry);
    }
  });
}

/** Turns the object that was just written into an array. A field that is left out holds null. */
export function toPositions(run: Encoding, place: WritePlace, layout: ClassLayout): void {
  const node = place.hold();
  const keys = layout.positions.map((field) => run.writtenKey(field.name));
  const stray = node.children.find((child) => !keys.includes(child.key as string));
  if (stray) {
    const reason = `${quoted(String(stray.key))} has no position; list the fields in asArray`;
    throw new JsonexError('TYPE', reason, { path: place.path });
  }
  const items = keys.map((key) => node.getChild(key));
  const written = items.slice(0, items.findLastIndex(Boolean) + 1);
  node.setChildren(
    written.map((item) => item ?? Object.assign(new TDNode(), { value: null })),
    'array',
  );
}
