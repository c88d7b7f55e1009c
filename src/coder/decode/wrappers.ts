import { isMap, type PlainObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { describeType } from '../../types/kinds.js';
import { directiveOf } from '../merge-rules.js';
import { isMetaKey } from '../meta-keys.js';
import { isList } from '../option/class-coding.js';
import type { Decoding, Read, Reader, ReaderCompiler } from './decoding.js';
import { factsOf } from './layered.js';
import type { ReadPlace } from './place.js';
import { refusedMark } from './strict.js';

/** Reads a map or array that may be a reference, a merge directive or an entry of a table. */
export function readMarked(reader: Reader, place: ReadPlace, run: Decoding): unknown {
  const map = place.data as PlainObject;
  if (Array.isArray(map) || !hasMetaKey(map)) return reader.readValue(place, run);
  const { at, existing } = place;
  const { hasReferences } = run.marks;
  const refusal = run.compiler.option.settings.strict && refusedMark(run, place);
  if (refusal) return run.problems.report(...refusal, at);
  if (hasReferences && at.getChild('$ref')) return run.references.follow(place);
  const { registry } = run.compiler.option;
  const directive = directiveOf(
    at,
    () => existing == null || isList(registry.codingOfValue(existing).structure),
  );
  if (directive) {
    if ('misuse' in directive) return run.problems.report('TYPE', directive.misuse, at);
    place.directive = directive.name;
    place.at = directive.body;
    return reader.read(place, run);
  }
  // In the table of `flatten`, what is not an object is written `{$id, $value}`.
  if (hasReferences && '$id' in map && '$value' in map && Object.keys(map).length === 2) {
    place.at = at.child('$value');
    return reader.read(place, run);
  }
  return reader.readValue(place, run);
}

function hasMetaKey(map: PlainObject): boolean {
  for (const key in map) if (key !== '$type' && key !== '$value' && isMetaKey(key)) return true;
  return false;
}

/** Reads a `t.wrapped` value out of its object of one key. */
export function wrappedReader(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  readNull: Read,
): Read {
  const inner = compiler.readerOf(type.args[0]);
  return (place, run) => {
    const { at } = place;
    if (at.value === null) return readNull(place, run);
    const keys = isMap(at.value) ? run.marks.dataKeys(place) : [];
    if (keys.length !== 1 || run.marks.nameOf(keys[0]) !== type.key) {
      return run.problems.mismatch(place, describeType(type));
    }
    if (factsOf(at)?.replaces) place.directive = '$replace';
    place.at = at.child(keys[0]);
    place.type = inner.type;
    return inner.read(place, run);
  };
}
