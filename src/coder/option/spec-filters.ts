import type { Field } from '../../types/field.js';
import { NameFilter, type Filter } from '../filter/filter.js';
import { stepFor } from '../filter/pattern.js';

function hiding(
  action: 'mask' | 'exclude',
  { property, name }: Field,
  offIn: readonly string[] = [],
): NameFilter {
  const filter = new NameFilter(action, []);
  filter.names.push(stepFor((key) => key === property || key === name));
  filter.offIn = offIn;
  return filter;
}

/** `secret`, `views` and `encode: false` as filters, so that they also hold for `toJSON` and for coders. */
export function filtersOfSpec(fields: readonly Field[]): Filter[] {
  return fields.flatMap((field) => {
    const { secret, encode } = field.spec;
    const views = encode === false ? [] : field.spec.views;
    const masks = secret ? [hiding('mask', field, secret === true ? [] : secret.showIn)] : [];
    return views ? [...masks, hiding('exclude', field, views)] : masks;
  });
}

/** `ignore` as filters. An instance needs none, and another of its fields may have the name. */
export function filtersOfIgnored(fields: readonly Field[]): Filter[] {
  return fields.filter(({ spec }) => spec.ignore).map((field) => hiding('exclude', field));
}
