import { isPromise, unboxed } from '../../util/builtin-kinds.js';
import { JsonexError } from '../../errors/error.js';
import { isObject, isUnwritable } from '../../util/plain.js';
import { ANY, JSON_TYPE, type TypeDescriptor } from '../../types/descriptor.js';
import { nameOfMember } from '../../types/enum.js';
import { lineageOf, type Class } from '../../types/lineage.js';
import { isSubsetType } from '../../types/subset.js';
import { callbackError } from '../../errors/callback.js';
import { builtinOf } from '../builtin/index.js';
import { SECRET } from '../builtin/secret.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { entriesWriter, listWriter, writeTypedArray } from './collections.js';
import { checkDeclared } from './declared-checks.js';
import type { Write, Writer, WriterCompiler } from './encoding.js';
import type { EncodeFrame } from './frame.js';
import { instanceWriter } from './instance.js';
import { mapWriter } from './map.js';
import { secretWriter } from './secret.js';
import { toSimple } from './simple.js';
import { sourcesOfCopy } from './sources.js';
import { TRUNCATED } from './truncate.js';

/**
 * Whether a built-in value has a `toJSON` from the user, which wins over the built-in coder. A
 * subclass of URL may leave its password out that way.
 */
export function overridesToJSON(value: object, { cls, builtin, layout }: ClassCoding): boolean {
  if (layout.spec.useToJSON === false) return false;
  if (Object.hasOwn(value, 'toJSON')) return true;
  const isOverrider = (each: Class): boolean =>
    Object.hasOwn(each.prototype as object, 'toJSON') && !builtinOf(each);
  return cls !== builtin?.cls && lineageOf(cls).some(isOverrider);
}

function simpleWriter(
  { showEnumName }: ResolvedSettings,
  { kind, members }: TypeDescriptor,
): Write {
  return (frame) => {
    const { value } = frame;
    const name = showEnumName && kind === 'enum' && members && nameOfMember(members, value);
    frame.hold().value =
      kind === 'json' && typeof value === 'bigint' ? value : toSimple(name || unboxed(value));
  };
}

/** Writes a value that no coder takes: what its `toJSON` gives, or else its structure. */
export function ownWriter(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  coding: ClassCoding | undefined,
): Writer['writeDefault'] {
  const { settings } = compiler.option;
  const writeSimple = simpleWriter(settings, type);
  if (!coding) return writeSimple;
  if (coding.builtin === SECRET) return secretWriter(compiler, type);
  const { depth = Infinity } = settings.truncate ?? {};
  const usesToJSON = coding.layout.spec.useToJSON !== false;

  const isSubset = isSubsetType(type);
  const isPromised = isPromise(coding.cls.prototype);
  const writeStructure = structureWriter(compiler, type, coding);
  return (frame, run, used) => {
    const { value } = frame;
    const toJSON = usesToJSON && isObject(value) && (value as { toJSON?: unknown }).toJSON;
    const result = typeof toJSON === 'function' ? callToJSON(frame, toJSON as ToJSON) : value;
    if (!Object.is(result, value)) {
      if (isUnwritable(result)) return;
      const standIn = frame.standIn(
        frame.hold(),
        result,
        type.kind === 'json' ? JSON_TYPE : isSubset ? type : ANY,
        frame.cursorForCopy(true).filteredBy(coding.copyFilters),
      );
      standIn.sources = sourcesOfCopy(frame);
      compiler.writerOf(standIn.type).writeDefault(standIn, run, used);
    } else if (isPromised) {
      if (frame.path.length === 0) {
        throw new JsonexError('USAGE', 'a promise cannot be encoded; await it first');
      }
      frame.leaveOut();
    } else if (coding.structure === 'primitive') {
      writeSimple(frame, run);
    } else if (frame.depth > depth) {
      frame.hold().value = TRUNCATED;
    } else {
      // The value is buffered if a filter function may rename a key. A stray class may bring such a
      // function.
      if (frame.cursor.scope.hasCallbacks || frame.cursor.strays.length > 0) frame.hold();
      frame.coding = coding;
      if (settings.onlyDeclared) checkDeclared(frame);
      writeStructure(frame, run);
    }
  };
}

type ToJSON = (key: string) => unknown;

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

function callToJSON(frame: EncodeFrame, toJSON: ToJSON): unknown {
  try {
    return toJSON.call(frame.value, String(frame.key ?? ''));
  } catch (thrown) {
    throw callbackError('toJSON', thrown, { path: frame.path });
  }
}
