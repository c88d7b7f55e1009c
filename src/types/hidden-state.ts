import { usesCompiledPrivate } from '../util/libraries/compilers.js';
import type { ClassLayout } from './class-layout.js';
import { isNative, lineageOf, type Class } from './lineage.js';

const usesPrivates = new WeakMap<Class, boolean>();

/** Whether a class has `#private` members, which only its constructor can give an instance. */
export function hasHiddenState(cls: Class): boolean {
  if (!usesPrivates.has(cls)) usesPrivates.set(cls, lineageOf(cls).some(mentionsHiddenState));
  return usesPrivates.get(cls) as boolean;
}

function sourceOf(code: unknown): string {
  return typeof code === 'function' ? Function.prototype.toString.call(code) : '';
}

/**
 * Whether one class, apart from its ancestors, keeps state where no property shows it. The language
 * has no other way to tell than by the source: it declares a `#private` member, or gives each
 * instance an entry in a WeakMap, which is also what compilers make of such a member.
 */
export function mentionsHiddenState(cls: Class): boolean {
  const source = sourceOf(cls);
  // What a method does with `this`, such as caching a result, is not state that an instance needs.
  const declarations = [cls, cls.prototype as object]
    .flatMap((owner) => Object.values(Object.getOwnPropertyDescriptors(owner)))
    .map(({ value }) => (value === cls ? '' : sourceOf(value)))
    .sort((a, b) => b.length - a.length)
    .reduce((rest, method) => rest.replace(method, ''), source);
  const used = new Set(source.match(/(?<=\.)#[\w$]+/g));
  const declared = declarations.match(/(?<![.'"`])#[\w$]+/g) ?? [];
  return (
    declared.some((name) => used.has(name)) ||
    usesCompiledPrivate(source) ||
    /(?<!\bReflect)\.set\(this,/.test(declarations)
  );
}

/** Whether a new instance can be given all the private state of another through its accessors. */
export function reachesAllState(layout: ClassLayout): boolean {
  const lineage = lineageOf(layout.cls);
  const reached = [...layout.described.values()].filter(
    ({ access, property }) => access === 'accessor' || layout.sample?.owned.has(property),
  );
  const accessors = reached
    .flatMap(({ property }) =>
      lineage.map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, property)),
    )
    .map((each) =>
      Object.values({ ...each })
        .map(sourceOf)
        .join(),
    )
    .join();
  const source = lineage.map(sourceOf).join();
  const names = new Set(source.match(/(?<=\.)#[\w$]+/g));
  // Compiled code shows no names, so any accessor is taken to be enough.
  if (names.size === 0 && reached.length === 0) return false;
  if (layout.takesArguments && !reached.some(({ access }) => access === 'accessor')) return false;
  const mentioned = new Set(accessors.match(/#[\w$]+/g));
  return [...names].every((name) => mentioned.has(name) || isConstant(name, source));
}

// A method, a static member, or a field that only ever holds the literal that it starts with.
function isConstant(name: string, source: string): boolean {
  const own = `${name.replaceAll('$', '\\$')}(?![\\w$])`;
  if (new RegExp(`(static|get|set)\\s*${own}|[^.]${own}\\s*\\(`).test(source)) return true;
  const isAssigned = new RegExp(
    `\\.${own}\\s*([-+*/%&|^?<>]*=(?!=)|\\+\\+|--)|(\\+\\+|--)\\s*\\w+\\.${own}`,
  ).test(source);
  return (
    !isAssigned && new RegExp(`[^.]${own}\\s*=\\s*([-\\d'"(]|true|false|null|async)`).test(source)
  );
}

/** Whether an instance has functions of its own, which are probably bound to it. */
export function hasClosures(instance: object): boolean {
  return Object.getOwnPropertyNames(instance).some((key) => {
    const property = Object.getOwnPropertyDescriptor(instance, key) as PropertyDescriptor;
    return !('value' in property) || typeof property.value === 'function';
  });
}

/**
 * Whether a class is, or extends, one of the engine's that keeps all its state inside, as Promise
 * does.
 */
export function isOpaqueNative(cls: Class): boolean {
  const root = lineageOf(cls).at(-2);
  return root !== undefined && root !== Error && isNative(root);
}
