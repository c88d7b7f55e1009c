import type { Key } from '../../util/key.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { partsOf } from '../../types/parts.js';
import { isSubsetType } from '../../types/subset.js';
import { isSimpleType } from '../choice/shape.js';
import { instanceCoding, isCodedType, isListType } from '../member/lookup.js';
import { isBuiltinItself } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Candidate } from './candidate.js';

// Under `onlyDeclared`, and for a subset, an object is written with no key but those of its type.

/** Whether a candidate's type says which keys may be written, as `t.pick(User, 'name')` does. */
export function limitsKeys(option: ResolvedOption, { type, role }: Candidate): boolean {
  if (isSubsetType(type)) {
    return role === 'followed' ? !isCodedType(option, type) : role === 'declared';
  }
  const isDeclaredWithoutCoder = role === 'declared' && type.coders.length === 0;
  return option.settings.onlyDeclared && isDeclaredWithoutCoder;
}

/** Whether a key may be written, given a resolved type that limits keys. */
export function hasKey(option: ResolvedOption, type: TypeDescriptor, key: Key): boolean {
  const coding = instanceCoding(option, type);
  const name = String(key);
  // A built-in error has fields that nothing lists, such as `code`.
  if (coding && isBuiltinItself(coding)) return true;
  if (coding) {
    const { errorSample } = coding.layout;
    if (errorSample && Object.keys(errorSample.instance).includes(name)) return true;
    const field = coding.layout.fieldOf(name) ?? coding.layout.fieldNamed(name, false);
    return field !== undefined && !field.spec.ignore;
  }
  // An empty default, such as `labels = {}`, says nothing of its keys.
  const isEmptyDefault = type.implied && type.fields?.size === 0;
  if (type.fields) return type.fields.has(name) || isEmptyDefault;
  if (!isListType(option, type)) return !isSimpleType(option, type);
  const length = type.kind === 'tuple' ? type.args.length : Infinity;
  return typeof key === 'number' && key < length;
}

/**
 * Lists the keys of each type that limits keys, at or below the candidates: `id,name` for
 * `t.pick(User, 'id', 'name')`. Filters and strays aside, equal texts mean that the same keys are
 * written.
 */
export function describeLimits(option: ResolvedOption, candidates: readonly Candidate[]): string {
  const limiting = candidates.flatMap((each) => {
    // The type arguments of an instance's own class are followed into its fields.
    const role = each.role === 'own' ? 'followed' : each.role;
    return partsOf(each.type).filter((type) => limitsKeys(option, { ...each, type, role }));
  });
  const keyLists = limiting.flatMap((type) => {
    const fields = instanceCoding(option, type)?.layout.table.byName ?? type.fields;
    return fields ? [...fields.keys()].join() : [];
  });
  return [...new Set(keyLists)].join(' ');
}
