import type { Class } from '../../types/lineage.js';
import { bigIntCoder, readUsualBigInt } from './bigint.js';
import { builtinValue, ownTagOf, reconstruct, type Builtin } from './builtin.js';
import { arrayBufferCoder, bufferCoder, dataViewCoder } from './bytes.js';
import { createDate, dateCoder, readUsualDate, writeUsualDate } from './date.js';
import { dateTimeCoder } from './date-time.js';
import { durationCoder } from './duration.js';
import { ERROR_SPEC, errorCoder, STANDARD_ERRORS } from './error.js';
import { httpBuiltin } from './http.js';
import { intervalCoder } from './interval.js';
import { regExpCoder } from './regexp.js';
import { SECRET } from './secret.js';
import { temporalBuiltin, temporalNamed } from './temporal.js';
import { TYPED_ARRAYS, typedArrayCoder } from './typed-array.js';
import { searchParamsCoder, urlCoder } from './url.js';

// The classes without a coder are handled by the encoder and decoder themselves.
const BUILTINS: readonly Builtin[] = [
  ...[String, Number, Boolean, Object, Array, Map, Set, ...STANDARD_ERRORS].map((cls) => {
    return { cls, name: cls.name };
  }),
  { cls: Error, name: 'Error', coder: errorCoder, spec: ERROR_SPEC },
  builtinValue(bigIntCoder, undefined, { readUsual: readUsualBigInt }),
  builtinValue(dateCoder, 'Date', {
    readUsual: readUsualDate,
    writeUsual: writeUsualDate,
    copy: (date, cls) => createDate(cls, (date as Date).getTime()),
  }),
  SECRET,
  builtinValue(regExpCoder),
  builtinValue(urlCoder, 'URL', {
    copy: reconstruct,
    mayHoldCredentials: (text) => /[@=]/.test(text),
  }),
  builtinValue(searchParamsCoder, 'URLSearchParams', { copy: reconstruct }),
  builtinValue(arrayBufferCoder),
  builtinValue(dataViewCoder),
  ...(bufferCoder ? [builtinValue(bufferCoder, 'Buffer')] : []),
  ...TYPED_ARRAYS.map((cls) =>
    builtinValue(typedArrayCoder(cls), cls.name, { isList: true, copy: reconstruct }),
  ),
  builtinValue(dateTimeCoder, 'DateTime', { copy: (value) => value }),
  builtinValue(durationCoder, 'Duration', { copy: (value) => value }),
  builtinValue(intervalCoder, 'Interval', { copy: (value) => value }),
];

const BY_NAME = new Map(BUILTINS.map((builtin) => [builtin.name, builtin]));
const byClass = new WeakMap<Class, Builtin | undefined>(
  BUILTINS.map((builtin) => [builtin.cls, builtin]),
);

/** The built-in class that has a name in `$type`. */
export function builtinNamed(name: string): Class | undefined {
  if (name === 'Headers' || name === 'FormData') return globalThis[name];
  return BY_NAME.get(name)?.cls ?? temporalNamed(name);
}

/** The built-in description of exactly this class, not of a subclass. */
export function builtinOf(cls: Class): Builtin | undefined {
  if (!byClass.has(cls)) byClass.set(cls, twinOf(cls) ?? temporalBuiltin(cls) ?? httpBuiltin(cls));
  return byClass.get(cls);
}

// `require('luxon')` and `import` load different copies, and jsdom has a URL of its own.
function twinOf(cls: Class): Builtin | undefined {
  const isLuxon = (name: string): boolean => Object.hasOwn(cls, `is${name}`) && 'fromISO' in cls;
  const isWeb = (name: string): boolean => ownTagOf(cls) === name;
  const name =
    ['DateTime', 'Duration', 'Interval'].find(isLuxon) ?? ['URL', 'URLSearchParams'].find(isWeb);
  return name === undefined ? undefined : BY_NAME.get(name);
}
