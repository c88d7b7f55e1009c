import { unknownKey } from '../../coder/for-config.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { addNew } from '../../util/collections.js';
import { deprecationReason } from '../../schema/deprecation.js';
import { ANY, UNKNOWN } from '../../types/descriptor.js';
import type { Key } from '../../util/key.js';
import { detailsOf, detailsOfKey } from '../../tree/node.js';
import { getOwn, isPlainObject } from '../../util/plain.js';
import { didYouMean, SuggestionBudget } from '../../util/suggest.js';
import { takesNull } from '../../types/union.js';
import { forEachMember, membersOf, type MergedValue } from '../merge/merged-value.js';

/** Finds values that are valid, but have no effect or are probably mistakes. */
export function findDoubts(root: MergedValue): Issue[] {
  const doubts: Issue[] = [];
  const budget = new SuggestionBudget();
  const visit = (owner: MergedValue, path: Key[]): void =>
    forEachMember(owner, (member, key) => {
      if (member.kind === 'deleted') {
        if (!isOverDefault(member) || !needsValue(owner, String(key), member)) return;
        const advice =
          '$delete leaves this field undefined, not at its default; give a value, or declare the field t.optional';
        return doubts.push(createIssue('TYPE', advice, detailsOf(member.node, [...path, key])));
      }
      const { deprecated } = member.rules;
      if (deprecated !== undefined) {
        const reason = deprecationReason(deprecated);
        for (const { node } of usesOf(member)) {
          doubts.push(createIssue('DEPRECATED', reason, detailsOfKey(node, [...path, key])));
        }
      }
      if (member.layer === 'default') return;
      const reason = member.advice
        ? `unknown property; ${member.advice}`
        : typeof key === 'string'
          ? doubtKey(owner, key, budget)
          : undefined;
      if (reason) {
        doubts.push(
          createIssue('UNKNOWN_PROPERTY', reason, detailsOfKey(member.node, [...path, key])),
        );
      } else if (isEncrypted(member)) {
        const advice =
          'this text is still encrypted, and is used as it is; decrypt it first, as with dotenvx run or sops exec-env, or through a resolver';
        doubts.push(createIssue('TYPE', advice, detailsOf(member.node, [...path, key])));
      } else if (isRespelled(member)) {
        const advice =
          'the parser made a number of this text, which may have lost digits, such as leading zeros; quote it';
        doubts.push(createIssue('TYPE', advice, detailsOf(member.node, [...path, key])));
      } else if (isTextOfUnknownType(member)) {
        const advice =
          "the field's type is not known, so this text may be taken for the wrong type; declare the type";
        doubts.push(createIssue('TYPE', advice, detailsOf(member.node, [...path, key])));
      } else if (
        member.node.value === null &&
        isOverDefault(member) &&
        !takesNull(member.rules.type)
      ) {
        const advice =
          'null replaces a default that is not null; remove it, or declare the field t.nullable';
        doubts.push(createIssue('TYPE', advice, detailsOf(member.node, [...path, key])));
      }
      if (member.kind !== 'simple' && member.rules.type.kind !== 'json') {
        visit(member, [...path, key]);
      }
    });
  visit(root, []);
  return doubts;
}

// An overridden value counts too, since its layer will break when the key is gone.
function usesOf(deprecated: MergedValue): MergedValue[] {
  const uses: MergedValue[] = [];
  const seen = new Set<MergedValue>();
  const visit = (merged: MergedValue | undefined, isInside: boolean): void => {
    if (!merged || !addNew(seen, merged)) return;
    visit(merged.previous, isInside);
    // A variable or a flag sets a member without writing the group or list around the member.
    const isUse = isInside ? merged.layer === 'text' : merged.layer !== 'default';
    if (isUse && merged.kind !== 'deleted') uses.push(merged);
    // The members of what a placeholder stands for were set elsewhere.
    if (!merged.template) forEachMember(merged, (member) => visit(member, true));
  };
  visit(deprecated, false);
  return uses;
}

