import { dirname } from 'node:path';
import { pathFrom } from '../../files/path.js';
import { isMissingFile } from '../../files/read.js';
import { JsonexError } from '../../tree/error.js';
import type { IssueDetails } from '../../tree/issue.js';
import { formatPath, type Key } from '../../tree/key.js';
import { DEFAULT_LIMITS, limitError } from '../../tree/limits.js';
import { detailsOf, standInFor } from '../../tree/node.js';
import { toKeys } from '../../tree/path.js';
import { isObject } from '../../tree/plain.js';
import { quoted } from '../../tree/printable.js';
import type { SourceOrigin } from '../../tree/source.js';
import type { Environment, Variable } from '../environment/environment.js';
import { isLinkAddress } from '../environment/service-links.js';
import { convertText } from '../environment/text.js';
import type { LoadContext } from '../load-context.js';
import {
  forEachMember,
  materialize,
  MergedValue,
  visitMerged,
  type Overlay,
} from '../merge/merged-value.js';
import { spreadTaint } from '../secrets/taint.js';
import { splitTemplate, type Placeholder } from './template.js';

// A copied value costs about this many characters of the limit, however short its text is.
const WEIGHT_OF_VALUE = 16;

// The merged value that is being resolved.
interface Subject {
  merged: MergedValue;
  path: readonly Key[];
}

// Stops work on a value whose problem has been reported.
class Unresolved extends Error {}

// Text that is a whole value, and so is converted as a variable's would be.
interface Whole {
  whole: string;
  fallback?: string;
}

/** Replaces the placeholders of merged values, in place. */
export class Resolver {
  private readonly done = new Set<MergedValue>();
  private readonly underway = new Map<MergedValue, readonly Key[]>();
  private readonly users: MergedValue[] = [];
  private readonly maxExpansion: number;
  private produced = 0;

  constructor(
    private readonly context: LoadContext,
    private readonly variables: Environment,
    private readonly root: MergedValue,
  ) {
    this.maxExpansion = context.options.maxExpansion ?? DEFAULT_LIMITS.maxExpansion;
  }

  /** Resolves every placeholder. A problem is reported, and marks its value as failed. */
  resolveAll(): void {
    this.resolve(this.root, []);
    spreadTaint(this.users, this.root);
  }

