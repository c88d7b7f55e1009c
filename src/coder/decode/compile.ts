import { oncePerObject } from '../../tree/memo.js';
import { isObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType, describeType } from '../../types/kinds.js';
import type { Class } from '../../types/lineage.js';
import { takesNull } from '../../types/union.js';
import { nextCoder, NO_CODERS } from '../icoder.js';
import { instanceCoding } from '../member/lookup.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { readWithCoder } from './coder-context.js';
import { constrainedReader } from './constrained.js';
import type { Read, Reader, ReaderCompiler } from './decoding.js';
import { adoptClassOfExisting } from './existing.js';
import { instanceReader } from './instance/instance.js';
import { shapedReader } from './instance/reshape.js';
import { askingForCoder } from './instance/simple-form.js';
import { keptBehindMask } from './keep/masked.js';
import { listReader } from './kinds/list.js';
import { mapReader } from './kinds/map.js';
import { objectReader } from './kinds/object.js';
import { enumReader, simpleReader } from './kinds/simple.js';
import { unionReader } from './kinds/union.js';
import { factsOf } from './layered.js';
import { isUnmarkedLeaf } from './marks.js';
import { holdsNoOpaque, takeOriginal } from './originals.js';
import { failUnknownType } from './strict.js';
import { typeNameReader } from './type-name.js';
import { readMarked, wrappedReader } from './wrappers.js';

// The classes of what a document holds.
const SIMPLE = [String, Number, Boolean];
const CONTAINERS = [Object, Array];

/** The readers of an option. Each type is compiled once, when it is first read. */
export const readerCompiler = oncePerObject((option: ResolvedOption): ReaderCompiler => {
  const compiler: ReaderCompiler = {
    option,
    readerOf: oncePerObject((type) => new TypeReader(compiler, type)),
  };
  return compiler;
});

type ReadDefault = Reader['readDefault'];

class TypeReader implements Reader {
  asIs: string | undefined;
  private readonly byClass = new Map<Class | undefined, ReadDefault>();

  constructor(
    private readonly compiler: ReaderCompiler,
    readonly type: TypeDescriptor,
  ) {
    this.asIs = type.kind === 'lazy' ? undefined : asIsOf(compiler.option, type);
  }

  read: Read = (place, run) => {
    const kept = run.keepsMasked && keptBehindMask(run, place);
    if (kept) return kept.value;
    if (!run.marks.hasDirectives || !isObject(place.data) || this.type.resolved.kind === 'json') {
      return this.readValue(place, run);
    }
    const { references } = run;
    return references.isTarget(place) ? references.build(place) : readMarked(this, place, run);
  };

  // A type may hold itself, or one that is defined later, so nothing is compiled before its use.
  readValue: Read = (place, run) => (this.readValue = this.compileValue())(place, run);

  readDefault: ReadDefault = (place, run, used) => {
    const type = this.type.resolved;
    const declared = classOfType(type);
    if (declared || type.kind === 'union' || type.kind === 'json') {
      return (this.readDefault = this.compileDefault(declared))(place, run, used);
    }
    this.readDefault = this.readByOwnClass;
    return this.readDefault(place, run, used);
  };

  private readonly readByOwnClass: ReadDefault = (place, run, used) => {
    const cls = classOfData(place.data);
    let read = this.byClass.get(cls);
    if (!read) this.byClass.set(cls, (read = this.compileDefault(cls)));
    return read(place, run, used);
  };

  private compileValue(): Read {
    const { compiler } = this;
    const { registry, settings } = compiler.option;
    const type = this.type.resolved;
    const { coders } = type;
    const isAny = type.kind === 'any';
    this.asIs = asIsOf(compiler.option, type);
    const isData =
      this.asIs === 'simple' && !settings.typeStyle && !registry.codesAnyOf(type, CONTAINERS);
    const { narrow, isNamedWithoutDollar } = typeNameReader(compiler.option, type);
    const mayAdopt =
      isAny || (type.class && registry.codingOf(type.class).structure === 'instance');
    // The facts of such a class's text are about its one field.
    const isAsValue = instanceCoding(compiler.option, type)?.layout.spec.asValue !== undefined;
    const refusesAll = settings.strict && isUnknown(type);
    // These two deal with a type's name themselves.
    const isNamed = type.kind !== 'union' && type.kind !== 'json';
    const read: Read = (place, run) => {
      const { hasDollars, hasClasses } = run.marks;
      const hasExisting = isObject(place.existing);
      const isUntouched = isData && !hasExisting && !hasClasses && !run.keepsMasked;
      if (isUntouched && (!hasDollars || isUnmarkedLeaf(place.data))) return place.data;
      place.type = type;
      const original = run.originals?.get(place.at.parent?.value)?.get(place.at.key);
      if (original && !refusesAll) {
        const taken = takeOriginal(run, place, original);
        if (taken) return taken.value;
      }
      if (coders.length > 0) place.coders = coders;
      if (run.merges && !isAsValue && factsOf(place.at)?.replaces) place.directive = '$replace';
      if (isNamed && (hasDollars || hasClasses || isNamedWithoutDollar) && !narrow(place, run)) {
        return undefined;
      }
      if (hasExisting && mayAdopt) adoptClassOfExisting(registry, place);
      if (refusesAll && (place.type === type || place.isNamed)) failUnknownType(place);
      const reader = place.type === type ? this : compiler.readerOf(place.type);
      return reader.readDefault(place, run, NO_CODERS);
    };
    return type.kind === 'wrapped' ? wrappedReader(compiler, type, read) : read;
  }

