import { isObject } from '../../../util/plain.js';
import { isSecret, MASK_IS_NO_SECRET, type Secret } from '../../../util/secret.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import { typeOfDefault } from '../../../types/implied.js';
import { sharedDefaults } from '../../../types/sample.js';
import { contentOfSecret } from '../../../types/secret-type.js';
import { holdsMask } from '../../data/signature.js';
import { NO_CODERS } from '../../option/icoder.js';
import type { Read, ReaderCompiler } from '../decoding.js';
import { factsOf } from '../layered.js';
import type { DecodeSlot } from '../slot.js';

/** Reads a value by its own type and rules, and wraps it in a Secret. */
export function secretReader(compiler: ReaderCompiler, type: TypeDescriptor): Read {
  const contentAt = ({ existing, isNamed }: DecodeSlot): TypeDescriptor => {
    if (type.args.length === 0 && isSecret(existing)) return typeOfDefault(existing.reveal());
    return type.args.length === 0 && isNamed ? ANY : contentOfSecret(type);
  };
  return (slot, run) => {
    const { at, existing } = slot;
    at.isSecret = true;
    if (holdsMask(slot.data)) {
      return run.problems.report('TYPE', MASK_IS_NO_SECRET, at);
    }
    const reader = compiler.readerOf(contentAt(slot));
    const inner = slot.retyped(reader.type, false);
    // A Secret never changes, so an object in it is merged into a copy.
    const old = isSecret(existing) ? existing.reveal() : undefined;
    if (isObject(old)) sharedDefaults.add((inner.existing = old));
    // Config says with a class that a place of no declared type holds a Secret. That class is used up.
    const value =
      factsOf(at)?.cls === type.class
        ? reader.readDefault(inner, run, NO_CODERS)
        : reader.readValue(inner, run);
    return value === undefined ? value : new (type.class as typeof Secret)(value);
  };
}
