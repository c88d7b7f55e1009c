import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { t } from 'jsonex';
import { loadConfigAsync } from 'jsonex/config';
import { z } from 'zod';
import { failure, folderWith } from '../support/index.js';
import { load, local } from './support.js';

const S = 'hunter2';
const M = '[Masked]';

function loadAsync(texts, options) {
  const folder = folderWith({ ...texts });
  return loadConfigAsync({
    files: texts.map((_, i) => join(folder, String(i))),
    env: { source: {} },
    onWarning() {},
    ...options,
  });
}
const rejection = (promise) =>
  promise.then(
    () => expect.fail('it loaded'),
    (error) => error,
  );

describe('a resolver', () => {
  // A secret store that answers only once `together` requests are open at the same time.
  let server, asked, together, open;
  const SECRETS = {
    '/db/password': S,
    '/db/user': 'ann',
    '/db/all': '{host: h, port: "5"}',
    '/prod/raw': '${a}',
    '/stage': 'prod',
  };
  before(async () => {
    server = createServer((request, response) => {
      asked.push(request.url);
      open.push(() =>
        response
          .writeHead(request.url === '/down' ? 503 : request.url in SECRETS ? 200 : 404)
          .end(SECRETS[request.url]),
      );
      if (open.length >= together) for (const answer of open.splice(0)) answer();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });
  beforeEach(() => ([asked, together, open] = [[], 1, []]));
  after(() => server.close().closeAllConnections());
  const resolvers = {
    async vault(reference, { signal }) {
      const answer = await fetch(`http://127.0.0.1:${server.address().port}/${reference}`, {
        signal,
      });
      if (answer.status >= 500) throw new Error(`status ${answer.status}`);
      return answer.ok ? answer.text() : undefined;
    },
  };

  it('is asked for all references together, for each once, and for none that is replaced', async () => {
    together = 3;
    const layers = [
      'url: "pg://${vault:db/user}:${vault:db/password}@h", again: ${vault:db/password}, db: ${vault:db/all}, old: ${vault:replaced}',
      'old: 1, db { name: shop }',
    ];
    const type = t.object({
      url: String,
      again: String,
      old: Number,
      db: t.object({ host: String, port: t.port, name: String }),
    });
    const config = await loadAsync(layers, { resolvers, type });
    expect(config.value).to.eql({
      url: `pg://ann:${S}@h`,
      again: S,
      old: 1,
      db: { host: 'h', port: 5, name: 'shop' },
    });
    expect(asked).to.have.members(['/db/user', '/db/password', '/db/all']);
    expect(config.toJSON()).to.eql({ url: M, again: M, old: 1, db: M });
    expect(config.explain('again').placeholders).to.eql([
      { text: '${vault:db/password}', origin: { resolver: 'vault' } },
    ]);
    expect(inspect(config.explain(''), { depth: null })).not.to.include(S);
  });

  it('may get a reference that another gives, and its text is never expanded', async () => {
    const warnings = [];
    const text =
      'stage: ${vault:stage}, a: ${vault:${stage}/raw}, b: ${vault:none:-dev}, stage.x: 1';
    const { value } = await loadAsync([text, 'c: "C:\\temp"'], {
      resolvers,
      onWarning: (each) => warnings.push(each),
    });
    expect([value.a, value.b, warnings.length]).to.eql(['${a}', 'dev', 1]);
  });

  it('has each failure reported with its file and line', async () => {
    const error = await rejection(
      loadAsync(['a: ${vault:down}\nb: ${vault:none}\nc: ${valut:x}'], { resolvers }),
    );
    expect(local(error.issues.map(({ code, message }) => [code, message.split(';')[0]]))).to.eql([
      ['CALLBACK', '0:1:4: a: the resolver for "vault:down" threw: status 503'],
      ['PLACEHOLDER', '0:2:4: b: the resolver vault has no value for "vault:none"'],
      [
        'PLACEHOLDER',
        '0:3:4: c: the placeholder "valut:x" names no config value, no environment variable and no resolver',
      ],
    ]);
  });

  it('is cancelled by a signal, even if it ignores that', async () => {
    together = 9;
    for (const each of [resolvers, { vault: () => new Promise(() => {}) }]) {
      const signal = AbortSignal.timeout(20);
      expect(await rejection(loadAsync(['a: ${vault:x}'], { resolvers: each, signal }))).to.equal(
        signal.reason,
      );
    }
    expect((await rejection(loadAsync([], { signal: AbortSignal.abort() }))).name).to.equal(
      'AbortError',
    );
  });

  it('works in loadConfig if it is synchronous', () => {
    expect(
      load(['a: ${upper:x}'], { resolvers: { upper: (text) => text.toUpperCase() } }).value,
    ).to.eql({ a: 'X' });
    failure(
      () => load(['a: ${v:x}'], { resolvers: { v: () => Promise.reject(new Error('late')) } }),
      'USAGE',
      'use loadConfigAsync',
    );
    failure(
      () => load(['a: ${v:x}'], { resolvers: { v: () => ({}) } }),
      'USAGE',
      'must give a string',
    );
    failure(() => load(['a: ${v:x}'], { resolvers: { v: () => JSON.parse('{') } }), 'CALLBACK');
    failure(() => load([], { resolvers: { env() {} } }), 'USAGE', 'other than env and file');
  });
});

describe('loadConfigAsync', () => {
  it('waits for a schema, and quotes no secret of it', async () => {
    const check = (isFine) =>
      z.string().refine(async () => isFine, { error: ({ input }) => `bad ${input}` });
    expect((await loadAsync(['a: x'], { schema: z.object({ a: check(true) }) })).value).to.eql({
      a: 'x',
    });
    const error = await rejection(
      loadAsync([`password: ${S}`], { schema: z.object({ password: check(false) }) }),
    );
    expect([error.code, error.line, error.message.includes(S)]).to.eql(['VALIDATION', 1, false]);
    const throwing = z.object({ a: z.string().refine(async () => JSON.parse('{')) });
    expect((await rejection(loadAsync(['a: x'], { schema: throwing }))).code).to.equal('CALLBACK');
    expect((await rejection(loadConfigAsync({ fils: [] }))).code).to.equal('USAGE');
  });
});
