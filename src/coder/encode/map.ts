import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { itemType } from '../../types/kinds.js';
import { entriesWriter, itemLimit, sortByText } from './collections.js';
import type { Encoding, Write, WriterCompiler } from './encoding.js';
import { writeFiltered } from './filtering.js';
import { isWritten, WritePlace } from './place.js';

/** Writes a Map as an object if its keys come back from text as they were, and else as pairs. */
export function mapWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const keyType = (type.args[0] ?? ANY).resolved;
  const keepsText =
    keyType.coders.length === 0 && (keyType.kind === 'any' || keyType.kind === 'class');
  const writeEntries = entriesWriter(compiler, type);
  return (place, run) => {
    const keys = [...(place.value as Map<unknown, unknown>).keys()];
    if (keepsText && keys.every((key) => typeof key === 'string')) return writeEntries(place, run);
    const node = place.hold();
    const count = itemLimit(run, keys.length);
    run.open(place, 'array');
    keys.slice(0, count).forEach((key, index) => writePair(run, place, key, keyType, index));
    if (run.settings.strictOrder) sortByText(node);
    const names = node.children.map((pair) => nameOfKey(pair.children[0], keyType));
    if (keyType !== ANY && new Set([...names, undefined]).size === names.length + 1) {
      const values = node.children.map((pair) => pair.children[1]);
      node.setType('map');
      values.forEach((value, i) => node.append(run.writtenKey(names[i] as string), value));
    }
    run.close(place, keys.length - count);
  };
}

function writePair(
  run: Encoding,
  place: WritePlace,
  key: unknown,
  keyType: TypeDescriptor,
  index: number,
): void {
  const value = (place.value as Map<unknown, unknown>).get(key);
  if (value === null && run.settings.omitNull) return;
  const pair = place.hold().append().setType('array');
  const [keyNode, valueNode] = [pair.append(), pair.append()];
  const keyPlace = new WritePlace(
    place,
    undefined,
    keyNode,
    key ?? null,
    keyType,
    place.judge(index).scope,
  );
  run.compiler.writerOf(keyType).write(keyPlace, run);
  // A filter sees a key under the name that it is written as, and under its own.
  const written = keyNode.type === 'simple' ? keyNode.text : undefined;
  const own = isObject(key) ? written : String(key);
  const name = written ?? own ?? index;
  const verdict = place.judge(name, own === name ? undefined : own);
  const type = itemType(place.type, name);
  writeFiltered(run, new WritePlace(place, name, valueNode, value, type, verdict.scope), verdict);
  if (!isWritten(keyNode) || !isWritten(valueNode)) place.hold().dropLast();
}

// A coder may tell 1 from "1", so only the declared types that convert text may have number keys.
function nameOfKey({ value, text }: TDNode, keyType: TypeDescriptor): string | undefined {
  if (keyType.kind === 'any' && keyType.coders.length === 0) return undefined;
  const converts =
    keyType.members !== undefined || keyType.class === Number || keyType.class === Boolean;
  return typeof value === 'string' || (converts && value !== null) ? text : undefined;
}
