import type { Container, Output, OutputPosition } from './output.js';
import { setOwn, type PlainObject } from '../util/plain.js';

interface DataContainer extends Container {
  readonly parent: DataContainer | undefined;
  readonly data: PlainObject | unknown[];
}

/** Makes plain data. */
export class DataOutput implements Output {
  /** Holds the top value, once that has been written. */
  readonly top: unknown[] = [];
  private current: DataContainer = {
    parent: undefined,
    key: '',
    depth: 0,
    isMap: false,
    isClosed: false,
    data: this.top,
  };
  private name = '';

  key(name: string): void {
    this.name = name;
  }

  simple(value: unknown): void {
    const { data } = this.current;
    if (Array.isArray(data)) data.push(value);
    else setOwn(data, this.name, value);
  }

  open(type: 'map' | 'array'): Container {
    const { key, depth } = this.next();
    const isMap = type === 'map';
    const data = isMap ? {} : [];
    this.simple(data);
    this.current = { parent: this.current, key, depth, isMap, isClosed: false, data };
    return this.current;
  }

  close(): void {
    this.current.isClosed = true;
    this.current = this.current.parent as DataContainer;
  }

  next(): OutputPosition {
    const { current: parent } = this;
    return {
      parent,
      key: Array.isArray(parent.data) ? parent.data.length : this.name,
      depth: parent.depth + 1,
    };
  }

  amend(map: Container, key: string, value: number): void {
    setOwn((map as DataContainer).data as PlainObject, key, value);
  }
}
