import { splitWords } from '../../util/suggest.js';
import { filterWhere, MASKED, maskWhole, type Filter, type MaskStrategy } from './filter.js';

const SECRET_PART =
  /passw(?:or)?d|passphrase|passcode|secret|token|credential|sharedaccesssignature|webhook[-_. ]?ur[il]|(?:api|private|access|encryption|signing|master|hmac|auth|session|license|ssh)[-_. ]?key/i;
// Too short to be sought inside other words, such as `bypass`.
const SECRET_WORD =
  /(?:^| )(?:pass|pwd|pw|salt|dsn|authorization)(?: ?\d*$| (?:hash|file)$)|(?:^| )webhook$/;
const MAY_HAVE_WORD = /pass|pw|salt|dsn|authorization|webhook/i;
// A name that ends in "key" is secret, unless the word before "key" is listed in HARMLESS_KEY.
const SOME_KEY = /\S key(?: ?\d+)?$/;
const HARMLESS_KEY =
  /(?:^| )(?:sort|public|pub|publishable|site|partition|range|foreign|unique|cache|routing|shard|row|group|lookup|idempotency|object|translation|message|parent) key|^(?:primary|secondary|hash) key$/;
// Most lists of keys hold names, as `sortKeys` does. These hold the keys that sign cookies.
const SIGNING_KEYS = /(?:^| )(?:app|application|cookies?|jwt) keys$/;
// These names are secret only for text, since they also name groups of settings.
const TEXT_NAME = /(?:^| )auth$|^(?:set )?cookie$|(?:^| )(?:headers?|http) (?:set )?cookie$/;
// Text under such a name that is no credential: a switch, a method, an address, or an object's text.
const SETTING =
  /^(?:[[{]|["']?(?:\w+:\/\/|(?:true|false|null|on|off|yes|no|[01]|none|basic|bearer|digest|jwt|oauth2?|oidc|saml|ldap|\/[a-z/-]*)(?:["',}]|$)))/;
const AMOUNT_WORD =
  /(?:^| )(?:max|min|num|total) |(?:count|limit|length|size|budget|ttl|timeout|age|expiry|expires in|expiration|lifetime|interval|attempts|rounds|ms|seconds|minutes|hours|days| per \w+)s?$/;

// The password of a URL. It may hold an @ or a / that nobody has escaped.
const URL_PASSWORD =
  /(:\/\/[^\s/:@]*:)([^\s/]{1,512})(?=@)|(:\/\/[^\s/:@]*:)(?!\d+\/)([^\s@]{1,512})(?=@[\w.-]+(?::\d+)?(?:[/?,\s]|$))/g;
// In an HTTP URL, a user name without a password is a token.
const URL_TOKEN = /(https?:\/\/)([^\s/:@?#]{1,512})(?=(?::(?:x-oauth-basic)?)?@)/gi;
const PRIVATE_KEY =
  /-----BEGIN[A-Z\d ]* PRIVATE KEY(?: BLOCK)?-----[^]*?(?:-----END[A-Z\d ]* PRIVATE KEY(?: BLOCK)?-----|$)/g;
const PARAMETER = /(?<![\w.-])([\w.-]{1,64})(=|["']?\s*:\s*)/g;
const PARAMETER_VALUE = /"(?:[^"\\]|\\.)*"?|'[^']*'?|[[{][^]*|[^&;\n]*/y;

const unlessFlag: MaskStrategy = (value) => (typeof value === 'boolean' ? value : MASKED);
const unlessAmount: MaskStrategy = (value) => {
  const isAmount =
    typeof value === 'number' ||
    (typeof value === 'string' && /^\d{1,4} ?(ms|[smhdw])$/.test(value));
  return isAmount ? value : unlessFlag(value);
};

/**
 * The masks for values that are secret by name alone. They leave booleans visible, and numbers
 * under names such as `maxTokens`.
 */
export const BY_NAME: readonly MaskStrategy[] = [unlessFlag, unlessAmount];

function wordsOf(name: string): string {
  return splitWords(name).join(' ').toLowerCase();
}

function looksSecret(name: string): boolean {
  // The shell's PWD is a folder.
  return (
    SECRET_PART.test(name) ||
    (MAY_HAVE_WORD.test(name) && name !== 'PWD' && SECRET_WORD.test(wordsOf(name)))
  );
}

function usualHiderOf(name: string): MaskStrategy | undefined {
  if (!looksSecret(name)) {
    const isKey =
      /.key[-_. ]?\d*$/i.test(name) &&
      SOME_KEY.test(wordsOf(name)) &&
      !HARMLESS_KEY.test(wordsOf(name));
    const isKeyList = /keys$/i.test(name) && SIGNING_KEYS.test(wordsOf(name));
    return isKey || isKeyList ? unlessAmount : undefined;
  }
  return AMOUNT_WORD.test(wordsOf(name)) ? unlessAmount : unlessFlag;
}

function isCredentialText(name: string, value: unknown): boolean {
  return (
    typeof value === 'string' &&
    /(?:auth|cookie)$/i.test(name) &&
    TEXT_NAME.test(wordsOf(name)) &&
    !SETTING.test(value) &&
    unlessAmount(value) === MASKED
  );
}

/** Whether text under a name is secret by the usual names. */
export function hasSecretName(name: string): boolean {
  return usualHiderOf(name) !== undefined;
}

/**
 * Decides which keys and variables are secret by name, and which parts of a text look like secrets.
 */
export class SecretNames {
  /** The masks for secret names. A field's `secret: false` turns them off. */
  readonly filters: Filter[];
  private readonly hiderOf: (name: string) => MaskStrategy | undefined;

  /** `custom` replaces the usual names, and `more` adds to them. */
  constructor(
    private readonly custom?: RegExp | false,
    more?: RegExp,
  ) {
    const own = [custom, more].flatMap((each) =>
      each ? new RegExp(each, `${each.flags.replace(/[giy]/g, '')}i`) : [],
    );
    const usual = custom === undefined ? usualHiderOf : undefined;
    this.hiderOf = (name) => (own.some((each) => each.test(name)) ? maskWhole : usual?.(name));
    const strategies = [...(usual ? BY_NAME : []), ...(own.length > 0 ? [maskWhole] : [])];
    this.filters = strategies.map((strategy) =>
      filterWhere('mask', (name) => this.hiderOf(name) === strategy, {
        strategy,
        isFallback: true,
      }),
    );
  }

  /**
   * Whether a value is secret under a key or a variable's name. Unlike the filters, this also knows the
   * names that are secret only for free text, such as `auth`. An enum's value is a choice, not free text.
   */
  hides(name: string, value: unknown, isChoice = false): boolean {
    return (
      this.hiderOf(name)?.(value) === MASKED ||
      (this.custom === undefined && !isChoice && isCredentialText(name, value))
    );
  }

  /**
   * A text with each secret part replaced: a private key, a URL's password or token, and the value
   * in `password=x` or in JSON.
   */
  replaceParts(text: string, replace: (secret: string) => string, isObjectText = false): string {
    if (this.custom === false || !/[@=:]|-----/.test(text)) return text;
    const rest = text
      .replace(PRIVATE_KEY, replace)
      .replace(URL_TOKEN, (_, head: string, token: string) => head + replace(token))
      .replace(
        URL_PASSWORD,
        (_, ...[head, secret, otherHead, other]: string[]) =>
          (head ?? otherHead) + replace(secret ?? other),
      );
    // `password: x` counts only in text that looks like data. In prose, such a colon introduces no value.
    const takesColon = isObjectText || /^\s*([[{]|[\w.-]+:\s)/.test(text);
    let [replaced, done] = ['', 0];
    for (const { 0: head, 1: name, 2: mark, index } of rest.matchAll(PARAMETER)) {
      if (index < done || (mark !== '=' && !takesColon) || !this.hides(name, '')) continue;
      PARAMETER_VALUE.lastIndex = index + head.length;
      const [value] = PARAMETER_VALUE.exec(rest) as string[];
      const typed = /^(true|false)\b/.test(value) || (/^\d+\b/.test(value) ? 0 : value);
      if (value === '' || !this.hides(name, typed)) continue;
      replaced += rest.slice(done, index + head.length) + replace(value);
      done = index + head.length + value.length;
    }
    return replaced + rest.slice(done);
  }

  /** A text with its secret parts masked. */
  masked(text: string, isObjectText = false): string {
    return this.replaceParts(text, () => MASKED, isObjectText);
  }
}
