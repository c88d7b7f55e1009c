import { createIssue, type ErrorCode, type Issue, type IssueDetails } from '../../tree/issue.js';
import type { Key } from '../../tree/key.js';
import { detailsOf, detailsOfKey, type TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import { callbackError } from '../callback.js';
import { MASKED } from '../filter/filter.js';
import type { ReadPlace } from './place.js';

/** What the owner of a tree knows about its nodes that the tree does not show. */
export interface NodeFacts {
  isSecret(node: TDNode): boolean;
  pathOf(node: TDNode): readonly Key[] | undefined;
}

const WRAPPER_KEYS: readonly unknown[] = ['$value', '$replace', '$append'];

/** Collects what is wrong with a document. Its reporting methods give undefined, for no value. */
export class Problems {
  readonly issues: Issue[] = [];
  /** The unknown keys, if they are wanted but are not errors. */
  readonly warnings: Issue[] = [];

  constructor(
    private readonly unknownKeys: 'error' | 'warn' | 'ignore',
    private readonly facts?: NodeFacts,
  ) {}

  /** The path of a node's value, which does not count the wrappers around it. */
  pathOf(node: TDNode): readonly Key[] {
    return this.facts?.pathOf(node) ?? node.path.filter((key) => !WRAPPER_KEYS.includes(key));
  }

  /** Where a node is, or something below it that is missing. */
  placeOf(node: TDNode, below: readonly Key[] = []): IssueDetails {
    return detailsOf(node, [...this.pathOf(node), ...below]);
  }

  /** Reports a problem at a node. */
  report(code: ErrorCode, reason: string, node: TDNode, below?: readonly Key[]): undefined {
    this.issues.push(createIssue(code, reason, this.placeOf(node, below)));
  }

  /** Reports that a required value is absent from a node. */
  missing(node: TDNode, below: readonly Key[]): undefined {
    return this.report('REQUIRED', 'a value is required', node, below);
  }

  /** Reports a node that is not what its place expects. */
  mismatch(place: ReadPlace, expected: string, hint?: string): undefined {
    this.issues.push(this.describeMismatch(place, expected, hint));
  }

  /** Describes a node that is not what its place expects. */
  describeMismatch(place: ReadPlace, expected: string, hint?: string): Issue {
    const got =
      this.isSecret(place) && place.node.type === 'simple' ? MASKED : describe(place.node);
    const reason = `expected ${expected}, got ${got}${hint ? `; ${hint}` : ''}`;
    return createIssue('TYPE', reason, this.placeOf(place.node));
  }

  /** Reports what a user's code threw. */
  threw(place: ReadPlace, who: string, thrown: unknown): undefined {
    const error = callbackError(who, thrown, this.placeOf(place.node), this.isSecret(place));
    this.issues.push(error.issues[0]);
  }

  /** Deals with a key that the type does not have. */
  unknown(node: TDNode, name: string, known: Iterable<string>): void {
    if (this.unknownKeys === 'ignore') return;
    const reason = `unknown property${didYouMean(name, known)}`;
    const issue = createIssue('UNKNOWN_PROPERTY', reason, detailsOfKey(node, this.pathOf(node)));
    (this.unknownKeys === 'error' ? this.issues : this.warnings).push(issue);
  }

  private isSecret(place: ReadPlace): boolean {
    return place.isSecret || Boolean(this.facts?.isSecret(place.node));
  }
}

function describe({ type, value, text }: TDNode): string {
  if (type !== 'simple') return type === 'map' ? 'an object' : 'an array';
  if (text === undefined) return 'nothing';
  return typeof value === 'string' ? quoted(text) : quoted(text).slice(1, -1);
}
