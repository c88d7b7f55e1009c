import { expect } from 'chai';
import dotenv from 'dotenv';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';

const APP = `
  import { defineType, t } from 'jsonex';
  import * as v from 'valibot';
  import { parse } from 'yaml';
  import { z } from 'zod';
  class Db { host = ''; maxPool = 5; password = 'hunter2'; url = 'pg://u:hunter2@h'; }
  export class App { id = 1; greeting = 'a # b'; hosts = ['a']; timeout = 0; db = new Db(); next; }
  defineType(Db, { fields: { host: { env: 'PGHOST', required: true, description: 'Where it is | runs.' } } });
  defineType(App, { fields: { id: { decode: false }, timeout: t.duration, next: t.optional(t.lazy(() => App)) } });
  export const zod = z.object({ port: z.number().default(80).describe('The port.'), level: z.enum(['a', 'b']) });
  export const valibot = v.object({ port: v.optional(v.number(), 80), level: v.picklist(['a', 'b']) });
  export const options = async () => ({
    dir: 'config',
    parsers: { '.yaml': parse },
    env: { files: ['.env'], map: { name: 'NAME' } },
    resolvers: { vault: async () => 'hunter2' },
    argv: true,
  });`;

function project(files) {
  const cwd = projectWith({ 'app.js': APP, ...files }, ['zod', 'valibot', 'yaml']);
  return (line, env) => jsonex(line.split(' '), { cwd, env });
}

describe('jsonex env', () => {
  const run = project();

  it('prints a .env.example without secrets', async () => {
    const { stdout } = await run('env --type app.js#App --env-prefix APP_');
    expect(dotenv.parse(stdout)).to.eql({
      APP_GREETING: 'a # b',
      APP_HOSTS: '["a"]',
      APP_TIMEOUT: '0',
      PGHOST: '',
      APP_DB__MAX_POOL: '5',
    });
    expect(stdout)
      .to.include('# Where it is | runs.\n# a string, required\nPGHOST=\n')
      .and.include('# a string, secret\n# APP_DB__PASSWORD=\n')
      .and.include('# a duration such as')
      .and.not.include('hunter2');
  });

  it('prints a table, and reads a schema', async () => {
    expect((await run('env --type app.js#App --markdown')).stdout).to.equal(
      '| Variable | Type | Default | Description |\n| --- | --- | --- | --- |\n| `PGHOST` | a string | required | Where it is \\| runs. |\n',
    );
    const rest = '# a number\nAPP_PORT=80\n\n# "a" or "b", required\nAPP_LEVEL=\n';
    expect(
      await inTurn(
        ['zod', 'valibot'],
        async (name) => (await run(`env --type app.js#${name} --env-prefix APP`)).stdout,
      ),
    ).to.eql([`# The port.\n${rest}`, rest]);
    expect(
      await inTurn(['env', 'env --type app.js#zod'], async (line) => (await run(line)).status),
    ).to.eql([2, 2]);
  });
});

describe('jsonex config', () => {
  const files = {
    'config/default.json': '{"pin": "${vault:a}"}',
    'config/production.yaml': 'port: 2',
    '.env': 'NAME=shop',
  };

  it("uses the program's own options", async () => {
    const run = project(files);
    const { stdout, stderr } = await run(
      'config --options app.js#options --profile production --json',
    );
    expect(JSON.parse(stdout), stderr).to.eql({ pin: '[Masked]', port: 2, name: 'shop' });
    expect((await run('config --options app.js#options --explain pin')).stdout).to.include(
      '# the resolver vault',
    );
    expect(await run('config --options app.js#options --check', { NODE_ENV: 'other' })).to.include({
      status: 0,
      stdout: 'default: ok\nproduction: ok\n',
    });
    expect((await run('config --options app.js#zod')).stderr).to.include(
      'is no object of config options',
    );
  });

  it('fails its check on a profile that it cannot read', async () => {
    const { status, stdout, stderr } = await project({
      ...files,
      'config/default.json': '{}',
      'config/index.js': '',
    })('config --dir config --check');
    expect([status, stdout]).to.eql([1, 'default: ok\nproduction.yaml: failed\n']);
    expect(stderr).to.include(
      "production.yaml: error: this file is not read; give parsers: { '.yaml': parse }",
    );
  });

  it('prints no character that steers a terminal', async () => {
    const text = '{"a\\u202e":"\\u009b31m\\u200f"}';
    const run = project({ 'a.json': text });
    for (const flags of ['', ' --json', ' --explain', ' --json --explain']) {
      expect((await run(`config a.json${flags}`)).stdout).to.match(/^[\n -~]+$/);
    }
    expect(JSON.parse((await run('config a.json --json')).stdout)).to.eql(JSON.parse(text));
  });
});
