import { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { TextLayer } from '../bindings/text-layer.js';
import { SchemaHint } from '../schema/schema-hint.js';
import type { ConfigSource } from '../sources/source.js';
import type { MergeContext } from './merge-context.js';
import { MergedValue } from './merged-value.js';
import { PathRules } from './path-rules.js';

/** The config before any source has set anything: the defaults of its type. */
export function defaultsOf(context: MergeContext, type: TypeDescriptor): MergedValue {
  const { schema } = context.options;
  const rules = PathRules.root(context.option, type, schema && SchemaHint.of(schema), context.tags);
  return (
    context.merger('file').defaultsAt(rules) ??
    new MergedValue('map', new TDNode(), 'default', rules)
  );
}

/** Lays sources over the defaults. Gives the merged values after each layer, the last first. */
export function mergeSources(
  context: MergeContext,
  type: TypeDescriptor,
  sources: readonly ConfigSource[],
): MergedValue[] {
  const history = [defaultsOf(context, type)];
  const [{ rules }] = history;
  for (const source of sources) {
    // All the texts of a source are one layer.
    const texts = new TextLayer(context, history[0]);
    for (const binding of source.bindings(history[0])) {
      if ('tree' in binding) {
        history.unshift(context.merger(binding.layer).merge(history[0], binding.tree, rules));
      } else texts.add(binding);
    }
    if (!texts.isEmpty) history.unshift(texts.root);
  }
  context.hooks.kept?.follow(history[0]);
  return history;
}
