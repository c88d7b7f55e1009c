import type { Key } from '../util/key.js';
import type { SimpleValue, TDNode } from './node.js';
import { isObject, typeOfData, type PlainObject } from '../util/plain.js';

/** A position in an output. The top value's parent stands for the document, at depth 0. */
export interface OutputPosition {
  readonly parent: OutputPosition | undefined;
  readonly key: Key;
  readonly depth: number;
}

/** A map or array that an output has begun. */
export interface Container extends OutputPosition {
  readonly isMap: boolean;
  isClosed: boolean;
}

/** Takes a document piece by piece, so that none of it has to be kept as a tree. */
export interface Output {
  /** Names the next value of a map. If none follows, the key is not written. */
  key(name: string): void;
  /** An output of text uses a number's `spelling`, if there is one. */
  simple(value: SimpleValue, spelling?: string): void;
  open(type: 'map' | 'array'): Container;
  /** Ends the innermost map or array. */
  close(): void;
  /** Where the next value will stand. */
  next(): OutputPosition;
  /** Adds a last entry to a map that has ended. */
  amend(map: Container, key: string, value: number): void;
}

/** How a tree is given to an output. */
export interface EmitHooks {
  /** Called for each map or array that is opened. */
  onOpen?: (node: TDNode, container: Container) => void;
  /** The spelling of a number, if it is not that of its value. */
  spell?: (node: TDNode) => string | undefined;
}

/** Writes a tree to an output. */
export function emitNode(output: Output, node: TDNode, hooks?: EmitHooks): void {
  const { type, children } = node;
  if (type === 'simple') return output.simple(node.value, hooks?.spell?.(node));
  const container = output.open(type);
  hooks?.onOpen?.(node, container);
  for (const child of children) {
    if (type === 'map') output.key(child.key as string);
    emitNode(output, child, hooks);
  }
  output.close();
}

/** Writes plain data to an output. */
export function emitData(output: Output, data: unknown): void {
  if (!isObject(data)) return output.simple(data as SimpleValue);
  output.open(typeOfData(data) as 'map' | 'array');
  if (Array.isArray(data)) for (const item of data) emitData(output, item);
  else {
    for (const key of Object.keys(data)) {
      output.key(key);
      emitData(output, (data as PlainObject)[key]);
    }
  }
  output.close();
}
