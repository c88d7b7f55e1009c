import { dirname } from 'node:path';
import { callbackError } from '../../errors/callback.js';
import { pathFrom } from '../../files/path.js';
import { isMissingFile } from '../../files/read.js';
import { JsonexError } from '../../errors/error.js';
import type { IssueDetails } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { DEFAULT_LIMITS, limitError } from '../../errors/limits.js';
import { detailsOf } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import { didYouMean } from '../../util/suggest.js';
import { isLinkAddress } from '../environment/service-links.js';
import type { Variable, VariableReader } from '../environment/variable.js';
import type { LoadContext } from '../load-context.js';
import { MergedValue } from '../merge/merged-value.js';
import type { Origin } from '../merge/origin.js';
import type { Need } from '../unknown/need.js';
import { Unresolved } from './secret-store.js';
import { splitTemplate, type Placeholder } from './template.js';

/** The merged value that is being resolved. */
export interface Subject {
  merged: MergedValue;
  path: readonly Key[];
  /** The variable of a `.env` file whose value this is, if it is no value of the config. */
  variable?: Variable;
}

// Text that makes up a whole value, and so is converted like a variable's text.
interface Whole {
  whole: string;
  fallback?: string;
}

/**
 * Finds the resolved config value for a placeholder's name. With `skipSelf`, the value that is
 * being resolved does not count.
 */
type Find = (name: string, subject: Subject, skipSelf: boolean) => MergedValue | undefined;

/**
 * Works out what a text with placeholders stands for: config values, variables, files or defaults.
 */
export class Expander {
  private produced = 0;

  constructor(
    private readonly context: LoadContext,
    private readonly variables: VariableReader,
    private readonly find: Find,
  ) {}

  /**
   * Expands a text. If the text is exactly one placeholder, the result is the config value that it
   * names, or else has `whole` set.
   */
  expand(text: string, subject: Subject, depth = 0): string | MergedValue | Whole {
    const { maxDepth } = this.context.option.settings;
    if (depth > maxDepth) {
      const what = 'placeholders are nested too deeply';
      throw limitError('maxDepth', maxDepth, what, positionOf(subject));
    }
    const parts =
      splitTemplate(text) ??
      failPlaceholder('this ${ is never closed; write $${ for a literal one', subject);
    const [first] = parts;
    if (parts.length === 1 && typeof first !== 'string') {
      const found = this.lookUp(first, subject, depth);
      if (typeof found !== 'string') return found;
      this.spend(found.length, subject);
      return { whole: found, fallback: first.fallback };
    }
    const pieces = this.lookUpAll(parts, subject, depth).map((found, index) => {
      const part = parts[index];
      if (typeof part === 'string') return part;
      if (typeof found !== 'string' && (found.kind !== 'simple' || found.node.value === null)) {
        const reason = 'is not text or a number, so it cannot be part of a string';
        failPlaceholder(`${nameOf(part, subject)} ${reason}`, subject);
      }
      const piece = typeof found === 'string' ? found : (found.node.text as string);
      this.spend(piece.length, subject);
      return piece;
    });
    return pieces.join('');
  }

  // Every resolver is asked before the work stops, so that their requests run together.
  private lookUpAll(
    parts: readonly (string | Placeholder)[],
    subject: Subject,
    depth: number,
  ): (string | MergedValue)[] {
    const found = parts.map((part) => {
      try {
        return typeof part === 'string' ? part : this.lookUp(part, subject, depth);
      } catch (error) {
        if (error instanceof Unresolved) return undefined;
        throw error;
      }
    });
    if (found.includes(undefined)) throw new Unresolved();
    return found as (string | MergedValue)[];
  }