  private resolve(merged: MergedValue, path: readonly Key[]): void {
    if (this.isSettled(merged)) return;
    this.underway.set(merged, path);
    try {
      if (merged.overlays) this.resolveBeneath({ merged, path }, merged.overlays);
      else if (merged.isTemplate) this.resolveText({ merged, path });
      forEachMember(
        merged,
        (member, key) => this.isSettled(member) || this.resolve(member, [...path, key]),
      );
    } catch (error) {
      if (!(error instanceof Unresolved)) this.context.collect(error);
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
      this.variables.readOrFile(name) ||
      (!kind && this.find(name, subject, true));
    merged.overlays = undefined;
    if (isSet) this.resolveText(subject);
    const { isTainted } = merged;
    const result = overlays.reduce<MergedValue | undefined>(
      (lower, overlay) => overlay(lower),
      isSet ? merged.with({}) : undefined,
    );
    Object.assign(merged, result, {
      isTainted,
      template: undefined,
      isWholePlaceholder: false,
      replaces: true,
    });
  }

  private resolveText(subject: Subject): void {
    const { merged, path } = subject;
    const { rules, node: template } = merged;
    this.users.push(merged);
    merged.isWholePlaceholder = merged.placeholder !== undefined;
    const result = this.expand(template.value as string, subject, 0);
    merged.template = template;
    if (result instanceof MergedValue) return this.adopt(subject, result);
    const sources = rules.isPublic ? [] : (merged.placeholders ?? []).map(({ source }) => source);
    const names = sources.filter((source) => typeof source === 'string');
    const taints = (value: unknown): boolean =>
      merged.isTainted || names.some((name) => this.context.secretNames.hides(name, value));
    const node = standInFor(template, typeof result === 'string' ? result : result.whole);
    if (typeof result === 'string') {
      return void Object.assign(merged, { node, isTainted: taints(result) });
    }
    const reading = convertText(this.context, node, {
      rules,
      path,
      lower: merged.previous,
      fallback: result.fallback,
      taints,
    });
    const { kind, entries, items, cls } = this.context
      .merger('env')
      .merge(undefined, reading.node, rules);
    Object.assign(merged, reading, { kind, entries, items, cls, replaces: true });
    const isTainted = taints(reading.node.value);
    visitMerged(merged, (each) => {
      if (each !== merged) this.done.add(each);
      each.isTainted ||= isTainted;
    });
  }

  // The value is another's, with its type; the place stays that of the placeholder.
  private adopt(subject: Subject, source: MergedValue): void {
    const { merged } = subject;
    const { kind, entries, items, cls } = materialize(source, (each) => {
      this.spend(WEIGHT_OF_VALUE + (each.node.text?.length ?? 0), subject);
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

  // Gives a merged value if the text is one placeholder for it, and `whole` if it is one for some text.
  private expand(text: string, subject: Subject, depth: number): string | MergedValue | Whole {
    const { maxDepth } = this.context.option.settings;
    if (depth > maxDepth) {
      const what = 'placeholders are nested too deeply';
      throw limitError('maxDepth', maxDepth, what, this.placeOf(subject));
    }
    const parts =
      splitTemplate(text) ??
      this.fail('this ${ is never closed; write $${ for a literal one', subject);
    const [first] = parts;
    if (parts.length === 1 && typeof first !== 'string') {
      const found = this.lookUp(first, subject, depth);
      if (typeof found !== 'string') return found;
      this.spend(found.length, subject);
      return { whole: found, fallback: first.fallback };
    }
    const pieces = parts.map((part) => {
      if (typeof part === 'string') return part;
      const found = this.lookUp(part, subject, depth);
      if (typeof found !== 'string' && (found.kind !== 'simple' || found.node.value === null)) {
        const reason = 'is not text or a number, so it cannot be part of a string';
        this.fail(`${this.nameOf(part, subject)} ${reason}`, subject);
      }
      const piece = typeof found === 'string' ? found : (found.node.text as string);
      this.spend(piece.length, subject);
      return piece;
    });
    return pieces.join('');
  }

  private lookUp(placeholder: Placeholder, subject: Subject, depth: number): string | MergedValue {
    const { name, fallback, kind } = placeholder;
    const { merged } = subject;
    const note = (from: MergedValue | SourceOrigin | undefined, source: unknown): void => {
      // The default is left out, since it may be a secret.
      (merged.placeholders ??= []).push({
        text: `\${${kind ? `${kind}:` : ''}${name}}`,
        from,
        source,
      });
    };
    // `PORT: ${PORT}` means the variable.
    const mayBeVariable = this.variables.read(name) !== undefined || fallback !== undefined;
    const found = kind || name === '' ? undefined : this.find(name, subject, mayBeVariable);
    const isUnset = (value: unknown): boolean =>
      fallback !== undefined && (value === '' || value === null);
    if (found && !isUnset(found.node.value)) {
      merged.isTainted ||= found.isSecret;
      note(found, found);
      return found;
    }
    const variable =
      kind === 'file'
        ? this.readFile(placeholder, subject, depth)
        : this.readVariable(placeholder, subject);
    merged.isTainted ||= variable?.isFromFile === true;
    if (variable && !isUnset(variable.text)) {
      note(variable.origin, name);
      return variable.text;
    }
    if (fallback === undefined) {
      const what = kind ? 'no environment variable' : 'no config value and no environment variable';
      return this.fail(
        `${this.nameOf(placeholder, subject)} names ${what}; set it, give it a :-default, or write $\${`,
        subject,
      );
    }
    note(undefined, name);
    const result = this.expand(fallback, subject, depth + 1);
    return typeof result === 'object' && 'whole' in result ? result.whole : result;
  }

  private readVariable(
    { name, fallback = '' }: Placeholder,
    subject: Subject,
  ): Variable | undefined {
    const { merged } = subject;
    const variable = this.variables.readOrFile(name);
    const wantsNumber = /^\d+$/.test(fallback) && merged.rules.type.class !== String;
    if (!variable || !wantsNumber || !isLinkAddress(name, variable.text)) return variable;
    this.context.warn(
      'PLACEHOLDER',
      `${name} looks like a Kubernetes service link, so the default is used; set enableServiceLinks: false`,
      this.placeOf(subject),
    );
    return undefined;
  }

  private readFile(
    { name, fallback }: Placeholder,
    subject: Subject,
    depth: number,
  ): Variable | undefined {
    const written = this.expand(name, subject, depth + 1);
    const path =
      written instanceof MergedValue
        ? (written.node.text ?? '')
        : isObject(written)
          ? written.whole
          : written;
    try {
      return this.variables.readSecretFile(
        pathFrom(dirname(subject.merged.node.file ?? '.'), path),
      );
    } catch (error) {
      if (fallback !== undefined && isMissingFile(error)) return undefined;
      if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
      return this.fail(error.message, subject);
    }
  }

  private find(name: string, subject: Subject, skipSelf: boolean): MergedValue | undefined {
    const path = this.root.getChild(name) ? [name] : toKeys(name, this.root);
    let found: MergedValue | undefined = this.root;
    for (let length = 1; length <= path.length; length++) {
      found = found?.getChild(path[length - 1]);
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

  private require(needed: MergedValue, path: readonly Key[], subject: Subject): void {
    const blocker = this.underway.has(needed) ? needed : this.findUnderway(needed);
    if (blocker) {
      const chain = [...this.underway].filter(([each]) => each === blocker || each.isTemplate);
      const names = chain
        .slice(chain.findIndex(([each]) => each === blocker))
        .map(([, keys]) => formatPath(keys));
      this.fail(`placeholders form a cycle: ${[...names, formatPath(path)].join(' -> ')}`, subject);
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

  // In a secret, what looks like a placeholder may be a part of the secret itself.
  private nameOf({ name }: Placeholder, { merged }: Subject): string {
    const isPlainName = /^[A-Z][A-Z_\d]*$|^\w+(\.\w+)+$/.test(name);
    return merged.rules.hides(name) && !isPlainName
      ? 'a placeholder'
      : `the placeholder ${quoted(name)}`;
  }

  private spend(size: number, subject: Subject): void {
    if ((this.produced += size) <= this.maxExpansion) return;
    const what = 'placeholders expand to too much';
    throw limitError('maxExpansion', this.maxExpansion, what, this.placeOf(subject));
  }

  private placeOf({ merged, path }: Subject): IssueDetails {
    return detailsOf(merged.node, path);
  }

  private fail(reason: string, subject: Subject): never {
    throw new JsonexError('PLACEHOLDER', reason, this.placeOf(subject));
  }
}
