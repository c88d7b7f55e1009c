import { describeType } from '../../types/describe.js';
import { isSubsetType } from '../../types/subset.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType, isEnvelope, isTransparent } from '../../types/kinds.js';
import type { Class } from '../../types/lineage.js';
import { isSecretType, withoutSecret } from '../../types/secret-type.js';
import { isNullable, takesNull } from '../../types/union.js';
import { instanceCoding } from '../member/lookup.js';
import { nextCoder, NO_CODERS } from '../option/icoder.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { readWithCoder } from './coder-context.js';
import { constrainedReader } from './constrained.js';
import type { Read, Reader, ReaderCompiler, ReadLeaf } from './decoding.js';
import { adoptClassOfExisting } from './existing.js';
import { instanceReader } from './instance/instance.js';
import { noteLookalike } from './instance/lookalike.js';
import { shapedReader } from './instance/reshape.js';
import { askingForCoder } from './instance/simple-form.js';
import { keptBehindMask } from './keep/masked.js';
import { noteSecondPlace } from './keep/unchanged.js';
import { readJson } from './kinds/json.js';
import { listReader } from './kinds/list.js';
import { mapReader } from './kinds/map.js';
import { objectReader } from './kinds/object.js';
import { secretReader } from './kinds/secret.js';
import { enumReader, simpleReader } from './kinds/simple.js';
import { unionReader } from './kinds/union.js';
import { factsOf } from './layered.js';
import { ANY_LEAF, flatMapTest, isUnknown, leafReader, NO_LEAF } from './leaf.js';
import { isUnmarkedLeaf } from './marks.js';
import { takeOriginal } from './originals.js';
import type { DecodeSlot } from './slot.js';
import { failUnknownType } from './strict.js';
import { typeNameReader } from './type-name.js';
import { readMarked, wrappedReader } from './wrappers.js';

