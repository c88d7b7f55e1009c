import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';

const APP = `
  import { randomUUID } from 'node:crypto';
  import { defineType, Secret, t } from 'jsonex';
  import * as v from 'valibot';
  import { z } from 'zod';
  export class App { host = ''; pool = 1; pin = new Secret(''); url = ''; region = ''; extra; session = randomUUID(); id = randomUUID(); }
  defineType(App, { fields: { extra: t.optional(String) } });
  export const object = t.object({ host: String, pool: Number, pin: Secret, url: String, region: String, extra: t.optional(String), id: t.optional(String) });
  export const zod = z.object({
    host: z.string(), pool: z.number().default(1), pin: z.string().meta({ secret: true }), url: z.string(), region: z.string(),
    extra: z.string().optional(), session: z.string().default(() => randomUUID()), id: z.string().default(() => randomUUID()),
  });
  export const valibot = v.object({
    host: v.string(), pool: v.optional(v.number(), 1), pin: v.pipe(v.string(), v.metadata({ secret: true })), url: v.string(), region: v.string(),
    extra: v.optional(v.string()), session: v.optional(v.string(), () => randomUUID()), id: v.optional(v.string(), () => randomUUID()),
  });`;

describe('jsonex config --diff', () => {
  const cwd = projectWith(
    {
      'app.js': APP,
      'c/default.jsonex':
        'host: a\npool: 1\npin: hunter2\nurl: "pg://u:hunter2@h"\nregion: ${REGION}',
      'c/staging.jsonex': '',
      'c/production.jsonex': 'host: b\npin: ${PIN}\nurl: "pg://u:hunter3@h"\nextra: x\nid: fixed',
      'd/default.jsonex': 'url: "${host}/${PATH_}", key: "${vault:${host}}", pool: 1',
      'd/a.jsonex': 'host: a',
      'd/b.jsonex': 'host: b',
      'd/known.jsonex': 'host: a, url: x, key: { $delete: true }',
    },
    ['zod', 'valibot'],
  );
  const run = (line, env) => jsonex(['config', ...line.split(' ')], { cwd, env });
  const ENV = { REGION: 'eu', PIN: 'hunter4' };

  for (const kind of ['App', 'object', 'zod', 'valibot']) {
    for (const isUnset of [false, true]) {
      it(`lists what differs for ${kind}${isUnset ? ', with unknown values' : ''}`, async () => {
        const { stdout, status } = await run(
          `--dir c --type app.js#${kind} --diff staging production --json${isUnset ? ' --allow-unset' : ''}`,
          isUnset ? {} : ENV,
        );
        const { differences, unknown, computed } = JSON.parse(stdout);
        const at = Object.fromEntries(differences.map((each) => [each.path, each]));
        expect(at).to.have.keys('host', 'pin', 'url', 'extra', 'id');
        expect(at.host.sides.map(({ value, origin }) => [value, origin.line])).to.eql([
          ['a', 1],
          ['b', 1],
        ]);
        expect([at.host, at.pin, at.url].map(({ isSecret }) => isSecret)).to.eql([
          false,
          true,
          true,
        ]);
        expect(at.pin.sides[1].value).to.equal(isUnset ? '${PIN}' : '[Masked]');
        expect(at.extra.sides[0]).to.equal(null);
        expect(unknown).to.eql(isUnset ? ['region'] : []);
        expect(computed).to.eql(kind === 'object' ? [] : ['session']);
        expect([stdout.includes('hunter'), status]).to.eql([false, 0]);
      });
    }
  }

  it('compares what unknown values are built from', async () => {
    const { stdout } = await run('--dir d --diff a b --allow-unset');
    expect(stdout)
      .to.include('url: may differ\n  a: "a/${PATH_}"')
      .and.to.include('key: may differ');
    expect((await run('--dir d --diff a a --allow-unset')).stdout).to.equal(
      'no differences\nnot compared, since unknown in both: url, key\n',
    );
  });

  it('compares a profile that is known with one that is not', async () => {
    const { stdout } = await run('--dir d --diff known a --allow-unset');
    expect(stdout.match(/^\S.*/gm)).to.eql(['url: may differ', 'key:']);
    expect(stdout).to.include('known: (not set)');
  });

  it('fails if a profile does not load, or for bad usage', async () => {
    const lines = [
      '--dir c --diff staging production',
      '--dir c --diff staging',
      '--diff a b',
      '--dir c --diff a b --check',
    ];
    expect(await inTurn(lines, async (line) => (await run(line)).status)).to.eql([1, 2, 2, 2]);
  });
});
