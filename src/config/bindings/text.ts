import { convert, isList, mismatchReason } from '../../coder/for-config.js';
import type { ParseSettings } from '../../syntax/parse-options.js';
import { JsonexError, unlessRefused } from '../../errors/error.js';
import { describeType } from '../../types/describe.js';
import type { Key } from '../../util/key.js';
import { detailsOf, standInFor, type SimpleValue, type TDNode } from '../../tree/node.js';
import { getOwn } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import { toDescriptor } from '../../types/descriptor.js';
import { isTransparent } from '../../types/kinds.js';
import { classOf, type Class } from '../../types/lineage.js';
import { alternativesOf, isNullable } from '../../types/union.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { dataTree } from '../sources/data.js';
import { parseForeign } from '../sources/files.js';
import { parseText, startsWithBracket } from './nested-text.js';
import { applyHints, guessSimple, losesSpelling, simpleByHint } from './simple-text.js';

/** Where a variable's or a flag's text is going. */
export interface Destination {
  rules: PathRules;
  path: readonly Key[];
  /** The merged value that the text overrides. */
  lower: MergedValue | undefined;
  /** Whether a value is secret for where the text comes from. */
  taints(value: unknown): boolean;
  /** Whether the text was built from other variables, of which it is not yet known which are secret. */
  isExpanded?: boolean;
  /** The `__format` of `env.map`. */
  format?: string;
  /** The default of the placeholder that the text is for. */
  fallback?: string;
}

/** The value of a text, and a second reading if the first is only a guess. */
export interface Reading {
  node: TDNode;
  otherReading?: TDNode;
}

/**
 * Converts a text node by the first of these that is known: its format, the declared type, the
 * schema, the type of the value that it overrides, a placeholder's default, its looks. Throws a
 * JsonexError that names the node's origin.
 */
export function convertText(context: LoadContext, node: TDNode, place: Destination): Reading {
  return new Conversion(context, node, place).read();
}

const FORMATS: Record<string, Class | undefined> = {
  boolean: Boolean,
  number: Number,
  string: String,
};

function readsNull({ type, hint }: PathRules): boolean {
  if (!hint) return isNullable(type);
  return hint.types.has('null') && !hint.takesText && !hint.values.includes('null');
}

class Conversion {
  private readonly text: string;
  private readonly hasBrackets: boolean;

  constructor(
    private readonly context: LoadContext,
    private readonly node: TDNode,
    private readonly place: Destination,
  ) {
    this.text = node.value as string;
    this.hasBrackets = startsWithBracket(this.text);
  }

  read(): Reading {
    const { rules, format } = this.place;
    const { kind, coders } = rules.type;
    if (format !== undefined) return { node: this.byFormat(format) };
    // The text `null` means null only for a nullable type, since a name or a password may be that word.
    if (this.text === 'null' && readsNull(rules)) return { node: this.holding(null) };
    if ((kind !== 'any' && kind !== 'json') || coders.length > 0) {
      return { node: this.byType(rules) };
    }
    if (rules.hint?.takesText) {
      // The converter may only tidy the text, and leave it to a schema that wants another type.
      const { hint } = rules;
      const converted = unlessRefused(() => (hint.isTyped ? this.byHint(hint) : this.guess()));
      return { node: this.node, otherReading: converted === this.node ? undefined : converted };
    }
    if (rules.hint?.isTyped) return { node: this.byHint(rules.hint) };
    let { lower, fallback } = this.place;
    // `${PORT:-8080}` is a string only until it is resolved.
    for (; lower?.placeholder; lower = lower.previous) fallback ??= lower.placeholder.fallback;
    if (lower?.kind === 'map') return { node: this.parse('map') };
    if (lower?.kind === 'array') return { node: this.likeList(lower.items) };
    const known = lower?.kind === 'simple' ? lower.node.value : undefined;
    return known == null ? this.byLooks(fallback) : this.like(known);
  }

  private byFormat(format: string): TDNode {
    const cls = getOwn(FORMATS, format) as Class | undefined;
    if (cls) {
      return this.holding(convert(this.node, cls) ?? this.refuse(cls, 'that is its __format'));
    }
    const parser = this.context.parserFor(`.${format}`);
    if (!parser && /^json(ex|5|c)?$/.test(format)) return this.parse(undefined);
    const origin = detailsOf(this.node, this.place.path);
    if (!parser) {
      throw new JsonexError(
        'USAGE',
        `unknown __format ${quoted(format)}; use json, boolean, number or string, or give a parser`,
        origin,
      );
    }
    return dataTree(
      this.context.option,
      [parseForeign(parser, this.text, origin) ?? null],
      this.node.source,
    ).children[0];
  }

  // Text that cannot be converted stays as it is, and the decoder reports the problem.
  private byType({ type, coding, isReadWhole }: PathRules): TDNode {
    const { node, text, hasBrackets } = this;
    const structure = coding?.structure;
    if (isTransparent(type)) {
      const isOnlyList =
        text.includes(',') &&
        alternativesOf(type).some(({ kind }) => kind === 'array') &&
        !alternativesOf(type).some((each) => each.class === String);
      return isOnlyList ? this.parse('array') : (this.literal() ?? this.guess());
    }
    if (structure === 'primitive') {
      const value = convert(node, type.class);
      return value === undefined ? (this.literal() ?? node) : this.holding(value);
    }
    if (structure === 'value' || type.members) return this.literal() ?? node;
    if (isReadWhole && !hasBrackets) return node;
    return this.parse(isList(structure) ? 'array' : hasBrackets ? undefined : 'map');
  }

