import { JsonexError } from '../../errors/error.js';
import { isEnvelope, isTransparent } from '../../types/kinds.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject, isUnwritable, prototypeOf } from '../../util/plain.js';
import { ANY, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf, type Class } from '../../types/lineage.js';
import { isSecretType } from '../../types/secret-type.js';
import { isPicked, subsetOf } from '../../types/subset.js';
import { valueTypes } from '../../types/union.js';
import { alternativeToWrite, isInstanceOf, typeOfSingleItem } from '../choice/shape.js';
import { Cursor } from '../cursor/cursor.js';
import { instanceCoding, isListType } from '../member/lookup.js';
import { nextCoder, NO_CODERS, type ICoder } from '../option/icoder.js';
import type { ResolvedSettings } from '../option/settings.js';
import { hasMembers, isList, type ClassCoding } from '../registry/class-coding.js';
import type { Registry } from '../registry/registry.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { writeWithCoder } from './coder-context.js';
import { checkNotReshaped, hidingLayouts } from './declared-checks.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { enterer, type Enter } from './enter.js';
import type { EncodeFrame } from './frame.js';
import { baseClassOf } from './instance.js';
import { overridesToJSON, ownWriter } from './own-form.js';
import { withTypeName } from './type-name.js';

/** The writers of an option. Each type is compiled once for each class that is met in its place. */
export const writerCompiler = oncePerObject((option: ResolvedOption): WriterCompiler => {
  const compiler: WriterCompiler = {
    option,
    root: Cursor.root(option, option.rootScope),
    writerOf: oncePerObject((type) => new TypeWriter(compiler, type)),
  };
  return compiler;
});

// How the values of one class, or null, are written where a type is declared.
interface Form {
  coding: ClassCoding | undefined;
  /** Undefined if the values have no members. */
  enter: Enter | undefined;
  hasAlternatives: boolean;
  hasEnvelope: boolean;
  /**
   * Whether a list is declared, but the values are single objects, as a User for `t.array(User)`.
   */
  mayBeSingleItem: boolean;
  usualText: Writer['usualText'] | undefined;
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

  usualText(value: object): string | undefined {
    return this.formOf(value).usualText?.(value);
  }

  write(frame: EncodeFrame, run: Encoding): void {
    const { value } = frame;
    if (isUnwritable(value)) return;
    const form = this.formOf(value);
    const type = (frame.type = this.type.resolved);
    const item =
      form.mayBeSingleItem && typeOfSingleItem(this.compiler.option, [type], value as object);
    const isBareNull = value === null && type.nullable;
    if (form.coding?.isSkipped || !enter(frame, form)) {
      frame.leaveOut();
    } else if (item) {
      this.compiler.writerOf(item).write(frame, run);
    } else if (form.hasAlternatives) {
      const alternative = alternativeToWrite(this.compiler.option, type, value);
      frame.isAmbiguous = true;
      this.compiler.writerOf(alternative ?? ANY).write(frame, run);
    } else if (form.hasEnvelope && !isBareNull) {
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
    if (coding) frame.cursor = frame.cursor.filteredBy(coding.filters);
    const base =
      coding && run.settings.ignoreSubClassFields && baseClassOf(run.settings, frame, coding);
    (base ? this.formFor(base.prototype as object, () => base) : form).write(frame, run);
  }

  writeDefault(frame: EncodeFrame, run: Encoding, used: readonly ICoder[]): void {
    const form = this.formOf(frame.value);
    const { coding, writeDefault } = form;
    if (!enter(frame, form)) return;
    if (coding) frame.cursor = frame.cursor.filteredBy(coding.filters);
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
      const actual = prototype === NULL ? undefined : registry.codingOf(findClass());
      this.forms.set(prototype, (form = compileForm(this.compiler, type, actual)));
      this.takesSimple ||= writesSimpleAsIs(registry, settings, type);
    }
    return form;
  }
}

// Narrows a frame's cursor, and tells whether the value is to be written. It narrows only once,
// although a union or a wrapper passes the frame to other writers.
function enter(frame: EncodeFrame, form: Form): boolean {
  return !form.enter || frame.entered !== undefined || form.enter(frame, frame.value as object);
}

