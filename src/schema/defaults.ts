import { encodeTree } from '../coder/encode/document.js';
import { MASKED } from '../coder/filter/filter.js';
import type { Scope } from '../coder/filter/scope.js';
import { SecretSearch } from '../coder/filter/secret-search.js';
import type { ResolvedOption } from '../coder/registry/resolved-option.js';
import { stringify } from '../syntax/stringify.js';
import { unlessRefused } from '../errors/error.js';
import { oncePerObject } from '../util/memo.js';
import { isObject } from '../util/plain.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import { heldValues } from '../types/members.js';
import { isEnum } from '../types/union.js';
import type { Describer } from './describer.js';
import type { JSONSchema } from './pieces.js';

/** Whether two instances have the same default, and it is not the time at which they were made. */
export function isSteady(value: unknown, again: unknown, depth = 0): boolean {
  if (!isObject(value) || !isObject(again)) return Object.is(value, again) && !isNow(value);
  if (isNow(value.valueOf?.()) || depth === 16) return false;
  const others = heldValues(again);
  return (
    value === again || heldValues(value).every((each, at) => isSteady(each, others[at], depth + 1))
  );
}

function isNow(value: unknown): boolean {
  return (
    typeof value === 'number' && value >= Math.floor(performance.timeOrigin) && value <= Date.now()
  );
}

// A view must not reveal a Secret's default.
const withoutViews = oncePerObject((option: ResolvedOption) => option.with({ view: undefined }));

/** A default as it is written, unless it holds a secret or says no more than its class does. */
export function shownDefault(
  { option, secretNames }: Describer,
  value: unknown,
  type: TypeDescriptor,
  secrecy: Scope,
): unknown {
  if (value === undefined) return undefined;
  const write = (each: unknown): unknown =>
    encodeTree(withoutViews(option), each, type, secrecy).toValue();
  // A default that cannot be written, such as a socket, still has a type.
  return unlessRefused(() => {
    const written = write(value);
    const text = stringify(written);
    const coding = isObject(value) ? option.registry.codingOfValue(value) : undefined;
    const usual = coding?.structure === 'instance' ? coding.layout.sample : undefined;
    const isHidden = text.includes(MASKED) || secretNames.masked(text) !== text;
    return isHidden || (usual && stringify(write(usual.instance)) === text) ? undefined : written;
  });
}

/** The defaults of one schema. A default may be built from that of a secret field, and must then go too. */
export class Defaults {
  private readonly schemas: JSONSchema[] = [];
  private readonly secrets: unknown[] = [];

  /** Notes the schema of a field, and the field's default if that is secret. */
  note(schema: JSONSchema, type: TypeDescriptor, secret: unknown): void {
    // The schema lists an enum's values anyway.
    if (schema.default !== undefined && !isEnum(type)) this.schemas.push(schema);
    this.secrets.push(secret);
  }

  /** Removes each default that holds a secret default. */
  removeSecrets(): void {
    const secrets = new SecretSearch(this.secrets);
    for (const schema of this.schemas) if (secrets.isIn(schema.default)) schema.default = undefined;
  }
}
