import { describeType } from '../../types/describe.js';
import { isMap, type PlainObject } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { isMetaKey } from '../data/meta-keys.js';
import { directiveOf } from '../merge/merge-rules.js';
import { isList } from '../registry/class-coding.js';
import type { Decoding, Read, Reader, ReaderCompiler } from './decoding.js';
import { factsOf } from './layered.js';
import type { DecodeSlot } from './slot.js';
import { refusedMark } from './strict.js';

/** Reads a map or array that may be a reference, a merge directive or an entry of a table. */
export function readMarked(reader: Reader, slot: DecodeSlot, run: Decoding): unknown {
  const map = slot.data as PlainObject;
  if (Array.isArray(map) || !hasMetaKey(map)) return reader.readValue(slot, run);
  const { at, existing } = slot;
  const { hasReferences } = run.marks;
  const refusal = run.compiler.option.settings.strict && refusedMark(run, slot);
  if (refusal) return run.problems.report(...refusal, at);
  if (hasReferences && at.getChild('$ref')) return run.references.follow(slot);
  const { registry } = run.compiler.option;
  const directive = directiveOf(
    at,
    () => existing == null || isList(registry.codingOfValue(existing).structure),
  );
  if (directive) {
    if ('misuse' in directive) return run.problems.report('TYPE', directive.misuse, at);
    slot.directive = directive.name;
    slot.at = directive.body;
    return reader.read(slot, run);
  }
  // In the table of `flatten`, what is not an object is written `{$id, $value}`.
  if (hasReferences && '$id' in map && '$value' in map && Object.keys(map).length === 2) {
    slot.at = at.child('$value');
    return reader.read(slot, run);
  }
  return reader.readValue(slot, run);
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
  return (slot, run) => {
    const { at } = slot;
    if (at.value === null) return readNull(slot, run);
    const keys = isMap(at.value) ? run.marks.dataKeys(slot) : [];
    if (keys.length !== 1 || run.marks.nameOf(keys[0]) !== type.key) {
      return run.problems.mismatch(slot, describeType(type));
    }
    if (factsOf(at)?.replaces) slot.directive = '$replace';
    slot.at = at.child(keys[0]);
    slot.type = inner.type;
    return inner.read(slot, run);
  };
}
