import type { Located } from '../../tree/located.js';
import { locateView, viewOf } from '../../tree/node-view.js';
import { describeType } from '../../types/describe.js';
import { isObject, type PlainObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import { Secret } from '../../util/secret.js';
import { didYouMean } from '../../util/suggest.js';
import { narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { isClass, isSubclass, type Class } from '../../types/lineage.js';
import { isSecretType } from '../../types/secret-type.js';
import { findTypeName, isNameAField, styleOfClass, type TypeName } from '../choice/type-style.js';
import { AS_DATA } from '../data/meta-keys.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Decoding } from './decoding.js';
import { factsOf } from './layered.js';
import type { DecodeSlot } from './slot.js';

/** The step that reads a type's name. */
export interface TypeNameReader {
  /** Narrows a slot's type to the class that the document names. Undefined if that fails. */
  narrow: (slot: DecodeSlot, run: Decoding) => true | undefined;
  /** Whether the step is needed even in a document that has no `$` key. */
  isNamedWithoutDollar: boolean;
}

/** Makes the step that reads a type's name, for a declared type. */
export function typeNameReader(option: ResolvedOption, type: TypeDescriptor): TypeNameReader {
  const { registry, settings } = option;
  const declared = type.class && registry.codingOf(type.class);
  const hasStyle = (styleOfClass(declared) ?? settings.typeStyle) !== undefined;
  const picker = declared?.layout.spec.subtype && declared;
  const narrowed = new WeakMap<Class, TypeDescriptor>();

  // Where a Secret is declared, another class's name belongs to the value inside.
  const isOfContent = (cls: Class | undefined): boolean => isSecretType(type) && cls !== Secret;

  const narrowTo = (slot: DecodeSlot, cls: Class): true => {
    if (!narrowed.has(cls)) {
      // A name such as Array or String adds nothing to what is declared.
      narrowed.set(cls, type.members || classOfType(type) === cls ? type : narrowedType(type, cls));
    }
    slot.type = narrowed.get(cls) as TypeDescriptor;
    return (slot.isNamed = true);
  };

  const narrow: TypeNameReader['narrow'] = (slot, run) => {
    const { data } = slot;
    const chosen = run.marks.hasClasses && factsOf(slot.at)?.cls;
    if (chosen) return isOfContent(chosen) || narrowTo(slot, chosen);
    const mayBeNamed = isObject(data) && (hasStyle || (data as PlainObject).$type !== undefined);
    const named = mayBeNamed && findTypeName(option, slot.at, declared);
    if (named && isOfContent(named.cls)) return true;
    if (!named && (!picker || data === null)) return true;
    const cls = named
      ? readName(run, slot, named, declared)
      : askSubtype(run, slot, picker as ClassCoding);
    return cls === null || (cls && narrowTo(slot, cls));
  };
  return { narrow, isNamedWithoutDollar: hasStyle || picker !== undefined };
}

// Resolves a type name to its class, and points the slot at the value inside the name's wrapper.
function readName(
  { compiler, problems, marks }: Decoding,
  slot: DecodeSlot,
  named: TypeName<Located>,
  declared: ClassCoding | undefined,
): Class | undefined {
  const { registry } = compiler.option;
  const { name, cls, node, body, marker, size } = named;
  const { at, type } = slot;
  const expected = classOfType(type);
  const fail = (reason: string): undefined => problems.report('TYPE', reason, node);
  if (!cls) {
    const known = registry.namesUnder(expected ?? Object);
    const choices =
      known.length > 0
        ? `the known ones are ${known.join(', ')}`
        : 'give classes a name with defineType';
    if (problems.isSecret(slot)) return fail(`unknown type name; ${choices}`);
    const hint = didYouMean(name, known) || (at.getChild('$type') ? AS_DATA : '');
    return fail(`unknown type name ${quoted(name)}; ${choices}${hint}`);
  }
  const isBuiltinBase = declared?.builtin?.cls === cls;
  const fits = !expected || (expected === Object ? cls === Object : isSubclass(cls, expected));
  if (!fits && !isBuiltinBase) {
    const hint = type.implied
      ? ', the type of its default; declare a base class for the field'
      : '';
    return fail(`the type ${quoted(name)} cannot stand for ${describeType(type)}${hint}`);
  }
  if (body !== at && at.type === 'map' && marks.dataKeys(slot).length > size) {
    return fail('the object that wraps this value has other keys, which would be lost');
  }
  if (marker !== undefined && !isNameAField(compiler.option, named)) at.tag = marker;
  slot.at = body;
  return isBuiltinBase ? expected : cls;
}

// Returns null if the `subtype` function picks no class, and undefined after a problem.
function askSubtype(
  { problems }: Decoding,
  slot: DecodeSlot,
  { cls, layout }: ClassCoding,
): Class | null | undefined {
  let picked: Class | undefined;
  try {
    picked = layout.spec.subtype?.(viewOf(slot.at), slot.outer?.value);
  } catch (thrown) {
    return problems.threw(slot, `the subtype function of ${cls.name}`, thrown);
  }
  slot.at = locateView(viewOf(slot.at));
  if (picked === undefined) return null;
  if (isClass(picked) && isSubclass(picked, cls)) return picked;
  return problems.report('TYPE', `the subtype function gave no subclass of ${cls.name}`, slot.at);
}
