import type { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import { classOfType, describeType, toDescriptor, TypeDescriptor } from '../../types/descriptor.js';
import { isClass, isSubclass, type Class } from '../../types/lineage.js';
import type { Profile } from '../option/profile.js';
import { findTypeName, type TypeName } from '../type-style.js';
import type { Decoder } from './decoder.js';
import type { Slot } from './slot.js';

/** Narrows a slot's type to the class that its node names. Gives the value's node, or undefined. */
export function narrowType(decoder: Decoder, slot: Slot): TDNode | undefined {
  const { node, type } = slot;
  const known = decoder.mode.layers?.classOf(node);
  if (known) return narrowTo(slot, known, node);
  if (node.value === null) return node;
  const declared = type.class && decoder.registry.profileOf(type.class);
  const named = findTypeName(decoder.setup, node, declared);
  if (named) return readName(decoder, slot, named, declared);
  return declared?.plan.spec.subtype ? askSubtype(decoder, slot, declared) : node;
}

function narrowTo(slot: Slot, cls: Class, body: TDNode): TDNode {
  const { type } = slot;
  slot.isNamed = true;
  // A name such as Array or String adds nothing to what is declared.
  if (type.kind === 'enum' || classOfType(type) === cls) return body;
  const narrowed = toDescriptor(cls);
  slot.type =
    type.args.length > 0 && type.class
      ? new TypeDescriptor({ ...narrowed, args: type.args })
      : narrowed;
  return body;
}

function readName(
  decoder: Decoder,
  slot: Slot,
  found: TypeName,
  declared: Profile | undefined,
): TDNode | undefined {
  const { registry, problems, markers } = decoder;
  const { name, cls, node, body, marker } = found;
  const expected = classOfType(slot.type) ?? Object;
  const fail = (reason: string): undefined => problems.report('TYPE', reason, node);
  if (!cls) {
    const known = registry.namesUnder(expected);
    const choices =
      known.length > 0
        ? `the known ones are ${known.join(', ')}`
        : 'give classes a name with defineType';
    return fail(`unknown type name ${quoted(name)}; ${choices}${didYouMean(name, known)}`);
  }
  const isBuiltinBase = declared?.builtin?.cls === cls;
  const fits = classOfType(slot.type) === Object ? cls === Object : isSubclass(cls, expected);
  if (!fits && !isBuiltinBase) {
    const hint = slot.type.implied
      ? ', the type of its default; declare a base class for the field'
      : '';
    return fail(`the type ${quoted(name)} cannot stand for ${describeType(slot.type)}${hint}`);
  }
  if (
    body !== slot.node &&
    slot.node.type === 'map' &&
    markers.dataOf(slot.node).length > found.size
  ) {
    return fail('the object that wraps this value has other keys, which would be lost');
  }
  // A discriminating field, such as `kind`, is data too.
  const { structure, plan } = registry.profileOf(cls);
  if (marker && !(structure === 'instance' && plan.table.byName.has(String(marker.key)))) {
    markers.consume(marker);
  }
  return narrowTo(slot, isBuiltinBase ? expected : cls, body);
}

function askSubtype({ problems }: Decoder, slot: Slot, { cls, plan }: Profile): TDNode | undefined {
  let picked: Class | undefined;
  try {
    picked = plan.spec.subtype?.(slot.node, slot.outer?.value);
  } catch (thrown) {
    return problems.threw(slot, `the subtype function of ${cls.name}`, thrown);
  }
  if (picked === undefined) return slot.node;
  if (isClass(picked) && isSubclass(picked, cls)) return narrowTo(slot, picked, slot.node);
  return problems.report('TYPE', `the subtype function gave no subclass of ${cls.name}`, slot.node);
}
