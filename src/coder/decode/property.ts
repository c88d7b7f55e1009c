import type { TDNode } from '../../tree/node.js';
import type { Field } from '../../types/field.js';
import { peek } from '../../types/sample.js';
import type { Decoder } from './decoder.js';
import { Slot } from './slot.js';

/** What a field holds now. Of a prototype's data only methods count, so it is never merged into. */
export function currentValue(instance: object, { property, access }: Field): unknown {
  const value = peek(instance, property);
  const isInherited =
    typeof value === 'object' && access === 'data' && !Object.hasOwn(instance, property);
  return isInherited ? undefined : value;
}

/** Sets a field of the object that a slot is filling, even one that is not writable if it can be. */
export function assign(
  decoder: Decoder,
  slot: Slot,
  field: Field,
  node: TDNode,
  value: unknown,
): void {
  const instance = slot.value as Record<string, unknown>;
  const { property } = field;
  if (slot.isLive) decoder.journal.saveProperty(instance, property);
  try {
    if (property !== '__proto__' && Reflect.set(instance, property, value)) return;
    const own = Object.getOwnPropertyDescriptor(instance, property);
    if (own && !('value' in own)) return;
    const flags = own ?? { writable: true, enumerable: true, configurable: true };
    if (Reflect.defineProperty(instance, property, { ...flags, value })) return;
    decoder.problems.report('TYPE', 'this field is read-only', node);
  } catch (thrown) {
    decoder.problems.threw(
      new Slot(slot, node, field.type, undefined, field),
      'the setter',
      thrown,
    );
  }
}
