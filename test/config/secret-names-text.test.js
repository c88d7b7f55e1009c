// The names that are secret only for text, such as `auth`, and the lists of signing keys.
import { expect } from 'chai';
import { t } from 'jsonex';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
const printed = (overrides, options) => load([], { overrides, ...options }).toJSON();

function expectMasked(pairs, isMasked, options) {
  for (const [name, value] of pairs) {
    const expected = { [name]: isMasked ? M : value };
    expect(printed({ [name]: value }, options), `${name}: ${value}`).to.eql(expected);
  }
}
const named = (names, value) => names.split(' ').map((name) => [name, value]);
const underAuth = (values) => values.map((value) => ['auth', value]);

describe('text under a name such as auth or cookie', () => {
  it('is masked if the name is that of a credential or a header', () => {
    const names = 'auth basicAuth REDIS_AUTH Cookie Set-Cookie headerCookie apiHeadersSetCookie';
    expectMasked(named(`${names} HTTP_COOKIE myHttpSetCookie`, S), true);
  });

  it('is shown if the name only has such a word in it', () => {
    const names = 'oauth author authMode authOauth cookieName cookieOauth sessionCookie';
    expectMasked(named(`${names} resetCookie subheaderCookie httpCookieOauth`, S), false);
  });

  it('is shown if it is a switch, a method, an address, an amount or the text of an object', () => {
    const words = 'true false null on off yes no 0 1 none basic bearer digest jwt oauth oauth2';
    const others = ['oidc', 'saml', 'ldap', 'https://id.example', '/', '/sign-in/sso', '30s'];
    const data = ['"none"', "'off'", 'basic,jwt', 'none}', '[a]', '{a}'];
    expectMasked(underAuth([...words.split(' '), ...others, ...data, 1234, true]), false);
  });

  it('is masked if it only starts or ends like a setting', () => {
    const texts = ['nonesuch', 'x-none', 'basic YW5u', '/9j/4AAQ', '2x', 'a[b', '#none', '-://'];
    expectMasked(underAuth(texts), true);
  });

  it("is shown if it is an enum's value, or if the usual names are replaced", () => {
    expectMasked(underAuth(['kerberos']), false, {
      type: t.object({ auth: t.enum(['kerberos']) }),
    });
    expectMasked(underAuth([S]), false, { secretNames: /^pin$/ });
    expectMasked(underAuth([S]), true, { moreSecretNames: /^pin$/ });
  });

  it('is shown inside a connection string if it is a setting', () => {
    expectMasked(named('link', 'host=h;auth=none'), false);
  });
});

describe('a list of keys', () => {
  it('is masked if its name says that the keys sign', () => {
    const names = 'APP_KEYS applicationKeys cookieKeys cookiesKeys jwtKeys myAppKeys';
    expectMasked(named(names, ['a']), true);
  });

  it('is shown under any other name', () => {
    expectMasked(named('keys sortKeys whatsappKeys appKeysToSortKeys appKeysDir', ['a']), false);
  });

  it('is judged by the last two keys of its path', () => {
    const shown = { table: { keys: ['a'] }, stripe: { key: ['a'] }, app: { keys: { up: 'k' } } };
    const hidden = { session: { keys: ['a'] }, pay: { key12: 'a' } };
    expect(printed(shown)).to.eql(shown);
    expect(printed(hidden)).to.eql({ session: { keys: M }, pay: { key12: M } });
  });
});
