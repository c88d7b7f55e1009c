import type { TextStyle } from '../../syntax/text-output.js';
import { withinEngineLimits } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { DataOutput, emitNode, type Output } from '../../tree/output.js';
import { ANY, toDescriptor, type Type, type TypeDescriptor } from '../../types/descriptor.js';
import { withOwnErrors } from '../callback.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { rootType } from '../root-type.js';
import { writerCompiler } from './compile.js';
import { Encoding } from './encoding.js';
import { heldBy } from './member.js';
import { WritePlace } from './place.js';
import { cutStrings } from './truncate.js';

/** Encodes a caller's value as text, by default in the option's style. */
export function encodeText(
  option: ResolvedOption,
  value: unknown,
  type: Type = ANY,
  style: TextStyle = option.textStyle,
): string {
  return style.write((output) => writeDocument(option, value, type, output));
}

/** Encodes a caller's value as generic objects and lists. */
export function encodePlain(option: ResolvedOption, value: unknown, type: Type = ANY): unknown {
  const output = new DataOutput();
  withinEngineLimits(() => writeDocument(option, value, type, output));
  return output.data;
}

/** Encodes a value as a tree, with no root name. A scope of its own replaces the option's filters. */
export function encodeTree(
  option: ResolvedOption,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope = option.rootScope,
): TDNode {
  const run = new Encoding(writerCompiler(option), new DataOutput());
  const place = new WritePlace(undefined, undefined, new TDNode(), value, type, scope);
  return withinEngineLimits(() => writeRoot(run, place)) as TDNode;
}

function writeDocument(
  option: ResolvedOption,
  value: unknown,
  declared: Type,
  output: Output,
): void {
  const { dedupWithRef, flatten, truncate } = option.settings;
  const type = rootType(option, toDescriptor(declared), value);
  const place = new WritePlace(undefined, undefined, undefined, value, type, option.rootScope);
  // An id is added to what was written long before, and any string may have to be cut.
  if (dedupWithRef || flatten || truncate?.stringLength !== undefined) place.hold();
  const root = writeRoot(new Encoding(writerCompiler(option), output), place);
  if (root) emitNode(output, root);
}

// Gives the finished tree, unless the value has gone straight to the output.
function writeRoot(run: Encoding, place: WritePlace): TDNode | undefined {
  const { compiler, references, settings } = run;
  return withOwnErrors(() => {
    compiler.writerOf(place.type).write(place, run);
    const top = heldBy(place);
    if (!top) return undefined;
    const root = references.writeTable(top, (entry) =>
      compiler.writerOf(entry.type).writeValue(entry, run),
    );
    cutStrings(root, settings.truncate?.stringLength);
    references.link(root, place);
    return root;
  });
}
