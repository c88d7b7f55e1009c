import { TypeDescriptor } from '../../types/descriptor.js';
import { t } from '../../types/t.js';
import type { Class } from '../../types/lineage.js';
import type { ICoder } from '../option/icoder.js';

type Item = number | bigint;
type TypedArray = ArrayLike<Item>;
type TypedArrayClass = Class<TypedArray> & { from(items: never): TypedArray };

/** The item of a float array: a number that may be NaN or infinite, even under `strict`. */
export const FLOAT: TypeDescriptor<number> = /* @__PURE__ */ new TypeDescriptor({
  kind: 'class',
  class: Number,
});

/** The typed array classes. */
export const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
] as readonly TypedArrayClass[];

/** Writes a typed array as a list of numbers, and refuses items that would wrap around. */
export function typedArrayCoder(cls: TypedArrayClass): ICoder<TypedArray> {
  const rounds = cls.name.startsWith('Float');
  const list = t.array(cls.name.startsWith('Big') ? BigInt : rounds ? FLOAT : Number);
  const isKept = (item: Item | null, stored: Item): boolean =>
    item !== null && (rounds ? Number.isFinite(item) === Number.isFinite(stored) : item === stored);
  return {
    getType: () => cls,
    encode: (array, context, target) => context.encodeDefault(array, target),
    decode(node, type, context) {
      const items = context.decodeDefault(node, list);
      const array = (type as TypedArrayClass).from(items.map((item) => item ?? '0') as never);
      const wrong = items.findIndex((item, i) => !isKept(item, array[i]));
      return wrong < 0
        ? array
        : context.fail(`the items of ${cls.name}`, `item ${wrong} does not fit`);
    },
  };
}
