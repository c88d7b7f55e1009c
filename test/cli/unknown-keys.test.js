import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { t } from 'jsonex';
  import * as v from 'valibot';
  import { z } from 'zod';
  class Db { host = ''; password = ''; }
  class App { db = new Db(); }
  const strict = { dir: 'c', option: { strict: true } };
  export const classes = { ...strict, type: App };
  export const object = { ...strict, type: t.object({ db: t.object({ host: String }) }) };
  export const zod = { ...strict, schema: z.object({ db: z.object({ host: z.string() }) }) };
  export const valibot = { ...strict, schema: v.object({ db: v.object({ host: v.string() }) }) };
  export const zodStrict = { dir: 'c', schema: z.object({ db: z.strictObject({ host: z.string() }) }) };
  export const valibotStrict = { dir: 'c', schema: v.object({ db: v.strictObject({ host: v.string() }) }) };
  export const record = { dir: 'c', type: t.object({ db: t.record(t.enum(['host']), String) }) };
  export const map = { dir: 'c', type: t.object({ db: t.map(t.enum(['host']), String) }) };
  export const zodRecord = { dir: 'c', schema: z.object({ db: z.record(z.string().max(4), z.string()) }) };
  export const valibotRecord = { dir: 'c', schema: v.object({ db: v.record(v.picklist(['host']), v.string()) }) };`;

describe('jsonex config --check --allow-unset, with a wrong key whose value is unknown', () => {
  const cwd = projectWith(
    { 'app.js': APP, 'c/default.jsonex': 'db { host: h, pasword: "${PW}" }' },
    ['zod', 'valibot'],
  );

  for (const [, kind] of APP.matchAll(/export const (\w+)/g)) {
    it(`fails as the real load does, for ${kind}`, async () => {
      const check = ['config', '--check', '--options', `app.js#${kind}`];
      const errors = ({ stdout, stderr }) => (stdout + stderr).match(/error: .*/g);
      const real = await jsonex(check, { cwd, env: { PW: 'x' } });
      const unset = await jsonex([...check, '--allow-unset'], { cwd });
      expect(errors(real)?.join(), real.stderr).to.include('pasword');
      expect([unset.status, errors(unset)]).to.eql([1, errors(real)]);
    });
  }
});
