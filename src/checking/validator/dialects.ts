// The drafts as Ajv reads them, since published schemas are tested with Ajv.
import '@hyperjump/json-schema/draft-04';
import '@hyperjump/json-schema/draft-06';
import '@hyperjump/json-schema/draft-07';
import '@hyperjump/json-schema/draft-2019-09';
import { setShouldValidateSchema } from '@hyperjump/json-schema/draft-2020-12';
import { defineVocabulary, loadDialect } from '@hyperjump/json-schema/experimental';
import { REFERENCE, standardId } from './keywords.js';

/** The dialect for each draft. Draft 6 is read as draft 7. */
export const Dialect = {
  Draft4: 'urn:jsonex:draft-04',
  Draft7: 'urn:jsonex:draft-07',
  Draft2019: 'urn:jsonex:draft-2019-09',
  Draft2020: 'urn:jsonex:draft-2020-12',
};

/** The dialect that a `$schema` means, even if it is spelled inexactly. The default is the latest. */
export function dialectNamed(name: unknown): string {
  const text = String(name);
  if (text.includes('draft-04')) return Dialect.Draft4;
  if (/draft-0[67]/.test(text)) return Dialect.Draft7;
  return text.includes('2019-09') ? Dialect.Draft2019 : Dialect.Draft2020;
}

const IN_EVERY_DRAFT = {
  $id: standardId('id'),
  $anchor: standardId('anchor'),
  $ref: REFERENCE,
  // Hyperjump would define a dialect from this keyword, for all the schemas of the process.
  $vocabulary: standardId('comment'),
  dependencies: standardId('draft-04/dependencies'),
  format: standardId('format'),
};

function define(dialect: string, vocabularies: string[], own: Record<string, string> = {}): void {
  defineVocabulary(dialect, { ...IN_EVERY_DRAFT, ...own });
  loadDialect(
    dialect,
    Object.fromEntries([...vocabularies, dialect].map((id) => [id, true])),
    true,
  );
}

function vocabulariesOf(draft: string, ...more: string[]): string[] {
  return ['core', 'applicator', 'validation', ...more].map(
    (name) => `https://json-schema.org/draft/${draft}/vocab/${name}`,
  );
}

const DRAFT_7 = ['http://json-schema.org/draft-07/schema'];
const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'];

define(
  Dialect.Draft4,
  DRAFT_7,
  Object.fromEntries(BOUNDS.map((name) => [name, standardId(`draft-04/${name}`)])),
);
define(Dialect.Draft7, DRAFT_7);
define(Dialect.Draft2019, vocabulariesOf('2019-09'));
define(Dialect.Draft2020, vocabulariesOf('2020-12', 'unevaluated'), {
  items: standardId('draft-04/items'),
  additionalItems: standardId('draft-04/additionalItems'),
});

// Real schemas often break their meta-schema in harmless ways. `faults.ts` finds the harmful ones.
setShouldValidateSchema(false);
