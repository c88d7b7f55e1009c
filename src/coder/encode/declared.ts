import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { narrowedType, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { FitCheck } from '../../types/fits.js';
import { classOfType } from '../../types/kinds.js';
import { isSubclass } from '../../types/lineage.js';
import { unionOf, valueTypes } from '../../types/union.js';
import { propertyTypes } from '../member/in-memory.js';
import { instanceCoding } from '../member/lookup.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { byKnownKeys, chosenBy, tagOf } from '../union-tag.js';
import type { EncodeFrame } from './frame.js';

// Under `onlyDeclared`, and for a subset, an object is written with no key but those of its type.

/** Tells whether a key is to be written. */
export type KeyTest = (key: Key) => boolean;

/** The test for the keys of a frame's object, if its type limits them. */
export function declaredKeys(option: ResolvedOption, frame: EncodeFrame): KeyTest | undefined {
  const type = option.settings.onlyDeclared ? shapeOf(option, frame) : frame.type;
  if (!type || type.kind === 'json' || type.coders.length > 0) return undefined;
  const coding = instanceCoding(option, type);
  // An error has fields that nothing lists.
  if (coding?.builtin) return undefined;
  if (coding) {
    return (key) =>
      Boolean(coding.layout.fieldOf(String(key)) ?? coding.layout.fieldNamed(String(key), false));
  }
  // An empty default says nothing of its keys.
  if (type.implied && type.fields?.size === 0) return undefined;
  if (type.fields) return (key) => type.fields?.has(String(key)) === true;
  if (type.kind === 'tuple') return (key) => Number(key) < type.args.length;
  const cls = classOfType(type);
  return cls && option.registry.codingOf(cls).structure !== 'primitive' ? undefined : () => false;
}

/**
 * The alternative that an object is most likely of: the one that its tag names, or that has the
 * most of its keys.
 */
export function nearestAlternative(
  option: ResolvedOption,
  types: readonly TypeDescriptor[],
  value: object,
): TypeDescriptor {
  if (types.length === 1) return types[0];
  const tag = tagOf(option.registry, unionOf(types));
  const tagged = tag && chosenBy(tag, option.registry.memberOf(value, tag.key));
  return tagged ?? byKnownKeys(option, types, Object.keys(value))[0];
}

// The declared type that limits an object's keys. Undefined for a plain object without a declared
// type.
function shapeOf(option: ResolvedOption, frame: EncodeFrame): TypeDescriptor | undefined {
  if (frame.shape) return frame.shape;
  const { value } = frame;
  const types = declaredTypes(option, frame);
  const actual = isObject(value) ? option.registry.codingOfValue(value) : undefined;
  if (!actual) return undefined;
  if (types.length === 0) {
    return (frame.shape = actual.structure === 'instance' ? toDescriptor(actual.cls) : undefined);
  }
  const check = new FitCheck(false);
  const fitting = types.filter((type) => check.fits(value, type));
  const type = nearestAlternative(option, fitting.length > 0 ? fitting : types, value as object);
  // A subclass with a name is one of the forms that the declared class allows.
  const named = actual.named?.cls;
  const isVariant = named && type.class && named !== type.class && isSubclass(named, type.class);
  return (frame.shape = isVariant ? narrowedType(type, named) : type);
}

function declaredTypes(option: ResolvedOption, frame: EncodeFrame): TypeDescriptor[] {
  const { outer, key, field, declared } = frame;
  const known = (types: TypeDescriptor[]): TypeDescriptor[] => {
    const all = types.flatMap((type) => valueTypes(type));
    return all.some(({ kind }) => kind === 'any') ? [] : all;
  };
  // What a coder writes has only the type that the coder declares.
  const owner = outer && (outer.coding ?? frame.isFromToJSON) && shapeOf(option, outer);
  if (!owner) return known([declared]);
  if (frame.isFromToJSON) {
    // A class's own `toJSON` is its declared form.
    const isOwnForm = owner.class && 'toJSON' in (owner.class.prototype as object);
    return isOwnForm ? [] : [owner];
  }
  const types =
    key === undefined ? [] : known(propertyTypes(option, owner, field?.property ?? key));
  return types.length > 0 ? types : known([declared]);
}
