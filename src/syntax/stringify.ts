import {
  Budget,
  DEFAULT_LIMITS,
  limitError,
  withinEngineLimits,
  type SizeLimits,
} from '../tree/limits.js';
import { TDNode } from '../tree/node.js';
import { checkSettings, is } from '../tree/rules.js';
import { isIdentifier, spellLiteral, spellString } from './spelling.js';
import { WRITE_RULES, type WriteOptions } from './write-options.js';

const RULES = { ...WRITE_RULES, maxObjects: is.limit, maxValues: is.limit };

/** Writes plain data or a node for people: bare keys, 2 spaces, back quotes for multi-line text. */
export function stringify(value: unknown, options: WriteOptions & SizeLimits = {}): string {
  const checked = checkSettings(options, RULES, 'write option');
  return writeTree(
    value instanceof TDNode ? value : new TDNode().setValueWithin(value, new Budget(checked)),
    checked,
  );
}

/** Writes a tree with options that are known to be valid. */
export function writeTree(root: TDNode, options: WriteOptions): string {
  return new Writer(options).writeDocument(root);
}

/** Writes nodes in one style. */
export class Writer {
  private readonly maxDepth: number;

  /** `indent` is one level of indentation; without any, everything is on one line. */
  constructor(
    private readonly options: WriteOptions,
    private readonly indent: string = ' '.repeat(options.indentFactor ?? 2),
    private readonly colon: string = indent ? ': ' : ':',
    private readonly comma: string = ',',
  ) {
    this.maxDepth = options.maxDepth ?? DEFAULT_LIMITS.maxDepth;
  }

  /** Writes a whole document. */
  writeDocument(root: TDNode): string {
    if (root.type === 'simple' && root.value === undefined) return '';
    const lineStart = this.indent && '\n';
    if (!this.options.omitRootBrackets || root.children.length === 0) {
      return this.writeValue(root, lineStart);
    }
    // The comma is what makes a single top value an array.
    const needsComma = root.type === 'array' && root.children.length === 1;
    const entries = withinEngineLimits(() => this.entries(root, lineStart, 1));
    return entries + (needsComma ? ',' : this.lastComma());
  }

  /** Writes a value. `lineStart` is the line end and indentation of the line that it starts on. */
  writeValue(node: TDNode, lineStart: string, depth = 1): string {
    return withinEngineLimits(() => this.value(node, lineStart, depth));
  }

  /** Writes a key and its colon. */
  writeKey(key: string): string {
    const { alwaysQuoteName, quoteChar } = this.options;
    const isBare = !alwaysQuoteName && isIdentifier(key);
    return (isBare ? key : spellString(key, quoteChar, false)) + this.colon;
  }

  private value(node: TDNode, lineStart: string, depth: number): string {
    if (node.type === 'simple') {
      const { value } = node;
      if (typeof value !== 'string') return spellLiteral(value);
      return spellString(value, this.options.quoteChar, this.indent !== '');
    }
    if (depth > this.maxDepth) {
      throw limitError('maxDepth', this.maxDepth, 'nested too deeply', { path: node.path });
    }
    const isMap = node.type === 'map';
    if (node.children.length === 0) return isMap ? '{}' : '[]';
    const inner = lineStart + this.indent;
    const body = inner + this.entries(node, inner, depth) + this.lastComma() + lineStart;
    return isMap ? `{${body}}` : `[${body}]`;
  }

  private entries({ type, children }: TDNode, lineStart: string, depth: number): string {
    const separator = this.comma + lineStart;
    let text = '';
    for (let i = 0; i < children.length; i++) {
      if (i > 0) text += separator;
      if (type === 'map') text += this.writeKey(children[i].key as string);
      text += this.value(children[i], lineStart, depth + 1);
    }
    return text;
  }

  private lastComma(): string {
    return this.options.trailingComma && this.indent ? this.comma : '';
  }
}
