import { isList, type Structure } from '../coder/registry/class-coding.js';
import { LAYER_FORM } from './keywords.js';
import { anyOf, exactly, SharedSchema, type JSONSchema } from './pieces.js';

const PATH = { type: 'string' };

/** The keys that the top of a config file has besides its data. */
export const FILE_KEYS: Record<string, JSONSchema> = {
  $schema: { ...PATH, description: 'The JSON Schema of this file.' },
  $extends: {
    anyOf: [PATH, { type: 'array', items: PATH }],
    description: 'The files that this one is laid over.',
  },
};

/** Lets an item of a list that merges by key have `$delete` beside that key. */
export const DELETION_BY_KEY = { '^\\$delete$': { const: true } };

/** What a config file may write in place of a value. */
export class LayerForms {
  private readonly forAny = new SharedSchema('PlaceholderOrDirective');

  constructor(private readonly hasDirectives: boolean) {
    const placeholder = { type: 'string', pattern: '\\$\\{', $comment: LAYER_FORM };
    const directives = [
      directive('$delete', { const: true }),
      directive('$replace', { not: { type: 'object' } }),
    ];
    this.forAny.schema = anyOf(placeholder, ...(hasDirectives ? directives : []));
    this.forAny.isWorthSharing = true;
  }

  /** A schema that also takes a placeholder, or a directive that suits the structure. */
  around(schema: JSONSchema, structure: Structure | undefined): JSONSchema {
    const names = isList(structure) ? ['$replace', '$append'] : ['$replace'];
    const isSimple = structure === 'primitive' || structure === 'value';
    const own = this.hasDirectives && !isSimple ? names.map((name) => directive(name, schema)) : [];
    return anyOf(schema, { $ref: this.forAny }, ...own);
  }
}

function directive(name: string, body: JSONSchema): JSONSchema {
  return { ...exactly({ [name]: body }), $comment: LAYER_FORM };
}
