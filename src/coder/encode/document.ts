import { writeTree } from '../../syntax/stringify.js';
import type { TDNode } from '../../tree/node.js';
import { ANY, toDescriptor, type Type } from '../../types/descriptor.js';
import type { Setup } from '../option/setup.js';
import { rootType } from '../root-type.js';
import { DirectWriter } from './direct.js';
import { Encoder } from './encoder.js';

/** Encodes a caller's value as a whole document. */
export function encodeDocument(setup: Setup, value: unknown, type: Type = ANY): TDNode {
  return new Encoder(setup).run(value, rootType(setup, toDescriptor(type), value));
}

/** Encodes a caller's value as text. */
export function encodeText(setup: Setup, value: unknown, type: Type = ANY): string {
  const root = rootType(setup, toDescriptor(type), value);
  const direct = DirectWriter.write(setup, value, root);
  return direct ?? writeTree(new Encoder(setup).run(value, root), setup.writeOptions);
}
