import { join } from 'node:path';
import { expect } from 'chai';
import { Secret, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import * as v from 'valibot';
import { z } from 'zod';
import { folderWith } from '../support/index.js';

describe('explain', () => {
  function load(lines, source, text = '', more = {}) {
    const folder = folderWith({ '.env': lines, 'a.jsonex': text, key: 'from-file' });
    const file = join(folder, '.env');
    const env = { prefix: 'APP_', files: [file], fileSuffix: '_FILE', source: source(folder) };
    return { file, config: loadConfig({ files: [join(folder, 'a.jsonex')], env, ...more }) };
  }

  it('lists a .env line that the real environment overrode', () => {
    const { config, file } = load(
      '# note\nAPP_HOST=old\nNAME=ann',
      () => ({ APP_HOST: 'new', NAME: 'bob' }),
      'host: a, greeting: "hi ${NAME}"',
      { argv: ['--host=flag'] },
    );
    const { overridden } = config.explain('host');
    expect(overridden.map(({ value }) => value)).to.eql(['new', 'old', 'a']);
    expect(overridden[1].origin).to.eql({ file, line: 2, env: 'APP_HOST' });
    expect(config.explain('greeting').placeholders[0].overridden).to.eql([
      { value: 'ann', origin: { file, line: 3, env: 'NAME' } },
    ]);
  });

  it('masks an overridden line that may hold a secret', () => {
    const { config } = load(
      `APP_PASSWORD=hunter2\nP=hunter2\nAPP_URL=pg://u:hunter2@h\nAPP_DB={host: a, pin: hunter2}
      APP_CERT=hunter2\nAPP_SEED_FILE=hunter2\nAPP_WRAPPED=hunter2`,
      (folder) => ({
        APP_PASSWORD: '',
        P: 'x',
        APP_URL: 'none',
        APP_DB: '{host: b}',
        APP_CERT_FILE: join(folder, 'key'),
        APP_SEED: 'x',
        APP_WRAPPED: 'x',
      }),
      'token: ${P}, db { host: a }',
      {
        type: t.object({
          ...Object.fromEntries(
            ['password', 'token', 'url', 'cert', 'seed'].map((key) => [key, String]),
          ),
          db: t.object({ host: String }),
          wrapped: Secret,
        }),
      },
    );
    for (const path of ['password', 'token', 'url', 'db.host', 'cert', 'seed', 'wrapped']) {
      const text = JSON.stringify(config.explain(path));
      expect(text, path).to.include('.env').and.not.to.include('hunter2');
    }
  });

  it('says when a secret is empty', () => {
    const kinds = [
      { type: t.object({ password: String, token: String, name: String }) },
      { type: t.object({ password: Secret, token: Secret, name: String }) },
      { schema: z.object({ password: z.string(), token: z.string(), name: z.string() }) },
      { schema: v.object({ password: v.string(), token: v.string(), name: v.string() }) },
    ];
    for (const kind of kinds) {
      const config = loadConfig({ ...kind, overrides: { password: '', token: 'x', name: '' } });
      const flags = ['password', 'token', 'name'].map((path) => config.explain(path).isEmpty);
      expect(flags).to.eql([true, undefined, undefined]);
    }
  });
});
