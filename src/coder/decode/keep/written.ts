import { unlessRefused } from '../../../errors/error.js';
import type { TDNode } from '../../../tree/node.js';
import { isObject } from '../../../util/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { encodeTree } from '../../encode/document.js';
import type { DocumentPart } from '../../encode/encoding.js';
import type { Scope } from '../../filter/scope.js';
import type { Decoding } from '../decoding.js';
import { secrecyAt } from '../secrecy.js';
import type { DecodeSlot } from '../slot.js';
import { formerOf } from './former.js';

// To know what a client has left unchanged, a merge asks what `encode` writes for the old value.

// An object that `toJSON` or `unwrap` replaces counts against the limit, but takes no characters.
const UNWRITTEN_OBJECTS = 16;

/** What `encode` writes for an old value of the target. Undefined if that fails. */
export function writtenForm(
  { compiler }: Decoding,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope,
  part?: DocumentPart,
): TDNode | undefined {
  return unlessRefused(() => encodeTree(compiler.option, value, type, scope, part));
}

/** The `writtenForm` of the old value of a slot. `signature` is that of the data to compare with. */
export function writtenAt(
  run: Decoding,
  slot: DecodeSlot,
  value: unknown,
  signature?: string,
): TDNode | undefined {
  const { option } = run.compiler;
  const { scope } = secrecyAt(option, slot, option.rootScope);
  const part = partBelow(run, slot.outer, slot.at.path.length, signature?.length);
  return writtenForm(run, value, slot.type, scope, part);
}

/**
 * The surroundings of a value below `owner`, at a depth of the document. A value with more objects
 * than `longestText` has characters cannot match that text, so a large graph is not written out.
 */
export function partBelow(
  run: Decoding,
  owner: DecodeSlot | undefined,
  depth: number,
  longestText?: number,
): DocumentPart {
  const owners = new Map<unknown, number>();
  for (let at = owner; at; at = at.outer) {
    const [former, levels] = [formerOf(run, at), depth - at.at.path.length];
    if (isObject(former) && levels > 0) owners.set(former, levels);
  }
  return { owners, maxObjects: longestText && longestText + UNWRITTEN_OBJECTS };
}
