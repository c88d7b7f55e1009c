import { pathOf } from '../util/key.js';
import { DEFAULT_LIMITS, limitError, withinEngineLimits } from '../errors/limits.js';
import type { SimpleValue } from '../tree/node.js';
import type { Container, Output, OutputPosition } from '../tree/output.js';
import { isIdentifier, spellLiteral, spellString } from './spelling.js';
import type { QuoteChar, WriteOptions } from './write-options.js';

const CHUNK_LENGTH = 16_384;
const MOST_KEYS_REMEMBERED = 256;

/** One way to lay out and spell text. */
export class TextStyle {
  readonly maxDepth: number;
  readonly quoteChar: QuoteChar | undefined;
  /** What follows the last member of an indented map or array. */
  readonly lastComma: string;
  private readonly keyTexts = new Map<string, string>();
  private readonly laterKeyTexts = new Map<string, string>();

  /** `indent` is one level of indentation; without any, everything is on one line. */
  constructor(
    readonly options: WriteOptions,
    readonly indent: string = ' '.repeat(options.indentFactor ?? 2),
    private readonly colon: string = indent ? ': ' : ':',
    readonly comma: string = ',',
  ) {
    this.maxDepth = options.maxDepth ?? DEFAULT_LIMITS.maxDepth;
    this.quoteChar = options.quoteChar;
    this.lastComma = options.trailingComma && indent ? comma : '';
  }

  /**
   * The text of what a function writes. `lineStart` is the line end and indentation of the line
   * that it starts on.
   */
  write(emit: (output: Output) => void, lineStart: string = this.indent && '\n'): string {
    const output = new TextOutput(this, lineStart);
    return withinEngineLimits(() => (emit(output), output.finish()));
  }

  /** Writes a key and its colon, behind a comma if asked. */
  writeKey(key: string, hasComma = false): string {
    const known = hasComma ? this.laterKeyTexts : this.keyTexts;
    let text = known.get(key);
    if (text === undefined) {
      const isBare = !this.options.alwaysQuoteName && isIdentifier(key);
      const name = isBare ? key : spellString(key, this.quoteChar, false);
      // `join` makes one flat string, where `+` would make a rope of three.
      text = [hasComma ? this.comma : '', name, this.colon].join('');
      if (known.size < MOST_KEYS_REMEMBERED && key.length < 100) known.set(key, text);
    }
    return text;
  }
}

// A map or array that is being written; the outermost is the document itself.
interface Level extends Container {
  readonly parent: Level | undefined;
  hasBrackets: boolean;
  count: number;
  /** The line end and indentation before each member. */
  lineStart: string;
  /** The offset in the text just past its last member. */
  end: number;
}

class TextOutput implements Output {
  private finished = '';
  private text = '';
  private readonly amendments: { offset: number; text: string }[] = [];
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
      isClosed: false,
      end: 0,
    };
  }

  key(name: string): void {
    this.name = name;
  }

  simple(value: SimpleValue, spelling?: string): void {
    const { quoteChar, indent } = this.style;
    if (typeof value === 'string') this.put(spellString(value, quoteChar, indent !== ''));
    else if (value !== undefined || this.level.parent) this.put(spelling ?? spellLiteral(value));
  }

  open(type: 'map' | 'array'): Container {
    const { level: parent, style } = this;
    const isMap = type === 'map';
    const depth = parent.depth + 1;
    const key = parent.isMap ? this.name : parent.count;
    const hasBrackets = depth > 1 || !style.options.omitRootBrackets;
    const lineStart = hasBrackets ? parent.lineStart + style.indent : parent.lineStart;
    if (hasBrackets) this.put(isMap ? '{' : '[');
    this.level = {
      parent,
      key,
      depth,
      isMap,
      hasBrackets,
      count: 0,
      lineStart,
      isClosed: false,
      end: 0,
    };
    if (depth > style.maxDepth) {
      const path = pathOf(this.level).slice(1);
      throw limitError('maxDepth', style.maxDepth, 'nested too deeply', { path });
    }
    return this.level;
  }

  close(): void {
    const { level } = this;
    const { isMap, hasBrackets, count } = level;
    level.isClosed = true;
    level.end = this.finished.length + this.text.length;
    this.level = level.parent as Level;
    if (hasBrackets) {
      this.text += (count > 0 && this.style.indent ? this.ending(level) : '') + (isMap ? '}' : ']');
    } else if (count === 0) this.text += isMap ? '{}' : '[]';
    // The comma is what makes a single top value an array.
    else this.text += count === 1 && !isMap ? ',' : this.style.lastComma;
  }

  next(): OutputPosition {
    const { level: parent } = this;
    return { parent, key: parent.isMap ? this.name : parent.count, depth: parent.depth + 1 };
  }

  amend(map: Container, key: string, value: number): void {
    const level = map as Level;
    const entry = level.lineStart + this.style.writeKey(key) + value;
    const text = level.count > 0 ? this.style.comma + entry : entry + this.ending(level);
    this.amendments.push({ offset: level.end, text });
  }

  finish(): string {
    const whole = this.finished + this.text;
    let [amended, done] = ['', 0];
    for (const { offset, text } of this.amendments.sort((a, b) => a.offset - b.offset)) {
      amended += whole.slice(done, offset) + text;
      done = offset;
    }
    return done === 0 ? whole : amended + whole.slice(done);
  }

  // What stands between the last member and the closing bracket.
  private ending({ parent }: Level): string {
    return this.style.lastComma + (parent as Level).lineStart;
  }

  private put(text: string): void {
    const { level, style } = this;
    const isFirst = level.count++ === 0;
    if (level.lineStart) {
      this.text +=
        (isFirst ? '' : style.comma) + (level.hasBrackets || !isFirst ? level.lineStart : '');
      this.text += level.isMap ? style.writeKey(this.name) + text : text;
    } else if (level.isMap) this.text += style.writeKey(this.name, !isFirst) + text;
    else this.text += isFirst ? text : style.comma + text;
    if (this.text.length < CHUNK_LENGTH) return;
    // Running a regular expression makes the engine flatten the rope now. Keeping all its pieces
    // until the end would be most of the garbage collector's work.
    /^/.test(this.text);
    this.finished += this.text;
    this.text = '';
  }
}
