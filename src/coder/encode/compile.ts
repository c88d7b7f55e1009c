import { JsonexError } from '../../tree/error.js';
import { isObject, isUnwritable, unboxed } from '../../tree/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { nameOfMember } from '../../types/enum.js';
import { classOfPrototype, type Class } from '../../types/lineage.js';
import { callbackError } from '../callback.js';
import { nextCoder, NO_CODERS, type ICoder } from '../icoder.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import { oncePerOption } from '../option/resolved-option.js';
import type { ResolvedSettings } from '../option/settings.js';
import { writeWithCoder } from './coder-context.js';
import { entriesWriter, listWriter, mapWriter, writeTypedArray } from './collections.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { baseClassOf, instanceWriter } from './instance.js';
import type { WritePlace } from './place.js';
import { toSimple } from './simple.js';
import { TRUNCATED } from './truncate.js';
import { withTypeName } from './type-name.js';

/** The writers of an option. Each type is compiled once for each class that is met in its place. */
export const writerCompiler = oncePerOption((option): WriterCompiler => {
  const writers = new WeakMap<TypeDescriptor, Writer>();
  const compiler: WriterCompiler = {
    option,
    writerOf(type) {
      let writer = writers.get(type);
      if (!writer) writers.set(type, (writer = new TypeWriter(compiler, type)));
      return writer;
    },
  };
  return compiler;
});

// How the values of one class, or null, are written where a type is declared.
interface Form {
  coding: ClassCoding | undefined;
  /** Writes the value with its type's name. */
  write: Write;
  writeDefault: Writer['writeDefault'];
}

class TypeWriter implements Writer {
  takesSimple = false;
  private readonly forms = new WeakMap<object, Form>();
  private latestPrototype: unknown = undefined;
  private latestForm: Form | undefined = undefined;

  constructor(
    private readonly compiler: WriterCompiler,
    readonly type: TypeDescriptor,
  ) {}

  write(place: WritePlace, run: Encoding): void {
    const { value, node } = place;
    if (isUnwritable(value)) return;
    const form = this.formOf(value);
    const type = (place.type = this.type.resolved);
    if (form.coding?.isSkipped) {
      if (node ? node.parent?.type === 'array' : typeof place.key === 'number') {
        place.hold().value = null;
      }
    } else if (type.kind === 'wrapped') {
      place.node = place
        .hold()
        .setType('map')
        .append(run.writtenKey(type.key as string));
      this.compiler.writerOf(type.args[0]).write(place, run);
    } else {
      run.budget.countValue(place.outer ?? place);
      const hasIdentity = isObject(value) && form.coding?.structure !== 'value';
      if (!hasIdentity || !run.references.refer(place)) this.writeValue(place, run, form);
    }
  }

  writeValue(place: WritePlace, run: Encoding, form = this.formOf(place.value)): void {
    const { coding } = form;
    if (coding) place.scope = place.scope.enter(coding.filters);
    const base =
      coding && run.settings.ignoreSubClassFields && baseClassOf(run.settings, place, coding);
    (base ? this.formFor(base.prototype as object) : form).write(place, run);
  }

  writeDefault(place: WritePlace, run: Encoding, used: readonly ICoder[]): void {
    const { coding, writeDefault } = this.formOf(place.value);
    if (coding) place.scope = place.scope.enter(coding.filters);
    writeDefault(place, run, used);
  }

  private formOf(value: unknown): Form {
    const prototype =
      value == null ? NULL : ((Object.getPrototypeOf(value) as object | null) ?? Object.prototype);
    if (prototype !== this.latestPrototype) {
      this.latestForm = this.formFor(prototype);
      this.latestPrototype = prototype;
    }
    return this.latestForm as Form;
  }

  private formFor(prototype: object): Form {
    let form = this.forms.get(prototype);
    if (!form) {
      const { registry, settings } = this.compiler.option;
      const type = this.type.resolved;
      const coding =
        prototype === NULL ? undefined : registry.codingOf(classOfPrototype(prototype));
      this.forms.set(prototype, (form = compileForm(this.compiler, type, coding)));
      this.takesSimple ||= writesSimpleAsIs(registry, settings, type);
    }
    return form;
  }
}

// Stands for the prototype of null.
const NULL = {};

function writesSimpleAsIs(
  registry: Registry,
  settings: ResolvedSettings,
  type: TypeDescriptor,
): boolean {
  const isNamed = settings.showType === 'always' || (settings.showEnumName && type.members);
  const isSpecial = (cls: Class): boolean => registry.codingOf(cls).isSkipped;
  const classes = [String, Number, Boolean];
  return (
    !isNamed &&
    type.kind !== 'wrapped' &&
    !registry.codesAnyOf(type, classes) &&
    !classes.some(isSpecial)
  );
}

function compileForm(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  coding: ClassCoding | undefined,
): Form {
  const { registry } = compiler.option;
  const coders = [...type.coders, ...registry.codersFor(type, coding)];
  if (coding?.builtin?.isList) coders.length = coders.indexOf(coding.builtin.coder as ICoder);
  const isSimple = !coding || coding.structure === 'primitive';
  const writeOwn = isSimple
    ? simpleWriter(compiler.option.settings, type)
    : objectWriter(compiler, type, coding);
  const writeDefault: Form['writeDefault'] = (place, run, used) => {
    const coder = nextCoder(coders, used, place.value);
    if (coder) writeWithCoder(run, coder, place, used);
    else writeOwn(place, run, used);
  };
  const write: Write = (place, run) => writeDefault(place, run, NO_CODERS);
  return {
    coding,
    writeDefault,
    write: coding ? withTypeName(compiler.option, coding, write) : write,
  };
}

function simpleWriter({ showEnumName }: ResolvedSettings, { members }: TypeDescriptor): Write {
  return (place) => {
    const name = showEnumName && members && nameOfMember(members, place.value);
    place.hold().value = toSimple(name || unboxed(place.value));
  };
}

function objectWriter(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  coding: ClassCoding,
): Form['writeDefault'] {
  const { depth = Infinity } = compiler.option.settings.truncate ?? {};
  const usesToJSON = coding.layout.spec.useToJSON !== false;
  const writeStructure = structureWriter(compiler, type, coding);
  return (place, run, used) => {
    const { toJSON } = place.value as { toJSON?: (key: string) => unknown };
    const result =
      usesToJSON && typeof toJSON === 'function' ? callToJSON(place, toJSON) : place.value;
    if (result !== place.value) {
      if (isUnwritable(result)) return;
      compiler.writerOf(ANY).writeDefault(place.standIn(place.hold(), result, ANY), run, used);
    } else if (place.depth > depth) {
      place.hold().value = TRUNCATED;
    } else {
      if (place.scope.hasCallbacks) place.hold();
      place.coding = coding;
      writeStructure(place, run);
    }
  };
}

function structureWriter(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  coding: ClassCoding,
): Write {
  switch (coding.structure) {
    case 'plain':
      return entriesWriter(compiler, type);
    case 'array':
    case 'set':
      return listWriter(compiler, type);
    case 'map':
      return mapWriter(compiler, type);
    case 'instance':
      return instanceWriter(compiler, type, coding.layout);
    default:
      if (coding.builtin?.isList) return writeTypedArray;
      return ({ path }) => {
        throw new JsonexError('TYPE', `no coder is left to write this ${coding.cls.name}`, {
          path,
        });
      };
  }
}

function callToJSON(place: WritePlace, toJSON: (key: string) => unknown): unknown {
  try {
    return toJSON.call(place.value, String(place.key ?? ''));
  } catch (thrown) {
    throw callbackError('toJSON', thrown, { path: place.path });
  }
}
