import { formatPath, type Key } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { publicPath } from '../secrets/keys.js';
import type { Need } from './need.js';
import { findMerged, isUnreadable } from './values.js';

/** What a load with `allowsUnset` could not know. */
export interface Gaps {
  /** What the deployment must supply, each with the paths of the values that need it. */
  needs: (Pick<Need, 'kind' | 'name'> & { paths: string[] })[];
  /** The paths of the unknown values. */
  unknown: string[];
  /** The paths of other values that could not be checked, such as a union whose tag is unknown. */
  unchecked: string[];
}

/** The gaps of a load. */
export function gapsOf(context: LoadContext, root: MergedValue): Gaps {
  const named = (path: readonly Key[]): string => formatPath(publicPath(root, path));
  const needs = new Map<string, Gaps['needs'][number]>();
  const add = ({ kind, name }: Pick<Need, 'kind' | 'name'>, ...paths: string[]): void => {
    const id = `${kind} ${name}`;
    needs.set(id, { kind, name, paths: distinct([...(needs.get(id)?.paths ?? []), ...paths]) });
  };
  for (const name of context.absentFiles) add({ kind: 'file', name });
  const unknown = findMerged(root, (each) => each.needs);
  for (const { merged, path } of unknown) {
    for (const need of merged.needs ?? []) add(need, named(path));
  }
  const coded = findMerged(root, (each) => each.kind !== 'simple' && isUnreadable(each));
  return {
    needs: [...needs.values()],
    unknown: distinct(unknown.map(({ path }) => named(path))),
    unchecked: distinct([...context.unchecked, ...coded.map(({ path }) => path)].map(named)),
  };
}

function distinct(texts: string[]): string[] {
  return [...new Set(texts)];
}
