import { JsonexError } from '../../tree/error.js';
import type { Key } from '../../tree/key.js';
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
import type { DecodeContext, ICoder } from '../icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedSettings } from '../option/settings.js';
import { isAsIs, type Decoding } from './decoding.js';
import { keptByCoder } from './keep/masked.js';
import { pathOfValue } from './layered.js';
import { ReadPlace } from './place.js';
import { placeOf, type Problem } from './problems.js';

/** Has a coder read a place's value. `used` lists the coders that have had their turn before it. */
export function readWithCoder(
  run: Decoding,
  coder: ICoder,
  place: ReadPlace,
  used: readonly ICoder[],
): unknown {
  const kept = run.keepsMasked && keptByCoder(run, place);
  if (kept) return kept.value;
  const { at, type } = place;
  const context = new Context(run, place, coder, used);
  const asked = type.args.length === 0 ? (type.class ?? type) : type;
  run.references.eagerness++;
  try {
    return coder.decode(viewOf(at), asked, context);
  } catch (thrown) {
    if (context.ownError && thrown === context.ownError) {
      return run.problems.adopt(context.ownError.issues);
    }
    if (thrown instanceof JsonexError && thrown.code === 'LIMIT' && !thrown.path) {
      throw new JsonexError('LIMIT', thrown.issues[0].reason, placeOf(at));
    }
    return run.problems.threw(place, 'the coder', thrown);
  } finally {
    run.references.eagerness--;
  }
}

class Context implements DecodeContext {
  /** The latest error that this context threw. Its issues count only if the coder lets it pass. */
  ownError: JsonexError | undefined = undefined;

  constructor(
    private readonly run: Decoding,
    private readonly place: ReadPlace,
    private readonly coder: ICoder,
    private readonly used: readonly ICoder[],
  ) {}

  get path(): readonly Key[] {
    return pathOfValue(this.place.at);
  }

  get parent(): unknown {
    return this.place.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.place.type;
  }

  get option(): JSONCoderOption {
    return (this.run.option ??= this.run.compiler.option.toOption());
  }

  get settings(): ResolvedSettings {
    return this.run.compiler.option.settings;
  }

  decode<K extends Type>(node: TDNode | undefined, type?: K): Infer<K> {
    const { run, place } = this;
    if (node && node === place.at.view) return this.decodeDefault(node, (type ?? ANY) as K);
    const reader = run.compiler.readerOf(toDescriptor(type ?? ANY));
    return this.attempt(() => {
      if (node) return reader.read(ReadPlace.of(this.locate(node), place, reader.type), run);
      return run.problems.report('REQUIRED', 'a part of this value is missing', place.at);
    }) as Infer<K>;
  }

  decodeDefault<K extends Type>(node: TDNode, type: K): Infer<K> {
    const { run, place } = this;
    const asked = toDescriptor(type).resolved;
    const reader = run.compiler.readerOf(asked);
    const isLast =
      place.coders.length === 0 || (place.coders.length === 1 && place.coders[0] === this.coder);
    if (isAsIs(node.value, reader.asIs) && isLast) return node.value as Infer<K>;
    // Only when the coder asks for the value itself does the result merge, and can be referred to.
    const isItself =
      asked.kind === 'any'
        ? asked === place.type && place.coders.length === 0
        : isAssignable(asked, place.type);
    const existing = isItself ? place.existing : undefined;
    const inner = ReadPlace.of(
      this.locate(node),
      place.outer,
      asked,
      existing,
      place.field,
      place.key,
    );
    inner.coders = asked.coders.length > 0 ? [...place.coders, ...asked.coders] : place.coders;
    if (isItself) {
      const { watchers, isLive, isPinned, directive } = place;
      Object.assign(inner, { watchers, isLive, isPinned, directive });
    }
    const used = [...this.used, this.coder];
    return this.attempt(() => reader.readDefault(inner, run, used)) as Infer<K>;
  }

  fail(expected: string, hint?: string): never {
    return this.raise([this.run.problems.mismatchAt(this.place, expected, hint)]);
  }

  private locate(node: TDNode): Located {
    if (node.type !== 'simple' && !isUntouchedView(node)) this.run.marks.expectAny();
    return locateView(node);
  }

  // A coder must not go on with half a value, and may want to try another type instead.
  private attempt(work: () => unknown): unknown {
    const { value, problems } = this.run.problems.attempt(work);
    return problems.length > 0 ? this.raise(problems) : value;
  }

  private raise(problems: Problem[]): never {
    throw (this.ownError = new JsonexError(problems.map((describe) => describe())));
  }
}
