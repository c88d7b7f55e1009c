import { JsonexError } from '../../tree/error.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import { classOfType } from '../../types/descriptor.js';
import { isSubclass, lineageOf } from '../../types/lineage.js';
import type { TypeStyle } from '../../types/spec.js';
import type { ClassCoding } from '../option/class-coding.js';
import { styleOf, styleOfClass, wrapsValue } from '../type-style.js';
import type { Encoder } from './encoder.js';
import { failCollision } from './reshape.js';
import type { WritePlace } from './place.js';

/**
 * Adds the name of the value's type to what was written for it, if decoding needs it or a setting
 * asks.
 */
export function writeTypeName(encoder: Encoder, place: WritePlace, coding: ClassCoding): void {
  const { settings } = encoder;
  if (!settings.showType && !coding.named && !styleOfClass(coding)) return;
  const style = styleOf(coding, settings);
  if (!style) return;
  const isBuiltin = coding.builtin && !coding.named;
  const name = isBuiltin
    ? builtinName(encoder, place, coding)
    : className(encoder, place, coding, style);
  if (name !== undefined) applyStyle(place, coding, name, style);
}

function builtinName(
  { settings, registry }: Encoder,
  place: WritePlace,
  coding: ClassCoding,
): string | undefined {
  const { value, host } = place;
  const { builtin, structure } = coding;
  if (host) return undefined;
  if (settings.showType === 'always') return builtin?.name;
  const isJson = structure === 'plain' || structure === 'array' || structure === 'primitive';
  const isWrittenAsText =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  if (isJson && !isWrittenAsText) return undefined;
  const expected = place.expectedType().class;
  return expected && registry.codingOf(expected).builtin === builtin ? undefined : builtin?.name;
}

function className(
  encoder: Encoder,
  place: WritePlace,
  coding: ClassCoding,
  style: TypeStyle,
): string | undefined {
  const { showType, flatten } = encoder.settings;
  const { cls, named } = coding;
  if (!named || (showType && named.cls !== cls && !coding.builtin)) {
    return place.host ? undefined : cls.name;
  }
  const expected = classOfType(place.expectedType());
  // A table entry may be reached through fields of several types.
  const isAlways =
    (showType || styleOfClass(coding) || wrapsValue(style) || (flatten && place.outer)) &&
    !place.host;
  const isImplied = expected
    ? isSubclass(expected, named.cls)
    : // The caller of decode names the root's class, unless it might be read as a base class.
      !place.outer && lineageOf(named.cls).length <= 2;
  if (isImplied && (!isAlways || (expected && expected !== named.cls))) return undefined;
  const found = encoder.registry.classNamed(named.name, expected);
  if (found !== named.cls) {
    const reason = `${cls.name} and ${found?.name} both have the type name ${quoted(named.name)}`;
    throw new JsonexError('USAGE', reason, { path: place.path });
  }
  return named.name;
}

function applyStyle(place: WritePlace, coding: ClassCoding, name: string, style: TypeStyle): void {
  const { node } = place;
  const nameNode = Object.assign(new TDNode(), { value: name });
  const keyed = (key: string, child: TDNode): TDNode => Object.assign(child, { key });
  const content = (): TDNode => new TDNode().takeContent(node);
  if (style === 'wrapperArray') return void node.setChildren([nameNode, content()], 'array');
  if (style === 'wrapperObject') return void node.setChildren([keyed(name, content())], 'map');
  const isFields = coding.structure === 'instance' && coding.layout.spec.asValue === undefined;
  if ('property' in style && isFields && node.type === 'map') {
    // A discriminating field, such as `kind = 'circle'`, already says it.
    const field = node.getChild(style.property);
    if (!field) node.setChildren([keyed(style.property, nameNode), ...node.children]);
    else if (field.value !== name) failCollision(place, style.property);
    return;
  }
  const { typeKey, valueKey } =
    'property' in style ? { typeKey: style.property, valueKey: '$value' } : style;
  node.setChildren([keyed(typeKey, nameNode), keyed(valueKey, content())], 'map');
}