  private lookUp(placeholder: Placeholder, subject: Subject, depth: number): string | MergedValue {
    const { name, fallback, kind } = placeholder;
    const { merged } = subject;
    const note = (from: MergedValue | Origin | undefined, source: unknown): void => {
      // The default is left out, since it may be a secret.
      (merged.placeholders ??= []).push({
        text: `\${${kind ? `${kind}:` : ''}${name}}`,
        from,
        source,
      });
    };
    // `PORT: ${PORT}` means the variable.
    const mayBeVariable = this.variables.rawText(name) !== undefined || fallback !== undefined;
    const resolver = kind ? undefined : this.context.store.resolverOf(name);
    const found =
      kind || resolver || name === '' ? undefined : this.find(name, subject, mayBeVariable);
    const isUnset = (value: unknown): boolean =>
      fallback !== undefined && (value === '' || value === null);
    if (found && !isUnset(found.node.value)) {
      // A mere placeholder is no secret, so `pg://u:${db.password}@h` can be shown.
      const isBare = found.needs?.some((need) => need.placeholder === found.node.value);
      merged.isTainted ||= !isBare && found.isSecret;
      addNeeds(merged, found.needs);
      note(found, isBare ? '' : found);
      return found;
    }
    const variable = resolver
      ? this.readResolved(resolver, placeholder, subject, depth)
      : kind === 'file'
        ? this.readFile(placeholder, subject, depth)
        : (this.readVariable(placeholder, subject) ?? this.needOf(placeholder, subject, depth));
    if (variable && 'placeholder' in variable) {
      addNeeds(merged, [variable]);
      note({ unknown: true }, '');
      return variable.placeholder;
    }
    merged.isTainted ||= variable?.isSecret === true;
    if (variable && !isUnset(variable.text)) {
      addNeeds(merged, variable.needs);
      note(resolver ? { resolver } : variable.origin, name);
      return variable.text;
    }
    if (fallback === undefined) {
      if (resolver) {
        return failPlaceholder(
          `the resolver ${resolver} has no value for ${quoted(name)}`,
          subject,
        );
      }
      if (subject.variable && !name.includes(':')) {
        const shown = /^[A-Z_][A-Z_\d]*$/.test(name) ? name : 'a variable in it';
        const advice = 'for plain text, put the value in single quotes';
        return failPlaceholder(`${shown} is not set, and has no :-default; ${advice}`, subject);
      }
      const what = kind
        ? 'no environment variable'
        : /^\w+:/.test(name)
          ? 'no config value, no environment variable and no resolver'
          : 'no config value and no environment variable';
      return failPlaceholder(
        `${nameOf(placeholder, subject)} names ${what}; set it, give it a :-default, or write $\${`,
        subject,
      );
    }
    note(undefined, name);
    if (!kind && !resolver) this.checkNoResolverMeant(name, subject);
    const result = this.expand(fallback, subject, depth + 1);
    return typeof result === 'object' && 'whole' in result ? result.whole : result;
  }

  // With a misspelt or missing resolver, a development password would reach production.
  private checkNoResolverMeant(name: string, subject: Subject): void {
    const [, prefix] = /^([a-z][\w-]*):./i.exec(name) ?? [];
    if (prefix === undefined) return;
    const known = ['env', 'file', ...Object.keys(this.context.options.resolvers ?? {})];
    const reason = `there is no resolver ${quoted(prefix)}, so the default is used${didYouMean(prefix, known)}`;
    this.context.warn('PLACEHOLDER', reason, positionOf(subject));
  }

  // With `allowsUnset`: what a placeholder needs that names nothing. A name that no deployment could
  // supply, such as the misspelt `db.hots`, stays an error.
  private needOf(placeholder: Placeholder, subject: Subject, depth: number): Need | undefined {
    const { name, kind, fallback, text } = placeholder;
    const { hooks, options } = this.context;
    if (!hooks.allowsUnset || fallback !== undefined) return undefined;
    // The command knows of no resolver unless it is given the program's options.
    if (!kind && !options.resolvers && /^[\w-]+:./.test(name)) {
      const target = this.expandToText(name, subject, depth);
      return { kind: 'resolver', name, placeholder: text, target };
    }
    const isWhole = subject.merged.node.value === text && !subject.variable;
    const isVariable = kind === 'env' || /^[a-z_]\w*$/i.test(name);
    return isVariable && (isWhole || !mayBeSecret(name, subject))
      ? { kind: 'variable', name, placeholder: text }
      : undefined;
  }

