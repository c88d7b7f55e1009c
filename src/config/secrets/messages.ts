import { SecretSearch, type SecretNames } from '../../coder/for-config.js';
import { oncePerObject } from '../../util/memo.js';
import type { Key } from '../../util/key.js';
import { mergedAt, visitMerged, type MergedValue } from '../merge/merged-value.js';
import { holdsSecret, secretsIn } from './texts.js';
import { transformedAlong } from './transforms.js';

/** Decides how much of a schema's messages may be shown. */
export class MessageGuard {
  private readonly secrets: SecretSearch;
  private readonly holdsSecret = oncePerObject((each: MergedValue) =>
    holdsSecret(each, this.names),
  );
  // Finds the values at a place that are not secret but contain a secret, such as a login's default
  // `me/hunter2`. Decoys leave those as they are, so even a harmless message may quote them.
  private readonly copiesIn = oncePerObject((place: MergedValue) => {
    const copies: unknown[] = [];
    visitMerged(place, ({ isSecret, rules, node: { value } }) => {
      const mayBeCopy = !isSecret && !rules.hint?.values.includes(value);
      if (mayBeCopy && this.secrets.isIn(value)) copies.push(value);
    });
    return new SecretSearch(copies);
  });

  /** `harmless` has the messages that the schema gives for decoys. */
  constructor(
    private readonly input: MergedValue,
    private readonly names: SecretNames,
    private readonly harmless: ReadonlySet<string>,
  ) {
    // Numbers are sought too, since a message may spell out a secret such as the PIN 1234.
    const secrets = secretsIn(input, names).filter((secret) => typeof secret !== 'boolean');
    this.secrets = new SecretSearch(secrets.map(String));
  }

  /**
   * Whether a message may quote a secret in a form that no search finds, such as its first four
   * characters. `nearest` is the input at the path, or else the nearest above.
   */
  mayQuote(message: string, path: readonly Key[], nearest: MergedValue): boolean {
    const places = [mergedAt(this.input, path), ...transformedAlong(this.input, path)];
    return (
      !this.harmless.has(message) &&
      (nearest.isSecret || places.some((each) => each && this.holdsSecret(each)))
    );
  }

  /**
   * A message without the secrets that it quotes. The schema's own words stay: the password
   * `string` does not blank that word in `expected string`.
   */
  redact(message: string, path: readonly Key[]): string {
    // A check of the whole config may have got a secret from elsewhere, such as `process.env`.
    if (path.length === 0 || !this.harmless.has(message)) return this.secrets.redact(message);
    const place = mergedAt(this.input, path);
    return place ? this.copiesIn(place).redact(message) : message;
  }
}
