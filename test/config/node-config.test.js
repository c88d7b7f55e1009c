import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import YAML from 'yaml';
import { folderWith, node, ROOT } from '../support/index.js';

describe('beside the config package', () => {
  const cwd = folderWith({
    'base/default.json': JSON.stringify({
      name: 'shop',
      db: { host: 'a', port: 1, ssl: false },
      hosts: ['a', 'b'],
      jwt: { secret: 'committed' },
      cache: { ttl: 1 },
    }),
    'base/production.json5': "{ db: { host: 'prod' }, hosts: ['c'], cache: null, /* why */ }",
    'base/eu.yaml': 'db:\n  region: eu\n',
    'base/local.json': '{"name": "local"}',
    'base/custom-environment-variables.json': JSON.stringify({
      jwt: { secret: 'JWT_SECRET' },
      db: {
        host: 'PGHOST',
        port: { __name: 'PGPORT', __format: 'number' },
        ssl: { __name: 'SSL', __format: 'boolean' },
      },
      extra: { __name: 'EXTRA', __format: 'json' },
      more: { __name: 'MORE', __format: 'yaml' },
    }),
    'site/default.json': '{"db": {"host": "site", "pool": 2}}',
    'site/eu.json': '{"name": "eu"}',
  });
  const dir = ['base', 'site'].map((name) => join(cwd, name));
  const variables = {
    JWT_SECRET: '007',
    PGHOST: '',
    PGPORT: '5433',
    SSL: 'true',
    EXTRA: '{"a": [1]}',
    MORE: 'b: [2]',
  };

  for (const source of [
    {},
    { NODE_ENV: 'production' },
    { NODE_ENV: 'production,eu', ...variables },
  ]) {
    it(`gives the same for ${source.NODE_ENV ?? 'no NODE_ENV'}`, () => {
      const script = "console.log(JSON.stringify(require('config')))";
      const { stdout, stderr } = node(['-e', script], {
        cwd: ROOT,
        env: { ...source, NODE_CONFIG_DIR: dir.join(delimiter), NODE_CONFIG_STRICT_MODE: '' },
      });
      const env = {
        source,
        map: join(dir[0], 'custom-environment-variables.json'),
        ignoreEmpty: true,
      };
      const config = loadConfig({ dir, env, parsers: { '.yaml': YAML.parse } });
      expect(config.value, stderr).to.eql(JSON.parse(stdout));
      expect(config.warnings).to.eql([]);
    });
  }
});
