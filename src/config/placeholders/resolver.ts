import { formatPath, type Key } from '../../util/key.js';
import { standInFor } from '../../tree/node.js';
import { keptAt, keptDefaultAt } from '../bindings/group-defaults.js';
import { convertText } from '../bindings/text.js';
import type { VariableReader } from '../environment/variable.js';
import { makePathsAbsolute } from '../merge/file-paths.js';
import type { MergeContext } from '../merge/merge-context.js';
import {
  forEachMember,
  materialize,
  MergedValue,
  visitMerged,
  type Overlay,
} from '../merge/merged-value.js';
import { taintWrongShape } from '../secrets/wrong-shapes.js';
import { dataTree } from '../sources/data.js';
import { Expander, failPlaceholder, type Subject } from './expander.js';
import { Unresolved } from './secret-store.js';
import { keysOfName, type Placeholder } from './template.js';

// A copied value costs about this many characters of the limit, however short its text is.
const WEIGHT_OF_VALUE = 16;

// What `${db.host}` stands for if `db` is unknown.
function unknownMember({ node, layer, rules, needs }: MergedValue, name: string): MergedValue {
  const placeholder = `\${${name}}`;
  return new MergedValue('simple', standInFor(node, placeholder), layer, rules).with({
    needs: needs?.map((need) => ({ ...need, placeholder })),
  });
}

/** Replaces the placeholders of merged values in place, each after the values that it needs. */
export class Resolver {
  private readonly done = new Set<MergedValue>();
  private readonly underway = new Map<MergedValue, readonly Key[]>();
  private readonly users: MergedValue[] = [];
  private readonly expander: Expander;

  constructor(
    private readonly context: MergeContext,
    private readonly variables: VariableReader,
    private readonly root: MergedValue,
  ) {
    this.expander = new Expander(context, variables, this.find.bind(this));
  }

  /**
   * Resolves every placeholder, and returns the values that had some. A problem is reported, and marks
   * its value as failed.
   */
  resolveAll(): MergedValue[] {
    this.resolve(this.root, []);
    return this.users;
  }

  /** A resolved copy of a text that a later layer may have replaced. */
  resolveCopy(text: MergedValue): MergedValue {
    const copy = text.with({});
    this.resolve(copy, []);
    return copy;
  }

  private resolve(merged: MergedValue, path: readonly Key[]): void {
    if (this.isSettled(merged)) return;
    this.underway.set(merged, path);
    try {
      const { isTemplate } = merged;
      if (merged.overlays) this.resolveBeneath({ merged, path }, merged.overlays);
      else if (isTemplate) this.resolveText({ merged, path });
      if (isTemplate) {
        const { option } = this.context;
        makePathsAbsolute(option, merged, true);
        visitMerged(merged, (each) => taintWrongShape(option, each));
        // A list that a placeholder stands for has had no items until now.
        keptAt(this.context, path)?.follow(merged);
      }
      forEachMember(
        merged,
        (member, key) => this.isSettled(member) || this.resolve(member, [...path, key]),
      );
    } catch (error) {
      this.context.collect(error);
      merged.hasFailed = true;
    }
    this.underway.delete(merged);
    this.done.add(merged);
  }

  private isSettled(merged: MergedValue): boolean {
    return (merged.kind === 'simple' && !merged.isTemplate) || this.done.has(merged);
  }

  // Later layers merge over what a placeholder stands for. If it is not set, they stand alone.
  private resolveBeneath(subject: Subject, overlays: readonly Overlay[]): void {
    const { merged } = subject;
    const { name, kind, fallback } = merged.placeholder as Placeholder;
    const isSet =
      kind === 'file' ||
      fallback !== undefined ||
      this.context.store.resolverOf(name) ||
      this.variables.readOrFile(name) ||
      (!kind && this.find(name, subject, true));
    merged.overlays = undefined;
    if (isSet) this.resolveText(subject);
    const { isTainted, node } = merged;
    const result = overlays.reduce<MergedValue | undefined>(
      (lower, overlay) => overlay(lower),
      isSet ? merged.with({}) : undefined,
    );
    Object.assign(merged, result, {
      // A list that was merged into an unknown list has no known length or order.
      ...(merged.needs && result?.kind === 'array' && { kind: 'simple', node, items: [] }),
      isTainted,
      template: undefined,
      replaces: true,
    });
  }