function doubtKey(owner: MergedValue, key: string, budget: SuggestionBudget): string | undefined {
  const { rules } = owner;
  const dot = key.indexOf('.');
  if ((dot <= 0 && !rules.type.implied) || owner.isSecret || rules.names.includes(key)) {
    return undefined;
  }
  const head = key.slice(0, Math.max(dot, 0));
  if (head && (owner.getChild(head)?.kind === 'map' || rules.names.includes(head))) {
    return `a dotted key is one key, and does not reach into ${head}; write ${head} { ${key.slice(dot + 1)}: … }`;
  }
  // A plain object accepts any key, so only a likely typo gets a warning.
  const hint = rules.type.fields && didYouMean(key, rules.type.fields.keys(), budget);
  return hint && !/\d/.test(key) ? `the default has no such key${hint}` : undefined;
}

// What dotenvx and SOPS write, also where a placeholder has put it inside a URL.
const ENCRYPTED = /^encrypted:[\w+/=]+$|\bencrypted:[\w+/]{64}|\bENC\[AES256_GCM,/;

// A coder or a transform of the user's may be what decrypts the text.
function isEncrypted({ node: { value }, rules }: MergedValue): boolean {
  return (
    typeof value === 'string' &&
    ENCRYPTED.test(value) &&
    !rules.hint?.isTransformed &&
    rules.type.coders.length === 0 &&
    !rules.field?.spec.coder
  );
}

function isRespelled({ node, rules, template }: MergedValue): boolean {
  return (
    typeof node.value === 'number' &&
    node.source?.origin.isForeign === true &&
    rules.type.class === String &&
    !template
  );
}

// `APP_TLS=off` would give a truthy string.
function isTextOfUnknownType({ kind, layer, template, rules }: MergedValue): boolean {
  return (
    kind === 'simple' &&
    (layer === 'text' || template !== undefined) &&
    rules.type === UNKNOWN &&
    rules.field !== undefined
  );
}

function isOverDefault(merged: MergedValue): boolean {
  let beneath = merged.previous;
  while (beneath && beneath.layer !== 'default') beneath = beneath.previous;
  return beneath !== undefined && beneath.node.value !== null;
}

// Whether a member is a field whose type has no room for undefined. An entry of a record is no field.
function needsValue({ rules: owner }: MergedValue, key: string, { rules }: MergedValue): boolean {
  const field = owner.names.includes(key) ? rules.ownField : undefined;
  const type = field?.type ?? owner.type.fields?.get(key);
  return (
    type !== undefined && !type.optional && field?.spec.required !== false && rules.declared !== ANY
  );
}

/**
 * The keys that a schema has dropped. Schemas drop what they do not know, typos too, without a
 * word.
 */
export function findDropped(root: MergedValue, output: unknown): Issue[] {
  const found: Issue[] = [];
  const budget = new SuggestionBudget();
  // `result` is undefined below a key that a transform has moved; then only the schema's keys tell.
  const compare = (merged: MergedValue, result: unknown, path: readonly Key[]): void => {
    const { hint } = merged.rules;
    const kept = (merged.kind === 'map' ? isPlainObject(result) : Array.isArray(result))
      ? (result as object)
      : undefined;
    const names = hint?.names ?? [];
    if (hint?.isConverted) return;
    for (const [key, member] of membersOf(merged)) {
      if (member.layer === 'default') continue;
      const current = [...path, key];
      if (kept && Object.hasOwn(kept, key)) compare(member, getOwn(kept, String(key)), current);
      else if (member.rules.hint) compare(member, undefined, current);
      else if (typeof key === 'string' && member.kind !== 'deleted' && (kept ?? names.length > 0)) {
        found.push(
          unknownKey(
            key,
            names.length > 0 ? names : Object.keys(kept ?? {}),
            detailsOfKey(member.node, current),
            budget,
          ),
        );
      }
    }
  };
  compare(root, output, []);
  return found;
}