  private compileDefault(cls: Class | undefined): ReadDefault {
    const type = this.type.resolved;
    const coding = cls && this.compiler.option.registry.codingOf(cls);
    const coders = this.compiler.option.registry.codersFor(type, coding);
    const { settings } = this.compiler.option;
    const { strict, dateFormat } = settings;
    const builtin = coding?.builtin;
    const isText =
      coding?.builtin?.coder &&
      coding.structure !== 'instance' &&
      !(dateFormat === null && /^Date/.test(coding.builtin.name));
    // Learning a structure may run a constructor, which the class of a coder must be spared.
    let readStructure: Read | undefined;
    const read: ReadDefault = (place, run, used) => {
      const { data: value } = place;
      if (place.coders.length + coders.length > 0) {
        const coder = nextCoder(place.coders, used, value) ?? nextCoder(coders, used, value);
        // A number is a Date or a bigint only by conversion.
        if (run.isExact && isText && typeof value === 'number' && coder === coding.builtin?.coder) {
          return run.problems.mismatch(place, describeType(type));
        }
        const usual =
          coder === builtin?.coder &&
          !run.keepsMasked &&
          builtin?.readUsual?.(value, cls as Class, settings);
        if (coder) return usual || readWithCoder(run, coder, place, used);
      }
      if (value === null) {
        const isRefused = (strict || run.isExact) && !takesNull(type);
        return isRefused ? run.problems.mismatch(place, describeType(type)) : value;
      }
      place.coding = coding;
      return (readStructure ??= structureReader(this.compiler, type, coding))(place, run);
    };
    return type.constraint ? constrainedReader(type.constraint, read) : read;
  }
}

function asIsOf({ registry, settings }: ResolvedOption, type: TypeDescriptor): string | undefined {
  if (type.constraint || (settings.strict && isUnknown(type))) return undefined;
  const classes = SIMPLE.filter((cls) => type.kind === 'any' || cls === type.class);
  if (classes.length === 0 || registry.codesAnyOf(type, classes)) return undefined;
  return type.kind === 'any' ? 'simple' : typeof classes[0]();
}

function isUnknown({ kind, implied, coders }: TypeDescriptor): boolean {
  return kind === 'any' && implied && coders.length === 0;
}

function structureReader(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  coding?: ClassCoding,
): Read {
  switch (type.kind) {
    case 'enum':
    case 'literal':
      return enumReader(type, type.members as ReadonlyMap<string, unknown>);
    case 'union':
      return unionReader(compiler, type);
    case 'json':
      return (place, run) => (holdsNoOpaque(run, place.at) ? place.data : undefined);
    case 'any':
    case 'argument':
    case 'lazy':
    case 'wrapped':
    case 'class':
    case 'array':
    case 'tuple':
    case 'record':
    case 'object':
      return classReader(compiler, type, coding);
  }
}

function classReader(compiler: ReaderCompiler, type: TypeDescriptor, coding?: ClassCoding): Read {
  switch (coding?.structure) {
    case 'plain':
      return objectReader(compiler, type);
    case 'array':
    case 'set':
      return listReader(compiler, type, coding.cls);
    case 'map':
      return mapReader(compiler, type, coding.cls);
    case 'instance':
      return shapedReader(
        coding.layout,
        askingForCoder(coding, instanceReader(compiler, type, coding.layout)),
      );
    default:
      return simpleReader(type);
  }
}

function classOfData(value: unknown): Class | undefined {
  if (isObject(value)) return Array.isArray(value) ? Array : Object;
  return value == null ? undefined : value.constructor;
}
