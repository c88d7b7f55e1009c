// This folder is all that knows Hyperjump. It imports nothing else of ours, so that it is a chunk
// of its own, which only a file with a schema loads.
import { AsyncLocalStorage } from 'node:async_hooks';
import { addMediaTypePlugin, addUriSchemePlugin, type Document } from '@hyperjump/browser';
import '@hyperjump/json-schema/draft-04';
import '@hyperjump/json-schema/draft-06';
import '@hyperjump/json-schema/draft-07';
import '@hyperjump/json-schema/draft-2019-09';
import {
  setShouldValidateFormat,
  setShouldValidateSchema,
  type SchemaObject,
} from '@hyperjump/json-schema/draft-2020-12';
import {
  addKeyword,
  buildSchemaDocument,
  compile,
  defineVocabulary,
  getKeyword,
  getSchema,
  loadDialect,
  type SchemaDocument,
} from '@hyperjump/json-schema/experimental';
import '@hyperjump/json-schema/formats-lite';
import { evaluate, type Outcome } from './outcome.js';
import { LATEST_DRAFT, prepare } from './prepare.js';

/** A compiled schema. */
export interface Validator {
  validate(data: unknown): Outcome;
  /** The schema documents that it is made of, by their base URIs. */
  documents: Map<string, unknown>;
}

/**
 * Gives the schema at an address, or undefined if it is not local. Such a schema takes any value.
 */
export type SchemaReader = (address: string) => unknown;

const MEDIA_TYPE = 'application/x-local-schema';
const documentReader = new AsyncLocalStorage<(address: string) => Document>();

// These replace Hyperjump's own retrieval, which would use the network.
for (const scheme of ['file', 'http', 'https', 'urn', 'tag', 'vscode']) {
  const headers = new Map([['content-type', MEDIA_TYPE]]);
  addUriSchemePlugin(scheme, {
    retrieve: (uri) => Promise.resolve({ url: uri.split('#')[0], headers } as unknown as Response),
  });
}
addMediaTypePlugin(MEDIA_TYPE, {
  parse: ({ url }) => Promise.resolve(documentReader.getStore()?.(url) as Document),
  fileMatcher: () => Promise.resolve(false),
});

// Real schemas often break their meta-schema in harmless ways.
setShouldValidateSchema(false);
setShouldValidateFormat(true);

// Like Ajv, keep `dependencies` in the drafts that have renamed it.
defineVocabulary('urn:jsonex:dependencies', {
  dependencies: 'https://json-schema.org/keyword/draft-04/dependencies',
});
for (const [draft, own] of [
  ['2019-09', ['format']],
  ['2020-12', ['format-annotation', 'unevaluated']],
] as const) {
  const base = `https://json-schema.org/draft/${draft}`;
  const vocabularies = ['core', 'applicator', 'validation', 'meta-data', 'content', ...own].map(
    (name) => `${base}/vocab/${name}`,
  );
  loadDialect(
    `${base}/schema`,
    Object.fromEntries([...vocabularies, 'urn:jsonex:dependencies'].map((id) => [id, true])),
    true,
  );
}

// A fault in a definition that nothing refers to must not matter. Only a dynamic anchor is reached
// without a reference.
const definitions = getKeyword('https://json-schema.org/keyword/definitions');
addKeyword({
  ...definitions,
  compile: async (schema, ...rest) =>
    Object.values(schema.document.embedded ?? {}).some(
      (each) => Object.keys((each as SchemaDocument).dynamicAnchors).length > 0,
    )
      ? definitions.compile(schema, ...rest)
      : undefined,
});

/** Compiles the schema at an address, with all that it refers to. */
export function compileSchema(address: string, read: SchemaReader): Promise<Validator> {
  const documents = new Map<string, unknown>();
  const readDocument = (url: string): Document => {
    const schema = read(url);
    const document = buildSchemaDocument(
      prepare(schema ?? true) as SchemaObject,
      url,
      LATEST_DRAFT,
    );
    for (const [base, { root }] of Object.entries(document.embedded ?? {})) {
      documents.set(base, root);
    }
    return schema === undefined ? { ...document, anchorLocation: () => '' } : document;
  };
  return documentReader.run(readDocument, async () => {
    const compiled = await compile(await getSchema(address));
    // The rest are meta-schemas, which Hyperjump has built in.
    for (const base of Object.keys(compiled.ast.metaData)) {
      if (!documents.has(base)) documents.set(base, (await getSchema(base)).document.root);
    }
    return { documents, validate: (data: unknown) => evaluate(compiled, data) };
  });
}
