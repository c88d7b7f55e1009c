import type { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import { classOfType, describeType, toDescriptor, TypeDescriptor } from '../../types/descriptor.js';
import { isClass, isSubclass, type Class } from '../../types/lineage.js';
import type { ClassCoding } from '../option/class-coding.js';
import { findTypeName, type TypeName } from '../type-style.js';
import type { Decoder } from './decoder.js';
import type { ReadPlace } from './place.js';

/** Narrows a place's type to the class that its node names. Gives the value's node, or undefined. */
export function narrowType(decoder: Decoder, place: ReadPlace): TDNode | undefined {
  const { node, type } = place;
  const known = decoder.mode.layers?.classOf(node);
  if (known) return narrowTo(place, known, node);
  if (node.value === null) return node;
  const declared = type.class && decoder.registry.codingOf(type.class);
  const named = findTypeName(decoder.option, node, declared);
  if (named) return readName(decoder, place, named, declared);
  return declared?.layout.spec.subtype ? askSubtype(decoder, place, declared) : node;
}

function narrowTo(place: ReadPlace, cls: Class, body: TDNode): TDNode {
  const { type } = place;
  place.isNamed = true;
  // A name such as Array or String adds nothing to what is declared.
  if (type.kind === 'enum' || classOfType(type) === cls) return body;
  const narrowed = toDescriptor(cls);
  place.type =
    type.args.length > 0 && type.class
      ? new TypeDescriptor({ ...narrowed, args: type.args })
      : narrowed;
  return body;
}

function readName(
  decoder: Decoder,
  place: ReadPlace,
  found: TypeName,
  declared: ClassCoding | undefined,
): TDNode | undefined {
  const { registry, problems, markers } = decoder;
  const { name, cls, node, body, marker } = found;
  const expected = classOfType(place.type) ?? Object;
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
  const fits = classOfType(place.type) === Object ? cls === Object : isSubclass(cls, expected);
  if (!fits && !isBuiltinBase) {
    const hint = place.type.implied
      ? ', the type of its default; declare a base class for the field'
      : '';
    return fail(`the type ${quoted(name)} cannot stand for ${describeType(place.type)}${hint}`);
  }
  if (
    body !== place.node &&
    place.node.type === 'map' &&
    markers.dataOf(place.node).length > found.size
  ) {
    return fail('the object that wraps this value has other keys, which would be lost');
  }
  // A discriminating field, such as `kind`, is data too.
  const { structure, layout } = registry.codingOf(cls);
  if (marker && !(structure === 'instance' && layout.table.byName.has(String(marker.key)))) {
    markers.consume(marker);
  }
  return narrowTo(place, isBuiltinBase ? expected : cls, body);
}

function askSubtype(
  { problems }: Decoder,
  place: ReadPlace,
  { cls, layout }: ClassCoding,
): TDNode | undefined {
  let picked: Class | undefined;
  try {
    picked = layout.spec.subtype?.(place.node, place.outer?.value);
  } catch (thrown) {
    return problems.threw(place, `the subtype function of ${cls.name}`, thrown);
  }
  if (picked === undefined) return place.node;
  if (isClass(picked) && isSubclass(picked, cls)) return narrowTo(place, picked, place.node);
  return problems.report(
    'TYPE',
    `the subtype function gave no subclass of ${cls.name}`,
    place.node,
  );
}
