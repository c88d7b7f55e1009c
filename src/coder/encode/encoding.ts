import type { Key } from '../../util/key.js';
import { Budget, limitError } from '../../errors/limits.js';
import type { SimpleValue, TDNode } from '../../tree/node.js';
import type { Output } from '../../tree/output.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Cursor } from '../cursor/cursor.js';
import { escapeKey } from '../data/meta-keys.js';
import type { ICoder } from '../option/icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { EncodeFrame } from './frame.js';
import { References } from './references.js';
import { CUT_KEY, cutMark, cutString, cutStrings } from './truncate.js';

/** Writes a frame's value. If the function writes nothing, the value is left out. */
export type Write = (frame: EncodeFrame, run: Encoding) => void;

/** Writes the values of one declared type under one option. */
export interface Writer {
  readonly type: TypeDescriptor;
  /** Whether a string, number, boolean or null needs no coder, name or wrapper. */
  readonly takesSimple: boolean;
  /** The text of a Date, if it needs no frame, name or wrapper. */
  usualText(value: object): string | undefined;
  /** Writes the value, or a reference to it. */
  write(frame: EncodeFrame, run: Encoding): void;
  /** Writes the value itself, and its type's name. */
  writeValue(frame: EncodeFrame, run: Encoding): void;
  /** Writes with the next coder that has not been tried yet, or else by the value's structure. */
  writeDefault(frame: EncodeFrame, run: Encoding, used: readonly ICoder[]): void;
}

/** Compiles and caches the writers of one option. */
export interface WriterCompiler {
  readonly option: ResolvedOption;
  /** The cursor at the root of a document. */
  readonly root: Cursor;
  writerOf(type: TypeDescriptor): Writer;
}

/**
 * The surroundings of a value that is written alone, but as it would be inside a larger document. A
 * merge writes one old item that way, to compare it with what a client has sent back.
 */
export interface DocumentPart {
  /**
   * The objects around the value, each with the number of levels up to that object. A cycle to one
   * of them is written as a `$ref`.
   */
  owners: ReadonlyMap<unknown, number>;
  /** A limit in place of the option's. */
  maxObjects?: number;
}

/**
 * The state of one encoding call. Its methods write to a frame's node if the frame is buffered, and
 * otherwise to the output.
 */
export class Encoding {
  readonly settings: ResolvedSettings;
  readonly budget: Budget;
  readonly references: References;
  /** The option that is shown to coders. It is created when a coder first asks for it. */
  option: JSONCoderOption | undefined = undefined;
  private readonly stringLength: number;

  constructor(
    readonly compiler: WriterCompiler,
    readonly output: Output,
    part?: DocumentPart,
  ) {
    this.settings = compiler.option.settings;
    this.stringLength = this.settings.truncate?.stringLength ?? Infinity;
    this.budget = new Budget(part?.maxObjects ? part : this.settings);
    this.references = new References(this.settings, output, part?.owners);
  }

  /** A data key as it is written: `$ref` becomes `$$ref`, unless `metaKeys` is off. */
  writtenKey(key: string): string {
    return this.settings.metaKeys ? escapeKey(key) : key;
  }

  /** Starts a frame's map or list, and counts it against the limits. */
  open(frame: EncodeFrame, type: 'map' | 'array'): void {
    const { maxDepth } = this.settings;
    if (frame.depth - this.references.floor > maxDepth) {
      const what = 'nested too deeply; flatten: true writes an object graph of any depth';
      throw limitError('maxDepth', maxDepth, what, { path: frame.path });
    }
    this.budget.countObject(frame);
    if (frame.node) return void frame.node.setType(type);
    const { output } = this;
    frame.container = output.open(frame.typeName === undefined ? type : 'map');
    if (frame.typeName === undefined) return;
    output.key('$type');
    output.simple(frame.typeName);
    if (frame.coding?.structure === 'instance') return;
    output.key('$value');
    output.open(type);
  }

  /** Ends a frame's map or list, with a mark if some of its members were cut off. */
  close(frame: EncodeFrame, cutCount = 0): void {
    if (cutCount > 0) this.put(frame, CUT_KEY, cutMark(cutCount));
    while (frame.container?.isClosed === false) this.output.close();
  }

  /**
   * Starts a member of a frame's map or list. Returns the member's node if the frame is buffered.
   */
  startMember({ node, type }: EncodeFrame, key: Key): TDNode | undefined {
    const name =
      typeof key !== 'string' ? undefined : type.kind === 'json' ? key : this.writtenKey(key);
    if (!node && name !== undefined) this.output.key(name);
    return node?.append(name);
  }

  /** Adds a simple member to a frame's map or list. */
  put(outer: EncodeFrame, key: Key, value: SimpleValue): void {
    const node = this.startMember(outer, key);
    if (node) node.value = value;
    else if (typeof value === 'string' && this.stringLength < value.length) {
      this.output.simple(cutString(value, this.stringLength));
    } else this.output.simple(value);
  }

  /** Flushes a buffered tree to the output. */
  release(root: TDNode): void {
    cutStrings(root, this.stringLength);
    this.references.release(root);
  }
}
