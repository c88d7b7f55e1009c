import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject, isUnwritable } from '../../util/plain.js';
import { ANY } from '../../types/descriptor.js';
import { callbackError } from '../../errors/callback.js';
import { isMetaKey } from '../data/meta-keys.js';
import {
  MASKED,
  type FilterFunction,
  type FilterResult,
  type MaskStrategy,
} from '../filter/filter.js';
import type { Verdict } from '../filter/scope.js';
import { NO_CODERS } from '../option/icoder.js';
import type { Encoding } from './encoding.js';
import { enterOutline } from './enter.js';
import { isWritten, EncodeFrame } from './frame.js';
import { checkUniqueKeys } from './reshape.js';
import { toSimple } from './simple.js';
import { TRUNCATED } from './truncate.js';

/** Writes a member as the filters say. The member's node stays empty if they drop the member. */
export function writeFiltered(run: Encoding, given: EncodeFrame, judged: Verdict): void {
  const [frame, verdict] = applyCallbacks(run, given, judged);
  if (verdict.drop || isUnwritable(frame.value)) return;
  if (verdict.mask) return writeMasked(run, frame, verdict.mask);
  run.compiler.writerOf(frame.type).write(frame, run);
  if (verdict.isPassage && frame.node?.type === 'simple') frame.node.value = undefined;
}

// Runs the user's filter functions, and returns the resulting frame and verdict.
function applyCallbacks(
  run: Encoding | undefined,
  given: EncodeFrame,
  judged: Verdict,
): [EncodeFrame, Verdict] {
  let [frame, verdict] = [given, judged];
  const { node, field } = frame;
  const outer = frame.outer as EncodeFrame;
  for (const callback of verdict.drop ? [] : judged.callbacks) {
    const result = ask(callback, frame, verdict.mask !== undefined);
    if (!isObject(result)) continue;
    if (result.drop) return [frame, { ...verdict, drop: true }];
    const name = result.name ?? String(frame.key);
    const isRenamed = name !== frame.key && node?.parent?.type === 'map';
    if (run && isRenamed) {
      node.key = run.writtenKey(name);
      outer.hasRenames = true;
      verdict = { ...verdict, mask: verdict.mask ?? outer.judge(name).mask };
    }
    const replaced = frame;
    frame =
      'value' in result
        ? new EncodeFrame(outer, name, node, result.value, ANY, frame.cursorForCopy(), field)
        : new EncodeFrame(outer, name, node, frame.value, frame.type, frame.cursor, field);
    frame.replaced = replaced;
  }
  return [frame, verdict];
}

function ask(callback: FilterFunction, frame: EncodeFrame, isSecret: boolean): FilterResult | void {
  try {
    return callback({
      name: String(frame.key),
      value: frame.value,
      owner: frame.outer?.value,
      get path() {
        return frame.path;
      },
    });
  } catch (thrown) {
    throw callbackError('a filter', thrown, { path: frame.path }, isSecret);
  }
}

function applyStrategy(frame: EncodeFrame, strategy: MaskStrategy): unknown {
  try {
    return frame.value === null ? MASKED : strategy(frame.value);
  } catch (thrown) {
    throw callbackError('the mask strategy', thrown, { path: frame.path }, true);
  }
}

function writeMasked(run: Encoding, frame: EncodeFrame, strategy: MaskStrategy): void {
  const masked = applyStrategy(frame, strategy);
  if (!isObject(masked)) return void (frame.hold().value = toSimple(masked));
  const standIn = frame.standIn(frame.hold(), masked, ANY, frame.cursorForCopy());
  run.compiler.writerOf(ANY).writeDefault(standIn, run, NO_CODERS);
}

/**
 * Applies filters and truncation to the nodes that a coder has built by hand, as with
 * `target.createChild('password').setValue(text)`, since these bypass the writers.
 */
export function filterWritten(run: Encoding, frame: EncodeFrame): void {
  const node = frame.hold();
  const isByHand = node.unfiltered;
  node.unfiltered = false;
  if (node.type === 'simple') return void (isByHand && (node.value = toSimple(node.value)));
  const { items = Infinity, depth = Infinity } = run.settings.truncate ?? {};
  if (frame.depth > depth && isByHand) return void (node.setType('simple').value = TRUNCATED);
  const kept = node.children.filter((child) => filterChild(run, frame, child));
  const isCut = kept.length > items && node.type === 'array' && !frame.coding && isByHand;
  node.setChildren(isCut ? kept.slice(0, items) : kept);
  if (isCut) run.close(frame, kept.length - items);
  if (frame.hasRenames) checkUniqueKeys(frame);
}

// Filters one child of a node that a coder has written, and tells whether the child stays.
function filterChild(run: Encoding, outer: EncodeFrame, node: TDNode): boolean {
  const key = node.key as string | number;
  if (node.type === 'simple' && !node.unfiltered) return isWritten(node) || key === '$ref';
  const isMeta = typeof key === 'string' && isMetaKey(key);
  const verdict = outer.judge(key, undefined, {
    get value() {
      return node.toValue();
    },
  });
  const needsJudging = node.unfiltered && !isMeta && !verdict.isClear;
  const value = needsJudging ? node.toValue() : undefined;
  const given = new EncodeFrame(
    outer,
    key,
    node,
    value,
    ANY,
    isMeta ? outer.cursor : verdict.cursor,
  );
  if (!needsJudging) {
    filterBuilt(run, given);
    return isWritten(node);
  }
  const [frame, final] = applyCallbacks(run, given, verdict);
  // Under `include('user.name')`, `user` is kept only for its `name`. A simple value has no such
  // member.
  const isDeadEnd = final.isPassage && node.type === 'simple';
  if (final.drop || isDeadEnd) return false;
  if (final.mask || frame.value !== value) {
    node.setType('simple').unfiltered = false;
    writeFiltered(run, frame, { ...final, callbacks: [] });
  } else {
    filterBuilt(run, frame);
  }
  return isWritten(node);
}

// A map or list that a coder has built by hand may be a lookalike, as any other object may.
function filterBuilt(run: Encoding, frame: EncodeFrame): void {
  const node = frame.hold();
  const isByHand = node.unfiltered && node.type !== 'simple' && !isMetaKey(String(node.key));
  if (!isByHand || enterOutline(frame, outlineOf(node))) filterWritten(run, frame);
  else node.setType('simple').value = node.parent?.type === 'array' ? null : undefined;
}

function outlineOf({ type, children }: TDNode): object {
  const values = children.map((child) => (child.type === 'simple' ? child.value : {}));
  return type === 'array'
    ? values
    : Object.fromEntries(children.map(({ key }, i) => [key as Key, values[i]]));
}

/**
 * Filters a named part of a value's text, such as a URL's parameter. Undefined if the part is
 * dropped. `include` applies only to fields, and is ignored here.
 */
export function filterPart(
  frame: EncodeFrame,
  keys: readonly string[],
  text: string,
): string | undefined {
  let part = new EncodeFrame(frame.outer, frame.key, undefined, frame.value, ANY, frame.cursor);
  for (const key of keys) {
    const judged = part.judge(key, undefined, { value: text });
    const given = new EncodeFrame(part, key, undefined, text, ANY, judged.cursor);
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
