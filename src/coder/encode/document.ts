import type { TextStyle } from '../../syntax/text-output.js';
import { DataOutput } from '../../tree/data-output.js';
import { withinEngineLimits } from '../../errors/limits.js';
import { TDNode } from '../../tree/node.js';
import type { Output } from '../../tree/output.js';
import { ANY, toDescriptor, type Type, type TypeDescriptor } from '../../types/descriptor.js';
import { withOwnErrors } from '../../errors/callback.js';
import { rootType } from '../choice/root-type.js';
import { Cursor } from '../cursor/cursor.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { writerCompiler } from './compile.js';
import { Encoding, type DocumentPart, type WriterCompiler } from './encoding.js';
import { EncodeFrame } from './frame.js';
import { heldBy } from './member.js';

/** Encodes a caller's value as text, by default in the option's style. */
export function encodeText(
  option: ResolvedOption,
  value: unknown,
  type: Type = ANY,
  style: TextStyle = option.textStyle,
): string {
  return style.write((output) => writeDocument(option, value, type, output));
}

/** Encodes a caller's value as plain objects and lists. */
export function encodePlain(option: ResolvedOption, value: unknown, type: Type = ANY): unknown {
  const output = new DataOutput();
  withinEngineLimits(() => writeDocument(option, value, type, output));
  return output.top[0];
}

/**
 * Encodes a value as a tree, with no root name. A given `scope` replaces the option's filters.
 * `part` is for a value that stands inside a larger document.
 */
export function encodeTree(
  option: ResolvedOption,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope = option.rootScope,
  part?: DocumentPart,
): TDNode {
  const frame = new EncodeFrame(
    undefined,
    undefined,
    new TDNode(),
    value,
    type,
    Cursor.root(option, scope),
  );
  return withinEngineLimits(() =>
    writeRoot(writerCompiler(option), frame, new DataOutput(), part),
  ) as TDNode;
}

function writeDocument(
  option: ResolvedOption,
  value: unknown,
  declared: Type,
  output: Output,
): void {
  const type = rootType(option, toDescriptor(declared), value);
  const compiler = writerCompiler(option);
  writeRoot(
    compiler,
    new EncodeFrame(undefined, undefined, undefined, value, type, compiler.root),
    output,
  );
}

// Returns the tree, if the value was buffered as one.
function writeRoot(
  compiler: WriterCompiler,
  frame: EncodeFrame,
  output: Output,
  part?: DocumentPart,
): TDNode | undefined {
  const run = new Encoding(compiler, output, part);
  return withOwnErrors(() => {
    if (run.settings.flatten) frame.hold();
    compiler.writerOf(frame.type).write(frame, run);
    const top = heldBy(frame);
    if (!top) return undefined;
    const root = run.references.writeTable(top, (entry) =>
      compiler.writerOf(entry.type).writeValue(entry, run),
    );
    run.release(root);
    return root;
  });
}
