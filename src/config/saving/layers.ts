import { JsonexError } from '../../errors/error.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { realPathOf } from '../../files/path.js';
import { detailsOf, type TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { membersOf, mergedAt, visitMerged, type MergedValue } from '../merge/merged-value.js';

/** The merged layers of a load, as the file that is saved to sees them. */
export class Layers {
  /** All the layers, merged. */
  readonly top: MergedValue;
  /** The file, merged over the layers beneath it. */
  readonly own: MergedValue;
  /** The layers beneath the file. */
  readonly lower: MergedValue;
  /** The defaults of the config's type. */
  readonly defaults: MergedValue;
  /** The file's path, as the load spells it. */
  readonly file: string;

  constructor(history: readonly MergedValue[], path: string) {
    const real = realPathOf(path);
    const index = history.findIndex(
      ({ layer, node }, at) =>
        layer === 'file' &&
        node !== history[at + 1].node &&
        realPathOf(node.file as string) === real,
    );
    if (index < 0) {
      const reason =
        'this file is no layer of the config; list it in files, or in a dir, name it default, local or as the profile';
      throw new JsonexError('USAGE', reason, { file: path });
    }
    [this.top, this.own, this.lower] = [history[0], history[index], history[index + 1]];
    this.defaults = history[history.length - 1];
    this.file = this.own.node.file as string;
  }

  /** Whether the file was the last layer to write a value. */
  isOwn(merged: MergedValue | undefined): boolean {
    return merged?.layer === 'file' && merged.node.file === this.file;
  }

  /** The simple values that the file sets. */
  ownValues(): MergedValue[] {
    const values: MergedValue[] = [];
    visitMerged(
      this.own,
      (each) => each.kind === 'simple' && this.isOwn(each) && values.push(each),
    );
    return values;
  }

  /** A warning for each higher layer that hides what the file sets at a path. */
  hiddenAt(path: readonly Key[]): Issue[] {
    const own = mergedAt(this.own, path);
    if (!own || !this.isOwn(own)) return [];
    const top = mergedAt(this.top, path);
    const isBuiltOn =
      top?.kind === own.kind &&
      (own.kind === 'map' || (own.kind === 'array' && keepsItems(top, own)));
    if (isBuiltOn) return membersOf(own).flatMap(([key]) => this.hiddenAt([...path, key]));
    if (top && writtenNodeOf(top) === writtenNodeOf(own)) return [];
    // A higher layer may repeat the value, as it must for the key of an item.
    if (top?.kind === 'simple' && own.kind === 'simple' && top.node.value === own.node.value) {
      return [];
    }
    const reason = `saved, but ${nameOfLayer(this.nearestTo(path))} overrides it`;
    return [createIssue('FILE', reason, detailsOf(own.node, path))];
  }

  private nearestTo(path: readonly Key[]): MergedValue {
    const found = mergedAt(this.top, path);
    return found && found.layer !== 'default' ? found : this.nearestTo(path.slice(0, -1));
  }
}

/** Whether a list starts with the items of a lower list, although higher layers may have changed them. */
export function keepsItems(list: MergedValue, lower: MergedValue): boolean {
  const isBuiltOn = (item: MergedValue | undefined, old: MergedValue): boolean =>
    item !== undefined &&
    (writtenNodeOf(item) === writtenNodeOf(old) || isBuiltOn(item.previous, old));
  if (lower.items.length > 0) return lower.items.every((old, i) => isBuiltOn(list.items[i], old));
  const { node, previous, rules } = list;
  if (node === lower.node || !list.replaces) return true;
  // A list that only adds items inherits `replaces`, so the way that it is written must tell.
  const adds = node.key === '$append' || (rules.mergeArray === true && node.key !== '$replace');
  return adds && previous !== undefined && keepsItems(previous, lower);
}

/** The layer that a value came from, for a message. */
export function nameOfLayer({ layer, node }: MergedValue): string {
  if (layer === 'default') return 'a default';
  const { file, line, env, flag } = detailsOf(node, []);
  if (env !== undefined) return `the variable ${env}`;
  if (flag !== undefined) return `the flag ${flag}`;
  if (file === undefined) return 'the option overrides';
  return line === undefined ? file : `${file}:${line}`;
}

function writtenNodeOf({ template, node }: MergedValue): TDNode {
  return template ?? node;
}
