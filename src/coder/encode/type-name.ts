import { JsonexError } from '../../errors/error.js';
import { TDNode } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { isSubclass, lineageOf, type Class } from '../../types/lineage.js';
import type { TypeStyle } from '../../types/spec.js';
import { builtinOf } from '../builtin/index.js';
import { DEFAULT_STYLE, styleOf, styleOfClass, wrapsValue } from '../choice/type-style.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { Registry } from '../registry/registry.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Write } from './encoding.js';
import { isWritten, type EncodeFrame } from './frame.js';
import { failCollision } from './reshape.js';

/** Adds a type's name to what a writer writes, if decoding needs it or a setting asks. */
export function withTypeName(option: ResolvedOption, coding: ClassCoding, write: Write): Write {
  const { settings } = option;
  const style = styleOf(coding, settings);
  if (!style || coding.layout.spec.isSubset) return write;
  const mayNeedName = settings.showType || coding.named || styleOfClass(coding);
  if (!mayNeedName) return write;
  const isBuiltin = coding.builtin && !coding.named;
  // Where a class is declared, the name depends only on the type, so the latest name is reused.
  let latest: { type: TypeDescriptor; name: string | undefined } | undefined;
  const nameAt = (frame: EncodeFrame): string | undefined => {
    const { type, host, outer, isAmbiguous } = frame;
    const isDeclared = type.class && outer && !host && !isAmbiguous;
    if (isDeclared && latest?.type === type) return latest.name;
    const name = className(option, frame, coding, style);
    if (isDeclared) latest = { type, name };
    return name;
  };
  return (frame, run) => {
    const name = isBuiltin ? builtinName(option, frame, coding) : nameAt(frame);
    if (name === undefined) return write(frame, run);
    // Under `unwrap: true`, the value's `$type` would be read as that of the outer object.
    if (frame.host?.prefix === '') {
      const key = isObject(style) && 'property' in style ? style.property : 'type name';
      const reason = `cannot be unwrapped: its ${key} needs a prefix`;
      throw new JsonexError('TYPE', reason, { path: frame.path });
    }
    // Other styles need the value buffered: their key may collide with a field, and a value that is
    // left out needs no wrapper.
    if (style === DEFAULT_STYLE) frame.typeName = name;
    else frame.hold();
    write(frame, run);
    if (frame.node && isWritten(frame.node)) applyStyle(frame, coding, name, style);
  };
}

function builtinName(
  { settings, registry }: ResolvedOption,
  frame: EncodeFrame,
  coding: ClassCoding,
): string | undefined {
  const { value, host } = frame;
  const { builtin, structure } = coding;
  const isReadable = builtin !== undefined && !builtin.isForLogs;
  if (host || !isReadable) return undefined;
  if (settings.showType === 'always') return checkedName(registry, frame, builtin);
  const isJson = structure === 'plain' || structure === 'array' || structure === 'primitive';
  const isWrittenAsText =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  if (isJson && !isWrittenAsText) return undefined;
  const expected = frame.expectedType().class;
  return expected && registry.codingOf(expected).builtin === builtin
    ? undefined
    : checkedName(registry, frame, builtin);
}

function className(
  { settings, registry }: ResolvedOption,
  frame: EncodeFrame,
  coding: ClassCoding,
  style: TypeStyle,
): string | undefined {
  const { showType, flatten } = settings;
  const { cls, named } = coding;
  const showsUnnamedSubclass = showType && named?.cls !== cls && !coding.builtin;
  if (!named || showsUnnamedSubclass) {
    // Omit a name that would decode to another class, as moment's Duration would to Luxon's.
    return frame.host || (registry.classNamed(cls.name) ?? cls) !== cls ? undefined : cls.name;
  }
  const expected = classOfType(frame.expectedType());
  const isAskedFor = showType || styleOfClass(coding) || wrapsValue(style);
  // A table entry may be reached through fields of several types.
  const isTableEntry = flatten && frame.outer;
  const isAlways = (isAskedFor || isTableEntry) && !frame.host;
  // The caller of decode names the root's class, unless it might be read as a base class.
  const isSureRoot = !frame.outer && !frame.isAmbiguous;
  const isImplied = expected
    ? isSubclass(expected, named.cls)
    : isSureRoot && lineageOf(named.cls).length <= 2;
  const namesOtherClass = expected && expected !== named.cls;
  const isLeftOut = isImplied && (!isAlways || namesOtherClass);
  if (isLeftOut) return undefined;
  return checkedName(registry, frame, named, expected);
}

function checkedName(
  registry: Registry,
  frame: EncodeFrame,
  { cls, name }: { cls: Class; name: string },
  expected?: Class,
): string {
  const found = registry.classNamed(name, expected);
  if (found === cls) return name;
  // Two copies of one built-in class share a name, as the DateTimes of two copies of Luxon do.
  const isTwinBuiltin = found && builtinOf(cls) && builtinOf(found)?.name === name;
  if (isTwinBuiltin) return name;
  const reason = `${cls.name} and ${found?.name} both have the type name ${quoted(name)}`;
  throw new JsonexError('USAGE', reason, { path: frame.path });
}

function applyStyle(frame: EncodeFrame, coding: ClassCoding, name: string, style: TypeStyle): void {
  const node = frame.hold();
  const tag = new TDNode();
  tag.value = name;
  const isMapOfFields =
    coding.structure === 'instance' &&
    coding.layout.spec.asValue === undefined &&
    node.type === 'map';
  const isPropertyStyle = isObject(style) && 'property' in style;
  if (isPropertyStyle && isMapOfFields) {
    // A discriminating field, such as `kind = 'circle'`, already says it.
    const field = node.getChild(style.property);
    if (!field) node.prepend(style.property, tag);
    else if (field.text !== name) failCollision(frame, style.property);
    return;
  }
  const content = new TDNode().takeContent(node);
  node.setType(style === 'wrapperArray' ? 'array' : 'map');
  if (style === 'wrapperObject') return void node.append(name, content);
  const keys =
    style === 'wrapperArray'
      ? []
      : 'property' in style
        ? [style.property, '$value']
        : [style.typeKey, style.valueKey];
  node.append(keys[0], tag);
  node.append(keys[1], content);
}
