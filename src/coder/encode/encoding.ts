import type { Key } from '../../tree/key.js';
import { Budget, limitError } from '../../tree/limits.js';
import type { SimpleValue, TDNode } from '../../tree/node.js';
import type { Output } from '../../tree/output.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { ICoder } from '../icoder.js';
import { escapeKey } from '../meta-keys.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { WritePlace } from './place.js';
import { References } from './references.js';
import { CUT_KEY, cutMark, cutString, cutStrings } from './truncate.js';

/** Writes a place's value. If it writes nothing, the value is left out. */
export type Write = (place: WritePlace, run: Encoding) => void;

/** Writes the values of one declared type under one option. */
export interface Writer {
  readonly type: TypeDescriptor;
  /** Whether a string, number, boolean or null needs no coder, name or wrapper. */
  readonly takesSimple: boolean;
  /** Writes the value, or a reference to it. */
  write(place: WritePlace, run: Encoding): void;
  /** Writes the value itself, and its type's name. */
  writeValue(place: WritePlace, run: Encoding): void;
  /** Writes with the next coder that has not had its turn, or else by the value's structure. */
  writeDefault(place: WritePlace, run: Encoding, used: readonly ICoder[]): void;
}

/** What a writer is made with. */
export interface WriterCompiler {
  readonly option: ResolvedOption;
  writerOf(type: TypeDescriptor): Writer;
}

/** The state of one call that writes. Its methods write to a place's node if it has one. */
export class Encoding {
  readonly settings: ResolvedSettings;
  readonly budget: Budget;
  readonly references: References;
  /** The option as coders see it, once one has asked. */
  option: JSONCoderOption | undefined = undefined;
  private readonly stringLength: number;

  constructor(
    readonly compiler: WriterCompiler,
    readonly output: Output,
  ) {
    this.settings = compiler.option.settings;
    this.stringLength = this.settings.truncate?.stringLength ?? Infinity;
    this.budget = new Budget(this.settings);
    this.references = new References(this.settings, output);
  }

  /** A data key as it is written. */
  writtenKey(key: string): string {
    return this.settings.metaKeys ? escapeKey(key) : key;
  }

  /** Starts a place's map or list, and counts it against the limits. */
  open(place: WritePlace, type: 'map' | 'array'): void {
    const { maxDepth } = this.settings;
    if (place.depth - this.references.floor > maxDepth) {
      const what = 'nested too deeply; flatten: true writes an object graph of any depth';
      throw limitError('maxDepth', maxDepth, what, { path: place.path });
    }
    this.budget.countObject(place);
    if (place.node) return void place.node.setType(type);
    const { output } = this;
    place.container = output.open(place.typeName === undefined ? type : 'map');
    if (place.typeName === undefined) return;
    output.key('$type');
    output.simple(place.typeName);
    if (place.coding?.structure === 'instance') return;
    output.key('$value');
    output.open(type);
  }

  /** Ends a place's map or list, with a mark if some of its members were cut off. */
  close(place: WritePlace, cutCount = 0): void {
    if (cutCount > 0) this.put(place, CUT_KEY, cutMark(cutCount));
    while (place.container?.isClosed === false) this.output.close();
  }

  /** Starts a member of a place's map or list. Gives its node, if it is to have one. */
  startMember({ node, type }: WritePlace, key: Key): TDNode | undefined {
    const name =
      typeof key !== 'string' ? undefined : type.kind === 'json' ? key : this.writtenKey(key);
    if (!node && name !== undefined) this.output.key(name);
    return node?.append(name);
  }

  /** Adds a simple member to a place's map or list. */
  put(outer: WritePlace, key: Key, value: SimpleValue): void {
    const node = this.startMember(outer, key);
    if (node) node.value = value;
    else if (typeof value === 'string' && this.stringLength < value.length) {
      this.output.simple(cutString(value, this.stringLength));
    } else this.output.simple(value);
  }

  /** Sends out a tree that has been held back. */
  release(root: TDNode): void {
    cutStrings(root, this.stringLength);
    this.references.release(root);
  }
}
