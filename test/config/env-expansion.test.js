import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { t } from 'jsonex';
import { loadConfig, loadConfigAsync } from 'jsonex/config';
import { failure, folderWith } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];

function optionsFor(dotenv, source = {}, more = {}) {
  const folder = folderWith({ '.env': dotenv, 'pw.txt': S });
  const env = { prefix: 'APP_', files: [join(folder, '.env')], expand: true, fileSuffix: '_FILE' };
  return {
    files: [],
    env: { ...env, source: { ...source, TWIN_FILE: join(folder, 'pw.txt') } },
    onWarning() {},
    ...more,
  };
}
const read = (...args) => loadConfig(optionsFor(...args));

describe('a secret in a .env file', () => {
  const lines = 'APP_PASSWORD=${P}\nQ=${P}\nAPP_URL=u:${Q}@db\nAPP_HOST=${H}';

  it('hides every other use of the variable that it is made from', () => {
    for (const source of [{}, { APP_PASSWORD: 'other' }]) {
      const config = read(lines, { P: S, H: 'db', ...source });
      expect(config.value.url).to.equal(`u:${S}@db`);
      expect(config.toJSON()).to.eql({ password: M, url: M, host: 'db' });
    }
    const overridden = read(lines, { P: S, H: 'db' }, { argv: ['--url=x'], placeholders: false });
    expect(inspect(overridden.explain('url'), { depth: null })).not.to.include(S);
  });

  it('is in no error', () => {
    const typed = { type: t.object({ password: String, port: Number }) };
    const untyped = { files: [join(folderWith({ a: 'port: 80' }), 'a')] };
    for (const more of [typed, untyped]) {
      failure(() => read('APP_PORT=${P}\nAPP_PASSWORD=${P}', { P: S }, more), 'TYPE', `got ${M}`);
    }
  });
});

describe('a placeholder in a .env file', () => {
  const lines = 'APP_A=${vault:db/pw:-dev}\nAPP_B=${file:pw.txt:-dev}\nAPP_C=${TWIN:-dev}';

  it('reads resolvers, files and twins before its default', async () => {
    const configs = [
      read(lines, {}, { resolvers: { vault: () => S } }),
      await loadConfigAsync(
        optionsFor(`${lines}\nNODE_ENV=\${vault:x}`, {}, { resolvers: { vault: async () => S } }),
      ),
    ];
    for (const config of configs) {
      expect([config.value, config.toJSON()]).to.eql(
        [S, M].map((each) => ({ a: each, b: each, c: each })),
      );
    }
  });

  it('warns of an unknown resolver, as in a config file', () => {
    const resolvers = { vault: () => S };
    for (const config of [
      read('APP_A=${valt:x:-dev}', {}, { resolvers }),
      load(['a: "${valt:x:-dev}"'], { resolvers }),
    ]) {
      expect(config.warnings.map(({ reason }) => reason)).to.eql([
        'there is no resolver "valt", so the default is used; did you mean "vault"?',
      ]);
    }
  });

  it("warns of dotenv-expand's other forms, which stay text", () => {
    const forms = {
      $H: 'write ${H}',
      'a\\$b': 'write $ alone',
      '${U-d}': '${NAME:-default}',
      '${H:+x}': 'only ${H} and',
    };
    for (const [form, advice] of Object.entries(forms)) {
      const { value, warnings } = read(`APP_A=${form}`, { H: 'h' });
      expect([value.a, warnings.length]).to.eql([form, 1]);
      expect(warnings[0].message).to.include(advice).and.include('.env:1');
    }
    expect(read("APP_A=pa$sword\nAPP_B='$H'", { H: 'h' }).warnings).to.eql([]);
  });
});

describe('the real environment', () => {
  it('wins over a .env file that uses another name for the value', () => {
    const hostOf = (dotenv, source, map) => {
      const options = optionsFor(dotenv, source);
      return loadConfig({ ...options, env: { ...options.env, map } }).value;
    };
    expect(hostOf('DB_HOST=file', { PGHOST: 'real' }, { host: ['DB_HOST', 'PGHOST'] })).to.eql({
      host: 'real',
    });
    expect(hostOf('PGHOST=file', { APP_HOST: 'real' }, { host: 'PGHOST' })).to.eql({
      host: 'real',
    });
    expect(hostOf('APP_DB__HOST=file\nAPP_DB__PORT=1', { APP_DB: '{ host: real }' })).to.eql({
      db: { host: 'real', port: 1 },
    });
  });

  it('may set an earlier item of a list than a .env file does', () => {
    const type = t.object({ hosts: t.array(String) });
    expect(
      read('APP_HOSTS__1=b\nAPP_HOSTS__3=d', { APP_HOSTS__0: 'a', APP_HOSTS__2: 'c' }, { type })
        .value.hosts,
    ).to.eql([...'abcd']);
  });
});
