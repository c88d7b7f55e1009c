import type { TDNode } from '../../tree/node.js';
import { isObject, isUnwritable } from '../../tree/plain.js';
import { ANY } from '../../types/descriptor.js';
import { callbackError } from '../callback.js';
import {
  MASKED,
  type FilterFunction,
  type FilterResult,
  type MaskStrategy,
} from '../filter/filter.js';
import type { Verdict } from '../filter/scope.js';
import { isMetaKey } from '../meta-keys.js';
import type { Encoder } from './encoder.js';
import { checkUniqueKeys } from './reshape.js';
import { writeSimple } from './simple.js';
import { isWritten, Site } from './site.js';
import { markCut, TRUNCATED } from './truncate.js';

/** Writes a member as the filters say. Its node stays empty if they drop it. */
export function writeFiltered(encoder: Encoder, given: Site, judged: Verdict): void {
  const [site, verdict] = applyCallbacks(encoder, given, judged);
  if (verdict.drop || isUnwritable(site.value)) return;
  if (verdict.mask) return writeMasked(encoder, site, verdict.mask);
  encoder.write(site);
  if (verdict.isPassage && site.node.type === 'simple') site.node.value = undefined;
}

// Gives the site and verdict that hold after the users' filter functions have spoken.
function applyCallbacks(encoder: Encoder, given: Site, judged: Verdict): [Site, Verdict] {
  let [site, verdict] = [given, judged];
  const { node, field } = site;
  const outer = site.outer as Site;
  for (const callback of verdict.drop ? [] : judged.callbacks) {
    const result = ask(callback, site);
    if (!isObject(result)) continue;
    if (result.drop) return [site, { ...verdict, drop: true }];
    const name = result.name ?? String(site.key);
    if (name !== site.key && node.parent?.type === 'map') {
      node.key = encoder.writtenKey(name);
      outer.hasRenames = true;
      verdict = { ...verdict, mask: verdict.mask ?? outer.judge(name).mask };
    }
    const [value, type] = 'value' in result ? [result.value, ANY] : [site.value, site.type];
    site = new Site(outer, name, node, value, type, site.scope, field);
  }
  return [site, verdict];
}

function ask(callback: FilterFunction, site: Site): FilterResult | void {
  try {
    return callback({
      name: String(site.key),
      value: site.value,
      owner: site.outer?.value,
      get path() {
        return site.path;
      },
    });
  } catch (thrown) {
    throw callbackError('a filter', thrown, { path: site.path });
  }
}

function writeMasked(encoder: Encoder, site: Site, strategy: MaskStrategy): void {
  let masked: unknown;
  try {
    masked = site.value === null ? MASKED : strategy(site.value);
  } catch (thrown) {
    throw callbackError('the mask strategy', thrown, { path: site.path });
  }
  if (isObject(masked)) encoder.writeDefault(site.standIn(site.node, masked, ANY), []);
  else writeSimple(site.node, masked);
}

/** Holds what a coder wrote by hand to the filters and cuts that all else has passed. */
export function filterWritten(encoder: Encoder, site: Site): void {
  const { node } = site;
  const { items = Infinity, depth = Infinity } = encoder.settings.truncate ?? {};
  const isByHand = node.unfiltered;
  node.unfiltered = false;
  if (node.type === 'simple') return isByHand ? writeSimple(node, node.value) : undefined;
  if (site.depth > depth && isByHand) return writeSimple(node.setType('simple'), TRUNCATED);
  const kept = node.children.filter((child) => filterChild(encoder, site, child));
  const isCut = kept.length > items && node.type === 'array' && !site.profile && isByHand;
  node.setChildren(isCut ? kept.slice(0, items) : kept);
  if (isCut) markCut(node, kept.length - items);
  if (site.hasRenames) checkUniqueKeys(site);
}

// Tells whether the child stays.
function filterChild(encoder: Encoder, outer: Site, node: TDNode): boolean {
  const key = node.key as string | number;
  if (node.type === 'simple' && !node.unfiltered) return isWritten(node) || key === '$ref';
  const isMeta = typeof key === 'string' && isMetaKey(key);
  const verdict = outer.judge(key);
  const needsJudging = node.unfiltered && !isMeta && !verdict.isClear;
  const value = needsJudging ? node.toValue() : undefined;
  const given = new Site(outer, key, node, value, ANY, isMeta ? outer.scope : verdict.scope);
  if (!needsJudging) {
    filterWritten(encoder, given);
    return isWritten(node);
  }
  const [site, final] = applyCallbacks(encoder, given, verdict);
  if (final.drop || (final.isPassage && node.type === 'simple')) return false;
  if (final.mask || site.value !== value) {
    node.setType('simple').unfiltered = false;
    writeFiltered(encoder, site, { ...final, callbacks: [] });
  } else {
    filterWritten(encoder, site);
  }
  return isWritten(node);
}
