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
import { ReadPlace } from './place.js';

/**
 * Has a coder read a place's node. `used` lists the coders that have had their turn, and this one.
 */
export function runCoder(
  decoder: Decoder,
  coder: ICoder,
  place: ReadPlace,
  used: readonly ICoder[],
): unknown {
  const { node, type } = place;
  const { problems } = decoder;
  const context = new Context(decoder, place, used);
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
    return problems.threw(place, 'the coder', thrown);
  }
}

class Context implements DecodeContext {
  /** The latest error that this context threw. Its issues count only if the coder lets it pass. */
  ownError: JsonexError | undefined = undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly place: ReadPlace,
    private readonly used: readonly ICoder[],
  ) {}

  get path(): readonly Key[] {
    return this.decoder.problems.pathOf(this.place.node);
  }

  get parent(): unknown {
    return this.place.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.place.type;
  }

  get option(): JSONCoderOption {
    return this.decoder.option.effective;
  }

  decode<K extends Type>(node: TDNode | undefined, type?: K): Infer<K> {
    const { decoder, place } = this;
    if (node === place.node) return this.decodeDefault(node, (type ?? ANY) as K);
    return this.attempt(() => {
      if (node) return decoder.decode(new ReadPlace(place, node, toDescriptor(type ?? ANY)));
      return decoder.problems.report('REQUIRED', 'a part of this value is missing', place.node);
    }) as Infer<K>;
  }

  decodeDefault<K extends Type>(node: TDNode, type: K): Infer<K> {
    const { decoder, place } = this;
    const asked = toDescriptor(type).resolved;
    // Only when the coder asks for the value itself does the result merge, and can be referred to.
    const isItself =
      asked.kind === 'any'
        ? asked === place.type && place.coders.length === 0
        : isAssignable(asked, place.type);
    const inner = new ReadPlace(
      place.outer,
      node,
      asked,
      isItself ? place.existing : undefined,
      place.field,
    );
    inner.coders = [...place.coders, ...asked.coders];
    if (isItself) {
      const { watchers, isLive, isPinned, directive } = place;
      Object.assign(inner, { watchers, isLive, isPinned, directive });
    }
    return this.attempt(() => decoder.readDefault(inner, this.used)) as Infer<K>;
  }

  fail(expected: string, hint?: string): never {
    return this.raise([this.decoder.problems.describeMismatch(this.place, expected, hint)]);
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
