import type { Located } from '../../tree/located.js';
import { locateView, viewOf } from '../../tree/node-view.js';
import { isObject, type PlainObject } from '../../tree/plain.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import { narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import { classOfType, describeType } from '../../types/kinds.js';
import { isClass, isSubclass, type Class } from '../../types/lineage.js';
import { AS_DATA } from '../meta-keys.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { findTypeName, styleOfClass, type TypeName } from '../type-style.js';
import type { Decoding } from './decoding.js';
import { factsOf } from './layered.js';
import type { ReadPlace } from './place.js';

/** The step that reads a type's name. */
export interface TypeNameReader {
  /** Narrows a place's type to the class that the document names. Undefined if that fails. */
  narrow: (place: ReadPlace, run: Decoding) => true | undefined;
  /** Whether the step is needed even in a document that has no `$` key. */
  isNamedWithoutDollar: boolean;
}

/** Makes the step that reads a type's name, for a declared type. */
export function typeNameReader(option: ResolvedOption, type: TypeDescriptor): TypeNameReader {
  const { registry, settings } = option;
  const declared = type.class && registry.codingOf(type.class);
  const hasStyle = (styleOfClass(declared) ?? settings.typeStyle) !== undefined;
  const picker = declared?.layout.spec.subtype && declared;
  const narrowed = new Map<Class, TypeDescriptor>();

  const narrowTo = (place: ReadPlace, cls: Class): true => {
    if (!narrowed.has(cls)) {
      // A name such as Array or String adds nothing to what is declared.
      narrowed.set(cls, type.members || classOfType(type) === cls ? type : narrowedType(type, cls));
    }
    place.type = narrowed.get(cls) as TypeDescriptor;
    return (place.isNamed = true);
  };

  const narrow: TypeNameReader['narrow'] = (place, run) => {
    const { data } = place;
    const chosen = run.marks.hasClasses && factsOf(place.at)?.cls;
    if (chosen) return narrowTo(place, chosen);
    const mayBeNamed = isObject(data) && (hasStyle || (data as PlainObject).$type !== undefined);
    const named = mayBeNamed && findTypeName(option, place.at, declared);
    if (!named && (!picker || data === null)) return true;
    const cls = named
      ? readName(run, place, named, declared)
      : askSubtype(run, place, picker as ClassCoding);
    return cls === null || (cls && narrowTo(place, cls));
  };
  return { narrow, isNamedWithoutDollar: hasStyle || picker !== undefined };
}

// Moves the place on to the value that is named.
function readName(
  { compiler, problems, marks }: Decoding,
  place: ReadPlace,
  { name, cls, node, body, marker, size }: TypeName<Located>,
  declared: ClassCoding | undefined,
): Class | undefined {
  const { registry } = compiler.option;
  const { at, type } = place;
  const expected = classOfType(type);
  const fail = (reason: string): undefined => problems.report('TYPE', reason, node);
  if (!cls) {
    const known = registry.namesUnder(expected ?? Object);
    const choices =
      known.length > 0
        ? `the known ones are ${known.join(', ')}`
        : 'give classes a name with defineType';
    if (problems.isSecret(place)) return fail(`unknown type name; ${choices}`);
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
  if (body !== at && at.type === 'map' && marks.dataKeys(place).length > size) {
    return fail('the object that wraps this value has other keys, which would be lost');
  }
  if (marker !== undefined) {
    // A discriminating field, such as `kind`, is data too.
    const { structure, layout } = registry.codingOf(cls);
    if (structure !== 'instance' || !layout.table.byName.has(marker)) at.tag = marker;
  }
  place.at = body;
  return isBuiltinBase ? expected : cls;
}

// Null if the function picks none.
function askSubtype(
  { problems }: Decoding,
  place: ReadPlace,
  { cls, layout }: ClassCoding,
): Class | null | undefined {
  let picked: Class | undefined;
  try {
    picked = layout.spec.subtype?.(viewOf(place.at), place.outer?.value);
  } catch (thrown) {
    return problems.threw(place, `the subtype function of ${cls.name}`, thrown);
  }
  place.at = locateView(viewOf(place.at));
  if (picked === undefined) return null;
  if (isClass(picked) && isSubclass(picked, cls)) return picked;
  return problems.report('TYPE', `the subtype function gave no subclass of ${cls.name}`, place.at);
}
