import { JsonexError } from '../../errors/error.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../util/printable.js';
import type { ClassLayout } from '../../types/class-layout.js';
import type { Field } from '../../types/field.js';
import { isMetaKey, unescapeKey } from '../data/meta-keys.js';
import type { Encoding } from './encoding.js';
import { prefixOfItem, type EncodeFrame } from './frame.js';

/** Throws for a key that would be written twice, since one of the values would be lost. */
export function failCollision(frame: EncodeFrame, key: string): never {
  const reason = `two values would be written under the key ${quoted(key)}; rename or prefix one`;
  throw new JsonexError('TYPE', reason, { path: frame.path });
}

/** Throws if a frame's node has a key twice. */
export function checkUniqueKeys(frame: EncodeFrame): void {
  const seen = new Set<unknown>();
  for (const { key } of frame.hold().children) {
    if (seen.has(key)) failCollision(frame, String(key));
    seen.add(key);
  }
}

/**
 * Replaces the field that was just written with its own entries, or with those of its items:
 * `db: { host }` becomes `db_host`.
 */
export function unwrap(run: Encoding, frame: EncodeFrame, layout: ClassLayout, field: Field): void {
  const owner = frame.hold();
  const node = owner.children[owner.children.length - 1];
  // A masked or truncated value has no entries, so it stays under the field's name.
  if (node.type === 'simple' && node.value !== null) return;
  const fail = (why: string): never => {
    throw new JsonexError('TYPE', `cannot be unwrapped: ${why}`, {
      path: [...frame.path, field.name],
    });
  };
  owner.dropLast();
  const { metaKeys } = run.settings;
  (node.type === 'array' ? node.children : [node]).forEach((part, index) => {
    if (part.type !== 'map' && part.value !== null) fail('its items are not objects');
    const prefix = prefixOfItem(field.prefix as string, index);
    const mayHaveMetaKeys = metaKeys && prefix === '';
    for (const entry of part.children) {
      const key = entry.key as string;
      if (mayHaveMetaKeys && isMetaKey(key)) fail(`its ${key} needs a prefix`);
      const name = mayHaveMetaKeys ? unescapeKey(key) : prefix + key;
      // The key would collide with a field of the owner, even one that is absent now: decoding
      // would assign the value to that field.
      if (layout.table.byName.has(name)) failCollision(frame, name);
      owner.append(run.writtenKey(name), entry);
    }
  });
}

/**
 * Turns the object that was just written into the list of `asArray`. A field that is left out holds
 * null, unless no written field follows.
 */
export function toPositions(run: Encoding, frame: EncodeFrame, layout: ClassLayout): void {
  const node = frame.hold();
  const keys = layout.positions.map((field) => run.writtenKey(field.name));
  const stray = node.children.find((child) => !keys.includes(child.key as string));
  if (stray) {
    const reason = `${quoted(String(stray.key))} has no position; list the fields in asArray`;
    throw new JsonexError('TYPE', reason, { path: frame.path });
  }
  const items = keys.map((key) => node.getChild(key));
  const written = items.slice(0, items.findLastIndex(Boolean) + 1);
  node.setChildren(
    written.map((item) => item ?? Object.assign(new TDNode(), { value: null })),
    'array',
  );
}
