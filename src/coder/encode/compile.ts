import { isEnvelope, isTransparent } from '../../types/kinds.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject, isUnwritable, prototypeOf } from '../../util/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { FitCheck } from '../../types/fits.js';
import { classOf, type Class } from '../../types/lineage.js';
import { isSubsetType, subsetOf } from '../../types/subset.js';
import { alternativesOf } from '../../types/union.js';
import { nextCoder, NO_CODERS, type ICoder } from '../icoder.js';
import { isList, type ClassCoding } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import type { ResolvedSettings } from '../option/settings.js';
import { writeWithCoder } from './coder-context.js';
import { nearestAlternative } from './declared.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { baseClassOf } from './instance.js';
import { enterMeantClass } from './lookalike.js';
import { overridesToJSON, ownWriter } from './own-form.js';
import type { EncodeFrame } from './frame.js';
import { withTypeName } from './type-name.js';

/** The writers of an option. Each type is compiled once for each class that is met in its place. */
export const writerCompiler = oncePerObject((option: ResolvedOption): WriterCompiler => {
  const compiler: WriterCompiler = {
    option,
    writerOf: oncePerObject((type) => new TypeWriter(compiler, type)),
  };
  return compiler;
});

// How the values of one class, or null, are written where a type is declared.
interface Form {
  coding: ClassCoding | undefined;
  mayBeLookalike: boolean;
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

  write(frame: EncodeFrame, run: Encoding): void {
    const { value } = frame;
    if (isUnwritable(value)) return;
    const form = this.formOf(value);
    const type = (frame.type = this.type.resolved);
    if (
      form.coding?.isSkipped ||
      (form.mayBeLookalike &&
        !enterMeantClass(this.compiler.option, frame, form.coding as ClassCoding))
    ) {
      frame.leaveOut();
    } else if (isTransparent(type) && type.coders.length === 0) {
      writeAlternative(this.compiler, frame, run);
    } else if (isEnvelope(type) && !(value === null && type.nullable)) {
      frame.node = frame
        .hold()
        .setType('map')
        .append(run.writtenKey(type.key as string));
      this.compiler.writerOf(type.args[0]).write(frame, run);
    } else {
      run.budget.countValue(frame.outer ?? frame);
      const hasIdentity = isObject(value) && form.coding?.structure !== 'value';
      if (!hasIdentity || !run.references.refer(frame)) this.writeValue(frame, run, form);
    }
  }

  writeValue(frame: EncodeFrame, run: Encoding, form = this.formOf(frame.value)): void {
    const { coding } = form;
    if (coding) frame.scope = frame.scope.enter(coding.filters);
    const base =
      coding && run.settings.ignoreSubClassFields && baseClassOf(run.settings, frame, coding);
    (base ? this.formFor(base.prototype as object, () => base) : form).write(frame, run);
  }

  writeDefault(frame: EncodeFrame, run: Encoding, used: readonly ICoder[]): void {
    const { coding, mayBeLookalike, writeDefault } = this.formOf(frame.value);
    if (coding && mayBeLookalike && !enterMeantClass(this.compiler.option, frame, coding)) {
      return;
    }
    if (coding) frame.scope = frame.scope.enter(coding.filters);
    writeDefault(frame, run, used);
  }

  private formOf(value: unknown): Form {
    const prototype = value == null ? NULL : prototypeOf(value);
    if (prototype !== this.latestPrototype) {
      this.latestForm = this.formFor(prototype, () => classOf(value));
      this.latestPrototype = prototype;
    }
    return this.latestForm as Form;
  }

  private formFor(prototype: object, findClass: () => Class): Form {
    let form = this.forms.get(prototype);
    if (!form) {
      const { registry, settings } = this.compiler.option;
      const type = this.type.resolved;
      const coding = prototype === NULL ? undefined : codingUnder(registry, type, findClass());
      this.forms.set(prototype, (form = compileForm(this.compiler, type, coding)));
      this.takesSimple ||= writesSimpleAsIs(registry, settings, type);
    }
    return form;
  }
}

// Where a subset is declared, its fields are written, and the object's own class still hides its
// secrets.
function codingUnder(registry: Registry, type: TypeDescriptor, cls: Class): ClassCoding {
  const actual = registry.codingOf(cls);
  const hasFields = actual.structure === 'plain' || actual.structure === 'instance';
  if (!subsetOf(type.class) || !hasFields) return actual;
  const subset = registry.codingOf(type.class as Class);
  return {
    ...subset,
    filters: [...subset.filters, ...actual.copyFilters],
    isSkipped: actual.isSkipped,
  };
}

// Finds the alternative of a union that the value belongs to, and writes with that type's coders,
// wrappers and names.
function writeAlternative(compiler: WriterCompiler, frame: EncodeFrame, run: Encoding): void {
  const check = new FitCheck(true);
  const { value } = frame;
  const alternatives = alternativesOf(frame.type);
  let alternative = alternatives.find((each) => check.fits(value, each));
  // A subset drops the keys that it does not have, and may be written from an instance of any
  // class.
  const subsets = alternatives.filter(isSubsetType);
  const isRecord =
    subsets.length > 0 &&
    isObject(value) &&
    /^(plain|instance)$/.test(compiler.option.registry.codingOfValue(value).structure);
  if (isRecord && (!alternative || isSubsetType(alternative))) {
    const candidates = alternatives.filter((each) => isSubsetType(each) || check.fits(value, each));
    alternative = nearestAlternative(compiler.option, candidates, value);
  }
  frame.isAmbiguous = true;

  compiler.writerOf(alternative ?? ANY).write(frame, run);
}

// Stands for the prototype of null.
const NULL = {};

function writesSimpleAsIs(
  registry: Registry,
  settings: ResolvedSettings,
  type: TypeDescriptor,
): boolean {
  const isNamed = settings.showType === 'always' || (settings.showEnumName && type.kind === 'enum');
  const isSpecial = (cls: Class): boolean => registry.codingOf(cls).isSkipped;
  const classes = [String, Number, Boolean];
  return (
    !isNamed &&
    !isEnvelope(type) &&
    !isTransparent(type) &&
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
  // JSON keeps a big integer's digits without quotes.
  if (type.kind === 'json' && coding?.cls === BigInt) coders.length = type.coders.length;
  if (coding?.builtin?.isList) coders.length = coders.indexOf(coding.builtin.coder as ICoder);
  const writeOwn = ownWriter(compiler, type, coding);
  const builtinCoder = coding?.structure === 'value' && coding.builtin?.coder;
  const writeDefault: Form['writeDefault'] = (frame, run, used) => {
    const coder = nextCoder(coders, used, frame.value);
    if (
      coder &&
      (coder !== builtinCoder || !overridesToJSON(frame.value as object, coding as ClassCoding))
    ) {
      writeWithCoder(run, coder, frame, used, coding);
    } else writeOwn(frame, run, used);
  };
  const write: Write = (frame, run) => {
    if (coding?.structure === 'instance') coding.layout.checkSpecAgainst(frame.value as object);
    writeDefault(frame, run, NO_CODERS);
  };
  const hasMembers = coding && coding.structure !== 'primitive' && coding.structure !== 'value';
  return {
    coding,
    mayBeLookalike: registry.hidesByClass && Boolean(hasMembers) && !isList(coding?.structure),
    writeDefault,
    write: coding && type.kind !== 'json' ? withTypeName(compiler.option, coding, write) : write,
  };
}
