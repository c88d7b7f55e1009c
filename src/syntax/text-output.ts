import { pathOf, type Key } from '../tree/key.js';
import { DEFAULT_LIMITS, limitError, withinEngineLimits } from '../tree/limits.js';
import type { SimpleValue } from '../tree/node.js';
import type { Output } from '../tree/output.js';
import { isIdentifier, spellLiteral, spellString } from './spelling.js';
import type { QuoteChar, WriteOptions } from './write-options.js';

const CHUNK_LENGTH = 16_384;
const MOST_KEYS_REMEMBERED = 256;

/** One way to lay out and spell text. */
export class TextStyle {
  readonly maxDepth: number;
  readonly quoteChar: QuoteChar | undefined;
  private readonly keyTexts = new Map<string, string>();

  /** `indent` is one level of indentation; without any, everything is on one line. */
  constructor(
    readonly options: WriteOptions,
    readonly indent: string = ' '.repeat(options.indentFactor ?? 2),
    private readonly colon: string = indent ? ': ' : ':',
    readonly comma: string = ',',
  ) {
    this.maxDepth = options.maxDepth ?? DEFAULT_LIMITS.maxDepth;
    this.quoteChar = options.quoteChar;
  }

  /**
   * The text of what a function writes. `lineStart` is the line end and indentation of the line
   * that it starts on.
   */
  write(emit: (output: Output) => void, lineStart: string = this.indent && '\n'): string {
    const output = new TextOutput(this, lineStart);
    return withinEngineLimits(() => (emit(output), output.finished + output.text));
  }

  /** Writes a key and its colon. */
  writeKey(key: string): string {
    let text = this.keyTexts.get(key);
    if (text === undefined) {
      const isBare = !this.options.alwaysQuoteName && isIdentifier(key);
      text = (isBare ? key : spellString(key, this.quoteChar, false)) + this.colon;
      if (this.keyTexts.size < MOST_KEYS_REMEMBERED && key.length < 100)
        this.keyTexts.set(key, text);
    }
    return text;
  }
}

// A map or array that is being written; the outermost is the document itself.
interface Level {
  parent: Level | undefined;
  key: Key;
  depth: number;
  isMap: boolean;
  hasBrackets: boolean;
  count: number;
  /** The line end and indentation before each member. */
  lineStart: string;
}

class TextOutput implements Output {
  finished = '';
  text = '';
  private name = '';
  private level: Level;

  constructor(
    private readonly style: TextStyle,
    lineStart: string,
  ) {
    this.level = {
      parent: undefined,
      key: '',
      depth: 0,
      isMap: false,
      hasBrackets: false,
      count: 0,
      lineStart,
    };
  }

  key(name: string): void {
    this.name = name;
  }

  simple(value: SimpleValue): void {
    const { quoteChar, indent } = this.style;
    if (typeof value === 'string') this.put(spellString(value, quoteChar, indent !== ''));
    else if (value !== undefined || this.level.parent) this.put(spellLiteral(value));
  }

  open(type: 'map' | 'array'): void {
    const { level: parent, style } = this;
    const isMap = type === 'map';
    const depth = parent.depth + 1;
    const key = parent.isMap ? this.name : parent.count;
    const hasBrackets = depth > 1 || !style.options.omitRootBrackets;
    const lineStart = hasBrackets ? parent.lineStart + style.indent : parent.lineStart;
    if (hasBrackets) this.put(isMap ? '{' : '[');
    this.level = { parent, key, depth, isMap, hasBrackets, count: 0, lineStart };
    if (depth > style.maxDepth) {
      const path = pathOf(this.level).slice(1);
      throw limitError('maxDepth', style.maxDepth, 'nested too deeply', { path });
    }
  }

  close(): void {
    const { isMap, hasBrackets, count, parent } = this.level;
    const { options, indent, comma } = this.style;
    const closer = isMap ? '}' : ']';
    const lastComma = options.trailingComma && indent ? comma : '';
    this.level = parent as Level;
    if (hasBrackets) this.text += count === 0 ? closer : lastComma + this.level.lineStart + closer;
    else if (count === 0) this.text += isMap ? '{}' : '[]';
    // The comma is what makes a single top value an array.
    else this.text += count === 1 && !isMap ? ',' : lastComma;
  }

  private put(text: string): void {
    const { level, style } = this;
    const isFirst = level.count++ === 0;
    if (!isFirst) this.text += style.comma;
    if (level.hasBrackets || !isFirst) this.text += level.lineStart;
    this.text += level.isMap ? style.writeKey(this.name) + text : text;
    if (this.text.length < CHUNK_LENGTH) return;
    // A match makes the engine join the pieces now. Kept to the end, they would be most of the
    // garbage collector's work.
    /^/.test(this.text);
    this.finished += this.text;
    this.text = '';
  }
}
