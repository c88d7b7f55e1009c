import { isObject } from '../../util/plain.js';
import type { Field } from '../../types/field.js';
import { filterWhere, type Filter } from '../filter/filter.js';

function isNameOf({ property, name, spec }: Field): (key: string) => boolean {
  return (key) => key === property || key === name || spec.aliases?.includes(key) === true;
}

/**
 * `secret`, `views` and `encode: false` as filters, so that they also hold for `toJSON` and for
 * coders.
 */
export function filtersOfSpec(fields: readonly Field[]): Filter[] {
  return fields.flatMap((field) => {
    const { secret, encode } = field.spec;
    const views = encode === false ? [] : field.spec.views;
    const offIn = isObject(secret) ? secret.showIn : [];
    const masks =
      secret === undefined
        ? []
        : [filterWhere('mask', isNameOf(field), { offIn, reveals: !secret })];
    return views ? [...masks, filterWhere('exclude', isNameOf(field), { offIn: views })] : masks;
  });
}

/** Converts `ignore` to filters, for copies of an instance. Another field may have taken such a name. */
export function filtersOfIgnored(fields: readonly Field[]): Filter[] {
  const isTaken = (key: string): boolean =>
    fields.some(({ name, spec }) => name === key && !spec.ignore);
  return fields
    .filter(({ spec }) => spec.ignore)
    .map((field) => filterWhere('exclude', (key) => isNameOf(field)(key) && !isTaken(key)));
}
