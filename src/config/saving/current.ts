import {
  decodeData,
  encodeTree,
  looseSignatureOf,
  LOSSLESS,
  MASKED,
  Scope,
  toSimple,
} from '../../coder/for-config.js';
import { Located } from '../../tree/located.js';
import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { LoadedConfig } from '../reporting/config.js';

/**
 * What a config has at one path, in each form in which a caller may send it back: as the layers wrote
 * it, as the program has it, and as it is printed. An invalid config has only the first form.
 */
export class Current {
  readonly merged: MergedValue | undefined;
  private signatures: Set<string> | undefined = undefined;

  constructor(
    private readonly context: LoadContext,
    merged?: MergedValue,
    private readonly real?: TDNode,
    private readonly shown?: TDNode,
  ) {
    this.merged = merged?.kind === 'deleted' ? undefined : merged;
  }

  /** The whole config. */
  static root(context: LoadContext, root: MergedValue, config: LoadedConfig | undefined): Current {
    const real = config && encoded(context, config.value, root.rules);
    return new Current(context, root, real, config?.maskedTree());
  }

  /** One member of a map or list. */
  member(key: Key): Current {
    const { context, merged, real, shown } = this;
    // A Set, or a schema's transform, may have dropped or moved items.
    const isAligned = (list: TDNode | undefined): boolean =>
      list?.type !== 'array' || !merged || list.children.length === merged.items.length;
    const [inReal, inShown] = [real, shown].map((each) =>
      isAligned(each) ? each?.getChild(key) : undefined,
    );
    return new Current(context, merged?.getChild(key), inReal, inShown);
  }

  /** The items, if the value is a list. */
  get items(): Current[] {
    const list = this.merged ?? this.real;
    const { length } = this.merged?.items ?? this.real?.children ?? [];
    return list ? Array.from({ length }, (_, index) => this.member(index)) : [];
  }

  /** Whether printing leaves the value out, so that a form cannot send it back. */
  get isUnseen(): boolean {
    return this.merged !== undefined && !this.shown && this.merged.isSecret;
  }

  /** Whether a change gives this very value, or its mask. */
  is(change: TDNode, rules: PathRules): boolean {
    const { merged, real, shown } = this;
    if (change.value === MASKED && (shown ? shown.value === MASKED : merged?.isSecret)) return true;
    if (typeof change.value === 'string' && this.isSpelled(change.value, rules)) return true;
    if (!isWhole(change)) {
      const form = [shown, real].find((each) => each?.type === change.type);
      if (form ?? merged?.kind === change.type) {
        const keys = form?.children.map(({ key }) => key as Key) ?? this.mergedKeys;
        const inner = merged?.rules ?? rules;
        const isSameMember = (child: TDNode): boolean =>
          this.member(child.key as Key).is(child, inner.member(child.key as Key)[1]);
        if (keys.every((key) => change.getChild(key)) && change.children.every(isSameMember)) {
          return true;
        }
      }
    }
    const signatures = (this.signatures ??= this.findSignatures(rules));
    if (signatures.has(signatureOf(change))) return !this.namesOtherClass(change);
    return isWhole(change) && signatures.has(signatureOf(canonical(this.context, change, rules)));
  }

  // A signature has no type names, and two classes may have the same members.
  private namesOtherClass(change: TDNode): boolean {
    if (isWhole(change)) return false;
    const name = change.getChild('$type')?.value;
    const forms = [this.real, this.shown, this.merged?.node];
    return (
      (name !== undefined && !forms.some((each) => each?.getChild('$type')?.value === name)) ||
      change.children.some((child) => this.member(child.key as Key).namesOtherClass(child))
    );
  }

  // A form gives text for a number or a boolean. Where text is a value of its own, as in a file without
  // a type, that is a change, unless the value was read from such text.
  private isSpelled(text: string, { hint }: PathRules): boolean {
    const { merged, real } = this;
    const wasText = merged?.layer === 'text' || Boolean(merged?.placeholders?.length);
    if (!wasText && (!hint || hint.types.has('string'))) return false;
    const node = merged ? merged.node : real;
    return node?.value != null && (text === node.text || text === String(node.value));
  }

  private get mergedKeys(): Key[] {
    const members = this.merged ? membersOf(this.merged) : [];
    return members.flatMap(([key, { kind }]) => (kind === 'deleted' ? [] : key));
  }

  private findSignatures(rules: PathRules): Set<string> {
    const { context, merged, real, shown } = this;
    const signatures = [real, shown].flatMap((node) => (node ? signatureOf(node) : []));
    if (shown?.type === 'simple') signatures.push(looseSignatureOf(toSimple(shown.value)));
    if (merged?.kind === 'simple' && !merged.isTemplate && !merged.hasFailed) {
      const { node } = merged;
      signatures.push(signatureOf(node), signatureOf(canonical(context, node, rules)));
      if (typeof node.value === 'string') {
        signatures.push(looseSignatureOf(context.secretNames.masked(node.value)));
      }
    }
    return new Set(signatures);
  }
}

/** Whether a node is one value: a simple value, or a built-in value with its type's name. */
export function isWhole(node: TDNode): boolean {
  return node.type === 'simple' || node.getChild('$value') !== undefined;
}

/** A value as its type writes it, so that `30s` and `30000` compare as equal. An invalid value stays as it is. */
export function canonical(context: LoadContext, node: TDNode, rules: PathRules): TDNode {
  if (rules.declared.kind === 'any' && !rules.isReadWhole) return node;
  const at = new Located(node.toValue(), undefined, undefined, node);
  const { value, issues } = decodeData(context.option, { at, type: rules.declared });
  return issues.length === 0 ? encoded(context, value, rules) : node;
}

function encoded({ option }: LoadContext, value: unknown, { declared }: PathRules): TDNode {
  const lossless = option.with({ ...LOSSLESS, ignoreReadOnly: true, skipThrowingGetters: true });
  return encodeTree(lossless, value, declared, Scope.open());
}

function signatureOf(node: TDNode): string {
  return looseSignatureOf(node.toValue());
}
