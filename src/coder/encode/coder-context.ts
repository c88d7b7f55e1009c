import { JsonexError } from '../../errors/error.js';
import type { Key } from '../../util/key.js';
import { TDNode } from '../../tree/node.js';
import { checkValue, rule } from '../../errors/setting-rules.js';
import {
  ANY,
  toDescriptor,
  withCoders,
  type Type,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import { callbackError } from '../../errors/callback.js';
import type { Cursor } from '../cursor/cursor.js';
import type { EncodeContext, ICoder } from '../option/icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { Encoding } from './encoding.js';
import { enterOutline } from './enter.js';
import { filterPart, filterWritten, writeFiltered } from './filtering.js';
import { EncodeFrame } from './frame.js';
import { sourcesOfCopy, type CopySource } from './sources.js';

const NODE_RULE = rule('a TDNode', (value) => value instanceof TDNode);

/**
 * Encodes a frame's value with a coder. `used` lists the coders that have already been tried for
 * this value.
 */
export function writeWithCoder(
  run: Encoding,
  coder: ICoder,
  frame: EncodeFrame,
  used: readonly ICoder[],
  coding: ClassCoding | undefined,
): void {
  const node = frame.hold();
  const context = new Context(run, frame, coder, used);
  context.enterTarget(coding);
  try {
    const result = coder.encode(frame.value, context, node) as TDNode | undefined;
    if (result !== node && result !== undefined) {
      checkValue(result, NODE_RULE, "the result of a coder's encode");
      // `return target.createChild(…).setValue(…)` returns a child, but means the target.
      if (!keysBelow(node, result)) node.takeContent(result).unfiltered = true;
    }
  } catch (thrown) {
    if (thrown === context.ownError) throw thrown;
    throw callbackError('the coder', thrown, { path: frame.path });
  }
  filterWritten(run, frame);
}

// The keys from `top` down to a node. Undefined if the node is not below `top`.
function keysBelow(top: TDNode, node: TDNode): Key[] | undefined {
  const keys: Key[] = [];
  for (let at: TDNode | undefined = node; at !== top; at = at.parent) {
    if (!at) return undefined;
    keys.unshift(at.key as Key);
  }
  return keys;
}

class Context implements EncodeContext {
  /** An error of the encoder's that passed through the coder, and is not the coder's fault. */
  ownError: unknown = this;
  // The cursor and the sources for a replacement of the value's own class, as in
  // `context.encodeDefault(user, target)`. They lack the rules that apply only to a copy of the
  // value's fields.
  private readonly alike: Cursor;
  private readonly outerSources: CopySource | undefined;
  // The cursor for any other replacement, such as `{ ...user }`.
  private copy: Cursor;

  constructor(
    private readonly run: Encoding,
    private readonly frame: EncodeFrame,
    private readonly coder: ICoder,
    private readonly used: readonly ICoder[],
  ) {
    const { cursor, entered, declared } = frame;
    // A value without members, such as a Date, needs no new cursor where no type is followed.
    const isUnchanged = !entered && cursor.isUntyped && cursor.as(declared) === cursor;
    this.copy = this.alike = isUnchanged ? cursor : frame.cursorForCopy();
    this.outerSources = frame.sources;
  }

  /** Prepares the frame for the members that the coder adds to its target. */
  enterTarget(coding: ClassCoding | undefined): void {
    const { frame } = this;
    if (coding?.structure === 'instance') this.copy = this.alike.filteredBy(coding.copyFilters);
    const { entered, expected } = frame;
    frame.isCoded = true;
    if (entered) frame.sources = sourcesOfCopy(frame);
    frame.cursor =
      entered && expected
        ? expected
            .under(this.copy.scope)
            .insideCopy(entered, expected.option.registry.codingOfValue(entered))
        : this.copy;
  }

  get path(): Key[] {
    return this.frame.path;
  }

  get parent(): unknown {
    let { frame } = this;
    while (frame.isStandIn) frame = frame.outer as EncodeFrame;
    return frame.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.frame.expectedType();
  }

  get option(): JSONCoderOption {
    return (this.run.option ??= this.run.compiler.option.toOption());
  }

  get settings(): ResolvedSettings {
    return this.run.settings;
  }

  filterPart(keys: readonly string[], text: string): string | undefined {
    return filterPart(this.frame, keys, text);
  }

  encode(value: unknown, target: TDNode, type?: Type): TDNode {
    checkValue(target, NODE_RULE, 'the target of context.encode');
    const keys = keysBelow(this.frame.hold(), target) ?? [];
    const key = keys.pop();
    // A coder may pass on its own value, as in `context.encode(value, target.createChild('data'))`.
    // Written as a member, that value would call the coder again, or be taken for a cycle.
    const isOwnValue = Object.is(value, this.frame.value);
    const isOwnObject = isOwnValue && typeof value === 'object' && value !== null;
    if (key === undefined || isOwnObject) return this.passOn(value, target, type, isOwnValue);
    return this.write(target, () => {
      // The target may lie several levels down, as in `target.createChild('a').createChild('b')`.
      // Each level between is judged by the filters, and gets a frame.
      let outer = this.frame;
      for (const [i, each] of keys.entries()) {
        const next = keys[i + 1] ?? key;
        const outline = typeof next === 'number' ? [] : { [next]: value };
        const { drop, mask, cursor } = outer.judge(each, undefined, { value: outline });
        // The enclosing node is dropped or masked, so this value is not written, and no reference
        // can point into it.
        if (drop || mask) return void (target.value = null);
        outer = new EncodeFrame(outer, each, target, this.frame.value, ANY, cursor);
        outer.isStandIn = true;
        if (!enterOutline(outer, outline)) return void (target.value = null);
      }
      const verdict = outer.judge(key, undefined, { value });
      const frame = new EncodeFrame(
        outer,
        key,
        target,
        value,
        toDescriptor(type ?? ANY),
        verdict.cursor,
      );
      target.unfiltered = false;
      writeFiltered(this.run, frame, verdict);
    });
  }

  encodeDefault(value: unknown, target: TDNode, type?: Type): TDNode {
    checkValue(target, NODE_RULE, 'the target of context.encodeDefault');
    return this.passOn(value, target, type, true);
  }

  // Writes a replacement for the value. It keeps the frame's filters, so a class's masks also apply
  // to what its coder writes.
  private passOn(
    value: unknown,
    target: TDNode,
    type: Type | undefined,
    isDefault: boolean,
  ): TDNode {
    return this.write(target, () => {
      const { frame, run } = this;
      const isAlike =
        value != null && frame.value != null && value.constructor === frame.value.constructor;
      const declared = type ? toDescriptor(type) : isAlike ? frame.type : ANY;
      const used = [...this.used, this.coder];
      const passesCoders = isDefault && declared !== frame.type;
      const coders = passesCoders
        ? frame.type.coders.filter((each) => !used.includes(each as ICoder))
        : [];
      const standIn = frame.standIn(
        target,
        value,
        withCoders(declared, coders).resolved,
        isAlike ? this.alike : this.copy,
      );
      if (isAlike) standIn.sources = this.outerSources;
      const writer = run.compiler.writerOf(standIn.type);
      if (target === frame.node) target.unfiltered = false;
      if (isDefault) return writer.writeDefault(standIn, run, used);
      standIn.isInline = true;
      writer.write(standIn, run);
    });
  }

  private write(target: TDNode, work: () => void): TDNode {
    try {
      const { type, children: earlier } = target;
      target.setType('simple');
      work();
      // Children that the coder added before this call stay in front.
      if (earlier.length > 0 && target.type === type) {
        const kept = earlier.filter(({ key }) => type === 'array' || !target.getChild(key as Key));
        target.setChildren([...kept, ...target.children]);
      }
      return target;
    } catch (thrown) {
      if (thrown instanceof JsonexError) this.ownError = thrown;
      throw thrown;
    }
  }
}
