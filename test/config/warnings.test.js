import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { node, projectWith } from '../support/index.js';
import { inDir, load, local } from './support.js';

const messages = ({ warnings }) => local(warnings.map(({ message }) => message));

describe('warnings', () => {
  it('are emitted, unless onWarning takes them', () => {
    const run = (more) =>
      node(['main.js'], {
        cwd: projectWith({
          'a.jsonex': 'prot: 1',
          'main.js': `import { loadConfig } from 'jsonex/config'; loadConfig({ files: ['a.jsonex'], type: class { port = 0 }, ${more} });`,
        }),
      });
    expect(run('').stderr).to.include(
      '[UNKNOWN_PROPERTY] JsonexWarning: a.jsonex:1:1: prot: unknown property; did you mean "port"?',
    );
    expect(run('onWarning: ({ code }) => console.log(code)')).to.include({
      stdout: 'UNKNOWN_PROPERTY\n',
      stderr: '',
    });
  });

  it('tell of files that are not read, and name the fix', () => {
    const files = {
      'default.json': '{}',
      'custom-environment-variables.json': '{}',
      'production.yaml': '',
      'local-production.json': '',
      'staging.yaml': '',
      'notes.md': '',
    };
    expect(messages(inDir(files, { source: { NODE_ENV: 'production' } }))).to.eql([
      'custom-environment-variables.json: this file is not read; give its path as env.map',
      "local-production.json: this file is not read; move its values into local, or give profile: ['production', 'local', 'local-production']",
      "production.yaml: this file is not read; give parsers: { '.yaml': parse }, or convert it",
    ]);
    const profiles = {
      'default.json': '$extends: common.json',
      'common.json': '',
      'app.schema.json': '{}',
    };
    const warned = (more, NODE_ENV) =>
      messages(inDir({ ...profiles, ...more }, { source: { NODE_ENV } })).join();
    expect(warned({ 'production.json': '' }, 'prodution')).to.include(
      'NODE_ENV is "prodution", which has no file; the profiles are production; did you mean',
    );
    expect(warned({ 'development.json': '' })).to.include(
      'development.json is not read, since NODE_ENV is not set',
    );
    expect([warned({}, 'production'), warned({ 'production.json': '' })]).to.eql(['', '']);
  });

  it('tell of values that do nothing, or are probably not meant', () => {
    class App {
      db = { host: 'a' };
      port = 1;
      note = 'a';
      dir = '';
    }
    defineType(App, { fields: { note: t.nullable(String) } });
    expect(
      messages(
        load(['db.port: 1, db { hots: b, extra: 1 }, port: null, note: null, dir: "C:\\temp"'], {
          type: App,
        }),
      ).map((each) => each.replace(/^[\d:]+ /, '')),
    ).to.have.members([
      'dir: this backslash is read as an escape; in a Windows path, write \\\\ or use /',
      '/db.port: a dotted key is one key, and does not reach into db; write db { port: … }',
      'db.hots: the default has no such key; did you mean "host"?',
      'port: null replaces a default that is not null; remove it, or declare the field t.nullable',
    ]);
    expect(messages(load(['db { a: 1 }, hosts { a.example: 1 }', 'db.port: 1']))).to.have.length(1);
  });
});
