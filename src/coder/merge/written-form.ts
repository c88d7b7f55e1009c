import { unlessRefused } from '../../errors/error.js';
import type { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { encodeTree } from '../encode/document.js';
import type { DocumentPart } from '../encode/encoding.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedOption } from '../registry/resolved-option.js';

export type { DocumentPart };

/**
 * What `encode` writes for a value in memory; undefined if `encode` refuses the value. This is the
 * only way from decoding to the encoder.
 *
 * A merge compares the written form of an old value with the document. Under `dateFormat: 'yyyy'`,
 * a client that sends back `"2020"` has not changed the old Date, which so keeps its month and day.
 */
export function writtenForm(
  option: ResolvedOption,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope,
  part?: DocumentPart,
): TDNode | undefined {
  return unlessRefused(() => encodeTree(option, value, type, scope, part));
}
