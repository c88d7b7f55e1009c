import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { itemType } from '../../types/kinds.js';
import { entriesWriter, itemLimit, sortByText } from './collections.js';
import type { Encoding, Write, WriterCompiler } from './encoding.js';
import { writeFiltered } from './filtering.js';
import { isWritten, EncodeFrame } from './frame.js';

/**
 * Writes a Map as an object if its keys survive a round trip as text, and otherwise as pairs. The
 * key 1 gives `{"1": …}` in `t.map(Number, String)`, but `[[1, …]]` without a type.
 */
export function mapWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const keyType = (type.args[0] ?? ANY).resolved;
  const keepsText =
    keyType.coders.length === 0 && (keyType.kind === 'any' || keyType.kind === 'class');
  const writeEntries = entriesWriter(compiler, type);
  return (frame, run) => {
    const keys = [...(frame.value as Map<unknown, unknown>).keys()];
    if (keepsText && keys.every((key) => typeof key === 'string')) return writeEntries(frame, run);
    const node = frame.hold();
    const count = itemLimit(run, keys.length);
    run.open(frame, 'array');
    keys.slice(0, count).forEach((key, index) => writePair(run, frame, key, keyType, index));
    if (run.settings.strictOrder) sortByText(node);
    const names = node.children.map((pair) => nameOfKey(pair.children[0], keyType));
    if (keyType !== ANY && new Set([...names, undefined]).size === names.length + 1) {
      const values = node.children.map((pair) => pair.children[1]);
      node.setType('map');
      values.forEach((value, i) => node.append(run.writtenKey(names[i] as string), value));
    }
    run.close(frame, keys.length - count);
  };
}

function writePair(
  run: Encoding,
  frame: EncodeFrame,
  key: unknown,
  keyType: TypeDescriptor,
  index: number,
): void {
  const value = (frame.value as Map<unknown, unknown>).get(key);
  if (value === null && run.settings.omitNull) return;
  const pair = frame.hold().append().setType('array');
  const [keyNode, valueNode] = [pair.append(), pair.append()];
  const keyFrame = new EncodeFrame(
    frame,
    undefined,
    keyNode,
    key ?? null,
    keyType,
    frame.cursor.forMapKeys().under(frame.judge(index).scope),
  );
  run.compiler.writerOf(keyType).write(keyFrame, run);
  // A filter sees a key under the name that it is written as, and under its own text. These differ
  // if a coder writes the key.
  const written = keyNode.type === 'simple' ? keyNode.text : undefined;
  const own = isObject(key) ? written : String(key);
  const name = written ?? own ?? index;
  const verdict = frame.judge(name, own === name ? undefined : own, { value });
  const type = itemType(frame.type, name);
  writeFiltered(run, new EncodeFrame(frame, name, valueNode, value, type, verdict.cursor), verdict);
  if (!isWritten(keyNode) || !isWritten(valueNode)) frame.hold().dropLast();
}

// The text of a written key, if that text decodes to the same key. A coder may tell 1 from "1", so
// only a type that converts text, such as Number, may have keys that are not strings.
function nameOfKey({ value, text }: TDNode, keyType: TypeDescriptor): string | undefined {
  if (keyType.kind === 'any' && keyType.coders.length === 0) return undefined;
  const converts =
    keyType.members !== undefined || keyType.class === Number || keyType.class === Boolean;
  const survivesAsText = typeof value === 'string' || (converts && value !== null);
  return survivesAsText ? text : undefined;
}
