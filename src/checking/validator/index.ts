// This folder is all that knows Hyperjump. It imports nothing else of ours, so that it is a chunk
// of its own, which only a file with a schema loads.
import { AsyncLocalStorage } from 'node:async_hooks';
import { addMediaTypePlugin, addUriSchemePlugin, type Document } from '@hyperjump/browser';
import { compile, getSchema, Validation } from '@hyperjump/json-schema/experimental';
import { checkKeywords, SchemaFault } from './faults.js';
import { evaluate, type Outcome } from './outcome.js';
import { toDocument, type Origin } from './prepare.js';
import { declaredKeysOf, typesIn } from './keywords.js';
import { partAt, pointerKeys, type Keywords } from './spelling.js';

/** A compiled schema. */
export interface Validator {
  /**
   * An outcome's `marked` are those of the subschemas that say they are deprecated. `onTry` is called
   * before each subschema is tried on a value.
   */
  validate(data: unknown, onTry?: (outcome: Outcome) => void): Outcome;
  /** The schema documents that it is made of, by their base URIs. */
  documents: Map<string, unknown>;
  /** The subschema that an outcome is of. */
  schemaOf(outcome: Outcome): Keywords;
  /** The types that a subschema allows. */
  typesIn: typeof typesIn;
  /** Gives a test of whether one of the subschemas declares a key. */
  declaredKeysOf: typeof declaredKeysOf;
}

/** Makes the error for a malformed part of the schema that was read at an address. */
export type FaultReporter = (reason: string, origin: Origin) => Error;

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

// Every subschema that is in use is compiled through this function.
const compileSubschema = Validation.compile;
Validation.compile = (schema, ...rest) => {
  checkKeywords(schema);
  return compileSubschema(schema, ...rest);
};

/** Compiles the schema at an address, with all that it refers to. */
export function compileSchema(
  address: string,
  read: SchemaReader,
  toError: FaultReporter,
): Promise<Validator> {
  const documents = new Map<string, unknown>();
  const origins = new Map<string, Origin>();
  // A file that names no draft has the draft of the root schema.
  let rootDialect: string | undefined;
  const readDocument = (url: string): Document => {
    const schema = read(url);
    const document = toDocument(schema ?? true, url, origins, rootDialect);
    rootDialect ??= document.dialectId;
    for (const [base, { root }] of Object.entries(document.embedded ?? {})) {
      documents.set(base, root);
    }
    return schema === undefined ? { ...document, anchorLocation: () => '' } : document;
  };
  const schemaOf = ({ uri }: Outcome): Keywords => {
    const [base] = uri.split('#');
    const keys = pointerKeys(uri.slice(base.length + 1), true);
    return Object(partAt(documents.get(base), keys)) as Keywords;
  };
  return documentReader.run(readDocument, async () => {
    const compiled = await compile(await getSchema(address)).catch((error: unknown) => {
      const origin = error instanceof SchemaFault && origins.get(error.address);
      if (!origin) throw error;
      throw toError(error.message, { ...origin, keys: [...origin.keys, ...error.keys] });
    });
    // The rest are meta-schemas, which Hyperjump has built in.
    for (const base of Object.keys(compiled.ast.metaData)) {
      if (!documents.has(base)) documents.set(base, (await getSchema(base)).document.root);
    }
    const deprecatedByUri = new Map<string, boolean>();
    const isDeprecated = (outcome: Outcome): boolean => {
      let known = deprecatedByUri.get(outcome.uri);
      if (known === undefined) {
        const { deprecated, deprecationMessage } = schemaOf(outcome);
        deprecatedByUri.set(outcome.uri, (known = Boolean(deprecated ?? deprecationMessage)));
      }
      return known;
    };
    const validate: Validator['validate'] = (data, onTry) =>
      evaluate(compiled, data, (outcome) => {
        onTry?.(outcome);
        return isDeprecated(outcome);
      });
    return { documents, validate, schemaOf, typesIn, declaredKeysOf };
  });
}
