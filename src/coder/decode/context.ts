import { JsonexError } from '../../tree/error.js';
import type { Issue } from '../../tree/issue.js';
import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import {
  ANY,
  isAssignable,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import type { DecodeContext, ICoder } from '../icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { Decoder } from './decoder.js';
import { Slot } from './slot.js';

/**
 * Has a coder read a slot's node. `used` lists the coders that have had their turn, and this one.
 */
export function runCoder(
  decoder: Decoder,
  coder: ICoder,
  slot: Slot,
  used: readonly ICoder[],
): unknown {
  const { node, type } = slot;
  const { problems } = decoder;
  const context = new Context(decoder, slot, used);
  const asked = type.args.length === 0 ? (type.class ?? type) : type;
  try {
    return decoder.references.eagerly(() => coder.decode(node, asked, context));
  } catch (thrown) {
    if (context.ownError && thrown === context.ownError) {
      for (const issue of context.ownError.issues) problems.issues.push(issue);
      return undefined;
    }
    if (thrown instanceof JsonexError && thrown.code === 'LIMIT' && !thrown.path) {
      throw new JsonexError('LIMIT', thrown.issues[0].reason, problems.placeOf(node));
    }
    return problems.threw(slot, 'the coder', thrown);
  }
}

class Context implements DecodeContext {
  /** The latest error that this context threw. Its issues count only if the coder lets it pass. */
  ownError: JsonexError | undefined = undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly slot: Slot,
    private readonly used: readonly ICoder[],
  ) {}

  get path(): readonly Key[] {
    return this.decoder.problems.pathOf(this.slot.node);
  }

  get parent(): unknown {
    return this.slot.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.slot.type;
  }

  get option(): JSONCoderOption {
    return this.decoder.setup.option;
  }

  decode<K extends Type>(node: TDNode | undefined, type?: K): Infer<K> {
    const { decoder, slot } = this;
    if (node === slot.node) return this.decodeDefault(node, (type ?? ANY) as K);
    return this.attempt(() => {
      if (node) return decoder.decode(new Slot(slot, node, toDescriptor(type ?? ANY)));
      return decoder.problems.report('REQUIRED', 'a part of this value is missing', slot.node);
    }) as Infer<K>;
  }

  decodeDefault<K extends Type>(node: TDNode, type: K): Infer<K> {
    const { decoder, slot } = this;
    const asked = toDescriptor(type).resolved;
    // Only when the coder asks for the value itself does the result merge, and can be referred to.
    const isItself =
      asked.kind === 'any'
        ? asked === slot.type && slot.coders.length === 0
        : isAssignable(asked, slot.type);
    const inner = new Slot(
      slot.outer,
      node,
      asked,
      isItself ? slot.existing : undefined,
      slot.field,
    );
    inner.coders = [...slot.coders, ...asked.coders];
    if (isItself) {
      const { watchers, isLive, isPinned, directive } = slot;
      Object.assign(inner, { watchers, isLive, isPinned, directive });
    }
    return this.attempt(() => decoder.readDefault(inner, this.used)) as Infer<K>;
  }

  fail(expected: string, hint?: string): never {
    return this.raise([this.decoder.problems.describeMismatch(this.slot, expected, hint)]);
  }

  // A coder must not go on with half a value, and may want to try another type instead.
  private attempt(work: () => unknown): unknown {
    const { issues } = this.decoder.problems;
    const before = issues.length;
    const value = work();
    return issues.length > before ? this.raise(issues.splice(before)) : value;
  }

  private raise(issues: Issue[]): never {
    throw (this.ownError = new JsonexError(issues));
  }
}
