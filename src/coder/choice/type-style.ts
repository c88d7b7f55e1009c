import { isSubclass, type Class } from '../../types/lineage.js';
import type { TypeStyle } from '../../types/spec.js';
import type { Written } from '../data/written.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';

/** The style of `$type`. */
export const DEFAULT_STYLE: TypeStyle = { property: '$type' };

/** The style that a class's own spec asks for. Built-in classes follow the option. */
export function styleOfClass(coding: ClassCoding | undefined): TypeStyle | undefined {
  return coding && (coding.named ?? !coding.builtin) ? coding.layout.spec.typeStyle : undefined;
}

/** The style in effect for a class; undefined if type names are off. */
export function styleOf(
  coding: ClassCoding | undefined,
  settings: ResolvedSettings,
): TypeStyle | undefined {
  return (
    styleOfClass(coding) ?? settings.typeStyle ?? (settings.metaKeys ? DEFAULT_STYLE : undefined)
  );
}

/**
 * Whether a style puts something around the value, so that a reader must know whether it is there.
 */
export function wrapsValue(style: TypeStyle): boolean {
  return typeof style === 'string' || 'typeKey' in style;
}

/** A type's name as it stands in a document. */
export interface TypeName<W> {
  name: string;
  /** The class that has the name, if any does. */
  cls?: Class;
  /** The node that spells the name. */
  node: W;
  /** The node of the value. */
  body: W;
  /** The key of the name, if it stands among the value's own fields. */
  marker?: string;
  /** How many keys the wrapper should have. */
  size: number;
}

/** The type name that a node carries, in the style of its declared class or as `$type`. */
export function findTypeName<W extends Written<W>>(
  { settings, registry }: ResolvedOption,
  node: W,
  declared: ClassCoding | undefined,
): TypeName<W> | undefined {
  if (node.type === 'simple') return undefined;
  const style = styleOf(declared, settings);
  const isDollar = settings.metaKeys && node.type === 'map' && node.getChild('$type') !== undefined;
  const found = isDollar
    ? readStyle(node, DEFAULT_STYLE)
    : style && style !== DEFAULT_STYLE && readStyle(node, style);
  if (!found) return undefined;
  const cls = (found.cls = registry.classNamed(found.name, declared?.cls));
  if (cls && isSubclass(cls, declared?.cls ?? Object)) return found;
  // If the node is the value of a string or an `asValue` class, its type name belongs to that inner
  // value.
  if ((declared?.cls === String && !cls) || declared?.layout.spec.asValue !== undefined) {
    return undefined;
  }
  // With a custom `typeStyle`, an unknown name is taken as data, unless the declared class needs a
  // name.
  const isCalledFor = styleOfClass(declared) ?? declared?.named ?? declared?.layout.spec.abstract;
  const isBuiltinBase = cls !== undefined && declared?.builtin?.cls === cls;
  return isDollar || isCalledFor || isBuiltinBase ? found : undefined;
}

/**
 * Whether the key of a type's name is also a field to read, as a discriminating field such as `kind`
 * is. An alias is not read into the field, which keeps the class's current name.
 */
export function isNameAField<W>(
  { registry }: ResolvedOption,
  { cls, name, marker }: TypeName<W>,
): boolean {
  const coding = cls && registry.codingOf(cls);
  if (coding?.structure !== 'instance' || marker === undefined) return false;
  const { table, spec } = coding.layout;
  return table.byName.has(marker) && (name === spec.name || !spec.aliases?.includes(name));
}

function readStyle<W extends Written<W>>(node: W, style: TypeStyle): TypeName<W> | undefined {
  if ((node.type === 'array') !== (style === 'wrapperArray')) return undefined;
  if (typeof style === 'string') {
    const [first, second, ...rest] = node.children.filter((child) => child.key !== '$id');
    if (style === 'wrapperObject') {
      return first && !second
        ? { name: String(first.key), node: first, body: first, size: 1 }
        : undefined;
    }
    const isPair = second && rest.length === 0 && typeof first.value === 'string';
    return isPair ? { name: first.value, node: first, body: second, size: 2 } : undefined;
  }
  const key = 'property' in style ? style.property : style.typeKey;
  const tag = node.getChild(key);
  const body = node.getChild('property' in style ? '$value' : style.valueKey);
  if (!tag || (!body && 'typeKey' in style)) return undefined;
  return {
    name: tag.text ?? '',
    node: tag,
    body: body ?? node,
    marker: body ? undefined : key,
    size: 2,
  };
}