// The classes of the containers in a parsed document.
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
  readLeaf: ReadLeaf;
  isFlatMap: Reader['isFlatMap'] = undefined;
  private readonly byClass = new Map<Class | undefined, ReadDefault>();

  constructor(
    private readonly compiler: ReaderCompiler,
    readonly type: TypeDescriptor,
  ) {
    this.readLeaf = type.kind === 'lazy' ? NO_LEAF : leafReader(compiler.option, type);
  }

  read: Read = (slot, run) => {
    const kept = run.keepsMasked && keptBehindMask(run, slot);
    if (kept) return kept.value;
    if (!run.marks.hasDirectives || !isObject(slot.data) || this.type.resolved.kind === 'json') {
      return this.readValue(slot, run);
    }
    const { references } = run;
    return references.isTarget(slot) ? references.build(slot) : readMarked(this, slot, run);
  };

  // A type may hold itself, or one that is defined later, so nothing is compiled before its use.
  readValue: Read = (slot, run) => (this.readValue = this.compileValue())(slot, run);

  readDefault: ReadDefault = (slot, run, used) => {
    const type = this.type.resolved;
    const declared = classOfType(type);
    if (declared || isTransparent(type) || type.kind === 'json') {
      return (this.readDefault = this.compileDefault(declared))(slot, run, used);
    }
    this.readDefault = this.readByOwnClass;
    return this.readDefault(slot, run, used);
  };

  private readonly readByOwnClass: ReadDefault = (slot, run, used) => {
    const cls = classOfData(slot.data);
    let read = this.byClass.get(cls);
    if (!read) this.byClass.set(cls, (read = this.compileDefault(cls)));
    return read(slot, run, used);
  };

  private compileValue(): Read {
    const { compiler } = this;
    const { registry, settings } = compiler.option;
    const type = this.type.resolved;
    const { coders } = type;
    const isAny = type.kind === 'any';
    this.readLeaf = leafReader(compiler.option, type);
    this.isFlatMap = flatMapTest(compiler.option, type);
    const isData =
      this.readLeaf === ANY_LEAF && !settings.typeStyle && !registry.codesAnyOf(type, CONTAINERS);
    const { narrow, isNamedWithoutDollar } = typeNameReader(compiler.option, type);
    const mayAdopt =
      isAny || (type.class && registry.codingOf(type.class).structure === 'instance');
    // For a class with `asValue`, the merge facts describe its one field, not the instance.
    const isAsValue = instanceCoding(compiler.option, type)?.layout.spec.asValue !== undefined;
    const refusesAll = settings.strict && isUnknown(type);
    // The readers of unions and `t.json` handle `$type` themselves.
    const isNamed = !isTransparent(type) && type.kind !== 'json';
    const read: Read = (slot, run) => {
      const { hasDollars, hasClasses } = run.marks;
      const hasExisting = isObject(slot.existing);
      const isUntouched =
        isData && !hasExisting && !hasClasses && !run.keepsMasked && !run.hasEditedItems;
      if (isUntouched && (!hasDollars || isUnmarkedLeaf(slot.data))) return slot.data;
      if (run.merges && factsOf(slot.at)?.isUnknown) return undefined;
      slot.type = type;
      const original = run.originals?.get(slot.at.parent?.value)?.get(slot.at.key);
      if (original && !refusesAll) {
        const taken = takeOriginal(run, slot, original);
        if (taken) return taken.value;
      }
      if (coders.length > 0) slot.coders = coders;
      if (run.merges && !isAsValue && factsOf(slot.at)?.replaces) slot.directive = '$replace';
      if (isNamed && (hasDollars || hasClasses || isNamedWithoutDollar) && !narrow(slot, run)) {
        return undefined;
      }
      if (hasExisting && run.stayed?.has(slot.existing)) noteSecondPlace(run, slot);
      // Most often the existing value is a default of the very class.
      if (hasExisting && mayAdopt && !isDirectInstance(slot)) {
        noteLookalike(run, slot, type);
        if (!slot.holdsLookalike) adoptClassOfExisting(registry, slot);
      }
      if (refusesAll && (slot.type === type || slot.isNamed)) failUnknownType(slot);
      const reader = slot.type === type ? this : compiler.readerOf(slot.type);
      return reader.readDefault(slot, run, NO_CODERS);
    };
    return isEnvelope(type) ? wrappedReader(compiler, type, read) : read;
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
    const wrapsNull = isSecretType(type) && !type.nullable && isNullable(withoutSecret(type));
    // Compiled lazily, since that may run a constructor, which must not happen for a class that a
    // coder handles.
    let readStructure: Read | undefined;
    const read: ReadDefault = (slot, run, used) => {
      const { data: value } = slot;
      if (slot.coders.length + coders.length > 0) {
        const coder = nextCoder(slot.coders, used, value) ?? nextCoder(coders, used, value);
        // A union's exact pass allows no conversions, and reading a number as a Date or a bigint is
        // one.
        if (run.isExact && isText && typeof value === 'number' && coder === coding.builtin?.coder) {
          return run.problems.mismatch(slot, describeType(type));
        }
        const usual =
          coder === builtin?.coder &&
          !run.keepsMasked &&
          builtin?.readUsual?.(value, cls as Class, settings);
        if (coder) return usual || readWithCoder(run, coder, slot, used);
      }
      if (value === null && !wrapsNull) {
        const isRefused = (strict || run.isExact) && !takesNull(type);
        return isRefused ? run.problems.mismatch(slot, describeType(type)) : value;
      }
      slot.coding = coding;
      return (readStructure ??= structureReader(this.compiler, type, coding))(slot, run);
    };
    return type.constraint ? constrainedReader(type.constraint, read) : read;
  }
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
      return readJson;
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
      return isSecretType(type) ? secretReader(compiler, type) : simpleReader(type);
  }
}

function classOfData(value: unknown): Class | undefined {
  if (isObject(value)) return Array.isArray(value) ? Array : Object;
  return value == null ? undefined : value.constructor;
}

function isDirectInstance({ existing, type }: DecodeSlot): boolean {
  return Object.getPrototypeOf(existing) === type.class?.prototype && !isSubsetType(type);
}
