import { JsonexError } from '../../tree/error.js';
import type { Key } from '../../tree/key.js';
import { TDNode } from '../../tree/node.js';
import { checkValue, rule } from '../../tree/rules.js';
import {
  ANY,
  toDescriptor,
  withCoders,
  type Type,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import { callbackError } from '../callback.js';
import type { Scope } from '../filter/scope.js';
import type { EncodeContext, ICoder } from '../icoder.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { Encoding } from './encoding.js';
import { filterPart, filterWritten, writeFiltered } from './filtering.js';
import { WritePlace } from './place.js';

const NODE_RULE = rule('a TDNode', (value) => value instanceof TDNode);

/** Has a coder write a place's value. `used` lists the coders that have had their turn before it. */
export function writeWithCoder(
  run: Encoding,
  coder: ICoder,
  place: WritePlace,
  used: readonly ICoder[],
  coding: ClassCoding | undefined,
): void {
  const node = place.hold();
  const context = new Context(run, place, coder, used);
  if (coding?.structure === 'instance') place.enterCopyOf(coding);
  try {
    const result = coder.encode(place.value, context, node) as TDNode | undefined;
    if (result !== node && result !== undefined) {
      checkValue(result, NODE_RULE, "the result of a coder's encode");
      // `return target.createChild(…).setValue(…)` means the target.
      if (!keysBelow(node, result)) node.takeContent(result).unfiltered = true;
    }
  } catch (thrown) {
    if (thrown === context.ownError) throw thrown;
    throw callbackError('the coder', thrown, { path: place.path });
  }
  filterWritten(run, place);
}

// The keys from a node down to another, or undefined if that is not below it.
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
  // The filters for the instance itself, before those for a copy of it joined them.
  private readonly ownScope: Scope;

  constructor(
    private readonly run: Encoding,
    private readonly place: WritePlace,
    private readonly coder: ICoder,
    private readonly used: readonly ICoder[],
  ) {
    this.ownScope = place.scope;
  }

  get path(): Key[] {
    return this.place.path;
  }

  get parent(): unknown {
    let { place } = this;
    while (place.isStandIn) place = place.outer as WritePlace;
    return place.outer?.value;
  }

  get type(): TypeDescriptor {
    return this.place.expectedType();
  }

  get option(): JSONCoderOption {
    return (this.run.option ??= this.run.compiler.option.toOption());
  }

  get settings(): ResolvedSettings {
    return this.run.settings;
  }

  filterPart(keys: readonly string[], text: string): string | undefined {
    return filterPart(this.place, keys, text);
  }

  encode(value: unknown, target: TDNode, type?: Type): TDNode {
    checkValue(target, NODE_RULE, 'the target of context.encode');
    const keys = keysBelow(this.place.hold(), target) ?? [];
    const key = keys.pop();
    // Without this, a coder that passes on its own value would call itself, or write a cycle.
    const isOwnValue =
      Object.is(value, this.place.value) && (key === undefined || typeof value === 'object');
    if (key === undefined || (isOwnValue && value !== null)) {
      return this.passOn(value, target, type, isOwnValue);
    }
    return this.write(target, () => {
      let outer = this.place;
      for (const each of keys) {
        const { drop, mask, scope } = outer.judge(each);
        // It will be hidden with the node above it, and nothing may refer into that.
        if (drop || mask) return void (target.value = null);
        outer = new WritePlace(outer, each, target, this.place.value, ANY, scope);
        outer.isStandIn = true;
      }
      const verdict = outer.judge(key);
      const place = new WritePlace(
        outer,
        key,
        target,
        value,
        toDescriptor(type ?? ANY),
        verdict.scope,
      );
      target.unfiltered = false;
      writeFiltered(this.run, place, verdict);
    });
  }

  encodeDefault(value: unknown, target: TDNode, type?: Type): TDNode {
    checkValue(target, NODE_RULE, 'the target of context.encodeDefault');
    return this.passOn(value, target, type, true);
  }

  // The stand-in keeps the place's filters, so a class's masks hold for whatever is written for it.
  private passOn(
    value: unknown,
    target: TDNode,
    type: Type | undefined,
    isDefault: boolean,
  ): TDNode {
    return this.write(target, () => {
      const { place, run } = this;
      const isAlike =
        value != null && place.value != null && value.constructor === place.value.constructor;
      const declared = type ? toDescriptor(type) : isAlike ? place.type : ANY;
      const used = [...this.used, this.coder];
      const passesCoders = isDefault && declared !== place.type;
      const coders = passesCoders
        ? place.type.coders.filter((each) => !used.includes(each as ICoder))
        : [];
      const standIn = place.standIn(target, value, withCoders(declared, coders).resolved);
      if (isAlike) standIn.scope = this.ownScope;
      const writer = run.compiler.writerOf(standIn.type);
      if (target === place.node) target.unfiltered = false;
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
      // What the coder added before it called this stays in front.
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
