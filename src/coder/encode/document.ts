import type { TextStyle } from '../../syntax/text-output.js';
import { DataOutput } from '../../tree/data-output.js';
import { withinEngineLimits } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import type { Output } from '../../tree/output.js';
import { ANY, toDescriptor, type Type, type TypeDescriptor } from '../../types/descriptor.js';
import { withOwnErrors } from '../callback.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { rootType } from '../root-type.js';
import { writerCompiler } from './compile.js';
import { Encoding } from './encoding.js';
import { heldBy } from './member.js';
import { WritePlace } from './place.js';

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
  return output.top[0];
}

/** Encodes a value as a tree, with no root name. A scope of its own replaces the option's filters. */
export function encodeTree(
  option: ResolvedOption,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope = option.rootScope,
): TDNode {
  const place = new WritePlace(undefined, undefined, new TDNode(), value, type, scope);
  return withinEngineLimits(() => writeRoot(option, place, new DataOutput())) as TDNode;
}

function writeDocument(
  option: ResolvedOption,
  value: unknown,
  declared: Type,
  output: Output,
): void {
  const type = rootType(option, toDescriptor(declared), value);
  writeRoot(
    option,
    new WritePlace(undefined, undefined, undefined, value, type, option.rootScope),
    output,
  );
}

// Gives the tree, if the value was held back as one.
function writeRoot(option: ResolvedOption, place: WritePlace, output: Output): TDNode | undefined {
  const compiler = writerCompiler(option);
  const run = new Encoding(compiler, output);
  return withOwnErrors(() => {
    if (option.settings.flatten) place.hold();
    compiler.writerOf(place.type).write(place, run);
    const top = heldBy(place);
    if (!top) return undefined;
    const root = run.references.writeTable(top, (entry) =>
      compiler.writerOf(entry.type).writeValue(entry, run),
    );
    run.release(root);
    return root;
  });
}
