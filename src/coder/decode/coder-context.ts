import { JsonexError } from '../../errors/error.js';
import type { Key } from '../../util/key.js';
import type { Located } from '../../tree/located.js';
import type { TDNode } from '../../tree/node.js';
import { isUntouchedView, locateView, viewOf } from '../../tree/node-view.js';
import { isAssignable } from '../../types/assignable.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import type { DecodeContext, ICoder } from '../option/icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedSettings } from '../option/settings.js';
import { type Decoding } from './decoding.js';
import { matchItems } from './keep/items.js';
import { keptByCoder } from './keep/masked.js';
import { keptIfUnchanged } from './keep/unchanged.js';
import { pathOfValue } from './layered.js';
import { positionOf, type Problem } from './problems.js';
import { DecodeSlot } from './slot.js';

/**
 * Decodes a slot's value with a coder. `used` lists the coders that have already been tried for
 * this value.
 */
export function readWithCoder(
  run: Decoding,
  coder: ICoder,
  slot: DecodeSlot,
  used: readonly ICoder[],
): unknown {
  const kept =
    run.hasTarget &&
    ((used.length === 0 ? keptIfUnchanged(run, slot) : undefined) ?? keptByCoder(run, slot));
  if (kept) return kept.value;
  if (run.keepsMasked && Array.isArray(slot.data)) slot.formers = matchItems(run, slot);
  const { at, type } = slot;
  const context = new Context(run, slot, coder, used);
  const asked = type.args.length === 0 ? (type.class ?? type) : type;
  run.references.waitingCallers++;
  try {
    return coder.decode(viewOf(at), asked, context);
  } catch (thrown) {
    if (context.ownError && thrown === context.ownError) {
      return run.problems.adopt(context.ownError.issues);
    }
    if (thrown instanceof JsonexError && thrown.code === 'LIMIT' && !thrown.path) {
      throw new JsonexError('LIMIT', thrown.issues[0].reason, positionOf(at));
    }
    return run.problems.threw(slot, 'the coder', thrown);
  } finally {
    run.references.waitingCallers--;
  }
}

class Context implements DecodeContext {
  /**
   * The latest error that this context threw. Its issues are reported only if the coder does not
   * catch it.
   */
  ownError: JsonexError | undefined = undefined;

  constructor(
    private readonly run: Decoding,
    private readonly slot: DecodeSlot,
    private readonly coder: ICoder,
    private readonly used: readonly ICoder[],
  ) {}

  get path(): readonly Key[] {
    return pathOfValue(this.slot.at);
  }

  get parent(): unknown {
    return this.slot.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.slot.type;
  }

  get option(): JSONCoderOption {
    return (this.run.option ??= this.run.compiler.option.toOption());
  }

  get settings(): ResolvedSettings {
    return this.run.compiler.option.settings;
  }

  decode<K extends Type>(node: TDNode | undefined, type?: K): Infer<K> {
    const { run, slot } = this;
    if (node && node === slot.at.view) return this.decodeDefault(node, (type ?? ANY) as K);
    const reader = run.compiler.readerOf(toDescriptor(type ?? ANY));
    return this.attempt(() => {
      if (node) return reader.read(DecodeSlot.of(this.locate(node), slot, reader.type), run);
      return run.problems.report('REQUIRED', 'a part of this value is missing', slot.at);
    }) as Infer<K>;
  }

  decodeDefault<K extends Type>(node: TDNode, type: K): Infer<K> {
    const { run, slot } = this;
    const asked = toDescriptor(type).resolved;
    const reader = run.compiler.readerOf(asked);
    const isLast =
      slot.coders.length === 0 || (slot.coders.length === 1 && slot.coders[0] === this.coder);
    const leaf = isLast && asked.kind !== 'any' ? reader.readLeaf(node.value, run) : undefined;
    if (leaf !== undefined) return leaf as Infer<K>;
    // The result is merged and can be a reference's target only if the coder asks for the slot's
    // own type.
    const isItself =
      asked.kind === 'any'
        ? asked === slot.type && slot.coders.length === 0
        : isAssignable(asked, slot.type);
    const existing = isItself ? slot.existing : undefined;
    const inner = DecodeSlot.of(
      this.locate(node),
      slot.outer,
      asked,
      existing,
      slot.field,
      slot.key,
    );
    inner.coders = asked.coders.length > 0 ? [...slot.coders, ...asked.coders] : slot.coders;
    if (isItself) {
      const { watchers, isLive, isPinned, directive, holdsLookalike } = slot;
      Object.assign(inner, { watchers, isLive, isPinned, directive, holdsLookalike });
    }
    const used = [...this.used, this.coder];
    return this.attempt(() => reader.readDefault(inner, run, used)) as Infer<K>;
  }

  fail(expected: string, hint?: string): never {
    const { problems } = this.run;
    const isQuoting = hint !== undefined && problems.namedSecrets.isQuoted(this.slot, hint);
    return this.raise([problems.mismatchAt(this.slot, expected, isQuoting ? undefined : hint)]);
  }

  private locate(node: TDNode): Located {
    if (node.type !== 'simple' && !isUntouchedView(node)) this.run.marks.expectAny();
    return locateView(node);
  }

  // Throws if the work reports a problem, so that a coder never continues with a partial value, and
  // can try another type.
  private attempt(work: () => unknown): unknown {
    const { value, problems } = this.run.problems.attempt(work);
    return problems.length > 0 ? this.raise(problems) : value;
  }

  private raise(problems: Problem[]): never {
    throw (this.ownError = new JsonexError(problems.map((describe) => describe())));
  }
}
