import { isObject } from '../../util/plain.js';
import { TextSearch } from '../../util/text-search.js';
import { MASKED } from './filter.js';

/**
 * The one comparison of values with secrets. A text holds a secret if it contains the secret's text of
 * four characters or more: plain, URL-encoded or JSON-escaped. Booleans, numbers and keys are never compared.
 */
export class SecretSearch {
  private readonly search: TextSearch;

  constructor(secrets: readonly unknown[]) {
    const texts = secrets.filter((secret) => typeof secret === 'string');
    // A rule or a driver may have trimmed a secret that ends in a line break.
    this.search = new TextSearch(
      [...new Set([...texts, ...texts.map((text) => text.trim())])].flatMap(spellingsOf),
    );
  }

  /** Whether a text, or a text anywhere in plain data, holds a secret. */
  isIn(data: unknown): boolean {
    if (typeof data === 'string') return !this.search.matchesIn(data).next().done;
    return isObject(data) && Object.values(data).some((each) => this.isIn(each));
  }

  /** A text with each secret masked. Secrets that overlap get one mask. */
  redact(text: string): string {
    let [redacted, done] = ['', 0];
    for (const { match, at } of this.search.matchesIn(text)) {
      if (at >= done) redacted += text.slice(done, at) + MASKED;
      done = Math.max(done, at + match.length);
    }
    return redacted + text.slice(done);
  }
}

// Each URL encoder escapes other characters: `a b!$` is `a%20b!%24`, `a%20b!$` or `a+b%21%24`.
function spellingsOf(secret: string): string[] {
  if (/^[\w.-]*$/.test(secret)) return [secret];
  // `encodeURI` throws on a lone surrogate.
  const text = secret.replace(/\p{Cs}/gu, '\ufffd');
  return [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(text),
    encodeURI(text),
    new URLSearchParams({ '': text }).toString().slice(1),
    Object.assign(new URL('x://host'), { password: text }).password,
  ];
}
