import { isObject } from '../../util/plain.js';
import type { Wait } from '../steps.js';

/** Gives the text that `${name:reference}` stands for, or undefined if there is none. */
export type SecretResolver = (
  reference: string,
  options: { signal?: AbortSignal },
) => string | undefined | PromiseLike<string | undefined>;

/** Stops work on a value: its problem has been reported, or a resolver has yet to answer. */
export class Unresolved extends Error {}

/** What a resolver has answered. */
export type Answer = { value: unknown } | { thrown: unknown };

/**
 * Asks the resolvers of one load, each reference once, and keeps their answers for its later
 * passes.
 */
export class SecretStore {
  private readonly answers = new Map<string, Answer | undefined>();
  private pending: { name: string; promise: PromiseLike<unknown> }[] = [];

  constructor(
    private readonly resolvers: Readonly<Record<string, SecretResolver>> = {},
    private readonly signal?: AbortSignal,
  ) {}

  /** The resolver that a placeholder's name starts with, if there is one. */
  resolverOf(placeholderName: string): string | undefined {
    const [name, reference] = placeholderName.split(':', 2) as [string, string?];
    return reference !== undefined && Object.hasOwn(this.resolvers, name) ? name : undefined;
  }

  /** A resolver's answer for a reference. Undefined while its promise is pending. */
  ask(name: string, reference: string): Answer | undefined {
    const id = `${name}:${reference}`;
    const settle = (answer: Answer | undefined): void => void this.answers.set(id, answer);
    if (this.answers.has(id)) return this.answers.get(id);
    try {
      const value = this.resolvers[name](reference, { signal: this.signal });
      const isPending = isObject(value) && 'then' in value;
      settle(isPending ? undefined : { value });
      if (isPending) {
        const promise = value.then(
          (text) => settle({ value: text }),
          (thrown: unknown) => settle({ thrown }),
        );
        this.pending.push({ name, promise });
      }
    } catch (thrown) {
      settle({ thrown });
    }
    return this.answers.get(id);
  }

  /** Whether some answers have not been waited for yet. */
  get isWaiting(): boolean {
    return this.pending.length > 0;
  }

  /** Waits for all those answers together. */
  wait(): Wait {
    const pending = this.pending.splice(0);
    const promise = Promise.all(pending.map((each) => each.promise));
    return { promise, reason: `the resolver ${pending[0].name} gave a promise` };
  }
}
