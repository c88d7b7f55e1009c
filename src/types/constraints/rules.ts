import { JsonexError } from '../../errors/error.js';
import { checkSettings, is, type Rule } from '../../errors/setting-rules.js';
import type { Breach, Constraint } from './constraint.js';

/** What the rules of a string, a number or a list have in common. */
export interface RuleMessage {
  /** The reason of the error for a value that breaks any of these rules. */
  message?: string;
}

/** One rule under one setting, such as `minLength: 8`. */
export interface AppliedRule<Value> {
  /** Whether a value keeps the rule. */
  passes?(value: Value): boolean;
  /** What the rule expects, for a message. */
  expected?: string;
  /** The `limit` of an issue. Default: the setting. */
  limit?: Breach['limit'];
  /** The rule's keywords in a JSON Schema. */
  keywords?(isLayer: boolean): Record<string, unknown>;
  /** Changes a text before the other rules get it. */
  read?: Constraint['read'];
}

/** Each rule of an interface of rules: the settings that it takes, and what it does. They are tried in this order. */
export type RuleTable<Rules, Value> = {
  [Name in Exclude<keyof Rules, 'message'>]-?: {
    takes: Rule;
    /** The rule that this one's setting must not be below. */
    notBelow?: keyof Rules & string;
    apply(setting: Exclude<Rules[Name], undefined | false>): AppliedRule<Value>;
  };
};

/** The constraint of some rules. `kind` names them in a message, as in "string rule". */
export function constraintOf<Rules extends RuleMessage, Value>(
  table: RuleTable<Rules, Value>,
  given: Rules,
  kind: string,
): Constraint<Value> {
  const entries = Object.entries<RuleTable<Record<string, unknown>, Value>[string]>(table as never);
  const takes = Object.fromEntries(entries.map(([name, rule]) => [name, rule.takes]));
  const { message, ...rest } = checkSettings(given, { ...takes, message: is.string }, kind);
  const settings = rest as Record<string, Breach['limit']>;
  const rules = entries.flatMap(([name, definition]) => {
    const [setting, { notBelow }] = [settings[name], definition];
    if (setting === undefined || setting === false) return [];
    if (notBelow && (settings[notBelow] ?? setting) > setting) {
      throw new JsonexError('USAGE', `${notBelow} must not be greater than ${name}`);
    }
    const applied = definition.apply(setting);
    const { limit = setting, expected } = applied;
    return {
      ...applied,
      breach: { rule: name, limit, expected: `${expected} (${name})`, message },
    };
  });
  return {
    read: rules.find((rule) => rule.read)?.read,
    check(value) {
      for (const rule of rules) if (rule.passes?.(value) === false) return rule.breach;
      return undefined;
    },
    schema: (base, isLayer) =>
      rules.reduce((schema, rule) => ({ ...schema, ...rule.keywords?.(isLayer) }), base),
  };
}

/** A bound for a JSON Schema, which has no infinities. */
export function finite(bound: number): number | undefined {
  return Number.isFinite(bound) ? bound : undefined;
}

/** A count with its noun: `1 item`, `2 items`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
