import type { SimpleValue, TDNode } from './node.js';
import { isObject, setOwn, typeOfData, type PlainObject } from './plain.js';

/** Takes a document piece by piece, so that none of it has to be kept as a tree. */
export interface Output {
  /** Names the next value of a map. If none follows, the key is not written. */
  key(name: string): void;
  simple(value: SimpleValue): void;
  open(type: 'map' | 'array'): void;
  /** Ends the innermost map or array. */
  close(): void;
}

/** Gives an output a tree. */
export function emitNode(output: Output, { type, value, children }: TDNode): void {
  // The encoder keeps a long typed array in one node.
  if (type === 'simple') return emitData(output, value);
  output.open(type);
  for (const child of children) {
    if (type === 'map') output.key(child.key as string);
    emitNode(output, child);
  }
  output.close();
}

/** Gives an output plain data. */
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

/** Makes plain data. */
export class DataOutput implements Output {
  private readonly top: unknown[] = [];
  private readonly containers: (PlainObject | unknown[])[] = [this.top];
  private name = '';

  /** What has been written; undefined if nothing has. */
  get data(): unknown {
    return this.top[0];
  }

  key(name: string): void {
    this.name = name;
  }

  simple(value: unknown): void {
    const container = this.containers[this.containers.length - 1];
    if (Array.isArray(container)) container.push(value);
    else setOwn(container, this.name, value);
  }

  open(type: 'map' | 'array'): void {
    const container = type === 'map' ? {} : [];
    this.simple(container);
    this.containers.push(container);
  }

  close(): void {
    this.containers.pop();
  }
}
