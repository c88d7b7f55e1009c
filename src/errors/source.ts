import { printable } from '../util/printable.js';

/** A place in a text. Both count from 1; columns count UTF-16 units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** Where a text came from. */
export interface SourceOrigin {
  file?: string;
  /** The environment variable that held the text. */
  env?: string;
  /** The command-line flag that held the text. */
  flag?: string;
  /** Whether another parser read the file, so that its values have no lines. */
  isForeign?: boolean;
  /** The position of the text's first character, if it is a piece of a longer input. */
  start?: Position;
}

const FRAME_REACH = 60;

/** A text and its origin. Nodes keep offsets into it; lines are worked out only when asked. */
export class Source {
  // Private, so that logging a node does not print a whole file of secrets.
  readonly #text: string;
  #lineStarts: number[] | undefined;

  constructor(
    text: string,
    readonly origin: SourceOrigin = {},
  ) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }

  /** The line and column of an offset. */
  position(offset: number): Position {
    const { index, start } = this.lineAt(offset);
    const first = this.origin.start ?? { line: 1, column: 1 };
    const column = Math.max(0, offset - start) + (index === 0 ? first.column : 1);
    return { line: first.line + index, column };
  }

  /** A part of the text, whose positions are those that it has here. */
  slice(start: number, end: number): Source {
    return new Source(this.#text.slice(start, end), {
      ...this.origin,
      start: this.position(start),
    });
  }

  /** The line around an offset, with a caret under it. */
  frame(offset: number): string {
    const { start } = this.lineAt(offset);
    const from = Math.max(start, offset - FRAME_REACH);
    const show = (text: string): string => printable(text.replaceAll('\t', ' '));
    const before = (from > start ? '…' : '') + show(this.#text.slice(from, offset));
    const [rest] = this.#text.slice(offset, offset + FRAME_REACH + 1).split(/[\r\n]/);
    const after = show(rest.length > FRAME_REACH ? `${rest.slice(0, -1)}…` : rest);
    const line = String(this.position(offset).line);
    const caret = `${' '.repeat(line.length)} | ${' '.repeat(before.length)}^`;
    return `${line} | ${before}${after}\n${caret}`;
  }

  // A BOM takes no column, but only the start of a whole input can have one.
  private firstOffset(): number {
    const { line = 1, column = 1 } = this.origin.start ?? {};
    return Number(line === 1 && column === 1 && this.#text.startsWith('\ufeff'));
  }

  private lineAt(offset: number): { index: number; start: number } {
    const starts = (this.#lineStarts ??= findLineStarts(this.#text, this.firstOffset()));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { index: low, start: starts[low] };
  }
}

function findLineStarts(text: string, firstOffset: number): number[] {
  const starts = [firstOffset];
  for (let i = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (char === 0x0a || (char === 0x0d && text.charCodeAt(i + 1) !== 0x0a)) starts.push(i + 1);
  }
  return starts;
}
