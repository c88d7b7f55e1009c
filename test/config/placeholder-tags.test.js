import { expect } from 'chai';
import { t } from 'jsonex';
import { loadConfigAsync } from 'jsonex/config';
import { jsonex } from '../cli/support.js';
import { folderWith, projectWith } from '../support/index.js';
import { load } from './support.js';

describe('a placeholder in the tag of a union', () => {
  class Memory {
    kind = 'memory';
    size = 1;
  }
  class Redis {
    kind = 'redis';
    tls = false;
    url = 'local';
  }
  const unions = {
    classes: t.union(Memory, Redis),
    objects: t.union(
      t.object({ kind: t.literal('memory'), size: t.optional(Number) }),
      t.object({ kind: t.literal('redis'), tls: t.optional(Boolean), url: t.optional(String) }),
    ),
  };
  const LOWER = 'cache { kind: redis, tls: true }';

  for (const [name, cache] of Object.entries(unions)) {
    const type = t.object({ cache, mode: t.optional(String) });

    it(`merges ${name} as the literal tag does`, () => {
      const laters = [
        [''],
        ['cache { url: u }'],
        ['cache { kind: redis }'],
        ['cache { kind: memory }'],
        ['', { APP_CACHE__URL: 'v' }],
        ['', { APP_CACHE__KIND: 'redis' }],
        ['', { APP_CACHE__URL: 'v' }, { cache: { tls: false } }],
      ];
      for (const kind of ['redis', 'memory']) {
        for (const [later, variables, overrides] of laters) {
          const outcome = (tag) => {
            const texts = [LOWER, `cache { kind: "${tag}" }`, `mode: ${kind}\n${later}`];
            const config = load(texts, { type, variables: { ...variables, K: kind }, overrides });
            return [config.value, config.warnings.map(({ path }) => path)];
          };
          for (const tag of ['${K}', `\${NONE:-${kind}}`, '${mode}']) {
            expect(outcome(tag), `${tag} ${kind} ${later}`).to.eql(outcome(kind));
          }
        }
      }
    });

    it(`keeps the keys of ${name} if a later layer replaces a tag that is not set`, () => {
      const texts = [LOWER, 'cache { kind: "${K}", url: u }'];
      for (const { value } of [
        load([...texts, 'cache { kind: redis }'], { type }),
        load(texts, { type, variables: { APP_CACHE__KIND: 'redis' } }),
      ]) {
        expect({ ...value.cache }).to.eql({ kind: 'redis', tls: true, url: 'u' });
      }
      expect(() => load(texts, { type })).to.throw(/cache.kind: the placeholder "K" names no/);
    });
  }

  it('waits for a resolver, and asks it once', async () => {
    for (const local of ['', 'cache { kind: redis }']) {
      const asked = [];
      const { value } = await loadConfigAsync({
        dir: folderWith({
          'default.jsonex': LOWER,
          'a.jsonex': 'cache { kind: "${vault:kind}" }',
          'local.jsonex': local,
        }),
        profile: 'a',
        type: t.object({ cache: unions.objects }),
        resolvers: { vault: async (name) => (asked.push(name), 'redis') },
      });
      expect([value.cache, asked]).to.eql([{ kind: 'redis', tls: true }, ['kind']]);
    }
  });

  it('raises no false error if the tag is unknown', async () => {
    const cwd = projectWith({
      'app.js': `import { t } from 'jsonex';
        export const type = t.object({ note: String, pay: t.union(
          t.object({ kind: t.literal('none') }), t.object({ kind: t.literal('s'), acct: String, fee: Number })) });`,
      'c/default.jsonex': 'pay { kind: s, acct: A1 }, note: "acct ${pay.acct}"',
      'c/a.jsonex': 'pay { kind: "${K}" }',
      'c/local.jsonex': 'pay { fee: 2 }',
    });
    const line = 'config --dir c --type app.js#type --profile a --allow-unset --json';
    const { stdout, status } = await jsonex(line.split(' '), { cwd });
    expect([status, JSON.parse(stdout)]).to.eql([
      0,
      { pay: { kind: '${K}', acct: 'A1', fee: 2 }, note: 'acct A1' },
    ]);
  });
});
