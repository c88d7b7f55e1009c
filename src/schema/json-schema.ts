import { withOwnErrors } from '../errors/callback.js';
import { exactCheckFor } from '../coder/member/reach.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/registry/resolved-option.js';
import { rootType } from '../coder/choice/root-type.js';
import { JsonexError } from '../errors/error.js';
import { checkSettings, is } from '../errors/setting-rules.js';
import { toDescriptor, type Type } from '../types/descriptor.js';
import { assemble } from './assemble.js';
import { Describer } from './describer.js';
import { adaptToFastify } from './fastify.js';
import { toOpenApi } from './openapi.js';
import type { JSONSchema } from './pieces.js';

/** What `toJSONSchema` writes. */
export interface JSONSchemaOptions {
  /** Default: `'draft-2020-12'`. */
  target?: 'draft-2020-12' | 'draft-07' | 'openapi-3.0';
  /**
   * Describes one config file: nothing is required, and placeholders and directives are allowed.
   */
  layer?: boolean;
}

const DRAFTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
};
const RULES = { target: is.oneOf(...Object.keys(DRAFTS), 'openapi-3.0'), layer: is.boolean };

/** The JSON Schema of a type: of what `encode` writes for it, and of the same forms as input. */
export function toJSONSchema(
  type: Type,
  option?: OptionLike,
  options: JSONSchemaOptions = {},
): JSONSchema {
  return writeSchema(resolveOption(option), type, options, options.layer ? 'input' : 'both');
}

/**
 * `toJSONSchema` for a resolved option. `side` says whether it describes input, the output for a
 * decoded value, or both.
 */
export function writeSchema(
  option: ResolvedOption,
  type: Type,
  options: JSONSchemaOptions,
  side: 'input' | 'output' | 'both',
): JSONSchema {
  const coversOutput = side !== 'input';
  const { target = 'draft-2020-12', layer = false } = checkSettings(
    options,
    RULES,
    'schema option',
  );
  const { flatten, truncate, showType } = option.settings;
  if (coversOutput && (flatten || truncate || showType === 'always')) {
    throw new JsonexError(
      'USAGE',
      "what flatten, truncate or showType: 'always' write has no schema",
    );
  }
  checkLayerTarget(options);
  exactCheckFor(option)(toDescriptor(type));
  const isDraft7 = target !== 'draft-2020-12';
  const describer = new Describer(option, {
    isDraft7,
    isLayer: layer,
    coversOutput,
    isDecoded: side === 'output',
  });
  const root = withOwnErrors(() => describer.root(rootType(option, toDescriptor(type))));
  const schema = inTarget(root, target);
  // In a layer every value is an alternative, and the defaults are for an editor to show.
  if (target === 'draft-07' && !layer) adaptToFastify(schema);
  return schema;
}

/** Assembles the pieces of a schema, and writes it in a target's dialect. */
export function inTarget(
  root: JSONSchema,
  target: JSONSchemaOptions['target'] = 'draft-2020-12',
): JSONSchema {
  const schema = assemble(root, target !== 'draft-2020-12');
  return target === 'openapi-3.0' ? toOpenApi(schema) : { $schema: DRAFTS[target], ...schema };
}

/** Throws for a layer in OpenAPI's dialect, which no editor reads. */
export function checkLayerTarget({ layer, target }: JSONSchemaOptions): void {
  if (layer && target === 'openapi-3.0') {
    throw new JsonexError('USAGE', 'a layer needs a draft of JSON Schema, not openapi-3.0');
  }
}