  private readVariable(
    { name, fallback = '' }: Placeholder,
    subject: Subject,
  ): Variable | undefined {
    const { merged } = subject;
    // `A=${A}:x` builds on the A of a lower `.env` file.
    const { rank = 0, origin } = subject.variable ?? {};
    const variable = this.variables.readOrFile(name, origin?.env === name ? rank + 1 : 0);
    const wantsNumber = /^\d+$/.test(fallback) && merged.rules.type.class !== String;
    if (!variable || !wantsNumber || !isLinkAddress(name, variable.text)) return variable;
    this.context.warn(
      'PLACEHOLDER',
      `${name} looks like a Kubernetes service link, so the default is used; set enableServiceLinks: false`,
      positionOf(subject),
    );
    return undefined;
  }

  private readFile(
    { name, fallback }: Placeholder,
    subject: Subject,
    depth: number,
  ): Variable | Need | undefined {
    const { needs } = subject.merged;
    const path = pathFrom(
      dirname(subject.variable?.origin.file ?? subject.merged.node.file ?? '.'),
      this.expandToText(name, subject, depth),
    );
    const need: Need = {
      kind: 'file',
      name: name.includes('${') ? name : path,
      placeholder: `\${file:${name}}`,
      target: path,
    };
    // The path itself may be unknown.
    if (subject.merged.needs !== needs) return need;
    try {
      return this.variables.readSecretFile(path);
    } catch (error) {
      if (fallback !== undefined && isMissingFile(error)) {
        return void this.context.noteInput(path, path, 'absent', 'secret');
      }
      if (this.context.hooks.allowsUnset && isMissingFile(error)) return need;
      if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
      // A placeholder in the path may stand for a secret, so such a path is shown as it is written.
      const reason = name.includes('${') ? `${name}: ${error.issues[0].reason}` : error.message;
      return failPlaceholder(reason, subject);
    }
  }

  private readResolved(
    resolver: string,
    { name }: Placeholder,
    subject: Subject,
    depth: number,
  ): Variable | Need | undefined {
    const reference = this.expandToText(name.slice(resolver.length + 1), subject, depth);
    if (this.context.hooks.allowsUnset) {
      return { kind: 'resolver', name, placeholder: `\${${name}}`, target: reference };
    }
    const answer = this.context.store.ask(resolver, reference);
    if (!answer) throw new Unresolved();
    const who = `the resolver for ${quoted(name)}`;
    if ('thrown' in answer) throw callbackError(who, answer.thrown, positionOf(subject));
    if (answer.value == null) return undefined;
    if (typeof answer.value === 'string') return { text: answer.value, origin: {}, isSecret: true };
    throw new JsonexError('USAGE', `${who} must give a string, or undefined`, positionOf(subject));
  }

  /** Like `expand`, for a place that takes only text, such as a file's path or a resolver's reference. */
  expandToText(text: string, subject: Subject, depth = 0): string {
    const written = this.expand(text, subject, depth + 1);
    if (written instanceof MergedValue) return written.node.text ?? '';
    return isObject(written) ? written.whole : written;
  }

  /** Counts characters against `maxExpansion`. */
  spend(size: number, subject: Subject): void {
    const { maxExpansion = DEFAULT_LIMITS.maxExpansion } = this.context.options;
    if ((this.produced += size) <= maxExpansion) return;
    throw limitError(
      'maxExpansion',
      maxExpansion,
      'placeholders expand to too much',
      positionOf(subject),
    );
  }
}

function addNeeds(merged: MergedValue, needs: readonly Need[] | undefined): void {
  if (needs) merged.needs = [...new Set([...(merged.needs ?? []), ...needs])];
}

// The placeholder's name for a message.
function nameOf({ name }: Placeholder, subject: Subject): string {
  return mayBeSecret(name, subject) ? 'a placeholder' : `the placeholder ${quoted(name)}`;
}

// In a secret, text that looks like a placeholder may be part of the secret.
function mayBeSecret(name: string, { merged, variable }: Subject): boolean {
  const isPlainName = /^[A-Z][A-Z_\d]*$|^\w+(\.\w+)+$/.test(name);
  return (variable !== undefined || merged.rules.hides(name)) && !isPlainName;
}

function positionOf({ merged, path, variable }: Subject): IssueDetails {
  return variable?.origin ?? detailsOf(merged.node, path);
}

/** Throws a PLACEHOLDER error at a value. */
export function failPlaceholder(reason: string, subject: Subject): never {
  throw new JsonexError('PLACEHOLDER', reason, positionOf(subject));
}
