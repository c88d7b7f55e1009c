import {
  interpret,
  Validation,
  type CompiledSchema,
  type ValidationContext,
} from '@hyperjump/json-schema/experimental';
import type { JsonNode } from '@hyperjump/json-schema/instance/experimental';
import { toInstance } from './instance.js';

/** The result of one subschema for one value. */
export interface Outcome {
  /** The URI of the subschema. */
  uri: string;
  instance: JsonNode;
  isValid: boolean;
  failures: Failure[];
  /** The outcomes of its subschemas for the same value, such as those of `allOf` and `$ref`. */
  parts: Outcome[];
  /** The outcomes of the marked subschemas that apply to the value or to its members. */
  marked?: Set<Outcome>;
}

/** A keyword that refuses a value, with the outcomes of its subschemas. */
export interface Failure {
  keyword: string;
  outcomes: Outcome[];
}

// The subschema that is being evaluated, with its current keyword.
interface Frame {
  /** The URI of the keyword. */
  location: string;
  outcomes: Outcome[];
  outcome: Outcome | undefined;
}

type Interpret = (uri: string, instance: JsonNode, context: ValidationContext) => boolean;

const FOR_UNDECLARED_KEYS = /\/(?:(?:additional|unevaluated)Properties|propertyNames)$/;

// Under these keywords, a subschema that refuses a value says nothing about that value.
const FOR_TRYING = /\/(?:anyOf|oneOf|not|if|contains)$/;

/** Validates data, and gives the tree of outcomes. `isMarked` picks the subschemas for `marked`. */
export function evaluate(
  schema: CompiledSchema,
  data: unknown,
  isMarked: (outcome: Outcome) => boolean,
): Outcome {
  const root = toInstance(data);
  const known = new Map<JsonNode, Map<string, Outcome>>();
  let frame: Frame = { outcome: undefined, location: '', outcomes: [] };
  const original: Interpret = Validation.interpret;

  const run = (uri: string, instance: JsonNode, context: ValidationContext): Outcome => {
    const outer = frame;
    const outcome: Outcome = { uri, instance, isValid: true, failures: [], parts: [] };
    if (isMarked(outcome)) outcome.marked = new Set([outcome]);
    frame = { outcome, location: '', outcomes: [] };
    outcome.isValid = original(uri, instance, context);
    frame = outer;
    return outcome;
  };

  // Each alternative of a recursive union looks at the same members. Without this cache, the time
  // is exponential in the depth of the data.
  const runOnce = (uri: string, instance: JsonNode, context: ValidationContext): Outcome => {
    const { dynamicAnchors } = context as { dynamicAnchors?: object };
    const key = dynamicAnchors ? uri + JSON.stringify(dynamicAnchors) : uri;
    const byUri = known.get(instance) ?? new Map<string, Outcome>();
    const outcome = byUri.get(key) ?? run(uri, instance, context);
    // Nothing is explained about a valid member, and its parts would be most of the memory.
    if (outcome.isValid) outcome.parts.length = 0;
    known.set(instance, byUri.set(key, outcome));
    return outcome;
  };

  // Every keyword evaluates its subschemas through this function. A plugin could only watch them.
  Validation.interpret = (uri, instance, context) => {
    const property = instance.parent;
    // A file may name its schema, even if that schema allows no other keys than its own.
    const isSchemaName =
      property?.parent === root &&
      FOR_UNDECLARED_KEYS.test(frame.location) &&
      property.pointer === '/$schema';
    if (isSchemaName && instance.type === 'string') return true;
    const isSameValue = instance === frame.outcome?.instance;
    const outcome = (isSameValue || instance.children.length === 0 ? run : runOnce)(
      uri,
      instance,
      context,
    );
    if (outcome.marked && frame.outcome && (outcome.isValid || !FOR_TRYING.test(frame.location))) {
      for (const each of outcome.marked) (frame.outcome.marked ??= new Set()).add(each);
    }
    if (isSameValue) frame.outcome?.parts.push(outcome);
    if (isSameValue || !outcome.isValid || !frame.outcome) frame.outcomes.push(outcome);
    return outcome.isValid;
  };
  const plugins = new Set(schema.ast.plugins).add({
    beforeKeyword([, location]) {
      frame.location = location;
      if (frame.outcomes.length > 0) frame.outcomes = [];
    },
    afterKeyword(_node, _instance, _context, isValid) {
      if (isValid) return;
      const { outcome, location, outcomes } = frame;
      outcome?.failures.push({ keyword: location.slice(location.lastIndexOf('/') + 1), outcomes });
      frame.outcomes = [];
    },
  });
  const ownPlugins = schema.ast.plugins;
  try {
    // `then` and `else` evaluate their condition with the plugins of the schema alone.
    schema.ast.plugins = plugins;
    interpret(schema, root);
    return frame.outcomes[0];
  } finally {
    Validation.interpret = original;
    schema.ast.plugins = ownPlugins;
  }
}
