import { withOwnErrors } from '../errors/callback.js';
import { JsonexError } from '../errors/error.js';
import { withinEngineLimits } from '../errors/limits.js';

// `loadConfig` and `loadConfigAsync` run the same steps. Those are a generator, which yields a
// promise wherever a user's code has given one.

/** A promise that the steps wait for, and why `loadConfig` cannot go on without it. */
export interface Wait {
  promise: PromiseLike<unknown>;
  reason: string;
  /** Gives what the promise would, if that can be had without waiting. */
  instead?: () => unknown;
}

/**
 * Steps that may have to wait. A `yield` gives what its promise gives, or throws what that rejects
 * with.
 */
export type Steps<T> = Generator<Wait, T, unknown>;

/** Runs steps without waiting. Where they would wait, they get a USAGE error. */
export function runNow<T>(steps: Steps<T>): T {
  let step = advance(() => steps.next());
  while (!step.done) {
    const { promise, reason, instead } = step.value;
    promise.then(undefined, () => undefined);
    const result = instead?.();
    step = advance(() =>
      result !== undefined
        ? steps.next(result)
        : steps.throw(
            new JsonexError(
              'USAGE',
              `${reason}; loadConfig cannot wait for it, so use loadConfigAsync`,
            ),
          ),
    );
  }
  return step.value;
}

/** Runs steps, and waits where they do, until a signal cancels them. */
export async function runAsync<T>(steps: Steps<T>, signal: AbortSignal | undefined): Promise<T> {
  signal?.throwIfAborted();
  let onAbort = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (onAbort = resolve));
  signal?.addEventListener('abort', onAbort);
  try {
    let step = advance(() => steps.next());
    while (!step.done) {
      const resume = await Promise.race([step.value.promise, aborted]).then(
        (value) => () => steps.next(value),
        (thrown: unknown) => () => steps.throw(thrown),
      );
      signal?.throwIfAborted();
      step = advance(resume);
    }
    return step.value;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

function advance<T>(resume: () => T): T {
  return withinEngineLimits(() => withOwnErrors(resume));
}
