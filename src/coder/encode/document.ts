import { writeTree } from '../../syntax/stringify.js';
import type { TDNode } from '../../tree/node.js';
import { ANY, toDescriptor, type Type } from '../../types/descriptor.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { rootType } from '../root-type.js';
import { DirectWriter } from './direct.js';
import { Encoder } from './encoder.js';

/** Encodes a caller's value as a whole document. */
export function encodeDocument(option: ResolvedOption, value: unknown, type: Type = ANY): TDNode {
  return new Encoder(option).run(value, rootType(option, toDescriptor(type), value));
}

/** Encodes a caller's value as text. */
export function encodeText(option: ResolvedOption, value: unknown, type: Type = ANY): string {
  const root = rootType(option, toDescriptor(type), value);
  const direct = DirectWriter.write(option, value, root);
  return direct ?? writeTree(new Encoder(option).run(value, root), option.writeOptions);
}
