import { DateTime, Duration, Interval } from 'luxon';
import type { Class } from '../../types/lineage.js';
import type { CheckedSpec } from '../../types/spec.js';
import type { ICoder } from '../icoder.js';
import { bigIntCoder } from './bigint.js';
import { arrayBufferCoder, bufferCoder } from './bytes.js';
import { dateCoder } from './date.js';
import { dateTimeCoder } from './date-time.js';
import { durationCoder } from './duration.js';
import { ERROR_SPEC, errorCoder, STANDARD_ERRORS } from './error.js';
import { intervalCoder } from './interval.js';
import { regExpCoder } from './regexp.js';
import { TYPED_ARRAYS, typedArrayCoder } from './typed-array.js';
import { searchParamsCoder, urlCoder } from './url.js';

/** A class that the coder knows without being told. */
export interface Builtin {
  cls: Class;
  /** The name in `$type`. Spelled out where a minifier could change the class's own. */
  name: string;
  coder?: ICoder;
  spec?: CheckedSpec;
  /** Whether instances are written whole each time, having no identity worth keeping. */
  isValue?: boolean;
  /** Whether the encoder writes its items itself, since there may be millions. */
  isList?: boolean;
  /** Clones an instance of the class or a subclass. Without this, it is written and read again. */
  copy?(value: object, cls: Class): object;
}

function value<T>(coder: ICoder<T>, name?: string): Builtin {
  const cls = coder.getType() as Class;
  return { cls, name: name ?? cls.name, coder: coder, isValue: true };
}

function construct(original: object, cls: Class): object {
  return new (cls as ObjectConstructor)(original);
}

// Those without a coder are what the encoder and decoder are made of.
const BUILTINS: readonly Builtin[] = [
  ...[String, Number, Boolean, Object, Array, Map, Set, ...STANDARD_ERRORS].map((cls) => {
    return { cls, name: cls.name };
  }),
  { cls: Error, name: 'Error', coder: errorCoder, spec: ERROR_SPEC },
  value(bigIntCoder),
  { ...value(dateCoder), copy: construct },
  value(regExpCoder),
  value(urlCoder, 'URL'),
  value(searchParamsCoder, 'URLSearchParams'),
  value(arrayBufferCoder),
  ...(bufferCoder ? [value(bufferCoder, 'Buffer')] : []),
  ...TYPED_ARRAYS.map((cls) => ({ ...value(typedArrayCoder(cls)), isList: true, copy: construct })),
  value(dateTimeCoder, 'DateTime'),
  value(durationCoder, 'Duration'),
  value(intervalCoder, 'Interval'),
];

const BY_CLASS = new Map(BUILTINS.map((builtin) => [builtin.cls, builtin]));
const BY_NAME = new Map(BUILTINS.map(({ name, cls }) => [name, cls]));

/** The built-in class that has a name in `$type`. */
export function builtinNamed(name: string): Class | undefined {
  return BY_NAME.get(name);
}

// `require('luxon')` and `import` load different copies, whose classes have these static methods.
const LUXON_MARKS = Object.entries<Class>({
  isDateTime: DateTime,
  isDuration: Duration,
  isInterval: Interval,
});

/** What is built in for exactly this class. */
export function builtinOf(cls: Class): Builtin | undefined {
  const ours = LUXON_MARKS.find(([mark]) => Object.hasOwn(cls, mark) && 'fromISO' in cls)?.[1];
  return BY_CLASS.get(ours ?? cls);
}
