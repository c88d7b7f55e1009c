import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { helpText, loadConfig } from 'jsonex/config';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { Secret } from 'jsonex';
  import { z } from 'zod';
  import * as mini from 'zod/mini';
  const env = { prefix: 'APP_', source: {} };
  const wrap = (text) => new Secret(text);
  const pin = z.string().transform(wrap);
  const mail = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('smtp'), host: z.string(), pin }),
    z.object({ kind: z.literal('file'), dir: z.string().default('out') }),
  ]);
  export const found = { env, schema: z.object({
    tls: z.stringbool().default(true),
    color: z.stringbool({ truthy: ['always'], falsy: ['never'] }).default(false),
    cache: z.object({ on: z.stringbool(), ttl: z.number() }).default({ on: true, ttl: 60 }),
    mail: mail.default({ kind: 'file', dir: 'spool' }),
    hosts: z.string().transform((text) => text.split(',')).default(['a', 'b']),
    port: z.string().default('80').transform(Number),
  }) };
  export const small = { env, schema: mini.object({
    tls: mini._default(mini.stringbool(), true),
    cache: mini._default(mini.object({ on: mini.stringbool() }), { on: true }),
  }) };
  export const hidden = { env, schema: z.object({
    size: z.string().transform((text) => text.length).default(99),
    a: pin.default(wrap('hunter2a')),
    b: z.string().default('hunter2b').transform(wrap),
    c: z.codec(z.string(), z.any(), { decode: wrap, encode: (each) => each.reveal() }).default(wrap('hunter2c')),
    d: z.string().transform((text) => text.trim()).default('hunter2d').meta({ secret: true }),
    e: z.object({ text: z.string().transform((text) => text).default('hunter2e') }).transform(({ text }) => wrap(text)),
    n: z.number().default(4711).transform(wrap),
    password: z.string().transform((text) => text).default('hunter2f'),
    g: z.object({ pin, link: z.string(), on: z.stringbool() }).default({ pin: wrap('hunter2g'), link: 'x/hunter2g', on: true }),
    mail: mail.default({ kind: 'smtp', host: 'mx', pin: wrap('hunter2h') }),
  }) };`;

describe('the listings of a zod default that involves a transform', () => {
  let cwd, app;
  const run = async (command, name) => {
    const { stdout, stderr } = await jsonex([command, '--options', `app.js#${name}`], { cwd });
    expect(stderr).to.equal('');
    return stdout;
  };
  before(async () => {
    cwd = projectWith({ 'app.js': APP }, ['zod']);
    app = await import(pathToFileURL(join(cwd, 'app.js')));
  });

  for (const name of ['found', 'small']) {
    it(`has a template whose lines give the defaults: ${name}`, async () => {
      const template = await run('template', name);
      expect(template)
        .to.include('# tls: "true"')
        .and.not.match(/^## (on|ttl).*required/m);
      const file = join(cwd, 'all.jsonex');
      writeFileSync(file, template.replace(/^# /gm, ''));
      expect(loadConfig({ ...app[name], files: [file] }).value).to.eql(loadConfig(app[name]).value);
    });
  }

  it('shows the inputs for variables and flags', async () => {
    expect((await run('env', 'found')).match(/APP_\w+=.+/g)).to.eql([
      'APP_TLS=true',
      'APP_COLOR=never',
      'APP_CACHE__ON=true',
      'APP_CACHE__TTL=60',
      'APP_MAIL__KIND=file',
      'APP_MAIL__DIR=spool',
      'APP_HOSTS=a,b',
      'APP_PORT=80',
    ]);
    expect(helpText(app.found)).to.include('default: "spool"; variable: APP_MAIL__DIR');
  });

  it('shows no secret, and calls no setting with a default required', async () => {
    const [template, env] = [await run('template', 'hidden'), await run('env', 'hidden')];
    expect(template + env + helpText(app.hidden)).not.to.match(/hunter2|4711|required/);
    expect(env.match(/APP_\w+=.+/g)).to.eql([
      'APP_G__ON=true',
      'APP_MAIL__KIND=smtp',
      'APP_MAIL__HOST=mx',
      'APP_MAIL__DIR=out',
    ]);
    expect(template).to.include('# a: ${APP_A}').and.include('# b: ${APP_B}');
    expect(template).to.include('# mail: { kind: "smtp", host: "mx", pin: ${APP_MAIL__PIN} }');
  });
});
