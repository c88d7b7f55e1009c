import { expect } from 'chai';
import { t, Secret } from 'jsonex';
import { load } from '../config/support.js';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { defineType, Secret, t } from 'jsonex';
  import * as v from 'valibot';
  import { z } from 'zod';
  class Hook { url = ''; sig = new Secret(''); }
  export class App { main = new Hook(); }
  const fields = (hook) => ({ hooks: t.array(hook), main: hook, byName: t.record(hook), deep: t.object({ all: t.array(t.nullable(hook)) }), tags: t.array(String) });
  defineType(App, { fields: fields(Hook) });
  export const object = t.object(fields(t.object({ url: String, sig: t.secret(String) })));
  const zHook = z.object({ url: z.string(), sig: z.string().transform((text) => new Secret(text)) });
  export const zod = z.object({ hooks: z.array(zHook), main: zHook, byName: z.record(z.string(), zHook), deep: z.object({ all: z.array(zHook.nullable()) }), tags: z.array(z.string()) });
  const vHook = v.object({ url: v.string(), sig: v.pipe(v.string(), v.metadata({ secret: true })) });
  export const valibot = v.object({ hooks: v.array(vHook), main: vHook, byName: v.record(v.string(), vHook), deep: v.object({ all: v.array(v.nullable(vHook)) }), tags: v.array(v.string()) });`;

describe('a value of the wrong shape, for a type that holds a secret', () => {
  const cwd = projectWith(
    {
      'app.js': APP,
      'c/default.jsonex': '',
      'c/wrong.jsonex': `hooks { url: u, sig: LEAK1 }, main: [{ url: u, sig: LEAK2 }]
        byName { url: u, sig: LEAK3 }, deep: "\${DEEP}", tags { a: shown }`,
    },
    ['zod', 'valibot'],
  );

  for (const kind of ['App', 'object', 'zod', 'valibot']) {
    it(`is neither explained nor quoted, for ${kind}`, async () => {
      const explain = async (path) => {
        const line = `config --dir c --type app.js#${kind} --profile wrong --explain ${path}`;
        const env = { DEEP: '{all: {sig: LEAK4}}' };
        const { stdout, stderr } = await jsonex(line.split(' '), { cwd, env });
        expect(stdout + stderr).not.to.include('LEAK');
        return stdout;
      };
      for (const path of ['hooks.sig', 'main', 'byName', 'deep']) {
        expect(await explain(path), path).to.include('[Masked]');
      }
      expect(await explain('tags')).to.include('shown');
    });
  }

  const hook = t.object({ url: String, sig: Secret });
  const type = t.object({ hooks: t.array(hook) });

  it('stays hidden once a later layer has replaced it', () => {
    const config = load(['hooks { url: u, sig: LEAK }', 'hooks: [{ url: v, sig: s }]'], { type });
    const { value, overridden } = config.explain('hooks');
    expect([value, overridden[0].value]).to.eql([[{ url: 'v', sig: '[Masked]' }], '[Masked]']);
  });

  it('is not quoted from a variable', () => {
    for (const text of ['LEAK', 'LEAK x: {', '{sig: LEAK}']) {
      expect(() => load([''], { type, variables: { APP_HOOKS: text } }))
        .to.throw(/hooks/)
        .with.property('message')
        .that.does.not.include('LEAK');
    }
  });

  it('is not mistaken for a shape that the type allows', () => {
    const config = load(['hooks { url: u, sig: LEAK }, one: off'], {
      type: t.object({ hooks: t.array(hook), one: t.union(t.literal('off'), hook) }),
      option: { singleAsList: true },
    });
    expect(config.toJSON()).to.eql({ hooks: [{ url: 'u', sig: '[Masked]' }], one: 'off' });
    expect(config.explain('hooks.sig').value).to.equal('[Masked]');
  });

  it('is not printed or compared beside an unknown value', async () => {
    for (const rest of ['--profile wrong', '--diff default wrong']) {
      const line = `config --dir c --type app.js#App --allow-unset ${rest}`;
      const { stdout, stderr } = await jsonex(line.split(' '), { cwd });
      expect(stdout + stderr)
        .to.include('hooks')
        .and.not.to.include('LEAK');
    }
  });
});
