import { JsonexError } from '../../errors/error.js';
import { locateNode } from '../../tree/located.js';
import { oncePerObject } from '../../util/memo.js';
import { prototypeOf } from '../../util/plain.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { copyState } from '../../types/copy-state.js';
import { toDescriptor } from '../../types/descriptor.js';
import {
  hasClosures,
  hasHiddenState,
  isOpaqueNative,
  mentionsHiddenState,
  reachesAllState,
} from '../../types/hidden-state.js';
import { bareInstance, DECLARE_ARGS, instantiate } from '../../types/instantiate.js';
import { isSubclass, lineageOf, type Class } from '../../types/lineage.js';
import { peek } from '../../types/members.js';
import { builtinOf } from '../builtin/index.js';
import { decodeData, valueOf } from '../decode/passes.js';
import { encodeTree } from '../encode/document.js';
import { Scope } from '../filter/scope.js';
import { LOSSLESS } from '../option/settings.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';

/** How the objects of one class are cloned: copied whole, shared, or refused, but never in part. */
export interface CloneMethod {
  coding: ClassCoding;
  /** Makes the copy, to be filled later; or gives the value itself, to share it. */
  create(value: object, copyArgument: (argument: unknown) => unknown): unknown;
  /** The own properties to copy: all, none, or those that a program has added to a built-in. */
  fields: 'all' | 'none' | 'added';
  /** Whether it has private state, which is copied through its accessors. */
  isHidden: boolean;
}

/**
 * Makes the function that chooses how to clone an object. The choice is cached per class, from the
 * first instance seen.
 */
export const cloneMethods = oncePerObject((option: ResolvedOption) => {
  const methods = new WeakMap<object, CloneMethod>();
  return (value: object): CloneMethod => {
    const prototype = prototypeOf(value);
    let method = methods.get(prototype);
    if (!method) methods.set(prototype, (method = methodFor(option, value)));
    return method;
  };
});

function usesOwnPrivates(cls: Class): boolean {
  const lineage = lineageOf(cls);
  return lineage.slice(0, lineage.findIndex(builtinOf)).some(mentionsHiddenState);
}

const share = (value: object): object => value;

function methodFor(option: ResolvedOption, first: object): CloneMethod {
  const coding = option.registry.codingOfValue(first);
  const { structure, cls, coders, builtin, layout } = coding;
  const by = (
    create: CloneMethod['create'],
    fields: CloneMethod['fields'],
    isHidden = false,
  ): CloneMethod => ({ coding, create, fields, isHidden });
  const isInstance = structure === 'instance';
  if (coding.isSkipped || structure === 'primitive' || (isInstance && isOpaqueNative(cls))) {
    return by(share, 'none');
  }
  if (structure === 'plain') {
    return by((value) => Object.create(Object.getPrototypeOf(value) as object | null), 'all');
  }
  if (cls === Array) return by((value) => new Array<unknown>((value as unknown[]).length), 'added');
  if (cls === Map || cls === Set) return by(() => new (cls as ObjectConstructor)(), 'added');
  if (structure === 'value') {
    const isExtended = !builtinOf(cls) && !ArrayBuffer.isView(first);
    const create: CloneMethod['create'] = builtin?.copy
      ? (value, copyPart) => builtin.copy?.(value, cls, copyPart)
      : recoder(option, cls);
    return by(isExtended && usesOwnPrivates(cls) ? share : create, isExtended ? 'added' : 'none');
  }
  const isHidden = hasHiddenState(cls);
  // If the class has private state, only its coder can copy that.
  const isCoded = !builtin && coders.some((coder) => toDescriptor(coder.getType()).class);
  if (isCoded && isHidden) return by(recoder(option, cls), 'none');
  const { args, create } = layout.spec;
  if (isInstance && (args ?? create) && !(isSubclass(cls, Error) && create === 'bare' && !args)) {
    return by(
      (value, copy) => instantiate(layout, args?.map((name) => copy(peek(value, name))) ?? []),
      'all',
      isHidden,
    );
  }
  // A collection that only imitates a Map has no state beyond its entries.
  const base = [Array, Map, Set].find((each) => isSubclass(cls, each));
  if (!isInstance && !base) return by(() => instantiate(layout, []), 'none');
  const bare = (): object =>
    base ? (Reflect.construct(base, [], cls as ObjectConstructor) as object) : bareInstance(cls);
  if (
    isHidden
      ? isSubclass(cls, Error) || !reachesAllState(layout)
      : !survivesCopying(layout, first, bare())
  ) {
    return by(shareOrRefuse(coding, isHidden), 'none');
  }
  const mayHaveClosures = !base && !layout.takesArguments && hasClosures(first);
  // The constructor runs only if nothing else can make a whole instance.
  const needsConstructor = (value: object): boolean =>
    isHidden || (mayHaveClosures && hasClosures(value));
  return by(
    (value) =>
      needsConstructor(value) && !isSubclass(cls, Error) ? instantiate(layout, []) : bare(),
    'all',
    isHidden,
  );
}

// An error, or an object with nothing that can be changed, is shared with the clone. Any other
// object is refused.
function shareOrRefuse(
  { cls, structure, layout }: ClassCoding,
  isHidden: boolean,
): CloneMethod['create'] {
  const hasSetters = [...layout.described.values()].some(({ access }) => access === 'accessor');
  const needsArguments = isHidden && layout.takesArguments;
  return (value) => {
    const isChangeable = structure !== 'instance' || hasSetters || Object.keys(value).length > 0;
    if (isSubclass(cls, Error) || !(isChangeable || needsArguments)) return value;
    const reason = `${cls.name} keeps state in private, so it cannot be cloned; ${DECLARE_ARGS}, or give it a coder`;
    throw new JsonexError('TYPE', reason);
  };
}

// If a getter works on the original but not on a copy, the object has state outside its properties.
function survivesCopying(layout: ClassLayout, original: object, trial: object): boolean {
  const getters = [...layout.described.values()].filter(({ access }) => access !== 'data');
  if (getters.length === 0) return true;
  copyState(layout, original, trial);
  return getters.every(
    ({ property }) => peek(trial, property) !== undefined || peek(original, property) === undefined,
  );
}

function recoder(given: ResolvedOption, cls: Class): CloneMethod['create'] {
  const option = given.with({ ...LOSSLESS, dedupWithRef: true, showType: true, strict: false });
  const type = toDescriptor(cls);
  return (value) => {
    const at = locateNode(encodeTree(option, value, type, Scope.open()));
    return valueOf(decodeData(option, { at, type }));
  };
}
