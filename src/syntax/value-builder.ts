import { setOwn, type PlainObject } from '../util/plain.js';
import type { Builder } from './builder.js';
import type { Scanner } from './scanner.js';

type Container = PlainObject | unknown[];

/** Builds plain values. Of duplicate keys the last wins. */
export class ValueBuilder implements Builder {
  /** The top entries of the document. */
  readonly root: Container;
  private current: Container;
  private readonly outer: Container[] = [];

  constructor(private readonly scanner: Scanner) {
    this.root = this.current = scanner.rootIsMap ? {} : [];
  }

  open(isMap: boolean): void {
    const container = isMap ? {} : [];
    this.add(container);
    this.outer.push(this.current);
    this.current = container;
  }

  close(): void {
    this.current = this.outer.pop() as Container;
  }

  simple(): void {
    this.add(this.scanner.value);
  }

  private add(value: unknown): void {
    const { current } = this;
    if (Array.isArray(current)) current.push(value);
    else setOwn(current, this.scanner.key, value);
  }
}