  // Text that cannot be converted stays as it is, and the schema reports the problem.
  private byHint(hint: SchemaHint): TDNode {
    const { types } = hint;
    const takesText = types.has('string');
    const isContainer = types.has('array') || types.has('object');
    const simple =
      isContainer && this.hasBrackets
        ? undefined
        : simpleByHint(this.node, hint, (value) => this.hides(value));
    if (simple !== undefined) return this.holding(simple);
    if (!isContainer || (takesText && !this.hasBrackets)) return this.node;
    const tree = takesText
      ? this.guess()
      : this.parse(types.has('object') ? (types.has('array') ? undefined : 'map') : 'array');
    applyHints(tree, hint);
    return tree;
  }

  private likeList(known: readonly MergedValue[]): TDNode {
    const list = this.parse('array');
    const isOfTexts =
      known.length > 0 &&
      known.every(({ node, placeholder }) => typeof node.value === 'string' && !placeholder);
    const items =
      list.type === 'array'
        ? list.children
        : ((list.getChild('$append') ?? list.getChild('$replace'))?.children ?? []);
    for (const item of isOfTexts ? items : []) if (item.value != null) item.value = item.text;
    return list;
  }

  private like(known: string | number | boolean | bigint): Reading {
    const cls = classOf(known);
    const integer = /^[+-]?\d{1,4096}$/.test(this.text) ? BigInt(this.text) : undefined;
    const value = cls === BigInt ? integer : convert(this.node, cls);
    // A schema may take other types than the one that a file happens to have.
    if (this.context.options.schema) {
      return value === undefined || cls === String
        ? this.asText()
        : { node: this.holding(value), otherReading: this.node };
    }
    return {
      node: this.holding(
        value ?? this.refuse(cls, 'that is the type of the value that it overrides'),
      ),
    };
  }

  private byLooks(fallback: string | undefined): Reading {
    const typed = fallback === undefined ? undefined : guessSimple(fallback);
    const cls = typed !== undefined && !this.hides(typed) ? classOf(typed) : undefined;
    const value = cls && convert(this.node, cls);
    if (value !== undefined) return { node: this.holding(value), otherReading: this.node };
    if (cls && !this.context.options.schema) {
      const reason = `this is not ${describeType(toDescriptor(cls))}, as the placeholder's default is; declare the type that is meant`;
      this.context.warn('TYPE', reason, detailsOf(this.node, this.place.path));
    }
    const node = this.guess();
    // A password that is all digits is text.
    return node === this.node || (this.hides(node.value) && node.type === 'simple')
      ? this.asText()
      : { node, otherReading: this.node };
  }

  private asText(): Reading {
    const value = guessSimple(this.text);
    return { node: this.node, otherReading: value === undefined ? undefined : this.holding(value) };
  }

  // The number or boolean that the text is in a file. It keeps its spelling, for a type that wants text.
  private literal(): TDNode | undefined {
    const node = /^[\w.+-]+$/.test(this.text) ? this.parse(undefined) : undefined;
    if (node?.value == null || typeof node.value === 'string') return undefined;
    return losesSpelling(node, this.place.rules) ? undefined : node;
  }

  private guess(): TDNode {
    const value = isTransparent(this.place.rules.type) ? undefined : guessSimple(this.text);
    if (value !== undefined) return this.holding(value);
    try {
      return this.hasBrackets && !this.hides(this.text) ? this.parse(undefined) : this.node;
    } catch {
      // Text such as `[::1]:80` only starts like a list.
      return this.node;
    }
  }

  private parse(rootType: ParseSettings['rootType']): TDNode {
    const settings = { ...this.context.parseSettings, rootType };
    const tree = parseText(
      this.node,
      settings,
      this.place.path,
      (text) => this.place.isExpanded === true || this.hides(text),
    );
    // Each item of `1.10, 2` is a text of its own. In brackets, quotes say what is text.
    for (const item of tree.type === 'array' && !this.hasBrackets ? tree.children : []) {
      const [, rules] = this.place.rules.member(item.key as Key);
      if (losesSpelling(item, rules)) item.value = item.text;
      else if (item.value === null && !readsNull(rules)) item.value = 'null';
    }
    return tree;
  }

  private hides(value: unknown): boolean {
    return this.place.rules.hides(value) || this.place.taints(value);
  }

  private holding(value: SimpleValue): TDNode {
    return standInFor(this.node, value);
  }

  private refuse(cls: Class, hint: string): never {
    const { node, text } = this;
    const isSecret =
      this.place.isExpanded === true ||
      this.hides(text) ||
      this.context.secretNames.masked(text, true) !== text;
    throw new JsonexError(
      'TYPE',
      mismatchReason(node, isSecret, describeType(toDescriptor(cls)), hint),
      detailsOf(node, this.place.path),
    );
  }
}
