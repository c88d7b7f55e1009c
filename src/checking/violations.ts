import { validate, type OutputUnit, type Schema } from '@cfworker/json-schema';
import { addTo } from '../tree/collections.js';
import { createIssue, type ErrorCode, type Issue } from '../tree/issue.js';
import { LAYER_FORM } from '../tree/json-schema.js';
import { percentDecoded, toPointer, type Key } from '../tree/key.js';
import { detailsOf, detailsOfKey, type TDNode } from '../tree/node.js';
import { toKeys } from '../tree/path.js';
import type { PlainObject } from '../tree/plain.js';
import { quoted } from '../tree/printable.js';
import { didYouMean } from '../tree/suggest.js';
import type { LoadedSchema } from './schema-file.js';

// One thing that a schema holds against a value.
interface Violation {
  path: Key[];
  code: ErrorCode;
  reason: string;
  /** What would have fitted, if the value as a whole is of the wrong kind. */
  expected?: string[];
  /** Whether the schema that objects is only for a placeholder or a directive. */
  isLayerForm?: boolean;
}

// The validator's errors under these only say that a part has errors.
const PASSES_ON =
  /^(?:\$ref|\$recursiveRef|allOf|if|dependentSchemas|(?:pattern|additional|unevaluated)?[pP]roperties|(?:prefix|additional|unevaluated)?[iI]tems)$/;

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

/** What a schema holds against a document. Of several alternatives, it speaks of the nearest. */
export function findViolations(root: TDNode, schema: LoadedSchema): Issue[] {
  const { draft, lookup } = schema;
  const { errors } = validate(dataOf(root), schema.root, draft, lookup, false);
  // A `false` schema does not say where it stands; the error before it does.
  const units = errors.map((unit, at) =>
    unit.keyword === 'false'
      ? { ...unit, keywordLocation: errors[at - 1]?.keywordLocation ?? '#' }
      : unit,
  );
  return reduce(units, schema).map(({ path, code, reason }) => {
    const node = root.getByPath(path);
    const details =
      node && code !== 'UNKNOWN_PROPERTY'
        ? detailsOf(node)
        : detailsOfKey(node ?? (root.getByPath(path.slice(0, -1)) as TDNode), [
            ...root.path,
            ...path,
          ]);
    return createIssue(code, reason, details);
  });
}

function dataOf(node: TDNode): unknown {
  const { type, value, children, parent } = node;
  if (type === 'simple') return typeof value === 'bigint' ? Number(value) : value;
  if (type === 'array') return children.map(dataOf);
  const object = Object.create(null) as PlainObject;
  for (const child of children) {
    if (parent || child.key !== '$schema') object[child.key as string] = dataOf(child);
  }
  return object;
}

function keysOf(location: string): Key[] {
  return toKeys(percentDecoded(location.slice(1)));
}