  private resolveText(subject: Subject): void {
    const { merged, path } = subject;
    const { rules, node: template } = merged;
    this.users.push(merged);
    const result = this.expander.expand(template.value as string, subject);
    merged.template = template;
    if (result instanceof MergedValue) return this.adopt(subject, result);
    const sources = rules.isPublic ? [] : (merged.placeholders ?? []).map(({ source }) => source);
    const names = sources.filter((source) => typeof source === 'string');
    const taints = (value: unknown): boolean =>
      merged.isTainted ||
      names.some((name) => this.context.secretNames.hides(name, value, rules.isChoice));
    const node = standInFor(template, typeof result === 'string' ? result : result.whole);
    if (typeof result === 'string' || merged.needs) {
      return void Object.assign(merged, { node, isTainted: taints(node.value) });
    }
    const reading = convertText(this.context, node, {
      rules,
      path,
      lower: merged.previous,
      fallback: result.fallback,
      taints,
    });
    const { kind, entries, items, cls } = this.context
      .merger('text')
      .merge(undefined, reading.node, rules);
    Object.assign(merged, reading, { kind, entries, items, cls, replaces: true });
    const isTainted = taints(reading.node.value);
    visitMerged(merged, (each) => {
      if (each !== merged) this.done.add(each);
      each.isTainted ||= isTainted;
    });
  }

  // Copies the named value with its type, but keeps the placeholder's own path and position.
  private adopt(subject: Subject, source: MergedValue): void {
    const { merged } = subject;
    const { kind, entries, items, cls } = materialize(source, (each) => {
      this.expander.spend(WEIGHT_OF_VALUE + (each.node.text?.length ?? 0), subject);
    });
    const value = merged.rules.type.class === String ? source.node.text : source.node.value;
    const node = standInFor(merged.node, source.node.value === null ? null : value);
    Object.assign(merged, { kind, entries, items, cls, node, replaces: true });
    const settle = (copy: MergedValue): void =>
      forEachMember(copy, (member, key) => {
        member.isTainted ||= member.isSecret || copy.isTainted;
        member.rules = copy.rules.as(copy.cls).member(key)[1];
        this.done.add(member);
        if (member.placeholders) this.users.push(member);
        settle(member);
      });
    settle(merged);
  }

  private find(name: string, subject: Subject, skipSelf: boolean): MergedValue | undefined {
    const path = keysOfName(name, this.root);
    const isVariable = this.variables.rawText(name) !== undefined;
    let found: MergedValue | undefined = this.root;
    for (let length = 1; length <= path.length; length++) {
      const owner: MergedValue | undefined = found;
      found =
        owner?.getChild(path[length - 1]) ??
        (owner && !isVariable ? this.takeSchemaDefault(owner, path.slice(0, length)) : undefined);
      if (!found && owner?.needs && !isVariable) return unknownMember(owner, name);
      if (!found || found.kind === 'deleted' || (found === subject.merged && skipSelf)) {
        return undefined;
      }
      // On the way down, only a placeholder that stands for an object needs resolving.
      if (length === path.length || found.kind === 'simple') {
        this.require(found, path.slice(0, length), subject);
      }
    }
    return found;
  }

  // Sets a key that no layer has set to the schema's default. A default may be computed, so the schema
  // must be given the value that the placeholder has seen.
  private takeSchemaDefault(owner: MergedValue, path: readonly Key[]): MergedValue | undefined {
    const key = path[path.length - 1];
    const value = owner.kind === 'map' ? owner.rules.hint?.defaultFor(key) : undefined;
    if (value === undefined) return undefined;
    const kept = keptDefaultAt(this.context, this.root, path);
    const [node] = dataTree(this.context.option, [kept ?? value]).children;
    const member = this.context
      .merger('default')
      .merge(undefined, node, owner.rules.member(key)[1]);
    visitMerged(member, (each) => (each.isWrittenOut = true));
    owner.entries = new Map(owner.entries).set(String(key), member);
    return member;
  }

  private require(needed: MergedValue, path: readonly Key[], subject: Subject): void {
    const blocker = this.underway.has(needed) ? needed : this.findUnderway(needed);
    if (blocker) {
      const chain = [...this.underway].filter(([each]) => each === blocker || each.isTemplate);
      const names = chain
        .slice(chain.findIndex(([each]) => each === blocker))
        .map(([, keys]) => formatPath(keys));
      failPlaceholder(
        `placeholders form a cycle: ${[...names, formatPath(path)].join(' -> ')}`,
        subject,
      );
    }
    this.resolve(needed, path);
    visitMerged(needed, ({ hasFailed }) => {
      if (hasFailed) throw new Unresolved();
    });
  }

  // An object cannot be copied while a placeholder inside it waits for that copy.
  private findUnderway(needed: MergedValue): MergedValue | undefined {
    let found: MergedValue | undefined;
    if (!this.done.has(needed)) {
      visitMerged(needed, (each) => (found ??= this.underway.has(each) ? each : undefined));
    }
    return found;
  }
}
