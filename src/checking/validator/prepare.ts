type Keywords = Record<string, unknown>;

/** The draft of a schema that names none. */
export const LATEST_DRAFT = 'https://json-schema.org/draft/2020-12/schema';

const SCHEMAS_BY_NAME =
  /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;
const SAMPLE_VALUES = /^(?:default|examples?|defaultSnippets)$/;

/**
 * Rewrites the habits of real schemas that Hyperjump refuses: sample values that look like schemas,
 * inexact names of drafts, and definitions beside a `$ref` in the drafts before 2019-09.
 */
export function prepare(schema: unknown): unknown {
  if (!isKeywords(schema)) return schema;
  // Only the older drafts have a list of schemas under `items`.
  const hasTuples = JSON.stringify(schema).includes('"items":[');
  const draft = draftNamed(schema.$schema ?? (hasTuples ? 'draft-07' : undefined));
  return { ...(preparePart(schema, draft, true) as Keywords), $schema: draft };
}

function draftNamed(name: unknown): string {
  const [found, number] = /draft-0([467])|2019-09/.exec(String(name)) ?? [];
  if (number) return `http://json-schema.org/draft-0${number}/schema`;
  return found ? 'https://json-schema.org/draft/2019-09/schema' : LATEST_DRAFT;
}

function isKeywords(value: unknown): value is Keywords {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function preparePart(part: unknown, outerDraft: string, isRoot = false): unknown {
  if (Array.isArray(part)) return part.map((each) => preparePart(each, outerDraft));
  if (!isKeywords(part)) return part;
  const namesDraft = typeof part.$schema === 'string';
  const draft = namesDraft ? draftNamed(part.$schema) : outerDraft;
  const prepareValue = (keyword: string, value: unknown): unknown => {
    if (keyword === 'const' || keyword === 'enum') return value;
    if (keyword === '$schema' && namesDraft) return draft;
    if (!SCHEMAS_BY_NAME.test(keyword) || !isKeywords(value)) return preparePart(value, draft);
    return Object.fromEntries(
      Object.entries(value).map(([name, each]) => [name, preparePart(each, draft)]),
    );
  };
  const prepared = Object.fromEntries(
    Object.entries(part)
      .filter(([keyword]) => !SAMPLE_VALUES.test(keyword))
      .map(([keyword, value]) => [keyword, prepareValue(keyword, value)]),
  );
  if (typeof part.$ref !== 'string' || !draft.includes('draft-0')) return prepared;
  // These drafts ignore the keywords beside a $ref, but pointers still lead into the definitions.
  const kept = ['definitions', '$defs', ...(isRoot ? ['$id', 'id'] : [])].filter(
    (name) => name in prepared,
  );
  return {
    ...Object.fromEntries(kept.map((name) => [name, prepared[name]])),
    allOf: [{ $ref: part.$ref }],
  };
}
