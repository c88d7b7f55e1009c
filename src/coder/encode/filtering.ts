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
import { NO_CODERS } from '../icoder.js';
import { isMetaKey } from '../meta-keys.js';
import type { Encoding } from './encoding.js';
import { isWritten, WritePlace } from './place.js';
import { checkUniqueKeys } from './reshape.js';
import { toSimple } from './simple.js';
import { TRUNCATED } from './truncate.js';

/** Writes a member as the filters say. Its node stays empty if they drop it. */
export function writeFiltered(run: Encoding, given: WritePlace, judged: Verdict): void {
  const [place, verdict] = applyCallbacks(run, given, judged);
  if (verdict.drop || isUnwritable(place.value)) return;
  if (verdict.mask) return writeMasked(run, place, verdict.mask);
  run.compiler.writerOf(place.type).write(place, run);
  if (verdict.isPassage && place.node?.type === 'simple') place.node.value = undefined;
}

// Gives the place and verdict that hold after the users' filter functions have spoken.
function applyCallbacks(
  run: Encoding | undefined,
  given: WritePlace,
  judged: Verdict,
): [WritePlace, Verdict] {
  let [place, verdict] = [given, judged];
  const { node, field } = place;
  const outer = place.outer as WritePlace;
  for (const callback of verdict.drop ? [] : judged.callbacks) {
    const result = ask(callback, place, verdict.mask !== undefined);
    if (!isObject(result)) continue;
    if (result.drop) return [place, { ...verdict, drop: true }];
    const name = result.name ?? String(place.key);
    if (name !== place.key && run && node?.parent?.type === 'map') {
      node.key = run.writtenKey(name);
      outer.hasRenames = true;
      verdict = { ...verdict, mask: verdict.mask ?? outer.judge(name).mask };
    }
    const [value, type] = 'value' in result ? [result.value, ANY] : [place.value, place.type];
    const replaced = place;
    place = new WritePlace(outer, name, node, value, type, place.scope, field);
    place.replaced = replaced;
  }
  return [place, verdict];
}

function ask(callback: FilterFunction, place: WritePlace, isSecret: boolean): FilterResult | void {
  try {
    return callback({
      name: String(place.key),
      value: place.value,
      owner: place.outer?.value,
      get path() {
        return place.path;
      },
    });
  } catch (thrown) {
    throw callbackError('a filter', thrown, { path: place.path }, isSecret);
  }
}

function applyStrategy(place: WritePlace, strategy: MaskStrategy): unknown {
  try {
    return place.value === null ? MASKED : strategy(place.value);
  } catch (thrown) {
    throw callbackError('the mask strategy', thrown, { path: place.path }, true);
  }
}

function writeMasked(run: Encoding, place: WritePlace, strategy: MaskStrategy): void {
  const masked = applyStrategy(place, strategy);
  if (!isObject(masked)) return void (place.hold().value = toSimple(masked));
  run.compiler.writerOf(ANY).writeDefault(place.standIn(place.hold(), masked, ANY), run, NO_CODERS);
}

/** Holds what a coder wrote by hand to the filters and cuts that all else has passed. */
export function filterWritten(run: Encoding, place: WritePlace): void {
  const node = place.hold();
  const isByHand = node.unfiltered;
  node.unfiltered = false;
  if (node.type === 'simple') return void (isByHand && (node.value = toSimple(node.value)));
  const { items = Infinity, depth = Infinity } = run.settings.truncate ?? {};
  if (place.depth > depth && isByHand) return void (node.setType('simple').value = TRUNCATED);
  const kept = node.children.filter((child) => filterChild(run, place, child));
  const isCut = kept.length > items && node.type === 'array' && !place.coding && isByHand;
  node.setChildren(isCut ? kept.slice(0, items) : kept);
  if (isCut) run.close(place, kept.length - items);
  if (place.hasRenames) checkUniqueKeys(place);
}

// Tells whether the child stays.
function filterChild(run: Encoding, outer: WritePlace, node: TDNode): boolean {
  const key = node.key as string | number;
  if (node.type === 'simple' && !node.unfiltered) return isWritten(node) || key === '$ref';
  const isMeta = typeof key === 'string' && isMetaKey(key);
  const verdict = outer.judge(key);
  const needsJudging = node.unfiltered && !isMeta && !verdict.isClear;
  const value = needsJudging ? node.toValue() : undefined;
  const given = new WritePlace(outer, key, node, value, ANY, isMeta ? outer.scope : verdict.scope);
  if (!needsJudging) {
    filterWritten(run, given);
    return isWritten(node);
  }
  const [place, final] = applyCallbacks(run, given, verdict);
  if (final.drop || (final.isPassage && node.type === 'simple')) return false;
  if (final.mask || place.value !== value) {
    node.setType('simple').unfiltered = false;
    writeFiltered(run, place, { ...final, callbacks: [] });
  } else {
    filterWritten(run, place);
  }
  return isWritten(node);
}

/**
 * A named part of a place's text, such as a URL's parameter, as the filters leave it; undefined if
 * they drop it. `include` lists fields, and has no say here.
 */
export function filterPart(
  place: WritePlace,
  keys: readonly string[],
  text: string,
): string | undefined {
  let part = new WritePlace(place.outer, place.key, undefined, place.value, ANY, place.scope);
  for (const key of keys) {
    const judged = part.judge(key);
    const given = new WritePlace(part, key, undefined, text, ANY, judged.scope);
    const [result, verdict] = applyCallbacks(undefined, given, {
      ...judged,
      drop: judged.isExcluded,
    });
    if (verdict.drop || isUnwritable(result.value)) return undefined;
    if (verdict.mask) return toText(applyStrategy(result, verdict.mask));
    [part, text] = [result, toText(result.value) as string];
  }
  return text;
}

function toText(value: unknown): string | undefined {
  if (isUnwritable(value)) return undefined;
  return isObject(value) ? MASKED : `${value as string}`;
}
