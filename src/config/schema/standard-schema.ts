import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';

/** A problem that a schema has found. */
export interface Complaint {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What a schema makes of a value. */
export type Outcome<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly Complaint[] };

/** What a schema makes of a value, or what it throws. */
export type Run = Outcome<unknown> | { thrown: unknown };

/** The path that a complaint is about. */
export function keysOfComplaint({ path = [] }: Complaint): Key[] {
  return path
    .map((step) => (isObject(step) ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)));
}

/** As much of the Standard Schema interface (standardschema.dev, version 1) as is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}
