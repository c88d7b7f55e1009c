import { JsonexError } from '../../tree/error.js';
import type { IssueDetails } from '../../tree/issue.js';
import { formatPath, type Key } from '../../tree/key.js';
import { limitError } from '../../tree/limits.js';
import { detailsOf, TDNode } from '../../tree/node.js';
import { toKeys } from '../../tree/path.js';
import { quoted } from '../../tree/printable.js';
import type { LoadContext } from '../load-context.js';
import {
  forEachMember,
  materialize,
  membersOf,
  visitMerged,
  type MergedValue,
} from '../merge/merged-value.js';
import { readVariable } from '../sources/environment.js';
import { convertText } from '../sources/variable-text.js';
import { splitTemplate, type Placeholder } from './template.js';

// A copied value costs about this many characters of the limit, however short its text is.
const WEIGHT_OF_VALUE = 16;

// The merged value that is being resolved.
interface Subject {
  merged: MergedValue;
  path: readonly Key[];
}

// Stops work on a merged value whose problem has been reported.
class Unresolved extends Error {}

/** Replaces the placeholders of merged values, in place. */
export class Resolver {
  private readonly done = new Set<MergedValue>();
  private readonly underway = new Map<MergedValue, readonly Key[]>();
  private produced = 0;

  constructor(
    private readonly context: LoadContext,
    private readonly root: MergedValue,
    private readonly maxExpansion: number,
  ) {}

  /**
   * Resolves a merged value and all below it. A problem is reported, and marks its merged value as failed.
   */
  resolve(merged: MergedValue = this.root, path: readonly Key[] = []): void {
    if (this.isSettled(merged)) return;
    this.underway.set(merged, path);
    try {
      if (this.isTemplate(merged)) this.resolveText({ merged, path });
      else {
        forEachMember(
          merged,
          (member, key) => this.isSettled(member) || this.resolve(member, [...path, key]),
        );
      }
    } catch (error) {
      if (!(error instanceof Unresolved)) this.context.collect(error);
      merged.hasFailed = true;
    }
    this.underway.delete(merged);
    this.done.add(merged);
  }

  private isSettled(merged: MergedValue): boolean {
    return (merged.kind === 'simple' && !this.isTemplate(merged)) || this.done.has(merged);
  }

  // Text from the environment is never expanded, and neither is a class's default.
  private isTemplate({ kind, layer, node }: MergedValue): boolean {
    const isWritten = kind === 'simple' && (layer === 'file' || layer === 'override');
    return isWritten && typeof node.value === 'string' && node.value.includes('${');
  }

  private resolveText(subject: Subject): void {
    const { merged } = subject;
    const template = (merged.template = merged.node);
    const result = this.expand(template.value as string, subject, 0);
    if (typeof result === 'object' && 'kind' in result) return this.adopt(subject, result);
    const node = Object.assign(new TDNode().takePlace(template), {
      value: typeof result === 'string' ? result : result.whole,
      end: template.start,
    });
    if (typeof result === 'string') return void (merged.node = node);
    // Text that is the whole value is converted as a variable's would be.
    const { rules, previous: lower, isSecret } = merged;
    const converted = convertText(this.context.option, node, {
      rules,
      path: subject.path,
      lower,
      isSecret,
    });
    const { kind, entries, items } = this.context
      .merger('env')
      .merge(undefined, converted.node, rules);
    const guessedFrom = converted.isGuess ? node : undefined;
    Object.assign(merged, {
      kind,
      entries,
      items,
      node: converted.node,
      guessedFrom,
      replaces: true,
    });
    visitMerged(merged, (each) => {
      this.done.add(each);
      each.isSecret ||= isSecret;
    });
  }

  // The value is another merged value's, with its type; the place stays that of the placeholder.
  private adopt(subject: Subject, source: MergedValue): void {
    const { merged } = subject;
    const { kind, entries, items, cls } = materialize(source, (each) => {
      this.spend(WEIGHT_OF_VALUE + (each.node.text?.length ?? 0), subject);
    });
    const value = merged.rules.type.class === String ? source.node.text : source.node.value;
    const node = Object.assign(new TDNode().takePlace(merged.node), {
      value: source.node.value === null ? null : value,
      end: merged.node.start,
    });
    Object.assign(merged, { kind, entries, items, cls, node, replaces: true });
    const settle = (copy: MergedValue): void => {
      this.done.add(copy);
      for (const [key, member] of membersOf(copy)) {
        member.rules = copy.rules.as(copy.cls).member(key)[1];
        member.isSecret ||= copy.isSecret || member.rules.isSecret;
        settle(member);
      }
    };
    settle(merged);
  }

  // Gives a merged value if the text is one placeholder for it, and `whole` if it is one for some text.
  private expand(
    text: string,
    subject: Subject,
    depth: number,
  ): string | MergedValue | { whole: string } {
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
      return { whole: found };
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
    const { name, fallback, isEnvOnly } = placeholder;
    const { merged } = subject;
    const note = (from: MergedValue | string | undefined): void => {
      // The default is left out, since it may be a secret.
      (merged.placeholders ??= []).push({ text: `\${${isEnvOnly ? 'env:' : ''}${name}}`, from });
    };
    const variable = readVariable(this.context.variables, name);
    // `PORT: ${PORT}` means the variable.
    const mayBeVariable = variable !== undefined || fallback !== undefined;
    const found = isEnvOnly || name === '' ? undefined : this.find(name, subject, mayBeVariable);
    const isUnset = (value: unknown): boolean =>
      fallback !== undefined && (value === '' || value === null);
    if (found && !isUnset(found.node.value)) {
      merged.isSecret ||= found.isSecret;
      note(found);
      return found;
    }
    merged.isSecret ||= this.context.isSecretName(name);
    if (variable !== undefined && !isUnset(variable)) {
      note(name);
      return variable;
    }
    if (fallback === undefined) {
      const what = isEnvOnly
        ? 'no environment variable'
        : 'no config value and no environment variable';
      return this.fail(
        `${this.nameOf(placeholder, subject)} names ${what}; set it, give it a :-default, or write $\${`,
        subject,
      );
    }
    note(undefined);
    const result = this.expand(fallback, subject, depth + 1);
    return typeof result === 'object' && 'whole' in result ? result.whole : result;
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
      const chain = [...this.underway].filter(
        ([each]) => each === blocker || this.isTemplate(each),
      );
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
    return merged.rules.isSecret && !isPlainName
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