// The coding by which a value is written. Under `t.pick(User, 'name')` that is the subset's, with
// the filters of the object's own class added. Where a Secret is declared, any value is written as
// a Secret.
function codingUnder(registry: Registry, type: TypeDescriptor, actual: ClassCoding): ClassCoding {
  if (isSecretType(type)) return registry.codingOf(type.class as Class);
  const hasFields = actual.structure === 'plain' || actual.structure === 'instance';
  if (!subsetOf(type.class) || !hasFields) return actual;
  const isCoded = actual.coders.some(
    (coder) => coder !== actual.builtin?.coder && toDescriptor(coder.getType()).class,
  );
  if (isCoded && !isPicked(type.class)) {
    const { name } = actual.cls;
    const reason = `${name} has a coder, which t.omit and t.partial would bypass along with all that it hides; list the fields to write with t.pick(${name}, …)`;
    throw new JsonexError('USAGE', reason);
  }
  const subset = registry.codingOf(type.class as Class);
  return {
    ...subset,
    filters: [...subset.filters, ...actual.copyFilters],
    isSkipped: actual.isSkipped,
  };
}

// Stands for the prototype of null.
const NULL = {};

function writesSimpleAsIs(
  registry: Registry,
  settings: ResolvedSettings,
  type: TypeDescriptor,
): boolean {
  const isNamed = settings.showType === 'always' || (settings.showEnumName && type.kind === 'enum');
  const classes = [String, Number, Boolean];
  const holdsOtherType = (): boolean =>
    instanceCoding({ registry, settings }, type)?.layout.spec.asValue !== undefined ||
    isSecretType(type) ||
    isEnvelope(type) ||
    isTransparent(type);
  const isCodedOrSkipped = (): boolean =>
    registry.codesAnyOf(type, classes) || classes.some((cls) => registry.codingOf(cls).isSkipped);
  return !isNamed && !holdsOtherType() && !isCodedOrSkipped();
}

function compileForm(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  actual: ClassCoding | undefined,
): Form {
  const { option } = compiler;
  const { registry } = option;
  const coding = actual && codingUnder(registry, type, actual);
  const coders = [...type.coders, ...registry.codersFor(type, coding)];
  // In `t.json`, a bigint is written as bare digits, so its built-in coder is left out.
  if (type.kind === 'json' && coding?.cls === BigInt) coders.length = type.coders.length;
  // A typed array is written by `writeTypedArray`, in place of its built-in coder.
  if (coding?.builtin?.isList) coders.length = coders.indexOf(coding.builtin.coder as ICoder);
  const writeOwn = ownWriter(compiler, type, coding);
  const builtinCoder = coding?.structure === 'value' && coding.builtin?.coder;
  const writeDefault: Form['writeDefault'] = (frame, run, used) => {
    const coder = nextCoder(coders, used, frame.value);
    const yieldsToJSON =
      coder &&
      coder === builtinCoder &&
      overridesToJSON(frame.value as object, coding as ClassCoding);
    if (coder && !yieldsToJSON) {
      const usual =
        coder === builtinCoder && coding?.builtin?.writeUsual?.(frame.value, option.settings);
      if (usual) frame.hold().value = usual;
      else writeWithCoder(run, coder, frame, used, coding);
    } else writeOwn(frame, run, used);
  };
  const [hider] = type.class && coders.length === 0 ? hidingLayouts(option, type) : [];
  const write: Write = (frame, run) => {
    if (coding?.structure === 'instance') coding.layout.checkSpecAgainst(frame.value as object);
    else if (coding && hider) checkNotReshaped(frame, hider);
    writeDefault(frame, run, NO_CODERS);
  };
  const hasKeys = hasMembers(actual?.structure) && !isList(actual?.structure);
  const writeNamed = coding && type.kind !== 'json' ? withTypeName(option, coding, write) : write;
  const writeUsual = coders[0] === builtinCoder && coding?.builtin?.writeUsual;
  const isBare =
    writeNamed === write && !isTransparent(type) && !isEnvelope(type) && !coding?.isSkipped;
  return {
    coding,
    usualText:
      writeUsual && isBare
        ? (value) =>
            overridesToJSON(value, coding) ? undefined : writeUsual(value, option.settings)
        : undefined,
    enter:
      actual && hasMembers(actual.structure) ? checkingEnterer(option, type, actual) : undefined,
    hasAlternatives: isTransparent(type) && type.coders.length === 0,
    hasEnvelope: isEnvelope(type),
    mayBeSingleItem: hasKeys && isListType(option, type) && type.coders.length === 0,
    writeDefault,
    write: writeNamed,
  };
}

// A typo in a spec, such as `pasword: { secret: true }`, would show the field that was meant. So a
// lookalike is checked against the specs of the declared classes, even if none of its keys is
// hidden.
function checkingEnterer(option: ResolvedOption, type: TypeDescriptor, actual: ClassCoding): Enter {
  const enterObject = enterer(type, actual);
  const layouts = hidingLayouts(option, type);
  if (layouts.length === 0 || valueTypes(type).some((each) => isInstanceOf(actual, each))) {
    return enterObject;
  }
  return (frame, value) => {
    for (const layout of layouts) layout.checkSpecAgainstRow(value);
    return enterObject(frame, value);
  };
}