// The errors are a tree, written out in order: a choice is followed by those of its alternatives.
function reduce(units: readonly OutputUnit[], schema: LoadedSchema): Violation[] {
  const violations: Violation[] = [];
  for (let at = 0; at < units.length;) {
    const unit = units[at++];
    const { keyword, keywordLocation, instanceLocation, error } = unit;
    const branches = new Map<string, OutputUnit[]>();
    const isChoice = keyword === 'anyOf' || keyword === 'oneOf';
    for (
      ;
      !PASSES_ON.test(keyword) && units[at]?.keywordLocation.startsWith(`${keywordLocation}/`);
      at++
    ) {
      const [index] = units[at].keywordLocation.slice(keywordLocation.length + 1).split('/');
      addTo(branches, index, units[at]);
    }
    if (isChoice && branches.size > 0 && !/\([1-9]\d* matches/.test(error)) {
      const alternatives = [...branches.values()].map((each) => reduce(each, schema));
      for (const each of nearest(alternatives, keysOf(instanceLocation))) violations.push(each);
    } else if (!PASSES_ON.test(keyword)) violations.push(...explain(unit, schema));
  }
  // A value of the wrong type is none of the listed ones either.
  const spellOut = ({ path }: Violation): string => toPointer(path);
  const listed = new Set(
    violations.filter(({ code, expected }) => expected && code === 'VALIDATION').map(spellOut),
  );
  return violations.filter((each) => each.code !== 'TYPE' || !listed.has(spellOut(each)));
}

function nearest(alternatives: Violation[][], path: Key[]): Violation[] {
  const isHere = (violation: Violation): boolean => violation.path.length === path.length;
  const meant = alternatives.filter((each) => !each.some(({ isLayerForm }) => isLayerForm));
  const ofRightKind = meant.filter((each) => !each.some((one) => isHere(one) && one.expected));
  if (meant.length === 0) return alternatives[0];
  // Where one value is all that fits, it tells the alternatives apart.
  const isTag = ({ code, expected, path: { length } }: Violation): boolean =>
    code === 'VALIDATION' && expected?.length === 1 && length === path.length + 1;
  const tags = ofRightKind.map((each) => each.find(isTag));
  if (
    ofRightKind.length === 0 ||
    (tags.length > 1 && tags.every((tag) => tag && tag.path.at(-1) === tags[0]?.path.at(-1)))
  ) {
    const wrong = tags.length > 0 ? (tags as Violation[]) : meant.flat().filter(isHere);
    return [
      mismatch(
        wrong[0].path,
        wrong[0].code,
        wrong.flatMap(({ expected = [] }) => expected),
      ),
    ];
  }
  // Fewer violations win, and then those that lie deeper.
  const cost = (each: Violation[]): number =>
    each.reduce((sum, one) => sum + (isTag(one) ? 1000 : 1 + 1 / (2 + one.path.length)), 0);
  return ofRightKind.reduce((best, each) => (cost(each) < cost(best) ? each : best));
}

function mismatch(path: Key[], code: ErrorCode, choices: string[]): Violation {
  const expected = [...new Set(choices)];
  return { path, code, expected, reason: `expected ${expected.join(' or ')}` };
}

function explain(unit: OutputUnit, loaded: LoadedSchema): Violation[] {
  const { keyword, keywordLocation, instanceLocation, error } = unit;
  const path = keysOf(instanceLocation);
  const steps = keysOf(keywordLocation);
  const schema = schemaAt(steps.slice(0, -1), loaded);
  const found = (violation: Violation): Violation[] => [
    { ...violation, isLayerForm: schema.$comment === LAYER_FORM },
  ];
  const listed = keyword === 'const' ? [schema.const] : keyword === 'enum' && schema.enum;
  if (listed) {
    return found(
      mismatch(
        path,
        'VALIDATION',
        listed.map((each) => JSON.stringify(each)),
      ),
    );
  }
  if (keyword === 'type') {
    const named = (type: string): string =>
      type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`;
    const types = [schema.type].flat().map(String);
    const odd = types.find((type) => !TYPES.includes(type));
    // The validator would hold the schema's own typo against every value.
    if (odd) throw new Error(`there is no type ${quoted(odd)}${didYouMean(odd, TYPES)}`);
    return found(mismatch(path, 'TYPE', types.map(named)));
  }
  if (keyword === 'required') {
    const name = error.slice(error.indexOf('"') + 1, error.lastIndexOf('"'));
    return found({ path: [...path, name], code: 'REQUIRED', reason: 'this is required' });
  }
  const key = String(path.at(-1));
  const known = Object.keys(schema.properties ?? {});
  if (keyword === 'false' && /Properties$/.test(String(steps.at(-1)))) {
    // The validator also takes a known key with a wrong value for an unknown one.
    return known.includes(key)
      ? []
      : found({
          path,
          code: 'UNKNOWN_PROPERTY',
          reason: `unknown property${didYouMean(key, known)}`,
        });
  }
  const reason =
    keyword === 'false' || keyword === 'not'
      ? 'this is not allowed here'
      : error
          .replace(/^Instance/, 'This')
          .replace(/^./, (first) => first.toLowerCase())
          .replace(/\.$/, '');
  return found({ path, code: 'VALIDATION', reason });
}

function schemaAt(steps: readonly Key[], { root, lookup }: LoadedSchema): Schema {
  const found = steps.reduce<unknown>((at, step) => {
    const { __absolute_ref__: target, [step]: member } = Object(at) as Schema & PlainObject;
    return step === '$ref' && target ? lookup[target] : member;
  }, root);
  return Object(found) as Schema;
}
