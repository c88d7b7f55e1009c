import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import { failure, folderWith } from '../support/index.js';
import { needs } from '../support/system.js';
import { load } from './support.js';
const valueOf = (texts, variables, options) =>
  load([texts].flat(), { variables, ...options }).value;

describe('a layer', () => {
  it('merges over what a placeholder stands for', () => {
    const base =
      'main { host: prod, port: 1 }, replica: ${main}, list: [1], more: ${list}, db: ${DB}';
    const later =
      'main { host: new }, replica { url: "${replica.host}:${replica.port}" }, more { $append: [2] }, db { a: 1 }';
    const config = load([base, later], { variables: { APP_REPLICA__PORT: '2' } });
    expect(config.value).to.eql({
      main: { host: 'new', port: 1 },
      replica: { host: 'new', port: 2, url: 'new:2' },
      list: [1],
      more: [1, 2],
      db: { a: 1 },
    });
    expect(config.explain('replica.port')).to.deep.include({
      origin: { env: 'APP_REPLICA__PORT' },
    });
    expect(
      valueOf([base, 'db { a: 1 }, replica { $replace { port: 3 } }'], { DB: '{b: 2}' }),
    ).to.deep.include({ db: { b: 2, a: 1 }, replica: { port: 3 } });
  });

  it('of nothing but undefined overrides nothing', () => {
    expect(
      valueOf('ssl: false, a: 1', {}, { overrides: { ssl: { ca: { file: undefined } }, a: {} } }),
    ).to.eql({ ssl: false, a: {} });
  });

  needs('symbolic links', 'POSIX paths').it('extends the file that the system would open', () => {
    const folder = folderWith({
      'base.jsonex': 'n: wrong',
      'releases/base.jsonex': 'n: right',
      'releases/v1/default.jsonex': '$extends: ../base.jsonex',
    });
    symlinkSync('releases/v1', join(folder, 'current'));
    for (const dir of [`${folder}/current`, `${folder}/current/../v1`]) {
      expect(loadConfig({ dir }).value).to.eql({ n: 'right' });
    }
  });

  it("is not let through by another realm's promise", () => {
    const schema = {
      '~standard': { validate: () => runInNewContext('Promise.resolve({ issues: [] })') },
    };
    failure(() => load([], { schema }), 'USAGE', 'asynchronous');
  });
});
